"""Plotly's traces in Matplotlib: lines, markers, filled areas, error bars, bars and heat maps."""

import re
from typing import Any

import numpy as np
from matplotlib import colors
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter
from matplotlib.transforms import Affine2D

from wavecore.export.figure_axes import Spec, as_written
from wavecore.export.figure_text import FONT, words
from wavecore.figures.theme import COLOURS, GREY

DASHES = {"solid": "-", "dash": "--", "dot": ":", "dashdot": "-.", "longdash": (0, (8, 3))}
_SYMBOLS = {"square": "s", "diamond": "D", "triangle-up": "^", "triangle-down": "v", "x": "X"}
_SYMBOLS |= {"triangle-left": "<", "triangle-right": ">", "cross": "P", "star": "*"}
_STEPS = {"hv": "steps-post", "vh": "steps-pre", "hvh": "steps-mid"}
_ARROW = Path([(0, 1), (-0.55, -0.9), (0.55, -0.9), (0, 1)], closed=True)


def colour_of(value: Any, default: Any = GREY) -> Any:
    if not isinstance(value, str):
        return [colour_of(each) for each in value] if np.iterable(value) else default
    if value.startswith("rgb"):
        red, green, blue, *opacity = map(float, re.findall(r"[\d.]+", value))
        return red / 255, green / 255, blue / 255, *opacity
    return value


def _markers(panel: Any, marker: Spec, x: Any, y: Any, colour: Any, label: str) -> None:
    """Each point may have its own symbol, and an angle, which Plotly measures clockwise."""
    symbols = np.broadcast_to(marker.get("symbol", "circle"), len(x))
    angles = np.broadcast_to(marker.get("angle", 0), len(x))
    edges = colors.to_rgba_array(colour_of(marker.get("color"), colour))
    faces = np.broadcast_to(edges, (len(x), 4)).copy()
    faces[np.char.endswith(symbols, "-open")] = 0
    area = (0.45 * np.asarray(marker.get("size", 6))) ** 2
    style = {"facecolors": faces, "edgecolors": edges, "linewidths": 0.8, "zorder": 3}
    if (opacity := marker.get("opacity")) is not None:
        faces[:, 3] *= opacity
        style["edgecolors"] = faces if faces[:, 3].all() else edges
    points = panel.scatter(x, y, area, label=label, **style)

    def path(symbol: str, angle: float) -> Path:
        name = symbol.removesuffix("-open")
        shape = MarkerStyle(_ARROW if name == "arrow" else _SYMBOLS.get(name, "o"))
        return shape.get_path().transformed(shape.get_transform() + Affine2D().rotate_deg(-angle))

    kinds = list(zip(symbols, angles, strict=True))
    paths = {kind: path(*kind) for kind in set(kinds)}
    points.set_paths([paths[kind] for kind in kinds])


def scatter(panel: Any, trace: Spec, x: Any, y: Any, below: Any, label: str) -> None:
    line, marker, mode = trace.get("line", {}), trace.get("marker", {}), trace.get("mode", "lines")
    colour = colour_of(line.get("color"), COLOURS[len(panel.lines) % len(COLOURS)])
    if fill := trace.get("fill"):
        pattern = trace.get("fillpattern", {})
        style = {
            "facecolor": colour_of(trace.get("fillcolor") or pattern.get("bgcolor"), "none"),
            "edgecolor": colour_of(pattern.get("fgcolor"), "none"),
            "hatch": pattern.get("shape", "") * 3,
            "linewidth": 0,
            "alpha": trace.get("opacity"),
        }
        if fill == "toself":
            for piece in np.split(np.column_stack([x, y]), np.flatnonzero(np.isnan(y))):
                panel.fill(*piece[np.isfinite(piece[:, 1])].T, label=label, **style)
                label = ""
        else:
            panel.fill_between(x, below if fill == "tonexty" else 0, y, label=label, **style)
        label = ""
    if "lines" in mode:
        dash = DASHES.get(line.get("dash", "solid"), "-.")
        steps = _STEPS.get(line.get("shape", ""), "default")
        width = 0.55 * line.get("width", 2)
        style = {"label": label, "alpha": trace.get("opacity"), "solid_capstyle": "butt"}
        panel.plot(x, y, color=colour, lw=width, ls=dash, drawstyle=steps, **style)
        label = ""
    if "markers" in mode:
        _markers(panel, marker, x, y, colour, label)
    for which in "xy":
        if errors := trace.get(f"error_{which}"):
            reach = np.abs([errors.get("arrayminus", errors["array"]), errors["array"]])
            panel.errorbar(x, y, fmt="none", ecolor=colour, lw=0.8, **{f"{which}err": reach})
    if "text" in mode:
        for across, up, text in zip(x, y, np.broadcast_to(trace["text"], len(x)), strict=True):
            panel.text(across, up, words(text), size=FONT - 1, ha="center", va="center")


def bars(panel: Any, trace: Spec, x: Any, y: Any, label: str, group: list[Spec]) -> None:
    """``group`` holds all the bar traces of this panel, which stand side by side."""
    place = next(k for k, other in enumerate(group) if other is trace)
    colour = colour_of(trace.get("marker", {}).get("color"), COLOURS[place % len(COLOURS)])
    at, length, draw = (y, x, panel.barh) if trace.get("orientation") == "h" else (x, y, panel.bar)
    width = 0.8 * np.min(np.diff(np.unique(at)), initial=1) / len(group)
    centres = at + width * (place - (len(group) - 1) / 2)
    draw(centres, length, width, trace.get("base", 0), color=colour, label=label)


def heat_map(panel: Any, trace: Spec, x: Any, y: Any) -> None:
    z, shades = np.array(trace["z"], dtype=float), trace.get("colorscale", "Cividis")
    if isinstance(shades, str):
        shades = shades.lower() if shades.lower() in ("cividis", "viridis") else "RdBu"
    else:
        stops = [(at, colour_of(colour)) for at, colour in shades]
        shades = colors.LinearSegmentedColormap.from_list("", stops)
    limits = {"vmin": trace.get("zmin"), "vmax": trace.get("zmax")}
    shading = "gouraud" if trace.get("zsmooth") else "nearest"
    mesh = panel.pcolormesh(x, y, z, cmap=shades, shading=shading, zorder=0, **limits)
    if trace.get("showscale", True):
        spec, box, way = trace.get("colorbar", {}), (1.02, 0.0, 0.02, 1.0), "vertical"
        if spec.get("orientation") == "h":
            inch = panel.figure.dpi / panel.bbox.height
            box, way = (0.2, -0.32 * inch, 0.6, 0.08 * inch), "horizontal"
        bar = panel.figure.colorbar(mesh, cax=panel.inset_axes(box), orientation=way)
        if (ticks := spec.get("tickvals")) is not None:
            bar.set_ticks(ticks, labels=list(map(words, spec.get("ticktext", ticks))))
        else:
            bar.formatter = FuncFormatter(as_written)
        bar.ax.tick_params(labelsize=FONT - 1, length=0)
        bar.outline.set_visible(False)
        bar.set_label(words(spec.get("title", {}).get("text", "")), size=FONT)
