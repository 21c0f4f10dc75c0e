"""A table of series with what is known about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True)
class Guess:
    """One decision made in reading a file, which the ``read_table`` keyword ``option`` overrides.

    ``choices`` maps each value the keyword could take to its description. ``question`` is set
    where the file itself cannot settle the matter.
    """

    option: str
    label: str
    value: str
    choices: Mapping[str, str] = field(default_factory=dict)
    question: str = ""


@dataclass(frozen=True, eq=False)
class Dataset:
    """Series as columns of floats with unique text names, oldest row first.

    The index holds dates (a month, quarter or year by its first day), or numbers the rows from 1.
    ``frequency`` is a key of ``wavecore.timeline.FREQUENCIES``. ``notes`` say how the table was
    read, and ``credit`` where it is from. ``text_cells`` holds, for each column that has any, the
    cells that were neither a number nor a mark for a missing value; ``frame`` has NaN there.
    ``descriptions`` hold what else the file says of a column, such as its full title and unit.
    """

    frame: pd.DataFrame
    frequency: str
    notes: tuple[str, ...] = ()
    name: str = "data"
    credit: str = ""
    simulated: bool = False
    text_cells: Mapping[str, pd.Series] = field(default_factory=dict)
    descriptions: Mapping[str, str] = field(default_factory=dict)
    guesses: tuple[Guess, ...] = ()

    @property
    def questions(self) -> tuple[Guess, ...]:
        """The guesses that the file left open."""
        return tuple(guess for guess in self.guesses if guess.question)
