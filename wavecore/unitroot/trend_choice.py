"""Which deterministic terms a series calls for."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavecore.series.detrending import detrend
from wavecore.series.long_run import default_bandwidth, long_run_variance
from wavecore.series.validation import standardise, testable
from wavecore.unitroot.variance_ratio import VarianceRatio
from wavecore.wavelets.energy import energy

AUTO = "auto"


@dataclass(frozen=True)
class TrendSuggestion:
    trend: str
    reason: str


def suggest_trend(y: Any) -> TrendSuggestion:
    """A trend if the series drifts, or keeps close to a sloping line; otherwise a constant.

    The drift is judged on the changes, which is valid under a unit root. That misses a gentle
    trend under stationary noise, which the second rule catches.
    """
    values = standardise(testable(y).values, "c")
    changes = np.diff(values)
    variance = long_run_variance(detrend(changes, "c"), 2 * default_bandwidth(len(changes)))
    errors = abs(changes.mean()) * np.sqrt(len(changes) / variance)
    if errors > 2.5:
        direction = "rises" if changes.mean() > 0 else "falls"
        size = f"{errors:.1f}" if errors < 100 else "over 100"
        return TrendSuggestion(
            "ct", f"it {direction} steadily (its mean change is {size} standard errors from zero)"
        )
    explained, test = 1 - energy(detrend(values, "ct")) / energy(values), VarianceRatio("ct")
    if explained > 0.5 and test.null(len(values)).pvalue(test.statistic(values)) < 0.01:
        return TrendSuggestion(
            "ct",
            f"it keeps close to a sloping line, which explains {explained:.0%} of its variance",
        )
    return TrendSuggestion("c", "it shows no steady rise or fall")
