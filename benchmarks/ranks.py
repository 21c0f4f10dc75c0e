"""How often each method is right on simulated panels.

Run as ``python -m benchmarks.ranks TABLE [PANELS]``, with a table named in ``TABLES``.
"""

import sys
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from benchmarks.panels import CRISES, OTHERS, Design
from wavecore.answers.ties.diagnosis import diagnose_panel
from wavecore.answers.ties.grades import PERHAPS, TIED
from wavecore.answers.ties.pairs import cointegrated_pairs
from wavecore.cointegration.johansen import johansen_rank
from wavecore.cointegration.panel import Panel, as_panel
from wavecore.cointegration.residual import TESTS, residual_cointegration_test
from wavecore.cointegration.variance_ratio import cointegration_rank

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


def answers(design: Design, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The rank and the grade of each panel."""
    found = (diagnose_panel(panel, draws=DRAWS, rng=rng) for panel, rng in panels(design, count))
    ranks, grades = zip(*((each.rank, each.grade) for each in found), strict=True)
    return np.array(ranks), np.array(grades)


def _row(label: str, shares: Any) -> None:
    print(f"| {label} | {' | '.join(f'{100 * x:.0f}' for x in shares)} |", flush=True)


def _header(*columns: str) -> None:
    print(f"| Design | {' | '.join(columns)} |\n| --- |{' ---: |' * len(columns)}")


def _answers(designs: Sequence[Design], count: int) -> None:
    _header("Right", "Too many", "Too few", "Tied", "Perhaps tied")
    rows = []
    for design in designs:
        ranks, grades = answers(design, count)
        errors = ranks - design.rank
        events = errors == 0, errors > 0, errors < 0, grades == TIED, grades == PERHAPS
        rows.append(np.mean(events, axis=1))
        _row(design.label, rows[-1])
    _row("Mean", np.mean(rows, axis=0))


def crises(count: int = 100) -> None:
    """The answer, on the designs that it must pass."""
    _answers(CRISES, count)


def others(count: int = 40) -> None:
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
    """The share of panels in which a residual test shows a tie."""
    _header(*(f"{name}, {how}" for name in TESTS.values() for how in ("usual", "wild")))
    for design in (*UNRELATED, Design(count=3, rank=2, volatility="crisis")):
        rows = []
        for panel, rng in panels(design, count):
            methods = ({"draws": 1999}, {"method": "wild", "draws": DRAWS, "rng": rng})
            tests = (
                residual_cointegration_test(panel, test=x, **y) for x in TESTS for y in methods
            )
            rows.append([result.rejects(ALPHA) for result in tests])
        _row(design.label, np.mean(rows, axis=0))


def pairs(count: int = 40) -> None:
    """The share of panels in which any pair is tied, or at least perhaps tied."""
    _header("Any pair tied", "Any at least perhaps")
    for design in (*UNRELATED, Design(count=3, rank=2, volatility="crisis")):
        grades = [
            cointegrated_pairs(panel, rng=rng)["Grade"] for panel, rng in panels(design, count)
        ]
        rows = [(each.eq(TIED).any(), each.isin([TIED, PERHAPS]).any()) for each in grades]
        _row(design.label, np.mean(rows, axis=0))


TABLES = {table.__name__: table for table in (crises, others, rivals, ties, pairs)}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TABLES:
        sys.exit(f"Name one of these tables: {', '.join(TABLES)}.")
    TABLES[sys.argv[1]](*map(int, sys.argv[2:3]))
