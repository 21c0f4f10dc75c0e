"""The augmented Dickey–Fuller test, and the choice of lags that its relatives share."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavecore.checks import Floats
from wavecore.inference.distributions import Null
from wavecore.inference.published import dickey_fuller_null
from wavecore.inference.result import TestResult
from wavecore.observations import Observations
from wavecore.series.autoregression import (
    Lags,
    check_lags,
    choose_lags,
    default_max_lags,
    fit_dickey_fuller,
)
from wavecore.unitroot.base import UnitRootTest


@dataclass(frozen=True)
class ADF(UnitRootTest):
    label = "ADF"
    reference = "Dickey and Fuller (1979)"

    lags: Lags = "maic"
    max_lags: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_lags(self.lags, self.max_lags)

    def chosen_lags(self, y: Floats) -> np.ndarray:
        return choose_lags(y, self.trend, self.lags, self.max_lags)

    def statistic(self, y: Floats) -> Floats:
        return fit_dickey_fuller(y, self.trend, self.chosen_lags(y)).t_ratio

    def null(self, nobs: int) -> Null:
        return dickey_fuller_null(self.trend)

    def _most_lags(self, nobs: int) -> int:
        if not isinstance(self.lags, str):
            return self.lags
        return default_max_lags(nobs) if self.max_lags is None else self.max_lags

    def check_length(self, series: Observations) -> None:
        most = self._most_lags(len(series.values))
        series.require(2 * most + 8, f"a regression with {most} lags", "Choose fewer lags.")

    def describe(self, series: Observations, y: Floats) -> dict[str, Any]:
        lags = int(self.chosen_lags(y))
        settings = {"trend": self.trend, "lag_rule": "given", "lags": lags}
        if isinstance(self.lags, str):
            settings |= {"lag_rule": self.lags, "max_lags": self._most_lags(len(y))}
        return {"nobs": len(y) - 1 - lags, "settings": settings}


def adf_test(
    y: Any, *, trend: str = "c", lags: Lags = "maic", max_lags: int | None = None
) -> TestResult:
    """The augmented Dickey–Fuller t-test. Very negative values reject a unit root.

    ``lags`` is a number of lagged changes, or a rule that picks up to ``max_lags`` of them:
    "maic" (the modified AIC), "aic" or "bic".

    >>> adf_test(np.random.default_rng(1).normal(size=100), lags=2).nobs
    97
    """
    return ADF(trend, lags, max_lags).run(y)
