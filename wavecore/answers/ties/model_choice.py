"""The terms and the dynamics that a panel calls for."""

from dataclasses import dataclass

import numpy as np

from wavecore.answers.persistence.drift import AUTO
from wavecore.checks import Floats
from wavecore.cointegration.dynamics import choose_dynamics
from wavecore.cointegration.panel import Panel, triangular_factor
from wavecore.cointegration.reduced_rank import Johansen
from wavecore.cointegration.volatility import volatility_weights
from wavecore.series.detrending import detrend
from wavecore.series.long_run import default_bandwidth, long_run_variance
from wavecore.unitroot.variance_ratio import VarianceRatio
from wavecore.wavelets.energy import energy

CLEAR_LEVEL, CLEAR_DRIFT = 0.01, 2.5
"""The level for one series' trend, and about the same in standard errors of its mean change."""

DRIFT_LEVEL = 0.05
"""The share of driftless panels that the joint test of drift is meant to flag."""


@dataclass(frozen=True, eq=False)
class PanelModel:
    """The weighted model of a panel, with the evidence on its deterministic terms.

    ``trending`` names the series that rise or fall steadily by themselves. ``drifts`` is the
    joint test's finding, which also sees a drift in a weighted sum of the series.
    """

    model: Johansen
    weights: Floats
    trending: tuple[str, ...]
    drifts: bool


def drift_pvalue(panel: Panel, dynamics: Johansen, weights: Floats) -> float:
    """The likelihood-ratio test that the changes need no constant, given their own past."""
    from scipy.special import chdtrc

    count, model = panel.count, Johansen("c", dynamics.lags, dynamics.fade)
    design = model.design(panel.standardised("c")[0], weights)
    factor = triangular_factor(np.delete(design, slice(-2 * count, -count), axis=0))
    means = np.linalg.solve(factor[-count:, -count:], factor[-count:, -count - 1])
    return float(chdtrc(count, design.shape[-1] * np.log1p(means @ means)))


def trending_series(panel: Panel) -> tuple[str, ...]:
    """The series that clearly drift, or clearly keep to a sloping line.

    This is stricter than the choice for one series, which some series of most panels would pass.
    """
    values = panel.standardised("c")[0]
    changes = np.diff(values)
    variance = long_run_variance(detrend(changes, "c"), 2 * default_bandwidth(panel.nobs - 1))
    trends = np.abs(changes.sum(axis=-1)) > CLEAR_DRIFT * np.sqrt(variance * (panel.nobs - 1))
    sloping = energy(detrend(values, "ct")) < energy(values) / 2
    if (sloping & ~trends).any():
        test = VarianceRatio("ct")
        trends |= sloping & (test.null(panel.nobs).pvalue(test.statistic(values)) < CLEAR_LEVEL)
    return tuple(name for name, trend in zip(panel.names, trends, strict=True) if trend)


def choose_model(panel: Panel, trend: str) -> PanelModel:
    """The model for ``trend``. "auto" allows for a trend if some series clearly has one.

    A drift that only the joint test sees is doubtful, so it is left to one of the checks.
    """
    weights = volatility_weights(panel.standardised("c")[0])
    trending, trended = trending_series(panel), choose_dynamics(panel, "ct", weights)
    drifts = drift_pvalue(panel, trended, weights) <= DRIFT_LEVEL
    if trend == AUTO:
        trend = "ct" if trending else "c"
    model = trended if trend == "ct" else choose_dynamics(panel, trend, weights)
    return PanelModel(model, weights, trending, drifts)
