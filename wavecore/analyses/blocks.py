"""What an analysis yields. The page, the notebook and every export draw this one stream.

All text is plain, and each renderer escapes it in its own way. Only ``Explanation`` holds
Markdown, so it must never hold a user's text.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import pandas as pd

from wavecore.answers.checks import Check
from wavecore.answers.grades import CANNOT_TELL
from wavecore.data.dataset import Dataset
from wavecore.simulation.cells import Cell, Outcome

Formats: TypeAlias = Mapping[str, Callable[[Any], str]]
"""For some columns of a table, the function that writes their numbers."""


class Block:
    """One piece of an analysis."""


class PageOnly(Block):
    """A block for the live page, which exports and kept cells leave out."""


Blocks: TypeAlias = Iterator[Block]


@dataclass(frozen=True)
class Action:
    """A button. It loads ``data``, changes the fields of some settings, then opens ``page``."""

    label: str
    changes: Mapping[type, Mapping[str, Any]] = field(default_factory=dict)
    data: Dataset | None = None
    page: str | None = None
    help: str | None = None


def change(label: str, kind: type, /, **fields: Any) -> Action:
    """A button that changes some fields of one kind of settings."""
    return Action(label, {kind: fields})


@dataclass(frozen=True)
class Subject(Block):
    """What the blocks after it are about. Exported figures take their title and source from it.

    ``notes`` say all that was done to the data. A page shows them only on request.
    """

    title: str
    detail: str = ""
    source: str = ""
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Answer(Block):
    """A headline, at most two short sentences, and a row of ``numbers``, each under its name.

    ``verdict`` is the finding in a word or two, one of ``verdicts``. No page draws it: a notebook
    stores it, and checks a student's choice against it.
    """

    headline: str
    detail: str = ""
    numbers: Mapping[str, str] = field(default_factory=dict)
    verdict: str = ""
    verdicts: Sequence[str] = ()


@dataclass(frozen=True)
class Checks(Block):
    """The strip of an answer's checks. A click applies the one of ``actions`` under its kind."""

    checks: Sequence[Check]
    actions: Mapping[str, Action] = field(default_factory=dict)
    title: str = "Does the answer hold?"

    @staticmethod
    def agreement(check: Check) -> str:
        """A check that cannot tell raises no objection, but gives no support either."""
        if not check.agrees:
            return "No"
        return "–" if check.finding == CANNOT_TELL else "Yes"

    def as_table(self) -> "Table":
        rows = [(x.label, x.finding, self.agreement(x)) for x in self.checks]
        frame = pd.DataFrame(rows, columns=["Check", "Finds", "Agrees"])
        return Table(self.title, frame, downloads=False)


@dataclass(frozen=True)
class Heading(Block):
    text: str


@dataclass(frozen=True)
class Text(Block):
    """A few sentences, such as the reading of a figure."""

    text: str


@dataclass(frozen=True)
class Note(Block):
    """Small print, with any buttons that go with it, such as one to undo a step."""

    text: str
    actions: Sequence[Action] = ()


class Hint(Note, PageOnly):
    """Small print on how to use the page."""


def notes(sentences: Iterable[str]) -> Note:
    return Note(" ".join(filter(None, sentences)))


@dataclass(frozen=True)
class Caution(Block):
    text: str
    title: str = ""
    actions: Sequence[Action] = ()


@dataclass(frozen=True)
class Problem(Block):
    """Why a stream stopped short, with the buttons that would cure it."""

    text: str
    actions: Sequence[Action] = ()


@dataclass(frozen=True, eq=False)
class Figure(Block):
    """A Plotly figure, whose ``name`` is unique in its analysis.

    With ``selects_dates``, dragging across it on a page sets the range of dates to analyse.
    """

    name: str
    figure: Any
    selects_dates: bool = False


@dataclass(frozen=True, eq=False)
class Table(Block):
    """A frame without its index, whose ``name`` is unique in its analysis.

    A ``sortable`` table scrolls on a page, and suits many rows. An ``essential`` one stays in view
    in a kept cell, and in its brief exports.
    """

    name: str
    frame: pd.DataFrame
    formats: Formats | None = None
    sortable: bool = False
    downloads: bool = True
    essential: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class SeriesMap(Figure):
    """A figure with a row for each of ``columns``. On a page, a click opens that series."""

    columns: Sequence[str]
    width: float = 2.3
    """Its share of a ``Beside``."""


@dataclass(frozen=True)
class Entry:
    """A cell of a ``Listing``, with a remark in small print and a coloured symbol before it."""

    text: str
    remark: str = ""
    symbol: str = ""
    colour: str = ""


@dataclass(frozen=True)
class ListingRow:
    """One ``column`` of the data: its name, a small chart as SVG, and the other cells."""

    column: str
    name: Entry
    picture: str
    entries: Sequence[Entry]


@dataclass(frozen=True, eq=False, kw_only=True)
class Listing(Table):
    """A table of series. A page draws its ``rows``; exports and downloads have its frame.

    A click on one of the ``headings`` stores its key as the ``order`` of the settings of ``kind``,
    and a second click sets their ``reverse``.
    """

    rows: Sequence[ListingRow]
    headings: Mapping[str, str]
    kind: type
    order: str
    descending: bool


@dataclass(frozen=True, eq=False)
class Code(Block):
    """Python that repeats the results above it. Jupyter shows the value of its last line.

    It may use ``wavecore``, ``data`` under the name ``frame``, and a lone column of it as ``y``.
    """

    source: str
    data: pd.DataFrame | None = None


@dataclass(frozen=True)
class Methods(Block):
    """A paragraph for a report's methods section. The works that it cites are listed after it."""

    text: str


@dataclass(frozen=True)
class Explanation(PageOnly):
    """Markdown and formulas, under "How it works"."""

    markdown: str


@dataclass(frozen=True)
class Link(PageOnly):
    page: str
    label: str


@dataclass(frozen=True)
class Buttons(PageOnly):
    actions: Sequence[Action]


@dataclass(frozen=True, eq=False)
class Section(Block):
    """Blocks that stand or fall together: a problem among them stops no others."""

    title: str
    blocks: Iterable[Block]


@dataclass(frozen=True, eq=False)
class Fold(Section):
    """A section that a page shows closed. Pass a generator: it runs only once the fold is opened.

    Exports show it open, or leave it out if it is not ``exported``.
    """

    exported: bool = True


@dataclass(frozen=True, eq=False)
class Beside(Block):
    """Blocks that stand side by side where there is room."""

    blocks: Sequence[Block]


@dataclass(frozen=True)
class Wait(Block):
    """Heavy work comes next. A page stops here until the button is pressed; exports go on."""

    label: str
    seconds: float


@dataclass(eq=False)
class Study(Block):
    """Simulations for worker processes. Whoever draws this block fills in ``outcomes``.

    A page runs them from a button and can be stopped, so some outcomes may be missing.
    """

    label: str
    cells: Sequence[Cell]
    outcomes: Mapping[str, Outcome] = field(default_factory=dict)
