"""Which values of each series can be trusted, and the changes between those."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.series.logs import logs_suit
from wavecore.series.spikes import find_spikes, without_spikes
from wavecore.series.stale import Flags, find_stale

LONGEST_HOLIDAY = 5
"""Days in a row without a value that are taken for a holiday and not a gap."""
MOST_SUIT_LOGS = 2 / 3
"""If logs suit this share of a panel, all its positive series get them, so that they compare."""


@dataclass(frozen=True, eq=False)
class Quality:
    """Arrays with a row for each date and a column for each series.

    ``values`` lack the spikes that were set aside. ``changes`` are of their logs where ``logs``
    says so, and are missing across a gap and in a stale stretch.
    """

    values: Floats
    changes: Floats
    logs: Flags
    spikes: Flags
    stale: Flags
    gaps: Flags
    daily: bool


def assess(frame: pd.DataFrame, daily: bool, transform: str, kept: Collection[object]) -> Quality:
    """``kept`` names the columns whose spikes are flagged, but stay in use."""
    values = np.where(np.isfinite(frame.to_numpy()), frame.to_numpy(), np.nan)
    spikes, stale, gaps = (np.zeros(values.shape, dtype=bool) for _ in range(3))
    follows = np.zeros(values.shape, dtype=bool)
    for column, (name, y) in enumerate(zip(frame.columns, values.T, strict=True)):
        gaps[:, column], follows[:, column] = _gaps(np.isfinite(y), daily)
        spikes[find_spikes(y), column] = True
        stale[:, column] = find_stale(without_spikes(y) if spikes[:, column].any() else y)
        if name not in kept:
            y[spikes[:, column]] = np.nan
    logs = _in_logs(values, frame.columns, transform)
    scaled = pd.DataFrame(on_scale(values, logs))
    changes = (scaled - scaled.ffill().shift()).to_numpy()
    # The step out of a stale stretch catches up on many dates, as does the one across a spike.
    unsound = stale | (spikes & np.isnan(values))
    after = pd.DataFrame(np.where(np.isnan(values) & ~unsound, np.nan, unsound)).ffill().shift()
    sound = follows & ~unsound & (after.to_numpy() != 1)
    return Quality(values, np.where(sound, changes, np.nan), logs, spikes, stale, gaps, daily)


def on_scale(values: Floats, logs: Flags) -> Floats:
    """The values, with logs taken of the columns that have them."""
    scaled = values.copy()
    scaled[..., logs] = np.log(values[..., logs])
    return scaled


def _gaps(present: Flags, daily: bool) -> tuple[Flags, Flags]:
    """The rows in a gap, and the values that follow another with no gap between.

    A series' own step counts, so a quarterly one in a monthly table has no gaps.
    """
    rows = np.flatnonzero(present)
    gaps, follows = np.zeros_like(present), np.zeros_like(present)
    if len(rows) > 1:
        steps = np.diff(rows)
        usual = np.quantile(steps, 0.5, method="lower") if len(rows) > 3 else 1
        near = steps <= max(1.5 * usual, 1 + LONGEST_HOLIDAY if daily else 1)
        follows[rows[1:]] = near
        gaps[rows[0] : rows[-1]] = np.repeat(~near, steps)
    return gaps & ~present, follows


def _in_logs(values: Floats, names: pd.Index, transform: str) -> Flags:
    positive = (values <= 0).sum(axis=0) == 0
    if transform != "auto":
        return positive & (transform == "log")
    suited = np.array([logs_suit(y, str(name)) for y, name in zip(values.T, names, strict=True)])
    return positive if suited.mean() >= MOST_SUIT_LOGS else suited & positive
