"""Bašta's (2015) test of second-order stationarity."""

from collections.abc import Mapping
from typing import Any

from wavecore import checks
from wavecore.checks import Seed
from wavecore.errors import InputError
from wavecore.inference.result import TestResult
from wavecore.series.validation import testable
from wavecore.stationarity.bootstrap import MAX_LEVEL, default_levels, run_bootstrap
from wavecore.stationarity.statistics import STATISTICS, Weights

ALL = "all"


def check_weights(weights: Any) -> dict[int, float]:
    """The levels that have weight. None stands for level 1 alone."""
    weights = {1: 1} if weights is None else weights
    if not isinstance(weights, Mapping):
        raise InputError(
            'weights must be "all", or give levels their weights, as in {1: 1, 3: -1}.'
        )
    checked = {
        checks.whole("Each level", level, 1, MAX_LEVEL): checks.number("A weight", x, -1e6, 1e6)
        for level, x in weights.items()
    }
    largest = max(map(abs, checked.values()), default=0)
    if largest < 1e-3:
        raise InputError("No level has any weight. Give at least one, as in {1: 1}.")
    return {level: weight for level, weight in checked.items() if weight}


def second_order_stationarity_test(
    y: Any,
    *,
    weights: Weights | str | None = None,
    statistic: str = "sd",
    wavelet: str = "haar",
    levels: int | None = None,
    span: int | None = None,
    max_order: int | None = None,
    draws: int = 499,
    rng: Seed = 0,
) -> TestResult:
    """Test whether a series' variability changes over time. The null is that it does not.

    This is not a unit-root test: pass growth rates or differences, with no trend or season.
    Each level's log-squared MODWT coefficients are smoothed over an odd ``span`` (by default
    cross-validated), and added up with ``weights``: by default {1: 1}, the fastest swings;
    {1: -1, 3: 1} contrasts two levels. ``statistic`` is the sum's "sd", or its "spearman"
    correlation with time. ``weights="all"`` gives one p-value for both statistics on each of
    ``levels`` levels. The draws come from a Gaussian ARMA with orders up to ``max_order``.

    >>> import numpy as np
    >>> fading = np.random.default_rng(1).normal(size=200) * np.geomspace(8, 1, 200)
    >>> second_order_stationarity_test(fading, weights="all").rejects()
    True
    """
    checks.choice("statistic", statistic, STATISTICS)
    series, options = testable(y), (wavelet, span, max_order, draws, rng)
    if not (isinstance(weights, str) and weights == ALL):
        if levels is not None:
            raise InputError(
                'levels goes with weights="all". Otherwise the weights name the levels.'
            )
        return run_bootstrap(series, [check_weights(weights)], *options).panels[0].tests[statistic]
    count = default_levels(len(series.values), wavelet) if levels is None else levels
    count = checks.whole("The number of levels", count, 1, MAX_LEVEL)
    return run_bootstrap(series, [{level: 1.0} for level in range(1, count + 1)], *options).overall
