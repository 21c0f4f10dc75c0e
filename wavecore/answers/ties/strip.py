"""Each way of asking as a ``Check``: what it finds, and whether that agrees with the answer."""

from wavecore.answers.checks import Check
from wavecore.answers.grades import TREATED_AS_STATIONARY
from wavecore.answers.ties.findings import DRIFT, FADING, PLAIN
from wavecore.answers.ties.grades import NO_TIE, STATIONARY, WITH_A_TIE
from wavecore.answers.ties.rule import Evidence
from wavecore.answers.ties.ways import Search
from wavecore.answers.ties.wording import counted, dynamics, named
from wavecore.inference.result import state_pvalue

NO_TIE_FOUND = "no tie"


def checks_of(found: Evidence) -> tuple[Check, ...]:
    """The searches, then the other tests, and last what the series and their gap do alone."""
    searches = [_search(found, kind, each) for kind, each in found.searches.items()]
    others = _ratio(found), _difference(found), _gap(found), _series(found)
    return (*searches, *filter(None, others))


def _search(found: Evidence, kind: str, search: Search) -> Check:
    label = {FADING: "Flexible lags", PLAIN: "Plain lags", DRIFT: "With a drift"}[kind]
    if kind == DRIFT and found.trend == "ct":
        label = "No trend in the gap"
    finding = counted(search.relations, "relation") if search.ties else NO_TIE_FOUND
    detail = (
        f"Johansen's weighted test, with {dynamics(search.model)}, picks rank {search.rank}. For "
        f"no relation, {state_pvalue(search.pvalues[0])}."
    )
    if search.alone and search.rank < search.count:
        detail += f" The other series can be excluded from the relation of {named(search.alone)}."
    agrees = bool(search.ties) == (found.grade in WITH_A_TIE)
    if found.grade in WITH_A_TIE and not search.ties and kind not in found.objecting:
        finding, agrees = "cannot tell", True
    if found.grade == STATIONARY and search.rank == search.count:
        finding, agrees = "all stationary", True
    options = {"trend": DRIFT} if kind == DRIFT else {"lags": kind}
    return Check(kind, label, finding, agrees, detail, search.pvalues[0], options)


def _ratio(found: Evidence) -> Check | None:
    if found.ratio is None:
        return None
    rank, count, pvalue = found.ratio_rank, found.panel.count, float(found.ratio[0])
    finding = "cannot tell"
    if found.grade == STATIONARY and rank == count:
        finding = "all stationary"
    elif rank and found.grade in WITH_A_TIE:
        finding = counted(min(rank, count - 1), "relation")
    elif found.ratio_objects or (
        found.grade == NO_TIE and (not rank or found.stationary or found.alone)
    ):
        finding = NO_TIE_FOUND
    detail = (
        f"The wavelet variance ratio, with a wild bootstrap, picks rank {rank}. For no relation, "
        f"{state_pvalue(pvalue)}. It needs no lags, and has less power."
    )
    agrees = not (found.ratio_objects and found.grade in WITH_A_TIE)
    return Check("ratio", "Eroğlu's test", finding, agrees, detail, pvalue)


def _difference(found: Evidence) -> Check | None:
    if found.grade not in WITH_A_TIE or not found.difference:
        return None
    first, second = found.difference.names
    pvalue = found.difference.pvalue
    detail = f"“{first}” minus “{second}” has no unit root ({state_pvalue(pvalue)})."
    return Check("difference", "Plain difference", "stationary", True, detail, pvalue)


def _gap(found: Evidence) -> Check | None:
    if found.grade not in WITH_A_TIE or found.gap_grade is None:
        return None
    finding = "keeps closing" if found.gap_grade in TREATED_AS_STATIONARY else "cannot tell"
    if "narrow" in found.support:
        finding = "narrow"
    if found.gap_wanders:
        finding = "wanders"
    detail = (
        f"The unit-root verdict on the fitted gap is “{found.gap_grade}”. It is lenient, since the "
        "gap was fitted to look stationary."
    )
    return Check("gap", "The gap", finding, not found.gap_wanders, detail)


def _series(found: Evidence) -> Check:
    stationary, count = found.stationary, found.panel.count
    finding, detail = "none stationary", "No series is stationary by its own unit-root verdict."
    if stationary:
        finding = f"{'all' if len(stationary) == count else len(stationary)} stationary"
        detail = f"Stationary by the unit-root verdict: {named(stationary)}."
    if found.breaks_explain_it:
        finding, detail = "breaks", "Each series looks stationary between clear breaks."
    explained = found.stationary_explain_it or found.breaks_explain_it
    agrees = not (found.grade in WITH_A_TIE and explained)
    return Check("series", "Each series alone", finding, agrees, detail)
