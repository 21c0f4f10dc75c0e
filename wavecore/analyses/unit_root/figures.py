"""The series with what the answer mentions, the spectrum, the fan, and long memory."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wavecore.analyses.unit_root import outlook
from wavecore.answers.persistence.breaks import Breaks
from wavecore.answers.persistence.diagnosis import Diagnosis
from wavecore.answers.persistence.half_life import HalfLife
from wavecore.answers.persistence.long_memory import LongMemory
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
    label,
    line,
    styled,
)
from wavecore.series.break_dates import SHIFTS
from wavecore.series.detrending import detrend
from wavecore.timeline import FREQUENCIES

_MARKS = {
    "spike": ("Spike set aside", RED),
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


def _marks(found: Diagnosis, *, spikes: bool) -> list[Mark]:
    drawn, left_off = [], set() if spikes else {"spike"}
    if found.breaks:
        left_off.add("turbulence")  # Its shading would hide the ranges of the dates.
    for mark in found.marks:
        if mark.kind in _MARKS.keys() - left_off:
            name, colour = _MARKS[mark.kind]
            drawn.append(Mark(name, mark.start, mark.end, point=mark.end is None, colour=colour))
    return drawn + _break_marks(found.breaks)


def _break_marks(breaks: Breaks) -> list[Mark]:
    """A line at the last date before each break, and the range of that date."""
    fit, series, drawn = breaks.treated.breaks, breaks.treated.series, []
    for position, (first, last) in zip(fit.positions, fit.ranges, strict=True):
        name = series.place(position - 1).removeprefix("observation ") + ("" if fit.clear else "?")
        drawn.append(Mark(name, series.index[position - 1], colour=RED))
        if first < last:
            start, end = series.index[[first - 1, last - 1]]
            drawn.append(Mark("Range of the date", start, end, colour=GREY))
    return drawn


def _break_line(breaks: Breaks, *, in_logs: bool) -> Trace:
    """Each stretch's mean or line: solid if the breaks are clear, dotted if only possible."""
    fitted = breaks.fitted
    ends = [0, *(at for position in breaks.positions for at in (position - 1, position)), -1]
    name = "Mean of each stretch" if breaks.kind == SHIFTS else "Trend of each stretch"
    if not breaks.clear:
        name = f"With possible {breaks.kind}"
    style = {"dash": "solid" if breaks.clear else "dot", "width": 2.5}
    drawn = _in_units(fitted.iloc[ends], in_logs=in_logs)
    return line(drawn, name, RED, line=style, showlegend=True, hoverinfo="skip")


def _in_units(values: pd.Series, *, in_logs: bool) -> pd.Series:
    return pd.Series(np.exp(values.to_numpy()), values.index) if in_logs else values


def _guides(found: Diagnosis, *, in_logs: bool) -> list[Trace]:
    """What the series would return to, with and without any breaks."""
    tested, guides = found.series, []
    if not (found.breaks.clear or found.judged.explosive_root):
        centre = (tested - detrend(tested.to_numpy(), found.trend)).iloc[[0, -1]]
        style = {"line": {"dash": "dash", "width": 1.5}, "showlegend": True, "hoverinfo": "skip"}
        guides.append(
            line(_in_units(centre, in_logs=in_logs), _CENTRES[found.trend], GREY, **style)
        )
    if found.breaks:
        guides.append(_break_line(found.breaks, in_logs=in_logs))
    return guides


def _tell_outliers_apart(figure: go.Figure) -> go.Figure:
    """A ring is a spike that was set aside. An outlier, which stays in, gets a diamond."""
    for trace in figure.data:
        if trace.name == _MARKS["outlier"][0] and trace.mode == "markers":
            trace.marker.symbol = "diamond-open"
    return figure


def answer_figure(found: Diagnosis, prepared: Prepared) -> go.Figure:
    """The data, with all that the answer mentions. Their own figure rings the spikes."""
    in_logs = prepared.transform == "log"
    guides = _guides(found, in_logs=in_logs)
    if found.judged.seasons:
        guides.append(line(_in_units(found.series, in_logs=in_logs), "Without its season", GREEN))
    figure = data_figure(prepared, _marks(found, spikes=False), height=250).add_traces(guides)
    return _tell_outliers_apart(figure)


def _memory_figure(found: LongMemory) -> go.Figure:
    """The estimates of d with their intervals, between those of noise and of a walk."""
    table = found.to_frame()
    x = [f"{count:,}" for count in table.index]
    spread = {"array": (table["upper"] - table["estimate"]).tolist(), "color": BLUE}
    points = {"type": "scatter", "x": x, "y": table["estimate"].tolist(), "mode": "markers"}
    points |= {"marker": {"size": 11, "color": BLUE}, "error_y": spread, "name": "d"}
    guides = {"Noise": 0, "Stationary below this": 0.5, "Unit root": 1}
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1}
    across |= {"line": {"color": GREY, "dash": "dash", "width": 1.5}}
    right = {"x": 1, "xref": "paper", "yref": "y", "xanchor": "right"}
    return styled(
        [points],
        "Frequencies used",
        "d, with its 95% interval",
        300,
        xaxis={"type": "category", "showgrid": False},
        shapes=[across | {"y0": d, "y1": d} for d in guides.values()],
        annotations=[label(name, y=d, **right) for name, d in guides.items()],
    )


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
    deciding = [
        {"type": "rect", "x0": k - 0.5, "x1": k + 0.5, "yref": "paper", "y0": 0, "y1": 1}
        | {"fillcolor": faded(GREY, 0.12), "line": {"width": 0}, "layer": "below"}
        for k in np.flatnonzero(table["decides"]).tolist()
    ]
    drawn = np.log10(np.maximum(table[["observed", *_MODELS]].to_numpy(), 1e-12))
    return styled(
        traces,
        f"Length of the cycles, in {unit}s",
        "Share of the variance",
        300,
        shapes=deciding,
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
    """The figure of a diagnosis, a half-life, breaks, long memory or a forecast."""
    match result:
        case HalfLife():
            return fan_figure(result)
        case LongMemory():
            return _memory_figure(result)
        case Breaks():
            marks = _break_marks(result)
            guides = [_break_line(result, in_logs=False)] if result else []
        case Diagnosis():
            marks, guides = _marks(result, spikes=True), _guides(result, in_logs=False)
        case _:
            return outlook.plot(result)
    tested = result.series.to_frame(result.series.name or "The series")
    return _tell_outliers_apart(series_figure(tested, marks=marks).add_traces(guides))
