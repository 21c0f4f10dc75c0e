"""Numbers as people write them: "20 trillion", "250 bp", "4.25%"."""

import math
import re

SCALES = {"trillion": 1e12, "billion": 1e9, "million": 1e6, "thousand": 1e3}
_SCALED_UNIT = re.compile(rf"({'|'.join(SCALES)})s?\b(?: of)? ?(.*)", re.IGNORECASE)
_PERCENT = re.compile(r"(?:%|per ?cent(?:age)?\b(?! ?points?))(.*)", re.IGNORECASE)
_INDEX = re.compile(r"index\b|.*= ?100\b", re.IGNORECASE)


def amount(value: float, unit: str = "", *, digits: int = 3, signed: bool = False) -> str:
    """Write a number to ``digits`` significant digits, or all those before the decimal point.

    A unit such as "billions of dollars" is folded into the number. An index has no unit to write.

    >>> amount(2.05e13), amount(20_500, "billions of dollars"), amount(1234.5, "bp")
    ('20.5 trillion', '20.5 trillion dollars', '1,234 bp')
    >>> amount(-0.25, "percent"), amount(3, signed=True), amount(float("nan"))
    ('−0.25%', '+3', '–')
    """
    if not math.isfinite(value):
        return "–"
    if scaled := _SCALED_UNIT.fullmatch(unit):
        value, unit = value * SCALES[scaled[1].lower()], scaled[2]
    sign = ""
    if value < 0:
        sign = "−"
    elif signed and value > 0:
        sign = "+"
    number = sign + _size(abs(value), digits)
    if percent := _PERCENT.fullmatch(unit):
        return f"{number}%{percent[1]}"
    return number if not unit or _INDEX.match(unit) else f"{number} {unit}"


def _size(size: float, digits: int) -> str:
    rounded = float(f"{size:.{digits}g}")
    if rounded >= 1e18 or 0 < rounded < 1e-9:
        mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
        return f"{float(mantissa):g} × 10^{int(exponent)}"
    for word, scale in SCALES.items():
        if rounded >= scale >= SCALES["million"]:
            return f"{_plain(size / scale, digits)} {word}"
    return _plain(size, digits)


def _plain(size: float, digits: int) -> str:
    decimals = max(0, digits - 1 - math.floor(math.log10(size))) if size else 0
    text = f"{size:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text
