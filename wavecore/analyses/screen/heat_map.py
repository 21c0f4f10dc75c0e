"""A whole panel in one picture: series down, dates across, and the common factor on top."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from wavecore.amounts import amount
from wavecore.answers.overview.panel import Overview
from wavecore.answers.overview.views import Shades, shade
from wavecore.data.wording import make_unique
from wavecore.figures.theme import (
    BLUE,
    GREY,
    PURPLE,
    Trace,
    label,
    line,
    on_axis,
    plain,
    styled,
)
from wavecore.series.stale import Flags, runs

MOST_NAMED = 70
"""With more rows than this, only some have their name beside them."""
_MOST_CELLS, _MOST_DATES = 24_000, 360
_MAP_HEIGHT, _TALLEST_ROW, _FACTOR_HEIGHT, _MARGINS = 488, 30, 48, 100
_LONGEST_NAME = 24
_SCALE = [[0, "#14609B"], [0.25, "#8DBBDD"], [0.5, "#F3EFE4"], [0.75, "#F0AE66"], [1, "#B5410A"]]
_ENDS = {
    "level": ("Its low", "Its high"),
    "change": ("Fall", "Rise"),
    "volatility": ("Calm", "Turbulent"),
}
_HOVER = {
    "level": "%{customdata:,.5~r}",
    "change": "change %{customdata:+,.3~r}",
    "volatility": "%{customdata:.1f} × its usual volatility",
}
_DATES = {"annual": "%Y", "quarterly": "%YQ%q", "monthly": "%b %Y", "semiannual": "%b %Y"}
_MILLION = 1e6
_SMALLEST_GROUP_MARKED = 11
"""Pixels, which a group's number needs."""


def heat_map(found: Overview, names: Sequence[str], view: str = "level") -> Any:
    """``names`` are in the order of the panel's columns. Row n shows ``found.order[n]``."""
    order, index = found.sharing.order, found.frame.index
    count = len(order)
    height = min(_MAP_HEIGHT, _TALLEST_ROW * count)
    if count <= MOST_NAMED:
        height = max(height, 8 * count)
    pitch = height / count
    rows = make_unique([plain(_cut(names[at])) for at in order])
    cells = shade(found.quality, view, min(_MOST_DATES, _MOST_CELLS // count))
    factor = found.factor
    total = height if factor is None else height + _FACTOR_HEIGHT
    traces = [_cells(found, cells, rows, view, total), *_flags(found, rows, pitch)]
    margin = (index[-1] - index[0]) / (len(index) - 1) / 2
    span = on_axis(pd.Index([index[0] - margin, index[-1] + margin])).tolist()
    layout = _marks(found, pitch)
    if factor is not None:
        style = {"line": {"width": 1.5}, "hoverinfo": "skip", "showlegend": False}
        traces.append(line(factor, factor.name, BLUE, yaxis="y2", **style))
        layout["yaxis2"] = {
            "domain": [(height + 6) / total, 1],
            "tickvals": [(factor.min() + factor.max()) / 2],
            "ticktext": ["Common<br>factor"],
            "tickfont": {"size": 11},
            "showgrid": False,
            "fixedrange": True,
        }
    across = {"range": span, "showgrid": False, "fixedrange": True, "tickfont": {"size": 12}}
    if isinstance(index, pd.DatetimeIndex) and found.frequency != "intraday":
        across["hoverformat"] = _DATES.get(found.frequency, "%Y-%m-%d")
    down = {
        "type": "category",
        "categoryorder": "array",
        "categoryarray": rows,
        "range": [count - 0.5, -0.5],
        "domain": [0, height / total],
        "dtick": 1 if count <= MOST_NAMED else int(np.ceil(12 / pitch)),
        "tickfont": {"size": float(np.clip(pitch + 0.5, 9, 13)) if count <= MOST_NAMED else 10},
        "showgrid": False,
        "fixedrange": True,
    }
    return styled(
        traces,
        height=total + _MARGINS,
        xaxis=across,
        yaxis=down,
        margin={"t": 2, "r": 22, "l": 4, "b": _MARGINS - 2, "pad": 0},
        legend={
            "y": -72 / total,
            "yanchor": "top",
            "font": {"size": 12},
            "itemclick": False,
            "itemdoubleclick": False,
        },
        showlegend=True,
        dragmode=False,
        **layout,
    )


def _cut(name: str) -> str:
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}"


def _cells(found: Overview, cells: Shades, rows: list[str], view: str, height: int) -> Trace:
    order, index = found.sharing.order, found.frame.index
    middles = (cells.starts + np.append(cells.starts[1:], len(index)) - 1) // 2
    hover = _HOVER[view]
    numbers: Any = cells.numbers.T[order]
    if (np.abs(numbers) >= _MILLION).any():
        # Plotly would write a billion as "1G".
        hover = "change %{customdata}" if view == "change" else "%{customdata}"
        numbers = np.vectorize(amount, [object])(numbers).tolist()
    else:
        numbers = numbers.astype(np.float32)
    if view == "change" and found.quality.logs.any():
        hover += "%" if found.quality.logs.all() else " (in % for a series in logs)"
    return {
        "type": "heatmap",
        "x": on_axis(index[middles]),
        "y": rows,
        "z": cells.shades.T[order].astype(np.float32),
        "customdata": numbers,
        "zmin": -1,
        "zmax": 1,
        "colorscale": _SCALE,
        "hoverongaps": False,
        "hovertemplate": f"%{{y}}<br>%{{x}}<br>{hover}<extra></extra>",
        "colorbar": {
            "orientation": "h",
            "thickness": 8,
            "len": 0.6,
            "y": -28 / height,
            "yanchor": "top",
            "ypad": 4,
            "outlinewidth": 0,
            "tickvals": [-0.85, 0.85],
            "ticktext": list(_ENDS[view]),
            "tickfont": {"size": 12},
        },
    }


def _flags(found: Overview, rows: list[str], pitch: float) -> list[Trace]:
    """Bars over the gaps and the stale stretches, and a cross on each suspected typo."""
    order, dates, quality = found.sharing.order, found.frame.index, found.quality
    traces = [
        _bars("Gap", quality.gaps[:, order], dates, rows, GREY, min(pitch, 10)),
        _bars("Stale", quality.stale[:, order], dates, rows, PURPLE, min(pitch / 2, 8)),
    ]
    when, which = np.nonzero(quality.spikes[:, order])
    outline = {"color": "white", "width": 1}
    typos = {
        "type": "scatter",
        "mode": "markers",
        "name": "Suspected typo",
        "x": on_axis(dates[when]),
        "y": [rows[at] for at in which],
        "customdata": found.frame.to_numpy()[:, order][when, which],
        "marker": {"symbol": "x", "size": 10, "color": "#111111", "line": outline},
        "hovertemplate": "%{y}<br>%{x}<br>typed as %{customdata:,.6~r}<extra></extra>",
    }
    return [trace for trace in (*traces, typos) if trace["y"]]


def _bars(
    name: str, flags: Flags, dates: pd.Index, rows: list[str], colour: str, width: float
) -> Trace:
    across: list[Any] = []
    down: list[str | None] = []
    # From halfway to the date before, to halfway to the one after.
    edges = np.asarray(on_axis(dates[:-1] + (dates[1:] - dates[:-1]) / 2)).tolist()
    for row, own in zip(rows, flags.T, strict=True):
        for start, stop in zip(*runs(own), strict=True):
            across += [edges[max(start - 1, 0)], edges[min(stop, len(edges)) - 1], None]
            down += [row, row, None]
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": across,
        "y": down,
        "line": {"color": colour, "width": max(width, 1.5)},
        "hoverinfo": "skip",
    }


def _marks(found: Overview, pitch: float) -> dict[str, Any]:
    """A numbered bracket at the right of each group, and one for the loners."""
    sharing, shapes, annotations = found.sharing, [], []
    marked = {str(number): group for number, group in enumerate(sharing.groups, 1)}
    for text, members in (marked | {"–": sharing.loners}).items():
        places = [sharing.order.index(member) for member in members]
        if len(places) * pitch < _SMALLEST_GROUP_MARKED and not (places and text == "–"):
            continue
        top, bottom = min(places) - 0.35, max(places) + 0.35
        style = {"color": GREY, "width": 2, "dash": "dot" if text == "–" else "solid"}
        edge = {"xref": "paper", "x0": 1.006, "x1": 1.006, "yref": "y", "y0": top, "y1": bottom}
        shapes.append({"type": "line", "line": style, **edge})
        place = {"x": 1.01, "xref": "paper", "y": (top + bottom) / 2, "yref": "y"}
        annotations.append(label(text, yanchor="middle", font={"size": 11}, **place))
    return {"shapes": shapes, "annotations": annotations}
