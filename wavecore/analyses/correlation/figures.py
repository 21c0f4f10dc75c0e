"""Correlations by scale, by pair and over time."""

from typing import Any

import numpy as np
import pandas as pd

from wavecore.answers.maps.coherence import WaveletCoherence
from wavecore.figures.grids import pair_grid
from wavecore.figures.maps import HEIGHT, coherence_figure
from wavecore.figures.theme import (
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    ORANGE,
    Trace,
    faded,
    line,
    plain,
    styled,
    time_title,
)


def plot(result: Any) -> Any:
    """For the correlations by scale, the comparison around a date, and the map."""
    if isinstance(result, WaveletCoherence):
        return coherence_figure(result)
    if isinstance(result, pd.DataFrame) and {"scale", "correlation", "lower"} <= set(result):
        return scale_figure(result)
    if isinstance(result, pd.DataFrame) and {"scale", "before lower"} <= set(result):
        return around_figure(result, "the date")
    return None


def _with_interval(
    values: pd.DataFrame, name: str, colour: str, symbol: str = "circle", shift: float = 0.0
) -> Trace:
    """``values`` has the estimate and its interval's ends as columns, and levels as its index."""
    middle, lower, upper = values.to_numpy().T
    return line(
        pd.Series(middle, values.index + shift),
        name,
        colour,
        mode="lines+markers",
        marker={"size": 10, "symbol": symbol},
        error_y={"array": upper - middle, "arrayminus": middle - lower},
        hovertemplate="%{y:.2f}<extra></extra>",
        showlegend=True,
    )


def _axis(lowest: float) -> dict[str, Any]:
    """From zero, or lower if need be, to one, so that a small correlation looks small."""
    return {"range": [min(lowest, 0) - 0.05, 1.05], "zeroline": True, "zerolinecolor": GREY}


def _by_scale(traces: list[Trace], scales: pd.Series, lowest: float) -> Any:
    lengths, units = zip(*(scale.split(" ", 1) for scale in scales), strict=True)
    ticks = {"tickvals": scales.index.tolist(), "ticktext": list(lengths), "showgrid": False}
    across = f"Length of the swings, in {units[0]}"
    return styled(traces, across, "Correlation", HEIGHT, xaxis=ticks, yaxis=_axis(lowest))


def scale_figure(average: pd.DataFrame, pairs: pd.DataFrame | None = None) -> Any:
    """The correlation at each scale with its interval, over a thin line for each of ``pairs``."""
    name, traces, lowest = "Correlation and its interval", [], average["lower"].min()
    if pairs is not None and len(pairs) > 1:
        name, lowest = "Average, with 95% interval", min(lowest, pairs.min(axis=None))
        # One trace, with a gap after each pair, draws far faster than a trace for each.
        each = {
            "type": "scatter",
            "mode": "lines",
            "name": "Each pair",
            "x": np.tile([*average.index, np.nan], len(pairs)),
            "y": np.pad(pairs.to_numpy(), [(0, 0), (0, 1)], constant_values=np.nan).ravel(),
            "line": {"color": faded(GREY, 0.5), "width": 1},
            "text": np.repeat(
                [plain("\n".join(x)) for x in pairs.index], len(average) + 1
            ).tolist(),
            "hovertemplate": "%{text}<br>%{y:.2f}<extra></extra>",
        }
        traces.append(each)
    traces.append(_with_interval(average[["correlation", "lower", "upper"]], name, BLUE))
    return _by_scale(traces, average["scale"], lowest)


def pairs_figure(correlations: pd.Series) -> Any:
    """A cell for each pair, with its correlation at one scale."""
    key = f"Correlation in swings of {correlations.name}"
    return pair_grid(correlations, correlations.map("{:.2f}".format), key)


def rolling_figure(paths: pd.DataFrame) -> Any:
    """The correlation of each window, at the window's last date, with a line for each scale."""
    traces = [
        line(
            path,
            scale,
            COLOURS[k % len(COLOURS)],
            line={"dash": DASHES[k % len(DASHES)]},
            showlegend=True,
        )
        for k, (scale, path) in enumerate(paths.items())
    ]
    x = f"Last {(time_title(paths.index) or 'date').lower()} of the window"
    return styled(traces, x, "Correlation", 320, yaxis=_axis(paths.min(axis=None)))


def around_figure(compared: pd.DataFrame, when: str) -> Any:
    """The correlations by scale on each side of a date, with 95% intervals."""
    before, after = (compared[[x, f"{x} lower", f"{x} upper"]] for x in ("before", "after"))
    traces = [
        _with_interval(before, f"Before {when}", BLUE, shift=-0.05),
        _with_interval(after, f"From {when}", ORANGE, "diamond", shift=0.05),
    ]
    return _by_scale(traces, compared["scale"], min(before.min(axis=None), after.min(axis=None)))
