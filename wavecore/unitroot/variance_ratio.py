"""Nielsen's (2008) fractional variance-ratio test."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavecore import checks
from wavecore.checks import Seed
from wavecore.inference.result import TestResult
from wavecore.unitroot.ratio import Ratio, RatioTest

# Nielsen's Table 2A: the local alternative at which the GLS test has power one half.
_CBAR_ORDERS = (0.1, 0.25, 0.5, 0.75, 1.0)
_CBAR = {"c": (9.4, 10.6, 12.8, 16.3, 20.8), "ct": (15.1, 16.1, 18.7, 22.5, 28.0)}


@dataclass(frozen=True)
class VarianceRatio(RatioTest):
    label = "Variance ratio"
    reference = "Nielsen (2008)"

    detrend: str = "ols"

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.choice("detrend", self.detrend, ("ols", "gls"))

    @property
    def ratio(self) -> Ratio:
        if self.detrend == "ols" or self.trend == "n":
            return Ratio(self.trend, self.d)
        return Ratio(self.trend, self.d, float(np.interp(self.d, _CBAR_ORDERS, _CBAR[self.trend])))


def variance_ratio_test(
    y: Any,
    *,
    trend: str = "c",
    d: float = 0.1,
    detrend: str = "ols",
    method: str = "exact",
    draws: int = 999,
    rng: Seed = 0,
) -> TestResult:
    """Test for a unit root with Nielsen's ratio ρ(d) = T^(2d) ‖ŷ‖² / ‖Δ₊^−d ŷ‖².

    Large values reject. ``trend`` is "n", "c" or "ct", removed by "ols" or "gls". ``d=1`` is
    Breitung's (2002) test. ``method`` gives the p-value: "exact" assumes independent Gaussian
    shocks; "sieve", "wavestrap" and "packet" resample the series' own short-run dynamics.

    >>> variance_ratio_test(np.random.default_rng(1).normal(size=100)).rejects()
    True
    """
    return VarianceRatio(trend, d, detrend).run(y, method, draws, rng)
