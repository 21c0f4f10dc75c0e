"""Read a file of time series as its publisher wrote it.

The steps, each in its own module: open the file as sheets of text cells (`sheets`, `decoding`,
`delimited`), classify every cell (`grid`, `numbers`, `dates`), find the time axis and the tables
(`axes`, `times`, `layout`), and reshape them into named series (`columns`, `panel`, `naming`,
`reshaping`, `assembly`).
"""

import re
from dataclasses import replace

from wavecore.checks import choice, whole
from wavecore.data.dataset import Dataset
from wavecore.data.reading.assembly import read_grid
from wavecore.data.reading.delimited import DELIMITERS
from wavecore.data.reading.grid import Grid
from wavecore.data.reading.record import ReadingError, Record
from wavecore.data.reading.reshaping import DUPLICATES
from wavecore.data.reading.sheets import Sheet, Source, load, open_sheets
from wavecore.data.reading.times import DATE_ORDERS
from wavecore.data.wording import listed, quoted
from wavecore.errors import InputError
from wavecore.timeline import FREQUENCIES

__all__ = ["read_table"]

_SHEETS_TRIED = 6
_PLACE = r"(?:[1-9][0-9]{0,6}|[A-Za-z]{1,3})"


def read_table(
    source: Source,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    dates_in: str | int | None = None,
    names_in: str | int | None = None,
    date_order: str | None = None,
    century: int | str | None = None,
    frequency: str | None = None,
    duplicates: str | None = None,
) -> Dataset:
    """Read time series from a CSV, text, Excel, OpenDocument or Stata file, as it was downloaded.

    ``source`` is a path, an open file or bytes. The result's ``frame`` has a column of floats for
    each series, oldest row first. Its ``notes`` tell what was done, and ask a question where the
    file allows two readings. Each keyword overrides one guess:

    sheet
        The name of a sheet (or of a file in a zip archive), or its position from 0.
    encoding, delimiter, decimal
        Such as "cp1250"; one of ",", ";", "\\t", "|", " ", two spaces or "none"; "." or ",".
    dates_in, names_in
        A column letter, a row number from 1, or "none". Names may be in several: "A,C".
    date_order, century
        "dmy", "mdy" or "ymd"; for two-digit years, the century of the earliest, such as 1900.
    frequency
        Which table to read from a file that has several frequencies, such as "annual".
    duplicates
        What to keep of different values for one date: "first", "last" or "mean".

    >>> data = read_table(b"Quarter;GDP\\n2020Q2;1.190,5\\n2020Q1;1.234,5\\n")
    >>> data.frequency, data.frame["GDP"].tolist()
    ('quarterly', [1234.5, 1190.5])
    """
    options = {
        "encoding": _matching("encoding", encoding, r"[\w -]{1,30}", "a name such as 'cp1252'"),
        "delimiter": choice("delimiter", delimiter, (None, *DELIMITERS)),
        "decimal": choice("decimal", decimal, (None, ".", ",")),
        "dates_in": _matching("dates_in", dates_in, f"none|{_PLACE}"),
        "names_in": _matching("names_in", names_in, f"none|{_PLACE}(?:,{_PLACE})*"),
        "date_order": choice("date_order", date_order, (None, *DATE_ORDERS)),
        "century": _matching("century", century, r"(?:1[0-9]|20)00", "a year such as 1900"),
        "frequency": choice("frequency", frequency, (None, *FREQUENCIES)),
        "duplicates": choice("duplicates", duplicates, (None, *DUPLICATES)),
    }
    record = Record({name: value for name, value in options.items() if value is not None})
    data, name = load(source)
    try:
        sheets = open_sheets(data, record)
        candidates = _likeliest(sheets) if sheet is None else [_named(sheets, sheet)]
    except InputError as error:
        raise ReadingError(str(error), tuple(record.guesses.values())) from None
    return replace(_read_best(candidates, sheets, record), name=name)


def _matching(
    name: str, value: object, pattern: str, wanted: str = "a column letter, a row number or 'none'"
) -> str | None:
    if value is not None and not re.fullmatch(pattern, str(value)):
        raise InputError(f"{name} must be {wanted}, not {quoted(value)}.")
    return None if value is None else str(value)


def _named(sheets: list[Sheet], wanted: str | int) -> Sheet:
    if not isinstance(wanted, str):
        return sheets[whole("sheet", wanted, 0, len(sheets) - 1)]
    for sheet in sheets:
        if sheet.name == wanted:
            return sheet
    names = listed((quoted(sheet.name) for sheet in sheets), len(sheets), 10)
    offer = f"Its sheets are {names}." if sheets[0].name else "It is a single table."
    raise InputError(f"The file has no sheet {quoted(wanted)}. {offer}")


def _likeliest(sheets: list[Sheet]) -> list[Sheet]:
    """Visible sheets before hidden; those of about the largest size in order, then by size."""
    ample = max((sheet.size for sheet in sheets if sheet.visible), default=0) / 2
    return sorted(sheets, key=lambda s: (not s.visible, -min(s.size, ample)))[:_SHEETS_TRIED]


def _read_best(candidates: list[Sheet], sheets: list[Sheet], start: Record) -> Dataset:
    """The first candidate that has dates; failing that, the first that has numbers."""
    undated, failure = None, None
    for sheet in candidates:
        record = start.copy()
        if len(sheets) > 1:
            others = [quoted(other.name) for other in sheets if other is not sheet]
            record.decide("sheet", sheet.name, {other.name: other.name for other in sheets})
            record.note(f"Read sheet {quoted(sheet.name)}, and not {listed(others, len(others))}.")
        try:
            dataset = read_grid(Grid.from_cells(sheet.cells(record)), record)
        except InputError as error:
            failure = failure or ReadingError(str(error), tuple(record.guesses.values()))
            # A fault in a dated table is for the user to see, not a reason to read another sheet.
            dated = "dates_in" in record.guesses and record.guesses["dates_in"].value != "none"
            if dated and sheet is candidates[0] and "no numbers" not in str(error):
                break
            continue
        dataset = replace(
            dataset, notes=tuple(record.notes), guesses=tuple(record.guesses.values())
        )
        if dataset.frequency != "undated":
            return dataset if undated is None or dataset.frame.size > 9 else undated
        undated = undated or dataset
    if undated is None:
        raise failure or InputError("The file holds no table.")
    return undated
