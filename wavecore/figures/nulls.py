"""A statistic on its null distribution."""

import numpy as np
import plotly.graph_objects as go

from wavecore.figures.theme import BLUE, GREY, RED, faded, styled
from wavecore.inference.distributions import SampledNull
from wavecore.inference.result import TestResult, state_pvalue


def null_figure(result: TestResult, alpha: float = 0.05, height: int = 300) -> go.Figure:
    """The null density, its rejection region hatched, and the observed statistic as a line."""
    x, density = result.distribution.density()
    bound = result.distribution.critical_value(alpha)
    shape = "hvh" if isinstance(result.distribution, SampledNull) else "linear"
    figure = go.Figure(
        go.Scatter(
            x=x,
            y=density,
            name="If the null were true",
            mode="lines",
            line={"color": GREY, "shape": shape},
            fill="tozeroy",
            fillcolor=faded(GREY, 0.18),
        )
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
    for k, (start, end) in enumerate(region for region in regions if region[0] < region[1]):
        figure.add_scatter(
            x=[start, end],
            y=[top, top],
            name=f"Rejects at {100 * alpha:g}%",
            showlegend=k == 0,
            mode="none",
            fill="tozeroy",
            fillpattern={"shape": "/", "fgcolor": faded(RED, 0.4), "bgcolor": faded(RED, 0.06)},
            hoverinfo="skip",
        )
    beyond = "" if shown == result.statistic else ", off the chart"
    figure.add_scatter(
        x=[shown, shown],
        y=[0, top],
        name=f"Observed: {result.statistic:.4g} ({state_pvalue(result.pvalue)}{beyond})",
        mode="lines+markers",
        line={"color": BLUE, "width": 4},
        marker={"size": [0, 13], "opacity": 1},
        hoverinfo="name",
    )
    figure.update_yaxes(showticklabels=False, showgrid=False, range=[0, 1.06 * top])
    return styled(figure, f"{result.name} statistic", "Density", height)
