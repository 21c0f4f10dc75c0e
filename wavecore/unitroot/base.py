"""What a unit-root test is: options, a statistic over the last axis, and a null distribution."""

from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass
from typing import Any, ClassVar

import numpy as np

from wavecore import checks
from wavecore.checks import Floats
from wavecore.inference.distributions import Null, Tail
from wavecore.inference.result import TestResult
from wavecore.observations import Observations
from wavecore.series.detrending import TRENDS
from wavecore.series.validation import standardise, testable, too_regular
from wavecore.unitroot.short_samples import short_sample_null

UNIT_ROOT = "The series has a unit root: its shocks never fade."
STATIONARY = {
    "n": "The series is stationary around zero.",
    "c": "The series is stationary around a constant mean.",
    "ct": "The series is stationary around a linear trend.",
}


@dataclass(frozen=True)
class UnitRootTest(ABC):
    """A test with its options set. The same object serves one series or a batch of draws."""

    label: ClassVar[str]
    reference: ClassVar[str]
    trends: ClassVar[tuple[str, ...]] = tuple(TRENDS)
    null_is_unit_root: ClassVar[bool] = True
    tail: ClassVar[Tail] = "left"
    routine: ClassVar[bool] = True
    """Whether a diagnosis runs it. Otherwise it runs only when asked for."""

    trend: str = "c"

    def __post_init__(self) -> None:
        checks.choice(f"For the {self.label} test, trend", self.trend, self.trends)

    @abstractmethod
    def statistic(self, y: Floats) -> Floats:
        """The statistic of each series along the last axis; NaN where it is undefined."""

    @abstractmethod
    def null(self, nobs: int) -> Null:
        """The statistic's null distribution for series of this length."""

    def check_length(self, series: Observations) -> None:
        """Refuse a series too short for these options."""
        return

    def describe(self, series: Observations, y: Floats) -> dict[str, Any]:
        """Fields of the result that depend on the data: nobs, settings, notes, details."""
        return {}

    def hypotheses(self) -> tuple[str, str]:
        """The null and the alternative, in words."""
        return UNIT_ROOT, STATIONARY[self.trend]

    def prepare(self, y: Any) -> tuple[Observations, Floats]:
        """Check a user's series. Return it and its standardised values."""
        series = testable(y)
        self.check_length(series)
        return series, standardise(series.values, self.trend)

    def defined_statistic(self, series: Observations, y: Floats) -> float:
        """The statistic of one prepared series, or a refusal if it has none."""
        with np.errstate(divide="ignore", invalid="ignore"):
            statistic = float(self.statistic(y))
        if not np.isfinite(statistic):
            raise too_regular(series, self.label)
        return statistic

    def observe(self, y: Any) -> tuple[Observations, Floats, float]:
        """Check a user's series. Return it, its standardised values and its statistic."""
        series, values = self.prepare(y)
        return series, values, self.defined_statistic(series, values)

    def result(
        self, series: Observations, y: Floats, statistic: float, null: Null, **settings: Any
    ) -> TestResult:
        """Assemble the result of ``observe``, judged against ``null``."""
        fields: dict[str, Any] = {"nobs": len(y), "settings": asdict(self)}
        fields |= self.describe(series, y)
        fields["settings"] |= settings
        fields["notes"] = (*series.notes, *fields.get("notes", ()))
        null_hypothesis, alternative = self.hypotheses()
        return TestResult(
            name=self.label,
            statistic=statistic,
            distribution=null,
            null_hypothesis=null_hypothesis,
            alternative_hypothesis=alternative,
            null_is_stationarity=not self.null_is_unit_root,
            **fields,
        )

    def run(self, y: Any) -> TestResult:
        """Test one series."""
        series, values, statistic = self.observe(y)
        return self.result(series, values, statistic, self.null(len(values)))


@dataclass(frozen=True)
class LimitTest(UnitRootTest):
    """A test with a large-sample limit, which gives way to simulation in short samples."""

    limit_from: ClassVar[int] = 100
    """The shortest sample that uses the limit. ``benchmarks.short_samples`` measures the sizes."""

    @abstractmethod
    def limit(self) -> Null:
        """The statistic's null distribution in large samples."""

    def null_series(self, shocks: Floats) -> Floats:
        """The simplest series for which the null hypothesis is true."""
        return np.cumsum(shocks, axis=-1)

    def null(self, nobs: int) -> Null:
        return self.limit() if nobs >= self.limit_from else short_sample_null(self, nobs)
