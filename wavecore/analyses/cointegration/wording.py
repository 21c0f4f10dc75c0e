"""The sentence that reads each figure and table of the Cointegration analysis."""

from collections.abc import Mapping

import pandas as pd

from wavecore.amounts import amount
from wavecore.analyses.cointegration.tables import TERMS, rank_range
from wavecore.analyses.cointegration.tie_wording import half_life_label
from wavecore.answers.grades import CANNOT_TELL
from wavecore.answers.ties.diagnosis import PanelDiagnosis
from wavecore.answers.ties.grades import PERHAPS, TIED, WITH_A_TIE
from wavecore.answers.ties.wording import dynamics, named, terms_chosen
from wavecore.checks import Floats
from wavecore.cointegration.reduced_rank import CASES, LAG_RULES, STATISTICS
from wavecore.cointegration.result import RankResult
from wavecore.data.wording import counted
from wavecore.inference.result import TestResult, format_pvalue, state_pvalue
from wavecore.series.memory import frequencies_used, margin
from wavecore.timeline import date_label
from wavecore.wavelets.filters import WAVELETS

CLEAR_CORRELATION = 0.5
"""A correlation this large is reported as a common movement, however wide its interval."""

JOHANSEN_METHODS = {
    "simulated": "For this sample size",
    "asymptotic": "Large-sample (as in tables)",
    "wild": "Wild bootstrap",
    "weighted": "Wild bootstrap, weighted",
}
WHEN_THEY_DIFFER = (
    "As published, these tests assume that this line is flat. Where it is not, they tend to find "
    "too many relations. The answer's weights and wild bootstrap allow for it."
)
RANKS_EXPLAINED = (
    r"**Eroğlu's test.** $V$ holds the $n$ level-1 scaling coefficients of the $p$ detrended "
    r"series, and $\tilde V=\Delta_+^{-d_1}V$. With $\lambda$ ascending from "
    r"$|\lambda\tilde V'\tilde V-V'V|=0$, the statistic is "
    r"$\Lambda(r)=n^{2d_1}\sum_{i\le p-r}\lambda_i$. It is large if the $p-r$ supposed trends "
    "include a stationary one. The wavestrap judges it against copies of the estimated trends, "
    "made by resampling the wavelet coefficients of their changes.\n\n"
    r"**Johansen's test.** The model is $\Delta y_t=\Pi y_{t-1}+\text{past changes}+\varepsilon_t$"
    r", and the rank of $\Pi$ is the number of relations. For the answer, each date is divided by "
    "the volatility around it, so that a crisis cannot outweigh the calm years.\n\n"
    "**The wild bootstrap** rebuilds the series many times with their shocks' signs flipped at "
    "random, so the copies are turbulent on the same dates as the data."
)
PAIRS_EXPLAINED = (
    "Each pair is graded by the same rule as the whole panel. Among many pairs some pass by luck, "
    "so the p-values are adjusted by Benjamini and Hochberg's rule, which limits the expected "
    "share of false ties."
)
HOW_OFTEN_PERHAPS = (
    "Weigh this against what you know of the series: about one in five sets of unrelated real "
    "series is also called “perhaps tied”."
)
BOUNDS_METHODS = (
    "The bounds test is that of Pesaran, Shin and Smith (2001), with the lags chosen by AIC and "
    "the bounds simulated at the sample's length."
)
INTEGRATION_METHODS = (
    "Each series of the panel was given Wavecore's unit-root verdict, with the deterministic terms "
    "that it suggests by itself. Its order d was also estimated as in Shimotsu and Phillips (2005)."
)
PAIRS_METHODS = (
    "Each pair was graded by the same rule, and the p-values were adjusted as in Benjamini "
    "and Hochberg (1995)."
)
RESIDUAL_METHODS = (
    "The residual tests are those of Fan and Gençay (2007) and Engle and Granger (1987), with "
    "p-values from the wild bootstrap of the model of rank 0."
)
ROLLING_METHODS = (
    "The rank was also found in overlapping windows, as a description and with no adjustment for "
    "their number."
)


def numbers(found: PanelDiagnosis, frequency: str) -> dict[str, str]:
    """The row of numbers under the headline."""
    weighed, rank = found.weighed, str(found.rank)
    if len(found.ranks) > 1:
        rank += f" (checks: {rank_range(found)})"
    pvalues = [weighed.main.pvalues[0]]
    if found.grade == PERHAPS or (found.grade == TIED and not weighed.main.ties):
        pvalues = [*weighed.support.values(), *(x.pvalues[0] for x in weighed.searches.values())]
    ends = dict.fromkeys(map(format_pvalue, (min(pvalues), max(pvalues))))
    row = {
        "Long-run relations": rank,
        "Common trends": str(found.panel.count - found.rank),
        "p-value of no relation": " to ".join(ends),
    }
    if weighed.ratio is not None:
        row["Rank by Eroğlu's test"] = f"{weighed.ratio_rank} ({state_pvalue(weighed.ratio[0])})"
    if found.model is not None and found.ties:
        slowest = found.model.estimates.half_lives(found.panel.nobs).max()
        row["Half-life of a gap"] = half_life_label(slowest, frequency)
        if found.model.rank > 1:
            row["Half-life of a gap"] += " (the slowest)"
    return row


def short_run(fastest: pd.Series, count: int) -> str:
    """What the correlation of the fastest scale adds where no tie is found."""
    average, correlation = " on average" if count > 2 else "", fastest["correlation"]
    size = f"correlation {correlation:.2f}{average}, in cycles of {fastest['scale']}"
    if fastest["lower"] > 0 or correlation > CLEAR_CORRELATION:
        return f"In the short run they do move together ({size})."
    if fastest["upper"] < 0 or correlation < -CLEAR_CORRELATION:
        return f"In the short run they move in opposite directions ({size})."
    return f"In the short run they show no clear common movement ({size})."


def methods(found: PanelDiagnosis) -> str:
    main, plan = found.weighed.main.model, found.weighed.plan
    return (
        f"{' '.join(found.steps)} The cointegration rank was sought by sequential trace tests of "
        f"Johansen (1995) at the {100 * found.alpha:g}% level, allowing for {TERMS[main.trend]}, "
        f"with {dynamics(main)}. Each date was weighted by the inverse of the series' shared "
        f"volatility, after Boswijk and Zu (2022). P-values came from up to {plan.draws:,} draws "
        f"(seed {plan.seed}) of the wild bootstrap of Cavaliere, Rahbek and Taylor (2014). The "
        "answer was graded by whether it held with other lags and terms, in the variance-ratio "
        "test of Eroğlu (2017) with a wild bootstrap, and in unit-root tests of each series and of "
        "the gap."
    ).strip()


def _settings(key: str, result: RankResult) -> str:
    used = result.settings
    origin = f"{result.nobs:,} observations; p from {result.tests[0].distribution.source}"
    if key == "johansen":
        rule = used["lag_rule"]
        how = f" (by {LAG_RULES[rule]}, from up to {used['max_lags']})" if rule != "given" else ""
        case = CASES[used["trend"]].label.partition(":")[0].lower()
        lags = counted(used["lags"], "lagged change")
        return f"{STATISTICS[used['statistic']]} statistic, {case}, {lags}{how}, {origin}"
    if key == "wavestrap":
        return f"{used['draws']:,} draws, {WAVELETS[used['wavestrap_wavelet']]} filter"
    wavelet = f"{WAVELETS[used['wavelet']]} filter" if used["wavelet"] else "no wavelet"
    return f"{wavelet}, d = {used['d']:g}, d₁ = {used['d1']:g}, {origin}"


def rank_notes(found: PanelDiagnosis, others: Mapping[str, RankResult]) -> list[str]:
    names = {"wavelet": "Λ", "wavestrap": "Wavestrap", "johansen": "Johansen"}
    main = found.weighed.main.model
    notes = [
        f"Read each p column from the top, and stop at the first value above {found.alpha:g}.",
        f"Main search: a weighted trace test allowing for {TERMS[main.trend]}, with "
        f"{dynamics(main)} and {found.answer.nobs:,} observations.",
        terms_chosen(found.chosen),
        "Eroğlu, wild: the check above, which allows for changing volatility.",
    ]
    notes += [f"{names[key]}: {_settings(key, result)}." for key, result in others.items()]
    if "wavelet" in others:
        notes += others["wavelet"].tests[0].notes
    return notes


def other_methods(others: Mapping[str, RankResult]) -> str:
    names = {
        "wavelet": "the variance-ratio test of Nielsen (2010) and Eroğlu (2017)",
        "wavestrap": "the wavestrap of Eroğlu (2017)",
        "johansen": "the test of Johansen (1995)",
    }
    each = [f"by {names[key]} ({_settings(key, result)})" for key, result in others.items()]
    return f"For comparison, the rank was also chosen {', '.join(each)}."


def read_integration(checked: pd.DataFrame, nobs: int) -> str:
    orders = checked["order"]
    sentences = [f"{(orders == 1).sum()} of the {len(orders)} series can be treated as I(1)."]
    if (orders == 1).all():
        sentences = ["Every series can be treated as I(1), as the tests assume."]
    if len(stationary := orders.index[orders == 0]):
        sentences.append(f"The evidence is against a unit root in {named(stationary)}.")
    if len(unclear := orders.index[checked["grade"] == CANNOT_TELL]):
        sentences.append(f"For {named(unclear)}, the data cannot tell.")
    if len(persistent := orders.index[orders == 2]):
        sentences.append(
            f"Even the changes of {named(persistent)} seem to wander. An estimated d, under "
            "Advanced, lets Eroğlu's test allow for that."
        )
    error = margin(frequencies_used(nobs))
    sentences.append(
        f"d is 1 for a unit root and 0 for noise; each estimate is good to about ±{error:.2f}. "
        "The verdicts are those of the Unit root page, on the dates that these series share."
    )
    return " ".join(sentences)


def read_eigenvalues(eigenvalues: Floats, unrelated: Floats) -> str:
    above = int((eigenvalues > unrelated[-1]).sum())
    return (
        "Each eigenvalue belongs to one weighted sum of the series: small if the sum wanders, "
        f"large if it keeps returning. {above or 'None'} of the {len(eigenvalues)} "
        f"{'lie' if above > 1 else 'lies'} above the range usual for unrelated series with a "
        "steady volatility. Eroğlu's test adds them up from the left."
    )


def read_bounds(result: TestResult, alpha: float) -> str:
    dependent = named([result.settings["dependent"]])
    if result.rejects(alpha):
        slopes = ", ".join(
            f"{amount(x)} on “{name}”" for name, x in result.details["slopes"].items()
        )
        return (
            f"This test finds that {dependent} has a relation in levels with the other series, "
            f"whatever their orders ({state_pvalue(result.pvalue)}). The long-run slopes: {slopes}."
        )
    if result.details["lower_pvalue"] <= alpha:
        return (
            f"This test is inconclusive: {dependent} has a relation in levels with the other "
            "series if they are stationary, but none is found if they wander."
        )
    return (
        f"This test finds no relation in levels for {dependent}. It sees one only if that series "
        "does the adjusting, so try another."
    )


def bounds_notes(result: TestResult) -> list[str]:
    used = result.settings
    lags = counted(used["lags"], "lagged change")
    # The first of the result's own notes repeats the table.
    return [f"Case {used['case']}, {lags}, {result.nobs:,} observations.", *result.notes[1:]]


def read_pairs(pairs: pd.DataFrame, alpha: float, ties: int) -> str:
    tied, perhaps = (pairs[pairs["Grade"] == grade] for grade in (TIED, PERHAPS))
    count = f"{len(tied)} of the {len(pairs)} pairs {'is' if len(tied) == 1 else 'are'} tied"
    if len(perhaps):
        count += f", and perhaps {len(perhaps)}{' more' if len(tied) else ''}"
    elif tied.empty:
        count = f"No tie was found in any of the {len(pairs)} pairs"
    sentences = [f"{count}, with the false discovery rate held at {100 * alpha:g}%."]
    if alone := int(pairs["Alone"].isin(WITH_A_TIE).sum()) - len(tied) - len(perhaps):
        more = counted(alone, "other pair" if len(tied) + len(perhaps) else "pair")
        sentences.append(f"If tested alone, {more} would pass, but among many that can be luck.")
    if len(tied):
        best = tied.loc[tied["Statistic"].idxmax()]
        sentences.append(f"The clearest tie is between {named([best['First'], best['Second']])}.")
    elif (passing := pairs[pairs["Alone"].isin(WITH_A_TIE)]).size:
        best = passing.loc[passing["p"].idxmin()]
        sentences.append(f"The likeliest is between {named([best['First'], best['Second']])}.")
    if len(tied) > ties:
        sentences.append("A test of all the series at once has less power, and can miss such ties.")
    elif ties and tied.empty:
        sentences.append("A relation can need three or more series, which no pair shows.")
    return " ".join(sentences)


def read_residual(results: Mapping[str, TestResult], found: PanelDiagnosis) -> str:
    rejecting = [name for name, result in results.items() if result.rejects(found.alpha)]
    subject = "Both tests find" if rejecting else "Neither test finds"
    if len(rejecting) == 1:
        subject = f"The {rejecting[0]} test alone finds"
    dependent = named([next(iter(results.values())).settings["dependent"]])
    weight = "Another series on the left can give another answer."
    if found.grade in WITH_A_TIE and not rejecting:
        weight = (
            "They miss far more ties than the answer's tests do, so this says little against it."
        )
    return (
        f"{subject} that {dependent} is tied to the other series, from the residual of its "
        f"regression on them. {weight}"
    )


def residual_notes(results: Mapping[str, TestResult]) -> str:
    notes = []
    for name, result in results.items():
        used = result.settings
        if "lags" in used:
            detail = f"{counted(used['lags'], 'lag')} by BIC"
        else:
            detail = f"{WAVELETS[used['wavelet']]} filter, bandwidth {used['bandwidth']}"
        notes.append(f"{name}: {detail}; p from {result.distribution.source}.")
        notes += result.notes
    return " ".join(dict.fromkeys(notes))


def read_rolling(windows: pd.DataFrame, frequency: str) -> str:
    ranks = windows["rank"].dropna()
    if ranks.empty:
        return "No window could be tested, because some series hardly moves. Choose longer windows."
    counts = windows["grade"].value_counts()
    tally = ", ".join(f"{grade} in {count}" for grade, count in counts.items())
    found = f"Of {len(windows)} windows: {tally}."
    tied = windows[windows["grade"] == TIED]
    if 0 < len(tied) < len(ranks):
        first, last = (date_label(when, frequency) for when in tied.index[[0, -1]])
        found += f" The tied ones end between {first} and {last}."
    return (
        f"{found} The windows overlap, so this is a description and not {len(ranks)} separate "
        "tests. A window is shorter than the sample, so it can miss more relations."
    )


def read_around(before: PanelDiagnosis, after: PanelDiagnosis, when: str) -> str:
    return (
        f"Before {when}: {before.grade}, at rank {before.rank}. From then on: {after.grade}, at "
        f"rank {after.rank}. This is no test of a change: ranks that differ by one can easily be "
        "chance, and a shorter part finds fewer relations."
    )


def read_groups(ranks: Mapping[str, int]) -> str:
    most, least = max(ranks, key=ranks.__getitem__), min(ranks, key=ranks.__getitem__)
    if ranks[most] == ranks[least]:
        return f"Every group that was tested has rank {ranks[most]}."
    return (
        f"{most} has the most long-run relations ({ranks[most]}) and {least} the fewest "
        f"({ranks[least]}). This is no test of the difference: one more can easily be chance."
    )
