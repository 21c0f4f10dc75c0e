"""Seeded series and Markdown tables, for the parts of the verdict's scoreboard."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.verdict_processes import Process
from wavecore.answers.persistence.verdict import Verdict, judge
from wavecore.checks import Floats

DRAWS = 199


@dataclass(frozen=True)
class Source:
    """Seeded series. ``scale`` multiplies every count, for a quicker and rougher run."""

    seed: int
    scale: float

    def rng(self, *key: Any) -> np.random.Generator:
        return np.random.default_rng([self.seed, zlib.crc32(repr(key).encode())])

    def series(self, process: Process, count: int, nobs: int, *key: Any, walk: bool) -> Floats:
        return process.draw(self.rng(nobs, walk, *key), round(count * self.scale), nobs, walk=walk)

    def verdicts(self, batch: Iterable[Any], trend: str = "c") -> list[Verdict]:
        rng = self.rng("draws")
        return [judge(y, trend=trend, draws=DRAWS, rng=rng) for y in batch]


def percent(events: Iterable[Any]) -> float:
    return 100 * float(np.mean(list(events)))


def row(*cells: Any, digits: int = 0) -> None:
    texts = (f"{x:.{digits}f}" if isinstance(x, float) else str(x) for x in cells)
    print("|", " | ".join(texts), "|", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))
