"""Timing and memory, shared by the benchmarks.

A benchmark is a module here with ``run() -> list[Figure]``.
"""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    """One measurement beside its peer or baseline from the same run, with the goal in words."""

    name: str
    ours: float
    baseline: float
    baseline_name: str
    goal: str
    met: bool
    unit: str = "s"


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest wall time of ``repeats`` calls."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most memory that Python and NumPy hold for one call."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 2**20
    finally:
        tracemalloc.stop()
