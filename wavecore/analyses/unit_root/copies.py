"""Resampled copies of the series, and the bands in which they were redrawn: figures and words."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from wavecore.analyses.unit_root.context import Resampling
from wavecore.data.wording import counted
from wavecore.figures.theme import (
    BLUE,
    COLOURS,
    GREY,
    ORANGE,
    Trace,
    faded,
    line,
    styled,
    time_title,
)
from wavecore.wavelets.packets import Node

_DEEPEST_GRID = 6


def copies_figure(copies: pd.DataFrame) -> go.Figure:
    """The first column as a thick line, over the others."""
    traces = [
        line(values, name, COLOURS[k], line={"width": 1.2 if k else 3.5}, zorder=int(k == 0))
        for k, (name, values) in enumerate(copies.items())
    ]
    return styled(traces, time_title(copies.index), "Less its deterministic terms", 320)


def _boxes(nodes: Sequence[Node], **style: Any) -> Trace:
    x: list[float | None] = []
    y: list[float | None] = []
    for depth, band in nodes:
        left, right = band / 2 ** (depth + 1), (band + 1) / 2 ** (depth + 1)
        x += [left, right, right, left, left, None]
        y += [depth - 0.42, depth - 0.42, depth + 0.42, depth + 0.42, depth - 0.42, None]
    return {"type": "scatter", "x": x, "y": y, "mode": "lines", "hoverinfo": "skip"} | style


def packet_figure(nodes: Sequence[Node], kept: Node | None, depth: int) -> go.Figure:
    """The packet table, with depth down and frequency across, and the retained nodes filled."""
    table = [(j, band) for j in range(min(depth, _DEEPEST_GRID) + 1) for band in range(2**j)]
    traces = [
        _boxes(table, line={"color": faded(GREY, 0.5), "width": 1}, showlegend=False),
        _boxes(
            [node for node in nodes if node != kept],
            name="Retained and redrawn",
            fill="toself",
            fillcolor=faded(BLUE, 0.55),
            line={"color": BLUE},
            showlegend=True,
        ),
    ]
    if kept is not None:
        crossed = {"fill": "toself", "fillpattern": {"shape": "x", "fgcolor": ORANGE}}
        traces.append(_boxes([kept], name="Kept as it is", line={"color": ORANGE}, **crossed))
    cycles = [32, 8, 4, 3, 2]
    return styled(
        traces,
        "Length of the cycles, in periods",
        "Splits",
        150 + 28 * depth,
        xaxis={"tickvals": [1 / n for n in cycles], "ticktext": cycles, "showgrid": False},
        yaxis={"autorange": "reversed", "dtick": 1, "showgrid": False},
    )


def read_copies(resampling: Resampling) -> str:
    """How the copies were made."""
    if resampling.method == "sieve":
        lags = counted(resampling.result.settings["lags"], "lag")
        made = f"an autoregression with {lags} is fitted to its changes, and the residuals redrawn"
    else:
        made = "its changes are split into bands by speed, and redrawn within each band"
    return (
        f"To make a copy of your series, {made}. The new changes are then added up, so every copy "
        "has a unit root and short-run swings like yours. If your series returns to its centre "
        "far more often than the copies do, the test rejects."
    )


def read_nodes(resampling: Resampling) -> str:
    """Which bands of the packet table were retained."""
    count = len(resampling.nodes)
    if resampling.kept is not None:
        return (
            f"The DWT always splits the slowest band again, which gives {count} bands here. The "
            "slowest is kept as it is, so the copies share your series' broad outline."
        )
    if count == 1:
        return "The changes already look like white noise, so no band is split."
    return (
        "A band is split until the Ljung–Box test takes it for white noise, or the table ends. "
        f"That retains {count} bands here, and each is redrawn on its own."
    )
