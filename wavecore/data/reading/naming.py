"""Name each series by the fewest, most readable labels that tell it from the others."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wavecore.data.reading import vocabulary as words
from wavecore.data.reading.blocks import Block
from wavecore.data.reading.grid import Grid, Kind, Positions, position_of
from wavecore.data.reading.numbers import matches
from wavecore.data.reading.record import Record
from wavecore.errors import InputError

_CODE = r"^(?:[A-Z\d][A-Z\d_.:/$@#()-]{4,}|[a-z]{1,3}\d{4,})$"
"""Such as "Q:AA:H:1", "DGS10" or "v41690973". Shorter ones, such as "GDP" and "10Y", are names."""
_LINE = 80
_LONGEST_NAME = 300
_LONGEST_WORDS = 24
"""Characters in one line of a name that is stacked over several rows."""


@dataclass(frozen=True, eq=False)
class Field:
    """A row or column of labels, one for each series. The lowest ``rank`` makes the best names."""

    mark: str
    heading: str
    labels: pa.Array
    rank: tuple[float, ...]
    stacked: bool = False
    """Whether it is one line of names that run on over several rows."""
    continues: bool = False
    """Whether its words go on from those in the row above."""


def fingerprints(codes: np.ndarray, salt: int) -> np.ndarray:
    """Random 64-bit numbers for small codes. Sums of them are equal only for equal combinations."""
    table = np.random.default_rng(salt).integers(2**64, size=codes.max() + 1, dtype=np.uint64)
    return table[codes]


def essential(prints: list[np.ndarray], base: np.ndarray) -> list[int]:
    """Drop fingerprints, the last first, while they and ``base`` still tell as many rows apart."""
    total = sum(prints, base)
    wanted, kept = len(pd.unique(total)), []
    for position in reversed(range(len(prints))):
        if len(pd.unique(total - prints[position])) == wanted:
            total = total - prints[position]
        else:
            kept.append(position)
    return kept[::-1]


def key_field(mark: str, heading: str, labels: pa.Array, position: int) -> Field:
    """Rank a column of labels: names before codes, and units and remarks last."""
    sample = labels.slice(0, 2000)
    coded = matches(sample, r"^[^\p{Ll}\p{Lo} ]*$|^\S*[\d_]\S*$").mean() > 0.8
    wordy = matches(sample, r"(?s)^.{160}").mean() > 0.2
    rank = (
        bool(words.REMARK.search(heading)),
        matches(sample, r"^[\d.]*$").mean() > 0.8,
        bool(words.METADATA.search(heading) or wordy),
        coded or bool(words.CODE.match(heading)),
        # One series is better known by its title than by its country or frequency.
        len(labels) == 1 and not words.TITLE.search(heading),
        len(labels) == 1 and not words.KEY.search(heading),
        position,
    )
    if rank[1] and heading and matches(sample, r"\d").all():
        labels = pc.binary_join_element_wise(heading, labels, " ")
    return Field(mark, heading, labels, tuple(map(float, rank)))


def heading_fields(block: Block, columns: Positions) -> list[Field]:
    """The rows above a table that say something about these columns, top first."""
    grid, fields = block.grid, []
    rows = block.above[grid.kind[np.ix_(block.above, columns)].any(axis=1)]
    stub = 0 if block.time_column is None else block.time_column
    time_rows = rows[grid.kind[rows, stub] == Kind.TIME_HEADING]
    spanning, gappy = not grid.variables, set()
    starts = np.zeros(grid.kind.shape[1], dtype=bool)  # of the groups in the row above
    for row in rows:
        kinds = grid.kind[row, columns]
        heading = "" if stub in columns else grid.text(row, stub)
        labels = grid.texts(row, columns)
        spanning &= not kinds.all() or not grid.transposed
        headed = row in time_rows[-1:]
        filled = (grid.kind[row] > 0) & (np.arange(len(starts)) > stub)
        starts &= row - 1 in rows and not grid.transposed
        continues = starts[columns].sum() > 1 and not (filled & ~starts)[columns].any()
        if spanning and row != rows[-1] and not (headed and kinds.all()):
            # A merged heading stands in the first of its columns, and ends with the one above it.
            source = np.maximum.accumulate(np.where(filled | starts, np.arange(len(starts)), 0))
            source = np.where(source[columns] > stub, source[columns], columns)
            # Stacked names end level with the heading of the dates; headings of groups start there.
            on_top = (time_rows <= row).any() and kinds[0] != Kind.EMPTY
            certain = grid.transposed or on_top or continues
            if certain or _spans(grid, row, source, columns, rows[rows > row]):
                labels = grid.texts(row, source)
                starts = (starts | filled) & (not kinds.all())
            else:
                gappy.add(grid.row_mark(row))
        if grid.transposed:
            fields.append(key_field(grid.row_mark(row), heading, labels, row))
            continue
        figures = ((kinds == Kind.NUMBER) | (kinds == Kind.DATE) | (kinds == Kind.MISSING)).any()
        figures &= not (kinds >= Kind.TEXT).any()
        first = labels[0].as_py()
        aside = words.METADATA.search(heading) or words.REMARK.search(heading)
        doubts = (
            bool(figures) and not headed,
            bool(aside or (words.UNIT.match(first) and not headed)),
            len(columns) == 1 and bool(words.GENERIC.match(first)),
        )
        # Unless a row says what it is, the last one names the columns; but where labelled
        # remarks come last, the first unlabelled row does.
        last_is_plain = not grid.text(rows[-1], stub) or stub in columns
        order = -row if heading or last_is_plain else row - 1e6
        titled = bool(words.TITLE.search(heading)) and len(heading) < 25
        full = (kinds > 0).mean() > 0.5
        rank = (*doubts, not headed, not full, not titled, row if titled else order)
        if fields and row - 1 in rows and not grid.variables:
            continues = continues or _mid_phrase(fields[-1].labels, labels)
        ranks = tuple(map(float, rank))
        fields.append(Field(grid.row_mark(row), heading, labels, ranks, continues=bool(continues)))
    if not (grid.transposed or grid.variables):
        fields = _words_before_codes(fields)
    return _with_stack(fields, gappy) if gappy else fields


def _mid_phrase(upper: pa.Array, lower: pa.Array) -> bool:
    """Whether a name breaks at a small word, as in "Growth" above "on previous quarter"."""
    small = "(?:on|of|to|from|and|for|at|by|over|with|auf|zum|gegenüber|und|de|du|des|sur)"
    return bool((matches(upper, rf" {small}$") | matches(lower, rf"^{small} ")).any())


def _words_before_codes(fields: list[Field]) -> list[Field]:
    """Rank a row of codes below rows of words, if those alone tell the series apart."""
    best = min(fields, key=lambda field: field.rank, default=None)
    if best is None or not matches(best.labels, _CODE).all():
        return fields
    wordy = [
        field
        for field in fields[: fields.index(best)]
        if not any(field.rank[:3])
        and matches(field.labels, r"^[^:]*(?:[\p{Ll}\p{Lo}]{3}|\pL \pL)").all()
        # What the file calls a description, and fills a line, stays one.
        and not ("description" in field.heading.lower() and _longest(field.labels) > _LINE)
    ]
    if not wordy or _distinct(*(field.labels for field in wordy)) < len(best.labels):
        return fields

    def ranked(field: Field) -> Field:
        repeats = _distinct(field.labels) < len(field.labels)
        extra = (float(field not in wordy), float(repeats))
        return replace(field, rank=(*field.rank[:3], *extra, *field.rank[3:]))

    return [ranked(field) for field in fields]


def _distinct(*lines: pa.Array) -> int:
    return len(pc.binary_join_element_wise(*lines, "\n").unique())


def _spans(grid: Grid, row: int, source: Positions, columns: Positions, below: Positions) -> bool:
    """Whether a row's cells each head several columns, or are only first words of single names."""
    own = grid.kind[row, columns] != Kind.EMPTY
    texts = grid.texts(row, columns[own])
    title = own[0] and own.sum() == 1
    if title or own.all() or row in grid.merged_rows or _longest(texts) > _LONGEST_WORDS:
        return True

    lower = [grid.texts(other, columns) for other in below]
    if _distinct(grid.texts(row, source), *lower) > _distinct(grid.texts(row, columns), *lower):
        return True
    alike = _distinct(lower[0].filter(own)) == 1
    in_groups = not own[-1] and not (own[1:] & own[:-1]).any()
    unneeded = len(lower) == 1 and _distinct(*lower) == len(columns)
    return bool(own[0] and (alike or (in_groups and unneeded)))


def _longest(texts: pa.Array) -> int:
    return pc.max(pc.utf8_length(texts)).as_py() or 0


def _with_stack(fields: list[Field], gappy: set[str]) -> list[Field]:
    """Mark the adjacent rows of words, from one with gaps down to one that is labelled."""
    marked, next_row = [], None
    for field in fields:
        wordy = not any(field.rank[:2]) and _longest(field.labels) <= _LONGEST_WORDS
        stacked = wordy and (field.mark in gappy or int(field.mark) == next_row)
        goes_on = stacked and (field.mark in gappy or not field.heading)
        next_row = int(field.mark) + 1 if goes_on else None
        marked.append(replace(field, stacked=stacked))
    return marked


def best_fields(fields: list[Field]) -> list[Field]:
    """The fewest and best of the fields that tell the series apart, in the file's order."""
    if not fields:
        return []
    by_letter = fields[0].mark.isalpha()
    ranked = sorted(fields, key=lambda field: field.rank)
    codes = {field: field.labels.dictionary_encode().indices.to_numpy() for field in ranked}
    prints = {field: fingerprints(codes[field], salt) for salt, field in enumerate(ranked)}
    varied = [field for field in ranked if codes[field].any()]
    # Figures and remarks tell series apart by accident, so they serve only if most names repeat.
    telling = [field for field in varied if not any(field.rank[: 1 + by_letter])] or varied[:1]
    if telling and len(pd.unique(sum(prints[x] for x in telling))) <= len(ranked[0].labels) / 2:
        telling += [field for field in varied if field not in telling and by_letter]
    chosen = ranked[:1]
    if telling and (by_letter or not telling[0].rank[0] or ranked[0].rank[0]):
        first, *rest = (prints[field] for field in telling)
        chosen = [telling[0], *(telling[1 + position] for position in essential(rest, first))]
    stacked = any(field.stacked for field in chosen)
    chosen = [field for field in fields if field in chosen or (stacked and field.stacked)]
    return chosen if by_letter else _whole_phrases(fields, chosen)


def _whole_phrases(fields: list[Field], chosen: list[Field]) -> list[Field]:
    """Add the rows that a chosen row's words run on from or into, and those between two chosen."""
    phrases = np.cumsum([not field.continues for field in fields])
    places = [at for at, field in enumerate(fields) if field in chosen]
    kept = []
    for at, field in enumerate(fields):
        figures, aside = field.rank[:2]
        labelled = any(x.search(field.heading) for x in (words.METADATA, words.REMARK, words.CODE))
        between = places[0] < at < places[-1] and (not aside or _distinct(field.labels) > 1)
        if at in places or (
            not (figures or labelled) and (between or phrases[at] in phrases[places])
        ):
            kept.append(field)
    return kept


def choose_fields(fields: list[Field], noun: str, record: Record) -> list[Field]:
    """The fields that make the names, in the file's order: the user's choice or the best."""
    if not fields:
        return []
    by_letter, chosen = fields[0].mark.isalpha(), best_fields(fields)
    guess = ",".join(field.mark for field in chosen)
    choices = {guess: f"{noun.title()}s {guess.replace(',', ' and ')}"} if len(chosen) > 1 else {}
    for field in fields:
        choices[field.mark] = f"{noun.title()} {field.mark} ({field.labels[0].as_py()[:40]})"
    wanted = record.options.get("names_in", guess)
    # The user's choice is about rows or about columns, and of stacked tables about the first.
    elsewhere = "names_in" in record.guesses and wanted not in choices
    if wanted == "none" or (wanted[0].isalpha() == by_letter and not elsewhere):
        guess = record.decide("names_in", guess, choices | {"none": "Nowhere: use positions"})
    marks = {position_of(mark) for mark in guess.split(",") if guess != "none"}
    chosen = [field for field in fields if position_of(field.mark) in marks]
    if len(chosen) < len(marks):
        raise InputError(f"There are no names in {noun} {guess}. Choose another {noun}.")
    return chosen


def join_labels(fields: list[Field], size: int, separator: str = ", ") -> list[str]:
    """Join each series' labels, each on one line, leaving out blanks and repeats."""
    if not fields:
        return [""] * size
    if all(field.stacked for field in fields):
        separator = " "
    names = []
    for labels in zip(*(field.labels.to_pylist() for field in fields), strict=True):
        name, seen = "", {""}
        for field, label in zip(fields, (" ".join(x.split()) for x in labels), strict=True):
            if label not in seen:
                runs_on = field.continues and separator == ", " and not label[0].isupper()
                name += (" " if runs_on else separator) + label if name else label
                seen.add(label)
        names.append(_shortened(name))
    return names


def _shortened(name: str) -> str:
    """Cut the middle from a long name, as its end often tells it from its neighbours."""
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[: half - 1]}…{name[-half:]}"


def under_sections(block: Block, columns: Positions, names: list[str]) -> list[str]:
    """Put before each repeated name the last line without values, such as "Exports", above it."""
    repeated = pd.Index(names).duplicated(keep=False)
    if not (block.grid.transposed and repeated.any()):
        return names
    grid, bare = block.grid, block.columns[~block.kinds().any(axis=0)]
    titles = bare[(grid.kind[np.ix_(block.above, bare)] >= Kind.TEXT).any(axis=0)]
    longer = names.copy()
    for at in np.flatnonzero(repeated & (columns > titles.min(initial=columns[-1]))):
        title = titles[np.searchsorted(titles, columns[at]) - 1]
        row = block.above[np.argmax(grid.kind[block.above, title] >= Kind.TEXT)]
        longer[at] = _shortened(f"{grid.text(row, title).rstrip(':')}, {names[at]}")
    return longer if len(set(longer)) > len(set(names)) else names


def descriptions(fields: list[Field], chosen: list[Field], size: int) -> list[str]:
    """The other labels of each series, such as its full title and unit, for searching."""
    spare = [field for field in fields if field not in chosen and not field.rank[0]]
    spare = [field for field in spare if re.search(r"[^\W\d]", field.labels[0].as_py())]
    return join_labels(sorted(spare, key=lambda field: field.rank)[:3], size, " · ")
