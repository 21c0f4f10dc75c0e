"""A series' name and unit, from its heading and from what else its file says of it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from wavecore.amounts import amount
from wavecore.data.dataset import Dataset

LONGEST_NAME, LONGEST_UNIT = 70, 45

_UNIT = re.compile(
    r"%|\$|€|£|¥|= ?100\b|^index\b|\b(?:per ?cent|percentage|basis points|bps?|thousands?|millions?"
    r"|billions?|trillions?|dollars?|euros|pounds|yen|LCU|persons|people|tonnes|tons|metres|kg|kt"
    r"|kWh|barrels|hectares|sq\. km|per [\d,]+)\b|^(?:USD|EUR|GBP|JPY|CHF|years|days|number)$",
    re.IGNORECASE,
)
_NO_MEANING = re.compile(
    r"(?:last|mid|close|bid|ask)(?: price)?|(?:day|week|month|quarter|year|annual)(?:ly)?|daily"
    r"|(?:not )?seasonally adjusted.*",
    re.IGNORECASE,
)
_UNIT_AT_END = (
    re.compile(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]"),
    re.compile(r"(.+), ([^,]+)"),
    re.compile(r"(.+?) in ((?:thousands|millions|billions|trillions|per ?cent|%|basis points).*)"),
    re.compile(r"(.+?) (\d{4} ?= ?100)"),
)


@dataclass(frozen=True)
class Label:
    """What a series is called, and what it is measured in. The unit is "" if it is not known."""

    name: str
    unit: str = ""

    def __str__(self) -> str:
        return self.name if self.names_unit else f"{self.name}, {self.unit}"

    @property
    def names_unit(self) -> bool:
        """Whether the name leaves nothing to say about the unit."""
        return self.unit.lower() in self.name.lower()

    def amount(self, value: float, *, signed: bool = False) -> str:
        """A value of this series with its unit, such as "250 bp"."""
        return amount(value, self.unit, signed=signed)


def label_of(data: Dataset, column: str, corrections: Iterable[tuple[str, str, str]] = ()) -> Label:
    """The label of a column. ``corrections`` holds the user's own, as ``Preparation.labels`` does.

    A heading that is a bare code gives way to the file's title for it.
    """
    for corrected, name, unit in corrections:
        if corrected == column:
            return Label(name or label_of(data, column).name, unit)
    heading = _split(column)
    parts = described(data, column)
    units = [part for part in parts if _is_unit(part) and not _split(part).unit]
    titles = [_split(part) for part in parts if part not in units]
    title = titles[0] if titles else Label("")
    unit = heading.unit or title.unit or (units[0].strip("()") if units else "")
    name, others = heading.name, (x for x in data.frame.columns if x != column)
    if heading.unit and any(x.startswith(name) and _split(x).name == name for x in others):
        name = column  # Only the unit tells them apart.
    elif title.name and _is_code(name) and not re.fullmatch(r"[A-Z]{2,4}", name):
        shared = any(title.name in data.descriptions.get(x, "") for x in others)
        name = f"{name}, {_shortened(title.name)}" if shared else _shortened(title.name)
    elif title.unit and not heading.unit and name.lower() not in title.name.lower():
        # In a table of countries, the heading says where and the title says what.
        abbreviates = name == "".join(word[0] for word in title.name.split())
        name = name if abbreviates else f"{name}, {_shortened(title.name)}"
    return Label(name, re.sub(r"^[A-Z][a-z]+\b( of [A-Z][a-z]+$)?", _lowered, unit))


def described(data: Dataset, column: str) -> list[str]:
    """What the file says of a column in words, without its codes."""
    parts = (part.strip() for part in data.descriptions.get(column, "").split(" · "))
    spaced = (re.sub(r":?_", " ", part).lower() if ":_" in part else part for part in parts)
    return [
        part
        for part in spaced
        if part and (_is_unit(part) or not _is_code(part)) and not _NO_MEANING.fullmatch(part)
    ]


def _lowered(match: re.Match[str]) -> str:
    return match[0].lower()


def _is_code(text: str) -> bool:
    """Such as "NY.GDP.MKTP.CD", "ABW" or "1A": one word, with no two small letters in a row."""
    return text.isascii() and " " not in text and not re.search(r"[a-z]{2}", text)


def _is_unit(text: str) -> bool:
    return len(text) <= LONGEST_UNIT and bool(_UNIT.search(text))


def _split(text: str) -> Label:
    """Part "GDP (current US$)" into a name and a unit."""
    if text.lower().startswith("index,"):
        return Label(text)
    pieces = text.split(", ")
    while len(pieces) > 2 and _NO_MEANING.fullmatch(pieces[-1]):
        pieces.pop()
    for pattern in _UNIT_AT_END:
        match = pattern.fullmatch(", ".join(pieces))
        if match and _is_unit(match[2]):
            return Label(match[1], match[2])
    return Label(text)


def _shortened(name: str) -> str:
    """A long title up to its first comma or stroke, or else cut off."""
    if len(name) > LONGEST_NAME:
        name = re.split(r", | / ", name)[0]
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"
