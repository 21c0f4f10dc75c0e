"""A stationary model whose volatility comes in bursts: an ARMA with GARCH(1, 1) shocks."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from wavecore.checks import Floats
from wavecore.stationarity.arma import Arma, choose_arma
from wavecore.stationarity.spikes import without_spikes

MAX_PERSISTENCE = 0.999
"""α + β is held below 1, where bursts would never pass and the model would not be stationary."""
MIN_OBSERVATIONS = 50
"""The shortest length at which false alarms were measured (docs/validation/variability.md)."""
BURN_IN = 500
"""Periods drawn and discarded, so that a draw may begin in a burst or in a lull."""
_TYPICAL_FIT = (0.1, 0.85)
"""α and β of the size that market data usually give, for when the fit fails."""


@dataclass(frozen=True, eq=False)
class Garch:
    """``mean`` driven by shocks e_t = σ_t z_t, with σ²_t = ω + α e²_(t−1) + β σ²_(t−1).

    The z are drawn from ``noise``, the data's own, so the draws share their heavy tails. ω only
    sets the units, to which the test is blind.
    """

    mean: Arma
    alpha: float
    beta: float
    noise: Floats
    notes: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.mean.name} with GARCH(1, 1) shocks"

    @property
    def half_life(self) -> float:
        """The periods in which the expected excess variance of a burst halves."""
        return float(np.log(0.5) / np.log(max(self.alpha + self.beta, 1e-9)))

    def draw(self, count: int, nobs: int, rng: np.random.Generator) -> Floats:
        """``count`` series, one a row."""
        from scipy.signal import lfilter

        from wavecore.stationarity.kernels import garch_shocks

        noise = rng.choice(self.noise, (count, BURN_IN + nobs))
        shocks = garch_shocks(noise, self.alpha, self.beta)
        series = lfilter([1, *self.mean.ma], [1, *np.negative(self.mean.ar)], shocks)[:, BURN_IN:]
        return series / series.std(axis=-1, keepdims=True)


def fit_garch(y: Floats, max_order: int | None = None) -> Garch:
    """Choose an ARMA, and fit GARCH(1, 1) to its errors by Gaussian quasi-likelihood.

    The test's medians ignore a spike, so the fit must too: it would hide the bursts around it.
    """
    from arch.univariate import GARCH, ZeroMean

    y = without_spikes(y)
    mean = choose_arma(y, max_order)
    errors = mean.residuals(y - y.mean())
    errors = errors / errors.std()
    model, notes = ZeroMean(errors, volatility=GARCH(), rescale=False), mean.notes
    # arch changes the warning filters as it fits.
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        fit: Any = model.fit(disp="off", show_warning=False)
        if fit.convergence_flag:
            fit = model.fix([1 - sum(_TYPICAL_FIT), *_TYPICAL_FIT])
            notes += (
                "The GARCH fit failed, so α = {:g} and β = {:g} stand in.".format(*_TYPICAL_FIT),
            )
    alpha, beta = np.maximum(np.asarray(fit.params)[1:], 0)
    shrink = MAX_PERSISTENCE / max(alpha + beta, MAX_PERSISTENCE)
    noise = np.asarray(fit.std_resid)
    noise = (noise - noise.mean()) / noise.std()
    return Garch(mean, float(alpha * shrink), float(beta * shrink), noise, notes)
