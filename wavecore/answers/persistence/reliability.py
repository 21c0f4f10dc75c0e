"""How far the tests can be trusted on one series: their false alarms, and their power."""

from collections.abc import Mapping

import numpy as np

from wavecore import checks
from wavecore.checks import Floats, Seed
from wavecore.inference.sampling import draw_statistics
from wavecore.inference.sieve import Sieve
from wavecore.series.autoregression import arma_filter, choose_lags
from wavecore.series.detrending import detrend
from wavecore.series.moving_average import fit_moving_average
from wavecore.series.validation import standardise
from wavecore.unitroot.base import UnitRootTest
from wavecore.unitroot.variance_ratio import VarianceRatio

REPLICATIONS = 400
LONGEST_SIMULATED = 5000


def false_alarm_rates(
    y: Floats, trend: str, tests: Mapping[str, UnitRootTest], alpha: float, rng: Seed
) -> dict[str, float]:
    """How often each test would reject a true unit root, with short-run dynamics like these.

    The dynamics are an MA(1) or an autoregression of the changes, whichever has the lower AIC.
    The simulated series are as long as ``y``, up to ``LONGEST_SIMULATED``.
    """
    generator, y = checks.generator(rng), standardise(y, trend)
    nobs, detrended = min(len(y), LONGEST_SIMULATED), detrend(y, trend)
    sieve = Sieve(detrended, int(choose_lags(y, trend, "maic")))
    sieve.nobs = nobs
    fit = fit_moving_average(np.diff(detrended))
    penalty = np.exp(2 * (2 * sieve.lags - 1) / len(y))

    def draw(count: int) -> Floats:
        if fit.variance >= sieve.residuals.var() * penalty:
            return sieve.draw(count, generator)
        shocks = generator.standard_normal((count, nobs + 1))
        return np.cumsum(shocks[:, 1:] + fit.coefficient * shocks[:, :-1], axis=-1)

    def pvalues(count: int) -> Floats:
        batch = draw(count)
        return np.transpose([t.null(nobs).pvalue(t.statistic(batch)) for t in tests.values()])

    rates = np.mean(draw_statistics(pvalues, REPLICATIONS, nobs) <= alpha, axis=0)
    return dict(zip(tests, map(float, rates), strict=True))


def detection_rate(nobs: int, trend: str, half_life: float, alpha: float) -> float:
    """The exact power of the variance ratio against a stationary AR(1) with this half-life.

    It bounds what the combined test can do, which must also estimate the short-run dynamics.
    """
    # Power depends on the sample's length in half-lives, hardly on the length itself.
    length = min(nobs, 1000)
    root, test = 0.5 ** (nobs / length / half_life), VarianceRatio(trend)
    start = np.append(1 / np.sqrt(1 - root**2), np.ones(length - 1))
    top, bottom = test.ratio.forms(length, lambda shocks: arma_filter(shocks * start, root))
    return (top + bottom * -test.null(length).critical_value(alpha)).exceeds()
