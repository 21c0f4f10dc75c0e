"""Null distributions at the sample's own length, for tests whose large-sample limit misleads.

The default options come from a shipped table, so that a diagnosis simulates nothing. Any other
options are simulated when first used, with a fixed seed, and remembered.
"""

import csv
from collections import defaultdict
from collections.abc import Hashable
from functools import cache, lru_cache
from pathlib import Path
from typing import Protocol

import numpy as np

from wavecore.checks import Floats
from wavecore.inference.distributions import TabulatedNull, Tail
from wavecore.inference.sampling import draw_statistics

TABLE = Path(__file__).with_suffix(".csv")
"""Written by ``python -m tools.make_short_samples``."""
TABLE_DRAWS = 20_000
DRAWS = 5000
"""For options that the table lacks. The size of a 5% test then has a standard error of 0.003."""

_LOWER_HALF = np.array([0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.3, 0.4])
PROBABILITIES = np.concatenate([_LOWER_HALF, [0.5], 1 - _LOWER_HALF[::-1]])


class SimulatedTest(Hashable, Protocol):
    """What a test needs for its null distribution to be simulated."""

    @property
    def trend(self) -> str: ...

    @property
    def tail(self) -> Tail: ...

    def statistic(self, y: Floats) -> Floats: ...

    def null_series(self, shocks: Floats) -> Floats: ...


def simulate_quantiles(test: SimulatedTest, nobs: int, draws: int) -> Floats:
    """The statistic's quantiles at ``PROBABILITIES``, where the null hypothesis is true."""
    # The second word keeps these shocks apart from those of any small seed that a user picks.
    rng = np.random.default_rng([nobs, 1992])
    sample = draw_statistics(
        lambda count: test.statistic(test.null_series(rng.standard_normal((count, nobs)))),
        draws,
        nobs,
    )
    sample = sample[np.isfinite(sample)]
    if test.tail == "both":
        sample = np.concatenate([sample, -sample])
    return np.quantile(sample, PROBABILITIES)


@cache
def _table() -> dict[tuple[str, str], list[list[str]]]:
    """For each test and trend, rows of a length and its quantiles."""
    rows = defaultdict(list)
    for name, trend, *row in csv.reader(TABLE.read_text(encoding="utf-8").splitlines()[1:]):
        rows[name, trend].append(row)
    return dict(rows)


def _tabulated_quantiles(test: SimulatedTest, nobs: int) -> Floats | None:
    kind: type = type(test)
    rows = _table().get((kind.__name__, test.trend))
    if rows is None or test != kind(test.trend):
        return None
    lengths, *columns = np.array(rows, dtype=float).T
    return np.array([np.interp(nobs, lengths, column) for column in columns])


@lru_cache(maxsize=1024)
def short_sample_null(test: SimulatedTest, nobs: int) -> TabulatedNull:
    """The distribution of ``test`` on series of this length with independent Gaussian shocks."""
    from scipy.special import ndtri

    quantiles, draws = _tabulated_quantiles(test, nobs), TABLE_DRAWS
    if quantiles is None:
        quantiles, draws = simulate_quantiles(test, nobs, DRAWS), DRAWS
    source = f"{draws:,} simulated series of this length"
    return TabulatedNull(quantiles, ndtri(PROBABILITIES), test.tail, source)
