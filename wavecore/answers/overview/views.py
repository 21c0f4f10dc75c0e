"""A panel as a grid of shades from −1 to 1, each series on its own scale."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from wavecore.answers.overview.quality import Quality, on_scale
from wavecore.checks import Floats

VIEWS = {"level": "Level", "change": "Change", "volatility": "Volatility"}
FULL_CHANGE = 3.0
"""Usual changes at which the shade is fullest."""
FULL_VOLATILITY = 3.0
"""The same for volatility, as a factor above or below the series' median."""
_WINDOWS, _SHORTEST_WINDOW, _LONGEST_WINDOW = 40, 5, 21


class Shades(NamedTuple):
    """A row for each run of dates, which begins at one of ``starts``.

    ``numbers`` are what the shades stand for: a value, a change in the series' units or in percent,
    or a multiple of the usual volatility.
    """

    starts: np.ndarray
    shades: Floats
    numbers: Floats


def shade(quality: Quality, view: str, most: int) -> Shades:
    """The dates are gathered into at most ``most`` runs of equal length."""
    count = len(quality.values)
    width = -(-count // most)
    bins = np.arange(count) // width
    if view == "level":
        scaled = pd.DataFrame(on_scale(quality.values, quality.logs))
        low, high = scaled.min(), scaled.max()
        shades = (2 * scaled.groupby(bins).last() - low - high) / (high - low).replace(0, 1)
        numbers = pd.DataFrame(quality.values).groupby(bins).last()
        shades = shades.mask(pd.DataFrame(quality.stale).groupby(bins).all())
    elif view == "change":
        changes = pd.DataFrame(quality.changes).groupby(bins).sum(min_count=1)
        shades = changes / (FULL_CHANGE * changes.abs().mean().replace(0, 1))
        numbers = changes.copy()
        numbers.loc[:, quality.logs] = 100 * np.expm1(changes.loc[:, quality.logs])
    else:
        numbers = _volatility(quality.changes).groupby(bins).mean()
        shades = np.log(numbers.clip(lower=1 / FULL_VOLATILITY)) / np.log(FULL_VOLATILITY)
    # A holiday, or a month between two quarters, shows the value before it.
    present = pd.DataFrame(np.isfinite(quality.values)).groupby(bins).any()
    within = present[::-1].cummax()[::-1] & ~pd.DataFrame(quality.gaps).groupby(bins).any()
    shades, numbers = (x.mask(within & ~present, x.ffill()).to_numpy() for x in (shades, numbers))
    return Shades(np.arange(0, count, width), np.clip(shades, -1, 1), numbers)


def _volatility(changes: Floats) -> pd.DataFrame:
    """The mean size of the changes around each date, over the series' median of that."""
    sizes = pd.DataFrame(changes)
    sizes = (sizes - sizes.mean()).abs()
    window = int(np.clip(len(sizes) // _WINDOWS, _SHORTEST_WINDOW, _LONGEST_WINDOW))
    local = sizes.rolling(window, min_periods=1, center=True).mean().where(sizes.notna())
    usual = local.median()
    return local / usual.where(usual > 0)
