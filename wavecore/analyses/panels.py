"""Choosing several series, and drawing them, for the analyses that take a panel."""

from collections.abc import Generator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.analyses import common
from wavecore.analyses.blocks import (
    Action,
    Answer,
    Block,
    Blocks,
    Buttons,
    Figure,
    Link,
    Note,
    Text,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.controls import Choice, Line, Row, Several
from wavecore.analyses.workspace import Workspace
from wavecore.answers.ties.groups import short_labels
from wavecore.answers.ties.suggestion import suggest_panel
from wavecore.cointegration.panel import MAX_ROWS, MAX_SERIES, as_panel
from wavecore.data.dataset import Dataset
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.data.preparation import Preparation, Prepared, prepare
from wavecore.data.wording import quoted
from wavecore.errors import InputError
from wavecore.figures.series import Mark, data_figure
from wavecore.figures.theme import plain, styled
from wavecore.timeline import date_label, duration_label

_OWN_FILES = (
    "Real CDS quotes are proprietary, so Wavecore ships only a simulated panel. To use your own, "
    "export mid spreads as CSV or Excel, with the maturity in each name, such as “Spain 5Y”. Load "
    "all the files at once on the Data page, which lines them up by date. You can convert daily "
    "quotes to weekly ones there: Eroğlu takes Wednesdays, which also thins out stale quotes. Then "
    "come back, and pick the series of one maturity."
)


ALIKE = 3.0
"""Series share an axis in their own units if each spans a third of it."""


def panel_chosen(work: Workspace) -> bool:
    return len(work.preparation.columns) >= 2


def prepare_panel(data: Dataset, preparation: Preparation, columns: Sequence[str]) -> Prepared:
    """``columns`` over their common span. The series under study has no part in the cache's key."""
    return cached(prepare, data, replace(preparation, column="", columns=()), tuple(columns))


def suggested_columns(data: Dataset, preparation: Preparation) -> tuple[str, ...]:
    """The panel to open with, around the series under study if the user has picked one."""

    def span(names: Sequence[str]) -> int:
        try:
            return as_panel(prepare(data, preparation, names).frame).nobs
        except InputError:
            return 0

    frame = data.frame
    if preparation.minus in frame and frame.shape[1] > 2:
        frame = frame.drop(columns=preparation.minus)
    return suggest_panel(frame, preparation.column if preparation.column in frame else None, span)


def _why_suggested(work: Workspace, columns: Sequence[str]) -> str:
    anchor = work.preparation.column
    if anchor in columns:
        return f"Suggested: {quoted(anchor)} and the series whose changes are most like its own."
    return "Suggested: the series whose changes are most alike, over a long common span."


def examples() -> Blocks:
    """Buttons that load a panel, and how to bring one's own."""
    labels = {"cds": "Simulated CDS panel", "danish": "Danish money demand"}
    yield Buttons(
        [
            Action(label, {Preparation: vars(EXAMPLES[key].preparation)}, load_example(key))
            for key, label in labels.items()
        ]
    )
    yield Note("An example replaces the data that are loaded now.")
    yield Text(_OWN_FILES)


def chosen_columns(work: Workspace) -> tuple[str, ...]:
    """The user's choice, or else the suggestion. A box that was cleared holds one empty name."""
    if work.preparation.columns or work.data.frame.shape[1] < 2:
        return tuple(filter(None, work.preparation.columns))
    return cached(suggested_columns, work.data, work.preparation)


def choose_panel(work: Workspace) -> Generator[Block, None, Prepared | None]:
    """Offer the choice of series, name them, and return them prepared, or say what is missing."""
    data, names = work.data, work.data.frame.columns
    if len(names) < 2:
        yield Answer(
            "This question takes two or more series.",
            f"{quoted(data.name)} has only one. Load a table with several, or try an example.",
        )
        yield Link("data", "Other data")
        yield from examples()
        return None
    columns = chosen_columns(work)

    def store(picked: tuple[str, ...]) -> Mapping[str, Any]:
        # An empty box would bring the suggestion back, just as the user starts to choose.
        return {"columns": picked or ("",)}

    label = f"Series (2 to {MAX_SERIES})"
    box = Several(Preparation, "columns", label, names, value=columns, store=store, width=3.4)
    yield Row([box, replace(common.transform_choice(), width=1.3), *common.date_boxes(work)])
    if len(columns) < 2:
        yield Answer("Choose at least two series.", "Add them in the box above.")
        return None
    if len(columns) > MAX_SERIES:
        raise InputError(f"{len(columns):,} series are too many. Keep at most {MAX_SERIES}.")
    if not work.preparation.columns and len(columns) < len(names):
        yield Note(_why_suggested(work, columns))
    prepared = prepare_panel(data, work.preparation, columns)
    yield from common.describe(work, prepared)
    return prepared


def alike(prepared: Prepared) -> bool:
    """Whether the series can be read against one axis in their own units."""
    frame = prepared.frame
    ranges = frame.max() - frame.min()
    overall = frame.max().max() - frame.min().min()
    return bool(overall <= ALIKE * ranges.min())


def panel_picture(
    prepared: Prepared, one_scale: bool = True, marks: Sequence[Mark] = (), name: str = "The series"
) -> Figure:
    """The series under short names, if asked each less its mean and over its standard deviation."""
    labels, ending = short_labels(list(prepared.frame))
    frames = {key: getattr(prepared, key) for key in ("frame", "levels", "whole")}
    if one_scale:
        used, whole = prepared.frame, prepared.whole
        if prepared.transform == "log":
            whole = pd.DataFrame(np.log(whole.where(whole > 0)))
        frames = {"frame": used, "levels": used, "whole": whole}
        frames = {key: (x - used.mean()) / used.std() for key, x in frames.items()}
        if prepared.transform == "log":
            prepared = replace(prepared, transform="level")
    frames = {key: x.set_axis(labels, axis=1) for key, x in frames.items()}
    title = "Standard deviations" if one_scale else None
    if prepared.transform == "log" and not any(label.unit for label in prepared.labels.values()):
        title = "Level (log scale)"
    figure = styled(
        data_figure(replace(prepared, **frames), marks, 270 + 4 * len(labels)),
        y=title,
        legend={"title": {"text": plain(ending)}},
    )
    return Figure(name, figure, selects_dates=not marks)


def check_parts(window: int | None, split: str | None) -> None:
    """Check the length of the rolling windows, and the date to compare around."""
    if window is not None:
        checks.whole("The window's length", window, 1, MAX_ROWS)
    if not (split is None or isinstance(split, str)):
        raise InputError("The date to compare around must be text, such as 2008-09-15.")


def window_choice(kind: type, prepared: Prepared, default: str) -> Choice:
    """The length of the rolling windows, as shares of the sample."""
    lengths = sorted({len(prepared.frame) * eighths // 8 for eighths in (1, 2, 3, 4, 6)})
    labels = {n: f"{n:,} observations ({duration_label(n, prepared.frequency)})" for n in lengths}
    return Choice(kind, "window", "Length of each window", {None: default} | labels)


def split_line(kind: type, prepared: Prepared) -> Line:
    """The date of a before-and-after comparison."""
    middle = prepared.frame.index[len(prepared.frame) // 2]
    example = date_label(middle, prepared.frequency).removeprefix("observation ")
    label = "First row of the later part" if prepared.frequency == "undated" else "Compare around"
    hint = "Choose the date from events, such as a default or a treaty, and not from the picture."
    return Line(kind, "split", label, f"Such as {example}", help=hint)
