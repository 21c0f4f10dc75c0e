"""Plain charts of named columns: rejection rates with their errors."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wavecore.figures.theme import (
    COLOURS,
    DASHES,
    GREY,
    SYMBOLS,
    faded,
    label,
    line,
    styled,
)
from wavecore.simulation.local_power import Curve

_GUIDE = {"type": "line", "line": {"color": GREY, "dash": "dot", "width": 1.5}}


def _uprights(x: Mapping[str, Any], logarithmic: bool) -> tuple[list[Any], list[Any]]:
    """The shapes and annotations of a labelled vertical line at each position."""
    shapes = [_GUIDE | {"x0": at, "x1": at, "y0": 0, "y1": 1, "yref": "paper"} for at in x.values()]
    # On a log axis, Plotly places shapes by value but annotations by its logarithm.
    return shapes, [label(text, x=np.log10(at) if logarithmic else at) for text, at in x.items()]


def rates_figure(
    curves: Mapping[str, Curve],
    x: str,
    alpha: float | None,
    marks: Mapping[str, float] | None = None,
    axis: Mapping[str, Any] | None = None,
    on_axis: Mapping[str, float] | None = None,
) -> go.Figure:
    """Rejection rates. Simulated curves have markers, and a band of two standard errors.

    ``marks`` are upright lines labelled at the top, and ``on_axis`` ones labelled at the foot.
    """
    traces = []
    for k, (name, curve) in enumerate(curves.items()):
        colour = COLOURS[k % 8]
        if curve.errors is not None:
            edges = np.append(
                curve.rates + 2 * curve.errors, (curve.rates - 2 * curve.errors)[::-1]
            )
            outline = pd.Series(edges.clip(0, 1), np.append(curve.x, curve.x[::-1]))
            shade = {"mode": "none", "fill": "toself", "fillcolor": faded(colour, 0.2)}
            quiet = {"legendgroup": name, "showlegend": False, "hoverinfo": "skip"}
            traces.append(line(outline, name, colour, **shade, **quiet))
        traces.append(
            line(
                pd.Series(curve.rates, curve.x),
                name,
                colour,
                legendgroup=name,
                showlegend=True,
                mode="lines" if curve.errors is None else "lines+markers",
                line={"dash": DASHES[k % 6], "width": 2.5},
                marker={"symbol": SYMBOLS[k % 6], "size": 7},
            )
        )
    axis = axis or {}
    shapes, labels = _uprights(marks or {}, axis.get("type") == "log")
    for shape, text in zip(*_uprights(on_axis or {}, axis.get("type") == "log"), strict=True):
        shapes.append(shape | {"line": {"color": GREY, "width": 2}})
        labels.append(text | {"y": 0.1, "yanchor": "bottom", "font": {"size": 14, "weight": 700}})
    if alpha is not None:
        shapes.append(_GUIDE | {"x0": 0, "x1": 1, "xref": "paper", "y0": alpha, "y1": alpha})
    return styled(
        traces,
        x,
        "Chance of rejecting",
        height=380,
        xaxis=axis,
        yaxis={"tickformat": ".0%", "range": [0, 1.02]},
        shapes=shapes,
        annotations=labels,
    )
