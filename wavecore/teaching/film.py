"""A lesson's scenes at every position of its main slider, packed for the player in the browser.

The player, ``assets/player/player.js``, only draws. Every number and sentence is computed here.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from wavecore.figures.theme import GREY, faded
from wavecore.locations import asset_text
from wavecore.progress import steps
from wavecore.teaching.lessons import lessons
from wavecore.teaching.scene import Chart, Spec
from wavecore.version import __version__

_AXIS = {"gridcolor": faded(GREY, 0.22), "zeroline": False, "automargin": True, "fixedrange": True}
_SHARED_LAYOUT = {
    "margin": {"l": 44, "r": 12, "t": 6, "b": 24, "pad": 3},
    "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
    "paper_bgcolor": "rgba(0,0,0,0)",
    "plot_bgcolor": "rgba(0,0,0,0)",
    "hoverlabel": {"namelength": -1},
    "template": {"layout": {"xaxis": _AXIS | {"title": {"standoff": 6}}, "yaxis": _AXIS}},
}


def player_file(name: str) -> str:
    return asset_text(f"player/{name}")


def _compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False, ensure_ascii=False)


def _vertical_range(frames: Sequence[Chart]) -> Spec:
    """The range that holds one chart's data in all its frames, so that only the data move."""
    if "range" in frames[0].y:
        return {}
    heights = [trace["y"] for chart in frames for trace in chart.traces]
    low, high = min(map(min, heights)), max(map(max, heights))
    margin = 0.06 * (high - low)
    from_zero = low == 0 or frames[0].y.get("rangemode") == "tozero"
    return {"range": [0 if from_zero else low - margin, high + margin]}


def _layout(chart: Chart, vertical: Spec) -> Spec:
    guide = {"color": GREY, "dash": "dot", "width": 1.5}
    lines = [
        {"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": guide}
        for x in chart.marks.values()
    ]
    labels = [
        {"text": text, "x": x, "xanchor": "left", "yref": "paper", "y": 1, "showarrow": False}
        for text, x in chart.marks.items()
    ]
    return {
        "xaxis": chart.x,
        "yaxis": vertical | chart.y,
        "shapes": [*chart.shapes, *lines],
        "annotations": labels,
        "showlegend": any(trace["name"] for trace in chart.traces),
    }


def film(number: int, **settings: Any) -> str:
    """One lesson's frames as JSON. ``settings`` holds every control but the main slider.

    Frames refer to their traces and layouts by position in ``parts``, so that what does not move
    is sent once.
    """
    lesson = lessons()[number]
    slider = lesson.controls[lesson.slider]
    scenes = [lesson.scene(**settings, **{lesson.slider: value}) for value in steps(slider.values)]
    charts = [[*scene.main, *scene.beside] for scene in scenes]
    ranges = [_vertical_range(frames) for frames in zip(*charts, strict=True)]
    parts: dict[str, int] = {}

    def stored(part: Spec) -> int:
        return parts.setdefault(_compact(part), len(parts))

    def packed(chart: Chart, vertical: Spec) -> Spec:
        traces = [stored(trace | {"showlegend": bool(trace["name"])}) for trace in chart.traces]
        return {"title": chart.title, "traces": traces, "layout": stored(_layout(chart, vertical))}

    frames = [
        {
            "value": slider.show(value),
            "sentence": scene.sentence,
            "charts": list(map(packed, drawn, ranges)),
        }
        for value, scene, drawn in zip(slider.values, scenes, charts, strict=True)
    ]
    return _compact(
        {
            "title": lesson.title,
            "credit": lesson.credit,
            "label": slider.label,
            "columns": [len(scenes[0].main), len(scenes[0].beside)],
            "layout": _SHARED_LAYOUT,
            "parts": [json.loads(part) for part in parts],
            "frames": frames,
        }
    )


def offline_page(number: int, settings: Mapping[str, Any], frames: str) -> bytes:
    """One HTML file that plays the film ``frames``, starting at ``settings``, with no network."""
    from jinja2 import Environment, StrictUndefined
    from plotly.offline import get_plotlyjs

    lesson = lessons()[number]
    fixed = {
        control.label: control.show(settings[name])
        for name, control in lesson.controls.items()
        if name != lesson.slider
    }
    if lesson.simulated:
        fixed["Seed of the simulated data"] = settings["seed"]
    environment = Environment(autoescape=True, undefined=StrictUndefined)
    page = environment.from_string(player_file("page.html")).render(
        lesson=lesson,
        fixed=fixed,
        film=frames,
        position=lesson.controls[lesson.slider].values.index(settings[lesson.slider]),
        style=player_file("player.css"),
        player=player_file("player.js"),
        plotly=get_plotlyjs(),
        version=__version__,
    )
    return page.encode()
