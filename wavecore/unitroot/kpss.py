"""Kwiatkowski, Phillips, Schmidt and Shin's (1992) test, whose null is stationarity."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavecore.checks import Floats
from wavecore.inference.brownian import squared_integral
from wavecore.inference.distributions import Null
from wavecore.inference.result import TestResult
from wavecore.observations import Observations
from wavecore.series.detrending import detrend
from wavecore.series.long_run import long_run_variance
from wavecore.unitroot.phillips_perron import BandwidthTest
from wavecore.wavelets.energy import energy


def _hobijn_bandwidth(residuals: Floats) -> np.ndarray:
    """The Newey–West bandwidth as Hobijn, Franses and Ooms (2004) set it for this test."""
    nobs = residuals.shape[-1]
    lags = np.arange(1, int(nobs ** (2 / 9)) + 1)
    products = np.stack([np.vecdot(residuals[..., j:], residuals[..., :-j]) for j in lags], -1)
    ratio = 2 * (products @ lags) / (energy(residuals) + 2 * products.sum(axis=-1))
    return np.fmin(1.1447 * (ratio**2 * nobs) ** (1 / 3), nobs - 1).astype(int)


@dataclass(frozen=True)
class KPSS(BandwidthTest):
    label = "KPSS"
    reference = "Kwiatkowski, Phillips, Schmidt and Shin (1992)"
    null_is_unit_root = False

    def chosen_lags(self, residuals: Floats) -> np.ndarray:
        if self.lags is None:
            return _hobijn_bandwidth(residuals)
        return np.full(residuals.shape[:-1], self.lags)

    def statistic(self, y: Floats) -> Floats:
        residuals = detrend(y, self.trend)
        lags, variance = self.chosen_lags(residuals), np.empty(y.shape[:-1])
        for count in map(int, np.unique(lags)):
            variance[lags == count] = long_run_variance(residuals[lags == count], count)
        return energy(np.cumsum(residuals, axis=-1)) / y.shape[-1] ** 2 / variance

    def null(self, nobs: int) -> Null:
        processes = {"n": "plain", "c": "bridge", "ct": "second-level bridge"}
        return squared_integral(processes[self.trend])

    def hypotheses(self) -> tuple[str, str]:
        unit_root, stationary = super().hypotheses()
        return stationary, unit_root

    def describe(self, series: Observations, y: Floats) -> dict[str, Any]:
        with np.errstate(divide="ignore", invalid="ignore"):
            lags = int(self.chosen_lags(detrend(y, self.trend)))
        rule = "newey-west" if self.lags is None else "given"
        return {"settings": {"trend": self.trend, "lag_rule": rule, "lags": lags}}


def kpss_test(y: Any, *, trend: str = "c", lags: int | None = None) -> TestResult:
    """Test the null of stationarity. Large values reject it, in favour of a unit root.

    ``lags`` is the Bartlett bandwidth, chosen from the data by default. The p-value comes from
    the whole limit distribution, not from a table clipped at 0.01 and 0.10.

    >>> kpss_test(np.random.default_rng(1).normal(size=100)).pvalue > 0.1
    True
    """
    return KPSS(trend, lags).run(y)
