"""Each column on its own: how it is prepared, and its verdict."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from wavecore.analyses.cache import cached
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.answers.persistence.half_life import HalfLife, half_life_of
from wavecore.answers.persistence.screening import screen_table, untested_row, verdict_row
from wavecore.answers.persistence.verdict import judge
from wavecore.data.dataset import Dataset
from wavecore.data.preparation import Preparation, Prepared, prepare
from wavecore.errors import InputError
from wavecore.progress import steps


@dataclass(frozen=True, eq=False)
class Column:
    """One series' ``row`` of the screen, and the ``grade`` that it gets on its own page.

    ``breaks`` holds the dates of clear or possible ones. ``rival`` says what else it may be.
    """

    prepared: Prepared | None
    row: dict[str, Any]
    grade: str | None = None
    breaks: tuple[Any, ...] = ()
    clear: bool = False
    rival: str = ""


def _tested(data: Dataset, preparation: Preparation, chosen: UnitRootSettings) -> Column:
    prepared = None
    try:
        prepared = prepare(data, preparation)
        # The preparation has dealt with the spikes.
        verdict = judge(prepared.series, **chosen.options, spikes="keep")
        row = verdict_row(verdict, prepared.spike_note, prepared.stretch_note)
    except InputError as error:
        return Column(prepared, untested_row(str(error)))
    breaks, rival = verdict.breaks, ""
    if verdict.explosive_root:
        rival = "explosive"
    elif verdict.memory:
        rival = "or long memory"
    elif breaks and not breaks.clear and not verdict.stationary:
        rival = "or stationary with breaks"
    return Column(
        prepared,
        row | {"nobs": prepared.nobs},
        verdict.grade,
        breaks=tuple(verdict.series.index[list(breaks.positions)]),
        clear=breaks.clear,
        rival=rival,
    )


def half_life(series: pd.Series, chosen: UnitRootSettings) -> HalfLife | None:
    """It costs as much as the verdict, so it waits until it is asked for."""
    try:
        return half_life_of(judge(series, **chosen.options, spikes="keep"))
    except InputError:
        return None


def screen_all(
    data: Dataset, preparation: Preparation, chosen: UnitRootSettings, names: list[str]
) -> tuple[pd.DataFrame, list[Column]]:
    """``screen``, with each column prepared on its own, so that its failure stays in its row."""
    columns = [cached(_tested, data, _alone(preparation, name), chosen) for name in steps(names)]
    return screen_table(names, [column.row for column in columns], chosen.alpha), columns


def _alone(preparation: Preparation, name: str) -> Preparation:
    """Without other series' rules, so that a change to one series retests only that one."""
    own = (name, preparation.minus)
    exceptions = tuple(row for row in preparation.exceptions if row[0] in own)
    return replace(preparation, column=name, exceptions=exceptions)
