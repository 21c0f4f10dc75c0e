"""One answer about a series, with its order of integration and how far to trust it."""

from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd

from wavecore.answers.checks import Check
from wavecore.answers.persistence import answer, wording
from wavecore.answers.persistence.breaks import Breaks
from wavecore.answers.persistence.cautions import Finding, Mark, examine
from wavecore.answers.persistence.checking import run_checks
from wavecore.answers.persistence.combined import as_test_result
from wavecore.answers.persistence.fans import forecast_of
from wavecore.answers.persistence.half_life import HalfLife, half_life_of
from wavecore.answers.persistence.long_memory import LongMemory, memory_of
from wavecore.answers.persistence.other_tests import Disagreement, OtherTests
from wavecore.answers.persistence.spectrum import spectrum_by_scale
from wavecore.answers.persistence.trend_choice import TrendSuggestion
from wavecore.answers.persistence.verdict import Verdict, judge
from wavecore.checks import Seed, seed_setting
from wavecore.docstrings import shared_options
from wavecore.inference.result import TestResult
from wavecore.lazy import cached_property
from wavecore.observations import as_observations
from wavecore.series.seasonal_adjustment import SeasonOption
from wavecore.unitroot.registry import routine_tests


@dataclass(frozen=True, eq=False, repr=False)
class Diagnosis:
    """The verdict in ``judged``, with its ``checks``, its words, and the other ``tests``.

    All else is computed when first read, and does not depend on when that is.
    """

    judged: Verdict
    order: int
    show_seed: bool = True

    @property
    def grade(self) -> str:
        return self.judged.grade

    @property
    def odds(self) -> float:
        return self.judged.odds

    @property
    def pvalue(self) -> float:
        return self.judged.pvalue

    @property
    def trend(self) -> str:
        return self.judged.trend

    @property
    def alpha(self) -> float:
        return self.judged.alpha

    @property
    def suggestion(self) -> TrendSuggestion:
        return TrendSuggestion.of(self.judged.drift)

    @property
    def series(self) -> pd.Series:
        """The series as it was tested, after any logs and seasonal adjustment."""
        tested = self.judged.series
        return pd.Series(tested.values, tested.index, name=tested.name)

    @property
    def steps(self) -> tuple[wording.Step, ...]:
        """What was done before the test, each with its ``kind`` and ``text``."""
        return wording.steps_taken(self.judged)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was dropped from the series, such as missing values at its ends."""
        return self.judged.series.notes

    @property
    def breaks(self) -> Breaks:
        return Breaks(self.judged.treated)

    @cached_property
    def memory(self) -> LongMemory:
        return memory_of(self.judged)

    @cached_property
    def forecast(self) -> pd.DataFrame:
        return forecast_of(self.judged)

    @cached_property
    def half_life(self) -> HalfLife:
        return half_life_of(self.judged)

    @cached_property
    def spectrum(self) -> pd.DataFrame:
        """The variance by scale, beside what the best walk and best stationary model expect."""
        return spectrum_by_scale(self.judged.less_breaks)

    @cached_property
    def _others(self) -> OtherTests:
        return OtherTests(self.judged)

    def test(self, key: str) -> TestResult | None:
        """One of the other ``tests``, without running the rest. None if it cannot run."""
        return self._others.result(key)

    @cached_property
    def tests(self) -> dict[str, TestResult]:
        others = {key: result for key in routine_tests(self.trend) if (result := self.test(key))}
        return {"combined": as_test_result(self.judged, show_seed=self.show_seed)} | others

    @property
    def skipped(self) -> dict[str, str]:
        """Why each test that is missing from ``tests`` could not run."""
        outcomes = {key: self._others.outcome(key) for key in routine_tests(self.trend)}
        return {key: reason for key, reason in outcomes.items() if isinstance(reason, str)}

    @cached_property
    def differences(self) -> tuple[TestResult, ...]:
        """The combined test of the changes and, for I(2), of their changes."""
        results, verdict = list[TestResult](), self.judged
        while len(results) < self.order and verdict.changes:
            verdict = verdict.changes
            results.append(as_test_result(verdict, show_seed=self.show_seed))
        return tuple(results)

    @cached_property
    def findings(self) -> dict[str, Finding]:
        """What the cautions rest on, by kind."""
        return examine(self.judged)

    @property
    def marks(self) -> tuple[Mark, ...]:
        """The dates and stretches that the cautions mention."""
        return tuple(mark for finding in self.findings.values() for mark in finding.marks)

    @property
    def cautions_by_kind(self) -> dict[str, str]:
        return {kind: finding.text for kind, finding in self.findings.items()}

    @property
    def cautions(self) -> tuple[str, ...]:
        return tuple(self.cautions_by_kind.values())

    @cached_property
    def disagreement(self) -> Disagreement | None:
        """Whether most of the other tests point the other way, and the likely reason."""
        return self._others.disagreement(self.findings)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """Other defensible ways to ask the question, and what each finds."""
        symptoms = {kind: finding.symptom for kind, finding in self.findings.items()}
        return run_checks(self.judged, symptoms, self._others, self.disagreement)

    @property
    def headline(self) -> str:
        return answer.headline(self.judged, self.checks)

    @property
    def evidence(self) -> str:
        return answer.evidence(self.judged)

    @property
    def verdict(self) -> str:
        """The answer in words: the headline, its evidence, and what its checks say against it."""
        told = {
            "breaks": self.breaks,
            "memory": self.memory,
            "coarse": self.judged.walks_when_coarse,
            "other_tests": self.disagreement,
        }
        rivals = [check.detail for check in self.checks if told.get(check.kind)]
        sentences = [self.headline, self.evidence, *rivals, answer.wandering_season(self.judged)]
        return " ".join(filter(None, sentences))

    @property
    def integration(self) -> str:
        """The order of integration, in words."""
        return answer.integration(self.judged)

    @property
    def advice(self) -> str:
        """What to do next."""
        return answer.advice(self.judged, self.checks)

    def to_frame(self) -> pd.DataFrame:
        """The checks, with a row for each."""
        columns = ["kind", "label", "finding", "agrees", "detail"]
        rows = [check.to_dict() for check in self.checks]
        return pd.DataFrame(rows, columns=columns).set_index("kind")

    def to_dict(self) -> dict[str, Any]:
        """The diagnosis as plain values, ready for JSON."""
        return {
            "verdict": self.verdict,
            "grade": self.grade,
            "odds": self.odds,
            "order": self.order,
            "half_life": self.half_life.to_dict(),
            "breaks": self.breaks.to_dict(),
            "memory": self.memory.to_dict(),
            "checks": [check.to_dict() for check in self.checks],
            "advice": self.advice,
            "notes": list(self.notes),
            "steps": [step.text for step in self.steps],
            "trend": self.trend,
            "suggested_trend": self.suggestion.trend,
            "alpha": self.alpha,
            "cautions": list(self.cautions),
            "tests": {key: result.to_dict() for key, result in self.tests.items()},
            "differences": [result.to_dict() for result in self.differences],
            "skipped": dict(self.skipped),
        }

    def __repr__(self) -> str:
        paragraphs = [
            self.verdict,
            "" if self.judged.explosive_root else repr(self.half_life),
            f"{self.integration} {self.advice}",
            " ".join([*self.notes, *(step.text for step in self.steps)]),
            " ".join(f"{check.label}: {check.finding}." for check in self.checks),
            *(f"Caution: {text}" for text in self.cautions),
        ]
        return wording.summary(paragraphs, self.tests.values(), self.skipped.values())

    def _repr_html_(self) -> str:
        return f"<pre>{escape(repr(self))}</pre>"


def diagnose_prepared(y: pd.Series, typed: pd.Series, **options: Any) -> Diagnosis:
    """``diagnose``, for a series whose spikes were dealt with. ``typed`` has them left in."""
    verdict = judge(y, **options, spikes="keep")
    if not typed.equals(y):
        verdict = verdict.as_typed(as_observations(typed))
    return Diagnosis(verdict, verdict.order)


@shared_options
def diagnose(
    y: Any,
    *,
    trend: str = "c",
    alpha: float = 0.05,
    draws: int = 999,
    rng: Seed = 0,
    transform: str = "level",
    season: SeasonOption = "auto",
    spikes: str = "auto",
) -> Diagnosis:
    """Say whether a series has a unit root, how long its shocks last, and what to beware of.

    Parameters
    ----------
    $y
    $trend_or_auto
    $alpha
    $draws
    $rng
    $transform
    $season
    $spikes

    Returns
    -------
    Diagnosis
        It prints as a summary. ``verdict`` is the answer in words, and ``grade`` is "stationary",
        "leans stationary", "cannot tell" or "unit root". ``order`` is 0, 1 or 2. ``odds`` say
        how much better stationary models fit than walks. ``half_life`` is as from that function.
        ``tests`` holds each test by name, "combined" first, and ``cautions`` what may mislead.
        ``checks`` are other ways to ask; one that disagrees softens the ``headline``. ``breaks``,
        ``memory`` and ``forecast`` are as from ``find_breaks``, ``long_memory`` and ``forecast``.
        ``steps`` says what was done before the test, and ``series`` is what was tested.

    References
    ----------
    The rule is Wavecore's own: see ``combined_unit_root_test``. The grades of the odds follow
    Kass and Raftery (1995).

    Examples
    --------
    >>> import numpy as np, wavecore
    >>> found = wavecore.diagnose(np.cumsum(np.random.default_rng(1).normal(size=200)))
    >>> found.grade, found.order
    ('unit root', 1)
    """
    treatment: dict[str, Any] = {"transform": transform, "season": season, "spikes": spikes}
    judged = judge(y, trend=trend, alpha=alpha, draws=draws, rng=rng, **treatment)
    return Diagnosis(judged, judged.order, show_seed=bool(seed_setting(rng)))
