"""The panel that the overview shows, and the sentences that read its picture."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wavecore.amounts import amount
from wavecore.analyses.blocks import Answer
from wavecore.analyses.screen.names import short_names
from wavecore.answers.overview.moves import SPANS
from wavecore.answers.overview.panel import Overview, overview
from wavecore.answers.overview.sharing import FEWEST_CHANGES
from wavecore.data.dataset import Dataset
from wavecore.data.gaps import on_calendar
from wavecore.data.labels import Label, label_of
from wavecore.data.preparation import Preparation
from wavecore.data.remedies import PreparationError
from wavecore.data.selection import ALL_DATES, within_dates
from wavecore.data.transformation import unit_after
from wavecore.data.wording import counted, listed, quoted
from wavecore.timeline import FREQUENCIES, date_label

MOST_LISTED = 3


def few(items: Iterable[str], total: int, most: int = MOST_LISTED) -> str:
    """The first few items. One more is named, where it would only be counted."""
    return listed(items, total, total if total == most + 1 else most)


@dataclass(frozen=True, eq=False)
class Glance:
    """``names`` are short, and lack the words in ``shared``. ``options`` are those used."""

    found: Overview
    labels: list[Label]
    names: list[str]
    shared: str
    options: dict[str, object]

    def listed(self, places: Sequence[int], most: int = MOST_LISTED) -> str:
        """Names with a comma, such as "Korea, Rep.", are quoted."""
        names = (self.names[at] for at in places)
        return few((quoted(x) if "," in x else x for x in names), len(places), most)

    def date(self, when: object) -> str:
        return date_label(when, self.found.frequency)


def glance_at(data: Dataset, preparation: Preparation, names: list[str]) -> Glance:
    """The columns over the chosen dates, at the table's own frequency and in their own units."""
    dated = within_dates(data.frame, preparation.start, preparation.end)
    frame = dated[names]
    if preparation.minus and preparation.minus in dated:
        frame = frame.sub(dated[preparation.minus], axis=0)
    rows = np.flatnonzero(frame.notna().any(axis=1))
    if len(rows) < 2:
        raise PreparationError(
            "These series have fewer than two values in the chosen dates. Choose a longer range.",
            [ALL_DATES],
        )
    frame, _ = on_calendar(frame.iloc[rows[0] : rows[-1] + 1], data.frequency)
    # A spread is positive only by circumstance.
    transform = "level" if preparation.minus else "auto"
    options: dict[str, object] = {"transform": transform}
    if kept := [name for name in names if preparation.rule("spikes", name) == "keep"]:
        options["spikes"] = kept
    labels = [label_of(data, name, preparation.labels) for name in names]
    found = overview(frame, transform=transform, spikes=kept)
    return Glance(found, labels, *short_names([label.name for label in labels]), options)


def read_sharing(glance: Glance) -> Answer:
    found, sharing = glance.found, glance.found.sharing
    compared = int(np.isfinite(sharing.correlations).sum())
    if compared < 2:
        return Answer(
            "There is too little to compare.",
            f"That takes two series with {FEWEST_CHANGES} changes or more on the same dates.",
        )
    headline = f"These {compared:,} series share no common factor."
    if found.factor is not None:
        headline = f"One common factor carries {found.share:.0%} of the movement."
    said = []
    if groups := sharing.groups:
        named = "; ".join(glance.listed(group) for group in groups[:MOST_LISTED])
        if len(groups) > MOST_LISTED:
            said.append(f"The largest of {len(groups)} groups is {glance.listed(groups[0])}.")
        else:
            said.append(f"{'Groups' if len(groups) > 1 else 'One group'}: {named}.")
    if loners := sharing.loners:
        going = "goes its" if len(loners) == 1 else "go their"
        said.append(f"{glance.listed(loners)} {going} own way.")
    elif found.factor is not None and not groups:
        said.append("No group or single series stands apart.")
    numbers = {"Series compared": f"{compared:,}", "Groups": f"{len(groups):,}"}
    if found.factor is not None:
        numbers["On their own"] = f"{len(loners):,}"
    return Answer(headline, " ".join(said), numbers)


def span_words(span: str, frequency: str) -> str:
    return f"the last {FREQUENCIES[frequency].unit}" if span == "period" else SPANS[span]


def change_words(row: pd.Series, label: Label) -> str:
    """Such as "+35 bp (+12%)"."""
    unit = unit_after("difference", label.unit).replace("percentage points", "points")
    words = amount(row["change"], unit, signed=True)
    if pd.notna(row["percent"]):
        words += f" ({amount(row['percent'], '%', digits=2, signed=True)})"
    return words


def largest_moves(glance: Glance, table: pd.DataFrame, span: str) -> str:
    sizes = table["size"].abs().to_numpy()
    places = [at for at in np.argsort(-sizes)[:MOST_LISTED] if sizes[at] > 0]
    moves = (
        f"{glance.names[at]} {change_words(table.iloc[at], glance.labels[at])}" for at in places
    )
    over = span_words(span, glance.found.frequency)
    return f"Largest moves over {over}: {listed(moves, len(places))}." if places else ""


def suspect_values(glance: Glance) -> str:
    """The typos, the latest first, and the series with stale stretches or gaps."""
    found, quality, said = glance.found, glance.found.quality, []
    when, which = np.nonzero(quality.spikes)
    if count := len(when):
        typos = (
            f"{glance.names[at]} {amount(found.frame.iat[row, at])} on "
            f"{glance.date(found.frame.index[row])}"
            for row, at in zip(when[::-1], which[::-1], strict=True)
        )
        kept = int(np.isfinite(quality.values[when, which]).sum())
        fate = "set aside" if not kept else f"{kept:,} kept as you chose"
        said.append(f"{counted(count, 'suspected typo')}, {fate}: {few(typos, count, 2)}.")
    for flags, words in ((quality.stale, "Stale stretches"), (quality.gaps, "Gaps")):
        lengths = flags.sum(axis=0)
        if places := [at for at in np.argsort(-lengths, kind="stable").tolist() if lengths[at]]:
            said.append(f"{words}: {glance.listed(places, 2)}.")
    return " ".join(said) or "No typo, stale stretch or gap was found."
