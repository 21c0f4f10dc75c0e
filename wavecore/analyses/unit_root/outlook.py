"""What follows from the answer: the series continued if shocks stay, and if they fade."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from wavecore.amounts import amount
from wavecore.analyses.blocks import Blocks, Figure, Methods, Text
from wavecore.answers.persistence.fans import recent_past
from wavecore.data.preparation import Prepared
from wavecore.figures.series import log_axis
from wavecore.figures.theme import (
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    Trace,
    faded,
    line,
    styled,
    time_title,
)
from wavecore.timeline import date_label

_STORIES = {"stay_": ("If shocks stay", ORANGE, "dash"), "fade_": ("If shocks fade", GREEN, "dot")}
_NEARLY_ALL = 0.95


def outlook(prepared: Prepared, ahead: pd.DataFrame) -> Blocks:
    """The forecast of the prepared series and its reading, in the units of the user's file."""
    in_logs, label = prepared.transform == "log", prepared.labels[prepared.frame.columns[0]]
    past, unit, title = prepared.series, prepared.unit, prepared.label
    if prepared.transform in ("level", "log"):
        past, unit, title = prepared.levels.iloc[:, 0], label.unit, str(label)
    about = ahead.attrs
    if in_logs:
        ahead = pd.DataFrame(np.exp(ahead.clip(-700, 700)))
    figure = fans_figure(recent_past(past, len(ahead)), ahead, title, in_logs=in_logs)
    yield Figure("What may come next", figure)
    when = date_label(ahead.index[-1], prepared.frequency)
    yield Text(_reading(ahead.iloc[-1], when, unit, about))
    yield Methods(
        "The forecast continues the series by two autoregressions, one with a unit root and one "
        "without, and mixes them by the odds. Its bands allow for the error in their coefficients."
    )


def _reading(last: pd.Series, when: str, unit: str, about: Mapping[Any, Any]) -> str:
    level, weight = about["level"], about["fade_weight"]

    def span(story: str) -> str:
        lower, upper = last[f"{story}lower"], last[f"{story}upper"]
        # A narrow band around a large value needs more digits to show that it is a band.
        size = max(abs(lower), abs(upper)) / max(upper - lower, 1e-300)
        digits = int(np.clip(np.log10(max(size, 1)) + 2.5, 3, 10))
        return " to ".join(amount(float(f"{x:.{digits}g}"), digits=digits) for x in (lower, upper))

    opening = f"The {level:.0%} range for {when} is {span('')}{f' ({unit})' if unit else ''}."
    if weight < 1 - _NEARLY_ALL:
        weighing = f"That is close to “shocks stay”; if they faded, it would be {span('fade_')}."
    elif weight > _NEARLY_ALL:
        weighing = f"That is close to “shocks fade”; if they stayed, it would be {span('stay_')}."
    else:
        weighing = (
            f"It is {span('stay_')} if shocks stay, and {span('fade_')} if they fade, which "
            f"has {weight:.0%} of the weight."
        )
    assumed = "breaks come as often as before" if about["breaks"] else "the future is like the past"
    return f"{opening} {weighing} This assumes that {assumed}."


def fans_figure(past: pd.Series, ahead: pd.DataFrame, title: str, *, in_logs: bool) -> Any:
    """The recent past, each story's band and median, and the outline of both combined."""
    start = pd.DataFrame(past.iloc[-1], past.index[-1:], ahead.columns)
    fans = pd.concat([start, ahead])
    traces: list[Trace] = [line(past, title, BLUE, showlegend=False)]
    for story, (name, colour, dash) in _STORIES.items():
        outline = pd.concat([fans[f"{story}upper"], fans[f"{story}lower"][::-1]])
        band = {"fill": "toself", "fillcolor": faded(colour, 0.2), "line": {"width": 0}}
        group = {"legendgroup": name, "hoverinfo": "skip", "showlegend": False}
        traces.append(line(outline, name, colour, **band, **group))
        median = fans[f"{story}estimate"]
        traces.append(line(median, name, colour, line={"dash": dash}, legendgroup=name))
    for end in ("estimate", "lower", "upper"):
        middle = end == "estimate"
        style = {"line": {"width": 2.5 if middle else 1}, "legendgroup": "both"}
        traces.append(line(fans[end], "Both, by their odds", PURPLE, **style, showlegend=middle))
    axis = log_axis(pd.concat([past, fans.stack()]).to_frame()) if in_logs else {}
    label = f"{title}\n(log scale)" if in_logs else title
    return styled(traces, time_title(past.index), label, 300, yaxis=axis)


def plot(result: Any) -> Any:
    """The figure of what ``forecast`` returned, or None for any other result."""
    if not (isinstance(result, pd.DataFrame) and "fade_weight" in result.attrs):
        return None
    about, index = result.attrs, result.index
    if not {"estimate", "stay_lower", "fade_upper"} <= set(result):
        return None
    earlier = pd.Index(about["past_index"])
    if isinstance(index, pd.DatetimeIndex):
        earlier = pd.to_datetime(earlier, format="ISO8601", utc=index.tz is not None)
    past = pd.Series(about["past"], earlier.astype(index.dtype))
    return fans_figure(past, result, about["name"] or "The series", in_logs=about["logs"])
