"""Elliott, Rothenberg and Stock's (1996) feasible point-optimal test."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavecore.checks import Floats
from wavecore.inference.distributions import Null
from wavecore.inference.result import TestResult
from wavecore.series.autoregression import Lags, fit_dickey_fuller
from wavecore.series.detrending import detrend, quasi_difference
from wavecore.unitroot.dfgls import CBAR, DFGLS
from wavecore.unitroot.gls_limits import point_optimal_null
from wavecore.wavelets.energy import energy


@dataclass(frozen=True)
class ERS(DFGLS):
    label = "ERS point-optimal"

    def statistic(self, y: Floats) -> Floats:
        nobs, cbar, lags = y.shape[-1], CBAR[self.trend], self.chosen_lags(y)
        near, unit = (energy(quasi_difference(detrend(y, self.trend, c), c)) for c in (cbar, 0.0))
        # Corrected for degrees of freedom, as in R's urca.
        rows, regressors = nobs - 1 - lags, 1 + len(self.trend) + lags
        variance = fit_dickey_fuller(y, self.trend, lags).long_run_variance
        return (near - (1 - cbar / nobs) * unit) / variance * np.divide(rows - regressors, rows)

    def null(self, nobs: int) -> Null:
        return point_optimal_null(self.trend)


def ers_test(
    y: Any, *, trend: str = "c", lags: Lags = "maic", max_lags: int | None = None
) -> TestResult:
    """The point-optimal test P_T, for ``trend`` "c" or "ct". Small values reject a unit root.

    >>> ers_test(np.random.default_rng(1).normal(size=100), lags=0).rejects()
    True
    """
    return ERS(trend, lags, max_lags).run(y)
