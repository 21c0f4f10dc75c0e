"""The figures of ``overview`` and ``screen``."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from wavecore.analyses.screen.heat_map import heat_map
from wavecore.analyses.screen.names import short_names
from wavecore.answers.overview.panel import Overview
from wavecore.answers.persistence.screening import STATIONARY, UNIT_ROOT
from wavecore.figures.theme import BLUE, ORANGE, RED, line, plain, styled

_MOST_NAMED = 40
_SMALLEST_DRAWN = 0.0001


def plot(result: Any) -> go.Figure | None:
    if isinstance(result, Overview):
        return heat_map(result, short_names(result.frame.columns)[0])
    is_screen = isinstance(result, pd.DataFrame) and {"pvalue", "qvalue", "verdict"} <= set(result)
    return screen_figure(result, result.attrs.get("alpha", 0.05)) if is_screen else None


def screen_figure(found: pd.DataFrame, alpha: float) -> go.Figure:
    """The p-values in order, against Benjamini and Hochberg's rising bar."""
    tested = found.dropna(subset="pvalue").sort_values("pvalue", kind="stable")
    ranks, pvalues = np.arange(1, len(tested) + 1), tested["pvalue"].to_numpy()
    traces = []
    for verdict, colour, symbol in ((STATIONARY, BLUE, "circle"), (UNIT_ROOT, ORANGE, "square")):
        chosen = (tested["verdict"] == verdict).to_numpy()
        # A p-value beyond the axis is drawn at its end, as an arrow.
        off_scale = pvalues[chosen] < _SMALLEST_DRAWN
        symbols = np.where(off_scale, "triangle-left", symbol).tolist()
        traces.append(
            line(
                pd.Series(ranks[chosen], np.maximum(pvalues[chosen], _SMALLEST_DRAWN)),
                verdict.capitalize(),
                text=[plain(name) for name in tested.index[chosen]],
                mode="markers",
                marker={"color": colour, "symbol": symbols, "size": 11},
                hovertemplate="%{text}<extra></extra>",
            )
        )
    bar = pd.Series(ranks, alpha * ranks / max(len(ranks), 1))
    traces.append(line(bar, "False-discovery bar", RED, line={"dash": "dash"}))
    down: dict[str, Any] = {"autorange": "reversed"}
    named = len(ranks) <= _MOST_NAMED
    if named:
        names = [plain(str(name)[:40]) for name in tested.index]
        down |= {"tickvals": ranks.tolist(), "ticktext": names}
    least = max(_SMALLEST_DRAWN, np.min([*pvalues, *bar.index, alpha]))
    ticks = [0.0001, 0.001, 0.01, 0.05, 0.1, 0.5, 1]
    return styled(
        traces,
        "p-value (further left is stronger evidence against a unit root)",
        None if named else "Rank",
        height=130 + 26 * len(ranks) if named else 480,
        xaxis={"type": "log", "tickvals": ticks, "range": [np.log10(least) - 0.2, 0.1]},
        yaxis=down,
    )
