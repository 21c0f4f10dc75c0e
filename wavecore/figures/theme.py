"""One look for every figure, legible on a projector, on light and on dark."""

from html import escape
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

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


def styled(figure: go.Figure, x: str | None = None, y: str | None = None, height: int = 340) -> Any:
    """Apply the theme to a finished figure, and title its axes. The titles are taken literally."""
    figure.update_layout(
        template={"layout": {"colorway": COLOURS}},
        colorway=COLOURS,
        height=height,
        font={"size": 14},
        margin={"l": 10, "r": 10, "t": 36, "b": 10},
        legend={"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "font": {"size": 13}},
        hoverlabel={"namelength": -1},
    )
    figure.update_xaxes(_AXIS).update_yaxes(_AXIS)
    if x:
        figure.update_layout(xaxis_title_text=plain(x))
    if y:
        figure.update_layout(yaxis_title_text=plain(y))
    return figure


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


def line(series: pd.Series, name: object, colour: str = BLUE, **options: Any) -> go.Scatter:
    """A series against its index, thinned for drawing. ``name`` is taken literally."""
    shown = series.iloc[thinned(series)]
    style = {"color": colour, "width": 2} | options.pop("line", {})
    options.setdefault("mode", "lines")
    return go.Scatter(x=shown.index, y=shown.to_numpy(), name=plain(name), line=style, **options)


def time_title(index: pd.Index) -> str | None:
    """Dates need no axis title; row numbers do."""
    return None if isinstance(index, pd.DatetimeIndex) else "Observation"
