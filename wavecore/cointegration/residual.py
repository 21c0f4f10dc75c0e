"""Tests on the residual of one series given the others: Fan and Gençay's, and Engle–Granger."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavecore import checks
from wavecore.checks import Floats, Seed
from wavecore.cointegration.dynamics import choose_dynamics
from wavecore.cointegration.nulls import cautious, draw_settings, number_of_draws, simulate_null
from wavecore.cointegration.panel import Panel, as_panel, first_dependent, triangular_factor
from wavecore.cointegration.volatility import volatility_weights
from wavecore.cointegration.wild import WILD_DRAWS, WildCopies
from wavecore.docstrings import shared_options
from wavecore.inference.distributions import SampledNull
from wavecore.inference.result import TestResult
from wavecore.inference.sampling import draw_statistics
from wavecore.series.autoregression import Lags, check_lags, choose_lags, fit_dickey_fuller
from wavecore.series.detrending import TRENDS, detrend
from wavecore.series.long_run import bartlett_sums, check_bandwidth, default_bandwidth
from wavecore.unitroot.fan_gencay import normalised_energy_ratio
from wavecore.wavelets.dwt import drop_oldest, dropped_notes
from wavecore.wavelets.filters import get_filter

TESTS = {"fan_gencay": "Fan–Gençay residual", "engle_granger": "Engle–Granger"}
METHODS = ("simulated", "wild")


def _unexplained(y: Floats, x: Floats) -> Floats:
    """The rows of ``y`` less their least-squares fit on the rows of ``x``."""
    basis = np.linalg.qr(x.mT)[0]
    return y - y @ basis @ basis.mT


def long_run_residual(y: Floats, trend: str) -> Floats:
    """The residual of the first series on the others and the deterministic terms."""
    y = detrend(y, trend)
    return _unexplained(y[..., :1, :], y[..., 1:, :])[..., 0, :]


@dataclass(frozen=True)
class WaveletResidual:
    """−T ω̂₁₁.₂ R/ν̂, for arrays (…, series, time) of even length."""

    trend: str
    wavelet: str
    bandwidth: int

    def shock_sums(self, y: Floats) -> Floats:
        """Bartlett sums of the VAR(1) residuals, with the first series last."""
        shocks = _unexplained(detrend(np.diff(y), self.trend), detrend(y[..., :-1], self.trend))
        return bartlett_sums(shocks[..., ::-1, :], self.bandwidth)

    def statistic(self, y: Floats) -> Floats:
        conditional_variance = triangular_factor(self.shock_sums(y))[..., -1, -1] ** 2
        ratio = normalised_energy_ratio(long_run_residual(y, self.trend), self.wavelet, 1, "dwt")
        return -y.shape[-1] * conditional_variance * ratio

    def under_null(self, shocks: Floats) -> Floats:
        return self.statistic(np.cumsum(shocks, axis=-1))

    def describe(self, panel: Panel, y: Floats) -> dict[str, Any]:
        """Refuse series that do not suit the test, or else return the settings used."""
        needed = 2 * get_filter(self.wavelet).width + 4
        panel.require(needed, f"the {self.wavelet} filter", "Choose a shorter filter.")
        panel.require(self.bandwidth + 3, "this bandwidth", "Choose a smaller one.")
        rows = np.concatenate([detrend(y[:, :-1], self.trend), detrend(np.diff(y), self.trend)])
        row = first_dependent(rows, triangular_factor(rows))
        if row is not None:
            raise panel.too_regular(row % panel.count, "the Fan–Gençay residual test")
        return {"wavelet": self.wavelet, "bandwidth": self.bandwidth}


@dataclass(frozen=True)
class EngleGranger:
    """The residual's augmented Dickey–Fuller t-ratio, for arrays (…, series, time)."""

    trend: str
    lags: Lags

    def statistic(self, y: Floats) -> Floats:
        residual = long_run_residual(y, self.trend)
        return fit_dickey_fuller(residual, "n", choose_lags(residual, "n", self.lags)).t_ratio

    def under_null(self, shocks: Floats) -> Floats:
        return self.statistic(np.cumsum(shocks, axis=-1))

    def describe(self, panel: Panel, y: Floats) -> dict[str, Any]:
        """Refuse series that do not suit the test, or else return the settings used."""
        if isinstance(self.lags, str):
            lags = choose_lags(long_run_residual(y, self.trend), "n", self.lags)
            return {"lag_rule": self.lags, "lags": int(lags)}
        panel.require(2 * self.lags + 8, f"a test with {self.lags} lags", "Choose fewer lags.")
        return {"lag_rule": "given", "lags": int(self.lags)}


@shared_options
def residual_cointegration_test(
    frame: Any,
    *,
    trend: str = "c",
    test: str = "fan_gencay",
    dependent: Any = None,
    wavelet: str = "haar",
    bandwidth: int | None = None,
    lags: Lags = "bic",
    method: str = "simulated",
    draws: int | None = None,
    rng: Seed = 0,
) -> TestResult:
    """Test whether one series is tied to the others, from the residual of its regression on them.

    The null is no cointegration, and very negative values reject.

    Parameters
    ----------
    $frame
    $trend
    test : {"fan_gencay", "engle_granger"}
        The unit-root test for the residual: a wavelet energy ratio, or an ADF regression.
    dependent : str, optional
        The column on the left of the regression, by default the first. The result depends on it.
    $wavelet
    $bandwidth
    lags : int or {"aic", "bic", "maic"}
        The lagged changes of Engle and Granger's regression, or the criterion that chooses them.
        ``wavelet`` and ``bandwidth`` serve Fan and Gençay's test alone.
    method : {"simulated", "wild"}
        The source of the p-value. "simulated" uses Gaussian random walks of the same length and
        number, and finds false ties when volatility changes. "wild" uses the bootstrap of
        ``diagnose_panel``, which keeps the data's volatility and short-run dynamics.
    draws : int, optional
        The number of draws behind the p-value. The default is 499 for the bootstrap, and
        otherwise 9,999, or fewer for a large panel.
    $rng

    Returns
    -------
    TestResult
        ``details["slopes"]`` holds the regression's coefficients on the other series.

    References
    ----------
    Fan and Gençay (2007), Unit root and cointegration tests with wavelets. Engle and Granger
    (1987), Co-integration and error correction.

    Examples
    --------
    >>> import numpy as np
    >>> shocks = np.random.default_rng(1).normal(size=(200, 3))
    >>> residual_cointegration_test(shocks[:, :1].cumsum(axis=0) + shocks[:, 1:]).rejects()
    True
    """
    checks.choice("trend", trend, TRENDS)
    checks.choice("test", test, TESTS)
    checks.choice("method", method, METHODS)
    wavelet = get_filter(wavelet).name
    check_bandwidth(bandwidth)
    check_lags(lags, None)
    panel = as_panel(frame).with_first(dependent)
    values, units = panel.standardised(trend)
    model: WaveletResidual | EngleGranger = EngleGranger(trend, lags)
    notes = panel.notes
    if test == "fan_gencay":
        values, notes = drop_oldest(values, 1), notes + dropped_notes(panel.nobs, 1)
        width = default_bandwidth(values.shape[-1]) if bandwidth is None else int(bandwidth)
        model = WaveletResidual(trend, wavelet, width)
    with np.errstate(divide="ignore", invalid="ignore"):
        used = model.describe(panel, values)
        statistic = float(model.statistic(values))
    if not np.isfinite(statistic):
        raise panel.too_regular(0, f"the {TESTS[test]} test")
    if draws is None and method == "wild":
        draws = WILD_DRAWS
    draws, (count, nobs) = number_of_draws(draws, 2 * values.size), values.shape
    if method == "wild":
        sample = _wild_sample(model, panel, nobs, draws, checks.generator(rng))
        source = f"{draws:,} draws of the wild bootstrap"
    else:
        sample = simulate_null(model, count, nobs, draws, rng)
        source = f"{draws:,} simulated sets of independent random walks"
    null = SampledNull(sample, "left", source)
    detrended = detrend(values, trend)
    slopes = np.linalg.lstsq(detrended[1:].T, detrended[0])[0] * units[0] / units[1:]
    settings = {"trend": trend, "test": test, "dependent": panel.names[0]} | used
    return TestResult(
        name=TESTS[test],
        statistic=statistic,
        distribution=null,
        nobs=nobs - 1 - used["lags"] if "lags" in used else nobs,
        null_hypothesis="The series are not cointegrated: the residual has a unit root.",
        alternative_hypothesis=f"“{panel.names[0]}” is tied to the others in the long run.",
        settings=settings | {"method": method} | draw_settings(draws, rng),
        notes=notes,
        details={"slopes": dict(zip(panel.names[1:], slopes.tolist(), strict=True))},
    )


def _wild_sample(
    test: WaveletResidual | EngleGranger,
    panel: Panel,
    nobs: int,
    draws: int,
    rng: np.random.Generator,
) -> Floats:
    """The statistic on the last ``nobs`` values of copies that have no relation."""
    weights = volatility_weights(panel.standardised("c")[0])
    model = choose_dynamics(panel, test.trend, weights)
    values = panel.standardised(test.trend)[0]
    copies = WildCopies(model, values, 0, weights)
    sample = draw_statistics(
        lambda size: test.statistic(copies.draw(size, rng)[..., -nobs:]), draws, values.size
    )
    return -cautious(-sample)
