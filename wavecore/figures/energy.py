"""Energy and power by scale."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from wavecore.figures.theme import (
    COLOURS,
    DASHES,
    GREY,
    SYMBOLS,
    line,
    styled,
    time_title,
)
from wavecore.simulation.energy_profile import EnergyProfile, ScaleProfile

_MOST_COLUMNS = 1200


def _marker(position: int) -> dict[str, object]:
    """The user's series is a filled dot; the references are open shapes."""
    symbol = SYMBOLS[position] + ("-open" if position else "")
    size = 13 if position else 11
    return {"color": COLOURS[position], "symbol": symbol, "size": size, "line": {"width": 2}}


def dot_chart(profile: EnergyProfile) -> go.Figure:
    """The share of energy in the data and in each level's coefficients."""
    names = profile.shares.index
    rows = ["Data", *(f"{n} · {scale}" for n, scale in zip(names, profile.scales, strict=True))]
    figure = go.Figure(
        [
            go.Scatter(x=[1.0, *shares], y=rows, name=name, mode="markers", marker=_marker(k))
            for k, (name, shares) in enumerate(profile.shares.items())
        ]
    )
    figure.update_yaxes(autorange="reversed", type="category", showgrid=True)
    figure.update_xaxes(tickformat=".0%", hoverformat=".1%", range=[-0.03, 1.03])
    return styled(figure, "Share of the energy", height=130 + 34 * len(rows))


def _comparison(table: pd.DataFrame, markers: bool) -> go.Figure:
    return go.Figure(
        [
            line(
                values,
                name,
                COLOURS[k],
                line={"dash": DASHES[k]},
                mode="lines+markers" if markers else "lines",
                marker=_marker(k),
            )
            for k, (name, values) in enumerate(table.items())
        ]
    )


def cumulative_figure(profile: EnergyProfile) -> go.Figure:
    """The energy held by the largest coefficients, against their number."""
    figure = _comparison(profile.cumulative, markers=False)
    figure.update_xaxes(type="log", dtick="D2", minorloglabels="complete")
    figure.update_yaxes(tickformat=".0%", range=[0, 1.03])
    return styled(figure, "Number of coefficients, largest first", "Share of the energy")


def ratio_figure(table: pd.DataFrame, label: str) -> go.Figure:
    """One of the two ratios by level, level 0 being the data."""
    figure = _comparison(table, markers=True)
    figure.update_xaxes(
        tickvals=table.index, ticktext=["Data", *(f"v{m}" for m in table.index[1:])]
    )
    return styled(figure, "Scaling coefficients, from least to most smoothed", label, 300)


def spectrum_figure(profile: ScaleProfile) -> go.Figure:
    """The wavelet variance by scale, with 95% intervals, on a log axis."""
    table = profile.spectrum
    variance = table["variance"]
    figure = go.Figure(
        go.Scatter(
            x=table["scale"],
            y=variance,
            name="Your series, with 95% intervals",
            mode="lines+markers",
            marker=_marker(0),
            error_y={"array": table["upper"] - variance, "arrayminus": variance - table["lower"]},
        )
    )
    steps = np.arange(len(table))
    for k, name, growth in ((1, "Slope of white noise", 0.5), (2, "Slope of a random walk", 2.0)):
        guide = pd.Series(variance.iloc[0] * growth**steps, table["scale"])
        figure.add_trace(line(guide, name, COLOURS[k], line={"dash": DASHES[k]}))
    figure.update_yaxes(type="log", dtick=1, exponentformat="power")
    return styled(figure, "Length of the cycles", "Wavelet variance", 380)


def power_map(profile: ScaleProfile) -> go.Figure:
    """Power over time and scale, each level against its own mean, with the boundary veiled."""
    index, scales = profile.components.index, list(profile.spectrum["scale"])
    typical = profile.spectrum["variance"].to_numpy()[:, None]
    relative = profile.power / np.where(typical > 0, typical, 1.0)
    starts = np.arange(0, len(index), -(-len(index) // _MOST_COLUMNS))
    figure = go.Figure(
        go.Heatmap(
            x=index[starts],
            y=np.arange(len(scales)),
            z=np.maximum.reduceat(relative, starts, axis=1),
            zmin=0,
            zmax=6,
            colorscale="Cividis",
            colorbar={"title": {"text": "× its scale's mean", "side": "right"}, "thickness": 12},
            hovertemplate="%{x}: %{z:.2f} × the mean<extra></extra>",
        )
    )
    x: list[object] = []
    y: list[float | None] = []
    for row, wraps in enumerate(profile.wraps):
        edges = np.flatnonzero(np.diff(wraps, prepend=False, append=False)).reshape(-1, 2)
        for start, end in edges:
            left, right = index[max(start - 1, 0)], index[min(end, len(index) - 1)]
            x += [left, right, right, left, left, None]
            y += [row - 0.5, row - 0.5, row + 0.5, row + 0.5, row - 0.5, None]
    figure.add_scatter(
        x=x,
        y=y,
        name="Boundary: mixes the two ends of the series",
        showlegend=True,
        mode="none",
        fill="toself",
        fillpattern={"shape": "x", "fgcolor": GREY, "bgcolor": "rgba(235,235,235,0.8)"},
        hoverinfo="skip",
    )
    figure.update_yaxes(tickvals=np.arange(len(scales)), ticktext=scales, showgrid=False)
    return styled(figure, time_title(index), height=140 + 36 * len(scales))


def components_figure(profile: ScaleProfile) -> go.Figure:
    """The series split by scale: one panel for each level, then the smooth."""
    components = profile.components
    titles = [*profile.spectrum["scale"], "Anything slower"]
    figure = make_subplots(len(titles), 1, shared_xaxes=True, subplot_titles=titles)
    for row, (name, values) in enumerate(components.items(), 1):
        figure.add_trace(line(values, name, showlegend=False, line={"width": 1.5}), row, 1)
    figure.update_annotations(font_size=13, x=0, xanchor="left").update_yaxes(nticks=3)
    return styled(figure, height=70 + 100 * len(titles))
