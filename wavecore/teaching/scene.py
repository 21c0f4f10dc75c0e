"""What a lesson shows for one position of its controls.

Traces and layouts are plain dictionaries in Plotly's format. A lesson has dozens of frames, and
Plotly's own classes would take longer to check them than the statistics take to compute.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from wavecore.checks import Floats
from wavecore.figures.theme import GREY, RED, faded
from wavecore.series.autoregression import arma_filter
from wavecore.simulation.processes import Process

Spec: TypeAlias = dict[str, Any]
"""A trace, a shape or an axis, as Plotly reads it."""

ALPHA = 0.05
PERIODS: Spec = {"title": {"text": "Period"}}
SHARES: Spec = {"tickformat": ".0%", "range": [0, 1.12]}
DENSITY: Spec = {"visible": False, "rangemode": "tozero"}
_DIGITS = 4


@dataclass(frozen=True)
class Chart:
    """One plot. ``x`` and ``y`` are options of its axes, and ``marks`` labels vertical lines."""

    title: str
    traces: Sequence[Spec]
    x: Spec = field(default_factory=dict)
    y: Spec = field(default_factory=dict)
    marks: Mapping[str, float] = field(default_factory=dict)
    shapes: Sequence[Spec] = ()


class Scene(NamedTuple):
    """The ``main`` charts, those ``beside`` them, and the sentence that reads them all."""

    main: Sequence[Chart]
    beside: Sequence[Chart]
    sentence: str


def draw(count: int, seed: int, **parameters: Any) -> Floats:
    """A seed keeps its shocks as the other parameters move, so a slider changes one thing."""
    return Process(**parameters).draw(count, np.random.default_rng(seed))


def stationary_or_walks(count: int, nobs: int, root: float, seed: int) -> Floats:
    """Series that start in their steady state, or at zero if they are walks."""
    shocks = np.random.default_rng(seed).standard_normal((count, nobs))
    if root < 1:
        shocks[:, 0] /= np.sqrt(1 - root**2)
    return arma_filter(shocks, root)


def rounded(values: Any) -> list[float]:
    """Numbers with as many digits as a screen can show, which keeps the frames small."""
    values = np.asarray(values, dtype=float)
    spread = np.ptp(values) or np.abs(values).max() or 1.0
    return values.round(_DIGITS - int(np.ceil(np.log10(spread)))).tolist()


def signed(value: float, decimals: int) -> str:
    """A number with a true minus sign."""
    return f"{value:z.{decimals}f}".replace("-", "−")


def margin_note(count: int) -> str:
    """The 95% margin of a rate in ``count`` simulated samples, which is widest at one half."""
    return f"Each rate has a margin of up to {98 / np.sqrt(count):.0f} points."


def curve(
    name: str, y: Any, colour: str, *, x: Any = None, dash: str = "solid", width: float = 2.2
) -> Spec:
    """A line, against periods 1, 2, … unless ``x`` is given. With no name it has no legend."""
    along = {"x0": 1, "dx": 1} if x is None else {"x": rounded(x)}
    style = {"color": colour, "dash": dash, "width": width}
    return {"name": name, "y": rounded(y), "mode": "lines", "line": style} | along


def area(name: str, y: Any, colour: str, *, x: Any = None, dash: str = "solid") -> Spec:
    """A line filled down to zero, such as a density."""
    filled = {"fill": "tozeroy", "fillcolor": faded(colour, 0.22)}
    return curve(name, y, colour, x=x, dash=dash) | filled


def band(name: str, x: Any, lower: Any, upper: Any, colour: str) -> list[Spec]:
    """Two traces that shade the region between two curves."""
    filled = {"fill": "tonexty", "fillcolor": faded(colour, 0.22)}
    return [
        curve("", lower, colour, x=x, width=0),
        curve(name, upper, colour, x=x, width=0) | filled,
    ]


def dots(name: str, x: Any, y: Any, colour: str, size: float = 12) -> Spec:
    marker = {"color": colour, "size": size}
    return {"name": name, "x": rounded(x), "y": rounded(y), "mode": "markers", "marker": marker}


def share_bars(name: str, shares: Mapping[str, float], colour: Any, striped: bool = False) -> Spec:
    """A bar for each share, with its value written on top. ``colour`` may be one for each bar."""
    return {
        "type": "bar",
        "name": name,
        "x": list(shares),
        "y": [round(float(share), _DIGITS) for share in shares.values()],
        "marker": {"color": colour, "pattern": {"shape": "/" if striped else ""}},
        "text": [f"{share:.0%}" for share in shares.values()],
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
    }


def shaded(start: float, end: float, colour: str = RED) -> Spec:
    """A stretch of the horizontal axis, tinted behind the data."""
    place = {"x0": float(start), "x1": float(end), "yref": "paper", "y0": 0, "y1": 1}
    look = {"fillcolor": faded(colour, 0.14), "line": {"width": 0}, "layer": "below"}
    return {"type": "rect"} | place | look


def level_line(height: float) -> Spec:
    """A dotted line across a chart."""
    place = {"xref": "paper", "x0": 0, "x1": 1, "y0": height, "y1": height}
    return {"type": "line", "line": {"color": GREY, "dash": "dot", "width": 1.5}} | place


def axis(title: str, **options: Any) -> Spec:
    return {"title": {"text": title}} | options
