"""The options given for one reading of a file, and the record of what was decided."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from wavecore.data.dataset import Guess
from wavecore.errors import InputError

MB = 1_000_000
"""As the app's upload box counts it."""
MAX_BYTES = 50 * MB
MAX_UNPACKED_BYTES = 250 * MB
MAX_ROWS = 5_000_000
MAX_CELLS = 20_000_000
MAX_WORKBOOK_CELLS = 5_000_000
MAX_WORKBOOK_CHARACTERS = 100_000_000
"""A workbook stores a repeated text once, so a small file can hold any amount of it."""
MAX_TABLES = 500
"""Sheets in a workbook, files in an archive, or tables on a sheet."""

_LABELS = {
    "sheet": "Sheet",
    "encoding": "Text encoding",
    "delimiter": "Columns are separated by",
    "dates_in": "Dates are in",
    "date_order": "Order of day and month",
    "century": "Century of the first date",
    "fiscal_year": "A fiscal year is named after",
    "frequency": "Frequency to read",
    "names_in": "Names are in",
    "decimal": "Decimal mark",
    "missing": "Number for a missing value",
    "dash": "A dash stands for",
    "duplicates": "Repeated dates",
}


class ReadingError(InputError):
    """A file that could not be read, with the guesses made so far, so that they can be changed."""

    def __init__(self, message: str, guesses: tuple[Guess, ...] = ()) -> None:
        super().__init__(message)
        self.guesses = guesses


@dataclass
class Record:
    """``options`` holds the user's overrides as text, by keyword of ``read_table``."""

    options: Mapping[str, str]
    notes: list[str] = field(default_factory=list)
    guesses: dict[str, Guess] = field(default_factory=dict)
    cautions: tuple[str, ...] = ()
    preview: tuple[tuple[str, ...], ...] = ()

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def caution(self, sentence: str) -> None:
        """Note something that the user should see without looking for it."""
        if sentence not in self.notes:
            self.cautions += (sentence,)
        self.note(sentence)

    def decide(
        self, option: str, value: str, choices: Mapping[str, str], question: str = ""
    ) -> str:
        """Record a guess and return it, or the user's override. An override ends the question."""
        if option in self.options:
            value, question = self.options[option], ""
        if question:
            self.note(question)
        if question or option not in self.guesses:
            offered = {**choices} if value in choices else {value: value, **choices}
            preview = self.preview if option in ("dates_in", "names_in") else ()
            self.guesses[option] = Guess(option, _LABELS[option], value, offered, question, preview)
        return value

    def doubt(self, option: str, question: str) -> None:
        """Reopen a guess that was made earlier, unless the user made it or it is open already."""
        guess = self.guesses.get(option)
        if guess and option not in self.options and not guess.question:
            self.note(question)
            self.guesses[option] = replace(guess, question=question)

    def copy(self) -> "Record":
        return replace(self, notes=list(self.notes), guesses=dict(self.guesses))


def require_size(rows: int, columns: int) -> None:
    """Refuse a table past the limits on rows and cells."""
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        raise InputError(
            f"The table has about {rows:,} rows and {columns:,} columns; the limits are "
            f"{MAX_ROWS:,} rows and {MAX_CELLS:,} cells. Download fewer series or dates."
        )
