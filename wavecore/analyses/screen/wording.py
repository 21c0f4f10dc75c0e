"""The verdicts of the overview in words, and the table of their numbers."""

from collections.abc import Sequence
from math import isfinite

import pandas as pd

from wavecore.analyses.blocks import Answer, Formats
from wavecore.analyses.screen.columns import Column
from wavecore.analyses.screen.glance import Glance, few
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.answers import grades
from wavecore.answers.persistence.combined import DESCRIPTION
from wavecore.answers.persistence.half_life import HalfLife
from wavecore.answers.persistence.screening import UNTESTED
from wavecore.answers.persistence.wording import span
from wavecore.inference.result import format_pvalue

EXPLANATION = """\
**The common factor** is the first principal component of the series' changes, each scaled to the
same size. Every pair is compared over the dates that both have, without typos and stale stretches.
"Correlation" is that of a series with the factor of all the others. Below 0.3, and in no
group, it goes its own way, and stands beside the dotted line at the foot of the map. **A group**
still moves together once the factor is taken out; each has its number at the right of the map.

**The grades** come from the Unit root page's test, on each series' longest usable stretch, which is
blue in its small chart. A red line there marks a break. Among many tests some reject by luck, so
the p-values are adjusted by Benjamini and Hochberg's (1995) rule, and the grades follow those.
"""
FORMATS: Formats = {"p-value": format_pvalue, "Adjusted p": format_pvalue}
_TERMS = {"n": "none", "c": "constant", "ct": "constant, trend"}


def _half_life(found: HalfLife | None) -> str:
    if found is None:
        return ""
    if not isfinite(found.estimate):
        return "may be infinite"
    doubt = "" if isfinite(found.upper) else ", or never"
    return span(found.estimate, found.frequency, found.spacing) + doubt


def table(
    found: pd.DataFrame, columns: Sequence[Column], half_lives: Sequence[HalfLife | None]
) -> pd.DataFrame:
    rows = pd.DataFrame(
        {
            "Series": found.index,
            "Grade": found["grade"],
            "Order": found["order"].map("I({:.0f})".format, na_action="ignore"),
            "p-value": found["pvalue"],
            "Adjusted p": found["qvalue"],
            "Half-life": [_half_life(each) for each in half_lives],
            "Tested": [column.prepared.title if column.prepared else "" for column in columns],
            "Terms": found["trend"].map(_TERMS),
            "Observations": found["nobs"],
            "Note": (found["problem"] + " " + found["note"]).str.strip(),
        }
    ).reset_index(drop=True)
    return rows if rows["Note"].ne("").any() else rows.drop(columns="Note")


def read_screen(
    found: pd.DataFrame, columns: Sequence[Column], glance: Glance, alpha: float
) -> Answer:
    counts = found["grade"].value_counts().reindex([*grades.GRADES, UNTESTED], fill_value=0)
    stationary, untested = counts[grades.STATIONARY], counts[UNTESTED]
    if untested == len(found):
        return Answer(
            "No column could be tested.", "Open a series to see why, and what would help."
        )
    said = _breaks(columns[: len(glance.names)], glance)
    alone = sum(column.grade == grades.STATIONARY for column in columns)
    if (lucky := alone - stationary) > 0:
        more = f"{lucky:,} more" if stationary else f"{lucky:,}"
        said.append(
            f"Tested alone, {more} would look stationary, which among so many tests may be luck."
        )
    elif stationary:
        said.append(f"At most {100 * alpha:g}% of the stationary ones are expected to be mistakes.")
    tested, verb = len(found) - untested, "looks" if stationary == 1 else "look"
    headline = f"{stationary:,} of {tested:,} series {verb} stationary."
    if tested == 1:
        headline = f"The one series tested is graded “{counts.drop(UNTESTED).idxmax()}”."
    elif counts[grades.UNIT_ROOT] == tested:
        headline = f"All {tested:,} series look as if they have a unit root."
    elif not stationary:
        headline = f"None of the {tested:,} series is clearly stationary."
    numbers = {str(grade).capitalize(): f"{count:,}" for grade, count in counts.items() if count}
    if len(numbers) == 1 and not counts[[grades.LEANS, grades.CANNOT_TELL]].any():
        numbers = {}
    return Answer(headline, " ".join(said[::-1]), numbers)


def _breaks(columns: Sequence[Column], glance: Glance) -> list[str]:
    """A sentence on the series with clear breaks or, failing those, with possible ones."""
    for kind, clear in (("Clear", True), ("Possible", False)):
        named = [
            f"{name} ({', '.join(map(glance.date, column.breaks))})"
            for name, column in zip(glance.names, columns, strict=True)
            if column.breaks and column.clear == clear
        ]
        if named:
            return [f"{kind} breaks: {few(named, len(named))}."]
    return []


def methods(chosen: UnitRootSettings) -> str:
    return (
        "The common factor is the first principal component of the pairwise correlations of "
        "standardised changes, and the groups are average-linkage clusters of what it leaves. "
        f"Each series was tested for a unit root, with {chosen.draws:,} draws (seed "
        f"{chosen.seed}). {DESCRIPTION} The p-values were adjusted as in Benjamini and Hochberg "
        f"(1995), for a false discovery rate of {100 * chosen.alpha:g}%."
    )
