"""Calm and turbulent periods: a description of when a series' shocks were small and large.

The sample is cut where the mean absolute shock changes, by optimal partitioning with a
penalty for each cut. The pieces are then sorted into two classes.
"""

from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.stationarity.spikes import NEIGHBOURS, without_spikes

CUT_PENALTY = 3.0
"""Times the log of the sample's length, against twice the log likelihood: Schwarz's penalty, with
a date counted as two parameters. docs/validation/variability.md has its false-alarm rate."""
SHORTEST_PERIOD = 8
SHORTEST_SHARE = 0.01
"""A period has at least that many observations, and at least this share of them all."""
_LAGS = 2
_GAUSSIAN_DISPERSION = np.pi / 2 - 1
"""The variance of |e| / E|e| for Gaussian e. Heavier tails give more."""


@dataclass(frozen=True)
class Period:
    """Positions ``start`` up to ``stop``. ``size`` is the mean absolute shock, calm being 1."""

    start: int
    stop: int
    turbulent: bool
    size: float

    @property
    def state(self) -> str:
        return "turbulent" if self.turbulent else "calm"


@dataclass(frozen=True)
class Path:
    """Calm and turbulent periods in turn, or a single calm one if the shocks do not change size.

    If a steady rise or fall describes the shocks better than steps do, ``steady_ratio`` is their
    size at the end over their size at the start.
    """

    periods: tuple[Period, ...]
    steady_ratio: float | None

    @property
    def turbulent(self) -> tuple[Period, ...]:
        return tuple(period for period in self.periods if period.turbulent)

    def to_frame(self, index: pd.Index) -> pd.DataFrame:
        """One row for each period, with its first and last value of ``index``."""
        rows = [(index[p.start], index[p.stop - 1], p.state, p.size) for p in self.periods]
        return pd.DataFrame(rows, columns=["first", "last", "state", "size"])


def find_path(y: Floats) -> Path:
    """Describe how the size of a series' shocks moves over time."""
    sizes, dispersion = _sizes(_shocks(y))
    penalty = CUT_PENALTY * dispersion * np.log(len(sizes))
    edges, stepped = _partition(sizes, penalty)
    if len(edges) == 2:
        return Path((Period(0, len(sizes), turbulent=False, size=1.0),), None)
    ratio, steady = _steady_change(sizes)
    return Path(_classified(sizes, edges), ratio if steady + penalty < stepped else None)


def _shocks(y: Floats) -> Floats:
    """The errors of a short autoregression. Spikes go first, as the fit would smear them."""
    x = without_spikes(y)
    x = x - x.mean()
    lagged = np.column_stack([np.append(np.zeros(k), x[:-k]) for k in range(1, _LAGS + 1)])
    shocks = x - lagged @ np.linalg.lstsq(lagged, x)[0]
    return without_spikes(shocks)


def _sizes(shocks: Floats) -> tuple[Floats, float]:
    """The absolute shocks, and their variance as a multiple of their neighbours' mean."""
    # The floor keeps a run of unchanged values from having a size of zero, whose log is infinite.
    sizes = np.maximum(np.abs(shocks) / np.abs(shocks).mean(), 1e-3)
    local = pd.Series(sizes).rolling(NEIGHBOURS, center=True, min_periods=1).mean().to_numpy()
    return sizes, max(float(np.var(sizes / local)), _GAUSSIAN_DISPERSION)


def _partition(sizes: Floats, penalty: float) -> tuple[list[int], float]:
    """The edges of the pieces with the least Σ 2n log(mean) plus penalties, and that cost."""
    count = len(sizes)
    shortest = max(SHORTEST_PERIOD, int(SHORTEST_SHARE * count))
    totals = np.append(0, np.cumsum(sizes))
    best, previous = np.full(count + 1, np.inf), np.zeros(count + 1, dtype=int)
    best[0] = -penalty
    for stop in range(shortest, count + 1):
        starts = slice(stop - shortest + 1)
        lengths = np.arange(stop, shortest - 1, -1)
        costs = best[starts] + 2 * lengths * np.log((totals[stop] - totals[starts]) / lengths)
        previous[stop] = costs.argmin()
        best[stop] = costs[previous[stop]] + penalty
    edges = [count]
    while edges[-1]:
        edges.append(int(previous[edges[-1]]))
    return edges[::-1], float(best[count])


def _steady_change(sizes: Floats) -> tuple[float, float]:
    """The last size over the first under a constant rate of change, and the cost of that fit."""
    from scipy.optimize import minimize_scalar

    time = np.linspace(-0.5, 0.5, len(sizes))

    def cost(rate: float) -> float:
        return float(2 * len(sizes) * np.log(np.mean(sizes * np.exp(-rate * time))))

    found = minimize_scalar(cost, bounds=(-30, 30), method="bounded")
    return float(np.exp(found.x)), float(found.fun)


def _classified(sizes: Floats, edges: list[int]) -> tuple[Period, ...]:
    """Split the pieces into calm and turbulent where that fits best, and merge like neighbours."""
    pieces = list(pairwise(edges))
    means, lengths = np.array([sizes[a:b].mean() for a, b in pieces]), np.diff(edges)

    def class_mean(members: np.ndarray) -> float:
        return float(np.average(means[members], weights=lengths[members]))

    def cost(bound: float) -> float:
        classes = means <= bound, means > bound
        return float(sum(lengths[each].sum() * np.log(class_mean(each)) for each in classes))

    bound = min(np.unique(means)[:-1], key=cost)
    calm, periods = class_mean(means <= bound), []
    for turbulent, group in groupby(range(len(pieces)), key=lambda k: bool(means[k] > bound)):
        members = list(group)
        start, stop = pieces[members[0]][0], pieces[members[-1]][1]
        periods.append(Period(start, stop, turbulent, float(sizes[start:stop].mean() / calm)))
    return tuple(periods)
