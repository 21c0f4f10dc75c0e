"""The sentences of the answer on ties. They read the numbers, and no number depends on them."""

from collections.abc import Collection, Mapping

from wavecore.answers.ties.findings import DRIFT, FADING, PLAIN
from wavecore.answers.ties.grades import NO_TIE, PERHAPS, STATIONARY
from wavecore.answers.ties.model_choice import PanelModel
from wavecore.answers.ties.preparation import ReadyPanel
from wavecore.answers.ties.rule import Evidence
from wavecore.cointegration.reduced_rank import Johansen
from wavecore.inference.result import state_pvalue

MOST_NAMED = 3
MANY_TRENDS = 4
LONGEST_NAME = 30
"""A pair whose names are longer is not named in the headline."""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def _listed(items: list[str], joiner: str = "and") -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} {joiner} {items[-1]}"


def named(names: Collection[str]) -> str:
    """The first few names, in quotation marks: “a”, “b”, “c” and 2 more."""
    shown = [f"“{name}”" for name in list(names)[:MOST_NAMED]]
    if len(names) > MOST_NAMED:
        shown.append(f"{len(names) - MOST_NAMED} more")
    return _listed(shown)


def dynamics(model: Johansen) -> str:
    lags = counted(model.lags, "lagged change")
    return f"{lags}, fading by {model.fade:g} a period" if model.fade else lags


def looks_stationary(names: Collection[str]) -> str:
    rest = "looks stationary by itself" if len(names) == 1 else "look stationary by themselves"
    return f"{named(names)} {rest}"


def _objections(found: Evidence) -> list[str]:
    """What softens the answer, the weightiest first, each to follow "but"."""
    missing = found.objecting
    objections = []
    if found.stationary_explain_it:
        objections.append(looks_stationary(found.stationary_members))
    if found.breaks_explain_it:
        objections.append("a shared break could imitate that")
    if FADING in missing and PLAIN in missing:
        whose = "not if their gap may trend" if found.trend == "ct" else "not without a drift"
        objections.append(whose if DRIFT in found.support else "the main test does not find it")
    elif DRIFT in missing:
        drifting = "only if their gap may trend" if found.trend == "ct" else "not if they drift"
        objections.append(drifting)
    if FADING in missing and found.may_be_noise:
        lingers = "part of their gap may never close"
        objections.append(lingers if found.narrow else "noisy quotes could imitate that")
    elif (FADING in missing) != (PLAIN in missing):
        objections.append("that depends on how much of the past is allowed for")
    if found.gap_wanders:
        objections.append("their gap seems to wander")
    if found.ratio_objects:
        objections.append("Eroğlu's test does not find it")
    return objections


def headline(found: Evidence) -> str:
    """The grade in one sentence, with the main objection to it if there is one."""
    names, count = found.panel.names, found.panel.count
    if found.grade == STATIONARY:
        every = "Both" if count == 2 else f"All {count}"
        return f"{every} series look stationary, so cointegration does not arise."
    by_name = count == 2 and max(map(len, names)) <= LONGEST_NAME
    if found.grade == NO_TIE:
        where = f"between {named(names)}" if by_name else f"among these {count} series"
        return f"No long-run tie was found {where}."
    subject = named(names) if by_name else f"These {count} series"
    if found.grade == PERHAPS:
        return f"{subject} are perhaps tied in the long run, but {_objections(found)[0]}."
    if count == 2:
        return f"{subject} are tied in the long run."
    members = found.tied_series
    if len(members) < count:
        short = len(members) <= MOST_NAMED and max(map(len, members)) <= LONGEST_NAME
        some = named(members) if short else len(members)
        relations = counted(found.ties, "long-run relation")
        return f"Of these {count} series, {some} are tied, by {relations}."
    return (
        f"{subject} are tied by {counted(found.ties, 'long-run relation')}, and driven by "
        f"{counted(count - found.rank, 'common trend')}."
    )


def _finders(found: Evidence) -> str:
    ways = {
        FADING: "flexible lags",
        PLAIN: "plain lags",
        DRIFT: "no trend in the gap" if found.trend == "ct" else "a drift",
    }
    searches = [ways[kind] for kind in found.support if kind in ways]
    finders = [f"Johansen's test with {_listed(searches, 'or')}"] if searches else []
    if len(searches) == len(found.searches):
        finders = ["Johansen's test"]
    if "ratio" in found.support:
        finders.append("Eroğlu's test")
    if found.difference:
        whose = "their plain difference"
        if found.panel.count > 2:
            whose = f"the difference of {named(found.difference.names)}"
        finders.append(f"the test of {whose}")
    return _listed(finders)


def evidence(found: Evidence) -> str:
    """At most two short sentences on what the grade rests on."""
    if found.grade == STATIONARY:
        own = "Each keeps returning to its own level or trend, so there is no wandering to share."
        searches = found.searches.values()
        if any(each.ties and each.rank < each.count for each in searches):
            return f"{own} One check does find a tie, so one of them may wander after all."
        return own
    if found.grade == NO_TIE:
        return _why_no_tie(found)
    if "narrow" in found.support:
        return (
            f"The test only just misses a tie ({state_pvalue(found.support['narrow'])}), and their "
            "gap is narrow beside how far they wander."
        )
    if found.grade == PERHAPS:
        sentence = (
            f"A tie is found by {_finders(found)} ({state_pvalue(min(found.support.values()))})."
        )
        if FADING in found.objecting and found.may_be_noise and len(_objections(found)) == 1:
            return (
                f"{sentence} Flexible lags find none: they allow for noisy quotes around a gap "
                "that wanders slowly."
            )
        others = [each for each in _objections(found)[1:] if not each.startswith(("not", "only"))]
        return f"{sentence} Yet {_listed(others[:2])}." if others else sentence
    return _why_tied(found)


def _why_tied(found: Evidence) -> str:
    count, members = found.panel.count, found.tied_series
    whose = named(members) if MOST_NAMED < len(members) < count else "them"
    what = f"the gap between {whose} keeps closing"
    if len(members) > 2 and found.ties == 1:
        what = f"a weighted sum of {whose} keeps returning to its usual level"
    elif len(members) > 2:
        what = f"{found.ties} weighted sums of {whose} keep returning to their usual levels"
    counts = sorted({min(rank, count - 1) for rank in found.ranks})
    second = "No check speaks against it."
    if found.alone:
        second = f"Besides, {looks_stationary(found.alone)}."
    elif len(counts) > 1:
        second = f"The checks agree on a tie, but count {counts[0]} to {counts[-1]} relations."
    elif count - found.rank >= MANY_TRENDS:
        second = "A test of so many series can miss slower ties, so see the pairs too."
    pvalue = found.main.pvalues[0] if found.main.ties else min(found.support.values())
    who = "Some" if found.stationary_members else "They"
    return f"{who} wander, but {what} ({state_pvalue(pvalue)}). {second}"


def _why_no_tie(found: Evidence) -> str:
    if found.alone:
        return f"{looks_stationary(found.alone)}. Such a series counts as a relation, not as a tie."
    if lone := next((each.alone for each in found.searches.values() if each.alone), ()):
        about = " about its own trend" if found.trend == "ct" else ""
        return f"The only relation found is {named(lone)}{about}, and a tie needs two series."
    return (
        f"No check finds a gap that keeps closing ({state_pvalue(found.main.pvalues[0])}). A tie "
        "that pulls back slowly would look the same."
    )


def steps_taken(ready: ReadyPanel) -> tuple[str, ...]:
    """What was done to the series before the tests."""
    steps = list(ready.panel.notes)
    if ready.spikes:
        count = sum(map(len, ready.spikes.values()))
        steps.append(f"Set aside {counted(count, 'spike')} in {named(ready.spikes)}.")
    if ready.logs:
        steps.append("Logs were taken of all the series.")
    if ready.seasonal:
        steps.append(f"Seasons were taken out of {named(ready.seasonal)}.")
    return tuple(steps)


def terms_chosen(chosen: PanelModel) -> str:
    """Why a trend was allowed for, or nothing if the data give no reason."""
    if chosen.model.trend == "ct" and chosen.trending:
        return f"A trend suits the steady rise or fall in {named(chosen.trending)}."
    return ""


def differences(rank: int, others: Mapping[str, int], volatility: float | None, fade: float) -> str:
    """Whether the other methods pick the answer's rank, and if not, the possible reasons.

    ``volatility`` is the ratio of turbulent to calm periods, or None if it is steady.
    """
    more = [name for name, other in others.items() if other > rank]
    fewer = [name for name, other in others.items() if other < rank]
    if not more and not fewer:
        return f"As published, the other methods also pick rank {rank}." if others else ""
    each = "; ".join(f"{name}, {other}" for name, other in others.items())
    sentences = [f"The answer is rank {rank}. As published, the other methods pick: {each}."]
    if more and volatility:
        sentences.append(
            f"Turbulent periods here are about {volatility:.1f} times as volatile as calm ones, "
            "and these methods can take the calm after a crisis for a pull back to equilibrium."
        )
    if more and fade:
        sentences.append("They can also take changes that are soon reversed for a relation.")
    if more:
        sentences.append("The higher ranks may still be right: our tests miss slow relations too.")
    if fewer:
        sentences.append(
            "The lower ranks may be missed relations: the variance ratio has less power, above "
            "all with the wavestrap, and so has any test that lets a crisis outweigh calm years."
        )
    return " ".join(sentences)
