"""How long shocks last, as a result that prints in words."""

from typing import Any

import pandas as pd

from wavecore.answers.persistence import wording
from wavecore.answers.persistence.decay import Decay, decay_of
from wavecore.answers.persistence.verdict import Verdict, judge
from wavecore.checks import Seed
from wavecore.docstrings import shared_options
from wavecore.series.seasonal_adjustment import SeasonOption


class HalfLife(Decay):
    """The number of periods until half of a shock is gone. ``Decay`` describes the fields."""

    def to_frame(self) -> pd.DataFrame:
        """The share of a shock that is left at each horizon."""
        return self.fan.copy()

    def __repr__(self) -> str:
        return wording.half_life_sentence(self)


def half_life_of(verdict: Verdict, level: float = 0.9) -> HalfLife:
    """The half-life of the series behind a verdict."""
    return HalfLife(**vars(decay_of(verdict, level)))


@shared_options
def half_life(
    y: Any,
    trend: str = "c",
    level: float = 0.9,
    *,
    draws: int = 999,
    rng: Seed = 0,
    transform: str = "level",
    season: SeasonOption = "auto",
    spikes: str = "auto",
) -> HalfLife:
    """Estimate how long it takes for half of a shock to fade, with a confidence interval.

    Parameters
    ----------
    $y
    $trend_or_auto
    level : float
        The confidence level of the interval, from 0.5 to 0.99.
    $draws
    $rng
    $transform
    $season
    $spikes

    Returns
    -------
    HalfLife
        ``estimate``, ``lower`` and ``upper`` are in periods of the series. ``upper`` is infinite
        if shocks may never fade, and ``estimate`` is if it then exceeds the sample. ``lower`` is
        at most the sample's length. ``fan`` is a table of the share of a shock that is left at
        each horizon.

    References
    ----------
    Hansen (1999), for the grid bootstrap. Andrews (1993), for median-unbiased half-lives.

    Examples
    --------
    >>> import wavecore
    >>> found = wavecore.half_life(wavecore.simulate(n=400, root=0.8))
    >>> found.lower < 3.1 < found.upper  # the true half-life is log(0.5) / log(0.8)
    True
    >>> wavecore.half_life(wavecore.simulate(n=400)).upper
    inf
    """
    verdict = judge(
        y, trend=trend, draws=draws, rng=rng, transform=transform, season=season, spikes=spikes
    )
    return half_life_of(verdict, level)
