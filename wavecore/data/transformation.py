"""Logs, differences and growth rates."""

import re

import numpy as np
import pandas as pd

from wavecore.answers.ties.preparation import logs_suit_all
from wavecore.data.remedies import PreparationError, Remedy, without
from wavecore.data.wording import counted, listed, quoted
from wavecore.errors import InputError
from wavecore.timeline import FREQUENCIES, date_label

TRANSFORMS = {
    "level": "Level (as it is)",
    "auto": "Log where it suits",
    "log": "Log",
    "difference": "Difference",
    "log_growth": "Log growth (%)",
    "seasonal_difference": "Seasonal difference",
    "seasonal_log_growth": "Seasonal log growth (%)",
}
LABELS = {
    "level": "{}",
    "log": "log of {}",
    "difference": "change in {}",
    "log_growth": "log growth of {} (%)",
    "seasonal_difference": "seasonal change in {}",
    "seasonal_log_growth": "seasonal log growth of {} (%)",
}
SHORT_NAMES = {
    "level": "",
    "log": "log",
    "difference": "changes",
    "log_growth": "log growth",
    "seasonal_difference": "seasonal changes",
    "seasonal_log_growth": "seasonal log growth",
}
_WITHOUT_LOGS = {
    "log": Remedy("Use the level", {"transform": "level"}),
    "log_growth": Remedy("Use the difference", {"transform": "difference"}),
    "seasonal_log_growth": Remedy(
        "Use the seasonal difference", {"transform": "seasonal_difference"}
    ),
}
_WITHOUT_SEASONS = {
    "seasonal_difference": Remedy("Use the difference", {"transform": "difference"}),
    "seasonal_log_growth": Remedy("Use log growth", {"transform": "log_growth"}),
}


def resolve(transform: str, frame: pd.DataFrame, minus: str | None) -> str:
    """Turn "auto" into "log" if all the columns are positive and logs suit most, else "level".

    A spread stays in levels, as it is positive only by circumstance.
    """
    if transform != "auto":
        return transform
    return "log" if minus is None and logs_suit_all(frame) else "level"


def transformed(
    frame: pd.DataFrame, frequency: str, transform: str, minus: str | None = None
) -> pd.DataFrame:
    """Apply a transformation. ``minus`` names what was subtracted, for the error message."""
    if transform in _WITHOUT_LOGS:
        _require_positive(frame, frequency, transform, minus)
        frame = pd.DataFrame(np.log(frame.to_numpy()), frame.index, frame.columns)
    if transform in ("level", "log"):
        return frame
    lag = FREQUENCIES[frequency].season if transform in _WITHOUT_SEASONS else 1
    if lag is None:
        raise PreparationError(
            f"The data are {frequency}, so they have no seasons to difference. Choose the plain "
            "difference or log growth.",
            [_WITHOUT_SEASONS[transform]],
        )
    if len(frame) <= lag:
        raise InputError(
            f"Column {quoted(frame.columns[0])} has {counted(len(frame), 'observation')}, too few "
            f"for a difference over {counted(lag, 'period')}. Choose a longer date range."
        )
    changes = frame.diff(lag).iloc[lag:]
    return 100 * changes if transform in _WITHOUT_LOGS else changes


def touched(flags: np.ndarray, rows: int) -> np.ndarray:
    """Which of the ``rows`` of a transformed table rest on a flagged value."""
    return flags[len(flags) - rows :] | flags[:rows]


def unit_after(transform: str, unit: str) -> str:
    """The unit of a transformed series. A log has none."""
    if transform in ("log_growth", "seasonal_log_growth"):
        return "%"
    if transform == "log":
        return ""
    if transform != "level" and re.match(r"%|per ?cent\b", unit):
        return "percentage points"
    return unit


def _require_positive(
    frame: pd.DataFrame, frequency: str, transform: str, minus: str | None
) -> None:
    names = frame.columns[(frame.to_numpy() <= 0).any(axis=0)]
    if names.empty:
        return
    column = frame[names[0]]
    bad = column[column <= 0]
    subject = quoted(column.name) + (f" minus {quoted(minus)}" if minus else "")
    more = f" (and is not positive at {len(bad) - 1:,} more)" if len(bad) > 1 else ""
    raise PreparationError(
        f"Logs need positive values, but column {subject} is {bad.iloc[0]:g} at "
        f"{date_label(bad.index[0], frequency)}{more}. Use the level or the difference, or a "
        "date range in which it is positive.",
        [
            _WITHOUT_LOGS[transform],
            *without(frame.columns, names, f"Without {listed(names, len(names), 2)}"),
        ],
    )
