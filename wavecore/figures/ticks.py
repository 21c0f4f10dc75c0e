"""Axes that read as people write numbers: "20,000" and "20 trillion", never "2e+13"."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from wavecore.amounts import SCALES, amount

SMALLEST_IN_FULL = 1e-4
_MOST_TICKS = 6


def readable(axis: Mapping[str, Any], drawn: Iterable[Any]) -> dict[str, Any]:
    """What to add to a vertical axis on which the arrays of ``drawn`` stand.

    Plotly has no format with words, so large numbers get ticks of their own. An axis that has
    ticks or a format already is left as it is.
    """
    if {"tickvals", "tickformat", "exponentformat"} & set(axis):
        return {}
    arrays = [np.asarray(values) for values in drawn]
    values = np.concatenate([[], *(x.ravel() for x in arrays if x.dtype.kind in "fiu")])
    logarithmic = axis.get("type") == "log"
    values = values[np.isfinite(values) & (values > (0 if logarithmic else -np.inf))]
    if not values.size:
        return {}
    low, high = float(values.min()), float(values.max())
    if "range" in axis and not logarithmic:
        low, high = sorted(axis["range"])
    size = max(-low, high)
    if size < SCALES["million"] or low == high:
        in_full = (low if logarithmic else size) > SMALLEST_IN_FULL or size == 0
        return {"separatethousands": True, "exponentformat": "none" if in_full else "power"}
    ticks = _log_ticks(low, high) if logarithmic else _even_ticks(low, high)
    return {"tickvals": ticks, "ticktext": [amount(tick, digits=12) for tick in ticks]}


def _even_ticks(low: float, high: float) -> list[float]:
    rough = (high - low) / _MOST_TICKS
    steps = 10 ** np.floor(np.log10(rough)) * np.array([1, 2, 5, 10])
    step = steps[steps >= rough][0]
    return (step * np.arange(np.floor(low / step), np.ceil(high / step) + 1) + 0.0).tolist()


def _log_ticks(low: float, high: float) -> list[float]:
    decades = np.log10(high / low)
    if decades <= 1:
        return [tick for tick in _even_ticks(low, high) if tick > 0]
    every = int(np.ceil(decades / _MOST_TICKS))
    powers = 10 ** np.arange(np.floor(np.log10(low)), np.log10(high) + every, every)
    ticks = np.outer(powers, [1, 2, 5] if decades < 2.5 else [1]).ravel()
    return ticks[(ticks > low / 2.5) & (ticks < high * 2.5)].tolist()
