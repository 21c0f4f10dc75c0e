"""The test behind the verdict. The rule is this project's own.

Resampling guards against short-run dynamics, and pays for it in power. So a series that shows none
gets the exact variance ratio. Any other gets a Bonferroni combination of two resampled tests: the
sieve is the stronger near a unit root but can miss white noise, and the wavestrap is the reverse.
"""

from typing import Any

import numpy as np

from wavecore import checks
from wavecore.checks import Floats, Seed
from wavecore.inference.distributions import TabulatedNull
from wavecore.inference.published import dickey_fuller_null
from wavecore.inference.result import TestResult
from wavecore.progress import steps
from wavecore.series.autoregression import choose_lags, first_order_residuals
from wavecore.series.detrending import detrend
from wavecore.series.moving_average import fit_moving_average
from wavecore.series.validation import standardise, testable
from wavecore.unitroot.scaling_ratio import ScalingRatio
from wavecore.unitroot.variance_ratio import VarianceRatio

PARTS = {"sieve": (VarianceRatio, 0.8), "wavestrap": (ScalingRatio, 0.2)}
"""Each resampling method, with the test it serves and its share of the significance level."""
DESCRIPTION = (
    "The combined test is Wavecore's own. It first asks whether a plain AR(1) describes the "
    "series: the AIC must add no lagged change to it, and it must fit clearly better than a random "
    "walk with MA(1) shocks. If so, the p-value is the exact one of the variance ratio of Nielsen "
    "(2008), with d = 0.1. If not, it is min(1, p₁/0.8, p₂/0.2), where p₁ is from the sieve "
    "bootstrap of that ratio, after Chang and Park (2003), and p₂ from the wavestrap of the Haar "
    "scaling ratio of Trokić (2016), with d = 0.05."
)


class _Bound(TabulatedNull):
    """The statistic is itself a p-value, so its null distribution is uniform, or less extreme."""

    def pvalue(self, statistic: Any) -> Any:
        return np.asarray(statistic, dtype=float)

    def critical_value(self, alpha: float) -> float:
        return alpha

    def density(self) -> tuple[Any, Any]:
        return self.values, np.ones(2)


_UNIFORM = _Bound(np.array([0.0, 1.0]), np.array([-np.inf, np.inf]), "left", "the combined rule")


def is_first_order(y: Floats, trend: str) -> bool:
    """Whether a plain AR(1) describes one series, so that there are no dynamics to guard against.

    The AIC alone can miss a negative MA root, which is the most harmful kind.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        if choose_lags(y, trend, "aic") > 0:
            return False
        rival = fit_moving_average(np.diff(detrend(y, trend))).variance
        gain = (len(y) - 1) * np.log(rival / np.mean(first_order_residuals(y, trend) ** 2))
    # Against a plain random walk this gain is about the square of Dickey and Fuller's t-ratio.
    return bool(gain > dickey_fuller_null(trend).critical_value(0.05) ** 2)


def combined_unit_root_test(
    y: Any, *, trend: str = "c", draws: int = 999, rng: Seed = 0
) -> TestResult:
    """The recommended unit-root test, which keeps its size under most short-run dynamics.

    If a plain AR(1) describes the series, p is the exact variance ratio's. Otherwise
    p = min(1, p₁/0.8, p₂/0.2), with p₁ from the sieve bootstrap of the variance ratio and p₂
    from the wavestrap of the scaling ratio. The statistic is that p-value. ``settings["rule"]``
    says which, and ``.details`` holds the results "exact", "sieve" and "wavestrap".

    >>> combined_unit_root_test(np.random.default_rng(1).normal(size=200)).rejects()
    True
    """
    series, generator = testable(y), checks.generator(rng)
    parts = {
        method: PARTS[method][0](trend).run(series, method, draws, generator)
        for method in steps(PARTS)
    }
    bound = min(1.0, *(part.pvalue / PARTS[method][1] for method, part in parts.items()))
    sieve, exact = parts["sieve"], VarianceRatio(trend).run(series)
    plain = is_first_order(standardise(series.values, trend), trend)
    rule = "exact" if plain else "resampled"
    settings = {"trend": trend, "rule": rule, "draws": int(draws), "lag_rule": "maic"}
    return TestResult(
        name="Combined test",
        statistic=exact.pvalue if plain else bound,
        distribution=_UNIFORM,
        nobs=sieve.nobs,
        null_hypothesis=sieve.null_hypothesis,
        alternative_hypothesis=sieve.alternative_hypothesis,
        settings=settings | {"lags": sieve.settings["lags"]} | checks.seed_setting(rng),
        notes=("A plain AR(1) describes the series, so the p-value is the exact one.",) * plain,
        details=parts | {"exact": exact},
    )
