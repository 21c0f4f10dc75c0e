"""Mend a table so that each row has its date, each column one meaning and each key one spelling."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import replace
from difflib import get_close_matches
from itertools import pairwise

import numpy as np
import pandas as pd

from wavecore.data.reading.axes import Axis
from wavecore.data.reading.grid import Grid, Kind, Positions
from wavecore.data.reading.record import Record, require_size
from wavecore.data.wording import listed, make_unique, quoted

_MOST_LABEL_COLUMNS = 60
_MOST_STAMPS = 5
_ROWS_COMPARED = 200
_MOST_HEADINGS = 20_000
_MOST_SPELLINGS = 50_000
_MOST_STRAYS = 3
"""More labels than this that stand in one row each are the data's nature, and not slips."""
_UNSEEN = "[\u0300-\u036f\u00ad\u200b-\u200f\u2060\ufeff]"


def fold(label: str) -> str:
    """A label without its case, accents, letter widths, unseen characters and punctuation."""
    letters = re.sub(_UNSEEN, "", unicodedata.normalize("NFKD", label))
    # Only between letters, since "AA-" is not "AA", nor "1.5" "15".
    letters = re.sub(r"(?<=[^\W\d])[-–\s.,'’`]+(?=[^\W\d])", "", letters)
    return " ".join(letters.casefold().split()).rstrip(" .,;:。")


def without_stamp(grid: Grid, axis: Axis, columns: Positions, record: Record) -> Axis:
    """Drop the dates, such as that of the last update, that stand in rows of names."""
    rows = axis.rows[:_ROWS_COMPARED]
    kinds = grid.kind[np.ix_(rows, columns)]
    numeric = (kinds == Kind.NUMBER).mean(axis=0) > 0.5
    if len(rows) < 3 or not numeric.any():
        return axis
    columns, worded = columns[numeric], kinds[:, numeric] >= Kind.DATE
    valued = (kinds[:, numeric] == Kind.NUMBER).any(axis=1)
    chosen = record.options.get("names_in", "").upper().split(",")
    stamps, moves = axis.stamps, np.sign(np.diff(axis.keys[:_ROWS_COMPARED]))
    first = 0
    for at in np.flatnonzero(worded[:_MOST_STAMPS].any(axis=1)).tolist():
        if at + 2 >= len(rows) or valued[first:at].any():
            break
        names = grid.texts(rows[at], columns[worded[at]]).to_pylist()
        lower_rows, lower_columns = np.nonzero(worded[at + 1 :])
        below = grid.texts(rows[at + 1 + lower_rows], columns[lower_columns]).to_pylist()
        out_of_step = stamps["grain"][at] != stamps["grain"][at + 1] or (
            not stamps["loose"][at] and moves[at] == -moves[at + 1] != 0
        )
        unheaded = not grid.kind[: rows[at], columns].any()
        like_names = not valued[at] and (unheaded or len(set(names)) == len(names) > 1)
        # A word that comes again further down marks a missing value.
        if grid.row_mark(rows[at]) in chosen or (
            (out_of_step or like_names) and set(names).isdisjoint(below)
        ):
            first = at + 1
    return replace(axis, rows=axis.rows[first:], stamps=stamps[first:]) if first else axis


def carry_dates(grid: Grid, axis: Axis, columns: Positions, record: Record) -> Axis:
    """Date the rows of a group, such as an estimate and its margin, whose date is written once."""
    valued = (grid.kind[:, columns] == Kind.NUMBER).any(axis=1)
    undated = valued & (grid.kind[:, axis.column] == Kind.EMPTY)
    if undated.sum() < max(2, len(axis.rows) / 2):
        return axis
    for column in columns[:_MOST_LABEL_COLUMNS]:
        rows = np.flatnonzero(undated & (grid.kind[:, column] >= Kind.TEXT))
        # The same few labels must come back in every group.
        if (
            len(rows) < 0.9 * undated.sum()
            or len(grid.texts(rows, column).unique()) > len(rows) / 2
        ):
            continue
        rows = np.union1d(rows, axis.rows)
        # A date may stand in the middle of its group, or at its end.
        places = np.searchsorted(rows, axis.rows)
        owners = np.searchsorted(places - places[0], np.arange(len(rows)), "right") - 1
        record.note(f"Each date was taken to hold for its whole group of {grid.row_noun}s.")
        return replace(axis, rows=rows, stamps=axis.stamps[owners])
    return axis


def follow_headings(
    grid: Grid, rows: Positions, columns: Positions, above: Positions, stub: int, record: Record
) -> tuple[Grid, Positions]:
    """Where the headings come again in another order or number, move values under their names.

    Returns the mended grid and the table's columns, with any new ones at the right.
    """
    changes = _changed_headings(grid, rows, columns, above, stub)
    if not changes:
        return grid, columns
    depth = min(len(headings) for headings in changes)
    heads = [above[-depth:], *(headings[-depth:] for headings in changes)]
    names = [_column_names(grid, head, columns) for head in heads]
    places = dict(zip(names[0], columns.tolist(), strict=True))
    height, width = grid.kind.shape
    new = dict.fromkeys(name for band in names for name in band if name not in places)
    places |= {name: width + count for count, name in enumerate(new)}
    require_size(height, width + len(new))
    sources = np.tile(np.r_[np.arange(width), np.full(len(new), -1)], (height, 1))
    starts = [*(head[0] for head in heads[1:]), height]
    for band, (start, stop) in zip(names[1:], pairwise(starts), strict=True):
        sources[start:stop, columns] = -1
        sources[start:stop, [places[name] for name in band]] = columns
    grid = replace(grid.rearranged(sources), widths=np.full_like(grid.widths, width + len(new)))
    for head, band in zip(heads[1:], names[1:], strict=True):
        added = np.array([places[name] for name in band if name in new], dtype=np.intp)
        for cells in (grid.ids, grid.kind, grid.value):
            cells[np.ix_(heads[0], added)] = cells[np.ix_(head, added)]
    where = grid.name_rows(np.array([head[-1] for head in changes]))
    record.note(f"The headings change at {where}. Each value was put under its own heading.")
    return grid, np.array(list(places.values()))


def _column_names(grid: Grid, head: Positions, columns: Positions) -> list[str]:
    lines = (grid.texts(row, columns).to_pylist() for row in head)
    return make_unique([fold(" ".join(cells)) for cells in zip(*lines, strict=True)])


def _changed_headings(
    grid: Grid, rows: Positions, columns: Positions, above: Positions, stub: int
) -> list[Positions]:
    """The rows of each heading within the table, or nothing if all agree with the first."""
    if not above.size:
        return []
    between = np.setdiff1d(np.arange(rows[0], rows[-1]), rows)
    between = between[grid.kind[np.ix_(between, columns)].any(axis=1)][:_MOST_HEADINGS]
    corner = fold(grid.text(above[-1], stub))
    known = set(map(fold, grid.texts(above[-1], columns).to_pylist())) - {""}

    def is_heading(row: int) -> bool:
        """It has the same label over the dates, or else names over all the next values."""
        if corner and fold(grid.text(row, stub)) == corner:
            return True
        worded = columns[grid.kind[row, columns] >= Kind.DATE]
        values = grid.kind[rows[np.searchsorted(rows, row)], columns] == Kind.NUMBER
        names = set(map(fold, grid.texts(row, worded).to_pylist()))
        return bool(np.isin(columns[values], worded).all()) and (
            grid.kind[row, stub] == Kind.TIME_HEADING
            or not known.isdisjoint(names)
            or (fold(grid.text(row, stub)) == corner and len(names) == len(worded) > 1)
        )

    found, differs = [], False
    for run in np.split(between, np.flatnonzero(np.diff(between) > 1) + 1):
        if (last := next(filter(is_heading, run[::-1]), None)) is not None:
            found.append(head := run[run <= last][-len(above) :])
            usual = _column_names(grid, above[-len(head) :], columns)
            differs |= _column_names(grid, head, columns) != usual
    return found if differs else []


def only_parts_of_year(grid: Grid, row: int, columns: Positions) -> bool:
    """Whether a row holds names of months or quarters, and nothing else."""
    return set(grid.kind[row, columns].tolist()) - {Kind.EMPTY} == {Kind.PART_OF_YEAR}


def unify_spellings(
    grid: Grid, rows: Positions, column: int, moments: np.ndarray, record: Record
) -> None:
    """Give a key that was mistyped, as "italy." among rows of "Italy", its usual spelling."""
    encoded = grid.texts(rows, column).dictionary_encode()
    if len(encoded.dictionary) > min(0.75 * len(rows), _MOST_SPELLINGS):
        return
    codes, labels = encoded.indices.to_numpy(), encoded.dictionary.to_pylist()
    counts, spellings = np.bincount(codes), defaultdict(list)
    for code in np.argsort(-counts, kind="stable"):
        spellings[fold(labels[code])].append(code)
    spellings.pop("", None)
    pairs = [(code, usual) for usual, *others in spellings.values() for code in others]
    _caution_strays(labels, counts, {code for pair in pairs for code in pair}, record)
    if not pairs:
        return
    positions, changes = pd.Series(codes).groupby(codes).indices, []
    for code, usual in pairs:
        odd, plain = positions[code], positions[usual]
        # Keys such as "m" and "M" that both have values on the same dates are two series.
        if len(odd) < len(plain) / 2 or not np.isin(moments[odd], moments[plain]).any():
            grid.ids[rows[odd], column] = grid.ids[rows[plain[0]], column]
            where = grid.name_rows(rows[odd])
            changes.append(f"{quoted(labels[code])} in {where} as {quoted(labels[usual])}")
    if changes:
        record.note(
            f"Labels were read in their usual spelling: {listed(changes, len(changes), 3)}."
        )


def _caution_strays(labels: list[str], counts: np.ndarray, known: set[int], record: Record) -> None:
    """Point out a label in one row that is nearly a common one. It may be Niger beside Nigeria."""
    strays = [labels[code] for code in np.flatnonzero(counts == 1) if code not in known]
    common = [labels[code] for code in np.flatnonzero(counts > 3)[:2000] if labels[code]]
    for label in strays if len(strays) <= _MOST_STRAYS else ():
        within = [other for other in common if len(other) > 3 and other in label]
        if like := within or get_close_matches(label[:100], common, 1, 0.75):
            record.caution(
                f"{quoted(label)} stands in one row only, and was not taken for {quoted(like[0])}. "
                "If they are the same, correct that row."
            )
