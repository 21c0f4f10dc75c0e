"""A cell: how often one test rejects on one process. It is the unit of a study's work."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from wavecore import checks
from wavecore.checks import Floats
from wavecore.errors import InputError
from wavecore.inference.sampling import check_draws
from wavecore.lazy import cached_property
from wavecore.limits import MIN_DRAWS
from wavecore.simulation.processes import Process
from wavecore.simulation.rates import estimated_bounds, rates_and_errors
from wavecore.simulation.trials import LABELS, LARGE_SAMPLE, STATIONARY_NULLS, Trial, build_trial

MIN_REPLICATIONS, MAX_REPLICATIONS = 50, 10_000_000
MAX_VALUES = 10**11
"""Simulated and resampled values in one cell."""
SCHEMES = {
    "full": "full (a whole bootstrap for each series, as a user gets)",
    "pooled": "pooled (one draw for each series, as in the papers' tables)",
}
_MOST_HELD = 50_000
"""A critical value is estimated from at most this many series, which bounds memory."""
_BATCH_VALUES = 2**18


class Outcome(NamedTuple):
    """A rejection rate and its standard error, or why the cell could not run."""

    rate: float | None
    error: float | None
    problem: str = ""


@dataclass(frozen=True)
class Cell:
    """``critical`` replaces a test's usual critical value: by a number, or by "large_sample"."""

    test: str
    process: Process
    options: Mapping[str, Any] = field(default_factory=dict)
    replications: int = 2000
    alpha: float = 0.05
    scheme: str = "full"
    draws: int = 199
    size_adjusted: bool = False
    critical: float | str | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        checks.whole("Replications", self.replications, MIN_REPLICATIONS, MAX_REPLICATIONS)
        checks.significance(self.alpha)
        checks.choice("scheme", self.scheme, SCHEMES)
        checks.choice("size_adjusted", self.size_adjusted, (False, True))
        checks.whole("The seed rng", self.seed, 0, 2**128)
        check_draws(self.draws, self.process.n)
        if self.resampled and self.size_adjusted:
            raise InputError(
                f"{self.label} is resampled, so it has no critical value to adjust. Turn size "
                "adjustment off, or leave this test out."
            )
        if self.pooled and self.trial().copy_scores is None:
            raise InputError(f"{self.label} has no pooled scheme. Choose the full one.")
        if self.values > MAX_VALUES:
            raise InputError(
                f"{self.label} would need {self.values:,} simulated values in one cell; the limit "
                f"is {MAX_VALUES:,}. Use fewer replications or draws, or the pooled scheme."
            )

    def trial(self) -> Trial:
        return build_trial(self.test, self.options, self.process, self.alpha)

    @cached_property
    def resampled(self) -> bool:
        return self.trial().resampled

    @property
    def pooled(self) -> bool:
        return self.resampled and self.scheme == "pooled"

    @property
    def null_is_stationarity(self) -> bool:
        return self.test in STATIONARY_NULLS

    @property
    def label(self) -> str:
        """The test and the options that were given."""
        given = ", ".join(f"{name} = {value}" for name, value in self.options.items())
        return LABELS[self.test] + (f" ({given})" if given else "")

    @property
    def values(self) -> int:
        """How many numbers the cell simulates, to which its time is roughly proportional."""
        copies = self.draws if self.resampled and not self.pooled else 1
        return self.replications * (self.process.width * self.process.n * copies)

    @cached_property
    def key(self) -> str:
        """Text that differs whenever the result could."""
        return json.dumps(asdict(self), sort_keys=True, default=lambda value: value.item())


def _batches(cell: Cell, process: Process, count: int, stream: int) -> Iterator[Floats]:
    """Cells of one length and seed share their shocks, which keeps their differences sharp."""
    rng = np.random.default_rng([cell.seed, process.n, stream])
    size = max(1, _BATCH_VALUES // (process.width * process.n + process.run_in))
    for done in range(0, count, size):
        yield process.draw(min(size, count - done), rng)


def _one_by_one(cell: Cell, trial: Trial, rng: np.random.Generator) -> Callable[[Floats], Floats]:
    """Minus the p-value as the score. A series that the test refuses is not a rejection."""

    def score(y: Floats) -> float:
        try:
            return -trial.pvalue(y, cell.draws, rng)
        except InputError:
            return -1.0

    return lambda batch: np.array([[score(y)] for y in batch])


def _count(cell: Cell) -> Floats:
    trial, process, alpha = cell.trial(), cell.process, cell.alpha
    rng, held = np.random.default_rng([cell.seed, 2]), min(cell.replications, _MOST_HELD)
    # The public function refuses a sample too short for these options, in its own words.
    trial.pvalue(process.draw(1, rng)[0], MIN_DRAWS, rng)
    batched = trial.scores if cell.pooled or not cell.resampled else None
    scores = batched or _one_by_one(cell, trial, rng)
    if cell.pooled and trial.copy_scores:
        batches = _batches(cell, process, held, 0)
        copies = np.array([trial.copy_scores(y, rng) for batch in batches for y in batch])
        bounds = estimated_bounds(copies[:, 0], alpha)
    elif cell.size_adjusted:
        batches = _batches(cell, replace(process, root=1.0), held, 1)
        bounds = estimated_bounds(np.concatenate([scores(y)[:, 0] for y in batches]), alpha)
    elif isinstance(cell.critical, float):
        bounds = np.full(3, cell.critical)
    elif batched and trial.bound:
        bounds = np.full(3, trial.bound(LARGE_SAMPLE if cell.critical else process.n, alpha))
    else:
        bounds = np.full(3, -alpha - 1e-12)
    counts = np.zeros(3)
    for batch in _batches(cell, process, cell.replications, 0):
        counts += np.sum(scores(batch) > bounds, axis=0)
    return counts


def run_cell(cell: Cell) -> Outcome:
    """The outcome depends on the cell alone, not on where or when it runs."""
    from threadpoolctl import threadpool_limits

    try:
        with threadpool_limits(1), np.errstate(divide="ignore", invalid="ignore"):
            rate, error = rates_and_errors(_count(cell), cell.replications)
    except InputError as problem:
        return Outcome(None, None, str(problem))
    return Outcome(float(rate), float(error))
