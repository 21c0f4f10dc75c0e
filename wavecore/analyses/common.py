"""Blocks that several analyses share: choosing the data, naming them, and the usual controls."""

from collections.abc import Generator, Sequence

from wavecore.analyses.blocks import (
    Block,
    Blocks,
    Caution,
    Figure,
    Link,
    Note,
    Subject,
    change,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.controls import Choice, Control, Line, Number, Row
from wavecore.analyses.datasets import data_name, data_source
from wavecore.analyses.running import remedy_actions
from wavecore.analyses.workspace import Workspace
from wavecore.answers.persistence.trend_choice import AUTO
from wavecore.data.preparation import TRANSFORMS, Preparation, Prepared, prepare
from wavecore.figures.series import Mark, data_figure
from wavecore.timeline import date_label
from wavecore.wavelets.filters import WAVELETS

TRENDS = {"c": "A constant", "ct": "A constant and a trend", "n": "Nothing"}
TRENDS_OR_AUTO = {AUTO: "What the data suggest"} | TRENDS
FRACTIONAL_ORDERS = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0)


def column_choice(work: Workspace) -> Choice:
    columns = work.data.frame.columns
    shown = work.preparation.column or columns[0]
    return Choice(Preparation, "column", "Series", columns, value=shown, width=1.2)


def transform_choice() -> Choice:
    return Choice(Preparation, "transform", "Transformation", TRANSFORMS, term="Transformation")


def trend_choice(kind: type, label: str = "Allow for", *, auto: bool = True) -> Choice:
    options = TRENDS_OR_AUTO if auto else TRENDS
    return Choice(kind, "trend", label, options, term="Deterministic terms", width=1.2)


def alpha_choice(kind: type) -> Choice:
    levels = {0.01: "1%", 0.05: "5%", 0.1: "10%"}
    return Choice(kind, "alpha", "Significance level", levels, term="Significance level")


def draws_choice(kind: type, counts: Sequence[int | None]) -> Choice:
    labels = {count: "Automatic" if count is None else f"{count:,}" for count in counts}
    return Choice(kind, "draws", "Draws", labels, term="Draws")


def seed_number(kind: type) -> Number:
    return Number(kind, "seed", "Seed", 0, 2**31 - 1, term="Seed")


def wavelet_choice(kind: type) -> Choice:
    return Choice(kind, "wavelet", "Wavelet filter", WAVELETS, term="Wavelet filter")


def date_boxes(work: Workspace) -> list[Control]:
    """From and To, for a ``Row``. While empty, they show the first and last dates of the table."""
    index, frequency = work.data.frame.index, work.data.frequency

    def written(when: object) -> str:
        if frequency in ("annual", "quarterly"):
            return date_label(when, frequency)
        return str(when)[: 7 if frequency in ("monthly", "semiannual") else 10]

    hint = "Such as 2008, 2008Q3, 2008-09 or 2008-09-15."
    if frequency == "undated":
        hint = "A row number."
    return [
        Line(Preparation, "start", "From", written(index[0]), help=hint, width=0.66),
        Line(Preparation, "end", "To", written(index[-1]), width=0.66),
    ]


def series_row(work: Workspace, *others: Control) -> Row:
    """The choice of the series, its transformation and its dates, beside the analysis' own."""
    shared = [column_choice(work), transform_choice(), *date_boxes(work)]
    return Row([*shared, *others, Link("data", "Other data")])


def choose_series(work: Workspace, *others: Control) -> Generator[Block, None, Prepared]:
    """Offer the choice of one series, name it, and return it prepared."""
    yield series_row(work, *others)
    prepared = cached(prepare, work.data, work.preparation)
    yield from describe(work, prepared)
    return prepared


def subject(work: Workspace, prepared: Prepared) -> Subject:
    detail = f"{prepared.extent}, from {data_name(work.data)}"
    units = {"" if label.names_unit else label.unit for label in prepared.labels.values()}
    if prepared.transform in ("level", "log") and len(units) == 1 and (unit := units.pop()):
        detail = f"{unit} · {detail}"
    return Subject(prepared.title, detail, data_source(work.data), prepared.notes)


def describe(work: Workspace, prepared: Prepared) -> Blocks:
    """Name the data that the blocks after these are about, and any doubt about their reading."""
    yield subject(work, prepared)
    for guess in work.data.questions:
        yield Caution(f"{guess.question} Answer on the Data page.", "A question about your file")


def picture(work: Workspace, prepared: Prepared, marks: Sequence[Mark] = ()) -> Blocks:
    """The series with its gaps and ``marks``, then what was left out and how to bring it back."""
    yield Figure("The series", data_figure(prepared, marks), selects_dates=True)
    yield from stretch_notes(work, prepared)


def stretch_notes(work: Workspace, prepared: Prepared) -> Blocks:
    """What was set aside, left out or filled in, with a button for each other choice."""
    if prepared.spike_note:
        yield Note(prepared.spike_note, remedy_actions(prepared.spike_remedies))
    if prepared.stretch_note or prepared.remedies:
        yield Note(prepared.stretch_note, remedy_actions(prepared.remedies))
    if work.preparation.start or work.preparation.end:
        undo = change("Use all dates", Preparation, start=None, end=None)
        yield Note("Only the range of dates that you chose is used.", [undo])
