"""Recognise periods by the way their labels count on, in whatever words they are written.

"Triwulan IV 2019, Triwulan I 2020" are quarters and "2018, 2019 1), 2020" years, since no other
labels would advance so. They are rewritten in a known form before the dates are read.
"""

import re
import unicodedata

import numpy as np
import pyarrow as pa

from wavecore.data.reading.dates import parse_dates
from wavecore.data.reading.grid import Grid, Kind, Positions
from wavecore.data.reading.record import Record
from wavecore.data.reading.vocabulary import MONTHS, NUMERALS
from wavecore.data.wording import quoted

_LONGEST_LINE = 5000
_LONGEST_LABEL = 60
_YEAR = re.compile(r"(?<!\d)(?<!\d[.,])(?:1[5-9]|20)\d\d")
_SECOND_YEAR = re.compile(r"\d{4}|\bfy|^ [-/–]\d\d\b.*\d", re.IGNORECASE)
"""A span or a fiscal year, whose parts are not those of the calendar."""
_FOOTNOTE = re.compile(r"[\s^*]*(?:[1-9]\d?)?(?:[,)/*] ?(?:[1-9]\d?(?=[,)/]|$))?)*")
_STEADY = 0.8
"""The share of steps that must lead to the very next period. The rest are gaps."""


def ordinal(text: str) -> tuple[int, bool]:
    """The first number or month in a text, or 0, and whether it is a month."""
    for word in re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFKC", text).lower()):
        if number := int(word[:9]) if word.isdecimal() else NUMERALS.get(word, MONTHS.get(word)):
            return number, word in MONTHS
    return 0, False


def with_known_dates(grid: Grid, column: int, record: Record) -> Grid:
    """The grid with one column's labels written as dates, if they count periods. Else itself."""
    rows, years, rests = _labels_with_years(grid, column)
    kinds, bare = grid.kind[rows, column], np.array([rest.isspace() for rest in rests], dtype=bool)
    # Numbers of five digits are values, unless they are a few among years.
    if len(rows) < 3 or ((kinds == Kind.NUMBER) & ~bare).mean() > 0.3:
        return grid
    dates = np.array(_parts_of_years(years, rests) or _whole_years(years, rests), dtype=object)
    if not dates.size or not (changed := np.flatnonzero((dates != "") & ~bare)).size:
        return grid
    known = changed[kinds[changed] == Kind.DATE]
    if len(known) > len(rows) / 2 and not _agree(grid.texts(rows[known], column), dates[known]):
        return grid
    at = changed[np.argmax(kinds[changed] != Kind.DATE)]
    sample = quoted(grid.text(rows[at], column))
    record.note(f"Going by the order of the labels, {sample} was read as {dates[at]}, and so on.")
    grid = grid.rewritten(rows[changed], column, dates[changed].tolist())
    if _share_years(years, rests):
        # "2019 Estimate, 2019 Margin": the words become a line of labels of their own.
        height, width = grid.kind.shape
        grid = grid.rearranged(np.tile(np.r_[np.arange(width), -1], (height, 1)))
        grid = grid.rewritten(rows, width, [rest.strip(" ()_,.:-") for rest in rests])
    return grid


def _labels_with_years(grid: Grid, column: int) -> tuple[Positions, np.ndarray, list[str]]:
    """The rows whose label holds one year, those years, and the rest of each label."""
    kinds = grid.kind[:, column]
    rows = np.flatnonzero((kinds >= Kind.NUMBER) & (kinds <= Kind.TEXT))
    if len(rows) > _LONGEST_LINE:
        rows = rows[:0]
    # Titles and notes have no values beside them.
    beside = grid.kind[rows, column + 1 :]
    rows = rows[((beside == Kind.NUMBER) | (beside == Kind.MISSING)).any(axis=1)]
    found, years, rests = [], [], []
    for row, text in zip(rows, grid.texts(rows, column).to_pylist(), strict=True):
        if len(text) <= _LONGEST_LABEL and (year := _YEAR.search(text)):
            rest = f"{text[: year.start()]} {text[year.end() :]}"
            if not _SECOND_YEAR.search(rest):
                found.append(row)
                years.append(int(year[0]))
                rests.append(rest)
    return np.array(found, dtype=np.intp), np.array(years), rests


def _agree(written: pa.Array, inferred: np.ndarray) -> bool:
    fields = ["year", "month", "grain"]
    return bool((parse_dates(written)[fields] == parse_dates(pa.array(inferred))[fields]).all())


def _count_on(positions: np.ndarray, step: int = 1) -> bool:
    """Whether numbers run one way, mostly by this step."""
    moves = np.diff(positions) * np.sign(positions[-1] - positions[0])
    moves = moves[moves != 0]
    return bool(len(moves) > 1 and moves.min() > 0 and (moves == step).mean() >= _STEADY)


def _parts_of_years(years: np.ndarray, rests: list[str]) -> list[str]:
    """Quarters or months, if the labels count through the turn of a year. "" is another label."""
    numbers, named = np.array([ordinal(rest) for rest in rests]).T
    counted = numbers > 0
    if counted.mean() < 0.7 or numbers.max() > 12 or len(set(years[counted])) < 2:
        return []
    quarters = numbers.max() <= 4 and not named.any()
    months = 12 * years + (3 * numbers if quarters else numbers)
    turns = np.abs(np.diff(months[counted]))[np.diff(years[counted]) != 0]
    if turns.min() > 3 or not any(_count_on(months[counted], step) for step in (1, 3)):
        return []
    letter = "Q" if quarters else "M"
    return [f"{y}{letter}{n}" if n else "" for y, n in zip(years, numbers, strict=True)]


def _share_years(years: np.ndarray, rests: list[str]) -> bool:
    """Whether each year has the same two or three words, which do not count its parts."""
    size = len(set(rests))
    return (
        size in (2, 3)
        and len(set(zip(years, rests, strict=True))) == len(years) == size * len(set(years))
        and not any(ordinal(rest)[0] for rest in rests)
    )


def _whole_years(years: np.ndarray, rests: list[str]) -> list[str]:
    """Years, if the labels count them, whatever stands around them. "" is another label."""
    if not (_share_years(years, rests) or len(set(years)) == len(years)) or not _count_on(years):
        return []
    dates = [str(year) for year in years]
    # At an end, "2021 so far" may be a part of a year; between two years it cannot be.
    for end in (0, -1):
        if rests.count(rests[end]) == 1 and not _FOOTNOTE.fullmatch(rests[end]):
            dates[end] = ""
    return dates
