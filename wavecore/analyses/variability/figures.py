"""Bašta's Figure 1: smoothed log-squared coefficients, with the band of a stationary series."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from wavecore.answers.variability.periods import VERY_TURBULENT
from wavecore.answers.variability.wording import panel_name
from wavecore.data.preparation import Prepared
from wavecore.figures.series import Mark, data_figure, series_figure
from wavecore.figures.theme import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    Trace,
    faded,
    line,
    stacked,
    styled,
    time_title,
)
from wavecore.inference.result import TestResult
from wavecore.stationarity.bootstrap import Bootstrap, Panel

FURTHEST_SHOWN = 4
"""The series is drawn out to this many times the size that 98% of its values stay within."""
_SHADES = {"turbulent": ORANGE, "very calm": GREEN, "stale": PURPLE}
_AXIS = "Log squared swing"


def period_marks(periods: pd.DataFrame) -> list[Mark]:
    """Shades for the periods that are not of the usual size."""
    marks = []
    for first, last, state, size in periods.itertuples(index=False):
        if state == "turbulent" and size >= VERY_TURBULENT:
            marks.append(Mark("Very turbulent", first, last, colour=RED))
        elif state in _SHADES:
            marks.append(Mark(state.capitalize(), first, last, colour=_SHADES[state]))
    return marks


def _usual_range(y: pd.Series) -> list[float]:
    middle = y.median()
    reach = FURTHEST_SHOWN * (y - middle).abs().quantile(0.98)
    return [max(y.min(), middle - reach), min(y.max(), middle + reach)]


def count_off_chart(prepared: Prepared) -> int:
    """The values that ``periods_figure`` cuts off. It cuts none from a log scale."""
    y = prepared.series
    return 0 if prepared.transform == "log" else int((~y.between(*_usual_range(y))).sum())


def periods_figure(prepared: Prepared, periods: pd.DataFrame) -> Any:
    """The tested series with its periods shaded, and any huge value cut off."""
    # The stale stretches to shade are those that the test left out.
    figure = data_figure(replace(prepared, stale=prepared.stale & False), period_marks(periods))
    if count_off_chart(prepared):
        low, high = _usual_range(prepared.series)
        figure.layout.yaxis.range = [low - (high - low) / 20, high + (high - low) / 20]
    return figure


def plot(result: Any) -> Any:
    """The tested series, with its turbulent periods shaded."""
    if not (isinstance(result, TestResult) and "periods" in result.details):
        return None
    series = result.details["series"]
    marks = period_marks(result.details["periods"])
    return series_figure(series.to_frame(), series.name, marks=marks)


def _dots(points: pd.Series) -> Trace:
    marker = {"color": faded(GREY, 0.55), "size": 5 if len(points) < 600 else 3}
    return line(points, "Coefficients", mode="markers", marker=marker, hoverinfo="skip")


def _view(points: pd.Series) -> list[float]:
    """A few coefficients near zero have huge negative logs, which would flatten the rest."""
    return [points.quantile(0.03) - 0.3, points.max() + 0.3]


def panels_figure(found: Bootstrap, panels: Sequence[Panel], null: str = "if stationary") -> Any:
    """One row for each panel. ``null`` ends the band's name."""
    edge: dict[str, Any] = {"line": {"width": 0}, "hoverinfo": "skip"}
    shade: dict[str, Any] = {"fill": "tonexty", "fillcolor": faded(ORANGE, 0.25)}
    rows, axes = [], dict[str, Any]()
    for row, panel in enumerate(panels, 1):
        traces = [
            line(panel.band["lower"], "", showlegend=False, **edge),
            line(panel.band["upper"], f"90% band {null}", **shade, **edge),
        ]
        axis: dict[str, Any] = {"title": {"text": "Difference"}}
        if len(panel.weights) == 1:
            points = found.points(*panel.weights)
            traces.append(_dots(points))
            axis = {"title": {"text": _AXIS}, "range": _view(points)}
        traces.append(line(panel.smooth, "Smooth", BLUE, line={"width": 3}))
        if row > 1:
            traces = [trace | {"showlegend": False} for trace in traces]
        rows.append((panel_name(panel, found.series.frequency), traces))
        axes["yaxis" if row == 1 else f"yaxis{row}"] = axis
    return stacked(rows, panel_height=190, **axes)


def span_figure(found: Bootstrap, level: int, span: int) -> Any:
    """One level's coefficients under their smooth at this span."""
    points = found.points(level)
    smooth = line(found.points(level, span), f"Smooth, span {span}", line={"width": 3})
    view = {"range": _view(points)}
    return styled([_dots(points), smooth], time_title(points.index), _AXIS, 300, yaxis=view)


def criterion_figure(found: Bootstrap, level: int, span: int) -> Any:
    """The cross-validation curve, with its lowest point and the chosen span marked."""
    smoother = found.smoother(level)
    errors = pd.Series(smoother.criterion[0], 2 * smoother.grid + 1)
    star = {"symbol": "star", "size": 16, "color": ORANGE}
    traces = [
        line(errors, "Error", GREY, mode="lines+markers", showlegend=False),
        line(errors.round(10).nsmallest(1), "Best", mode="markers", marker=star),
        line(pd.Series([errors.min(), errors.max()], [span, span]), "Yours", line={"dash": "dash"}),
    ]
    spans = {"type": "log", "tickvals": [3, 10, 30, 100, 300, 1000, 3000]}
    return styled(traces, "Span", "Prediction error", 300, xaxis=spans)
