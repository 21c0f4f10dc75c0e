"""The lags of an error-correction model that may fade, chosen by Akaike's criterion."""

import numpy as np

from wavecore.checks import Floats
from wavecore.cointegration.panel import Panel
from wavecore.cointegration.reduced_rank import Johansen, lag_scores, most_lags

MOST_LAGS = 4
FADES = (0.3, 0.5, 0.65, 0.8)

MEMORIES = 40
"""A fade is tried if the sample is this many times as long as its memory, 1 / (1 − fade).
In a shorter sample a slow fade imitates a relation, and the tests lose their power."""


def choose_dynamics(panel: Panel, trend: str, weights: Floats) -> Johansen:
    """The lags and the fade with the lowest AIC. A fade is priced at one parameter a series."""
    values = panel.standardised(trend)[0]
    most = min(MOST_LAGS, most_lags(panel.count, panel.nobs))
    fades = [0.0, *(fade for fade in FADES if (1 - fade) * panel.nobs >= MEMORIES)]
    scores = np.array(
        [lag_scores(panel, values, Johansen(trend, most, fade), "aic", weights) for fade in fades]
    )
    scores[1:] += 2 * panel.count
    best, lags = np.unravel_index(scores.argmin(), scores.shape)
    return Johansen(trend, int(lags), fades[best])
