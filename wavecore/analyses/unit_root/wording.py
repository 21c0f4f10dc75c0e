"""The Unit root page's tables, and the sentence that reads each table and figure."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import pandas as pd

from wavecore.analyses.blocks import Caution
from wavecore.analyses.unit_root.context import compared_tests
from wavecore.answers.grades import CANNOT_TELL
from wavecore.answers.persistence import wording as sentences
from wavecore.answers.persistence.diagnosis import Diagnosis
from wavecore.answers.persistence.reliability import REPLICATIONS
from wavecore.answers.persistence.spectrum import BAND
from wavecore.data.wording import listed
from wavecore.inference.result import TestResult, format_pvalue, state_pvalue
from wavecore.series.detrending import TRENDS
from wavecore.unitroot.registry import TESTS


def _signed(value: float) -> str:
    return f"{value:.3f}".replace("-", "−")


FORMATS: Mapping[str, Callable[[Any], str]] = {
    "Statistic": _signed,
    "Critical value": _signed,
    "p-value": format_pvalue,
    "False alarms": "{:.0%}".format,
    "Observations": "{:,}".format,
}
_MISLEAD_THE_TESTS = ("negative_ma", "changing_variance", "outliers")
_LAG_RULES = {"maic": "modified AIC", "aic": "AIC", "bic": "BIC", "schwert": "Schwert"}
_LAG_RULES |= {"newey-west": "Newey–West", "given": "given"}


def cautions(diagnosis: Diagnosis, *, some_filled: bool) -> Iterator[Caution]:
    """The cautions that no check, step or note covers, and that bear on this answer.

    Where ``some_filled`` values stand in for gaps, the count is not one of observations.
    """
    noun = "values" if some_filled else "observations"
    titles = {"explosive": "An explosive path", "seldom_moves": "Few moves"}
    titles |= dict.fromkeys(("low_power", "rough_pvalues"), "A short sample")
    if diagnosis.order == 0:
        titles["negative_ma"] = "A negative MA root"
    for finding in diagnosis.findings.values():
        form = finding.symptom.form
        if form in titles:
            yield Caution(finding.text.replace(" observations,", f" {noun},"), titles[form])


def methods(diagnosis: Diagnosis) -> str:
    steps = (step.text for step in diagnosis.steps)
    return " ".join([*sentences.METHODS, *steps])


def _times(ratio: float) -> str:
    return f"{ratio:.0%} of" if ratio < 1.5 else f"{float(f'{ratio:.2g}'):,g} times"


def read_spectrum(diagnosis: Diagnosis) -> str:
    """Which scales decided the odds, and what the series has at the one that counts most."""
    table, verdict = diagnosis.spectrum, diagnosis.judged.less_breaks
    opening = (
        "A walk's variance keeps growing toward the slowest cycles; a stationary series' does not."
    )
    if diagnosis.breaks.clear:
        opening = f"This is the series less its breaks. {opening}"
    deciding = table[table["decides"]]
    bands = f"The bands are each model's {BAND:.0%} range."
    if deciding.empty:
        return f"{opening} Here no one scale tells the two models apart. {bands}"
    most = deciding.iloc[int(deciding["evidence"].abs().argmax())]
    walk, stationary = (_times(most["observed"] / most[key]) for key in ("walk", "stationary"))
    side = "stationarity" if verdict.odds > 1 else "a unit root"
    where = "There" if len(deciding) == 1 else f"At {most['scale']}"
    return (
        f"{opening} Cycles of {' and of '.join(deciding['scale'])} (shaded) count most for {side}. "
        f"{where}, yours has {walk} what the best walk expects, and {stationary} what the best "
        f"stationary model does. {bands}"
    )


def read_fan(diagnosis: Diagnosis) -> str:
    said = [sentences.half_life_sentence(diagnosis.half_life)]
    if diagnosis.breaks.clear:
        said.append("The breaks do not count as shocks here.")
    elif diagnosis.half_life.may_never_fade:
        said.append("A path that levels off above zero is a unit root: that much stays for good.")
    if diagnosis.half_life.fan["median"].max() > 1.05:
        said.append("The path rises above 100% because a shock at first keeps building.")
    return " ".join(said)


def main_table(results: Mapping[str, TestResult], alpha: float) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Test": result.name,
            "Source": TESTS[key].reference,
            "Statistic": result.statistic,
            "Critical value": result.distribution.critical_value(alpha),
            "p-value": result.pvalue,
            "Decision": _decision(result, alpha),
        }
        for key, result in results.items()
    )


def read_main_tests(diagnosis: Diagnosis, results: Mapping[str, TestResult]) -> str:
    """How to read the table, and why a test in it may differ from the answer."""
    said = ["KPSS starts from stationarity, and the others from a unit root."]
    against = [
        result
        for key, result in results.items()
        if key != "zivot_andrews"
        and (result.rejects(diagnosis.alpha) != result.null_is_stationarity)
        != (diagnosis.order == 0)
    ]
    if against and diagnosis.breaks.clear:
        said.append("Tests that allow for no break take breaks for a unit root, as some do here.")
    elif against and diagnosis.grade != CANNOT_TELL:
        said.append(
            f"{_names(against)} {'points' if len(against) == 1 else 'point'} the other way."
        )
        said.append(_why_against(diagnosis))
    if "adf" in results:
        said.append("ADF's lags are by the modified AIC; the textbook view below has other rules.")
    return " ".join(said)


def _why_against(diagnosis: Diagnosis) -> str:
    if diagnosis.disagreement or diagnosis.breaks or diagnosis.memory:
        return "That fits the doubt that the answer names."
    if diagnosis.order == 0:
        return (
            "Not to reject a unit root is weak evidence for one, and a slow return misleads KPSS."
        )
    if "negative_ma" in diagnosis.findings:
        return "Here each change is partly undone in the next period, which misleads such tests."
    return "Unlike the answer, they assume a steady variance and simple short-run dynamics."


def _names(results: list[TestResult]) -> str:
    return listed((result.name for result in results), len(results), len(results))


def read_trend(diagnosis: Diagnosis) -> str:
    """Which deterministic terms were used, and which the data suggest."""
    suggestion = diagnosis.suggestion
    reason = suggestion.reason.replace("it", "the series", 1)
    suggested = f"The data suggest {TRENDS[suggestion.trend]}, because {reason}."
    if suggestion.trend == diagnosis.trend:
        return f"{suggested} The tests use that."
    return f"{suggested} As you chose, the tests use {TRENDS[diagnosis.trend]}."


def _decision(result: TestResult, alpha: float) -> str:
    null = "Stationarity" if result.null_is_stationarity else "Unit root"
    return f"{null} {'rejected' if result.rejects(alpha) else 'not rejected'}"


def results_table(diagnosis: Diagnosis, rates: Mapping[str, float]) -> pd.DataFrame:
    """A row a test. ``rates`` are the false alarms with errors like the series' own."""
    return pd.DataFrame(
        {
            "Test": result.name,
            "Statistic": result.statistic,
            "Critical value": result.distribution.critical_value(diagnosis.alpha),
            "p-value": result.pvalue,
            "Decision": _decision(result, diagnosis.alpha),
            "False alarms": rates.get(key),
        }
        for key, result in diagnosis.tests.items()
    )


def settings_table(diagnosis: Diagnosis) -> pd.DataFrame:
    """What each test was run with."""
    rows = []
    for key, result in diagnosis.tests.items():
        rest = dict(result.settings)
        trend, rule = rest.pop("trend"), rest.pop("lag_rule", None)
        rest.pop("rule", None)
        count = rest.pop("lags", None)
        lags = f"{count} ({_LAG_RULES.get(rule, rule)})" if rule and key in TESTS else ""
        rows.append(
            {
                "Test": result.name,
                "Source": TESTS[key].reference if key in TESTS else "Wavecore",
                "Trend": trend,
                "Lags": lags,
                "Observations": result.nobs,
                "Other settings": ", ".join(f"{name} = {value}" for name, value in rest.items()),
            }
        )
    return pd.DataFrame(rows)


def table_notes(diagnosis: Diagnosis) -> list[str]:
    opposite = [result for result in diagnosis.tests.values() if result.null_is_stationarity]
    noted: dict[str, list[TestResult]] = {}
    for result in diagnosis.tests.values():
        for note in result.notes:
            noted.setdefault(note, []).append(result)
    return [
        "False alarms: how often the test would reject a true unit root with errors like yours, "
        f"in {REPLICATIONS} simulated series. It should be {100 * diagnosis.alpha:g}%.",
        *(x.text for kind, x in diagnosis.findings.items() if kind in _MISLEAD_THE_TESTS),
        *(f"{x.name} has the opposite null, stationarity." for x in opposite),
        *(f"{_names(results)}: {note}" for note, results in noted.items()),
        *(f"Not run: {reason}" for reason in diagnosis.skipped.values()),
    ]


def read_agreement(diagnosis: Diagnosis, rates: Mapping[str, float]) -> str:
    """Whether the other tests agree with the verdict, and why they may not."""
    alpha, stationary, others = diagnosis.alpha, diagnosis.order == 0, compared_tests(diagnosis)
    searches = [x for x in others.values() if "break_date" in x.details]
    opposite = [x for x in others.values() if x.null_is_stationarity]
    others = {key: x for key, x in others.items() if x not in searches + opposite}
    against = {key: test for key, test in others.items() if test.rejects(alpha) != stationary}
    if diagnosis.breaks.clear:
        return (
            "Only Zivot–Andrews allows for a break, and only for one. The other tests take breaks "
            "for a unit root, so they have no say here. To use them, test each stretch."
        )
    if not against:
        finding = "each rejects" if stationary else "none rejects"
        said = [f"All {len(others)} other unit-root tests agree: {finding} a unit root."]
    else:
        verb = "do not reject" if stationary else "reject"
        if len(against) == 1:
            verb = "does not reject" if stationary else "rejects"
        said = [
            f"{len(others) - len(against)} of the {len(others)} other unit-root tests agree with "
            f"the answer. {_names(list(against.values()))} {verb} a unit root."
        ]
        eager = [test for key, test in against.items() if rates.get(key, 0) > 2 * alpha]
        if stationary:
            said.append(
                "Failing to reject is weak evidence: tests lose power when they choose many lags, "
                "and the GLS tests when a series starts far from its mean."
            )
        elif eager:
            said.append(
                f"With errors like yours, {_names(eager)} would raise false alarms too often, "
                "which the combined test guards against."
            )
        else:
            said.append(
                "Their false alarms are not far from the level here, so take this as some "
                "evidence that the series does return. The combined test gives up a little power "
                "to stay safe."
            )
    said += [_read_opposite(test.name, test.rejects(alpha), stationary) for test in opposite]
    for search in searches:
        if search.rejects(alpha) and not stationary:
            said.append(f"{search.name} rejects a unit root, but against a trend with one break.")
    return " ".join(said)


def _read_opposite(name: str, rejects: bool, stationary: bool) -> str:
    """A test whose null is stationarity."""
    if rejects and stationary:
        return (
            f"{name} rejects stationarity too, which points to something in between: a slow "
            "return, a break or a left-out trend."
        )
    if rejects:
        return f"{name}, whose null is stationarity, rejects it, which supports the answer."
    if stationary:
        return f"{name}, whose null is stationarity, does not reject it, which supports the answer."
    return f"{name} does not reject stationarity either: these data cannot tell the two apart."


def read_result(result: TestResult, alpha: float) -> str:
    """One statistic against its null distribution."""
    bound = result.distribution.critical_value(alpha)
    side = {"left": "below ", "right": "above ", "both": "beyond ±"}[result.tail]
    outcome = "is rejected" if result.rejects(alpha) else "is not rejected, which does not prove it"
    return (
        f"The null hypothesis: {result.null_hypothesis[0].lower()}{result.null_hypothesis[1:]} At "
        f"{100 * alpha:g}% the test rejects {side}{bound:.4g}. The statistic is "
        f"{result.statistic:.4g} ({state_pvalue(result.pvalue)}), so the null {outcome}."
    )


def result_notes(result: TestResult) -> list[str]:
    return [
        f"{result.nobs:,} observations; {result.describe_settings()}.",
        f"The p-value is from {result.distribution.source}.",
        *result.notes,
    ]
