"""Charts small and light enough to show hundreds at once, as SVG."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
import pandas as pd

from wavecore.figures.theme import COLOURS, GREY, RED, thinned

_WIDTH, _POINTS = 300, 160


def _path(values: np.ndarray, drawn: np.ndarray, height: int) -> str:
    """The ``drawn`` values on the scale of all of them, with a break at each missing one."""
    low, high = np.nanmin(values), np.nanmax(values)
    up = np.where(drawn, (values - low) / (high - low or 1), np.nan)
    commands, pen = [], "M"
    for position in thinned(up, _POINTS):
        if np.isnan(up[position]):
            pen = "M"
            continue
        x = _WIDTH * position / max(len(values) - 1, 1)
        # A new piece starts with a line of no length, so that a lone value shows as a dot.
        dot = "h0" if pen == "M" else ""
        commands.append(f"{pen}{x:.0f} {(height - 4) * (1 - up[position]) + 2:.1f}{dot}")
        pen = "L"
    return "".join(commands)


def _svg(paths: Sequence[tuple[str, str]], height: int, stroke: float = 1.8) -> str:
    lines = "".join(f'<path d="{path}" stroke="{colour}"/>' for path, colour in paths if path)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" fill="none" '
        f'stroke-width="{stroke}" stroke-linecap="round" stroke-linejoin="round">{lines}</svg>'
    )


def sparkline(
    values: np.ndarray, used: np.ndarray, height: int = 70, marks: Sequence[int] = ()
) -> str:
    """One series with its gaps. Values not ``used`` are grey, and ``marks`` red."""
    values = np.where(np.isfinite(values), values, np.nan)
    if np.isnan(values).all():
        return _svg([], height)
    pieces = (_path(values, ~used, height), GREY), (_path(values, used, height), COLOURS[0])
    across = _WIDTH / max(len(values) - 1, 1)
    ticks = "".join(f"M{across * mark:.0f} 0V{height}" for mark in marks)
    return _svg([*pieces, (ticks, RED)], height, stroke=2.6)


def sparklines(frame: pd.DataFrame, height: int = 110) -> str:
    """Complete columns over one another, each on a scale of its own."""
    everywhere = np.ones(len(frame), dtype=bool)
    paths = (_path(values, everywhere, height) for values in frame.to_numpy().T)
    return _svg(list(zip(paths, cycle(COLOURS))), height)
