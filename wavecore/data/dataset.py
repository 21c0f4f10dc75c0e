"""A table of series with what is known about it."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True, eq=False)
class Dataset:
    """Series as columns of floats with unique text names, oldest row first.

    The index holds dates (a month, quarter or year by its first day), or numbers the rows from 1.
    ``frequency`` is a key of ``wavecore.timeline.FREQUENCIES``. ``notes`` say how the table was
    read, and ``credit`` where it is from.
    """

    frame: pd.DataFrame
    frequency: str
    notes: tuple[str, ...] = ()
    name: str = "data"
    credit: str = ""
    simulated: bool = False
