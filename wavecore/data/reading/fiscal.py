"""Fiscal years, whose months after December belong to the next calendar year."""

import re

import numpy as np

from wavecore.data.reading.record import Record
from wavecore.data.reading.vocabulary import ENGLISH_MONTHS
from wavecore.data.wording import quoted

FISCAL_YEARS = {"starts": "The year in which it starts", "ends": "The year in which it ends"}
_SPAN = re.compile(r"\d{4} ?[-/–] ?\d\d")
_JULY = 7
"""Years that start this late, as in the US and Australia, are mostly named after their end."""


def first_month(years: np.ndarray, months: np.ndarray) -> int:
    """The month in which the year's label changes, as the rows count through the months."""
    moves = np.diff(months.astype(int)) % 12
    for step in (1, 3, -1, -3):
        counting = moves == step % 12
        if counting.sum() > len(moves) / 2:
            later = months[1:] if step > 0 else months[:-1]
            turns = later[counting & (np.diff(years) != 0)]
            past_december = (counting & (later <= abs(step))).any()
            if len(set(turns)) == 1 and past_december and turns[0] > abs(step):
                return int(turns[0])
    return 1


def years_to_add(months: np.ndarray, first: int, label: str, record: Record) -> np.ndarray:
    """What turns a fiscal year, written like ``label``, into each month's calendar year."""
    name = ENGLISH_MONTHS[first]
    if _SPAN.search(label):
        named_after = "starts"
    else:
        guess = "ends" if first >= _JULY else "starts"
        question = (
            f"The years start in {name}. Is {quoted(label)} the year in which one starts, or in "
            f"which it ends? It was read as the year in which it {guess}."
        )
        named_after = record.decide("fiscal_year", guess, FISCAL_YEARS, question)
    record.note(f"The years are fiscal years from {name}. Each value has its calendar date.")
    return (months < first).astype(np.int16) - int(named_after == "ends")


def is_fiscal(label: str) -> bool:
    return bool(_SPAN.search(label) or re.match(r"(?i)fy", label))
