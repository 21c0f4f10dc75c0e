"""The answer in words: its headline, what that means, the numbers behind it, and what to do."""

from collections.abc import Sequence

from wavecore.answers.checks import Check, dissent
from wavecore.answers.grades import CANNOT_TELL, DECISIVE_ODDS, LEANS, STATIONARY, UNIT_ROOT
from wavecore.answers.persistence import wording
from wavecore.answers.persistence.decay import Decay
from wavecore.answers.persistence.verdict import Verdict
from wavecore.inference.result import format_pvalue, state_pvalue
from wavecore.series.break_dates import SHIFTS
from wavecore.timeline import FREQUENCIES

_CENTRES = {"n": "zero", "c": "a constant mean", "ct": "a straight-line trend"}
_UNQUALIFIED = {
    STATIONARY: "No unit root: the series looks stationary around {}",
    LEANS: "The series leans stationary around {}, but a unit root is not ruled out",
    CANNOT_TELL: "These data cannot tell a unit root from a slow return to {}",
    UNIT_ROOT: "Unit root: shocks may never fade",
}
_SOFTENED = {
    STATIONARY: "Probably no unit root, but {}",
    LEANS: "Perhaps no unit root, but {}",
    CANNOT_TELL: "These data cannot tell whether there is a unit root; {}",
    UNIT_ROOT: "Perhaps a unit root, but {}",
}
_MOST_NAMED = 2
"""A headline names this many objections. The checks beneath it have them all."""


def headline(verdict: Verdict, checks: Sequence[Check]) -> str:
    """The grade in words. Checks that disagree soften it, and are named."""
    if verdict.explosive_root:
        return "Explosive: shocks do not fade, they grow."
    against = dissent(checks)
    # Spikes that were set aside are no reason for doubt, but the reader must know that they matter.
    aside = [check for check in against if check.kind == "spikes" and verdict.spikes]
    doubts = [check for check in against if check not in aside][:_MOST_NAMED]
    named = ", and ".join(_objection(verdict, check) for check in doubts)
    if [check.kind for check in doubts] == ["breaks", "memory"]:
        named = f"{_objection(verdict, doubts[0])}, or have long memory ({doubts[1].finding})"
    if verdict.breaks.clear:
        text = wording.breaks_headline(verdict).removesuffix(".")
        text += f", but {named}" if named else ""
    elif named and verdict.grade == STATIONARY and verdict.odds > DECISIVE_ODDS:
        text = f"No unit root, though {named}"
    elif named:
        text = _SOFTENED[verdict.grade].format(named)
    elif verdict.grade == CANNOT_TELL and verdict.close_to_noise:
        text = "The series is close to noise, though a faint unit root is not ruled out"
    else:
        text = _UNQUALIFIED[verdict.grade].format(_CENTRES[verdict.trend])
    if aside:
        text += f" (with {wording.spikes_named(verdict.treated)} set aside)"
    return f"{text}."


def _objection(verdict: Verdict, check: Check) -> str:
    match check.kind:
        case "breaks":
            breaks = wording.breaks_named(verdict.breaks, verdict.series)
            if verdict.grade in (STATIONARY, LEANS):
                return f"it may have {breaks}"
            return f"it may be stationary around {breaks}"
        case "memory":
            return f"it may have long memory ({check.finding})"
        case "explosive":
            return "its path looks explosive at the end"
        case "coarse":
            return "coarser data do not confirm that"
        case "other_tests":
            side = "fail to reject one" if verdict.stationary else "find it stationary"
            return f"most other tests {side}"
    graded = "seems to have a unit root" if check.finding == UNIT_ROOT else "looks stationary"
    return f"{check.label.lower()} it {graded}"


def meaning(verdict: Verdict) -> str:
    """One sentence on what the headline means."""
    centre, memory = _CENTRES[verdict.trend], verdict.memory
    if root := verdict.explosive_root:
        return (
            f"Each change is about {abs(root):.3g} times the one before, so the series runs away."
        )
    if verdict.breaks.clear:
        own = "mean" if verdict.breaks.kind == SHIFTS else "line"
        return f"Within each stretch, shocks fade and the series returns to that stretch's {own}."
    if memory and not verdict.breaks:
        return (
            "With long memory, which lies between noise (d = 0) and a unit root (d = 1), shocks do "
            "fade, but very slowly."
        )
    if verdict.grade == UNIT_ROOT:
        if verdict.breaks:
            return "With a unit root, shocks may never fade; with breaks, only the breaks last."
        return f"It shows no pull back to {centre}, though a very slow one would look the same."
    if verdict.grade == CANNOT_TELL:
        if verdict.close_to_noise:
            return "Most of each shock is gone at once, but a small part may stay."
        return "Shocks may never fade, or they may fade too slowly for this sample to show."
    if verdict.grade == STATIONARY:
        centre = "its usual level" if verdict.breaks else centre
        fade = "fade" if verdict.odds > DECISIVE_ODDS else "seem to fade"
        return f"Shocks {fade}: after each, the series is pulled back toward {centre}."
    if verdict.rejected:
        return "Part of each shock fades, but the rest may stay for good."
    return "Shocks seem to fade, but a walk looks like this too often to be sure."


def evidence(verdict: Verdict) -> str:
    """The odds, the p-value and what was tested."""
    tested = f"Tested: {wording.subject(verdict)}, {verdict.nobs:,} observations."
    if verdict.explosive_root:
        return f"{meaning(verdict)} {tested}"
    pvalue = f"{state_pvalue(verdict.pvalue)} against a level of {100 * verdict.alpha:g}%"
    found = f"odds are {wording.odds_phrase(verdict.odds)} ({pvalue})"
    if verdict.breaks.clear:
        odds = wording.odds_phrase(verdict.breaks.odds)
        found = f"odds are {odds}. If the breaks are ignored, the {found}"
    return f"{meaning(verdict)} The {found}. {tested}"


def numbers(verdict: Verdict, decay: Decay) -> dict[str, str]:
    """The few numbers behind the answer, each under its name."""
    if root := verdict.explosive_root:
        return {"Root": f"{root:.3g}", "Half-life": "never fades"}
    odds, pvalue = wording.odds_phrase(verdict.odds), format_pvalue(verdict.pvalue)
    if verdict.breaks.clear:
        odds, pvalue = wording.odds_phrase(verdict.breaks.odds), f"{pvalue} (ignoring the breaks)"
    row = {"Odds": odds, "p-value": pvalue, "Half-life": wording.half_life_brief(decay)}
    row["Order of integration"] = str(verdict.order)
    if verdict.memory:
        row["Memory d"] = wording.memory_brief(verdict.memory)
    return row


def integration(verdict: Verdict) -> str:
    """The order of integration, in words."""
    if verdict.explosive_root:
        return "It has no order of integration: no differencing makes it stationary."
    if verdict.breaks.clear:
        return "Treat it as I(0) between the breaks."
    if verdict.stationary and wandering_season(verdict):
        return "Apart from its season, treat it as I(0)."
    if verdict.order == 2:
        return "It may be I(2): its changes, too, look as if they had a unit root."
    if verdict.grade == CANNOT_TELL:
        return f"Treating it as I({verdict.order}) is the safer choice."
    return (
        "Treat it as I(0): it needs no differencing." if verdict.stationary else "Treat it as I(1)."
    )


def wandering_season(verdict: Verdict) -> str:
    """The advice for a season that does not keep its shape, or "" if there is none."""
    periods = [season.period for season in verdict.seasons if season.changing]
    if not periods:
        return ""
    lag = f"{round(max(periods)):,} {FREQUENCIES[verdict.series.frequency].unit}s"
    return f"Its season wanders, so take seasonal differences: changes over {lag}."


def next_step(verdict: Verdict, checks: Sequence[Check]) -> str:
    """What to do, in one sentence."""
    breaks = verdict.breaks
    terms = "a dummy for each shift" if breaks.kind == SHIFTS else "a trend for each stretch"
    levels = (
        "Model it in levels, with a time trend" if verdict.trend == "ct" else "Model it in levels"
    )
    if verdict.explosive_root:
        return "Differencing does not cure that: check the data, or model the growth itself."
    if seasonal := wandering_season(verdict):
        return seasonal
    if breaks.clear:
        return f"Model it in levels, with {terms}."
    if verdict.order == 2:
        return "Its changes wander too; look for a shift in growth before differencing twice."
    if breaks and verdict.stationary:
        return f"Model it in levels, and try {terms}."
    if breaks:
        return f"Model its changes, or its level with {terms}."
    if verdict.memory:
        usual = levels if verdict.stationary else "Model its changes"
        return f"{usual}, and compare with a fractional (ARFIMA) model."
    if verdict.grade == CANNOT_TELL and not verdict.stationary:
        return "When in doubt, model its changes or growth rates, not its level."
    if not verdict.stationary:
        return "Model its changes or growth rates, not its level."
    if verdict.close_to_noise:
        return f"{levels}: differencing would only add noise."
    doubted = verdict.grade == LEANS or any(check.kind != "spikes" for check in dissent(checks))
    if doubted and verdict.odds < DECISIVE_ODDS:
        return "Check that your conclusions hold for both its level and its changes."
    return f"{levels}: differencing would throw information away."


def advice(verdict: Verdict, checks: Sequence[Check]) -> str:
    """What to do next, with a warning for those who would regress one walk on another."""
    if verdict.stationary or verdict.explosive_root:
        return next_step(verdict, checks)
    return (
        f"{next_step(verdict, checks)} Before regressing its level on other such series, test "
        "them for cointegration, or the result may be spurious."
    )
