"""The cards, the table and the sentences of the Screen analysis."""

from collections.abc import Sequence
from math import isfinite

import pandas as pd

from wavecore.analyses.blocks import Card, Formats
from wavecore.analyses.screen.columns import Column
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.answers import grades
from wavecore.answers.persistence.combined import DESCRIPTION
from wavecore.answers.persistence.half_life import HalfLife
from wavecore.answers.persistence.screening import UNTESTED
from wavecore.answers.persistence.wording import span
from wavecore.data.gaps import span_label
from wavecore.data.transformation import SHORT_NAMES
from wavecore.data.wording import counted
from wavecore.inference.result import format_pvalue

FORMATS: Formats = {"p-value": format_pvalue, "Adjusted p": format_pvalue}
_TERMS = {"n": "none", "c": "constant", "ct": "constant, trend"}


def _half_life(found: HalfLife | None) -> str:
    if found is None:
        return ""
    if not isfinite(found.estimate):
        return "may be infinite"
    doubt = "" if isfinite(found.upper) else ", or never"
    return span(found.estimate, found.frequency, found.spacing) + doubt


def card(column: Column) -> Card:
    facts = []
    if prepared := column.prepared:
        gaps = counted(len(prepared.gaps), "gap") if prepared.gaps else "no gaps"
        used = [f"{len(prepared.frame):,} values", SHORT_NAMES[prepared.transform], gaps]
        facts = [
            span_label(prepared.frame.index, prepared.frequency),
            ", ".join(filter(None, used)),
        ]
    if column.row.get("problem"):
        return Card(column.name, column.picture, facts, "Not tested", "Open it to see why")
    lasting = _half_life(column.half_life)
    detail = f"Half-life {lasting}" if lasting else ""
    return Card(column.name, column.picture, facts, (column.grade or "").capitalize(), detail)


def table(found: pd.DataFrame, columns: Sequence[Column]) -> pd.DataFrame:
    rows = pd.DataFrame(
        {
            "Series": found.index,
            "Grade": found["grade"],
            "Order": found["order"].map("I({:.0f})".format, na_action="ignore"),
            "p-value": found["pvalue"],
            "Adjusted p": found["qvalue"],
            "Half-life": [_half_life(column.half_life) for column in columns],
            "Tested": [column.prepared.title if column.prepared else "" for column in columns],
            "Terms": found["trend"].map(_TERMS),
            "Observations": found["nobs"],
            "Note": (found["problem"] + " " + found["note"]).str.strip(),
        }
    ).reset_index(drop=True)
    return rows if rows["Note"].ne("").any() else rows.drop(columns="Note")


def read_screen(found: pd.DataFrame, columns: Sequence[Column], alpha: float) -> tuple[str, str]:
    counts = found["grade"].value_counts().reindex([*grades.GRADES, UNTESTED], fill_value=0)
    stationary, untested = counts[grades.STATIONARY], counts[UNTESTED]
    if untested == len(found):
        return "No column could be tested.", "Open a series to see why, and what would help."
    others = {
        grades.LEANS: "Leaning stationary",
        grades.CANNOT_TELL: "Cannot tell",
        grades.UNIT_ROOT: "A unit root, or a return too slow to see",
        UNTESTED: "Not tested",
    }
    said = [f"{words}: {counts[grade]:,}." for grade, words in others.items() if counts[grade]]
    if lucky := sum(column.grade == grades.STATIONARY for column in columns) - stationary:
        said.append(
            f"The charts grade each series alone, and so call {lucky:,} more stationary, which "
            "among so many tests may be luck."
        )
    elif stationary:
        said.append(f"At most {100 * alpha:g}% of the stationary ones are expected to be mistakes.")
    verb = "looks" if stationary == 1 else "look"
    return f"{stationary:,} of {len(found) - untested:,} series {verb} stationary.", " ".join(said)


def methods(chosen: UnitRootSettings) -> str:
    return (
        f"Each series was tested for a unit root, with {chosen.draws:,} draws (seed "
        f"{chosen.seed}). {DESCRIPTION} The p-values were adjusted as in Benjamini and Hochberg "
        f"(1995), for a false discovery rate of {100 * chosen.alpha:g}%."
    )
