"""Learn the names of months from their order, where the vocabulary lacks some or all of them."""

import re
from itertools import groupby, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from wavecore.data.reading.grid import Grid, Kind
from wavecore.data.reading.record import Record
from wavecore.data.reading.vocabulary import ENGLISH_MONTHS, MONTHS, TWO_MONTHS, WHOLE_YEAR
from wavecore.data.wording import listed, quoted

_LINES = (8, 30)
"""The columns and the rows in which months are looked for."""
_MOST_WORDS = 60


def with_known_months(sheet: Grid, record: Record) -> Grid:
    """The sheet with unknown months written in English, in its first line that has any."""
    for grid, most in zip((sheet, sheet.transpose()), _LINES, strict=True):
        kinds = grid.kind[:, :most]
        labelled = (kinds >= Kind.DATE).sum(axis=0) > 3
        for column in np.flatnonzero(labelled & (kinds == Kind.TEXT).any(axis=0)):
            if (mended := _mended(grid, int(column), record)) is not grid:
                return mended.transpose() if mended.transposed else mended
    return sheet


def _mended(grid: Grid, column: int, record: Record) -> Grid:
    kinds = grid.kind[:, column]
    rows = np.flatnonzero((kinds >= Kind.DATE) & (kinds <= Kind.PART_OF_YEAR))
    # Titles and notes have no values beside them.
    beside = grid.kind[rows, column + 1 : column + 30]
    rows = rows[((beside == Kind.NUMBER) | (beside == Kind.MISSING)).any(axis=1)]
    if not (kinds[rows] == Kind.TEXT).any():
        return grid
    labels = grid.texts(rows, column)
    # A sample first, to pass quickly over a long column of names.
    if not 3 < len(_words(labels[:: len(labels) // 2000 + 1]).unique()) <= _MOST_WORDS:
        return grid
    labels, words = labels.to_pylist(), _words(labels).to_pylist()
    learnt = _between_known([word for word, _ in groupby(filter(None, words))])
    tell = record.note if learnt else record.caution
    learnt = learnt or _from_turn_of_year(labels, words)
    if not learnt:
        return grid
    read = (f"{quoted(word)} as {ENGLISH_MONTHS[month]}" for word, month in learnt.items())
    tell(f"Going by their order, words were read as months: {listed(read, len(learnt), 3)}.")
    changed = [at for at, word in enumerate(words) if word in learnt]
    texts = [labels[at].replace(words[at], ENGLISH_MONTHS[learnt[words[at]]]) for at in changed]
    return grid.rewritten(rows[changed], column, texts)


def _words(labels: pa.Array) -> pa.Array:
    """Labels without the numbers and punctuation around them."""
    return pc.replace_substring_regex(labels, r"^[\d\s\pP]+|[\d\s\pP]+$", "")


def _between_known(words: list[str]) -> dict[str, int]:
    """The words that fill exactly the places between known months, forwards or backwards."""
    known = [(at, MONTHS[word.lower()]) for at, word in enumerate(words) if word.lower() in MONTHS]
    taken = {month for _, month in known}
    for step in (1, -1):
        pairs = [
            (start, stop, month)
            for (start, month), (stop, later) in pairwise(known)
            if (later - month) * step % 12 == stop - start
        ]
        if len(taken) < 3 or len(pairs) < 0.8 * (len(known) - 1):
            continue
        found = {
            (words[at], (month + step * (at - start) - 1) % 12 + 1)
            for start, stop, month in pairs
            for at in range(start + 1, stop)
        }
        # At an end, the word after November is December only in a language that we do not know.
        for (anchor, month), side in ((known[0], -1), (known[-1], 1)):
            outer = words[anchor + 1 :] if side > 0 else words[:anchor][::-1]
            months = range(month + 1, 13) if step == side else range(month - 1, 0, -1)
            ends = zip(outer, months, strict=False)
            found |= {(word, month) for word, month in ends if found or word.lower() in TWO_MONTHS}
        found = {
            (word, month)
            for word, month in found
            if month not in taken and not re.fullmatch(WHOLE_YEAR, word.lower())
        }
        if len(dict(found)) == len(found):
            return dict(sorted(found, key=lambda pair: pair[::-1]))
    return {}


def _from_turn_of_year(labels: list[str], words: list[str]) -> dict[str, int]:
    """Twelve words that come round in one order beside a year, which changes once a round."""
    years = [re.findall(r"\d+", label) for label in labels]
    if len(set(words)) != 12 or len(words) < 24 or words[12:] != words[:-12]:
        return {}
    if any(" " in word for word in words[:12]):
        return {}
    if any(len(year) != 1 or len(year[0]) != 4 for year in years):
        return {}
    moves = np.diff([int(year[0]) for year in years])
    turns = np.flatnonzero(moves) + 1
    if not turns.size or set(moves) not in ({0, 1}, {0, -1}) or len(set(turns % 12)) > 1:
        return {}
    start = turns[0] % 12
    one_year = words[start : start + 12][:: 1 if moves.sum() > 0 else -1]
    learnt = {word: month for month, word in enumerate(one_year, 1)}
    agree = all(MONTHS.get(word.lower(), month) == month for word, month in learnt.items())
    return learnt if agree else {}
