"""A Plotly figure redrawn by Matplotlib, since Plotly's own image export needs Chrome.

It covers what Wavecore's figures use, in one panel or several, with shapes and annotations.
"""

import io
import re
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.transforms import blended_transform_factory, offset_copy

from wavecore.export.figure_axes import Scale, Spec
from wavecore.export.figure_text import FONT, Lettering, words
from wavecore.export.figure_traces import DASHES, bars, colour_of, heat_map, scatter

_WIDTH_INCHES, _LOWEST_INCHES, _PIXELS_AN_INCH = 5.5, 2.0, 125
_one_at_a_time = threading.Lock()  # Matplotlib's settings and font cache are not thread-safe.


class _Drawing:
    def __init__(self, layout: Spec) -> None:
        self.layout = layout
        height = max(_LOWEST_INCHES, (layout["height"] - 90) / _PIXELS_AN_INCH)
        self.figure = Figure((_WIDTH_INCHES, height))
        self.panels: dict[tuple[str, str], Any] = {}
        self.scales: dict[str, Scale] = {}

    def scale(self, name: str) -> Scale:
        """The axis that traces call "x" or "y2"."""
        return self.scales.setdefault(name, Scale(self.layout.get(f"{name[0]}axis{name[1:]}", {})))

    def panel(self, names: tuple[str, str]) -> Any:
        if names not in self.panels:
            across, up = (self.scale(name).spec for name in names)
            (left, right), (bottom, top) = across.get("domain", (0, 1)), up.get("domain", (0, 1))
            first = next(iter(self.panels.values()), None)
            box = left, bottom, right - left, top - bottom
            is_shared = across.get("matches") or names[0] == "x"
            panel = self.figure.add_axes(box, sharex=first if is_shared else None)
            panel.spines[:].set_visible(False)
            panel.set_axisbelow(True)
            self.panels[names] = panel
        return self.panels[names]

    def add_traces(self, traces: list[Spec]) -> None:
        def axes(trace: Spec) -> tuple[str, str]:
            return trace.get("xaxis", "x"), trace.get("yaxis", "y")

        below = None
        for trace in traces:
            if "z" in trace:
                rows, columns = np.shape(trace["z"])
                trace = {"x": range(columns), "y": range(rows), **trace}
            if not len(trace["x"]) or trace.get("visible", True) is not True:
                continue
            panel, (across, up) = self.panel(axes(trace)), map(self.scale, axes(trace))
            x, y = across.numbers(trace["x"]), up.numbers(trace["y"])
            named = trace.get("showlegend", len(traces) > 1)
            label = words(trace.get("name", "")) if named else ""
            if trace["type"] == "heatmap":
                heat_map(panel, trace, x, y)
            elif trace["type"] == "bar":
                group = [t for t in traces if t["type"] == "bar" and axes(t) == axes(trace)]
                bars(panel, trace, x, y, label, group)
            else:
                scatter(panel, trace, x, y, below, label)
            below = y

    def place(self, item: Spec, *fields: str) -> tuple[Any, Any, list[np.ndarray]]:
        """The panel of a shape or an annotation, its transform, and its x and y coordinates."""
        references = [item.get(f"{which}ref", which) for which in "xy"]
        named = {reference.split()[0] for reference in references}
        names = max(self.panels, key=lambda names: len(named.intersection(names)))
        panel, transforms, coordinates = self.panels[names], [], []
        for which, reference, name in zip("xy", references, names, strict=True):
            values = [item[f"{which}{field}"] for field in fields]
            on_data = reference == name
            whole = self.figure.transFigure if reference == "paper" else panel.transAxes
            transforms.append(panel.transData if on_data else whole)
            coordinates.append(self.scale(name).numbers(values) if on_data else np.array(values))
            # Plotly places an annotation on a log axis by the logarithm.
            if on_data and fields == ("",) and self.scale(name).spec.get("type") == "log":
                coordinates[-1] = 10 ** coordinates[-1]
        return panel, blended_transform_factory(*transforms), coordinates

    def add_shape(self, shape: Spec) -> None:
        panel, transform, (x, y) = self.place(shape, "0", "1")
        label = words(shape.get("name", "")) if shape.get("showlegend") else ""
        style = {"transform": transform, "label": label, "clip_on": False}
        if shape["type"] == "rect":
            colour = colour_of(shape.get("fillcolor"), "none")
            size = x[1] - x[0], y[1] - y[0]
            panel.add_artist(Rectangle((x[0], y[0]), *size, fc=colour, zorder=0, **style))
        else:
            line = shape.get("line", {})
            dash, colour = DASHES.get(line.get("dash", "solid"), "-."), colour_of(line.get("color"))
            panel.plot(x, y, color=colour, ls=dash, lw=0.9, scalex=False, scaley=False, **style)

    def add_annotation(self, note: Spec) -> None:
        panel, transform, (x, y) = self.place(note, "")
        across, up = note.get("xanchor", "center"), note.get("yanchor", "center")
        anchors = {
            "ha": across.replace("auto", "center"),
            "va": re.sub("middle|auto", "center", up),
        }
        shift = (note.get(f"{which}shift", 0) / _PIXELS_AN_INCH for which in "xy")
        font = note.get("font", {})
        style = {"size": FONT - 1, "color": colour_of(font.get("color"), "black"), "zorder": 4}
        if ground := note.get("bgcolor"):
            style["bbox"] = {"facecolor": colour_of(ground), "linewidth": 0, "pad": 1}
        style["transform"] = offset_copy(transform, self.figure, *shift)
        panel.text(x[0], y[0], words(note["text"]), **anchors, **style)

    def finish(self) -> None:
        entries: dict[str, Any] = {}
        labelled: set[str] = set()
        for names, panel in self.panels.items():
            for which, name in zip("xy", names, strict=True):
                self.scale(name).finish(panel, which)
            if names[0] in labelled:  # Plotly draws an axis once, under its first panel.
                panel.xaxis.set_tick_params(label1On=False)
                panel.set_xlabel("")
            labelled.add(names[0])
            artists, labels = panel.get_legend_handles_labels()
            entries |= dict(zip(labels, artists, strict=True))
        if entries:
            # Annotations, such as the titles of panels, may stand just above the drawing.
            gap = 0.2 if self.layout.get("annotations") else 0.02
            above = (0, 1 + gap / self.figure.get_figheight())
            columns = max(1, 100 // (max(map(len, entries)) + 8))
            style: dict[str, Any] = {"frameon": False, "fontsize": FONT - 1, "ncols": columns}
            self.figure.legend(
                entries.values(), entries.keys(), loc="lower left", bbox_to_anchor=above, **style
            )


@dataclass(frozen=True)
class Picture:
    """``key`` explains any numbers that stand for words. ``drawing`` is Matplotlib's figure."""

    png: bytes
    key: str
    drawing: Figure


def picture(figure: Any, dots_an_inch: int = 200) -> Picture:
    with _one_at_a_time:
        lettering = Lettering()
        layout = lettering.drawable(figure.layout.to_plotly_json())
        traces = [lettering.drawable(trace.to_plotly_json()) for trace in figure.data]
        with rc_context({"font.family": lettering.families}):
            drawing = _Drawing(layout)
            drawing.panel(("x", "y"))
            drawing.add_traces(traces)
            for shape in layout.get("shapes", ()):
                drawing.add_shape(shape)
            for note in layout.get("annotations", ()):
                drawing.add_annotation(note)
            drawing.finish()
            file = io.BytesIO()
            drawing.figure.savefig(file, format="png", dpi=dots_an_inch, bbox_inches="tight")
    return Picture(file.getvalue(), lettering.key, drawing.figure)


def to_png(figure: Any) -> bytes:
    return picture(figure).png
