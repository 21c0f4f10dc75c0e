"""A notebook and its cells. Nothing here ever changes: an edit gives a new notebook."""

import re
from dataclasses import dataclass, field, replace
from typing import Self, TypeAlias
from uuid import uuid4

import pandas as pd

from wavecore import checks
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.data.preparation import Preparation
from wavecore.errors import InputError
from wavecore.notebook.origin import Unread
from wavecore.notebook.own_data import OwnData
from wavecore.series.autoregression import LAG_RULES, MAX_LAGS
from wavecore.unitroot.registry import TESTS

MAX_CELLS = 200
MAX_TITLE, MAX_TEXT = 200, 20_000
"""Characters in a title, heading or name, and in one cell's text (about six pages)."""
MAX_CHOICES, MAX_POINTS = 12, 1000
FORMS = {"written": "In words", "choice": "Multiple choice", "number": "A number"}

NO_DATA = Dataset(pd.DataFrame({"Nothing": [0.0]}, index=[1]), "undated", name="no data")
"""What a kept simulation holds in place of a dataset."""


def _check_length(name: str, text: str, most: int) -> None:
    if len(text) > most:
        raise InputError(f"{name} can have at most {most:,} characters, not {len(text):,}.")


def check_cell_count(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(
            f"A notebook holds at most {MAX_CELLS} cells, and this one would have {count:,}. "
            "Delete some, or save it and start another."
        )


def kinds_read_by(analysis: str) -> dict[str, type]:
    """The kinds of settings that a kept cell holds, under their keys in the saved file."""
    return {"preparation": Preparation, **ANALYSES[analysis].settings}


def new_id() -> str:
    return uuid4().hex


def is_id(value: object) -> bool:
    """An id names widgets and stands in a page's scripts, so it has only letters and digits."""
    return isinstance(value, str) and bool(re.fullmatch(r"[a-z0-9]{1,40}", value))


@dataclass(frozen=True)
class Result:
    """A cell's answer, as this ``version`` of Wavecore gave it. ``numbers`` are (name, value).

    Without a headline it says only which version wrote the cell: older files held no answers.
    """

    version: str
    headline: str = ""
    detail: str = ""
    numbers: tuple[tuple[str, str], ...] = ()
    verdict: str = ""
    verdicts: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Cell:
    id: str = field(default_factory=new_id, kw_only=True, compare=False, repr=False)
    """Follows a cell through edits, moves and files. Questions refer to other cells by it."""
    locked: bool = field(default=False, kw_only=True, repr=False)
    """Whether it came with a handout. A student answers it, but does not edit or delete it."""


@dataclass(frozen=True)
class Kept(_Cell):
    """An analysis, by its key, with its own data and settings. Cells share equal datasets.

    ``result`` is None until it is first computed. With ``own``, the data are simulated anew for
    each student.
    """

    analysis: str
    work: Workspace
    result: Result | None = None
    own: OwnData | None = None

    def __post_init__(self) -> None:
        checks.choice("A cell's analysis", self.analysis, ANALYSES)


@dataclass(frozen=True)
class Writing(_Cell):
    """The user's own text, literal or in ``markdown``, under an optional literal heading."""

    heading: str = ""
    text: str = ""
    markdown: bool = False

    def __post_init__(self) -> None:
        _check_length("A heading", self.heading, MAX_TITLE)
        _check_length("A text", self.text, MAX_TEXT)


@dataclass(frozen=True)
class Question(_Cell):
    """A question in one of the ``FORMS``, with the student's ``answer`` as typed or chosen.

    The right answer is ``key``, or else the ``fact`` of that name in the result of the cell
    ``source``. A number may be off by ``tolerance``. The ``feedback``, and the cells whose ids are
    in ``hides``, are shown only once the answer is ``committed``.
    """

    question: str = ""
    answer: str = ""
    markdown: bool = False
    form: str = "written"
    choices: tuple[str, ...] = ()
    key: str = ""
    source: str = ""
    fact: str = ""
    tolerance: float = 0.0
    points: float = 1.0
    feedback: str = ""
    hides: tuple[str, ...] = ()
    committed: bool = False

    def __post_init__(self) -> None:
        _check_length("A question", self.question, MAX_TEXT)
        _check_length("An answer", self.answer, MAX_TEXT)
        _check_length("The feedback", self.feedback, MAX_TEXT)
        _check_length("The list of choices", "".join(self.choices), MAX_TEXT)
        _check_length("The right answer", self.key, MAX_TEXT)
        checks.choice("A question's form", self.form, FORMS)
        checks.whole("The number of choices", len(self.options), 0, MAX_CHOICES)
        checks.number("The tolerance", self.tolerance, 0, 1e300)
        checks.number("A question's points", self.points, 0, MAX_POINTS)

    @property
    def options(self) -> list[str]:
        """The ``choices``, which are lines as typed, without blanks and repeats."""
        return list(dict.fromkeys(filter(None, map(str.strip, self.choices))))


@dataclass(frozen=True)
class PaperTable(_Cell):
    """The kept unit-root cells as one table, with a column for each of ``tests``.

    ``lags`` is a rule or a number, for the tests that regress on lagged changes. With
    ``logs_alike``, a series whose logs were left to the data is logged if another row is.
    """

    title: str = "Unit-root tests"
    tests: tuple[str, ...] = ("adf", "variance_ratio", "kpss")
    differences: bool = True
    lags: str | int = "bic"
    logs_alike: bool = True
    result: Result | None = None

    def __post_init__(self) -> None:
        _check_length("A table's title", self.title, MAX_TITLE)
        for test in self.tests:
            checks.choice("A table's test", test, TESTS)
        if len(set(self.tests)) < len(self.tests):
            raise InputError("A table cannot have the same test twice.")
        if isinstance(self.lags, str):
            checks.choice("A table's lag rule", self.lags, LAG_RULES)
        else:
            checks.whole("A table's lags", self.lags, 0, MAX_LAGS)


@dataclass(frozen=True)
class Unreadable(_Cell):
    """A cell of a file that this version cannot read. It is saved again as it came.

    ``content`` is its JSON, ``words`` any text found there, and ``data`` the table that it uses.
    ``rescued`` is the cell with defaults in place of what cannot be read, if that gives one.
    """

    content: str
    reason: str
    words: str = ""
    data: Dataset | None = None
    rescued: "Cell | None" = None


Cell: TypeAlias = Kept | Writing | Question | PaperTable | Unreadable
CELL_KINDS: dict[str, type[Cell]] = {
    "kept": Kept,
    "text": Writing,
    "question": Question,
    "table": PaperTable,
}
"""Under their names in the saved file."""


@dataclass(frozen=True)
class Notebook:
    """``student`` is the name or number of whoever answers a handout that ``author`` wrote."""

    title: str = ""
    cells: tuple[Cell, ...] = ()
    author: str = ""
    student: str = ""
    unread: tuple[Unread, ...] = ()

    def __post_init__(self) -> None:
        _check_length("The title", self.title, MAX_TITLE)
        _check_length("The author's name", self.author, MAX_TITLE)
        _check_length("The student's name", self.student, MAX_TITLE)
        check_cell_count(len(self.cells))

    @property
    def is_empty(self) -> bool:
        return not (self.title or self.cells or self.unread)

    @property
    def is_handout(self) -> bool:
        return any(cell.locked for cell in self.cells)

    @property
    def byline(self) -> str:
        """Whose name an export carries."""
        return self.student if self.is_handout and self.student else self.author

    @property
    def questions(self) -> list[Question]:
        return [cell for cell in self.cells if isinstance(cell, Question)]

    def find(self, cell_id: str) -> Cell | None:
        return next((cell for cell in self.cells if cell.id == cell_id), None)

    def position(self, cell: Cell) -> int:
        return [each.id for each in self.cells].index(cell.id)

    def question_number(self, cell: Question) -> int:
        return [each.id for each in self.questions].index(cell.id) + 1

    def added(self, *cells: Cell, after: Cell | None = None) -> Self:
        """With more cells, at the end unless ``after`` is given."""
        place = len(self.cells) if after is None else self.position(after) + 1
        return replace(self, cells=self.cells[:place] + cells + self.cells[place:])

    def without(self, cell: Cell) -> Self:
        return replace(self, cells=tuple(each for each in self.cells if each.id != cell.id))

    def updated(self, cell: Cell) -> Self:
        """With ``cell`` in the place of the one that has its id."""
        return replace(self, cells=tuple(cell if x.id == cell.id else x for x in self.cells))

    def moved(self, cell: Cell, place: int) -> Self:
        """With ``cell`` at ``place``, counted from 0, or at the nearer end."""
        others, place = self.without(cell).cells, max(place, 0)
        return replace(self, cells=(*others[:place], cell, *others[place:]))
