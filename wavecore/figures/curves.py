"""Plain charts of named columns: lines, rejection rates with their errors, and bars."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wavecore.figures.theme import COLOURS, DASHES, GREY, SYMBOLS, faded, line, plain, styled
from wavecore.simulation.local_power import Curve

_GUIDE = {"color": GREY, "dash": "dot", "width": 1.5}


def marked(figure: go.Figure, x: Mapping[str, Any]) -> go.Figure:
    """Add a labelled vertical line at each position."""
    for label, position in x.items():
        figure.add_shape(
            type="line", x0=position, x1=position, y0=0, y1=1, yref="paper", line=_GUIDE
        )
        logarithmic = figure.layout.xaxis.type == "log"
        figure.add_annotation(
            x=np.log10(position) if logarithmic else position,
            y=1,
            yref="paper",
            text=plain(label),
            showarrow=False,
            xanchor="left",
        )
    return figure


def lines_figure(frame: pd.DataFrame, x: str | None, y: str, height: int = 320) -> go.Figure:
    """Each column against the index, in its own colour and dash."""
    traces = [
        line(values, name, COLOURS[k % 8], line={"dash": DASHES[k % 6], "width": 2.5})
        for k, (name, values) in enumerate(frame.items())
    ]
    return styled(go.Figure(traces), x, y, height)


def bars_figure(frame: pd.DataFrame, x: str | None, y: str) -> go.Figure:
    """Shares from 0 to 1, a group of bars for each row."""
    bars = [
        go.Bar(
            x=frame.index,
            y=values,
            name=plain(name),
            marker={"color": COLOURS[k], "pattern_shape": ("", "/", ".")[k % 3]},
            text=[f"{share:.0%}" for share in values],
            textposition="outside",
            cliponaxis=False,
        )
        for k, (name, values) in enumerate(frame.items())
    ]
    return styled(go.Figure(bars).update_yaxes(tickformat=".0%", range=[0, 1.08]), x, y)


def rates_figure(
    curves: Mapping[str, Curve],
    x: str,
    alpha: float,
    marks: Mapping[str, float] | None = None,
    axis: Mapping[str, Any] | None = None,
) -> go.Figure:
    """Rejection rates. Simulated curves have markers, and a band of two standard errors."""
    figure = go.Figure()
    for k, (name, curve) in enumerate(curves.items()):
        colour = COLOURS[k % 8]
        if curve.errors is not None:
            band = np.append(curve.rates + 2 * curve.errors, (curve.rates - 2 * curve.errors)[::-1])
            figure.add_scatter(
                x=np.append(curve.x, curve.x[::-1]),
                y=band.clip(0, 1),
                mode="none",
                fill="toself",
                fillcolor=faded(colour, 0.2),
                legendgroup=name,
                showlegend=False,
                hoverinfo="skip",
            )
        figure.add_scatter(
            x=curve.x,
            y=curve.rates,
            name=plain(name),
            legendgroup=name,
            showlegend=True,
            mode="lines" if curve.errors is None else "lines+markers",
            line={"color": colour, "dash": DASHES[k % 6], "width": 2.5},
            marker={"symbol": SYMBOLS[k % 6], "size": 7},
        )
    figure.add_hline(alpha, line=_GUIDE).update_xaxes(axis or {})
    figure.update_yaxes(tickformat=".0%", range=[0, 1.02])
    return marked(styled(figure, x, "Chance of rejecting", 440), marks or {})
