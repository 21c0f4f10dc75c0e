"""Johansen's (1988, 1995) trace and maximum-eigenvalue tests."""

from collections.abc import Sequence
from typing import Any

from wavecore import checks
from wavecore.checks import Floats, Seed
from wavecore.cointegration.johansen_limits import limit_null
from wavecore.cointegration.nulls import (
    draw_settings,
    number_of_draws,
    require_draws,
    simulate_null,
)
from wavecore.cointegration.panel import Panel, as_panel
from wavecore.cointegration.reduced_rank import (
    CASES,
    LAG_RULES,
    STATISTICS,
    Johansen,
    best_lags,
    most_lags,
)
from wavecore.cointegration.result import RankResult, rank_tests, signed_vectors
from wavecore.cointegration.volatility import volatility_weights
from wavecore.cointegration.wild import WILD_DRAWS, wild_nulls
from wavecore.docstrings import shared_options
from wavecore.inference.distributions import Null, SampledNull

METHODS = ("simulated", "asymptotic", "wild", "weighted")
MAX_LAGS = 24


def johansen_result(
    panel: Panel,
    model: Johansen,
    weights: Floats | None,
    nulls: Sequence[Null],
    alpha: float,
    settings: dict[str, Any],
) -> RankResult:
    """The tests of every rank, given their null distributions for 1, 2, … common trends."""
    values, units = panel.standardised(model.trend)
    factor, statistic = model.factor(panel, values, weights), settings["statistic"]
    name = "Johansen" if weights is None else "Weighted Johansen"
    tests = rank_tests(
        f"{name} {STATISTICS[statistic]}",
        model.from_factor(factor, values.shape, statistic),
        nulls,
        one_more=statistic != "trace",
        nobs=panel.nobs - 1 - model.lags,
        settings=settings,
        notes=(*panel.notes, f"{model.case.label}."),
    )
    eigenvalues, vectors = model.relations(factor, panel.count)
    in_units = signed_vectors(vectors[-panel.count :] / units[:, None], panel)
    return RankResult(tests, alpha, eigenvalues, in_units, panel)


@shared_options
def johansen_rank(
    frame: Any,
    *,
    trend: str = "c",
    statistic: str = "trace",
    lags: int | str = "hq",
    max_lags: int | None = None,
    method: str = "simulated",
    alpha: float = 0.05,
    draws: int | None = None,
    rng: Seed = 0,
) -> RankResult:
    """Count the long-run relations among 2 to 20 series, in a vector error-correction model.

    Parameters
    ----------
    $frame
    trend : {"n", "c", "drift", "ct", "quadratic"}
        One of the five usual cases: no constant; a restricted constant, for series that do not
        drift; an unrestricted constant; a restricted trend; or an unrestricted trend.
    statistic : {"trace", "max_eigenvalue"}
        Whether each rank is tested against any higher rank, or against the next.
    lags : int or {"aic", "hq", "bic"}
        The number of lagged changes, which is one less than the order of the VAR, or the
        criterion that chooses it. For the two bootstraps, the criterion gives turbulent dates less
        weight.
    $max_lags
    method : {"simulated", "asymptotic", "wild", "weighted"}
        The source of the p-values. "simulated" uses Gaussian random walks with the same length
        and lags. "asymptotic" gives those of the usual tables, which reject too often in short
        samples. Both find false relations when volatility changes. "wild" allows for that: it
        rebuilds the series from the model of each null rank, with the residuals' signs flipped at
        random. "weighted" also gives turbulent dates less weight, which adds power.
    $alpha
    draws : int, optional
        The number of draws behind each p-value. The default is 499 for the two bootstraps, and
        otherwise 9,999, or fewer for a large panel.
    $rng

    Returns
    -------
    RankResult
        ``rank``, ``tests`` (one for each null rank, from 0), ``eigenvalues``, ``vectors``,
        ``notes`` and ``to_frame()``.

    References
    ----------
    Johansen (1995), Likelihood-based inference in cointegrated vector autoregressive models.
    Cavaliere, Rahbek and Taylor (2014), for the wild bootstrap. Boswijk and Zu (2022), for the
    weights.

    Examples
    --------
    >>> import numpy as np
    >>> shocks = np.random.default_rng(1).normal(size=(200, 3))
    >>> frame = shocks[:, :1].cumsum(axis=0) + shocks[:, 1:]
    >>> johansen_rank(frame).rank, johansen_rank(frame, method="wild").rank
    (1, 1)
    """
    checks.choice("For Johansen's test, trend", trend, CASES)
    checks.choice("statistic", statistic, STATISTICS)
    checks.choice("method", method, METHODS)
    if max_lags is not None:
        checks.whole("max_lags", max_lags, 0, MAX_LAGS)
    alpha, panel = checks.significance(alpha), as_panel(frame)
    values = panel.standardised(trend)[0]
    count, nobs = values.shape
    # Without weights the criteria spend lags on fitting a crisis, which spoils both bootstraps.
    lag_weights = volatility_weights(values) if method in ("wild", "weighted") else None
    weights = lag_weights if method == "weighted" else None
    settings: dict[str, Any] = {"trend": trend, "statistic": statistic, "lag_rule": "given"}
    if isinstance(lags, str):
        rule = checks.choice("lags, if not a number,", lags, LAG_RULES)
        most = most_lags(count, nobs) if max_lags is None else int(max_lags)
        settings |= {"lag_rule": rule, "max_lags": most}
        lags = best_lags(panel, trend, rule, lag_weights, most)
    model = Johansen(trend, checks.whole("lags", lags, 0, MAX_LAGS))
    model.factor(panel, values, weights)  # Refuses unsuitable data before any draw is made.
    settings |= {"lags": model.lags, "method": method}
    nulls: Sequence[Null]
    if method == "asymptotic":
        nulls = [limit_null(trend, statistic, trends) for trends in range(1, count + 1)]
        return johansen_result(panel, model, weights, nulls, alpha, settings)
    if draws is None and method != "simulated":
        draws = max(WILD_DRAWS, round(1 / alpha))
    # Each lag adds about half as much work as the draw itself.
    draws = number_of_draws(draws, values.size * (1 + model.lags // 2))
    require_draws(draws, alpha)
    if method == "simulated":
        sample = simulate_null(model, count, nobs, draws, rng)[:, list(STATISTICS).index(statistic)]
        source = f"{draws:,} simulated sets of independent random walks"
        nulls = [SampledNull(column, "right", source) for column in sample.T]
    else:
        nulls = wild_nulls(model, values, draws, checks.generator(rng), weights, statistic)
    settings |= draw_settings(draws, rng)
    return johansen_result(panel, model, weights, nulls, alpha, settings)
