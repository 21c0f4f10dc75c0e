"""gretl's data files (.gdt), in which many textbooks give their data."""

import html
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from wavecore.data.reading.grid import Cells
from wavecore.data.reading.record import Record, require_size
from wavecore.errors import InputError

EXPORT_FROM_GRETL = "Open it in gretl, and export the data as CSV."
BINARY_GRETL = f"The file is in gretl's binary format. {EXPORT_FROM_GRETL}"
_TRADING_WEEKS = {"5": "1111100", "6": "1111110", "7": "1111111"}
_LONGEST_LABEL = 100


def gretl_cells(text: str, record: Record) -> Cells:
    """The variables as columns, after a column of dates and, for a panel, one of its members."""
    about, variables = _elements(text, "gretldata")[0][0], _elements(text, "variable")
    require_size(text.count("<obs"), len(variables))
    observations = _elements(text, "obs")
    if about.get("binary", "false") != "false":
        raise InputError(BINARY_GRETL)
    names = [variable.get("name", "") for variable, _ in variables]
    rows = [values.split(maxsplit=len(names)) for _, values in observations]
    if "</gretldata>" not in text or not rows or any(len(row) != len(names) for row in rows):
        raise InputError(f"The gretl file is damaged or cut short. {EXPORT_FROM_GRETL}")
    table = pd.DataFrame(rows, dtype=object)
    if code := _elements(text, "observations")[0][0].get("missval"):
        table = table.mask(table == code, "NA")
    for strings, labels in _elements(text, "valstrings"):
        if strings.get("owner") in names:
            column = names.index(strings["owner"])
            words = enumerate(re.findall(r'"([^"]*)"', html.unescape(labels)), 1)
            table[column] = table[column].map({str(n): w[:_LONGEST_LABEL] for n, w in words})
    try:
        keys = _keys(text, about, [attributes for attributes, _ in observations])
    except (ValueError, OverflowError, ZeroDivisionError):
        raise InputError(f"The gretl file's dates cannot be read. {EXPORT_FROM_GRETL}") from None
    record.note("Read as gretl data.")
    titles = [variable.get("label", "") for variable, _ in variables]
    blanks = [""] * len(keys)
    body = np.column_stack([*(np.array(key, object) for key in keys.values()), table.fillna("")])
    cells = Cells.from_rows([blanks + titles, [*keys, *names], *body.tolist()])
    return replace(cells, typed=np.ones(len(cells.texts), bool), variables=True)


def _elements(text: str, tag: str) -> list[tuple[dict[str, str], str]]:
    """The attributes and the text of each element; one blank element if there is none."""
    elements = []
    for attributes, content in re.findall(rf"<{tag}(\s[^<>]*)?>([^<]*)", text):
        pairs = re.findall(r'\s([\w-]{1,30})="([^"]*)"', attributes)
        elements.append(({name: html.unescape(value) for name, value in pairs}, content))
    return elements or [({}, "")]


def _keys(text: str, about: dict[str, str], marks: list[dict[str, str]]) -> dict[str, list[str]]:
    """The columns that say when, and of whom, each row was observed."""
    frequency, count = about.get("frequency", "1"), len(marks)
    if about.get("type") == "time-series":
        labels = [mark.get("label", "") for mark in marks]
        # Daily data without their holidays carry a date on each row.
        if all(re.fullmatch(r"\d{2,4}[-/]\d\d[-/]\d\d", label) for label in labels):
            return {"Date": [label.replace("/", "-") for label in labels]}
        dates = _calendar(about.get("startobs", ""), frequency, count)
        return {"Date": dates} if dates else {}
    if about.get("type") != "stacked-time-series":
        return {}
    # A panel's "frequency" is the number of its periods.
    members, periods = np.divmod(np.arange(count), max(int(frequency), 1))
    if all("unit" in mark and "period" in mark for mark in marks):
        members, periods = np.array([(int(m["unit"]) - 1, int(m["period"]) - 1) for m in marks]).T
    require_size(periods.max(), 1)
    keys = {"Entity": [f"Member {member + 1}" for member in members]}
    time = _elements(text, "panel-info")[0][0]
    dates = _calendar(time.get("time-start", ""), time.get("time-frequency", ""), periods.max() + 1)
    return {"Date": [dates[abs(period)] for period in periods]} | keys if dates else keys


def _calendar(start: str, frequency: str, count: int) -> list[str]:
    """``count`` dates from the first, or none if the periods are only numbered."""
    steps = np.arange(count)
    if re.fullmatch(r"\d{4}[-/]\d\d[-/]\d\d", start):
        first = np.datetime64(start.replace("/", "-"))
        if frequency in _TRADING_WEEKS:
            days = np.busday_offset(first, steps, "forward", _TRADING_WEEKS[frequency])
            return days.astype(str).tolist()
        return (first + 7 * steps).astype(str).tolist() if frequency == "52" else []
    found = re.fullmatch(r"([12]\d{3})(?:[:.](\d\d?))?", start)
    if found and frequency in ("1", "10"):  # Frequency 10 is once a decade.
        return [str(year) for year in int(found[1]) + int(frequency) * steps]
    if found and frequency in ("2", "4", "12"):
        part = int(found[2] or 1)
        years, parts = np.divmod(part - 1 + steps, int(frequency))
        letter = {"2": "H", "4": "Q", "12": "M"}[frequency]
        return [f"{int(found[1]) + y}{letter}{p + 1}" for y, p in zip(years, parts, strict=True)]
    return []
