"""How far the error-correction model's errors and the bounds test can be trusted, by simulation.

Run as ``python -m benchmarks.correction TABLE [SAMPLES]``, with "model" or "bounds" as the table.
"""

import sys
from dataclasses import dataclass

import numpy as np
from scipy.signal import lfilter

from benchmarks.panels import Design
from wavecore.checks import Floats
from wavecore.cointegration.bounds import bounds_test
from wavecore.cointegration.error_correction import error_correction

SEED, DRAWS = 2_100, 199


@dataclass(frozen=True)
class Pair:
    """Two series tied one for one. Each period they close ``first`` and ``second`` of their gap."""

    first: float
    second: float
    nobs: int = 400
    volatility: str = "steady"
    correlation: float = 0.5

    @property
    def label(self) -> str:
        shares = f"{self.first:g} and {self.second:g}"
        return f"{shares} | {self.nobs} | {self.volatility}, {self.correlation:g}"

    @property
    def half_life(self) -> float:
        return float(np.log(0.5) / np.log(1 - self.first - self.second))

    def draw(self, rng: np.random.Generator) -> Floats:
        """One sample, with time down the rows."""
        shocks = Design(2, volatility=self.volatility, nobs=self.nobs).shocks(rng)
        # Those shocks have correlation ½. Shrinking their difference gives any other.
        mean, half = shocks.mean(axis=0), (shocks[0] - shocks[1]) / 2
        half *= np.sqrt(3 * (1 - self.correlation) / (1 + self.correlation))
        gap = lfilter([1], [1, self.first + self.second - 1], 2 * half)
        first = np.cumsum(mean + half - self.first * np.append(0.0, gap[:-1]))
        return np.column_stack([first, first - gap])


PAIRS = (
    Pair(0.2, 0.0),
    Pair(0.2, 0.0, volatility="crisis"),
    Pair(0.2, 0.0, volatility="own clusters"),
    Pair(0.2, 0.0, nobs=100),
    Pair(0.05, 0.0),
    Pair(0.1, 0.1),
    Pair(0.1, 0.1, volatility="crisis"),
    Pair(0.1, 0.1, nobs=100),
    Pair(0.1, 0.1, correlation=0.9),
)


def _row(label: str, outcomes: object) -> None:
    shares = np.mean(np.asarray(outcomes), axis=0)
    print(f"| {label} | {' | '.join(f'{100 * x:.0f}' for x in shares)} |", flush=True)


def model(count: int = 150) -> None:
    """How often 95% intervals hold the truth, and how often a leader is named, rightly or not."""
    columns = "Slope", "Adjustment", "Half-life", "Right leader", "False leader", "False and clear"
    print(f"| Closed by each | T | Volatility, correlation | {' | '.join(columns)} |")
    for pair in PAIRS:
        rng, outcomes = np.random.default_rng(SEED), []
        for _ in range(count):
            found = error_correction(pair.draw(rng), draws=DRAWS, rng=rng)
            distances = np.abs(found.adjustment.to_numpy()[:, 0] - [-pair.first, pair.second])
            right = found.leader == "Series 2" and not pair.second
            wrong = found.leader is not None and not right
            outcomes.append(
                [
                    found.one_for_one["p-value"].iloc[0] > 0.05,
                    np.mean(distances <= 1.96 * found.adjustment_errors.to_numpy()[:, 0]),
                    found.half_life.lower <= pair.half_life <= found.half_life.upper,
                    right,
                    wrong,
                    wrong and found.lead_is_clear,
                ]
            )
        _row(pair.label, outcomes)


def bounds(count: int = 200) -> None:
    """How often the bounds test finds a relation for a walk, and for a series that has one."""
    print("| Regressors | T | No relation | A relation |")
    for walks, stationary, nobs in (
        (1, 0, 100),
        (1, 1, 100),
        (0, 2, 100),
        (4, 0, 110),
        (2, 0, 400),
    ):
        rng, outcomes = np.random.default_rng(SEED), []
        for _ in range(count):
            own, *shocks = rng.standard_normal((1 + walks + stationary, nobs))
            roots = [1.0] * walks + [0.5] * stationary
            others = [lfilter([1], [1, -x], e) for x, e in zip(roots, shocks, strict=True)]
            tied = lfilter([1], [1, -0.8], 0.2 * np.sum(others, axis=0) + own)
            frames = (np.column_stack([y, *others]) for y in (own.cumsum(), tied))
            outcomes.append([bounds_test(frame, draws=1999).rejects() for frame in frames])
        _row(f"{walks} I(1), {stationary} I(0) | {nobs}", outcomes)


if __name__ == "__main__":
    tables = {"model": model, "bounds": bounds}
    if len(sys.argv) < 2 or sys.argv[1] not in tables:
        sys.exit(f"Name one of these tables: {', '.join(tables)}.")
    tables[sys.argv[1]](*map(int, sys.argv[2:3]))
