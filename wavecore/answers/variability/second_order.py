"""Bašta's (2015) test of second-order stationarity."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from wavecore import checks
from wavecore.answers.variability import wording
from wavecore.answers.variability.doubts import Quotes, find_wandering, heavy_share, season_of
from wavecore.answers.variability.periods import find_path
from wavecore.checks import Seed
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.inference.result import TestResult
from wavecore.series.validation import testable
from wavecore.stationarity.bootstrap import Bootstrap, run_bootstrap
from wavecore.stationarity.requirements import MAX_LEVEL, default_levels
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


@shared_options
def second_order_stationarity_test(
    y: Any,
    *,
    weights: Weights | str | None = None,
    statistic: str = "sd",
    null: str = "arma",
    wavelet: str = "haar",
    levels: int | None = None,
    span: int | None = None,
    max_order: int | None = None,
    draws: int = 499,
    rng: Seed = 0,
) -> TestResult:
    """Test whether a series' variability changes over time. The null is that it does not.

    This is not a unit-root test: pass growth rates or differences, with no trend or season. The
    result's notes say so if the series seems to have either. Each level's log-squared MODWT
    coefficients are smoothed by a running median, and the movement of the smooth is compared with
    that in series drawn from a stationary model. Stretches of stale quotes, in which the series
    barely moves, are left out with a note.

    Parameters
    ----------
    $y
    weights : dict or "all", optional
        The weight of each level in the sum that is tested. The default, ``{1: 1}``, takes the
        fastest swings, and ``{1: -1, 3: 1}`` contrasts two levels. "all" gives one p-value for
        both statistics on each of ``levels`` levels.
    statistic : {"sd", "spearman"}
        The sum's standard deviation, which sees any movement, or its Spearman correlation with
        time, which sees a rise or a fall.
    null : {"arma", "garch"}
        The stationary model. "arma" is Bašta's Gaussian ARMA, and asks whether the variability
        changed at all. "garch" gives it GARCH(1, 1) shocks, and asks whether it changed by more
        than passing bursts explain. That needs 50 observations, and has much less power.
    $wavelet
    levels : int, optional
        The number of levels, with ``weights="all"``. The default is as many as fit, up to four.
    span : int, optional
        The odd width of the running median. By default cross-validation chooses it.
    max_order : int, optional
        The largest AR and MA order that the AICc may choose, from 0 to 4. The default is 4, or
        fewer on a short series.
    $draws
    $rng

    Returns
    -------
    TestResult
        ``details["periods"]`` is a table of the calm and turbulent periods, with the first and
        last date of each, its state ("turbulent", "calm", "very calm" or "stale") and the size of
        its shocks (the usual size is 1). It describes, and tests nothing. ``details["series"]``
        is the series, with any stale stretches.

    References
    ----------
    Bašta (2015), for the test. Bollerslev (1986), for the GARCH model. The GARCH null, the overall
    p-value and the periods are Wavecore's own.

    Examples
    --------
    >>> import numpy as np
    >>> size = np.repeat([1, 4, 1], [80, 40, 80])
    >>> burst = size * np.random.default_rng(1).normal(size=200)
    >>> result = second_order_stationarity_test(burst, weights="all")
    >>> result.rejects(), result.details["periods"]["state"].tolist()
    (True, ['calm', 'turbulent', 'calm'])
    >>> second_order_stationarity_test(burst, weights="all", null="garch").rejects()
    False
    """
    checks.choice("statistic", statistic, STATISTICS)
    quotes = Quotes.of(testable(y))
    series, overall = quotes.live, isinstance(weights, str) and weights == ALL
    if overall:
        count = default_levels(len(series.values), wavelet) if levels is None else levels
        count = checks.whole("The number of levels", count, 1, MAX_LEVEL)
        panels = [{level: 1.0} for level in range(1, count + 1)]
    elif levels is None:
        panels = [check_weights(weights)]
    else:
        raise InputError('levels goes with weights="all". Otherwise the weights name the levels.')
    found = run_bootstrap(series, panels, wavelet, span, max_order, draws, rng, null)
    result = found.overall if overall else found.panels[0].tests[statistic]
    path, given = find_path(series.values), quotes.given
    notes = [*given.notes, *_doubts(quotes, found)]
    if result.rejects():
        notes += wording.after_rejection(path, series, null)
    details = {
        "periods": path.to_frame(given.index, quotes.stale),
        "series": pd.Series(given.values, given.index, name=given.name or "Series"),
    }
    return replace(result, notes=(*notes, *result.notes), details=details)


def _doubts(quotes: Quotes, found: Bootstrap) -> Iterator[str]:
    series = quotes.live
    if wandering := find_wandering(series):
        yield f"{wording.no_fixed_mean(wandering)} {wording.PASS_CHANGES}"
    if quotes.stale.any():
        yield wording.stale(quotes)
    if season := season_of(series):
        yield wording.seasonal(season, series.frequency)
    if share := heavy_share(found):
        yield wording.heavy_tails(share)
