"""What the page computes beside the diagnosis: one test, false alarms and resampled copies."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.answers.persistence.diagnosis import Diagnosis, diagnose_prepared
from wavecore.answers.persistence.reliability import false_alarm_rates
from wavecore.inference.result import TestResult
from wavecore.inference.wavestrap import Wavestrap
from wavecore.unitroot.ratio import RatioTest
from wavecore.unitroot.registry import TESTS, build_test, routine_tests
from wavecore.wavelets.packets import Node

COPIES = 4
MAIN_TESTS = ("fan_gencay", "variance_ratio", "scaling_ratio", "adf", "kpss")


def diagnosed(y: pd.Series, typed: pd.Series, chosen: UnitRootSettings) -> Diagnosis:
    """The diagnosis of a prepared series. ``typed`` is the same with its spikes left in."""
    return diagnose_prepared(y, typed, **chosen.options)


def run_test(key: str, y: pd.Series, **options: Any) -> TestResult:
    """What the public function of the test ``key`` returns for these keywords."""
    resampling = {name: options.pop(name) for name in ("method", "draws", "rng") if name in options}
    return build_test(key, **options).run(y, **resampling)


def false_alarms(y: pd.Series, trend: str, alpha: float, seed: int) -> dict[str, float]:
    """How often each routine test would reject a true unit root, with errors like these."""
    tests = {key: test for key, test in routine_tests(trend).items() if test.null_is_unit_root}
    return false_alarm_rates(y.to_numpy(), trend, tests, alpha, seed)


@dataclass(frozen=True, eq=False)
class Resampling:
    """One way to make unit-root series like the user's, and the test that it gives.

    ``copies`` holds the detrended series, then a few such draws. ``nodes`` are the bands of the
    packet table that a wavestrap retains, of which ``kept`` is not resampled.
    """

    method: str
    test: str
    copies: pd.DataFrame
    result: TestResult
    nodes: tuple[Node, ...] = ()
    kept: Node | None = None
    depth: int = 0


def resample(y: pd.Series, trend: str, method: str, draws: int, seed: int) -> Resampling:
    """Each method serves the ratio test of the paper that proposed it."""
    key = "variance_ratio" if method == "sieve" else "scaling_ratio"
    test = build_test(key, trend=trend)
    assert isinstance(test, RatioTest)
    result = test.run(y, method, draws, seed)
    series, values, _ = test.observe(y)
    source = test.resampler(values, method)
    drawn = source.draw(COPIES, checks.generator(seed))
    units = np.ptp(series.values) / np.ptp(values)
    paths = units * np.array([test.ratio.detrended(values), *test.ratio.detrended(drawn)])
    names = ["Your series", *(f"Copy {number} (simulated)" for number in range(1, COPIES + 1))]
    copies = pd.DataFrame(paths.T, y.index[-paths.shape[1] :], names)
    if not isinstance(source, Wavestrap):
        return Resampling(method, key, copies, result)
    return Resampling(method, key, copies, result, tuple(source.basis), source.kept, source.depth)


def main_tests(diagnosis: Diagnosis) -> dict[str, TestResult]:
    """The papers' tests and the two of every textbook, with Zivot–Andrews if there are breaks."""
    keys = (*MAIN_TESTS, "zivot_andrews") if diagnosis.breaks else MAIN_TESTS
    return {key: result for key in keys if (result := diagnosis.test(key))}


def compared_tests(diagnosis: Diagnosis) -> dict[str, TestResult]:
    """The tests that are shown beside the verdict's own."""
    return {key: result for key, result in diagnosis.tests.items() if key in TESTS}
