"""Timing and memory, shared by the benchmarks.

A benchmark is a module here with ``run() -> list[Figure]``.
"""

import io
import subprocess
import sys
import tarfile
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

BASELINE, BASELINE_COMMIT = "version 1.1", "5c9536a"


@dataclass(frozen=True)
class Figure:
    """One measurement beside its baseline from the same run. The goal is a ratio of at ``most``."""

    name: str
    ours: float
    baseline_name: str
    baseline: float
    most: float | None = None
    unit: str = "s"

    @property
    def met(self) -> bool:
        return self.most is None or self.ours <= self.most * self.baseline

    def row(self) -> str:
        ours, baseline = (f"{_short(x)} {self.unit}" for x in (self.ours, self.baseline))
        goal = (
            ["", ""]
            if self.most is None
            else [f"≤ {_ratio(self.most)}", "yes" if self.met else "no"]
        )
        cells = [
            self.name,
            ours,
            f"{self.baseline_name}: {baseline}",
            _ratio(self.ours / self.baseline),
        ]
        return f"| {' | '.join(cells + goal)} |"


def _short(x: float) -> str:
    return f"{x:,.0f}" if x >= 10 else f"{x:.2g}"


def _ratio(x: float) -> str:
    return f"1/{_short(1 / x)}" if x <= 0.2 else _short(x)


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


@contextmanager
def baseline_release() -> Iterator[Path]:
    """A folder with the earlier release, taken from this checkout's history."""
    command = ["git", "archive", BASELINE_COMMIT]
    archive = subprocess.check_output(command, cwd=Path(__file__).parent.parent)
    with (
        tempfile.TemporaryDirectory() as folder,
        tarfile.open(fileobj=io.BytesIO(archive)) as files,
    ):
        files.extractall(folder, filter="data")
        yield Path(folder)


def fresh_process(code: str) -> tuple[float, float]:
    """The seconds and the peak resident megabytes of ``code`` in a new Python, imports included."""
    process = psutil.Popen([sys.executable, "-c", f"import numpy as np, wavecore\n{code}"])
    start, peak = time.perf_counter(), 0
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, process.memory_info().rss)
        time.sleep(0.005)
    if process.returncode:
        raise RuntimeError(f"This failed: {code}")
    return time.perf_counter() - start, peak / 2**20
