"""Whether a series has a seasonal pattern."""

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.observations import Observations
from wavecore.series.detrending import detrend
from wavecore.timeline import FREQUENCIES


def find_season(shocks: Floats, series: Observations) -> int | None:
    """The length of the season, if the series' latest ``shocks`` show a fixed or a drifting one."""
    from scipy.special import fdtrc

    frequency, shocks = series.frequency, detrend(shocks, "c")
    count, total = len(shocks), shocks @ shocks + 1e-30
    for season in (4, 7, 12) if frequency == "undated" else (FREQUENCIES[frequency].season,):
        if not season or count < 3 * season:
            continue
        phase = np.arange(count) % season
        if frequency == "business-daily" and isinstance(series.index, pd.DatetimeIndex):
            phase = pd.factorize(series.index.day_of_week[-count:])[0]
        explained = np.sum(np.bincount(phase, shocks) ** 2 / np.bincount(phase))
        share = min(float(explained / total), 0.999)
        ratio = share / (1 - share) * (count - season) / (season - 1)
        fixed = share > 0.1 and fdtrc(season - 1, count - season, ratio) < 1e-4
        before, at, after = (
            float(shocks[k:] @ shocks[:-k] / total) for k in range(season - 1, season + 2)
        )
        if fixed or min(at, at - max(before, after)) > max(0.3, 3.5 / np.sqrt(count)):
            return season
    return None
