"""Maps by time and scale: dates across, periods down, patches outlined and edges veiled."""

from typing import Any

import numpy as np
import pandas as pd

from wavecore.answers.maps.coherence import WaveletCoherence
from wavecore.answers.maps.power import WaveletPower
from wavecore.answers.maps.spans import length_label, units_of
from wavecore.answers.maps.subject import ScaleMap
from wavecore.checks import Floats
from wavecore.figures.theme import BLUE, ORANGE, RED, SKY, Trace, on_axis, plain, styled, time_title

HEIGHT = 330
_MOST_COLUMNS, _MOST_LABELS = 360, 6
_ARROW_COLUMNS, _ARROW_ROWS = 22, 11
_INK, _PAPER = "#16181D", "#F7F8FA"
"""A map keeps its own light ground on a dark page, so that its outlines can always be dark."""
_ROUND_COUNTS = {"day": (2, 4), "week": (1, 2), "month": (1, 3, 6), "quarter": (2,)}
_ROUND_COUNTS["year"] = (1, 2, 4, 8, 16, 32, 64, 128, 256)


class _Canvas:
    """A map's dates in at most ``_MOST_COLUMNS`` blocks, and its periods on a scale of octaves."""

    def __init__(self, found: ScaleMap) -> None:
        self.found, index = found, found.subject.index
        self.index = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index
        width = -(-len(index) // _MOST_COLUMNS)
        self.starts = np.arange(0, len(index), width)
        self.middles = (self.starts + np.append(self.starts[1:], len(index)) - 1) // 2
        self.periods = found.inside.index.to_numpy()
        self.heights = np.log2(self.periods)

    def means(self, cells: Any) -> Floats:
        totals = np.add.reduceat(np.asarray(cells, dtype=float), self.starts, axis=1)
        return totals / np.diff(self.starts, append=len(self.index))

    def heat(self, percents: Floats, hover: str, **look: Any) -> Trace:
        """Whole percents in every second row keep the figure small, and show all there is."""
        return {
            "type": "heatmap",
            "x": on_axis(self.index[self.middles]),
            "y": self.heights[::2].round(3),
            "z": np.minimum(percents[::2], 60_000).round().astype(np.uint16),
            "zsmooth": "best",
            "hovertemplate": f"%{{x}}<br>{hover}<extra></extra>",
        } | look

    def border(self, cells: Any, **look: Any) -> Trace:
        """Closed lines round the true cells. Specks and pinholes are left out."""
        from contourpy import contour_generator
        from scipy.ndimage import gaussian_filter

        field = np.pad(gaussian_filter(self.means(cells), 0.7, mode="nearest"), 1)
        x: list[Any] = []
        y: list[Any] = []
        across, down = np.pad(self.middles, 1, "edge"), np.pad(self.heights, 1, "edge")
        for ring in contour_generator(across, down, field, line_type="Separate").lines(0.45):
            points = np.asarray(ring)
            if len(points) > 8:
                points = np.vstack([points[:-1:2], points[-1]]) if len(points) > 60 else points
                x += [*np.asarray(on_axis(self.index[points[:, 0].round().astype(int)])), None]
                y += [*points[:, 1].round(2).tolist(), None]
        return {"type": "scatter", "mode": "lines", "x": x, "y": y, "hoverinfo": "skip"} | look

    def veil(self) -> Trace:
        """From the foot of the map up to the last row that can be read at each date."""
        readable = self.found.inside.to_numpy()[:, self.middles].sum(axis=0)
        edge = np.append(self.heights, self.heights[-1])[readable].round(2)
        # The lower corners of that staircase give a smooth line. A stale stretch needs all four.
        around = np.pad(readable, 1, constant_values=-2)
        rises = np.stack([readable - around[:-2], readable - around[2:]])
        bends = np.flatnonzero(((rises > 0) | (rises < -1)).any(axis=0))
        x = np.asarray(on_axis(self.index[self.middles[bends]])).tolist()
        foot = round(float(self.heights[-1]), 2)
        return {
            "type": "scatter",
            "name": "Not to be read",
            "mode": "none",
            "x": [x[0], *x, x[-1]],
            "y": [foot, *edge[bends].tolist(), foot],
            "fill": "toself",
            "fillcolor": "rgba(190,194,201,0.8)",
            "hoverinfo": "skip",
            "showlegend": True,
        }

    def labels(self, words: pd.Series) -> list[dict[str, Any]]:
        """Each patch's number and ``words``, at the middle of its slowest row."""
        numbers, notes = self.found.outlined.to_numpy(), []
        for number, word in words.iloc[:_MOST_LABELS].items():
            rows, columns = np.nonzero(numbers == number)
            column = int(np.median(columns[rows == rows.max()]))
            text = word if len(words) == 1 else f"{number} {word}" if number == 1 else str(number)
            place = {"x": on_axis(self.index[[column]])[0], "y": float(self.heights[rows.max()])}
            low = rows.max() > len(self.heights) - 6
            look = {"font": {"size": 12, "color": _INK}, "bgcolor": "rgba(255,255,255,0.85)"}
            anchor = {"yanchor": "bottom" if low else "top", "showarrow": False}
            notes.append({"text": plain(text)} | place | look | anchor)
        return notes

    def ticks(self) -> dict[str, Any]:
        frequency = self.found.subject.frequency
        units = units_of(frequency)
        if len(units) > 1:
            lengths = [n * size for unit, size in units.items() for n in _ROUND_COUNTS[unit]]
        else:
            lengths = [2.0**power for power in range(1, 21)]
        shown: list[float] = []
        for length in sorted(lengths):
            within = 0.95 * self.periods[0] <= length <= self.periods[-1]
            if within and (not shown or length >= 1.7 * shown[-1]):
                shown.append(length)
        names = [length_label(length, frequency, fewest=0.99) for length in shown]
        return {"tickvals": np.log2(shown).round(3).tolist(), "ticktext": names}

    def figure(self, heat: Trace, words: pd.Series, *more: Trace) -> Any:
        traces = [heat, self.veil()]
        if len(words):
            look = {"name": "Not chance", "line": {"color": _INK, "width": 1.6}, "showlegend": True}
            traces += [self.border(self.found.outlined > 0, **look), *more]
        ends = np.asarray(on_axis(self.index[self.middles[[0, -1]]])).tolist()
        down = {"range": [float(self.heights[-1]), float(self.heights[0]) - 0.06]}
        return styled(
            traces,
            time_title(self.index),
            "Length of the swings",
            HEIGHT,
            xaxis={"range": ends, "showgrid": False},
            yaxis=down | self.ticks() | {"showgrid": False},
            annotations=self.labels(words),
            legend={"bgcolor": _PAPER, "font": {"color": _INK}},
        )


def _colour_bar(title: str, ticks: dict[int, str]) -> dict[str, Any]:
    look = {"title": {"text": title, "font": {"size": 13}}, "thickness": 10, "outlinewidth": 0}
    return look | {"tickvals": list(ticks), "ticktext": list(ticks.values())}


def power_figure(found: WaveletPower) -> Any:
    """The size of the swings at each date and period, against the usual for that period."""
    canvas = _Canvas(found)
    heat = canvas.heat(
        100 * np.sqrt(canvas.means(found.relative)),
        "%{z}% of the usual size",
        zmin=0,
        zmax=250,
        colorscale=[[0, _PAPER], [0.4, "#FBEFCB"], [0.7, ORANGE], [1, RED]],
        colorbar=_colour_bar("Size", {0: "None", 100: "Usual", 200: "Twice"}),
    )
    return canvas.figure(heat, found.patches["kind"])


def coherence_figure(found: WaveletCoherence) -> Any:
    """The squared coherence, with arrows for the phase in the patches that are not chance."""
    canvas = _Canvas(found)
    heat = canvas.heat(
        100 * canvas.means(found.coherence),
        "%{z}% of the movement is shared",
        zmin=0,
        zmax=100,
        colorscale=[[0, _PAPER], [0.5, "#DCEDF8"], [0.8, SKY], [1, BLUE]],
        colorbar=_colour_bar("Shared", {0: "None", 50: "Half", 100: "All"}),
    )
    return canvas.figure(heat, found.patches["direction"], _arrows(canvas, found))


def _arrows(canvas: _Canvas, found: WaveletCoherence) -> Trace:
    """Right is together and left is opposite. Each says in words what its tilt means."""

    def spread(length: int, count: int) -> Any:
        return np.unique(((np.arange(count) + 0.5) * length / count).astype(int))

    grid = np.zeros(found.phase.shape, bool)
    grid[np.ix_(spread(len(grid), _ARROW_ROWS), spread(grid.shape[1], _ARROW_COLUMNS))] = True
    rows, columns = np.nonzero(grid & (found.outlined.to_numpy() > 0))
    phases = found.phase.to_numpy()[rows, columns]
    words = [_phase_in_words(found, *x) for x in zip(phases, canvas.periods[rows], strict=True)]
    return {
        "type": "scatter",
        "mode": "markers",
        "x": on_axis(canvas.index[columns]),
        "y": canvas.heights[rows].round(2),
        # Plotly measures the angle clockwise from straight up.
        "marker": {"symbol": "arrow", "size": 9, "color": _INK}
        | {"angle": ((270 - np.degrees(phases)) % 360 - 180).round()},
        "hovertext": words,
        "hoverinfo": "text",
        "showlegend": False,
    }


def _phase_in_words(found: WaveletCoherence, phase: float, period: float) -> str:
    opposite = abs(phase) > 0.75 * np.pi
    lead = (phase - np.pi * np.sign(phase) if opposite else phase) * period / (2 * np.pi)
    direction = "Opposite" if opposite else "Together"
    if abs(lead) < max(0.5, period / 24):
        return direction
    leader = plain(found.subject.names[int(lead < 0)])
    return f"{direction}; {leader} is {length_label(abs(lead), found.subject.frequency)} ahead here"
