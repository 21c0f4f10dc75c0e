"""Series against time, with what a sentence mentions marked on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import wrap
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wavecore.data.preparation import Prepared
from wavecore.data.transformation import unit_after
from wavecore.figures.theme import (
    COLOURS,
    DASHES,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    Trace,
    faded,
    label,
    line,
    on_axis,
    plain,
    styled,
    time_title,
)
from wavecore.series.stale import runs

_MOST_SHADED_GAPS = 40
_TITLE_WIDTH = 32
"""Letters that fit beside the vertical axis."""


@dataclass(frozen=True)
class Mark:
    """A dashed line at ``start``, a shaded stretch to ``end``, or with ``point`` a ringed value.

    The positions are dates, or row numbers. Marks with the same label share one legend entry.
    """

    label: str
    start: Any
    end: Any = None
    point: bool = False
    colour: str = ORANGE


def column_lines(frame: pd.DataFrame) -> list[Trace]:
    """Each column as a line, in its own colour; dashes tell apart those that share one."""
    return [
        line(
            frame.iloc[:, k],
            name,
            COLOURS[k % len(COLOURS)],
            line={"dash": DASHES[k // len(COLOURS) % len(DASHES)]},
        )
        for k, name in enumerate(frame.columns)
    ]


def mark_layers(marks: Sequence[Mark], series: pd.Series) -> tuple[list[Trace], dict[str, Any]]:
    """The traces, and the layout's shapes and annotations, that put ``marks`` on ``series``."""
    shapes, labels, points = [], [], dict[tuple[str, str], list[Any]]()
    in_legend = set()
    for mark in marks:
        if mark.point:
            points.setdefault((mark.label, mark.colour), []).append(mark.start)
            continue
        start, end = on_axis(pd.Index([mark.start, mark.start if mark.end is None else mark.end]))
        shape = {"x0": start, "x1": end, "y0": 0, "y1": 1, "yref": "paper"}
        if mark.end is None:
            shape |= {"type": "line", "line": {"color": mark.colour, "dash": "dash", "width": 2}}
            labels.append(label(mark.label, x=start))
        else:
            shape |= {"type": "rect", "fillcolor": faded(mark.colour, 0.22), "layer": "below"}
            shape |= {"line": {"width": 0}, "name": plain(mark.label)}
            shape["showlegend"] = mark.label not in in_legend
            in_legend.add(mark.label)
        shapes.append(shape)
    rings = [
        line(
            series.reindex(dates),
            name,
            mode="markers",
            marker=_ring(colour),
            showlegend=True,
        )
        for (name, colour), dates in points.items()
    ]
    return rings, {"shapes": shapes, "annotations": labels}


def series_figure(
    frame: pd.DataFrame, label: str | None = None, height: int = 280, marks: Sequence[Mark] = ()
) -> go.Figure:
    """Each column as a line, with ``label`` on the vertical axis."""
    rings, layers = mark_layers(marks, frame.iloc[:, 0])
    return styled(column_lines(frame) + rings, time_title(frame.index), label, height, **layers)


def log_axis(values: pd.DataFrame) -> dict[str, Any]:
    """A log scale whose ticks are round numbers in the data's own units."""
    decades = np.log10(np.nanmax(values) / np.nanmin(values))
    axis: dict[str, Any] = {"type": "log", "minorloglabels": "complete"}
    if decades > 1:
        axis["dtick"] = "D2" if decades < 2.5 else 1
    return axis


def axis_title(prepared: Prepared) -> str | None:
    """The name and unit of what ``data_figure`` draws. A panel has only any unit that it shares."""
    labels, logged = list(prepared.labels.values()), prepared.transform == "log"
    units = {label.unit for label in labels}
    unit = units.pop() if len(units) == 1 else ""
    if not logged:
        unit = unit_after(prepared.transform, unit)
    lines = []
    if len(labels) == 1:
        name = labels[0].name if logged else prepared.label
        lines = name.split(", ", 1)
        if len(name) <= _TITLE_WIDTH or max(map(len, lines)) > _TITLE_WIDTH:
            lines = wrap(name, _TITLE_WIDTH, max_lines=2, placeholder="…")
        if unit.lower() in " ".join(lines).lower():
            unit = ""
    if logged:
        unit = f"{unit} (log scale)".strip()
    return "\n".join([*lines, *wrap(unit, _TITLE_WIDTH, max_lines=2)]) or None


def stale_marks(prepared: Prepared) -> list[Mark]:
    """The stretches in which some series barely moves."""
    index, (starts, stops) = prepared.stale.index, runs(prepared.stale.to_numpy().any(axis=1))
    spans = zip(index[starts], index[stops - 1], strict=True)
    return [Mark("Stale", first, last, colour=PURPLE) for first, last in spans]


def spike_rings(prepared: Prepared, drawn: pd.DataFrame) -> list[Trace]:
    """A ring at each spike, on ``drawn``, whose columns stand in the order of the prepared ones."""
    rings: list[Trace] = []
    for name, spikes in (("Spike set aside", prepared.spikes), ("Spike", prepared.kept_spikes)):
        for count, (column, typed) in enumerate(spikes.items()):
            values = drawn.iloc[:, list(prepared.labels).index(column)].reindex(typed.index)
            texts = [plain(f"Typed as {prepared.labels[column].amount(x)}") for x in typed]
            style: Trace = {"mode": "markers", "marker": _ring(RED), "hovertext": texts}
            rings.append(line(values, name, **style, legendgroup=name, showlegend=count == 0))
    return rings


def _ring(colour: str) -> dict[str, Any]:
    return {"symbol": "circle-open", "size": 13, "color": colour, "line": {"width": 2.5}}


def data_figure(prepared: Prepared, marks: Sequence[Mark] = (), height: int = 270) -> go.Figure:
    """The data that a test sees, with the gaps shaded and the dates left out in grey.

    A logged series keeps its own units, on a log scale.
    """
    in_own_units = prepared.transform in ("level", "log")
    used = prepared.levels if in_own_units else prepared.frame
    alone, traces, axis = used.shape[1] == 1, column_lines(used), {}
    if prepared.transform == "log":
        axis = log_axis(used)
    if alone:
        traces[0]["showlegend"] = False
    whole = prepared.whole
    outside = (whole.index < used.index[0]) | (whole.index > used.index[-1])
    if in_own_units and prepared.gaps and outside.any():
        for k, (_, values) in enumerate(whole.items()):
            style = {"line": {"width": 1.2}, "showlegend": k == 0, "legendgroup": "unused"}
            traces.insert(0, line(values.where(outside), "Not used", GREY, **style))
    gaps = [
        Mark("Gap", first, last, colour=GREY)
        for first, last in prepared.gaps
        if in_own_units or used.index[0] <= first <= used.index[-1]
    ]
    shaded = [*gaps[:_MOST_SHADED_GAPS], *stale_marks(prepared)[:_MOST_SHADED_GAPS]]
    rings, layers = mark_layers([*shaded, *marks], used.iloc[:, 0])
    traces += spike_rings(prepared, used)
    return styled(
        traces + rings, time_title(used.index), axis_title(prepared), height, yaxis=axis, **layers
    )
