"""How often each method is right on simulated panels.

Run as ``python -m benchmarks.ranks TABLE [PANELS]``, with a table named in ``TABLES``.
"""

import sys
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from benchmarks.panels import CRISES, OTHERS, Design
from wavecore.answers.ties.diagnosis import rejected_ranks
from wavecore.answers.ties.model_choice import choose_model
from wavecore.answers.ties.pairs import cointegrated_pairs
from wavecore.cointegration.johansen import johansen_rank
from wavecore.cointegration.panel import Panel, as_panel
from wavecore.cointegration.residual import TESTS, residual_cointegration_test
from wavecore.cointegration.variance_ratio import cointegration_rank
from wavecore.wavelets.correlation import wavelet_correlation
from wavecore.wavelets.correlation_over_time import correlation_before_and_after

SEED, ALPHA, DRAWS = 2_000, 0.05, 99
UNRELATED = (
    Design(),
    Design(volatility="falls"),
    Design(volatility="crisis"),
    Design(volatility="clusters"),
    Design(ma=-0.5),
)


def panels(design: Design, count: int) -> Iterator[tuple[Panel, np.random.Generator]]:
    """Each panel with a generator for its draws. A design's panels are the same in every table."""
    for number in range(count):
        rng = np.random.default_rng([SEED, number, *design.label.encode()])
        yield as_panel(design.draw(rng)), rng


def found_ranks(design: Design, count: int) -> np.ndarray:
    """The ranks of ``diagnose_panel``, less its work on the ranks above the answer."""
    return np.array(
        [
            rejected_ranks(panel, choose_model(panel, "auto"), ALPHA, DRAWS, rng)[0]
            for panel, rng in panels(design, count)
        ]
    )


def _row(label: str, shares: Any) -> None:
    print(f"| {label} | {' | '.join(f'{100 * x:.0f}' for x in shares)} |", flush=True)


def _header(*columns: str) -> None:
    print(f"| Design | {' | '.join(columns)} |\n| --- |{' ---: |' * len(columns)}")


def _answers(designs: Sequence[Design], count: int) -> None:
    _header("Right", "Too many", "Too few")
    rows = []
    for design in designs:
        errors = found_ranks(design, count) - design.rank
        rows.append([np.mean(errors == 0), np.mean(errors > 0), np.mean(errors < 0)])
        _row(design.label, rows[-1])
    _row("Mean", np.mean(rows, axis=0))


def crises(count: int = 400) -> None:
    """The answer, on the designs that it must pass."""
    _answers(CRISES, count)


def others(count: int = 150) -> None:
    """The answer, on other lengths, dynamics and flaws."""
    _answers(OTHERS, count)


def rivals(count: int = 100) -> None:
    """The share of right ranks by each single method, given the right terms."""
    _header("Johansen", "Eroğlu", "Wavestrap", "Wild ratio", "Wild Johansen", "Weighted")
    rows = []
    for design in CRISES:
        ranks = [
            [johansen_rank(panel, draws=1999).rank, cointegration_rank(panel, draws=1999).rank]
            + [cointegration_rank(panel, method=x, draws=DRAWS, rng=rng).rank for x in _RATIOS]
            + [johansen_rank(panel, method=x, draws=DRAWS, rng=rng).rank for x in _MODELS]
            for panel, rng in panels(design, count)
        ]
        rows.append(np.mean(np.equal(ranks, design.rank), axis=0))
        _row(design.label, rows[-1])
    _row("Mean", np.mean(rows, axis=0))


_RATIOS, _MODELS = ("wavestrap", "wild"), ("wild", "weighted")


def ties(count: int = 150) -> None:
    """The share of panels in which a residual test, or any pair, shows a tie."""
    _header(*(f"{name}, {how}" for name in TESTS.values() for how in ("usual", "wild")), "Any pair")
    for design in (*UNRELATED, Design(count=3, rank=2, volatility="crisis")):
        rows = []
        for panel, rng in panels(design, count):
            methods = ({"draws": 1999}, {"method": "wild", "draws": DRAWS, "rng": rng})
            tests = (
                residual_cointegration_test(panel, test=x, **y) for x in TESTS for y in methods
            )
            found = [result.rejects(ALPHA) for result in tests]
            rows.append([*found, cointegrated_pairs(panel, trend="c", rng=rng)["Tied"].any()])
        _row(design.label, np.mean(rows, axis=0))


def correlations(count: int = 500) -> None:
    """How often a 95% interval holds the true correlation of ½, and false alarms of a change."""
    _header(*(f"{x}, level {j}" for x in ("Gaussian", "Robust", "Change") for j in (1, 3)))
    for design in (*UNRELATED[:4], Design(fat_tails=True)):
        rng, rows = np.random.default_rng(SEED), []
        for _ in range(count):
            x, y = walks = design.shocks(rng)[:2].cumsum(axis=1)
            row = []
            for interval in ("gaussian", "robust"):
                found = wavelet_correlation(x, y, levels=3, interval=interval).loc[[1, 3]]
                row += list((found["lower"] <= 0.5) & (found["upper"] >= 0.5))
            change = correlation_before_and_after(walks.T, design.nobs // 2, levels=3)
            rows.append([*row, *(change.loc[[1, 3], "p"] <= ALPHA)])
        _row(design.label.removeprefix("5 series, rank 0, "), np.mean(rows, axis=0))


TABLES = {table.__name__: table for table in (crises, others, rivals, ties, correlations)}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TABLES:
        sys.exit(f"Name one of these tables: {', '.join(TABLES)}.")
    TABLES[sys.argv[1]](*map(int, sys.argv[2:3]))
