"""Calm and turbulent periods: a description of when a series' shocks were small and large.

The sample is cut where the mean absolute shock changes, by optimal partitioning with a
penalty for each cut. Each piece is then judged against the usual size, and never against the
quietest piece, which may be a mere lull.
"""

from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.series.stale import Flags
from wavecore.stationarity.spikes import NEIGHBOURS, without_spikes

CUT_PENALTY = 3.0
"""Times the log of the sample's length, against twice the log likelihood: Schwarz's penalty, with
a date counted as two parameters. docs/validation/variability.md has its false-alarm rate."""
SHORTEST_PERIOD = 8
SHORTEST_SHARE = 0.01
"""A period has at least that many observations, and at least this share of them all."""
USUAL_SHARE = 0.4
"""The usual size is the one that the calmest 40% of the dates reach. It is a little under the
median, so that a series that is calm for half its length has that calm as its usual level."""
TURBULENT, VERY_TURBULENT = 1.5, 4.0
"""Times the usual size. A period is very calm if its shocks are smaller by the first factor."""
STATES = ("very calm", "calm", "turbulent", "turbulent")
"""By the number of bounds that a size passes. Very turbulent periods stand apart only in size."""
_LAGS = 2
_GAUSSIAN_DISPERSION = np.pi / 2 - 1
"""The variance of |e| / E|e| for Gaussian e. Heavier tails give more."""


@dataclass(frozen=True)
class Period:
    """Positions ``start`` up to ``stop``. ``size`` is the mean absolute shock over the usual."""

    start: int
    stop: int
    state: str
    size: float


@dataclass(frozen=True)
class Path:
    """The periods in turn, or a single calm one if the shocks do not change size.

    If a steady rise or fall describes the shocks better than steps do, ``steady_ratio`` is their
    size at the end over their size at the start.
    """

    periods: tuple[Period, ...]
    steady_ratio: float | None

    @property
    def changes(self) -> bool:
        return len(self.periods) > 1

    @property
    def turbulent(self) -> tuple[Period, ...]:
        return self.in_state("turbulent")

    def in_state(self, state: str) -> tuple[Period, ...]:
        return tuple(period for period in self.periods if period.state == state)

    def to_frame(self, index: pd.Index, stale: Flags | None = None) -> pd.DataFrame:
        """One row for each period, with its first and last value of ``index``.

        ``stale`` flags the values of ``index`` that the path leaves out. Each stretch of them gets
        a row, with no size, and parts any period that it falls in.
        """
        owners = np.full(len(index), -1)
        lengths = [period.stop - period.start for period in self.periods]
        owners[slice(None) if stale is None else ~stale] = np.repeat(range(len(lengths)), lengths)
        edges = [0, *(np.flatnonzero(np.diff(owners)) + 1), len(index)]
        described = [*((period.state, period.size) for period in self.periods), ("stale", np.nan)]
        rows = [(index[a], index[b - 1], *described[owners[a]]) for a, b in pairwise(edges)]
        return pd.DataFrame(rows, columns=["first", "last", "state", "size"])


def find_path(y: Floats) -> Path:
    """Describe how the size of a series' shocks moves over time."""
    sizes, dispersion = _sizes(_shocks(y))
    penalty = CUT_PENALTY * dispersion * np.log(len(sizes))
    edges, stepped = _partition(sizes, penalty)
    if len(edges) == 2:
        return Path((Period(0, len(sizes), "calm", size=1.0),), None)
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
    """Judge each piece against the usual size, and merge like neighbours."""
    pieces = list(pairwise(edges))
    means, lengths = np.array([sizes[a:b].mean() for a, b in pieces]), np.diff(edges)
    usual = np.quantile(np.repeat(means, lengths), USUAL_SHARE, method="lower")
    departures = np.log(means / usual)
    # The cuts are clear, so in a long series a smaller departure still makes a period.
    bound = min(np.log(TURBULENT), 0.99 * np.abs(departures).max())
    classes = np.searchsorted([-bound, bound, np.log(VERY_TURBULENT)], departures)
    periods = []
    for own, group in groupby(range(len(pieces)), key=lambda k: int(classes[k])):
        members = list(group)
        start, stop = pieces[members[0]][0], pieces[members[-1]][1]
        periods.append(Period(start, stop, STATES[own], float(sizes[start:stop].mean() / usual)))
    return tuple(periods)
