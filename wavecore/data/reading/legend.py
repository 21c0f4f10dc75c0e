"""What a file says about itself: its frequency, and its signs for missing values and for zero."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from wavecore.data.dataset import Dataset
from wavecore.data.reading import vocabulary as words
from wavecore.data.reading.blocks import Block
from wavecore.data.reading.grid import Grid, Kind
from wavecore.data.reading.numbers import matches
from wavecore.data.reading.record import Record
from wavecore.data.wording import counted, quoted
from wavecore.errors import InputError

DASHES = {"missing": "A missing value", "zero": "Zero"}
_MOST_LINES = 200
_CELLS_IN_LINE = 12
_MOST_WORDS = 6
_OFTEN = 3
_SOME_VALUE = rf"(?:{words.ZERO}|tr|trace|neg|negligible|unch|unchanged|same|ditto)\.?"
"""Words that stand for a value, and so remain text for the user to settle."""
_FAR = 3
"""A code lies beyond all other values by this many times their range."""

_DASH = r"[-–—−―]"
# A dash that is spoken of, and not one that joins two phrases.
_SIGN = (
    rf"(?:(?:^|[;:,.=]\s|\s\s){_DASH}|[\"'“„«(\[] ?{_DASH} ?[\"'”“»)\]]|{_DASH}(?= ?=)"
    r"|dash(?:es)?|strich)"
)
_MEANS = (
    r"(?:[\s=:]|\b(?:means?|denotes?|indicates?|represents?|stands?|for|bedeutet|is|are|an?|the|of"
    r"|values?|magnitude|quantity|amount|data|figures?|exactly|true|absolute|genau|equal|to"
    r"|shown|written|indicated|denoted|represented|marked|as|by|with|zahlenwert|ist"
    r"|résultat|valeur|valor|dato|dado|numérico|igual)\b)*"
)
_NUMBER = r"(?<![\w.])-?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?(?!\w|\.\d)"
_CODE = r"(?:-9|-?99|-[78]{3})[\d.,]*|.*e\+?\d\d"
_CODED = (
    r"(?:coded|indicated|denoted|marked|shown|represented|written|set)(?: (?:as|by|with|to))? \W?"
)
_SAYS = r"(?:=|means?|denotes?|indicates?)"
_USUAL_CODES = [
    sign * float(digits)
    for sign in (-1, 1)
    for digits in (
        *(f"{'9' * whole}.{'9' * decimals}" for whole in range(2, 9) for decimals in range(4)),
        *(digit * length for digit in "78" for length in (3, 4, 5)),
        *("32766", "32767", "32768", "1e20", "1e30", "1e36"),
    )
]


def stated_frequencies(grid: Grid) -> set[str]:
    """The frequencies named after a label such as "Frequency", along a row or down a column.

    Those cells become plain text, so that "Month" there is not taken for a heading of dates.
    """
    found = set()
    for view in (grid, grid.transpose()):
        rows, columns = np.nonzero(view.kind[:100, :30] >= Kind.TEXT)
        labelled = matches(view.texts(rows, columns), words.FREQUENCY_LABEL)
        for row, column in zip(rows[labelled][:10], columns[labelled], strict=False):
            after = column + 1 + np.flatnonzero(view.kind[row, column + 1 :])
            texts = view.texts(row, after[:2000]).to_pylist()
            own = view.text(row, column).partition(":")[2]
            named = [_frequency(text) for text in ([own] if own else dict.fromkeys(texts))]
            if named and all(named):
                found.update(named)
                view.kind[row, after[view.kind[row, after] == Kind.TIME_HEADING]] = Kind.TEXT
    return found


def _frequency(text: str) -> str:
    known = words.FREQUENCY_NAMES.items()
    return next((name for name, form in known if form.match(text.strip())), "")


def legend_lines(sheet: Grid, blocks: list[Block]) -> list[str]:
    """The text of the rows that hold no data: titles, notes and legends."""
    prose = np.asarray((sheet.kind >= Kind.TEXT).any(axis=1))
    for block in blocks:
        if block.grid.transposed:
            series = block.columns[(block.kinds() == Kind.NUMBER).sum(axis=0) > 1]
            prose[series[series < len(prose)]] = False
        else:
            prose[block.rows] = False
    rows = np.flatnonzero(prose)
    lines = []
    for row in np.union1d(rows[:_MOST_LINES], rows[-_MOST_LINES:]):
        filled = np.flatnonzero(sheet.kind[row])[:_CELLS_IN_LINE]
        lines.append("  ".join(sheet.texts(row, filled).to_pylist())[:1000])
    return lines


def settle_dashes(blocks: list[Block], lines: list[str], record: Record) -> None:
    """Turn single dashes into zeros, in place, if the legend or the user says that they are."""
    found = []
    for block in blocks:
        kinds = block.kinds()
        rows, columns = np.nonzero((kinds == Kind.MISSING) & (kinds == Kind.NUMBER).any(axis=0))
        rows, columns = block.rows[rows], block.columns[columns]
        dashes = matches(block.grid.texts(rows, columns), rf"^{_DASH}$")
        found.append((block.grid, (rows[dashes], columns[dashes])))
    count = sum(len(cells[0]) for _, cells in found)
    if not count:
        return
    held = f"A dash stands in place of a number in {counted(count, 'cell')}."
    guess, line = _meaning_of_dash(lines)
    question = f"{held} Does it mean zero, or a missing value? It was read as missing."
    meaning = record.decide("dash", guess, DASHES, "" if line else question)
    if "dash" in record.options:
        record.note(f"{held} It was read as {meaning}.")
    elif line:
        record.note(f"{held} It was read as {meaning}, since the file says {quoted(line)}.")
    if meaning == "zero":
        for grid, cells in found:
            grid.kind[cells], grid.value[cells] = Kind.NUMBER, 0


def settle_words(blocks: list[Block], lines: list[str], record: Record) -> None:
    """Mark as missing, in place, a word that keeps standing among numbers, such as "closed"."""
    given = _given(record)[1]
    if given and not set(given) & set(blocks[0].grid.words.unique().to_pylist()):
        raise InputError(f"No cell holds {quoted(given[0])}, which was given as missing.")
    for block in blocks:
        grid, kinds = block.grid, block.kinds()
        mixed = (kinds == Kind.NUMBER).any(axis=0) & (kinds >= Kind.TEXT).any(axis=0)
        if block.times is None or not pd.Index(block.times).is_unique:
            # In a long table, a few numbers and "Total" make a key.
            values = pd.DataFrame(grid.value[np.ix_(block.rows, block.columns[mixed])])
            mixed[mixed] = values.nunique() > np.minimum(values.count() / 3, 200)
        rows, columns = np.nonzero((kinds >= Kind.TEXT) & mixed)
        rows, columns = block.rows[rows], block.columns[columns]
        found = grid.texts(rows, columns).dictionary_encode()
        codes, texts = found.indices.to_numpy(), found.dictionary.to_pylist()
        for code, count in enumerate(np.bincount(codes)):
            word = texts[code]
            if word in given or (len(texts) <= _MOST_WORDS and _means_missing(word, count, lines)):
                grid.kind[rows[codes == code], columns[codes == code]] = Kind.MISSING
                record.note(
                    f"{quoted(word)} was read as a missing value in {counted(count, 'cell')}."
                )


def _means_missing(word: str, count: int, lines: list[str]) -> bool:
    """A short word without digits that comes again and again, or that the legend explains so."""
    if not re.fullmatch(r"[^\d<>≤≥]{1,20}", word) or re.fullmatch(_SOME_VALUE, word.lower()):
        return False
    explained = rf"(?i)(?<!\w){re.escape(word)}\W{{1,4}}{_MEANS}(?:{words.ABSENT})"
    return count >= _OFTEN or any(re.search(explained, line) for line in lines)


def _given(record: Record) -> tuple[list[str], list[str]]:
    """The numbers and the words that the user says are missing values."""
    marks = record.options.get("missing", "none").split(",")
    numbers = [mark for mark in marks if re.fullmatch(_NUMBER, mark.lstrip("+"))]
    return numbers, [mark.strip() for mark in marks if mark not in (*numbers, "none")]


def _meaning_of_dash(lines: list[str]) -> tuple[str, str]:
    """The meaning that the legend gives a dash, and the line that says so."""
    for line in lines:
        for meaning, word, other in (
            ("zero", words.ZERO, words.ABSENT),
            ("missing", words.ABSENT, words.ZERO),
        ):
            # "Nil or not available" settles nothing.
            word = rf"\b(?:{word})\b(?![- ]coupon|,? (?:or|oder|ou) (?:{other}))"
            if re.search(rf"(?i){_SIGN}{_MEANS}{word}|{word}{_MEANS} (?:{_SIGN}|{_DASH}$)", line):
                return meaning, line
    return "missing", ""


def without_missing_codes(dataset: Dataset, lines: list[str], record: Record) -> Dataset:
    """Blank the numbers that stand for missing values. Ask about one that only looks the part."""
    values = dataset.frame.to_numpy()
    declared = {code: line for line in lines for code in _declared_codes(line)}
    codes = [code for code in declared if (values == code).any()]
    suspects = _suspect_codes(values, codes)
    given = _given(record)[0]
    if not (codes or suspects or given or record.options.get("missing") == "none"):
        return dataset
    question, choices = "", {}
    if suspects:
        question = (
            f"Does {_written(suspects, ' or ')} stand for a missing value? It is far from all "
            "other values of its series, and many publishers use it so. It was read as a true "
            "value."
        )
    for offer in filter(None, (codes, codes + suspects)):
        choices[_written(offer)] = f"{_written(offer, ' or ')} is a missing value"
    choices["none"] = "Every number is a true value"
    chosen = record.decide("missing", _written(codes) or "none", choices, question)
    if "missing" in record.options:
        chosen = ",".join(given)
    if chosen in ("none", ""):
        return dataset
    coded = np.isin(values, [float(code) for code in chosen.split(",")])
    where = counted(int(coded.sum()), "cell")
    note = f"{chosen.replace(',', ' or ')} was read as a missing value in {where}"
    if "missing" not in record.options:
        note += f", since the file says {quoted(declared[codes[0]].rstrip('.'))}"
    record.note(f"{note}.")
    return replace(dataset, frame=dataset.frame.mask(coded))


def _written(codes: list[float], separator: str = ",") -> str:
    return separator.join(f"{code:.15g}" for code in codes)


def _declared_codes(line: str) -> list[float]:
    """The numbers that a line about missing values names as codes, but not its years or counts."""
    codes = []
    for sentence in re.split(r"\.\s(?=[A-Z])", line):
        sentence = " ".join(sentence.lower().replace("−", "-").split())
        if not re.search(rf"(?<![a-z])(?:{words.ABSENT})(?![a-z])", sentence):
            continue
        for number in re.finditer(_NUMBER, sentence):
            before, after = sentence[: number.start()], sentence[number.end() :]
            if (
                re.fullmatch(_CODE, number[0])
                or re.search(rf"{_CODED}$", before)
                or re.match(rf"\W? ?{_SAYS} ?(?:an? )?(?:{words.ABSENT})", after)
                or (before.endswith("values of ") and re.match(rf" are (?:{words.ABSENT})", after))
                or (number[0].startswith("-") and re.search(r"(?:[:=]|values?) ?$", before))
            ):
                codes.append(float(number[0].replace(",", ".")))
    return codes


def _suspect_codes(values: np.ndarray, declared: list[float]) -> list[float]:
    """Numbers such as -999 that lie far from all the ordinary values of their series."""
    extremes = np.r_[np.fmin.reduce(values), np.fmax.reduce(values)].reshape(2, -1)
    values = values[:, np.isin(extremes, _USUAL_CODES + declared).any(axis=0)]
    odd = np.isin(values, _USUAL_CODES + declared)
    others = pd.DataFrame(values).mask(odd)
    low, high = others.min(), others.max()
    suspects = []
    for code in np.setdiff1d(values[odd], declared):
        beyond = np.maximum(low - code, code - high) > _FAR * (high - low)
        # A rate of 99.9 or an index of 999 is common; a code must also dwarf the other values.
        dwarfs = code < 0 or 2 * high < code
        if (beyond & dwarfs & (others.count() > 2) & (values == code).any(axis=0)).any():
            suspects.append(float(code))
    return suspects
