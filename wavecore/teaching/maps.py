"""The scene about reading a map by time and scale, with a planted cycle."""

import json
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from wavecore.answers.maps.coherence import wavelet_coherence
from wavecore.answers.maps.power import wavelet_power
from wavecore.answers.maps.wording import read_coherence
from wavecore.figures.maps import coherence_figure, power_figure
from wavecore.figures.theme import BLUE, GREY, ORANGE
from wavecore.teaching.scene import Chart, Scene, curve, shaded

_NOBS, _LASTS, _DRAWS = 300, 140, 99


def _series(which: int, lag: int, period: int, start: int, height: float, seed: int) -> pd.Series:
    """Noise, with a cycle from ``start`` on that comes ``lag`` periods late."""
    time = np.arange(1, _NOBS + 1) - start - lag
    cycle = np.sin(2 * np.pi * time / period) * ((time >= 0) & (time < _LASTS))
    noise = np.random.default_rng([seed, which]).standard_normal(_NOBS)
    return pd.Series(height * cycle + noise, name="AB"[which])


def _chart(title: str, figure: Any, *, small: bool = False) -> Chart:
    """A page's own map, without its legend. A ``small`` one loses its colour bar and titles."""
    spec = json.loads(figure.to_json())
    traces = [trace | {"name": ""} for trace in spec["data"]]
    x, y = spec["layout"]["xaxis"], spec["layout"]["yaxis"]
    if small:
        traces[0]["showscale"] = False
        x, y = x | {"title": {}}, y | {"title": {}}
        y |= {key: y[key][1::2] for key in ("tickvals", "ticktext")}
    return Chart(title, traces, x, y)


@lru_cache(maxsize=8)
def _power_of_first(period: int, start: int, height: float, seed: int) -> Chart:
    found = wavelet_power(_series(0, 0, period, start, height, seed), draws=_DRAWS)
    return _chart("The power of A", power_figure(found), small=True)


def cycle(lag: int, period: int, start: int, height: float, seed: int) -> Scene:
    first, second = (_series(k, k * lag, period, start, height, seed) for k in (0, 1))
    found = wavelet_coherence(first, second, draws=_DRAWS)
    lines = [curve("A", first, BLUE, width=1.2), curve("B", second, ORANGE, width=1.2)]
    planted = [shaded(start, start + _LASTS, GREY)] if height else []
    if not height:
        truth = "Nothing is planted."
    else:
        order = f"{'B' if lag > 0 else 'A'} is {abs(lag)} behind" if lag else "neither is behind"
        truth = f"Planted: a cycle of {period} from {start} to {start + _LASTS}, and {order}."
    return Scene(
        [_chart("The coherence of A and B", coherence_figure(found))],
        [
            Chart("Two simulated series", lines, shapes=planted),
            _power_of_first(period, start, height, seed),
        ],
        f"{truth} The map reads: {' '.join(read_coherence(found))}".strip(),
    )
