"""What is done to a panel before it is tested: spikes, logs and seasons, as for one series."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from wavecore.answers.persistence.drift import AUTO
from wavecore.answers.persistence.treatment import check_treatment
from wavecore.checks import Floats
from wavecore.cointegration.panel import Panel, as_panel
from wavecore.errors import InputError
from wavecore.observations import Observations
from wavecore.series.logs import logs_suit
from wavecore.series.seasonal_adjustment import SeasonOption, adjust_seasons
from wavecore.series.spikes import without_spikes
from wavecore.series.validation import too_regular


@dataclass(frozen=True, eq=False)
class ReadyPanel:
    """A panel as it is tested, and what was done to it. ``spikes`` holds each series' dates."""

    panel: Panel
    logs: bool
    spikes: dict[str, pd.Index]
    seasonal: tuple[str, ...]


def logs_suit_all(frame: pd.DataFrame) -> bool:
    """One choice for a whole table: all its columns are positive, and logs suit most of them."""
    if (frame.to_numpy() <= 0).any():
        return False
    suited = sum(logs_suit(column.to_numpy(), str(name)) for name, column in frame.items())
    return suited > frame.shape[1] / 2


def _observations(panel: Panel) -> list[Observations]:
    rows = zip(panel.values, panel.names, strict=True)
    return [Observations(values, panel.index, name) for values, name in rows]


def _in_logs(series: Observations) -> Floats:
    if (bad := np.flatnonzero(series.values <= 0)).size:
        raise InputError(
            f"{series.subject} is {series.values[bad[0]]:g} at {series.place(int(bad[0]))}, and "
            "logs need positive values. Use the level, or leave this column out."
        )
    return np.log(series.values)


def make_ready(frame: Any, transform: str, season: SeasonOption, spikes: str) -> ReadyPanel:
    """Check a table once, and prepare it. The options are those of ``diagnose_panel``."""
    check_treatment(transform, season, spikes)
    given = panel = as_panel(frame)
    if spikes == AUTO:
        panel = replace(panel, values=np.array([without_spikes(y) for y in panel.values]))
    moved = zip(panel.names, panel.values != given.values, strict=True)
    set_aside = {name: panel.index[flags] for name, flags in moved if flags.any()}
    logs = transform == "log" or (transform == AUTO and logs_suit_all(panel.frame()))
    if logs:
        panel = replace(panel, values=np.array([_in_logs(x) for x in _observations(panel)]))
    rows, seasonal = [], []
    for series in _observations(panel):
        adjusted, seasons = adjust_seasons(series, season)
        # What an exact pattern leaves is rounding error.
        if np.ptp(np.diff(adjusted)) <= 1e-9 * np.ptp(series.values):
            raise too_regular(series, "cointegration")
        rows.append(adjusted)
        if seasons:
            seasonal.append(str(series.name))
    return ReadyPanel(replace(panel, values=np.array(rows)), logs, set_aside, tuple(seasonal))
