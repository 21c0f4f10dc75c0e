"""The Unit root page's settings, and its analysis of a prepared series.

The tables and sentences are in ``unit_root_readings``.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.inference.result import TestResult
from wavecore.inference.sampling import check_draws
from wavecore.inference.wavestrap import Wavestrap
from wavecore.series.detrending import TRENDS
from wavecore.unitroot.diagnosis import Diagnosis
from wavecore.unitroot.ratio import METHODS, RatioTest
from wavecore.unitroot.registry import TESTS, build_test, option_names, routine_tests
from wavecore.unitroot.reliability import false_alarm_rates
from wavecore.unitroot.trend_choice import AUTO
from wavecore.wavelets.packets import Node

COPIES = 4


@dataclass(frozen=True)
class UnitRootSettings:
    """The keywords of ``diagnose``, which the Screen page shares."""

    trend: str = AUTO
    alpha: float = 0.05
    draws: int = 999
    seed: int = 0

    def __post_init__(self) -> None:
        checks.choice("trend", self.trend, [*TRENDS, AUTO])
        checks.significance(self.alpha)
        check_draws(self.draws, 1)
        checks.generator(self.seed)

    @property
    def options(self) -> dict[str, Any]:
        return {"trend": self.trend, "alpha": self.alpha, "draws": self.draws, "rng": self.seed}


@dataclass(frozen=True)
class SingleTestSettings:
    """The one test to look at, and the resampling to look at.

    A test takes the options that it has, and None leaves it its own default.
    """

    test: str = "variance_ratio"
    method: str = "exact"
    d: float | None = None
    detrend: str | None = None
    wavelet: str | None = None
    level: int | None = None
    transform: str | None = None
    bandwidth: int | None = None
    lags: int | str | None = None
    statistic: str | None = None
    resampling: str = "wavestrap"

    def __post_init__(self) -> None:
        checks.choice("test", self.test, TESTS)
        checks.choice("method", self.method, METHODS)


def single_test_options(
    single: SingleTestSettings, trend: str, shared: UnitRootSettings
) -> dict[str, Any]:
    """The keywords of the chosen test's public function."""
    chosen = vars(single) | {"trend": trend}
    options = {name: chosen.get(name) for name in option_names(single.test)}
    if issubclass(TESTS[single.test], RatioTest) and single.method != "exact":
        options |= {"method": single.method, "draws": shared.draws, "rng": shared.seed}
    return {name: value for name, value in options.items() if value is not None}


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


def compared_tests(diagnosis: Diagnosis) -> dict[str, TestResult]:
    """The tests that are shown beside the verdict's own."""
    return {key: result for key, result in diagnosis.tests.items() if key in TESTS}
