"""Figures of a panel: its series, eigenvalues, trends and relations, and its cointegrated pairs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from wavecore.checks import Floats
from wavecore.cointegration.groups import split_ending
from wavecore.figures.series import series_figure
from wavecore.figures.theme import BLUE, GREY, ORANGE, faded, line, plain, styled, time_title
from wavecore.inference.result import state_pvalue

_LONGEST_LABEL = 26


def _labels(names: Sequence[str]) -> tuple[list[str], str]:
    """Names short enough for an axis, and the ending that they shared."""
    short, ending = split_ending(list(names))
    half = _LONGEST_LABEL // 2
    return [x if len(x) <= _LONGEST_LABEL else f"{x[:half]}…{x[1 - half :]}" for x in short], ending


def _ticks(labels: Sequence[str]) -> dict[str, Any]:
    """Positions, not categories, so that names that look like numbers or dates stay names."""
    ticks = {"tickvals": list(range(len(labels))), "ticktext": [plain(x) for x in labels]}
    return ticks | {"showgrid": False, "fixedrange": True}


def panel_figure(frame: pd.DataFrame, label: str, standardise: bool) -> go.Figure:
    """All the series on one axis, if asked each less its mean and over its standard deviation."""
    labels, ending = _labels(list(frame.columns))
    if standardise:
        frame, label = (frame - frame.mean()) / frame.std(), "Standard deviations from the mean"
    figure = series_figure(frame.set_axis(labels, axis=1), label, 340 + 6 * len(labels))
    figure.update_traces(line_width=1.5)
    return figure.update_layout(legend_title_text=plain(ending))


def eigenvalue_figure(eigenvalues: Floats, unrelated: Floats, rank: int) -> go.Figure:
    """The ascending eigenvalues, against the range that unrelated series give."""
    order, trends = np.arange(1, len(eigenvalues) + 1), len(eigenvalues) - rank
    low, middle, high = unrelated
    figure = go.Figure(
        go.Bar(
            x=order,
            y=high - low,
            base=low,
            width=0.35,
            name="Unrelated series (simulated, 90% range)",
            marker_color=faded(GREY, 0.3),
            customdata=middle,
            hovertemplate="Median %{customdata:.3f}<extra>Unrelated series</extra>",
        )
    )
    kinds = (
        ("Common trends", slice(trends), BLUE, "circle"),
        ("Long-run relations", slice(trends, None), ORANGE, "diamond"),
    )
    for name, part, colour, symbol in kinds:
        if len(order[part]):
            marker = {"color": colour, "symbol": symbol, "size": 13}
            figure.add_scatter(
                x=order[part], y=eigenvalues[part], name=name, mode="markers", marker=marker
            )
    figure.update_xaxes(dtick=1).update_yaxes(autorange=False)
    values = np.concatenate([eigenvalues, low, high])
    figure.update_yaxes(
        range=np.array([values.min(), values.max()]) + np.ptp(values) * np.array([-0.08, 0.08])
    )
    return styled(figure, "Eigenvalue, smallest first", "Scaled eigenvalue", 320)


def paths_figure(paths: pd.DataFrame, relations: bool) -> go.Figure:
    """Each trend or relation in a strip of its own."""
    count = paths.shape[1]
    figure = make_subplots(count, 1, shared_xaxes=True, vertical_spacing=0.12 / count)
    for row, name in enumerate(paths, 1):
        trace = line(paths[name], name, ORANGE if relations else BLUE, line={"width": 1.5})
        figure.add_trace(trace, row, 1).update_yaxes(title_text=name, nticks=4, row=row, col=1)
    styled(figure, height=max(220, 60 + 100 * count)).update_layout(showlegend=False, margin_t=10)
    figure.update_yaxes(zeroline=True, zerolinecolor=GREY, zerolinewidth=1)
    return figure.update_xaxes(title_text=time_title(paths.index), row=count, col=1)


def weights_figure(weights: pd.DataFrame, shares: pd.DataFrame) -> go.Figure:
    """Each series' weight in each sum, shaded by how much it contributes."""
    labels, ending = _labels(list(weights.index))
    text = [
        [f"{x:.2f}" if 0.005 <= abs(x) < 100 else f"{x:.2g}" for x in row] for row in weights.values
    ]
    hover = [
        [f"{plain(name)} in {column}: {x:.4g}" for column, x in row.items()]
        for name, row in weights.iterrows()
    ]
    figure = go.Figure(
        go.Heatmap(
            z=shares.to_numpy(),
            zmin=-1,
            zmax=1,
            colorscale=[[0, faded(ORANGE, 0.7)], [0.5, faded(GREY, 0.08)], [1, faded(BLUE, 0.7)]],
            showscale=False,
            hovertext=hover,
            hoverinfo="text",
            xgap=2,
            ygap=2,
        )
    )
    _write_cells(figure, np.array(text))
    figure.update_xaxes(side="top", **_ticks(list(weights.columns)))
    figure.update_yaxes(autorange="reversed", **_ticks(labels))
    return styled(figure, None, ending, 70 + 30 * len(labels))


def _write_cells(figure: go.Figure, text: np.ndarray) -> None:
    """A heatmap's own text ignores the opacity of its cells, and can vanish on a dark page."""
    rows, columns = np.nonzero(text != "")
    size = 13 if text.shape[1] <= 10 else 10
    figure.add_scatter(
        x=columns,
        y=rows,
        text=text[rows, columns],
        mode="text",
        textfont_size=size,
        hoverinfo="skip",
    )
    figure.update_xaxes(range=[-0.5, text.shape[1] - 0.5])
    figure.update_layout(showlegend=False)


def pairs_figure(pairs: pd.DataFrame, names: Sequence[str], alpha: float) -> go.Figure:
    """A cell for each pair, with its adjusted p-value, and a tick if it looks cointegrated."""
    labels, ending = _labels(names)
    size, place = len(names) - 1, {name: k for k, name in enumerate(names)}
    tied = np.full((size, size), np.nan)
    text, hover = np.full((2, size, size), "", dtype=object)
    for first, second, adjusted in pairs[["First", "Second", "Adjusted p"]].to_numpy():
        cell = place[second] - 1, place[first]
        tied[cell] = adjusted <= alpha + 1e-12
        number = "&lt;0.01" if adjusted < 0.01 else f"{adjusted:.2f}"
        text[cell] = ("✓ " * int(tied[cell]) + number * (size < 12)).strip()
        hover[cell] = (
            f"{plain(first)}<br>{plain(second)}<br>adjusted {plain(state_pvalue(adjusted))}"
        )
    figure = go.Figure(
        go.Heatmap(
            z=tied,
            zmin=0,
            zmax=1,
            colorscale=[[0, faded(GREY, 0.14)], [1, faded(BLUE, 0.55)]],
            showscale=False,
            hovertext=hover,
            hoverinfo="text",
            hoverongaps=False,
            xgap=2,
            ygap=2,
        )
    )
    _write_cells(figure, text)
    figure.update_xaxes(**_ticks(labels[:-1]))
    figure.update_yaxes(autorange="reversed", **_ticks(labels[1:]))
    key = f"✓ cointegrated: adjusted p at most {alpha:g}"
    return styled(figure, key, ending, 130 + (40 if size < 12 else 26) * size)
