"""The test behind the verdict: a Bonferroni combination of two resampled ratio tests.

The combination is this project's own. The sieve is the stronger near a unit root, but can miss
white noise; the wavestrap is the reverse. So the sieve gets most of the significance level.
"""

from typing import Any

import numpy as np

from wavecore import checks
from wavecore.checks import Seed
from wavecore.inference.distributions import TabulatedNull
from wavecore.inference.result import TestResult
from wavecore.progress import steps
from wavecore.series.validation import testable
from wavecore.unitroot.scaling_ratio import ScalingRatio
from wavecore.unitroot.variance_ratio import VarianceRatio

PARTS = {"sieve": (VarianceRatio, 0.8), "wavestrap": (ScalingRatio, 0.2)}
"""Each resampling method, with the test it serves and its share of the significance level."""
DESCRIPTION = (
    "The combined test is Wavecore's own. Its p-value is min(1, p₁/0.8, p₂/0.2), where p₁ comes "
    "from the sieve bootstrap of Nielsen's (2008) variance ratio and p₂ from the wavestrap of "
    "Trokić's (2016) scaling ratio."
)


class _Bound(TabulatedNull):
    """The statistic is itself a p-value, so its null distribution is uniform, or less extreme."""

    def pvalue(self, statistic: Any) -> Any:
        return np.asarray(statistic, dtype=float)

    def critical_value(self, alpha: float) -> float:
        return alpha

    def density(self) -> tuple[Any, Any]:
        return self.values, np.ones(2)


_UNIFORM = _Bound(np.array([0.0, 1.0]), np.array([-np.inf, np.inf]), "left", "Bonferroni's bound")


def combine(pvalues: dict[str, Any]) -> Any:
    """min(1, p_sieve / 0.8, p_wavestrap / 0.2), for numbers or arrays."""
    return np.minimum(1.0, np.min([pvalues[key] / PARTS[key][1] for key in PARTS], axis=0))


def combined_unit_root_test(
    y: Any, *, trend: str = "c", draws: int = 999, rng: Seed = 0
) -> TestResult:
    """The recommended unit-root test, which keeps its size under most short-run dynamics.

    p = min(1, p₁/0.8, p₂/0.2), with p₁ from the sieve bootstrap of the variance ratio and p₂
    from the wavestrap of the scaling ratio. The statistic is that p-value. ``.details`` holds
    the two results, under "sieve" and "wavestrap".

    >>> combined_unit_root_test(np.random.default_rng(1).normal(size=200)).rejects()
    True
    """
    series, generator = testable(y), checks.generator(rng)
    parts = {
        method: PARTS[method][0](trend).run(series, method, draws, generator)
        for method in steps(PARTS)
    }
    sieve = parts["sieve"]
    settings = {"trend": trend, "draws": int(draws), "lag_rule": "maic"}
    return TestResult(
        name="Combined test",
        statistic=float(combine({method: part.pvalue for method, part in parts.items()})),
        distribution=_UNIFORM,
        nobs=sieve.nobs,
        null_hypothesis=sieve.null_hypothesis,
        alternative_hypothesis=sieve.alternative_hypothesis,
        settings=settings | {"lags": sieve.settings["lags"]} | checks.seed_setting(rng),
        details=parts,
    )
