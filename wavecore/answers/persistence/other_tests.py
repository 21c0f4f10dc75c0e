"""The published tests of the series behind a verdict, and whether most of them disagree."""

from collections.abc import Collection
from dataclasses import dataclass, field

from wavecore.answers.persistence.verdict import Verdict
from wavecore.errors import InputError
from wavecore.inference.result import TestResult
from wavecore.unitroot.registry import TESTS, routine_tests
from wavecore.unitroot.zivot_andrews import ZivotAndrews

_MIMIC_STATIONARITY = (
    "memory",
    "break",
    "negative_ma",
    "changing_variance",
    "outliers",
    "seasonality",
)
_MIMIC_WALKS = ("coarse", "break", "memory", "trend")


@dataclass(frozen=True)
class Disagreement:
    """Most of ``total`` other tests point the other way: those ``against``, by key.

    ``reason`` is the kind of the caution or check that likeliest explains it, or "" if none does.
    """

    against: tuple[str, ...]
    total: int
    reason: str


@dataclass(frozen=True, eq=False)
class OtherTests:
    """Each test runs when it is first asked for, with its defaults and the verdict's terms."""

    verdict: Verdict
    _outcomes: dict[str, TestResult | str] = field(default_factory=dict, init=False)

    def outcome(self, key: str) -> TestResult | str:
        """The result of one test, or why it cannot run."""
        if key not in self._outcomes:
            try:
                self._outcomes[key] = TESTS[key](self.verdict.trend).run(self.verdict.series)
            except InputError as error:
                self._outcomes[key] = str(error)
        return self._outcomes[key]

    def result(self, key: str) -> TestResult | None:
        outcome = self.outcome(key)
        return outcome if isinstance(outcome, TestResult) else None

    def disagreement(self, symptoms: Collection[str]) -> Disagreement | None:
        """Whether most point the other way, and which of ``symptoms`` is the likely reason."""
        verdict = self.verdict
        if verdict.breaks.clear or verdict.explosive_root:
            return None
        # A search for a break asks another question, and so has no vote.
        tests = routine_tests(verdict.trend)
        voters = [key for key, test in tests.items() if not isinstance(test, ZivotAndrews)]
        agreeing, against = 0, list[str]()
        # The last are the quickest, and often settle the vote alone.
        for key in reversed(voters):
            if result := self.result(key):
                if (result.rejects(verdict.alpha) == tests[key].null_is_unit_root) == (
                    verdict.order == 0
                ):
                    agreeing += 1
                else:
                    against.insert(0, key)
            if 2 * agreeing >= len(voters):
                return None
        if len(against) <= agreeing:
            return None
        suspects = _MIMIC_WALKS if verdict.order == 0 else _MIMIC_STATIONARITY
        found = set(symptoms) - ({"seasonality"} if verdict.seasons else set())
        if verdict.memory:
            found.add("memory")
        if verdict.walks_when_coarse:
            found.add("coarse")
        reason = next((kind for kind in suspects if kind in found), "")
        return Disagreement(tuple(against), agreeing + len(against), reason)
