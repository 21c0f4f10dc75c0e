"""A sheet as a rectangle of cells, each classified once, so that later steps work on arrays."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from wavecore.checks import Floats
from wavecore.data.reading.dates import CLOCK, ISO, parse_dates
from wavecore.data.reading.numbers import MISSING, matches, parse_dressed, parse_plain
from wavecore.data.reading.record import require_size
from wavecore.data.reading.vocabulary import PARTS_OF_YEAR, TIME_HEADING, Grain
from wavecore.data.wording import listed, plural
from wavecore.progress import pulse

Positions = NDArray[np.intp]
_PADDING = " \t\r\n\xa0\u202f\u2009\u3000\u200b\u200e\u200f\ufeff\x1a"
_BATCH = 2**19
_LONGEST_CELL = 2000
# Full-width signs, as East Asian keyboards type them, and Arabic, Persian and Hindi digits.
_TO_ASCII = {0xFEE0 + code: code for code in range(33, 127)} | {
    zero + digit: ord("0") + digit for zero in (0x660, 0x6F0, 0x966) for digit in range(10)
}


class Kind(IntEnum):
    """What a cell holds. Every kind from TEXT on is text of some sort."""

    EMPTY = 0
    MISSING = 1
    NUMBER = 2
    DATE = 3
    TEXT = 4
    PART_OF_YEAR = 5
    CLOCK = 6
    TIME_HEADING = 7


@dataclass(frozen=True, eq=False)
class Cells:
    """Text of the cells row after row, and the length of each row.

    A workbook also tells which cells are true numbers, and which rows have merged cells.
    A statistics package's file has ``variables``: a row of labels, then a row of their names.
    """

    texts: pa.Array
    widths: NDArray[np.int64]
    typed: NDArray[np.bool_] | None = None
    merged_rows: frozenset[int] = frozenset()
    variables: bool = False

    @classmethod
    def from_rows(cls, rows: list[list[str]]) -> "Cells":
        lists = pa.array(rows, pa.list_(pa.string()))
        return cls(lists.flatten(), np.diff(lists.offsets.to_numpy()).astype(np.int64))


@dataclass(frozen=True, eq=False)
class Grid:
    """``ids`` point into ``words``. A sheet whose dates run across is read from its transpose."""

    words: pa.Array
    ids: NDArray[np.int32]
    kind: NDArray[np.int8]
    value: Floats
    style: NDArray[np.uint8]
    widths: NDArray[np.int64]
    merged_rows: frozenset[int] = frozenset()
    variables: bool = False
    transposed: bool = False

    @classmethod
    def from_cells(cls, cells: Cells) -> "Grid":
        width = max(int(cells.widths.max(initial=0)), 1)
        require_size(len(cells.widths), width)
        words = pa.concat_arrays([tidied(cells.texts), pa.array([""])])
        batches = []
        for start in range(0, len(words), _BATCH):
            pulse()
            batches.append(classify(words.slice(start, _BATCH)))
        kind, value, style = (np.concatenate(part) for part in zip(*batches, strict=True))
        if cells.typed is not None:
            style[:-1][cells.typed] = 0
        ids = np.full((len(cells.widths), width), len(words) - 1, np.int32)
        ids[np.arange(width) < cells.widths[:, None]] = np.arange(len(words) - 1, dtype=np.int32)
        if cells.variables:
            # A variable called "5" is no value, though one called "1990" may be a date.
            names = ids[:2][(kind[ids[:2]] == Kind.NUMBER) & (value[ids[:2]] < 1000)]
            kind[names] = Kind.TEXT
        arrays = (kind[ids], value[ids], style[ids])
        return cls(words, ids, *arrays, cells.widths, cells.merged_rows, cells.variables)

    def transpose(self, rows: int | None = None) -> "Grid":
        """Swap rows and columns, of the first ``rows`` rows only if that is given."""
        arrays = {name: getattr(self, name)[:rows].T for name in ("ids", "kind", "value", "style")}
        return replace(self, **arrays, transposed=not self.transposed)

    def rearranged(self, columns: NDArray[np.intp]) -> "Grid":
        """Take each cell from the column of its row that ``columns`` names; -1 gives a blank."""
        blanks = {"ids": len(self.words) - 1, "kind": Kind.EMPTY, "value": np.nan, "style": 0}
        arrays: dict[str, Any] = {}
        for name, blank in blanks.items():
            arrays[name] = np.take_along_axis(getattr(self, name), columns, 1)
            arrays[name][columns < 0] = blank
        return replace(self, **arrays)

    def rewritten(self, rows: Positions, column: int, texts: list[str]) -> "Grid":
        """A copy with other texts in some cells of one column."""
        words = pa.array([*texts, ""])
        arrays = {name: getattr(self, name).copy() for name in ("ids", "kind", "value", "style")}
        arrays["ids"][rows, column] = len(self.words) + np.arange(len(texts))
        for name, cells in zip(("kind", "value", "style"), classify(words[:-1]), strict=True):
            arrays[name][rows, column] = cells
        return replace(self, words=pa.concat_arrays([self.words, words]), **arrays)

    def text(self, row: int, column: int) -> str:
        return " ".join(self.words[int(self.ids[row, column])].as_py().split())

    def texts(self, rows: Positions | int, columns: Positions | int) -> pa.Array:
        """The cells along one row or one column."""
        return self.words.take(np.ascontiguousarray(self.ids[rows, columns]))

    def corner(self, rows: int = 15, columns: int = 10) -> tuple[tuple[str, ...], ...]:
        """The first cells, cut short, to show a user what the sheet looks like."""
        lines = (self.words.take(ids).to_pylist() for ids in self.ids[:rows, :columns])
        return tuple(tuple(text[:60] for text in line) for line in lines)

    def row_mark(self, row: int) -> str:
        """The number or letter by which a spreadsheet shows this row of the grid."""
        return column_letters(row) if self.transposed else str(row + 1)

    def column_mark(self, column: int) -> str:
        return str(column + 1) if self.transposed else column_letters(column)

    @property
    def row_noun(self) -> str:
        return "column" if self.transposed else "row"

    @property
    def column_noun(self) -> str:
        return "row" if self.transposed else "column"

    def name_rows(self, rows: Positions) -> str:
        """Write ascending rows as "rows 1–4 and 9"."""
        breaks = np.flatnonzero(np.diff(rows) > 1)
        starts, ends = rows[np.r_[0, breaks + 1]], rows[np.r_[breaks, -1]]
        spans = (
            self.row_mark(a) if a == b else f"{self.row_mark(a)}–{self.row_mark(b)}"
            for a, b in zip(starts, ends, strict=True)
        )
        return f"{plural(self.row_noun, len(rows))} {listed(spans, len(starts))}"


def column_letters(position: int) -> str:
    """The letters by which a spreadsheet shows a column, counted from 0."""
    return (column_letters(position // 26 - 1) if position >= 26 else "") + chr(65 + position % 26)


def position_of(mark: str) -> int:
    """The zero-based position of a row number or of column letters."""
    if mark.isdigit():
        return int(mark) - 1
    return sum((ord(letter) - 64) * 26**at for at, letter in enumerate(mark.upper()[::-1])) - 1


def tidied(texts: pa.Array) -> pa.Array:
    """Cells without their padding, and with numbers and dates in ordinary digits."""
    texts = pc.utf8_trim(texts, _PADDING)
    if (pc.binary_length(texts).to_numpy() > _LONGEST_CELL).any():
        texts = pc.utf8_slice_codeunits(texts, 0, _LONGEST_CELL)
    wide = matches(texts, r"[！-～]|[^\P{Nd}0-9]")
    if not wide.any():
        return texts
    narrow = pa.array([text.translate(_TO_ASCII) for text in texts.filter(wide).to_pylist()])
    # Names keep their own spelling.
    figures = classify(narrow)[0] != Kind.TEXT
    wide[wide] = figures
    return pc.replace_with_mask(texts, wide, narrow.filter(figures))


def part_key(texts: pa.Array) -> pa.Array:
    """Texts as the keys of ``PARTS_OF_YEAR`` are written."""
    return pc.replace_substring_regex(pc.utf8_lower(texts), r"[ .*]|\([a-z]\)| [pr]$", "")


def classify(texts: pa.Array) -> tuple[NDArray[np.int8], Floats, NDArray[np.uint8]]:
    """The kind of each text and, for numbers, its value and style."""
    value, style = parse_plain(texts)
    kind = np.where(np.isnan(value), Kind.EMPTY, Kind.NUMBER).astype(np.int8)
    rest = np.flatnonzero(np.isnan(value) & (pc.binary_length(texts).to_numpy() > 0))
    iso = matches(texts.take(rest), ISO)
    kind[rest[iso]], rest = Kind.DATE, rest[~iso]
    if rest.size:
        encoded = pc.dictionary_encode(texts.take(rest))
        which = encoded.indices.to_numpy()
        kind[rest], value[rest], style[rest] = (
            a[which] for a in _classify_words(encoded.dictionary)
        )
    return kind, value, style


def _classify_words(words: pa.Array) -> tuple[NDArray[np.int8], Floats, NDArray[np.uint8]]:
    value, style = parse_dressed(words)
    lower = pc.utf8_lower(words)
    kind = np.full(len(words), Kind.TEXT, np.int8)
    kind[matches(lower, TIME_HEADING)] = Kind.TIME_HEADING
    kind[matches(lower, CLOCK)] = Kind.CLOCK
    kind[matches(words, MISSING)] = Kind.MISSING
    kind[~np.isnan(value)] = Kind.NUMBER
    short = np.flatnonzero((kind >= Kind.TEXT) & (pc.binary_length(words).to_numpy() < 60))
    words = words.take(short)
    parts = pc.is_in(part_key(words), pa.array(list(PARTS_OF_YEAR)))
    kind[short[parts.to_numpy(zero_copy_only=False)]] = Kind.PART_OF_YEAR
    digits = matches(words, r"\d\d|年") & (kind[short] == Kind.TEXT)
    if digits.any():
        kind[short[digits][parse_dates(words.filter(digits))["grain"] != Grain.NONE]] = Kind.DATE
    return kind, value, style
