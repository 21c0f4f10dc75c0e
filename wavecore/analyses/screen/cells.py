"""The blocks of the Screen analysis, and the grid of small charts that the Data page shares."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf
from typing import Any

import pandas as pd

from wavecore.analyses import common
from wavecore.analyses.blocks import (
    Answer,
    Blocks,
    Card,
    Code,
    Explanation,
    Figure,
    Fold,
    Gallery,
    Methods,
    Note,
    Problem,
    Subject,
    Table,
    change,
)
from wavecore.analyses.controls import Choice, Line, Row
from wavecore.analyses.datasets import data_name, data_source
from wavecore.analyses.python import call
from wavecore.analyses.running import heavy
from wavecore.analyses.screen import figures, wording
from wavecore.analyses.screen.columns import Column, outline, screen_all, tested
from wavecore.analyses.screen.settings import ORDERS, ScreenSettings
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.analyses.workspace import Workspace
from wavecore.answers.grades import GRADES
from wavecore.answers.persistence.screening import MAX_COLUMNS
from wavecore.data.wording import counted, quoted
from wavecore.errors import InputError
from wavecore.progress import steps

MOST_CARDS = 300
_SECONDS_A_SERIES = 0.03
_SECONDS_TO_FIRST_STATE, _SECONDS_BETWEEN_STATES = 0.1, 0.7
_SORT_KEYS: dict[str, Callable[[Column], Any]] = {
    "file": lambda column: 0,
    "name": lambda column: column.name.casefold(),
    "grade": lambda column: GRADES.index(column.grade) if column.grade else len(GRADES),
    "half_life": lambda column: (
        (column.half_life.estimate, column.half_life.lower) if column.half_life else (inf, inf)
    ),
    "length": lambda column: -len(column.prepared.frame) if column.prepared else 0,
    "gaps": lambda column: -len(column.prepared.gaps) if column.prepared else 0,
}


def _names(work: Workspace) -> list[str]:
    part = (work.settings(ScreenSettings).contains or "").casefold()
    return [name for name in work.data.frame.columns if part in name.casefold()]


def _grid_controls() -> list[Line | Choice]:
    return [
        Line(ScreenSettings, "contains", "Only names that contain", placeholder="All columns"),
        Choice(ScreenSettings, "order", "Sort by", ORDERS),
    ]


def _states(work: Workspace, names: list[str]) -> Iterator[list[Card]]:
    """The cards now and then while the tests run, and once when all are done."""
    columns = [outline(work, name) for name in names]
    order = _SORT_KEYS[work.settings(ScreenSettings).order]
    due = time.monotonic() + _SECONDS_TO_FIRST_STATE
    for position in steps(range(len(names))):
        if time.monotonic() >= due:
            yield [wording.card(column) for column in sorted(columns, key=order)]
            due = time.monotonic() + _SECONDS_BETWEEN_STATES
        columns[position] = tested(work, names[position])
    yield [wording.card(column) for column in sorted(columns, key=order)]


def _grid(work: Workspace, names: list[str]) -> Blocks:
    if not names:
        part = quoted(work.settings(ScreenSettings).contains)
        yield Problem(
            f"No column's name contains {part}. Type part of a name, or empty the box.",
            [change("Show all columns", ScreenSettings, contains=None)],
        )
        return
    yield Gallery(_states(work, names[:MOST_CARDS]))
    if len(names) > MOST_CARDS:
        yield Note(f"The first {MOST_CARDS} charts are shown. Type part of a name to find others.")


def overview(work: Workspace) -> Blocks:
    """Every series of a table at a glance."""
    yield Row(_grid_controls())
    yield from _grid(work, _names(work))


def cells(work: Workspace) -> Blocks:
    yield Row([*_grid_controls(), common.transform_choice(), common.trend_choice(UnitRootSettings)])
    names, chosen = _names(work), work.settings(UnitRootSettings)
    title, detail = f"{len(names):,} series", f"each on its own dates, from {data_name(work.data)}"
    yield Subject(title, detail, data_source(work.data))
    yield from _grid(work, names)
    if not names:
        return
    if len(names) > MAX_COLUMNS:
        raise InputError(
            f"At most {MAX_COLUMNS:,} series can be tested together, and there are "
            f"{len(names):,}. Type part of a name, to test fewer."
        )
    label = f"Test all {counted(len(names), 'series', 'series')}"
    seconds = _SECONDS_A_SERIES * (len(names) - MOST_CARDS)  # The grid has tested the first ones.
    arguments = work.data, replace(work.preparation, column="", columns=()), chosen, names
    found, columns = yield from heavy(label, seconds, screen_all, *arguments)
    yield Answer(*wording.read_screen(found, columns, chosen.alpha))
    yield Methods(wording.methods(chosen))
    yield Fold("The table, and the allowance for many tests", _numbers(found, columns, chosen))


def advanced(work: Workspace) -> Blocks:
    kind = UnitRootSettings
    draws = common.draws_choice(kind, (499, 999, 4999, 9999))
    yield Row([common.alpha_choice(kind), draws, common.seed_number(kind)])


def _numbers(found: pd.DataFrame, columns: list[Column], chosen: UnitRootSettings) -> Blocks:
    yield Table("Screen", wording.table(found, columns), wording.FORMATS, sortable=True)
    usable = [column.prepared.series for column in columns if column.prepared and column.grade]
    if not usable:
        return
    yield Figure("P-values of all columns", figures.screen_figure(found, chosen.alpha))
    yield Explanation(
        "Each column gets the Unit root page's test, whose null is a unit root. Among many tests "
        "some reject by luck, so the p-values are adjusted by Benjamini and Hochberg's (1995) "
        "rule, and the table's grades follow the adjusted ones. With very many columns, use more "
        "draws, so that small p-values can be told apart."
    )
    frame = pd.concat(usable, axis=1, sort=True)
    yield Code(_python(frame, chosen), frame)


def _python(frame: pd.DataFrame, chosen: UnitRootSettings) -> str:
    inside = frame.ffill().notna() & frame.bfill().notna()
    if not (frame.isna() & inside).any(axis=None):
        return call("screen", "frame", **chosen.options)
    one = call("diagnose", "frame[name].dropna()", **chosen.options)
    return (
        "import scipy.stats\n"
        "# The series skip different dates, so each is tested on its own.\n"
        f"pvalues = [{one}.pvalue for name in frame]\n"
        "adjusted = scipy.stats.false_discovery_control(pvalues).tolist()\n"
        "list(zip(frame, pvalues, adjusted))"
    )
