"""Numbers as students type them and as answers show them."""

import math
import re
from dataclasses import dataclass

_NUMBER = re.compile(
    r"(?:[^\W\d][\w -]{0,20})?\s*(?P<sign>[<>=≈]?)\s*"
    r"(?P<digits>[+-]?(?:\d[\d.,]*|[.,]\d+))(?P<power>[eE][+-]?\d{1,3})?"
    r"\s*(?P<percent>%?)\**(?P<unit>(?:\s[^\d(]*|(?<=\s)[^\d(]+)?)\s*(?:\(.*\))?"
)
_GROUPED = r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Number:
    """ "1,250" has two ``readings``, of which the first is the English one.

    ``bound`` is "<" or ">" for a value such as "< 0.0001".
    """

    readings: tuple[float, ...]
    is_percent: bool = False
    bound: str = ""


def read_number(text: str) -> Number | None:
    """The one number in "−3.2", "0,05", "p = 0.03", "37%" or "6.4 months (3 to 12)"."""
    line = " ".join(text.replace("−", "-").replace("–", "-").split())
    found = _NUMBER.fullmatch(line) if len(line) < 200 else None
    # A name before the number needs its sign, or "Q3" and "I(1)" would be numbers.
    if not found or (line[0].isalpha() and not found["sign"]):
        return None
    digits, readings = found["digits"], []
    forms = [digits.replace(",", "")] if re.fullmatch(_GROUPED, digits) else []
    for form in [*forms, digits.replace(",", ".")]:
        if form.count(".") <= 1:
            readings.append(float(form + (found["power"] or "")))
    if not readings or not all(map(math.isfinite, readings)):
        return None
    bound = found["sign"] if found["sign"] in ("<", ">") else ""
    return Number(tuple(readings), bool(found["percent"]), bound)


def matches(answer: Number, key: Number, tolerance: float) -> bool:
    """``tolerance`` is in the key's units. "5%" and "0.05" are the same number."""
    if answer.bound and answer.bound != key.bound:
        return False
    right, candidates = key.readings[0], list(answer.readings)
    if key.is_percent and not answer.is_percent:
        candidates += [100 * x for x in answer.readings]
    elif answer.is_percent and not key.is_percent:
        candidates += [x / 100 for x in answer.readings]
    room = tolerance + _ROUNDING * abs(right)
    if key.bound == "<" and right > 0:
        return any(0 <= x <= right + room for x in candidates)
    if key.bound == ">":
        return any(x >= right - room for x in candidates)
    return any(abs(x - right) <= room for x in candidates)
