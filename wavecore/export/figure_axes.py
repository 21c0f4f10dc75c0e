"""A Plotly axis in Matplotlib."""

import re
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from matplotlib import dates, ticker

from wavecore.amounts import SCALES, amount
from wavecore.export.figure_text import FONT, words

Spec: TypeAlias = Mapping[str, Any]

_POINTS_A_PIXEL = 0.58
_MOST_LEVEL_LETTERS = 70
"""Names along the foot with more letters than this, in all, are slanted."""


def as_written(value: float, _place: int | None = None) -> str:
    """A tick as people write it. Matplotlib would put "1e10" in a corner, over the legend."""
    if abs(value) >= SCALES["million"]:
        return amount(value, digits=10)
    return f"{value + 0.0:,.10g}".replace("-", "−")


class _Written(ticker.Formatter):
    def format_ticks(self, values: Any) -> list[str]:
        # A tick at zero can come out as 1e-17.
        tiny = 1e-12 * max(map(abs, values), default=0)
        is_linear = self.axis is None or self.axis.get_scale() == "linear"  # type: ignore[union-attr]
        return [as_written(0 if is_linear and abs(x) < tiny else x) for x in values]

    def __call__(self, x: float, pos: int | None = None) -> str:
        return as_written(x)


class Scale:
    """One axis. It turns its dates or categories into numbers, and labels its ticks."""

    def __init__(self, spec: Spec) -> None:
        self.spec, self.dated = spec, False
        self.categories = {name: k for k, name in enumerate(spec.get("categoryarray", ()))}

    def numbers(self, values: Any) -> np.ndarray:
        series = pd.Series(list(values))
        if pd.api.types.is_numeric_dtype(series) or series.isna().all():
            return series.to_numpy(dtype=float)
        is_date = re.match(r"\d{4}-\d\d-\d\d", str(series.dropna().iloc[0]))
        if is_date and self.spec.get("type") != "category":
            self.dated = True
            return np.asarray(dates.date2num(pd.to_datetime(series, format="ISO8601")))
        known = self.categories
        return np.array([np.nan if pd.isna(x) else known.setdefault(x, len(known)) for x in series])

    def finish(self, panel: Any, which: str) -> None:
        spec, axis = self.spec, getattr(panel, f"{which}axis")
        logarithmic = spec.get("type") == "log"
        if logarithmic:
            panel.set(**{f"{which}scale": "log"})
            low, high = sorted(axis.get_view_interval())
            if high > 12 * low:
                steps = (1,) if high > 300 * low else (1, 2, 5)
                axis.set_major_locator(ticker.LogLocator(subs=steps))
            else:
                axis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 4, 5, 10]))
            axis.set_minor_locator(ticker.NullLocator())
        axis.set_major_formatter(_Written())
        if self.dated:
            axis.set_major_locator(locator := dates.AutoDateLocator())
            axis.set_major_formatter(dates.ConciseDateFormatter(locator))
        elif self.categories:
            every = int(spec.get("dtick", 1))
            names = list(map(words, self.categories))
            axis.set_ticks(range(len(names))[::every], names[::every])
        if spec.get("tickvals") is not None:
            labels = spec.get("ticktext", spec["tickvals"])
            axis.set_major_locator(ticker.FixedLocator(self.numbers(spec["tickvals"]).tolist()))
            axis.set_major_formatter(ticker.FixedFormatter([words(x) for x in labels]))
        elif spec.get("dtick") == 1 and not (logarithmic or self.categories):
            axis.set_major_locator(ticker.MaxNLocator(integer=True))
        elif spec.get("tickformat", "").endswith("%"):
            axis.set_major_formatter(ticker.PercentFormatter(1, decimals=0))
        if spec.get("range") is not None:
            ends = self.numbers(spec["range"])
            panel.set(**{f"{which}lim": 10**ends if logarithmic else ends})
        axis.set_inverted(axis.get_inverted() or spec.get("autorange") == "reversed")
        if spec.get("side") == "top":
            axis.tick_top()
        axis.set_label_text(words(spec.get("title", {}).get("text", "")), size=FONT)
        size = min(FONT - 1, _POINTS_A_PIXEL * spec.get("tickfont", {}).get("size", 13))
        axis.set_tick_params(labelsize=size, length=0)
        if which == "x" and sum(len(str(x)) + 2 for x in self.categories) > _MOST_LEVEL_LETTERS:
            axis.set_tick_params(rotation=30)
            for label in axis.get_ticklabels():
                label.set(ha="left" if spec.get("side") == "top" else "right")
        if spec.get("showticklabels") is False or spec.get("visible") is False:
            axis.set_tick_params(label1On=False, label2On=False)
        if spec.get("showgrid", which == "y"):
            axis.grid(color="0.9", linewidth=0.6)
