"""The Unit root page's tables, and the sentence that reads each table and figure."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from wavecore.analyses.unit_root.context import Resampling, compared_tests
from wavecore.answers.persistence import wording as sentences
from wavecore.answers.persistence.diagnosis import Diagnosis
from wavecore.answers.persistence.reliability import REPLICATIONS
from wavecore.answers.persistence.spectrum import BAND
from wavecore.data.wording import counted, listed
from wavecore.inference.result import TestResult, format_pvalue, state_pvalue
from wavecore.series.detrending import TRENDS
from wavecore.unitroot.registry import TESTS

CAUTION_TITLES = {
    "logs": "Logs would suit",
    "trend": "A trend is left out",
    "break": "A break",
    "explosive": "An explosive path",
    "negative_ma": "A negative MA root",
    "seasonality": "Seasonality",
    "outliers": "Outliers",
    "changing_variance": "Changing variance",
    "short_sample": "A short sample",
}
PAPERS_NOTE = (
    "Each is run as its paper defines it, on the series that the answer is about. They assume a "
    "steady variance, and short-run dynamics can mislead them; the answer allows for both. The "
    "tests of the other two papers are on the Variability and Cointegration pages."
)
FORMATS: Mapping[str, Callable[[Any], str]] = {
    "Statistic": "{:.3f}".format,
    "Critical value": "{:.3f}".format,
    "p-value": format_pvalue,
    "False alarms": "{:.0%}".format,
    "Observations": "{:,}".format,
}
_LAG_RULES = {"maic": "modified AIC", "aic": "AIC", "bic": "BIC", "schwert": "Schwert"}
_LAG_RULES |= {"newey-west": "Newey–West", "given": "given"}


def answer_detail(diagnosis: Diagnosis) -> str:
    """How strong the answer is, how long shocks last, and whether the other tests object."""
    parts = (
        sentences.strength(diagnosis.judged),
        sentences.half_life_sentence(diagnosis.half_life),
        sentences.disagreement(diagnosis.disagreement, diagnosis.order),
    )
    return " ".join(filter(None, parts))


def methods(diagnosis: Diagnosis) -> str:
    steps = (step.text for step in diagnosis.steps)
    return " ".join([sentences.METHOD, *steps, sentences.HALF_LIFE_METHOD])


def _times(ratio: float) -> str:
    return f"{ratio:.0%} of" if ratio < 1.5 else f"{float(f'{ratio:.2g}'):,g} times"


def read_spectrum(diagnosis: Diagnosis) -> str:
    slowest = diagnosis.spectrum.iloc[-1]
    walk, stationary = (
        _times(slowest["observed"] / slowest[key]) for key in ("walk", "stationary")
    )
    return (
        "A walk's variance keeps growing toward the slowest cycles, and a stationary series' "
        f"does not. In cycles of {slowest['scale']}, yours has {walk} what the best walk expects, "
        f"and {stationary} what the best stationary model does. The shading is each model's "
        f"{BAND:.0%} range. The odds weigh every scale, over many such models."
    )


def read_fan(diagnosis: Diagnosis) -> str:
    said = [sentences.half_life_sentence(diagnosis.half_life)]
    if diagnosis.judged.shift:
        said.append("The shift in level does not count as a shock here.")
    elif diagnosis.half_life.may_never_fade:
        said.append("A path that levels off above zero is a unit root: that much stays for good.")
    if diagnosis.half_life.fan["median"].max() > 1.05:
        said.append("The path rises above 100% because a shock at first keeps building.")
    return " ".join(said)


def papers_table(results: Mapping[str, TestResult], alpha: float) -> pd.DataFrame:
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


def read_copies(resampling: Resampling) -> str:
    """How the copies were made."""
    if resampling.method == "sieve":
        lags = counted(resampling.result.settings["lags"], "lag")
        made = f"an autoregression with {lags} is fitted to its changes, and the residuals redrawn"
    else:
        made = "its changes are split into bands by speed, and redrawn within each band"
    return (
        f"To make a copy of your series, {made}. The new changes are then added up, so every copy "
        "has a unit root and short-run swings like yours. If your series returns to its centre "
        "far more often than the copies do, the test rejects."
    )


def read_nodes(resampling: Resampling) -> str:
    """Which bands of the packet table were retained."""
    count = len(resampling.nodes)
    if resampling.kept is not None:
        return (
            f"The DWT always splits the slowest band again, which gives {count} bands here. The "
            "slowest is kept as it is, so the copies share your series' broad outline."
        )
    if count == 1:
        return "The changes already look like white noise, so no band is split."
    return (
        "A band is split until the Ljung–Box test takes it for white noise, or the table ends. "
        f"That retains {count} bands here, and each is redrawn on its own."
    )
