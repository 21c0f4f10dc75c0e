"""Series against time."""

import pandas as pd
import plotly.graph_objects as go

from wavecore.figures.theme import COLOURS, DASHES, line, styled, time_title


def series_figure(frame: pd.DataFrame, label: str | None = None, height: int = 280) -> go.Figure:
    """Each column as a line, with ``label`` on the vertical axis."""
    traces = [
        line(
            frame.iloc[:, k],
            name,
            COLOURS[k % len(COLOURS)],
            line={"dash": DASHES[k // len(COLOURS) % len(DASHES)]},
        )
        for k, name in enumerate(frame.columns)
    ]
    return styled(go.Figure(traces), time_title(frame.index), label, height)
