"""Each column on its own: how it is prepared, and its verdict."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from wavecore.analyses.cache import cached
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.analyses.workspace import Workspace
from wavecore.answers.persistence.half_life import HalfLife, half_life_of
from wavecore.answers.persistence.screening import screen_table, untested_row, verdict_row
from wavecore.answers.persistence.verdict import judge
from wavecore.data.dataset import Dataset
from wavecore.data.preparation import Preparation, Prepared, prepare
from wavecore.errors import InputError
from wavecore.figures.sparklines import sparkline
from wavecore.progress import steps


@dataclass(frozen=True, eq=False)
class Column:
    """One series. Until it is tested, its ``row`` of the screen is empty and it has no grade."""

    name: str
    picture: str
    prepared: Prepared | None
    row: dict[str, Any]
    grade: str | None = None
    half_life: HalfLife | None = None


def _outline(data: Dataset, preparation: Preparation) -> Column:
    name = preparation.column
    try:
        prepared = prepare(data, preparation)
    except InputError as error:
        values = data.frame[name].to_numpy()
        picture = sparkline(values, used=np.zeros(len(values), dtype=bool))
        return Column(name, picture, None, untested_row(str(error)))
    whole, used = prepared.whole.iloc[:, 0], prepared.frame.index
    if prepared.transform not in ("level", "log"):
        whole = prepared.series
    in_gap = np.zeros(len(whole), dtype=bool)
    for first, last in prepared.gaps:
        in_gap |= (whole.index >= first) & (whole.index <= last)
    # A market holiday has no value, but should not break the line as a gap does.
    whole = whole[whole.notna() | in_gap]
    values = whole.to_numpy()
    if prepared.transform == "log":
        values = np.log(np.where(values > 0, values, np.nan))
    picture = sparkline(values, used=(whole.index >= used[0]) & (whole.index <= used[-1]))
    return Column(name, picture, prepared, {})


def _tested(data: Dataset, preparation: Preparation, chosen: UnitRootSettings) -> Column:
    column = cached(_outline, data, preparation)
    if column.prepared is None:
        return column
    try:
        verdict = judge(column.prepared.series, **chosen.options)
    except InputError as error:
        return replace(column, row=untested_row(str(error)))
    column = replace(column, row=verdict_row(verdict, column.prepared.stretch_note))
    try:
        return replace(column, grade=verdict.grade, half_life=half_life_of(verdict))
    except InputError:
        return replace(column, grade=verdict.grade)


def _alone(work: Workspace, name: str) -> Preparation:
    return replace(work.preparation, column=name, columns=())


def outline(work: Workspace, name: str) -> Column:
    """The column as far as it is known without a test."""
    return cached(_outline, work.data, _alone(work, name))


def tested(work: Workspace, name: str) -> Column:
    return cached(_tested, work.data, _alone(work, name), work.settings(UnitRootSettings))


def screen_all(
    data: Dataset, preparation: Preparation, chosen: UnitRootSettings, names: list[str]
) -> tuple[pd.DataFrame, list[Column]]:
    """``screen``, with each column prepared on its own, so that its failure stays in its row."""
    work = Workspace.of(data, preparation, chosen)
    columns = [tested(work, name) for name in steps(names)]
    return screen_table(names, [column.row for column in columns], chosen.alpha), columns
