"""The order of integration, by the exact local Whittle estimator."""

import numpy as np

from wavecore.checks import Floats
from wavecore.series.detrending import detrend
from wavecore.series.fractional import fractional_sum

LOWEST, HIGHEST = -0.5, 2.5


def frequencies_used(nobs: int) -> int:
    """The estimate rests on the lowest T^0.65 frequencies; its standard error is 1/(2√that)."""
    return int(nobs**0.65)


def _objective(y: Floats, d: float) -> Floats:
    count = frequencies_used(y.shape[-1])
    # The mean measures the level of a stationary series, the first value that of a wandering one.
    on_mean = (1 + np.cos(4 * np.pi * np.clip(d, 0.5, 0.75))) / 2
    shocks = fractional_sum(y - (1 - on_mean) * y[..., :1], -d)
    power = np.abs(np.fft.rfft(shocks)[..., 1 : count + 1]) ** 2
    frequencies = 2 * np.pi * np.arange(1, count + 1) / y.shape[-1]
    return np.log(power.mean(axis=-1) + 1e-300) - 2 * d * np.log(frequencies).mean()


def integration_orders(y: Floats, trend: str) -> Floats:
    """The d of each row, to 0.01: Shimotsu and Phillips (2005), with Shimotsu's (2010) level."""
    y = detrend(y, "ct" if trend == "ct" else "c")
    # The objective can have several minima, so a coarse search comes before the fine one.
    coarse = np.linspace(LOWEST, HIGHEST, 31)
    starts = coarse[np.argmin([_objective(y, d) for d in coarse], axis=0)]
    orders = np.empty(len(y))
    for start in np.unique(starts):
        fine = np.clip(start + np.linspace(-0.1, 0.1, 21), LOWEST, HIGHEST).round(2)
        rows = starts == start
        orders[rows] = fine[np.argmin([_objective(y[rows], d) for d in fine], axis=0)]
    return orders
