"""The order of integration d, by the exact local Whittle estimator, and whether it is fractional.

The estimator is Shimotsu and Phillips's (2005), with Shimotsu's (2010) choice of the level.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wavecore.checks import Floats
from wavecore.series.detrending import detrend
from wavecore.series.validation import standardise

LOWEST, HIGHEST = -0.5, 2.5
FEW, USUAL, MANY = 0.55, 0.65, 0.75
"""An estimate rests on the lowest T^power frequencies, for one of these powers."""
LARGEST_GAP = 0.2
"""Under long memory the estimates from few and from many frequencies differ by less than this."""
LONGEST = 8192
"""A longer series is averaged in blocks, which leaves d as it is."""
_NORMAL_95 = 1.96
_CELLS_AT_ONCE = 2**20


@dataclass(frozen=True, eq=False, repr=False)
class Memory:
    """An ``estimate`` of d, with its 95% interval. It is true if long memory is ``named``.

    ``estimates`` holds d for each number of frequencies that was tried.
    """

    estimate: float
    lower: float
    upper: float
    named: bool
    estimates: dict[int, float]

    def __bool__(self) -> bool:
        return self.named


def frequencies_used(nobs: int, power: float = USUAL) -> int:
    return min(int(nobs**power), nobs // 2)


def margin(frequencies: int) -> float:
    """Half the width of a 95% interval. The standard error is 1/(2√frequencies)."""
    return _NORMAL_95 / (2 * frequencies**0.5)


def _objectives(y: Floats, orders: Floats, counts: Sequence[int]) -> Floats:
    """What the estimate minimises, with a row for each order and a column for each count."""
    from scipy import fft

    nobs, used = len(y), np.array(counts)
    size, lags = fft.next_fast_len(2 * nobs - 1, real=True), np.arange(1, nobs)
    slowness = np.cumsum(np.log(2 * np.pi * lags[: used.max()] / nobs))[used - 1] / used
    rows, transformed = [], fft.rfft(y, size)
    for d in np.array_split(orders[:, None], min(1 + len(orders) * nobs // _CELLS_AT_ONCE, 20)):
        weights = np.cumprod(np.hstack([np.ones_like(d), (lags - 1 - d) / lags]), axis=1)
        shocks = fft.irfft(fft.rfft(weights, size) * transformed, size)[:, :nobs]
        # The mean measures the level of a stationary series, the first value that of a walk.
        on_mean = (1 + np.cos(4 * np.pi * np.clip(d, 0.5, 0.75))) / 2
        shocks -= (1 - on_mean) * y[0] * np.cumsum(weights, axis=1)
        power = np.cumsum(np.abs(fft.rfft(shocks)[:, 1 : used.max() + 1]) ** 2, axis=1)
        rows.append(np.log(power[:, used - 1] / used + 1e-300) - 2 * d * slowness)
    return np.vstack(rows)


def _estimates(y: Floats, trend: str, counts: Sequence[int]) -> Floats:
    """d to 0.01. The objective can have several minima, so a coarse search comes first."""
    y = detrend(y, "ct" if trend == "ct" else "c")
    coarse = np.linspace(LOWEST, HIGHEST, 31)
    starts = coarse[_objectives(y, coarse, counts).argmin(axis=0)]
    around = starts[:, None] + np.linspace(-0.1, 0.1, 21)
    fine = np.unique(np.clip(around, LOWEST, HIGHEST).round(2))
    return fine[_objectives(y, fine, counts).argmin(axis=0)]


def integration_orders(y: Floats, trend: str) -> Floats:
    """The d of each row."""
    return np.array([_estimates(row, trend, [frequencies_used(len(row))])[0] for row in y])


def estimate_memory(y: Floats, trend: str) -> Memory:
    """Long memory is named if few and many frequencies agree on a d clearly between 0 and 1.

    Short-run dynamics move the second estimate and not the first, so agreement speaks against them.
    """
    block = -(-len(y) // LONGEST)
    y = standardise(y, "c")[len(y) % block :].reshape(-1, block).mean(axis=1)
    counts = [frequencies_used(len(y), power) for power in (FEW, USUAL, MANY)]
    few, usual, many = estimates = [float(d) for d in _estimates(y, trend, counts)]
    inside = all(margin(counts[k]) < estimates[k] < 1 - margin(counts[k]) for k in range(3))
    named, reach = inside and abs(few - many) < LARGEST_GAP, margin(counts[1])
    return Memory(
        usual, usual - reach, usual + reach, named, dict(zip(counts, estimates, strict=True))
    )
