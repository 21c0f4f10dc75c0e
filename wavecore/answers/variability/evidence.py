"""The numbers behind the answer: the test, and the other ways of asking the same question."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from wavecore.answers.variability.doubts import Quotes, heavy_share, season_of
from wavecore.answers.variability.periods import Path, find_path
from wavecore.errors import InputError
from wavecore.observations import Observations
from wavecore.series.seasonal_adjustment import adjust_seasons
from wavecore.stationarity import garch
from wavecore.stationarity.bootstrap import Bootstrap, every_level, every_panel


@dataclass(frozen=True, eq=False)
class Evidence:
    """``found`` is Bašta's test on the live values of ``quotes``, and ``path`` describes them.

    ``bursts`` is the run under the GARCH null, made if the first rejects and the series is long
    enough. ``variants`` holds the overall p-value with the "spikes" left in, and with the
    "season" taken out, for a series that has them.
    """

    quotes: Quotes
    path: Path
    alpha: float
    found: Bootstrap
    bursts: Bootstrap | None
    variants: dict[str, float]
    season: int | None
    heavy_share: float | None

    @property
    def rejects(self) -> bool:
        return self.found.overall.rejects(self.alpha)


def weigh(y: pd.Series, as_typed: pd.Series | None, alpha: float, **options: Any) -> Evidence:
    """Test the live values of ``y`` in every way. ``options`` are those of ``every_level``."""
    quotes = Quotes.of_column(y)
    live = quotes.live
    found, bursts = every_panel(live, **options), None
    if found.overall.rejects(alpha) and len(live.values) >= garch.MIN_OBSERVATIONS:
        bursts = every_level(live, null="garch", **options)
    others: dict[str, Observations] = {}
    if as_typed is not None:
        others["spikes"] = Quotes.of_column(as_typed).live
    variants, season = {}, season_of(live)
    # A variant that cannot be tested is no check. A season then gets a caution instead.
    if season:
        with suppress(InputError):
            others["season"] = replace(live, values=adjust_seasons(live, season)[0])
    for kind, series in others.items():
        with suppress(InputError):
            variants[kind] = every_level(series, **options).overall.pvalue
    path = find_path(live.values)
    return Evidence(quotes, path, alpha, found, bursts, variants, season, heavy_share(found))
