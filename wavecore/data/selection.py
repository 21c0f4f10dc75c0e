"""Take columns and a date range from a dataset, and refuse cells that cannot be used."""

import re

import numpy as np
import pandas as pd

from wavecore.data.dataset import Dataset
from wavecore.data.gaps import span_label
from wavecore.data.remedies import PreparationError, Remedy
from wavecore.data.settings import Preparation
from wavecore.data.wording import listed, quoted
from wavecore.errors import InputError
from wavecore.timeline import date_label

ALL_DATES = Remedy("Use all the dates", {"start": None, "end": None})


def select(dataset: Dataset, names: list[str], start: str | None, end: str | None) -> pd.DataFrame:
    """The named columns from ``start`` to ``end``, each of which has some value there."""
    if not names or len(set(names)) < len(names):
        raise InputError("Choose at least one column, and each column only once.")
    known = dataset.frame.columns
    for name in names:
        if name not in known:
            offered = listed(map(quoted, known), len(known), 8)
            raise InputError(f"There is no column {quoted(name)}. The columns are {offered}.")
    frame = within_dates(dataset.frame[names], start, end)
    for name in frame.columns[np.isnan(frame.to_numpy()).all(axis=0)]:
        present = dataset.frame[name].dropna().index
        if present.empty:
            raise InputError(f"Column {quoted(name)} has no values. Choose another column.")
        raise PreparationError(
            f"Column {quoted(name)} has no values in the chosen date range. It covers "
            f"{span_label(present, dataset.frequency)}. Choose another range or column.",
            [ALL_DATES],
        )
    return frame


def within_dates(frame: pd.DataFrame, start: str | None, end: str | None) -> pd.DataFrame:
    """The rows from ``start`` to ``end``."""
    if start:
        frame = frame[frame.index >= _bounds(start, frame.index)[0]]
    if end:
        frame = frame[frame.index < _bounds(end, frame.index)[1]]
    return frame


def check_cells(
    frame: pd.DataFrame, dataset: Dataset, preparation: Preparation, notes: list[str]
) -> None:
    """Refuse infinite values. Text counts as missing, unless gaps are refused."""
    frequency = dataset.frequency
    for name in frame:
        text = dataset.text_cells.get(str(name))
        if text is None or not len(text := text[text.index.isin(frame.index)]):
            continue
        cells = (f"{quoted(cell, 30)} at {date_label(at, frequency)}" for at, cell in text.items())
        where = listed(cells, len(text), 3)
        found = f"Column {quoted(name)} has text where a number should be: {where}."
        if preparation.rule("gaps", str(name)) == "refuse":
            lenient = preparation.ruling("gaps", "longest", [str(name)])
            raise PreparationError(
                f"{found} Correct the file, or choose a rule for gaps, which counts such cells as "
                "missing.",
                [Remedy("Count such cells as missing", lenient)],
            )
        notes.append(f"{found} Such cells count as missing.")
    for name in frame.columns[np.isinf(frame.to_numpy()).any(axis=0)]:
        infinite = frame.index[np.isinf(frame[name])]
        places = listed((date_label(at, frequency) for at in infinite), len(infinite))
        raise InputError(
            f"Column {quoted(name)} has an infinite value at {places}. Correct the file, or "
            "choose a date range without it."
        )


def _bounds(text: str, index: pd.Index) -> tuple[object, object]:
    """The start of the row or the period that the text names, and the start of the next."""
    if not isinstance(index, pd.DatetimeIndex):
        if not re.fullmatch(r"[0-9]{1,9}", text):
            raise PreparationError(
                f"The data have no dates, so give a row number, not {quoted(text)}.", [ALL_DATES]
            )
        return int(text), int(text) + 1
    if quarter := re.fullmatch(r"([0-9]{4})[ -]?[Qq]([1-4])", text):
        month = np.datetime64(f"{quarter[1]}-01") + 3 * (int(quarter[2]) - 1)
        return month.astype("datetime64[us]"), (month + 3).astype("datetime64[us]")
    if re.fullmatch(r"[0-9]{4}(-\d\d(-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,6})?)?)?)?)?", text):
        try:
            when = np.datetime64(text)
            return when.astype("datetime64[us]"), (when + 1).astype("datetime64[us]")
        except ValueError:
            pass
    raise PreparationError(
        f"{quoted(text)} is not a date. Write 2008, 2008Q3, 2008-09 or 2008-09-15.", [ALL_DATES]
    )
