"""The blocks of the overview, which the Data page and the Screen page share."""

from collections.abc import Generator
from dataclasses import replace
from typing import Any

import pandas as pd

from wavecore.analyses import common
from wavecore.analyses.blocks import (
    Beside,
    Block,
    Blocks,
    Code,
    Explanation,
    Figure,
    Fold,
    Hint,
    Methods,
    Note,
    Problem,
    Section,
    SeriesMap,
    Subject,
    Table,
    Text,
    change,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.controls import Choice, Control, Line, Row
from wavecore.analyses.datasets import data_name, data_source
from wavecore.analyses.python import call
from wavecore.analyses.running import heavy
from wavecore.analyses.screen import figures, glance, wording
from wavecore.analyses.screen.columns import Column, half_life, screen_all
from wavecore.analyses.screen.heat_map import MOST_NAMED, heat_map
from wavecore.analyses.screen.listing import listing
from wavecore.analyses.screen.settings import ScreenSettings
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.analyses.workspace import Workspace
from wavecore.answers.overview.moves import spans_for, usual_span
from wavecore.answers.overview.panel import MOST_SERIES
from wavecore.answers.overview.views import VIEWS
from wavecore.answers.persistence.screening import MAX_COLUMNS
from wavecore.data.gaps import span_label
from wavecore.data.wording import counted, quoted
from wavecore.errors import InputError
from wavecore.progress import steps
from wavecore.timeline import FREQUENCIES

_TESTED_UNASKED = 300
_SECONDS_A_SERIES = 0.03


def cells(work: Workspace) -> Blocks:
    tested = yield from overview(work, *common.date_boxes(work))
    if tested:
        chosen = work.settings(UnitRootSettings)
        yield Methods(wording.methods(chosen))
        yield Fold("The p-values, and the allowance for many tests", _numbers(*tested, chosen))


def advanced(work: Workspace) -> Blocks:
    kind = UnitRootSettings
    draws = common.draws_choice(kind, (499, 999, 4999, 9999))
    yield Row([common.transform_choice(), common.trend_choice(kind)])
    yield Row([common.alpha_choice(kind), draws, common.seed_number(kind)])


def overview(
    work: Workspace, *controls: Control
) -> Generator[Block, None, tuple[pd.DataFrame, list[Column]] | None]:
    """The picture first, since it needs no test; then the verdicts and the table."""
    chosen, preparation = (
        work.settings(ScreenSettings),
        replace(work.preparation, column="", columns=()),
    )
    part = (chosen.contains or "").casefold()
    names = [x for x in work.data.frame if part in x.casefold() and x != preparation.minus]
    yield Row(
        [
            Choice(ScreenSettings, "view", "Colour by", VIEWS, radio=True, width=1.9),
            Line(ScreenSettings, "contains", "Only names that contain", placeholder="All series"),
            *controls,
        ]
    )
    if not names:
        yield Problem(
            f"No column's name contains {quoted(part)}. Type part of a name, or empty the box.",
            [change("Show all columns", ScreenSettings, contains=None)],
        )
        return None
    seen = cached(glance.glance_at, work.data, preparation, names[:MOST_SERIES])
    spans = spans_for(seen.found.frame.index)
    span = chosen.span if chosen.span in spans else usual_span(seen.found.frame.index)
    moves = seen.found.to_frame(span)
    yield _subject(work, seen, len(names))
    yield _picture(seen, moves, span, chosen.view)
    if len(names) > MOST_SERIES:
        yield Note(f"The first {MOST_SERIES} series are shown. Type part of a name to find others.")
    if len(names) > MAX_COLUMNS:
        raise InputError(
            f"At most {MAX_COLUMNS:,} series can be tested together, and there are "
            f"{len(names):,}. Type part of a name, to test fewer."
        )

    tests = work.settings(UnitRootSettings)
    label = f"Test all {counted(len(names), 'series', 'series')}"
    seconds = _SECONDS_A_SERIES * (len(names) - _TESTED_UNASKED)
    found, columns = yield from heavy(
        label, seconds, screen_all, work.data, preparation, tests, names
    )
    yield wording.read_screen(found, columns, seen, tests.alpha)
    offered = {x: x.capitalize() for x in spans}
    offered["period"] = FREQUENCIES[seen.found.frequency].unit.capitalize()
    yield Choice(ScreenSettings, "span", "Change over", offered, radio=True, value=span)
    yield listing(seen, moves, span, columns[:MOST_SERIES], found[:MOST_SERIES], chosen)
    yield Explanation(wording.EXPLANATION)
    source = f"{call('overview', 'frame', **seen.options)}.to_frame({span!r})"
    yield Code(source, seen.found.frame)
    return found, columns


def _subject(work: Workspace, seen: glance.Glance, count: int) -> Subject:
    found, minus = seen.found, work.preparation.minus
    units = {label.unit for label in seen.labels}
    about = [
        units.pop() if len(units) == 1 else "",
        f"each minus {minus}" if minus else "",
        span_label(found.frame.index, found.frequency),
        f"from {data_name(work.data)}",
    ]
    title = counted(count, "series", "series")
    if shared := seen.shared.strip(", "):
        title += f" {shared}" if shared.startswith("(") else f": {shared}"
    return Subject(title, ", ".join(filter(None, about)), data_source(work.data))


def _picture(seen: glance.Glance, moves: pd.DataFrame, span: str, view: str) -> Beside:
    found = seen.found
    figure: Any = heat_map(found, seen.names, view)
    hint = "Each row has its own scale. Click one to open that series."
    if len(seen.names) > MOST_NAMED:
        hint += " Point at a row to see its name."
    pointers = filter(None, [glance.largest_moves(seen, moves, span), glance.suspect_values(seen)])
    words = Section("", [glance.read_sharing(seen), *map(Text, pointers), Hint(hint)])
    return Beside([words, SeriesMap("The panel at a glance", figure, columns=found.order)])


def _numbers(found: pd.DataFrame, columns: list[Column], chosen: UnitRootSettings) -> Blocks:
    half_lives = [
        cached(half_life, x.prepared.series, chosen) if x.prepared and x.grade else None
        for x in steps(columns)
    ]
    yield Table("Screen", wording.table(found, columns, half_lives), wording.FORMATS, sortable=True)
    usable = [column.prepared.series for column in columns if column.prepared and column.grade]
    if not usable:
        return
    yield Figure("P-values of all columns", figures.screen_figure(found, chosen.alpha))
    frame = pd.concat(usable, axis=1, sort=True)
    yield Code(_python(frame, chosen), frame)


def _python(frame: pd.DataFrame, chosen: UnitRootSettings) -> str:
    """The data come prepared, so their spikes and logs have been dealt with."""
    options = chosen.options | {"spikes": "keep"}
    inside = frame.ffill().notna() & frame.bfill().notna()
    if not (frame.isna() & inside).any(axis=None):
        return call("screen", "frame", **options)
    one = call("diagnose", "frame[name].dropna()", **options)
    return (
        "import scipy.stats\n"
        "# The series skip different dates, so each is tested on its own.\n"
        f"pvalues = [{one}.pvalue for name in frame]\n"
        "adjusted = scipy.stats.false_discovery_control(pvalues).tolist()\n"
        "list(zip(frame, pvalues, adjusted))"
    )
