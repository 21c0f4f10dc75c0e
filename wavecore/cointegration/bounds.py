"""The bounds test of Pesaran, Shin and Smith (2001), for series whose orders may differ."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats, Seed
from wavecore.cointegration.johansen import MAX_LAGS
from wavecore.cointegration.nulls import draw_settings, number_of_draws, simulate_null
from wavecore.cointegration.panel import Panel, as_panel, triangular_factor
from wavecore.cointegration.reduced_rank import (
    CASES,
    LAG_RULES,
    Johansen,
    lag_price,
    most_lags,
    regression_needs,
)
from wavecore.cointegration.volatility import is_unsteady
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.inference.distributions import SampledNull
from wavecore.inference.result import LEVELS, TestResult

RELATION, INCONCLUSIVE, NO_RELATION = "level relation", "inconclusive", "no level relation found"


@dataclass(frozen=True)
class Bounds:
    """The statistics' null distributions, for the first series on the others.

    The paper's cases I to V have the terms of Johansen's five.
    """

    trend: str
    lags: int

    def under_null(self, shocks: Floats) -> Floats:
        """As (draw, bound, statistic): F and t, with stationary and then wandering regressors."""
        walks = np.cumsum(shocks, axis=-1)
        stationary = np.concatenate([walks[..., :1, :], shocks[..., 1:, :]], axis=-2)
        return np.stack([self.statistics(stationary), self.statistics(walks)], axis=-2)

    def statistics(self, y: Floats) -> Floats:
        model, count = Johansen(self.trend, self.lags), y.shape[-2]
        design = model.design(y)
        rows, levels = np.arange(design.shape[-2]), model.levels(count)
        own_level, own_change = rows[-2 * count], rows[-count]
        tested = [*np.setdiff1d(rows[levels], own_level), own_level]
        design = design[..., [*rows[: levels.start], *rows[1 - count :], *tested, own_change], :]
        fit = np.linalg.cholesky(design @ design.mT)[..., -1, -len(tested) - 1 :]
        ratios = fit[..., :-1] / fit[..., -1:] * np.sqrt(design.shape[-1] - len(rows) + 1)
        return np.stack([np.mean(ratios**2, axis=-1), ratios[..., -1]], axis=-1)


def _fit(panel: Panel, trend: str, lags: Mapping[str, int], fixed: Any) -> Any:
    """The unrestricted error-correction regression, by statsmodels, on standardised series."""
    from statsmodels.tsa.ardl import UECM

    values = panel.standardised(trend)[0].T
    own, *others = (lags[name] + 1 for name in panel.names)
    terms = {"n": "n", "c": "c", "drift": "c"}.get(trend, "ct")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        options = {"trend": terms, "fixed": fixed}
        return UECM(values[:, 0], own, values[:, 1:], dict(enumerate(others)), **options).fit()


def _checked_fixed(fixed: Any, panel: Panel) -> Floats | None:
    if fixed is None:
        return None
    try:
        table = pd.DataFrame(fixed).astype(float)
    except (TypeError, ValueError):
        table = pd.DataFrame()
    if isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex) and table.index.is_unique:
        table = table.reindex(panel.index)
    if len(table) != panel.nobs or table.empty or not np.isfinite(table.to_numpy()).all():
        raise InputError(
            f"fixed needs a number for each of the {panel.nobs:,} dates that the series share."
        )
    values = table.to_numpy()
    if np.linalg.matrix_rank(values - values.mean(axis=0)) < values.shape[1]:
        raise InputError("A column of fixed is constant, or follows from the others. Leave it out.")
    return values


def _best_lags(panel: Panel, trend: str, rule: str, fixed: Floats | None) -> int:
    """One number for all the series. A search over each series' own would reject too often."""
    count, most = panel.count, most_lags(panel.count, panel.nobs)
    model = Johansen(trend, most)
    design = model.design(panel.standardised(trend)[0])
    if fixed is not None:
        design = np.vstack([design, fixed.T[:, most + 1 :]])
    own_change = model.case.free + (most + 1) * count + model.case.restricted
    lagged = model.case.free + np.arange(most * count)
    always = np.setdiff1d(np.arange(len(design)), [*lagged, own_change])
    unexplained = triangular_factor(design[[*always, *lagged, own_change]])[-1, len(always) :]
    misfits = np.cumsum(unexplained[::-1] ** 2)[::-1][::count]
    prices = lag_price(rule, design.shape[-1]) * count * np.arange(most + 1)
    return int(np.argmin(design.shape[-1] * np.log(misfits + 1e-300) + prices))


def _choose_lags(panel: Panel, trend: str, lags: Any, fixed: Floats | None) -> dict[str, int]:
    """The number of lagged changes of each series."""
    if isinstance(lags, str):
        rule = checks.choice("lags, if not a number,", lags, LAG_RULES)
        lags = _best_lags(panel, trend, rule, fixed)
    given = lags if isinstance(lags, Mapping) else dict.fromkeys(panel.names, lags)
    given = {str(name): count for name, count in given.items()}
    if set(given) != set(panel.names):
        raise InputError(f"lags must give a number for each of {', '.join(panel.names)}.")
    return {name: checks.whole("lags", given[name], 0, MAX_LAGS) for name in panel.names}


@shared_options
def bounds_test(
    frame: Any,
    *,
    case: int = 3,
    lags: int | str | Mapping[Any, int] = "aic",
    dependent: Any = None,
    fixed: Any = None,
    draws: int | None = None,
    rng: Seed = 0,
) -> TestResult:
    """Test whether the first series depends on the levels of the others, be they I(0) or I(1).

    The F statistic's null distribution lies between two bounds: that for stationary regressors,
    and that for wandering ones. The p-value is the upper bound's, so a rejection holds either way.
    No series may be I(2), and the others must not themselves adjust to the first.

    Parameters
    ----------
    $frame
    case : {1, 2, 3, 4, 5}
        The paper's deterministic terms: none; a restricted constant; an unrestricted constant; a
        restricted trend; or an unrestricted trend.
    lags : int, mapping or {"aic", "hq", "bic"}
        The number of lagged changes, which is one less than the paper's p; a number under each
        series' name; or the criterion that chooses one number for all.
    dependent : str, optional
        The column to explain, by default the first.
    fixed : array_like, optional
        Further regressors that take no lags, such as dummies, with a row for each date.
    draws : int, optional
        The number of simulated samples behind the bounds: 9,999, or fewer for a large panel.
    $rng

    Returns
    -------
    TestResult
        ``details`` holds the ``conclusion`` at 5%, the F statistic's ``bounds`` at each level and
        its ``lower_pvalue``, the ``t_statistic`` of the series' own level with its ``t_bounds``,
        and the long-run ``slopes``.

    References
    ----------
    Pesaran, Shin and Smith (2001), Bounds testing approaches to the analysis of level
    relationships. The regression is statsmodels' ``UECM``.

    Examples
    --------
    >>> import numpy as np
    >>> shocks = np.random.default_rng(0).normal(size=(200, 3))
    >>> walk, noise = shocks[:, 0].cumsum(), shocks[:, 1]
    >>> result = bounds_test({"y": walk + noise + shocks[:, 2], "walk": walk, "noise": noise})
    >>> result.details["conclusion"], round(result.details["slopes"]["walk"], 1)
    ('level relation', 1.0)
    """
    trend = list(CASES)[checks.whole("case", case, 1, len(CASES)) - 1]
    panel = as_panel(frame).with_first(dependent)
    fixed = _checked_fixed(fixed, panel)
    orders = _choose_lags(panel, trend, lags, fixed)
    most, count, terms = max(orders.values()), panel.count, CASES[trend]
    extra = 0 if fixed is None else fixed.shape[1]
    needed, remedy = regression_needs(count, most) + extra, "Choose fewer lags or fewer series."
    panel.require(needed, f"the bounds test with {most} lags", remedy)
    values, units = panel.standardised(trend)
    Johansen(trend, most).factor(panel, values)  # Refuses series that are too regular.
    fit = _fit(panel, trend, orders, fixed)
    levels = terms.free + terms.restricted + np.arange(count)
    tested = np.append(np.arange(terms.free, levels[0]), levels)
    slopes, covariance = np.asarray(fit.params), np.asarray(fit.cov_params())
    statistic = slopes[tested] @ np.linalg.solve(covariance[np.ix_(tested, tested)], slopes[tested])
    statistic = float(statistic / len(tested))

    usual_lags = round(float(np.mean(list(orders.values()))))
    draws = number_of_draws(draws, values.size * (2 + usual_lags))
    nobs = panel.nobs - most + usual_lags - extra
    sample = simulate_null(Bounds(trend, usual_lags), count, nobs, draws, rng)
    source = f"the upper bound, in {draws:,} simulated samples of this size"
    lower, upper = (SampledNull(sample[:, k, 0], "right", source) for k in (0, 1))
    t_nulls = [SampledNull(sample[:, k, 1], "left", source) for k in (0, 1)]
    conclusion = NO_RELATION if lower.pvalue(statistic) > 0.05 else INCONCLUSIVE
    if upper.pvalue(statistic) <= 0.05:
        conclusion = RELATION
    long_run = -slopes[levels[1:]] / slopes[levels[0]] * units[0] / units[1:]
    details = {
        "conclusion": conclusion,
        "bounds": {x: (lower.critical_value(x), upper.critical_value(x)) for x in LEVELS},
        "lower_pvalue": float(lower.pvalue(statistic)),
        "t_statistic": float(np.asarray(fit.tvalues)[levels[0]]),
        "t_bounds": {x: tuple(null.critical_value(x) for null in t_nulls) for x in LEVELS},
        "slopes": dict(zip(panel.names[1:], long_run.tolist(), strict=True)),
    }
    settings = {"case": int(case), "dependent": panel.names[0]}
    settings |= {"lag_rule": lags if isinstance(lags, str) else "given"}
    settings |= {"lags": most if len(set(orders.values())) == 1 else orders}
    return TestResult(
        name="ARDL bounds",
        statistic=statistic,
        distribution=upper,
        nobs=int(fit.nobs),
        null_hypothesis=f"“{panel.names[0]}” has no relation in levels with the other series.",
        alternative_hypothesis="It has one, whether the others are I(0) or I(1).",
        settings=settings | draw_settings(draws, rng),
        notes=(*panel.notes, *_notes(details, values)),
        details=details,
    )


def _notes(details: Mapping[str, Any], values: Floats) -> list[str]:
    low, high = details["bounds"][0.05]
    notes = [f"At 5% the bounds are {low:.2f} and {high:.2f}: {details['conclusion']}."]
    if details["conclusion"] != RELATION:
        return notes
    if details["t_statistic"] > details["t_bounds"][0.05][1]:
        notes.append(
            f"The t-ratio of the series' own level, {details['t_statistic']:.2f}, does not pass "
            f"its bound of {details['t_bounds'][0.05][1]:.2f}, so it may not be pulled back to "
            "the relation."
        )
    if is_unsteady(values):
        notes.append("The bounds assume a steady volatility, and these series do not have one.")
    return notes
