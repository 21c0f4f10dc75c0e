"""The public forecast: the fans of a verdict, with notes on what was done to the series."""

from typing import Any

import pandas as pd

from wavecore.answers.persistence import wording
from wavecore.answers.persistence.fans import forecast_of
from wavecore.answers.persistence.verdict import judge
from wavecore.checks import Seed
from wavecore.docstrings import shared_options
from wavecore.series.seasonal_adjustment import SeasonOption


@shared_options
def forecast(
    y: Any,
    horizon: int | None = None,
    level: float = 0.9,
    *,
    trend: str = "auto",
    transform: str = "auto",
    season: SeasonOption = "auto",
    spikes: str = "auto",
    rng: Seed = 0,
) -> pd.DataFrame:
    """Continue a series if its shocks stay, if they fade, and with both weighed by their odds.

    The trend and the logs are chosen as in the app. The result is in the series' own units, with
    any season put back.

    Parameters
    ----------
    $y
    horizon : int, optional
        The number of steps ahead, up to 2,000. The default is at most a fifth of the sample.
    level : float
        The chance that a band holds the value, from 0.5 to 0.99.
    $trend_or_auto
    $transform
    $season
    $spikes
    $rng

    Returns
    -------
    pandas.DataFrame
        A row for each step, under its date. ``estimate`` is the median, and ``lower`` and
        ``upper`` bound the band. The same three begin with ``stay_`` for a unit root, and with
        ``fade_`` for a stationary series. ``attrs["fade_weight"]`` is the weight of the second,
        and ``attrs["notes"]`` says what was done to the series first.

    References
    ----------
    Diebold and Kilian (2000), for the use of unit-root tests in forecasting.

    Examples
    --------
    >>> import wavecore
    >>> ahead = forecast(wavecore.simulate(n=200), horizon=40).iloc[-1]
    >>> bool(ahead.stay_upper - ahead.stay_lower > ahead.fade_upper - ahead.fade_lower)
    True
    """
    verdict = judge(y, trend=trend, rng=rng, transform=transform, season=season, spikes=spikes)
    table = forecast_of(verdict, horizon, level)
    table.attrs["notes"] += [step.text for step in wording.treatment_steps(verdict.treated)]
    return table
