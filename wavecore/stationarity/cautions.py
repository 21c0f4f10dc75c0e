"""What in a series would mislead the test of second-order stationarity."""

import numpy as np

from wavecore.observations import Observations
from wavecore.series.seasonality import find_season
from wavecore.stationarity.bootstrap import Bootstrap
from wavecore.timeline import FREQUENCIES


def _tail_share(found: Bootstrap) -> tuple[float, int]:
    """The share of fast coefficients beyond 3.5 local standard deviations, and their number."""
    from scipy.special import ndtri

    smoother = found.smoother(1)
    # Measured against their neighbours, so that a changing variance is not taken for tails.
    local = smoother.smooth(2 * max(25, smoother.count // 8) + 1)[0]
    far = np.exp((smoother.z - local) / 2) * ndtri(0.75) > 3.5
    return float(far.mean()), int(far.sum())


def _seasonality(series: Observations) -> str | None:
    season = find_season(np.diff(series.values), series)
    if season is None:
        return None
    return (
        f"The series has a pattern that repeats every {season} "
        f"{FREQUENCIES[series.frequency].unit}s, which the stationary draws may not share. Use "
        "seasonally adjusted data, or the seasonal difference."
    )


def find_cautions(found: Bootstrap) -> dict[str, str]:
    """Each caution that applies, under its title."""
    cautions = {}
    if text := _seasonality(found.series):
        cautions["Seasonality"] = text
    share, count = _tail_share(found)
    if share > 0.02 and count >= 5:
        cautions["Heavy tails"] = (
            f"{share:.0%} of the fastest swings are over 3.5 times the usual size for their time; "
            "Gaussian data would have almost none. The draws are Gaussian, so outliers or short "
            "bursts of volatility can make the p-values too small."
        )
    return cautions
