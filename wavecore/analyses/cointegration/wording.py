"""The sentence that reads each figure and table of the Cointegration analysis."""

from collections.abc import Mapping

import pandas as pd

from wavecore.analyses.cointegration.tables import TERMS
from wavecore.answers.ties.diagnosis import PanelDiagnosis
from wavecore.answers.ties.structure import Combinations
from wavecore.answers.ties.wording import named, terms_chosen
from wavecore.checks import Floats
from wavecore.cointegration.memory import frequencies_used
from wavecore.cointegration.reduced_rank import CASES, LAG_RULES, STATISTICS
from wavecore.cointegration.result import RankResult
from wavecore.data.wording import counted
from wavecore.inference.result import TestResult
from wavecore.timeline import date_label
from wavecore.wavelets.filters import WAVELETS

LARGE_SHARE = 0.4
"""A relation is said to rest on the series that contribute this much of the largest one."""

JOHANSEN_METHODS = {
    "simulated": "For this sample size",
    "asymptotic": "Large-sample (as in tables)",
    "wild": "Wild bootstrap",
    "weighted": "Wild bootstrap, weighted",
}
WHEN_THEY_DIFFER = (
    "The other tests assume that this line is flat. Where it is not, Eroğlu's test and Johansen's "
    "tend to find too many relations. The wavestrap is fooled less, but often misses a real one."
)
ANSWER_EXPLAINED = (
    r"The model is $\Delta y_t=\Pi y_{t-1}+\text{past changes}+\varepsilon_t$, and the rank of "
    r"$\Pi$ is the number of relations. Each date is divided by the volatility that the series "
    "share around it, so that a crisis cannot outweigh the calm years. To judge Johansen's trace "
    "statistic, the series are rebuilt many times from the model of each null rank, with the "
    "residuals' signs flipped at random. Those copies are turbulent on the same dates as the data."
)
OTHERS_EXPLAINED = (
    r"$V$ holds the $n$ level-1 scaling coefficients of the $p$ detrended series, and "
    r"$\tilde V=\Delta_+^{-d_1}V$. With $\lambda$ ascending from "
    r"$|\lambda\tilde V'\tilde V-V'V|=0$, Eroğlu's statistic is "
    r"$\Lambda(r)=n^{2d_1}\sum_{i\le p-r}\lambda_i$. It is large if the $p-r$ supposed trends "
    "include a stationary one. The wavestrap judges the same statistic against copies of the "
    "estimated trends, made by resampling the wavelet coefficients of their changes. Johansen's "
    "usual test is the answer's, without the weights and the bootstrap."
)
PAIRS_EXPLAINED = (
    "Each pair gets the answer's test of rank 0; which series comes first makes no difference. "
    "Among many pairs some pass by luck, so the p-values are adjusted by Benjamini and Hochberg's "
    "rule, which limits the expected share of false ties."
)
RESIDUAL_EXPLAINED = (
    "Both regress one series on the others and test the residual for a unit root: Engle and "
    "Granger with an ADF regression, Fan and Gençay from the share of its energy at the fastest "
    "scale. Very negative values reject. The p-values come from the answer's wild bootstrap."
)
INTEGRATION_METHODS = (
    "Each series of the panel was given Wavecore's unit-root verdict, with the deterministic terms "
    "that it suggests by itself. Its order d was also estimated as in Shimotsu and Phillips (2005)."
)
PAIRS_METHODS = (
    "Each pair was given the same test of rank 0, and the p-values were adjusted as in Benjamini "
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


def short_run(fastest: pd.Series, count: int, tied: bool) -> str:
    """What the correlation of the fastest scale adds to the rank."""
    average = " on average" if count > 2 else ""
    size = f"correlation {fastest['correlation']:.2f}{average}, in cycles of {fastest['scale']}"
    if fastest["lower"] > 0:
        return f"In the short run they {'also' if tied else 'do'} move together ({size})."
    if fastest["upper"] < 0:
        return f"In the short run they move in opposite directions ({size})."
    return f"In the short run they show no clear common movement ({size})."


def read_rank_figure(found: PanelDiagnosis) -> str:
    rule = (
        "The rank is the number of long-run relations. Each null rank is tested in turn, from the "
        "left, and the first that is not rejected is the answer"
    )
    if found.rank == found.panel.count:
        return f"{rule}. Here all are rejected, so every series looks stationary."
    return f"{rule}. Here that is rank {found.rank}."


def _dynamics(found: PanelDiagnosis) -> str:
    model = found.chosen.model
    lags = counted(model.lags, "lagged change")
    return f"{lags}, fading by {model.fade:g} a period" if model.fade else lags


def answer_notes(found: PanelDiagnosis) -> list[str]:
    return [
        f"Weighted trace test, allowing for {TERMS[found.trend]}, with {_dynamics(found)} (by "
        f"AIC) and {found.answer.nobs:,} observations; p from "
        f"{found.answer.tests[0].distribution.source}.",
        terms_chosen(found.trend, found.chosen.trending, found.chosen.drifts),
    ]


def methods(found: PanelDiagnosis) -> str:
    used = found.answer.settings
    return (
        f"The cointegration rank was chosen by sequential trace tests of Johansen (1995) at the "
        f"{100 * found.alpha:g}% level, allowing for {TERMS[found.trend]}, with {_dynamics(found)} "
        "(chosen by AIC). Each date was weighted by the inverse of the series' shared volatility, "
        f"after Boswijk and Zu (2022). P-values came from {used['draws']:,} draws (seed "
        f"{found.seed}) of the wild bootstrap of Cavaliere, Rahbek and Taylor (2014)."
    )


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


def other_notes(alpha: float, others: Mapping[str, RankResult]) -> list[str]:
    names = {"wavelet": "Λ", "wavestrap": "Wavestrap", "johansen": "Johansen"}
    notes = [f"Read each p column from the top, and stop at the first value above {alpha:g}."]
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
    if len(persistent := orders.index[orders == 2]):
        sentences.append(
            f"Even the changes of {named(persistent)} seem to wander. An estimated d, under "
            "Advanced, lets Eroğlu's test allow for that."
        )
    margin = 1.96 / (2 * frequencies_used(nobs) ** 0.5)
    sentences.append(
        f"d is 1 for a unit root and 0 for noise; each estimate is good to about ±{margin:.2f}. "
        "The verdicts are those of the Unit root page, on the dates that these series share."
    )
    return " ".join(sentences)


def read_eigenvalues(eigenvalues: Floats, unrelated: Floats) -> str:
    above = int((eigenvalues > unrelated[-1]).sum())
    return (
        "Each eigenvalue belongs to one weighted sum of the series: small if the sum wanders, "
        f"large if it keeps returning. {above} of the {len(eigenvalues)} "
        f"{'lies' if above == 1 else 'lie'} above the range usual for unrelated series with a "
        "steady volatility. Eroğlu's test adds them up from the left."
    )


def read_trends(count: int, rank: int) -> str:
    if rank == count:
        return "At this rank every series is stationary, so there are no trends."
    if rank == 0:
        return "At rank 0 there are as many trends as series, so none is shared."
    if rank == count - 1:
        return "This is the most persistent weighted sum of the series, scaled to unit variance."
    return (
        f"These are the {count - rank} most persistent weighted sums of the series, scaled to unit "
        "variance. Any mix of them is a trend too, so read no meaning into one alone."
    )


def read_relations(relations: Combinations) -> str:
    if relations.paths.empty:
        return "At rank 0 there is no relation to draw. Choose rank 1 to see the best candidate."
    shares = relations.shares.iloc[:, 0].abs().sort_values(ascending=False)
    return (
        "A relation is a weighted sum that keeps returning to zero: the gap from equilibrium. "
        "Each has weight 1 on a series that the other relations leave out. Relation 1 rests "
        f"mostly on {named(shares.index[shares > LARGE_SHARE])}. The weights come with no "
        "standard errors, so small ones may be noise."
    )


def read_pairs(pairs: pd.DataFrame, alpha: float, rank: int) -> str:
    tied = pairs[pairs["Tied"]]
    count = f"{len(tied)} of the {len(pairs)} pairs {'is' if len(tied) == 1 else 'are'} tied"
    if tied.empty:
        count = f"No tie was found in any of the {len(pairs)} pairs"
    found = f"{count}, with the false discovery rate held at {100 * alpha:g}%."
    if alone := int((pairs["p"] <= alpha).sum()) - len(tied):
        more = counted(alone, "pair" if tied.empty else "other pair")
        found += f" If tested alone, {more} would pass, but among many pairs that can be luck."
    if tied.empty:
        wider = "A relation can need three or more series, which no pair shows."
        return f"{found} {wider}" if rank else found
    best = tied.loc[tied["Statistic"].idxmax()]
    found += (
        f" The clearest tie is between {named([best['First'], best['Second']])}. A pair also "
        "counts if one of its series is stationary by itself."
    )
    missed = "The test of all the series at once has less power, and can miss such a tie."
    return found if rank else f"{found} {missed}"


def read_residual(results: Mapping[str, TestResult], alpha: float) -> str:
    rejecting = [name for name, result in results.items() if result.rejects(alpha)]
    subject = "Both tests find" if rejecting else "No test finds"
    if len(rejecting) == 1:
        subject = f"The {rejecting[0]} test alone finds"
    dependent = named([next(iter(results.values())).settings["dependent"]])
    return (
        f"{subject} that {dependent} is tied to the other series. The null is no cointegration. "
        "These tests look for one relation only, and another series on the left can give another "
        "answer."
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
    found = f"Every window that could be tested has rank {ranks.max()}."
    if ranks.min() < ranks.max():
        end = ranks.idxmax()
        span = " to ".join(date_label(when, frequency) for when in (windows["start"][end], end))
        found = (
            f"The rank runs from {ranks.min()} to {ranks.max()}, which it first reaches in the "
            f"window from {span}."
        )
    return (
        f"{found} The windows overlap, so this is a description and not {len(ranks)} separate "
        "tests. A window is shorter than the sample, so it can miss more relations."
    )


def read_around(before: PanelDiagnosis, after: PanelDiagnosis, when: str) -> str:
    return (
        f"The rank is {before.rank} before {when}, and {after.rank} from then on. This is no test "
        "of a change: a gap of one can easily be chance, and a shorter part finds fewer relations."
    )


def read_groups(ranks: Mapping[str, int]) -> str:
    most, least = max(ranks, key=ranks.__getitem__), min(ranks, key=ranks.__getitem__)
    if ranks[most] == ranks[least]:
        return f"Every group that was tested has rank {ranks[most]}."
    return (
        f"{most} has the most long-run relations ({ranks[most]}) and {least} the fewest "
        f"({ranks[least]}). This is no test of the difference: a gap of one can easily be chance."
    )
