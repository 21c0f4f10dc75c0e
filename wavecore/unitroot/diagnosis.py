"""One answer about a series, with its order of integration and how far to trust it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from html import escape
from textwrap import fill
from typing import Any

import numpy as np

from wavecore import checks
from wavecore.checks import Seed
from wavecore.errors import InputError
from wavecore.inference.result import TestResult, format_pvalue, state_pvalue
from wavecore.observations import Observations
from wavecore.progress import steps
from wavecore.series.detrending import TRENDS
from wavecore.series.validation import testable
from wavecore.unitroot.cautions import Case, find_cautions
from wavecore.unitroot.combined import combined_unit_root_test
from wavecore.unitroot.registry import routine_tests
from wavecore.unitroot.trend_choice import AUTO, TrendSuggestion, suggest_trend

_CENTRES = {"n": "zero", "c": "a constant mean", "ct": "a straight-line trend"}


@dataclass(frozen=True, eq=False, repr=False)
class Diagnosis:
    """``verdict`` and ``order`` rest on the combined test alone; the other ``tests`` are context.

    ``order`` is 0, 1, 2, or None if the differences leave it open. ``differences`` holds the
    combined test of the first difference and, if needed, the second. ``skipped`` says why a
    test could not run.
    """

    order: int | None
    tests: Mapping[str, TestResult]
    differences: tuple[TestResult, ...]
    cautions_by_kind: Mapping[str, str]
    skipped: Mapping[str, str]
    trend: str
    suggestion: TrendSuggestion
    alpha: float

    @property
    def cautions(self) -> tuple[str, ...]:
        return tuple(self.cautions_by_kind.values())

    @property
    def headline(self) -> str:
        if self.order == 0:
            return f"No unit root: the series looks stationary around {_CENTRES[self.trend]}."
        return "A unit root cannot be rejected: shocks to this series may never fade."

    @property
    def evidence(self) -> str:
        combined = self.tests["combined"]
        found = (
            f"The combined test gives {state_pvalue(combined.pvalue)} against a level of "
            f"{100 * self.alpha:g}%, on {combined.nobs:,} observations"
        )
        if self.order == 0:
            return f"{found}, so shocks appear to fade."
        return f"{found}; a series that returns slowly would look the same."

    @property
    def verdict(self) -> str:
        return f"{self.headline} {self.evidence}"

    @property
    def integration(self) -> str:
        """The order of integration, in words."""
        pvalues = [state_pvalue(result.pvalue) for result in self.differences]
        if self.order == 0:
            return "Treat it as I(0): it needs no differencing."
        if self.order == 1:
            return f"Treat it as I(1): its changes are stationary ({pvalues[0]})."
        if self.order == 2:
            return (
                f"It may be I(2): its changes do not reject a unit root either ({pvalues[0]}), "
                f"and only their changes do ({pvalues[1]}). An I(1) series with persistent "
                "changes, or few of them, often looks like this."
            )
        if not pvalues:
            return "Its order of integration is open: its changes are too few or too regular."
        return (
            "Its order of integration is open: differencing does not lead to a rejection "
            f"({', then '.join(pvalues)}). The sample may be too short to tell."
        )

    @property
    def advice(self) -> str:
        """What to do next."""
        if self.order == 0:
            terms = ", with a time trend" if self.trend == "ct" else ""
            return f"Model it in levels{terms}. Differencing would throw information away."
        if self.order == 1:
            return (
                "Model its changes or growth rates. Before regressing its level on other such "
                "series, test them for cointegration, or the result may be spurious."
            )
        return "Before differencing twice, try logs, a longer sample, or the dates after a break."

    def to_dict(self) -> dict[str, Any]:
        """The diagnosis as plain values, ready for JSON."""
        return {
            "verdict": self.verdict,
            "order": self.order,
            "advice": self.advice,
            "trend": self.trend,
            "suggested_trend": self.suggestion.trend,
            "alpha": self.alpha,
            "cautions": list(self.cautions),
            "tests": {key: result.to_dict() for key, result in self.tests.items()},
            "differences": [result.to_dict() for result in self.differences],
            "skipped": dict(self.skipped),
        }

    def __repr__(self) -> str:
        paragraphs = [self.verdict, f"{self.integration} {self.advice}"]
        paragraphs += [f"Caution: {text}" for text in self.cautions]
        rows = [f"{'Test':<18}{'Statistic':>11}{'p-value':>10}{'Obs.':>8}  Null, and settings"]
        for key, result in self.tests.items():
            null = "stationary" if key == "kpss" else "unit root"
            rows.append(
                f"{result.name:<18}{result.statistic:>11.4f}{format_pvalue(result.pvalue):>10}"
                f"{result.nobs:>8}  {null}; {result.describe_settings()}"
            )
        skipped = [f"Not run: {reason}" for reason in self.skipped.values()]
        return "\n\n".join([*(fill(text, 96) for text in paragraphs), "\n".join(rows), *skipped])

    def _repr_html_(self) -> str:
        return f"<pre>{escape(repr(self))}</pre>"


def choose_trend(series: Observations, trend: str) -> str:
    """``trend`` itself, or for "auto" the suggested terms."""
    checks.choice("trend", trend, [*TRENDS, AUTO])
    return suggest_trend(series).trend if trend == AUTO else trend


def order_from_differences(
    series: Observations, alpha: float, draws: int, rng: Seed
) -> tuple[int | None, tuple[TestResult, ...]]:
    """Difference until the combined test rejects, at most twice. A constant allows for drift."""
    results: list[TestResult] = []
    for order in steps((1, 2)):
        series = replace(series, values=np.diff(series.values), index=series.index[1:])
        try:
            results.append(combined_unit_root_test(series, draws=draws, rng=rng))
        except InputError:
            break
        if results[-1].rejects(alpha):
            return order, tuple(results)
    return None, tuple(results)


def diagnose(
    y: Any, *, trend: str = "c", alpha: float = 0.05, draws: int = 999, rng: Seed = 0
) -> Diagnosis:
    """Say whether a series has a unit root, its order of integration, and what to beware of.

    ``trend`` is "n", "c", "ct", or "auto" to take the terms that the data suggest. The result
    has ``.verdict``, ``.order``, ``.tests`` (by name, "combined" first) and ``.cautions``.

    >>> diagnose(np.cumsum(np.random.default_rng(1).normal(size=200))).order
    1
    """
    series, alpha = testable(y), checks.significance(alpha)
    trend, suggestion = choose_trend(series, trend), suggest_trend(series)
    order: int | None = 0
    differences: tuple[TestResult, ...] = ()
    for stage in steps(("level", "differences")):
        if stage == "level":
            combined = combined_unit_root_test(series, trend=trend, draws=draws, rng=rng)
        elif not combined.rejects(alpha):
            order, differences = order_from_differences(series, alpha, draws, rng)
    tests, skipped = {"combined": combined}, {}
    for key, test in routine_tests(trend).items():
        try:
            tests[key] = test.run(series)
        except InputError as error:
            skipped[key] = str(error)
    cautions = find_cautions(Case(series, trend, alpha, rng, tests, suggestion))
    return Diagnosis(order, tests, differences, cautions, skipped, trend, suggestion, alpha)
