"""Read R's .rda and .rds files: data frames, ts, zoo and xts objects, matrices and vectors.

Only rdata's parser is used. It builds a tree of plain values and evaluates nothing, so functions
and formulas in the file are passed over.
"""

import marshal
import sys
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

_DEEPEST_LIST = 3
_PERIOD_LETTERS = {2: "H", 4: "Q", 12: "M", 52: "W"}
_LATIN1 = 4


class TooLargeError(Exception):
    pass


@dataclass
class Column:
    name: str
    texts: list[str]
    numeric: bool = False
    label: str = ""


@dataclass
class Reader:
    """``cells`` is how many more may be read."""

    cells: int
    encoding: str
    notes: list[str] = field(default_factory=list)

    def text(self, char: Any) -> str:
        raw = _resolved(char).value or b""
        try:
            return raw.decode("cp1252" if char.info.gp & _LATIN1 else "utf-8")
        except UnicodeDecodeError:
            return raw.decode(self.encoding, "replace")

    def pairs(self, node: Any) -> dict[str, Any]:
        """The named items of a pairlist, such as an object's attributes."""
        found = {}
        while node is not None and _kind(node) == "LIST":
            if node.tag is not None:
                found[self.text(_resolved(node.tag).value)] = _resolved(node.value[0])
            node = node.value[1]
        return found

    def words(self, node: Any) -> list[str]:
        if node is None or _kind(node) not in ("STR", "INT", "REAL"):
            return []
        if _kind(node) == "STR":
            return [self.text(char).replace("\x00", "") for char in node.value]
        return _written(_numbers(node))

    def tables(self, name: str, node: Any, depth: int = 0) -> Iterator[tuple[str, list[Column]]]:
        about = self.pairs(node.attributes)
        if _kind(node) == "VEC" and "data.frame" not in self.words(about.get("class")):
            names = self.words(about.get("names")) or map(str, range(1, len(node.value) + 1))
            if depth < _DEEPEST_LIST:
                yield from self.members(name, dict(zip(names, node.value, strict=False)), depth + 1)
        elif columns := self.columns("" if "dim" in about or _kind(node) == "VEC" else name, node):
            if len(columns) == 1 and not columns[0].name:
                columns[0].name = name
            yield name, [*self.dates(node, about), *columns]

    def members(
        self, owner: str, nodes: dict[str, Any], depth: int = 0
    ) -> Iterator[tuple[str, list[Column]]]:
        """The tables among named objects. Vectors with the same dates or length make one."""
        vectors: dict[tuple[Any, ...], tuple[list[str], list[Column]]] = {}
        for name, node in nodes.items():
            node = _resolved(node)
            plain = _kind(node) != "VEC" and "dim" not in self.pairs(node.attributes)
            full = f"{owner}${name}" if owner and not plain else name
            for title, columns in () if name.startswith(".") else self.tables(full, node, depth):
                if plain:
                    key = (len(columns[-1].texts), *(tuple(x.texts) for x in columns[:-1]))
                    names, table = vectors.setdefault(key, ([], columns[:-1]))
                    names.append(title)
                    table.append(columns[-1])
                else:
                    yield title, columns
        for names, table in vectors.values():
            yield ", ".join(names)[:100], table

    def columns(self, name: str, node: Any) -> list[Column]:
        """A vector as one column; a matrix or a data frame as several."""
        about = self.pairs(node.attributes)
        classes = self.words(about.get("class"))
        if _kind(node) == "VEC":
            names = self.words(about.get("names"))
            parts = dict(enumerate(map(_resolved, node.value)))
            if "POSIXlt" in classes:
                year, month, day = (_numbers(parts[at]) for at in (5, 4, 3))
                days = zip(year + 1900, month + 1, day, strict=True)
                return [Column(name, ["{:.0f}-{:02.0f}-{:02.0f}".format(*x) for x in days])]
            if "data.frame" not in classes:
                return []
            return [x for at in parts for x in self.columns(names[at], parts[at])]
        if _kind(node) not in ("STR", "INT", "REAL", "LGL"):
            return []
        self.cells -= len(node.value)
        if self.cells < 0:
            raise TooLargeError
        texts, numeric = self.values(node, about, classes)
        if "dim" not in about or len(about["dim"].value) == 1:
            return [Column(name, texts, numeric, " ".join(self.words(about.get("label"))[:1]))]
        if len(about["dim"].value) > 2:
            return []
        height, width = map(int, about["dim"].value)
        names = self.words(about["dimnames"].value[1]) if "dimnames" in about else []
        names = names or ([f"Series {n + 1}" for n in range(width)] if width > 1 else [""])
        names = [".".join(filter(None, (name, own))) for own in names]
        return [
            Column(x, texts[n * height : (n + 1) * height], numeric) for n, x in enumerate(names)
        ]

    def values(
        self, node: Any, about: dict[str, Any], classes: list[str]
    ) -> tuple[list[str], bool]:
        """A vector's texts, and whether they are numbers."""
        if _kind(node) == "STR":
            return self.words(node), False
        numbers = _numbers(node)
        if "levels" in about:
            levels = dict(enumerate(self.words(about["levels"]), 1))
            return [levels.get(code, "") for code in numbers.tolist()], False
        if "integer64" in classes:  # Whole numbers, stored in the bits of doubles.
            whole = node.value.view(np.int64)
            return _written(np.where(whole == np.iinfo(np.int64).min, np.nan, whole)), True
        if {"Date", "dates"} & set(classes) and "yearmonth" not in classes:
            return _moments(86_400 * numbers, "UTC"), False
        if "yearmonth" in classes:
            return [day[:7] for day in _moments(86_400 * numbers, "UTC")], False
        if "POSIXct" in classes or "tclass" in about:
            return _moments(numbers, "".join(self.words(about.get("tzone"))[:1])), False
        if {"yearmon", "yearqtr"} & set(classes):
            return _periods(numbers, 12 if "yearmon" in classes else 4), False
        return _written(numbers), True

    def dates(self, node: Any, about: dict[str, Any]) -> list[Column]:
        """The column that dates or names an object's rows, if it has one."""
        classes = self.words(about.get("class"))
        if "xts" in classes or "positions" in about:
            index = about.get("index") or about["positions"]
            zone = self.pairs(index.attributes).get("tzone") or about.get(".indexTZ")
            return [Column("Date", _moments(_numbers(index), "".join(self.words(zone)[:1])))]
        if "zoo" in classes and "index" in about:
            index = about["index"]
            if "frequency" in about and index.attributes is None:
                return self.calendar(_numbers(index), float(about["frequency"].value[0]))
            own = self.pairs(index.attributes)
            texts, numeric = self.values(index, own, self.words(own.get("class")))
            return [Column("" if numeric else "Date", texts, numeric)]
        parts = node.value if _kind(node) == "VEC" else [node]
        for part in map(_resolved, parts):
            if (span := self.pairs(part.attributes).get("tsp")) is not None:
                start, end, frequency = map(float, span.value)
                count = min(round((end - start) * frequency) + 1, len(part.value))
                if found := self.calendar(start + np.arange(count) / frequency, frequency):
                    return found
        rows = about["dimnames"].value[0] if "dimnames" in about else None
        rows = (
            about.get("row.names") or rows or (None if parts is node.value else about.get("names"))
        )
        names = self.words(rows and _resolved(rows))
        # Rows that are only numbered are stored as NA and their count.
        numbered = not names or not names[0] or (names[0].isdigit() and int(names[0]) < 1000)
        return [] if numbered else [Column("", names)]

    def calendar(self, years: np.ndarray, frequency: float) -> list[Column]:
        if not years.size or not 1000 <= years[0] <= years[-1] < 2200:
            return []
        if frequency <= 1:
            return [Column("Year", _written(np.floor(years + 1e-6)), True)]
        if frequency in _PERIOD_LETTERS:
            return [Column("Date", _periods(years, int(frequency)))]
        if 52 < frequency < 53 or 365 <= frequency <= 366:
            first = np.datetime64(str(int(years[0])), "D").astype(int) + round(years[0] % 1 * 365)
            days = first + np.arange(len(years)) * round(365 / frequency)
            return [Column("Date", _moments(86_400.0 * days, "UTC"))]
        self.notes.append(
            f"R gives {frequency:g} values a year from {years[0]:.0f}, but not their dates."
        )
        return []


def _resolved(node: Any) -> Any:
    return node if node.referenced_object is None else node.referenced_object


def _kind(node: Any) -> str:
    return node.info.type.name


def _numbers(node: Any) -> np.ndarray:
    return np.ma.filled(node.value.astype(float), np.nan)


def _written(numbers: np.ndarray) -> list[str]:
    return [repr(x).removesuffix(".0") if x == x else "NA" for x in numbers.tolist()]


def _periods(years: np.ndarray, frequency: int) -> list[str]:
    """Write 1990.25 as 1990Q2."""
    counts, letter = np.floor(years * frequency + 0.01).tolist(), _PERIOD_LETTERS[frequency]
    return [
        f"{n // frequency:.0f}{letter}{n % frequency + 1:.0f}" if n == n else "" for n in counts
    ]


def _moments(seconds: np.ndarray, zone: str) -> list[str]:
    """Seconds since 1970 as the clock showed them."""
    known = seconds[np.isfinite(seconds)]
    hours = (known - known[:1] + 43_200) % 86_400
    if not zone and known.size and np.ptp(hours) <= 3600:
        # The writer's time zone is not stored, so one time of day throughout is their midnight.
        seconds = np.floor(seconds / 86_400 + 0.55) * 86_400
    times = pd.to_datetime(np.round(seconds), unit="s", utc=True, errors="coerce")
    try:
        times = times.tz_convert(zone or "UTC")
    except (KeyError, ValueError, OSError):
        return _moments(seconds, "")
    texts = times.tz_localize(None).astype(str)
    return [text if isinstance(text, str) and text != "NaT" else "" for text in texts]


def _sheet(name: str, columns: list[Column], notes: list[str]) -> tuple[Any, ...]:
    height = max(len(column.texts) for column in columns)
    columns = [column for column in columns if len(column.texts) == height]
    rows = zip(*([x.label, x.name, *x.texts] for x in columns), strict=True)
    typed = bytes(column.numeric for column in columns) * (height + 2)
    texts = "\x00".join(text for row in rows for text in row)
    return name, True, len(columns), texts, typed, set(), [f"Read as R data: {name}.", *notes]


def sheets(parsed: Any, saved: bool, cells: int, characters: int) -> list[tuple[Any, ...]] | str:
    """``saved`` says that the file is an .rda, which names its objects."""
    windows = (parsed.extra.encoding or "").lower()
    reader = Reader(cells, windows if windows.startswith("cp12") else "cp1252")
    named = reader.pairs(parsed.object) if saved else {}
    tables = reader.members("", named) if saved else reader.tables("Value", parsed.object)
    found = []
    try:
        for name, columns in tables:
            characters -= sum(sum(map(len, x.texts)) for x in columns if not x.numeric)
            if characters < 0:
                return "The R file has more text than the limit of 100,000,000 characters."
            found.append(_sheet(name, columns, reader.notes))
            reader.notes = []
    except TooLargeError:
        return f"The R file has more than the limit of {cells:,} cells."
    return found or "The R file holds no data frame, time series, matrix or vector of numbers."


def main(most_cells: int, most_characters: int) -> None:
    from rdata.parser import parse_data

    output = sys.stdout.buffer
    output.write(b"+")
    output.flush()
    data = sys.stdin.buffer.read()
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(5000)  # The parser goes one level down for each saved object.
    parsed = parse_data(data)
    marshal.dump(sheets(parsed, data.startswith(b"RD"), most_cells, most_characters), output)


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
