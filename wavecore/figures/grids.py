"""A grid of shaded cells with words in them, such as one cell for each pair of series."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from wavecore.answers.ties.groups import short_labels
from wavecore.checks import Floats
from wavecore.figures.theme import BLUE, GREY, ORANGE, faded, plain, styled

_SHADES = [[0, faded(ORANGE, 0.7)], [0.5, faded(GREY, 0.1)], [1, faded(BLUE, 0.7)]]


def _axis(labels: Sequence[str]) -> dict[str, Any]:
    """Positions, not categories, so that names that look like numbers or dates stay names."""
    ticks = {"tickvals": list(range(len(labels))), "ticktext": [plain(x) for x in labels]}
    return ticks | {"showgrid": False, "fixedrange": True}


def grid_figure(
    shades: Floats,
    text: np.ndarray,
    rows: Sequence[str],
    columns: Sequence[str],
    x: str | None = None,
    y: str | None = None,
) -> Any:
    """``shades`` run from −1 (orange) to 1 (blue). A cell whose shade is NaN is left out."""
    down, across = np.nonzero(~np.isnan(shades))
    cells = {"type": "heatmap", "z": shades, "zmin": -1, "zmax": 1, "colorscale": _SHADES}
    cells |= {"showscale": False, "hoverinfo": "skip", "xgap": 2, "ygap": 2}
    # A heatmap's own text ignores the opacity of its cells, and can vanish on a dark page.
    words = {
        "type": "scatter",
        "mode": "text",
        "x": across,
        "y": down,
        "text": text[down, across].tolist(),
        "textfont": {"size": 13 if len(columns) <= 10 else 10},
        "hovertext": [
            f"{plain(rows[row])}<br>{plain(columns[column])}"
            for row, column in zip(down.tolist(), across.tolist(), strict=True)
        ],
        "hoverinfo": "text",
    }
    return styled(
        [cells, words],
        x,
        y,
        height=110 + (34 if len(rows) < 12 else 26) * len(rows),
        showlegend=False,
        xaxis=_axis(columns) | {"range": [-0.5, len(columns) - 0.5]},
        yaxis=_axis(rows) | {"range": [len(rows) - 0.5, -0.5]},
    )


def pair_grid(shades: pd.Series, text: pd.Series, key: str | None = None) -> Any:
    """A triangle of cells. Both series are indexed by the pairs' names, in the panel's order."""
    firsts, seconds = (shades.index.get_level_values(side) for side in (0, 1))
    names = list(dict.fromkeys([*firsts, *seconds]))
    labels, ending = short_labels(names)
    cells = [names.index(x) - 1 for x in seconds], [names.index(x) for x in firsts]
    shape = (len(names) - 1,) * 2
    shaded, written = np.full(shape, np.nan), np.full(shape, "", dtype=object)
    shaded[cells], written[cells] = shades, text
    return grid_figure(shaded, written, labels[1:], labels[:-1], key, ending)
