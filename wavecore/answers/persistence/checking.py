"""The checks of a verdict: other defensible ways to ask, and what each of them finds."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from wavecore.answers import grades
from wavecore.answers.checks import Check
from wavecore.answers.persistence import wording
from wavecore.answers.persistence.break_search import FEWEST_OBSERVATIONS
from wavecore.answers.persistence.odds import STRONG_ODDS, block_length
from wavecore.answers.persistence.other_tests import Disagreement, OtherTests
from wavecore.answers.persistence.symptoms import Symptom, without_outliers
from wavecore.answers.persistence.verdict import COARSE, Verdict
from wavecore.inference.result import state_pvalue
from wavecore.timeline import FREQUENCIES

_REASONS = {
    "negative_ma": "each change is partly undone in the next period, which fools them",
    "changing_variance": "the variance changes, which they do not allow for",
    "outliers": "outliers make a series look as if it came back",
    "seasonality": "they read the season as a return to the mean",
    "break": "a break makes a stationary series look like a walk",
    "trend": "a trend is left out",
    "memory": "it has long memory, which lies between their two hypotheses",
    "coarse": "only a part of each shock fades, which the answer takes for all of it",
}


def run_checks(
    verdict: Verdict,
    symptoms: Mapping[str, Symptom],
    others: OtherTests,
    disagreement: Disagreement | None,
) -> tuple[Check, ...]:
    """The checks that apply to this series, the gravest first."""
    if verdict.explosive_root:
        return ()
    found = [
        _spikes(verdict, symptoms),
        _explosive(verdict, symptoms),
        _breaks(verdict, others),
        _between_breaks(verdict),
        _memory(verdict),
        _outliers(verdict, symptoms),
        _logs(verdict, symptoms),
        _season(verdict),
        _trend(verdict),
        _coarse(verdict),
        _other_tests(verdict, disagreement),
    ]
    return tuple(check for check in found if check)


def _asked_again(
    kind: str, label: str, verdict: Verdict, other: Verdict | None, why: str, **options: Any
) -> Check | None:
    """Another way disagrees if it comes down on the other side. Being less sure is no dissent."""
    if other is None:
        return None
    agrees = other.grade == grades.CANNOT_TELL or other.stationary == verdict.stationary
    detail = f"{why} The odds are then {wording.odds_phrase(other.odds)}."
    return Check(kind, label, other.grade, agrees, detail, options=options)


def _spikes(verdict: Verdict, symptoms: Mapping[str, Symptom]) -> Check | None:
    why = "One wild value can make a unit root look stationary."
    if verdict.spikes:
        label = f"With the {'spikes' if len(verdict.spikes) > 1 else 'spike'} left in"
        other = verdict.again(verdict.treated.typed, spikes="keep")
        return _asked_again("spikes", label, verdict, other, why, spikes="keep")
    if "outliers" in symptoms and symptoms["outliers"].form == "spike":
        other = verdict.again(verdict.given, spikes="auto")
        if other and other.spikes:
            return _asked_again("spikes", "Without spikes", verdict, other, why, spikes="auto")
    return None


def _explosive(verdict: Verdict, symptoms: Mapping[str, Symptom]) -> Check | None:
    """Only a path that is still running away. Growth by percentages and I(2) look like one too."""
    if "explosive" not in symptoms or "logs" in symptoms or verdict.order == 2:
        return None
    if symptoms["explosive"].positions[1] < verdict.nobs - 1:
        return None
    detail = "The series moves away from its trend ever faster, as in a bubble."
    return Check("explosive", "An explosive path", "at the end", False, detail)


def _breaks(verdict: Verdict, others: OtherTests) -> Check | None:
    if verdict.nobs < FEWEST_OBSERVATIONS:
        return None
    breaks, label = verdict.breaks, "With breaks"
    if not breaks:
        return Check(
            "breaks", label, "none found", True, wording.break_dates(breaks, verdict.series)
        )
    detail = wording.break_dates(breaks, verdict.series)
    search = others.result("zivot_andrews") if verdict.trend != "n" else None
    if search:
        outcome = "rejects" if search.rejects(verdict.alpha) else "does not reject"
        detail += (
            f" Zivot–Andrews, which allows for one break, {outcome} a unit root "
            f"({state_pvalue(search.pvalue)})."
        )
    pvalue = search.pvalue if search else None
    if breaks.clear:
        label = f"A walk with the same {'jumps' if len(breaks.positions) > 1 else 'jump'}"
        return Check("breaks", label, "fits worse", True, detail, pvalue)
    return Check("breaks", label, f"perhaps {wording.break_count(breaks)}", False, detail, pvalue)


def _between_breaks(verdict: Verdict) -> Check | None:
    if verdict.less_breaks is verdict:
        return None
    why = "What the breaks leave must itself be stationary."
    return _asked_again("between", "Less the breaks", verdict, verdict.less_breaks, why)


def _outliers(verdict: Verdict, symptoms: Mapping[str, Symptom]) -> Check | None:
    found = symptoms.get("outliers")
    if found is None or found.form != "outlier" or verdict.breaks.clear:
        return None
    calmer = without_outliers(verdict.series.values, verdict.trend, lasting=not verdict.stationary)
    other = verdict.derived(calmer, verdict.trend)
    label = f"Without its {found.count:,} outliers" if found.count > 1 else "Without its outlier"
    largest = verdict.series.place(found.positions[0])
    why = f"The largest shock, at {largest}, is {min(found.size, 1e6):,.0f} times a typical one."
    return _asked_again("outliers", label, verdict, other, why)


def _memory(verdict: Verdict) -> Check | None:
    if verdict.breaks.clear:
        return None
    memory = verdict.memory
    finding = f"d = {memory.estimate:.2f}" if memory else "no clear sign"
    return Check("memory", "Long memory", finding, not memory, wording.memory_sentence(memory))


def _logs(verdict: Verdict, symptoms: Mapping[str, Symptom]) -> Check | None:
    if "logs" not in symptoms:
        return None
    other, why = verdict.again(verdict.given, transform="log"), "It seems to move by percentages."
    return _asked_again("logs", "In logs", verdict, other, why, transform="log")


def _season(verdict: Verdict) -> Check | None:
    if verdict.seasons or not verdict.treated.seasons_found:
        return None
    other = verdict.again(verdict.given, season="auto")
    why = "A test may read a season as a return to the mean."
    return _asked_again("season", "Without its season", verdict, other, why, season="auto")


def _trend(verdict: Verdict) -> Check | None:
    """To drop a trend that the series shows is not defensible, so that is no check."""
    if verdict.breaks.clear or (verdict.trend == "ct" and verdict.drift):
        return None
    trend, label = "ct", "With a trend"
    if verdict.trend != "c" and not verdict.drift:
        trend, label = "c", "Without a trend" if verdict.trend == "ct" else "With a mean"
    why = f"{wording.trend_reason(verdict.drift).capitalize()}."
    return _asked_again("trend", label, verdict, verdict.with_trend(trend), why, trend=trend)


def _coarse(verdict: Verdict) -> Check | None:
    """It guards against a false return, so it checks only the answers that find one."""
    if verdict.coarse is None or verdict.breaks.clear or not (verdict.rejected or verdict.odds > 1):
        return None
    odds, unit = verdict.coarse.odds, FREQUENCIES[verdict.series.frequency].unit
    finding = "favours a unit root" if verdict.walks_when_coarse else "favours stationarity"
    if abs(np.log(odds)) < np.log(grades.CLEAR_ODDS):
        finding = grades.CANNOT_TELL
    detail = (
        f"In averages over {block_length(verdict.nobs, COARSE):,} {unit}s, the odds are "
        f"{wording.odds_phrase(odds)}. A true return to the mean would show in averages too."
    )
    agrees = not verdict.walks_when_coarse or verdict.grade == grades.CANNOT_TELL
    return Check("coarse", "In coarser data", finding, agrees, detail)


def _other_tests(verdict: Verdict, found: Disagreement | None) -> Check | None:
    """They assume that there are no breaks, so clear ones leave them without a vote."""
    if verdict.breaks.clear:
        return None
    label = "Other tests"
    if found is None:
        detail = f"At least half of them also treat the series as I({min(verdict.order, 1)})."
        return Check("other_tests", label, "most agree", True, detail)
    if verdict.stationary:
        side = "do not reject a unit root"
        usual = "they lose power to the lags that they fit, or the series returns only slowly"
    else:
        side = "find it stationary"
        usual = "a walk with much short-run noise would fool them, and this may be one"
    count = f"{len(found.against)} of {found.total}"
    detail = (
        f"Most other tests disagree: {count} {side}. The likely reason is that "
        f"{_REASONS.get(found.reason, usual)}."
    )
    # To fail to reject is weak evidence. It counts only against a weak rejection.
    if verdict.stationary and (verdict.odds > STRONG_ODDS or verdict.grade == grades.CANNOT_TELL):
        return Check("other_tests", label, f"{count} are inconclusive", True, detail)
    return Check("other_tests", label, f"{count} disagree", False, detail)
