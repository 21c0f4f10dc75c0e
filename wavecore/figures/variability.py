"""Bašta's Figure 1: smoothed log-squared coefficients, with the band of a stationary series."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from wavecore.figures.theme import BLUE, GREY, ORANGE, faded, line, styled, time_title
from wavecore.inference.result import state_pvalue
from wavecore.stationarity.bootstrap import Bootstrap, Panel
from wavecore.timeline import scale_label

_AXIS = "Log squared swing"


def panel_name(panel: Panel, frequency: str) -> str:
    if len(panel.weights) == 1:
        (level,) = panel.weights
        return f"Level {level} ({scale_label(level, frequency)})"
    return f"Level {max(panel.weights)} − level {min(panel.weights)}"


def _dots(points: pd.Series) -> go.Scatter:
    marker = {"color": faded(GREY, 0.55), "size": 5 if len(points) < 600 else 3}
    return line(points, "Coefficients", mode="markers", marker=marker, hoverinfo="skip")


def _view(points: pd.Series) -> list[float]:
    """A few coefficients near zero have huge negative logs, which would flatten the rest."""
    return [points.quantile(0.03) - 0.3, points.max() + 0.3]


def panels_figure(found: Bootstrap, panels: Sequence[Panel]) -> go.Figure:
    """A row a panel, titled with both statistics."""
    titles = [
        f"<b>{panel_name(panel, found.series.frequency)}</b><br>"
        + ", ".join(
            f"{name} {test.statistic:.2f} ({state_pvalue(test.pvalue)})"
            for name, test in zip(("sd", "Spearman"), panel.tests.values(), strict=True)
        )
        for panel in panels
    ]
    rows, height = len(panels), 110 + 205 * len(panels)
    figure = make_subplots(
        rows, shared_xaxes=True, subplot_titles=titles, vertical_spacing=82 / (height - 110)
    )
    for row, panel in enumerate(panels, 1):
        edge: dict[str, Any] = {"line": {"width": 0}, "hoverinfo": "skip"}
        shade: dict[str, Any] = {"fill": "tonexty", "fillcolor": faded(ORANGE, 0.25)}
        traces = [
            line(panel.band["lower"], "", showlegend=False, **edge),
            line(panel.band["upper"], "90% band if stationary", **shade, **edge),
        ]
        if len(panel.weights) == 1:
            points = found.points(*panel.weights)
            traces.append(_dots(points))
            figure.update_yaxes(range=_view(points), row=row)
        traces.append(line(panel.smooth, "Smooth", BLUE, line={"width": 3}))
        figure.add_traces([t.update(showlegend=False) if row > 1 else t for t in traces], row, 1)
        figure.update_yaxes(title=_AXIS if len(panel.weights) == 1 else "Difference", row=row)
    figure.update_xaxes(showticklabels=True).update_annotations(font_size=14, x=0, xanchor="left")
    figure.update_annotations(align="left")
    figure.update_xaxes(title=time_title(found.series.index), row=rows)
    return styled(figure, height=height).update_layout(
        legend_y=1 + 48 / (height - 130), margin_t=90
    )


def span_figure(found: Bootstrap, level: int, span: int) -> go.Figure:
    """One level's coefficients under their smooth at this span."""
    points = found.points(level)
    smooth = line(found.points(level, span), f"Smooth, span {span}", line={"width": 3})
    figure = go.Figure([_dots(points), smooth]).update_yaxes(range=_view(points))
    return styled(figure, time_title(points.index), _AXIS, 300)


def criterion_figure(found: Bootstrap, level: int, span: int) -> go.Figure:
    """The cross-validation curve, with its lowest point and the chosen span marked."""
    smoother = found.smoother(level)
    errors = pd.Series(smoother.criterion[0], 2 * smoother.grid + 1)
    star = {"symbol": "star", "size": 16, "color": ORANGE}
    best = line(errors.round(10).nsmallest(1), "Best", mode="markers", marker=star)
    figure = go.Figure([line(errors, "Error", GREY, mode="lines+markers", showlegend=False), best])
    figure.add_scatter(
        x=[span, span],
        y=[errors.min(), errors.max()],
        name="Yours",
        mode="lines",
        line={"color": BLUE, "dash": "dash"},
    )
    figure.update_xaxes(type="log", tickvals=[3, 10, 30, 100, 300, 1000, 3000])
    return styled(figure, "Span", "Prediction error", 300)
