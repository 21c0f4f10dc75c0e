"""One look for every figure, legible on a projector, on light and on dark."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wavecore.figures.ticks import readable

# Okabe and Ito's colour-blind-safe palette, with a blue light enough for a dark page.
BLUE, ORANGE, GREEN, RED = "#1C84C6", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, YELLOW, GREY = "#CC79A7", "#56B4E9", "#B8A800", "#8A8F98"
COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW, GREY)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "x")
MOST_POINTS = 4000
TOOLBAR: dict[str, Any] = {
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "zoomIn2d", "zoomOut2d", "autoScale2d"],
}

Trace: TypeAlias = dict[str, Any]
"""A Plotly trace as nested dictionaries, with its "type"."""

_LAYOUT: dict[str, Any] = {
    "colorway": COLOURS,
    "font": {"size": 14},
    "margin": {"l": 10, "r": 10, "t": 36, "b": 10},
    "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "font": {"size": 13}},
    "hoverlabel": {"namelength": -1},
}
_AXIS = {
    "gridcolor": "rgba(138,143,152,0.22)",
    "zeroline": False,
    "automargin": True,
    "tickfont": {"size": 13},
    "title": {"font": {"size": 14}, "standoff": 14},
}


def plain(text: object) -> str:
    """Users' text for a title, legend or tick, where Plotly would read tags, maths and fields."""
    safe = escape(str(text), quote=False).replace("$", "&#36;").replace("%{", "%&#123;")
    return safe.replace("\r", "").replace("\n", "<br>")


def faded(colour: str, opacity: float) -> str:
    """A palette colour that lets the page show through."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def _merged(base: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in over.items():
        both_nested = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        merged[key] = _merged(base[key], value) if both_nested else value
    return merged


def styled(
    figure: go.Figure | Sequence[Trace],
    x: str | None = None,
    y: str | None = None,
    height: int = 340,
    **layout: Any,
) -> Any:
    """A figure in the theme, with titles for its axes, which are taken literally.

    Plotly checks every property that its own classes and ``update_*`` methods set, which takes
    longer than most tests do. So a figure that a page opens with is best given as plain traces,
    with nested dictionaries in ``layout``. The test suite has Plotly check those instead.
    """
    traces = figure
    if isinstance(figure, go.Figure):
        traces = [trace.to_plotly_json() for trace in figure.data]
        layout = _merged(figure.layout.to_plotly_json(), layout)
    axes = {"xaxis", "yaxis", *(key for key in layout if key.startswith(("xaxis", "yaxis")))}
    theme = _LAYOUT | dict.fromkeys(sorted(axes), _AXIS) | {"height": height}
    for axis, title in (("xaxis", x), ("yaxis", y)):
        if title:
            theme[axis] = _merged(_AXIS, {"title": {"text": plain(title)}})
    layout = _merged(theme, layout) | {"template": {"layout": {"colorway": COLOURS}}}
    for axis in (name for name in axes if name.startswith("yaxis")):
        own = (x for x in traces if x.get("yaxis", "y") == axis.replace("axis", "") and "y" in x)
        layout[axis] = layout[axis] | readable(layout[axis], (trace["y"] for trace in own))
    return go.Figure({"data": list(traces), "layout": layout}, _validate=False)


def stacked(
    panels: Sequence[tuple[str, Sequence[Trace]]],
    *,
    columns: int = 1,
    panel_height: int = 130,
    xaxis: Mapping[str, Any] | None = None,
    yaxis: Mapping[str, Any] | None = None,
    **layout: Any,
) -> Any:
    """Titled panels in a grid. In one column they share the horizontal axis, drawn at the foot."""
    rows = -(-len(panels) // columns)
    shared = columns == 1
    gap = (28 if shared else 56) / (rows * panel_height)
    traces, titles = [], []
    grid: dict[str, Any] = {}
    for position, (title, own) in enumerate(panels):
        row, column = divmod(position, columns)
        suffix = position + 1 if position else ""
        top = 1 - row * (1 + gap) / rows
        left = column * 1.06 / columns
        right = min(1, left + 1.06 / columns - 0.06)
        across: dict[str, Any] = {"domain": [left, right], "anchor": f"y{suffix}"}
        if shared:
            across |= {"matches": "x" if position else None, "showticklabels": row == rows - 1}
        down = {"domain": [max(0, top - (1 + gap) / rows + gap), top], "anchor": f"x{suffix}"}
        grid[f"xaxis{suffix}"] = _merged(xaxis or {}, across)
        grid[f"yaxis{suffix}"] = _merged(yaxis or {}, down)
        traces += [{**trace, "xaxis": f"x{suffix}", "yaxis": f"y{suffix}"} for trace in own]
        titles.append(label(title, x=left, y=top, xref="paper", yanchor="bottom"))
    titles += layout.pop("annotations", [])
    height = 90 + rows * panel_height
    grid |= {"legend": {"y": 1 + 26 / height}, "margin": {"t": 60}, "annotations": titles}
    return styled(traces, height=height, **_merged(grid, layout))


def label(text: object, **place: Any) -> dict[str, Any]:
    """An annotation without an arrow, by default at the top of the plot. ``text`` is literal."""
    style = {"showarrow": False, "font": {"size": 13}, "xanchor": "left", "yanchor": "top"}
    return {"text": plain(text), "y": 1, "yref": "paper"} | style | place


def thinned(values: Any, most: int = MOST_POINTS) -> np.ndarray:
    """Positions to draw: all of a short series, or each stretch's lowest and highest."""
    values = np.asarray(values, dtype=float)
    if len(values) <= most:
        return np.arange(len(values))
    width = -(-2 * len(values) // (most - 2))
    stretches = np.pad(values, (0, -len(values) % width), "edge").reshape(-1, width)
    starts, missing = width * np.arange(len(stretches)), np.isnan(stretches)
    lowest = starts + np.where(missing, np.inf, stretches).argmin(axis=1)
    highest = starts + np.where(missing, -np.inf, stretches).argmax(axis=1)
    return np.unique(np.concatenate([[0, len(values) - 1], lowest, highest]))


def line(series: pd.Series, name: object, colour: str = BLUE, **options: Any) -> Trace:
    """A series against its index, thinned for drawing. ``name`` is taken literally."""
    shown = thinned(series)
    trace = {
        "type": "scatter",
        "x": on_axis(series.index[shown]),
        "y": series.to_numpy()[shown],
        "name": plain(name),
        "mode": "lines",
        "line": {"color": colour, "width": 2},
    }
    return _merged(trace, options)


def on_axis(index: pd.Index) -> Any:
    """Dates as the shortest text that holds them, or any other index as an array."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        return np.datetime_as_string(index.tz_localize(None).to_numpy(), "auto")
    return index.to_numpy() if pd.api.types.is_numeric_dtype(index) else index.tolist()


def time_title(index: pd.Index) -> str | None:
    """Dates need no axis title; row numbers do."""
    return None if isinstance(index, pd.DatetimeIndex) else "Observation"
