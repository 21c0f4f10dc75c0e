"""The tables of a cointegration analysis, and the sentence that reads each."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from wavecore.cointegration.johansen import CASES, LAG_RULES, STATISTICS
from wavecore.cointegration.memory import frequencies_used
from wavecore.data.wording import counted, listed, quoted
from wavecore.inference.result import TestResult, format_pvalue, state_pvalue
from wavecore.report.cointegration import RankComparison, Structure
from wavecore.series.detrending import TRENDS
from wavecore.wavelets.filters import WAVELETS

_ORDERS = {0: "Stationary, I(0)", 1: "Integrated, I(1)", 2: "Possibly I(2)"}


def _names(names: Iterable[str]) -> str:
    names = list(names)
    return listed(map(quoted, names), len(names), 3)


def formats(table: pd.DataFrame) -> dict[str, Callable[[Any], str]]:
    """How to write the numbers of any table here."""
    return {
        str(name): format_pvalue if str(name).split()[-1] == "p" else "{:.3f}".format
        for name, column in table.items()
        if pd.api.types.is_float_dtype(column)
    }


def read_rank(ranks: RankComparison) -> tuple[str, str]:
    """The answer, and how the methods came to it."""
    count, rank = ranks.panel.count, ranks.rank
    if rank == 0:
        headline = f"{count} series, with no clear sign of a long-run tie."
        meaning = "Each may wander on its own; a tie that pulls back slowly would look the same."
    elif rank == count:
        headline = f"{count} series, and all look stationary."
        meaning = "With no wandering trend to share, cointegration does not arise."
    else:
        headline = f"{count} series, driven by {counted(count - rank, 'common trend')}."
        ties = "ties" if rank == 1 else "tie"
        meaning = f"{counted(rank, 'long-run relation')} {ties} them together."
    return headline, f"{meaning} {read_agreement(ranks)}"


def read_agreement(ranks: RankComparison) -> str:
    """Whether the methods pick the same rank, and if not, the likely reasons."""
    picked = {name: result.rank for name, result in ranks.results.items()}
    level = f"at the {100 * ranks.wavelet.alpha:g}% level"
    if len(set(picked.values())) == 1:
        return (
            f"{'All three' if ranks.johansen else 'Both'} methods pick rank {ranks.rank} {level}."
        )
    each = ", ".join(f"{name} {rank}" for name, rank in picked.items())
    taken = "middle one" if ranks.johansen else "lower"
    sentences = [
        f"The methods disagree on the rank {level} ({each}); this reading takes the {taken}."
    ]
    ratio, wavestrap = ranks.wavelet.rank, ranks.wavestrap.rank
    if wavestrap == min(picked.values()):
        sentences.append(
            "The wavestrap is the cautious one: it is seldom fooled by changes that are soon "
            "reversed, but it has less power, so it can miss a real relation."
        )
    elif wavestrap > ratio:
        sentences.append(
            "The wavestrap is usually the cautious one, with less power. Here it finds more than "
            "the simulated p-values do, as it can in a close call or when changes persist."
        )
    if ranks.johansen and ranks.johansen.rank > ratio:
        sentences.append(
            "Johansen's test has more power when its model fits, and finds false relations when "
            "it has too few lags or volatility shifts."
        )
    elif ranks.johansen and ranks.johansen.rank < ratio:
        sentences.append(
            "Johansen's test loses power as lags are added, while the ratio test can mistake "
            "changes that are soon reversed for a relation."
        )
    return " ".join(sentences)


def rank_cautions(ranks: RankComparison, integration: pd.DataFrame | None = None) -> list[str]:
    """What could make the rank mislead."""
    panel, cautions = ranks.panel, []
    if ranks.skipped:
        cautions.append(f"Johansen's test was not run. {ranks.skipped}")
    if ranks.trending and ranks.trend != "ct":
        cautions.append(
            f"There is a steady rise or fall in {_names(ranks.trending)}, which these settings do "
            "not allow for. Remove a constant and a trend, under Advanced."
        )
    far = np.abs(panel.values[:, 0]) > 10 * np.diff(panel.values).std(axis=-1)
    if ranks.trend == "n" and far.any():
        cautions.append(
            "With nothing removed, the tests assume series that start near zero, and these do "
            "not. Remove a constant, under Advanced."
        )
    if panel.nobs < 20 * panel.count:
        cautions.append(
            f"{panel.nobs:,} observations are few for {panel.count} series, so the tests can "
            "easily miss a relation."
        )
    if integration is not None and ranks.rank:
        stationary = integration.index[integration["order"] == 0]
        if len(stationary) and ranks.rank < panel.count:
            cautions.append(
                f"{_names(stationary)} {'looks' if len(stationary) == 1 else 'look'} stationary "
                "already. Such a series counts as a relation by itself, without being tied to "
                "any other."
            )
    return cautions


def rank_table(ranks: RankComparison) -> pd.DataFrame:
    """Eroğlu's (2017) Table 2: a row for each null rank."""
    count = ranks.panel.count
    table: dict[str, Any] = {"Null rank": range(count), "Trends": range(count, 0, -1)}
    for name, result in ranks.results.items():
        short = name.removesuffix(" test").removesuffix("'s")
        if result is not ranks.wavestrap:
            symbol = "" if result is ranks.johansen else " Λ"
            table[short + symbol] = [test.statistic for test in result.tests]
        table[f"{short} p"] = [test.pvalue for test in result.tests]
    table["Picked by"] = [
        ", ".join(name for name, result in ranks.results.items() if result.rank == rank)
        for rank in range(count)
    ]
    return pd.DataFrame(table)


def read_rank_table(ranks: RankComparison) -> str:
    """How to read ``rank_table``, and what each method picks."""
    picks = [f"{name} {result.rank}" for name, result in ranks.results.items()]
    full = any(result.rank == ranks.panel.count for result in ranks.results.values())
    return (
        "The rank is the number of long-run relations. Read each p column from the top, and stop "
        f"at the first value above {ranks.wavelet.alpha:g}. Ranks picked: {', '.join(picks)}."
        + " A method that rejects every row finds all the series stationary."
        * full
    )


def rank_notes(ranks: RankComparison) -> list[str]:
    """The settings and the observations behind ``rank_table``."""
    ratio, wavestrap = ranks.wavelet, ranks.wavestrap.settings
    used = ratio.settings
    wavelet = f"{WAVELETS[used['wavelet']]} filter" if used["wavelet"] else "no wavelet"
    notes = [
        f"Λ: {wavelet}, d = {used['d']:g}, d₁ = {used['d1']:g}, {TRENDS[ranks.trend]} removed, "
        f"{ratio.nobs:,} observations; p from {ratio.tests[0].distribution.source}.",
        *ratio.notes,
        f"Wavestrap: {wavestrap['draws']:,} draws, {WAVELETS[wavestrap['wavestrap_wavelet']]}.",
    ]
    if ranks.johansen:
        used = ranks.johansen.settings
        rule = used["lag_rule"]
        how = f" (by {LAG_RULES[rule]}, from up to {used['max_lags']})" if rule != "given" else ""
        notes.append(
            f"Johansen: {STATISTICS[used['statistic']]} statistic, "
            f"{CASES[used['trend']].label.partition(':')[0].lower()}, "
            f"{counted(used['lags'], 'lagged change')}{how}, {ranks.johansen.nobs:,} observations; "
            f"p from {ranks.johansen.tests[0].distribution.source}."
        )
    if ranks.trending and ranks.trend == "ct":
        notes.append(f"A trend suits the steady rise or fall in {_names(ranks.trending)}.")
    return notes


def integration_table(integration: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Series": integration.index,
            "Unit-root p": integration["p"].to_numpy(),
            "Estimated d": [f"{d:.2f}" for d in integration["d"]],
            "Looks": [_ORDERS.get(order, "Unclear") for order in integration["order"]],
        }
    )


def read_integration(integration: pd.DataFrame, nobs: int) -> str:
    orders = integration["order"]
    sentences = [f"{(orders == 1).sum()} of the {len(orders)} series look integrated of order 1."]
    if (orders == 1).all():
        sentences = ["Every series looks integrated of order 1, as the tests assume."]
    if (orders == 0).any():
        sentences.append(f"A unit root is rejected for {_names(orders.index[orders == 0])}.")
    if not (orders <= 1).all():
        sentences.append(
            f"Even the changes of {_names(orders.index[~(orders <= 1)])} are not clearly "
            "stationary, which is common in short samples; an estimated d, under Advanced, allows "
            "for more persistence."
        )
    margin = 1.96 / (2 * np.sqrt(frequencies_used(nobs)))
    sentences.append(
        f"d is 1 for a unit root and 0 for noise; each estimate is good to about ±{margin:.2f}."
    )
    return " ".join(sentences)


def read_eigenvalues(found: Structure) -> str:
    above = int((found.eigenvalues > found.unrelated[-1]).sum())
    return (
        "Each eigenvalue belongs to one weighted sum of the series: small if the sum wanders, "
        f"large if it keeps returning. {above} of the {len(found.eigenvalues)} "
        f"{'lies' if above == 1 else 'lie'} above the range usual for unrelated series. The test "
        "adds them up from the left."
    )


def read_trends(found: Structure) -> str:
    count = found.trends.paths.shape[1]
    if not count:
        return "At this rank every series is stationary, so there are no trends."
    if not found.rank:
        return "At rank 0 there are as many trends as series, so none is shared."
    if count == 1:
        return "This is the most persistent weighted sum of the series, scaled to unit variance."
    return (
        f"These are the {count} most persistent weighted sums of the series, scaled to unit "
        "variance. Any mix of them is a trend too, so read no meaning into one alone."
    )


def read_relations(found: Structure) -> str:
    if not found.rank:
        return "At rank 0 there is no relation to draw. Choose rank 1 to see the best candidate."
    shares = found.relations.shares.iloc[:, 0].abs().sort_values(ascending=False)
    return (
        "A relation is a weighted sum that keeps returning to zero: the gap from equilibrium. "
        "Each has weight 1 on a series that the other relations leave out. Relation 1 rests "
        f"mostly on {_names(shares.index[shares > 0.4])}. The weights come with no standard "
        "errors, so small ones may be noise."
    )


def weights_table(weights: pd.DataFrame) -> pd.DataFrame:
    return weights.rename_axis("Series").reset_index()


def read_pairs(pairs: pd.DataFrame, alpha: float, rank: int) -> str:
    tied = pairs[pairs["Adjusted p"] <= alpha + 1e-12]
    rate = f"with the false discovery rate held at {100 * alpha:g}%"
    if len(pairs) == 1:
        found = "looks cointegrated" if len(tied) else "shows no clear tie"
        return f"The one pair {found} ({state_pvalue(pairs['p'].iloc[0])})."
    if tied.empty:
        wider = " A relation can need three or more series, which no pair shows." * bool(rank)
        return f"None of the {len(pairs)} pairs shows a clear tie, {rate}.{wider}"
    best = tied.loc[tied["Λ"].idxmax()]
    return (
        f"{len(tied)} of the {len(pairs)} pairs {'looks' if len(tied) == 1 else 'look'} "
        f"cointegrated, {rate}. The clearest is {_names([best['First'], best['Second']])}. A pair "
        "also counts if one of its series is stationary by itself."
    )


def residual_table(results: Mapping[str, TestResult | str], alpha: float) -> pd.DataFrame:
    rows = [
        (
            name,
            x.statistic,
            x.pvalue,
            x.nobs,
            "Cointegrated" if x.rejects(alpha) else "No clear tie",
        )
        for name, x in results.items()
        if not isinstance(x, str)
    ]
    return pd.DataFrame(rows, columns=["Test", "Statistic", "p", "Observations", "Reading"])


def read_residual(results: Mapping[str, TestResult | str], alpha: float) -> str:
    ran = [result for result in results.values() if not isinstance(result, str)]
    sentences = [f"{name} was not run. {x}" for name, x in results.items() if isinstance(x, str)]
    if ran:
        rejecting = [result.name for result in ran if result.rejects(alpha)]
        subject = ("No test finds", f"The {''.join(rejecting)} test alone finds", "Both tests find")
        sentences.append(
            f"{subject[len(rejecting)]} that {quoted(ran[0].settings['dependent'])} is tied to the "
            "other series. The null is no cointegration. These tests look for one relation only, "
            "and another series on the left can give another answer."
        )
    return " ".join(sentences)


def residual_notes(results: Mapping[str, TestResult | str]) -> list[str]:
    notes = []
    for name, result in results.items():
        if not isinstance(result, str):
            used = result.settings
            detail = (
                f"{counted(used['lags'], 'lag')} by BIC"
                if "lags" in used
                else f"{WAVELETS[used['wavelet']]} filter, bandwidth {used['bandwidth']}"
            )
            source = result.distribution.source
            notes.append(f"{name}: {TRENDS[used['trend']]} removed, {detail}; p from {source}.")
    return notes


def groups_table(compared: Mapping[str, RankComparison | str]) -> pd.DataFrame:
    """A row a group, with the rank that each method picks."""
    rows = [
        {"Group": label, "Series": ranks.panel.count, "Observations": ranks.panel.nobs}
        | {"Removed": TRENDS[ranks.trend].removeprefix("a ").replace("a linear ", "")}
        | {f"{name} rank": result.rank for name, result in ranks.results.items()}
        | {"Common trends": ranks.panel.count - ranks.rank}
        for label, ranks in compared.items()
        if not isinstance(ranks, str)
    ]
    return pd.DataFrame(rows).convert_dtypes()


def groups_detail(compared: Mapping[str, RankComparison | str]) -> pd.DataFrame:
    """Every group's ``rank_table``, one under another."""
    tables = {label: rank_table(x) for label, x in compared.items() if not isinstance(x, str)}
    return pd.concat(tables, names=["Group"]).reset_index(level=0).reset_index(drop=True)


def read_groups(compared: Mapping[str, RankComparison | str]) -> str:
    ranks = {label: x.rank for label, x in compared.items() if not isinstance(x, str)}
    sentences = [
        f"{label} was not tested. {x}" for label, x in compared.items() if isinstance(x, str)
    ]
    if len(set(ranks.values())) > 1:
        most, least = max(ranks, key=ranks.__getitem__), min(ranks, key=ranks.__getitem__)
        sentences.append(
            f"By the middle of the methods' ranks, {most} has the most long-run relations "
            f"({ranks[most]}) and {least} the fewest ({ranks[least]}). This is no test of the "
            "difference: a gap of one can easily be chance."
        )
    elif len(ranks) > 1:
        sentences.append(
            f"By the middle of the methods' ranks, every group has rank {max(ranks.values())}."
        )
    return " ".join(sentences)
