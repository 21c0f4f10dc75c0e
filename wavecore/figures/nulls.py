"""Statistics on their null distributions."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from wavecore.figures.theme import BLUE, GREY, RED, faded, styled
from wavecore.inference.distributions import SampledNull
from wavecore.inference.result import TestResult, state_pvalue

_GRID_COLUMNS = 2


def _traces(result: TestResult, alpha: float) -> list[go.Scatter]:
    """The null density, each rejection region, and last the observed statistic."""
    x, density = result.distribution.density()
    bound = result.distribution.critical_value(alpha)
    shape = "hvh" if isinstance(result.distribution, SampledNull) else "linear"
    curve = go.Scatter(
        x=x,
        y=density,
        name="If the null were true",
        mode="lines",
        line={"color": GREY, "shape": shape},
        fill="tozeroy",
        fillcolor=faded(GREY, 0.18),
    )
    # A statistic far outside would squeeze the curve flat, so it is drawn at the edge.
    reach = 0.6 * (x[-1] - x[0])
    shown = float(np.clip(result.statistic, x[0] - reach, x[-1] + reach))
    low, high = min(x[0], shown) - reach / 12, max(x[-1], shown) + reach / 12
    regions = {
        "left": [(low, bound)],
        "right": [(bound, high)],
        "both": [(low, -bound), (bound, high)],
    }[result.tail]
    top = 1.08 * density.max()
    hatched = [
        go.Scatter(
            x=region,
            y=[top, top],
            name=f"Rejects at {100 * alpha:g}%",
            showlegend=k == 0,
            mode="none",
            fill="tozeroy",
            fillpattern={"shape": "/", "fgcolor": faded(RED, 0.4), "bgcolor": faded(RED, 0.06)},
            hoverinfo="skip",
        )
        for k, region in enumerate(region for region in regions if region[0] < region[1])
    ]
    beyond = "" if shown == result.statistic else ", off the chart"
    observed = f"Observed: {result.statistic:.4g} ({state_pvalue(result.pvalue)}{beyond})"
    mark = go.Scatter(
        x=[shown, shown],
        y=[0, top],
        name=observed,
        mode="lines+markers",
        line={"color": BLUE, "width": 4},
        marker={"size": [0, 13], "opacity": 1},
        hovertemplate=f"{observed}<extra></extra>",
    )
    return [curve, *hatched, mark]


def null_figure(result: TestResult, alpha: float = 0.05, height: int = 300) -> go.Figure:
    """The null density, its rejection region hatched, and the observed statistic as a line."""
    figure = go.Figure(_traces(result, alpha))
    figure.update_yaxes(showticklabels=False, showgrid=False, rangemode="tozero")
    return styled(figure, f"{result.name} statistic", "Density", height)


def null_grid(results: Sequence[TestResult], alpha: float) -> go.Figure:
    """A small ``null_figure`` for each result."""
    rows = -(-len(results) // _GRID_COLUMNS)
    titles = [f"{result.name}, {state_pvalue(result.pvalue)}" for result in results]
    figure = make_subplots(rows, _GRID_COLUMNS, subplot_titles=titles, vertical_spacing=0.48 / rows)
    for position, result in enumerate(results):
        traces = _traces(result, alpha)
        traces[-1].name = "Your series"
        if position:
            traces = [trace.update(showlegend=False) for trace in traces]
        row, column = divmod(position, _GRID_COLUMNS)
        figure.add_traces(traces, row + 1, column + 1)
    figure.update_yaxes(showticklabels=False, showgrid=False, rangemode="tozero")
    figure.update_annotations(font_size=13)
    return styled(figure, height=70 + 130 * rows).update_layout(legend_y=1.06, margin_t=70)
