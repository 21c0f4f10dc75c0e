"""Read numbers as they are written: either decimal mark, thousands marks, units and flags."""

from enum import IntFlag

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from wavecore.checks import Floats
from wavecore.data.reading.record import Record


class Style(IntFlag):
    """How a number was written."""

    POINT = 1
    """Makes sense only if the decimal mark is a point: 1.5, or 1,234,567."""
    COMMA = 2
    OPEN_POINT = 4
    """1.234, in which the mark may set off decimals or thousands. Held as decimals for now."""
    OPEN_COMMA = 8
    PERCENT = 16
    SCALED = 32
    FLAGGED = 64
    BRACKETED = 128


MISSING = (
    r"(?i)^(?:[(\[]?[-–—−―‐.…‥·•・_*/?× ]+[)\]]?|:(?: ?@?[a-z]{1,3})?|\.[a-z]|n\.?/?[adc]\.?"
    r"|nan|nat|null|none|missing|<na>|#n/a.*|#na|#nv|n\. a\.|k\.a\."
    r"|\((?:na|n/a|d|x|s)\)|\[[xcz]\]|no data)$"
)
_PLAIN = r"^[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d{1,3})?$"
_OPEN = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"
_SPACE = r"[ \x{a0}\x{202f}\x{2009}]"
_MONEY = rf"(?:(?:US|R|A|C)?[$€£¥₹]|USD|EUR|GBP|CHF){_SPACE}?"
_POWERS = {"k": 3, "tsd": 3, "m": 6, "mn": 6, "mio": 6, "b": 9, "bn": 9, "mrd": 9, "t": 12}
# A small letter after a space is a statistical flag ("1.2 b", a break), never a multiplier.
_DRESSED = (
    rf"^'?(?P<open>\()?(?P<sign>[-+−–])?{_SPACE}?(?:{_MONEY})?(?P<inner>[-−])?"
    rf"(?P<digits>[.,]?\d(?:[\d.,'’]|{_SPACE}\d)*)(?P<exponent>[eE][-+]?\d{{1,3}})?"
    rf"(?P<power>[kmb]|{_SPACE}?(?:[KMBT]|bn|mn|Mio\.?|Mrd\.?|Tsd\.?))?"
    rf"(?P<percent>{_SPACE}?%)?(?:{_SPACE}?{_MONEY})?(?P<close>\))?(?P<after>-)?"
    rf"(?P<flag>{_SPACE}+(?:[bcdefimnprsuvz]{{1,3}}|[ACDEFPRU])|[preEPR]"
    rf"|{_SPACE}*(?:[*†‡¹²³⁰-⁹⁽⁾]+|\([A-Za-z]{{1,2}}\)|\(\d\)|\[[A-Za-z\d ]{{1,8}}\]))?$"
)
# A footnote's "1)" or "a)", which loses its superscript when a cell is read: "98,821)".
_FOOTNOTE = (
    rf"^(?:([^(]*\d)(?:{_SPACE}\d\d?|{_SPACE}?[a-z])|([-+−]?[\d.,]*\d[.,]\d+)\d)\)"
    rf"(?:,?{_SPACE}?\w\))*$"
)
_OTHER_MARK = rf"(?:{_SPACE}|['’])"
_GROUPED = (
    (r"^[1-9]\d{0,2}(?:(?:,\d{3})+|(?:,\d\d)+,\d{3})(?:\.\d*)?$", ",", Style.POINT),
    (r"^[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$", r"\.", Style.COMMA),
    (rf"^[1-9]\d{{0,2}}(?:{_OTHER_MARK}\d{{3}})+(?:[.,]\d*)?$", _OTHER_MARK, Style(0)),
)


def matches(texts: pa.Array, pattern: str) -> NDArray[np.bool_]:
    """Which of the texts match a regular expression, in RE2's syntax and linear time."""
    if not len(texts):  # Compiling the pattern is most of the cost for a small file.
        return np.zeros(0, dtype=bool)
    return pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)


def parse_plain(texts: pa.Array) -> tuple[Floats, NDArray[np.uint8]]:
    """The value and style of each bare number; NaN for any other text."""
    values, styles = np.full(len(texts), np.nan), np.zeros(len(texts), np.uint8)
    found = matches(texts, _PLAIN)
    numbers = texts.filter(found)
    comma = pc.match_substring(numbers, ",").to_numpy(zero_copy_only=False)
    point = pc.match_substring(numbers, ".").to_numpy(zero_copy_only=False)
    style = point.view(np.uint8) | comma.view(np.uint8) << 1
    styles[found] = np.where(matches(numbers, _OPEN), style << 2, style)
    values[found] = (pc.replace_substring(numbers, ",", ".") if comma.any() else numbers).cast(
        pa.float64()
    )
    return values, styles


def parse_dressed(texts: pa.Array) -> tuple[Floats, NDArray[np.uint8]]:
    """The value and style of numbers such as "1,234.5", "(2.1)", "3.2M", "4%" and "1.2 p"."""
    values, styles = np.full(len(texts), np.nan), np.zeros(len(texts), np.uint8)
    values[matches(texts, r"(?i)^\+?(?:inf|infinity|∞)$")] = np.inf
    values[matches(texts, r"(?i)^[-−](?:inf|infinity|∞)$")] = -np.inf
    if matches(texts, r"\)$").any():
        texts = pc.replace_substring_regex(texts, _FOOTNOTE, r"\1\2*")
    found = matches(texts, r"\d")
    found[found] = matches(texts.filter(found), _DRESSED)
    if not found.any():
        return values, styles
    parts = pc.extract_regex(texts.filter(found), _DRESSED)

    def has(name: str) -> NDArray[np.bool_]:
        return pc.binary_length(parts.field(name)).to_numpy() > 0

    value, style = _ungroup(parts.field("digits"))
    power = np.zeros(len(value))
    power[has("exponent")] = pc.utf8_ltrim(
        parts.field("exponent").filter(has("exponent")), "eE+"
    ).cast(pa.float64())
    # Among the quality grades A to F, a B is a grade too.
    graded = (
        matches(parts.field("power"), r"^\PL+B$") & matches(parts.field("flag"), "[ACD]$").any()
    )
    scaled = has("power") & ~graded
    units = pc.utf8_lower(
        pc.replace_substring_regex(parts.field("power").filter(scaled), r"\PL", "")
    )
    power[scaled] += np.array([_POWERS[unit] for unit in units.to_pylist()])
    with np.errstate(over="ignore", invalid="ignore"):
        value = value * 10.0**power
    value[scaled] = np.where(np.abs(value[scaled]) < 1e15, value[scaled], np.nan).round(4)
    negative = matches(parts.field("sign"), "[-−–]") | has("inner") | has("after") | has("open")
    value[has("open") != has("close")] = np.nan
    for flag, where in (
        (Style.PERCENT, has("percent")),
        (Style.SCALED, scaled),
        (Style.FLAGGED, has("flag") | graded),
        (Style.BRACKETED, has("open")),
    ):
        style[where] |= np.uint8(flag)
    style[np.isnan(value)] = 0
    values[found], styles[found] = np.where(negative, -value, value), style
    return values, styles


def _ungroup(digits: pa.Array) -> tuple[Floats, NDArray[np.uint8]]:
    values, styles = parse_plain(digits)
    for pattern, mark, style in _GROUPED:
        found = np.isnan(values) & matches(digits, pattern)
        if found.any():
            values[found], own = parse_plain(
                pc.replace_substring_regex(digits.filter(found), mark, "")
            )
            styles[found] = own | np.uint8(style)
    return values, styles


_REMARKS = {
    Style.PERCENT: "Percent signs were removed: 1.5% is read as 1.5.",
    Style.SCALED: "K, M, B and T after a number were read as thousands, millions, billions and "
    "trillions.",
    Style.FLAGGED: "Flags after numbers, such as p for provisional, were removed and the numbers "
    "kept.",
    Style.BRACKETED: "Numbers in brackets were read as negative.",
}


def settle_marks(values: Floats, styles: NDArray[np.uint8], record: Record) -> Floats:
    """Decide what "1,234" and "1.234" mean in a table of values, a column a series.

    A column's own unambiguous numbers decide first, then those of the whole table.
    """

    def written(style: int) -> NDArray[np.bool_]:
        return (styles & np.uint8(style)) > 0

    for style, remark in _REMARKS.items():
        if written(style).any():
            record.note(remark)
    if not written(Style.POINT | Style.COMMA | Style.OPEN_POINT | Style.OPEN_COMMA).any():
        return values
    open_point, open_comma = written(Style.OPEN_POINT), written(Style.OPEN_COMMA)
    points, commas = written(Style.POINT).sum(axis=0), written(Style.COMMA).sum(axis=0)
    if points.any() or commas.any():
        mark, question = "," if commas.sum() > points.sum() else ".", ""
    else:
        mark, question = _weigh_open_marks(values, open_point, open_comma, record)
    mark = record.decide("decimal", mark, {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}, question)
    by_comma = np.where(points == commas, mark == ",", commas > points)
    if "decimal" in record.options:
        by_comma[:] = mark == ","
        values = np.where(written(Style.POINT if mark == "," else Style.COMMA), np.nan, values)
    elif points.any() and commas.any():
        record.note(
            "Both decimal points and decimal commas occur; each was read as a decimal mark."
        )
    if mark == ",":
        record.note("The decimal mark is a comma.")
    thousands = np.where(by_comma, open_point, open_comma)
    if thousands.any():
        values = values.copy()
        values[thousands] = np.rint(values[thousands] * 1000)
    return values


def _weigh_open_marks(
    values: Floats, open_point: NDArray[np.bool_], open_comma: NDArray[np.bool_], record: Record
) -> tuple[str, str]:
    """Choose the decimal mark where every marked number has exactly three digits after it."""
    marked = open_point | open_comma
    seen, other = (",", ".") if open_comma.sum() > open_point.sum() else (".", ",")
    # A series that passes from 987 to 1,012 has crossed a thousand.
    columns = marked.any(axis=0)
    bare = np.abs(values[:, columns][~marked[:, columns]])
    if ((bare >= 100) & (bare < 1000)).any() and np.abs(values[marked]).min() < 10:
        return other, ""
    delimiter = record.guesses["delimiter"].value if "delimiter" in record.guesses else None
    if seen == "." and delimiter == "," and not open_comma.any():
        return ".", ""
    mark = "," if seen == "," and delimiter == ";" else "."
    decimals = f"{values[open_comma if seen == ',' else open_point][0]:.3f}"
    readings = [decimals, decimals.replace(".", "")][:: 1 if mark == seen else -1]
    return mark, (
        f"Is “{decimals.replace('.', seen)}” {readings[0]} or {readings[1]}? Nothing in the file "
        f"settles the decimal mark; it was read as {readings[0]}."
    )
