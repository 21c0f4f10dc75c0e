"""Simulated series with the faults of a dealer's file."""

import numpy as np
import pandas as pd

import wavecore


def quotes(nobs, seed=0, stale=None, crisis=None):
    """A spread near 40, in twelfths. Where it is ``stale``, it moves a tick every third day."""
    rng = np.random.default_rng(seed)
    steps = 0.04 * rng.standard_normal(nobs)
    if crisis:
        steps[crisis] *= 3
    if stale:
        steps[stale] = 0
    y = np.round(12 * 40 * np.exp(steps.cumsum())) / 12
    if stale:
        length = stale.stop - stale.start
        y[stale] += np.repeat(rng.integers(-1, 2, length), 3)[:length] / 12
    return y


def daily(**columns):
    frame = pd.DataFrame(columns)
    frame.index = pd.bdate_range("2008", periods=len(frame))
    return wavecore.Dataset(frame, "business-daily")
