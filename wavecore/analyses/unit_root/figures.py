"""The series with what the answer mentions, the spectrum, the fan, and resampled copies."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wavecore.answers.persistence.diagnosis import Diagnosis
from wavecore.answers.persistence.half_life import HalfLife
from wavecore.data.preparation import Prepared
from wavecore.figures.series import Mark, data_figure, series_figure
from wavecore.figures.theme import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    Trace,
    faded,
    label,
    line,
    styled,
    time_title,
)
from wavecore.series.detrending import detrend
from wavecore.timeline import FREQUENCIES
from wavecore.wavelets.packets import Node

_DEEPEST_GRID = 6
_MARKS = {
    "shift": ("Shift in level", RED),
    "break": ("Break", RED),
    "outlier": ("Outlier", RED),
    "turbulence": ("Turbulent", ORANGE),
    "explosive": ("Explosive", PURPLE),
}
_CENTRES = {"n": "Zero", "c": "Mean", "ct": "Trend"}
_MODELS = {
    "walk": ("Best walk", ORANGE, "dash"),
    "stationary": ("Best stationary model", GREEN, "dot"),
}
_HALF_LIVES_SHOWN, _FEWEST_HORIZONS = 5, 12


def marks(found: Diagnosis) -> list[Mark]:
    drawn = []
    for mark in found.marks:
        name, colour = _MARKS[mark.kind]
        drawn.append(Mark(name, mark.start, mark.end, point=mark.kind == "outlier", colour=colour))
    return drawn


def _guides(found: Diagnosis, in_logs: bool) -> list[Trace]:
    """What the series would return to, and the series without its season."""
    tested, shift = found.series, found.judged.shift
    if shift:
        name, centre = "Mean before and after", shift.means(len(tested))
    else:
        values = tested.to_numpy()
        name, centre = _CENTRES[found.trend], values - detrend(values, found.trend)
    guide = pd.Series(centre, tested.index)
    if in_logs:
        tested, guide = (pd.Series(np.exp(x.to_numpy()), x.index) for x in (tested, guide))
    ends = [0, shift.last, shift.last + 1, -1] if shift else [0, -1]
    dashed = {"dash": "dash", "width": 1.5}
    guides = [line(guide.iloc[ends], name, GREY, line=dashed, showlegend=True, hoverinfo="skip")]
    if found.judged.seasons:
        guides.append(line(tested, "Without its season", GREEN))
    return guides


def answer_figure(found: Diagnosis, prepared: Prepared) -> go.Figure:
    guides = _guides(found, in_logs=prepared.transform == "log")
    return data_figure(prepared, marks(found)).add_traces(guides)


def _band(x: Any, lower: Any, upper: Any, colour: str, **options: Any) -> Trace:
    return {
        "type": "scatter",
        "x": [*x, *x[::-1]],
        "y": [*upper, *lower[::-1]],
        "mode": "lines",
        "line": {"width": 0},
        "fill": "toself",
        "fillcolor": faded(colour, 0.16),
        "hoverinfo": "skip",
    } | options


def spectrum_figure(found: Diagnosis) -> go.Figure:
    """The variance at each scale, with each family's best model and its usual range."""
    table = found.spectrum
    x, traces = list(range(len(table))), []
    for key, (name, colour, dash) in _MODELS.items():
        lower, upper = (table[f"{key}_{end}"].tolist() for end in ("lower", "upper"))
        traces.append(_band(x, lower, upper, colour, showlegend=False))
        traces.append(line(table[key], name, colour, line={"dash": dash, "width": 2.5}))
    traces.append(line(table["observed"], "Your series", BLUE, mode="markers", marker={"size": 11}))
    unit = FREQUENCIES[found.judged.series.frequency].unit
    ticks = [f"{shortest:,}+" for shortest in table["shortest"]]
    drawn = np.log10(np.maximum(table[["observed", *_MODELS]].to_numpy(), 1e-12))
    return styled(
        traces,
        f"Length of the cycles, in {unit}s",
        "Share of the variance",
        300,
        xaxis={"tickvals": x, "ticktext": ticks, "showgrid": False},
        yaxis={
            "type": "log",
            "dtick": 1,
            "tickformat": ".1~%" if drawn.min() > -3 else ".0e",
            "range": [drawn.min() - 0.4, drawn.max() + 0.4],
        },
    )


def fan_figure(found: HalfLife) -> go.Figure:
    """How much of a shock is left at each horizon, up to a few half-lives or half the sample."""
    fan, frequency = found.fan, FREQUENCIES[found.frequency]
    halved = fan.index[fan["median"] <= 0.5]
    sample = found.nobs
    reach = min(_HALF_LIVES_SHOWN * halved[0], sample / 2) if len(halved) else sample / 2
    fan = fan[fan.index <= max(reach, _FEWEST_HORIZONS)]
    unit, per_unit = frequency.unit, 1.0
    if frequency.per_year and reach >= 3 * frequency.per_year:
        unit, per_unit = "year", frequency.per_year
    elif found.spacing is not None:
        unit, per_unit = "hour", pd.Timedelta(hours=1) / found.spacing
    fan = fan.set_axis(fan.index / per_unit)
    x, median = fan.index.tolist(), fan["median"]
    name = f"{100 * found.level:g}% interval"
    top = min(fan["upper"].max(), 2 * median.max() + 1)
    half = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 0.5, "y1": 0.5}
    return styled(
        [
            _band(x, fan["lower"].tolist(), fan["upper"].tolist(), BLUE, name=name),
            line(median, "Best estimate", BLUE, line={"width": 3}),
        ],
        f"{unit.capitalize()}s after the shock",
        "Share of the shock left",
        300,
        yaxis={
            "tickformat": ".0%",
            "range": [min(max(fan["lower"].min(), -1), 0) - 0.05, top + 0.1],
        },
        shapes=[half | {"line": {"color": GREY, "dash": "dash", "width": 1.5}}],
        annotations=[label("Half", x=1, xref="paper", y=0.5, yref="y", xanchor="right")],
    )


def plot(result: Any) -> go.Figure | None:
    """The figure of a diagnosis or a half-life."""
    if isinstance(result, HalfLife):
        return fan_figure(result)
    if not isinstance(result, Diagnosis):
        return None
    tested = result.series.to_frame(result.series.name or "The series")
    return series_figure(tested, marks=marks(result)).add_traces(_guides(result, False)[:1])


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
