"""Energy and power by scale."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wavecore.answers.maps.power import WaveletPower
from wavecore.figures.maps import HEIGHT, power_figure
from wavecore.figures.theme import (
    COLOURS,
    DASHES,
    SYMBOLS,
    Trace,
    line,
    stacked,
    styled,
)
from wavecore.simulation.energy_profile import DATA, EnergyProfile
from wavecore.wavelets.transforms import Coefficients


def plot(result: Any) -> go.Figure | None:
    """For ``dwt``, ``modwt``, ``energy_decomposition``, ``wavelet_variance`` and the map."""
    if isinstance(result, WaveletPower):
        return power_figure(result)
    if isinstance(result, Coefficients):
        return components_figure(result.multiresolution(), result.names)
    if isinstance(result, pd.DataFrame) and {"scale", "variance", "lower"} <= set(result):
        return spectrum_figure(result)
    if isinstance(result, pd.DataFrame) and {"scale", "share"} <= set(result):
        return dot_chart(result["share"].to_frame(DATA), result["scale"])
    return None


def _marker(position: int) -> dict[str, object]:
    """The user's series is a filled dot; the references are open shapes."""
    symbol = SYMBOLS[position] + ("-open" if position else "")
    size = 11 if position else 9
    return {"color": COLOURS[position], "symbol": symbol, "size": size, "line": {"width": 2}}


def dot_chart(shares: pd.DataFrame, scales: Sequence[str]) -> go.Figure:
    """Each column's share of energy in each level's coefficients."""
    unit = next(iter(scales)).split(" ", 1)[1]
    rows = [
        f"{name} · {scale.removesuffix(unit)}".strip()
        for name, scale in zip(shares.index, scales, strict=True)
    ]
    dots = [
        {"type": "scatter", "x": column.tolist(), "y": rows, "mode": "markers"}
        | {"name": str(name).removesuffix(" (simulated)"), "marker": _marker(k)}
        for k, (name, column) in enumerate(shares.items())
    ]
    return styled(
        dots,
        "Share of the energy",
        f"Length, in {unit}",
        height=max(HEIGHT, 130 + 20 * len(rows)),
        xaxis={"tickformat": ".0%", "hoverformat": ".1%", "range": [-0.03, 1.03]},
        yaxis={"autorange": "reversed", "type": "category", "dtick": 1, "showgrid": True},
    )


def _comparison(table: pd.DataFrame, mode: str) -> list[Trace]:
    return [
        line(values, name, COLOURS[k], line={"dash": DASHES[k]}, mode=mode, marker=_marker(k))
        for k, (name, values) in enumerate(table.items())
    ]


def cumulative_figure(profile: EnergyProfile) -> go.Figure:
    """The energy held by the largest coefficients, against their number."""
    return styled(
        _comparison(profile.cumulative, "lines"),
        "Number of coefficients, largest first",
        "Share of the energy",
        xaxis={"type": "log", "dtick": "D2", "minorloglabels": "complete"},
        yaxis={"tickformat": ".0%", "range": [0, 1.03]},
    )


def ratio_figure(table: pd.DataFrame, label: str) -> go.Figure:
    """One of the two ratios by level, level 0 being the data."""
    levels = table.index.tolist()
    return styled(
        _comparison(table, "lines+markers"),
        "Scaling coefficients, from least to most smoothed",
        label,
        height=300,
        xaxis={"tickvals": levels, "ticktext": ["Data", *(f"v{m}" for m in levels[1:])]},
    )


def spectrum_figure(table: pd.DataFrame) -> go.Figure:
    """The wavelet variance by scale, with 95% intervals, on a log axis."""
    variance = table["variance"].set_axis(table["scale"])
    bars = {
        "array": (table["upper"] - table["variance"]).to_numpy(),
        "arrayminus": (table["variance"] - table["lower"]).to_numpy(),
    }
    name = "Your series, with 95% intervals"
    traces = [line(variance, name, mode="lines+markers", marker=_marker(0), error_y=bars)]
    for k, name, growth in ((1, "Slope of white noise", 0.5), (2, "Slope of a random walk", 2.0)):
        guide = pd.Series(variance.iloc[0] * growth ** np.arange(len(table)), variance.index)
        traces.append(line(guide, name, COLOURS[k], line={"dash": DASHES[k]}))
    axis = {"type": "log", "dtick": 1, "exponentformat": "power"}
    return styled(traces, "Length of the swings", "Wavelet variance", height=380, yaxis=axis)


def components_figure(components: pd.DataFrame, titles: Sequence[str]) -> go.Figure:
    """The series split by scale: one panel for each level, then the smooth."""
    panels = [
        (title, [line(values, name, showlegend=False, line={"width": 1.5})])
        for title, (name, values) in zip(titles, components.items(), strict=True)
    ]
    return stacked(panels, panel_height=100, yaxis={"nticks": 3})
