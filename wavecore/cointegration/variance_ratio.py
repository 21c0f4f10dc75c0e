"""Eroğlu's (2017) wavelet variance-ratio rank test, with Nielsen's (2010) as its plain case."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from wavecore import checks
from wavecore.checks import Floats, Seed
from wavecore.cointegration.nulls import (
    cautious,
    draw_settings,
    number_of_draws,
    require_draws,
    simulate_null,
)
from wavecore.cointegration.panel import Panel, as_panel, first_dependent, triangular_factor
from wavecore.cointegration.result import RankResult, rank_tests, signed_vectors
from wavecore.cointegration.wild import random_signs
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.inference.distributions import SampledNull
from wavecore.inference.sampling import draw_statistics
from wavecore.inference.wavestrap import Wavestrap
from wavecore.series.detrending import TRENDS
from wavecore.series.fractional import fractional_sum
from wavecore.series.memory import integration_orders
from wavecore.unitroot.ratio import SMALLEST_D, Ratio
from wavecore.wavelets.dwt import drop_oldest, dropped_notes
from wavecore.wavelets.energy import energy
from wavecore.wavelets.filters import get_filter

METHODS = ("simulated", "wavestrap", "wild")
SMALLEST_ORDER, LARGEST_ORDER = 0.501, 2.0
LARGEST_D1 = 4.0
RESAMPLED_DRAWS = 999


@dataclass(frozen=True)
class RankRatio:
    """The test with its options set. Its methods take arrays (…, series, time)."""

    trend: str = "c"
    wavelet: str | None = "haar"
    d1: float = 0.1
    d: float = 1.0

    def __post_init__(self) -> None:
        checks.choice("trend", self.trend, TRENDS)
        checks.number("The fractional order d1", self.d1, SMALLEST_D, LARGEST_D1)
        checks.number(
            "The order of integration d, if not 'estimate',", self.d, SMALLEST_ORDER, LARGEST_ORDER
        )
        if self.wavelet is not None:
            object.__setattr__(self, "wavelet", get_filter(self.wavelet).name)

    @property
    def label(self) -> str:
        return "Wavelet variance ratio" if self.wavelet else "Variance ratio (Nielsen)"

    @property
    def ratio(self) -> Ratio:
        return Ratio(self.trend, self.d1, None, self.wavelet or "haar", int(bool(self.wavelet)))

    def _whitened(self, y: Floats) -> tuple[Floats, Floats]:
        """L⁻¹ and L⁻¹V, where LL' = B/n^(2d₁)."""
        smooth, summed = self.ratio.parts(y)
        factor = triangular_factor(summed)
        # One flat draw would stop the inversion of its whole batch.
        factor[(np.einsum("...ii->...i", factor) == 0).any(axis=-1)] = np.nan
        inverse = np.linalg.inv(factor)
        return inverse, inverse @ smooth

    def nested_traces(self, y: Floats) -> Floats:
        """Λ(0) of the first series, of the first two, and so on.

        L is triangular, so the leading rows of L⁻¹V depend on the leading series alone.
        """
        return np.cumsum(energy(self._whitened(y)[1]), axis=-1)

    def under_null(self, shocks: Floats) -> Floats:
        return self.nested_traces(fractional_sum(shocks, self.d))

    def eigen(self, y: Floats) -> tuple[Floats, Floats]:
        """n^(2d₁) λ ascending, and the eigenvectors as rows. Λ(r) sums the first p − r."""
        inverse, whitened = self._whitened(y)
        rotation, roots, _ = np.linalg.svd(triangular_factor(whitened))
        return roots[..., ::-1] ** 2, (rotation.mT @ inverse)[..., ::-1, :]

    def statistic(self, y: Floats) -> Floats:
        """Λ under the nulls of 1, 2, … common trends."""
        return np.cumsum(self.eigen(y)[0], axis=-1)

    def directions(self, y: Floats) -> Floats:
        """The weighted sums of the detrended series, the most persistent first."""
        return self.eigen(y)[1] @ self.ratio.detrended(y)

    def resampler(self, y: Floats, wavelet: str | None = None) -> Wavestrap:
        """Copies of a panel's eigen-directions, the most persistent first.

        All directions share their draws, so the first p − r of a copy are a copy of the common
        trends under null rank r, and ``nested_traces`` serves every rank at once.
        """
        wavelet = wavelet or self.wavelet or "haar"
        return Wavestrap(self.directions(y), self.trend, wavelet, d=self.d)

    def wavestrapped(
        self, y: Floats, draws: int, rng: np.random.Generator, wavelet: str | None = None
    ) -> Floats:
        """Draws (draw, trends) of ``statistic`` from the wavestrap of one panel."""
        copies = self.resampler(y, wavelet)
        sample = draw_statistics(
            lambda size: self.nested_traces(copies.draw(size, rng)), draws, y.size
        )
        return cautious(sample)

    def wild(self, y: Floats, draws: int, rng: np.random.Generator) -> Floats:
        """Draws (draw, trends) of ``statistic``, with the signs of the trends' changes flipped."""
        directions = self.directions(y)
        # Where a mean is fitted, starting from zero keeps the level out of the first difference.
        origin = 0.0 if self.trend == "n" else directions[:, :1]
        shocks = fractional_sum(directions - origin, -self.d)

        def draw(size: int) -> Floats:
            return self.under_null(shocks * random_signs(size, shocks.shape[-1], rng))

        return cautious(draw_statistics(draw, draws, y.size))

    def observe(self, panel: Panel) -> tuple[Floats, Floats]:
        """Check a user's series. Return them standardised, and what each was divided by."""
        if self.wavelet:
            needed = 2 * get_filter(self.wavelet).width
            panel.require(needed, f"the {self.wavelet} filter", "Choose a shorter filter.")
        values, units = panel.standardised(self.trend)
        smooth = self.ratio.parts(values)[0]
        flat = energy(smooth) <= 1e-20 * energy(values)
        position = (
            flat.argmax() if flat.any() else first_dependent(smooth, triangular_factor(smooth))
        )
        if position is not None:
            raise panel.too_regular(int(position), "the variance-ratio test")
        return drop_oldest(values, self.ratio.level), units


def _estimated_order(values: Floats, trend: str) -> float:
    order = round(float(integration_orders(values, trend).mean()), 2)
    if order < SMALLEST_ORDER:
        raise InputError(
            f"The order of integration is estimated at d = {order:.2f}, and the test needs more "
            "than 0.5. The series look stationary already: test their levels rather than their "
            "changes, or set d yourself."
        )
    if order > LARGEST_ORDER:
        raise InputError(
            f"The order of integration is estimated at d = {order:.2f}, and the test takes at most "
            f"{LARGEST_ORDER:g}. Take logs or differences first, or set d yourself."
        )
    return order


@shared_options
def cointegration_rank(
    frame: Any,
    *,
    trend: str = "c",
    wavelet: str | None = "haar",
    d: float | str = 1.0,
    d1: float = 0.1,
    method: str = "simulated",
    wavestrap_wavelet: str | None = None,
    alpha: float = 0.05,
    draws: int | None = None,
    rng: Seed = 0,
) -> RankResult:
    """Count the long-run relations among 2 to 20 series, with no model of their dynamics.

    Large values of the variance ratio Λ(r) reject rank r.

    Parameters
    ----------
    $frame
    $trend
    wavelet : str or None
        The filter whose level-1 scaling coefficients are tested. None gives Nielsen's test.
    d : float or "estimate"
        The series' order of integration, from 0.501 to 2.
    d1 : float
        The order of the fractional sum in the ratio.
    method : {"simulated", "wavestrap", "wild"}
        The source of the p-values. "simulated" uses independent Gaussian I(d) series of the same
        length. "wavestrap" resamples the estimated common trends: it is misled less by changes
        that are soon reversed, and has less power. "wild" flips the signs of the trends' changes,
        and is the only one that allows for changing volatility.
    wavestrap_wavelet : str, optional
        The wavestrap's filter. The default is the test's own.
    $alpha
    draws : int, optional
        The number of draws behind each p-value. The default is 999 for the two bootstraps, and
        otherwise 9,999, or fewer for a large panel.
    $rng

    Returns
    -------
    RankResult
        ``rank``, ``tests`` (one for each null rank, from 0), ``eigenvalues``, ``vectors``,
        ``notes`` and ``to_frame()``.

    References
    ----------
    Eroğlu (2017), Wavelet variance ratio test and wavestrapping for the determination of the
    cointegration rank.

    Nielsen (2010), Nonparametric cointegration analysis of fractional systems with unknown
    integration orders.

    Examples
    --------
    >>> import numpy as np
    >>> shocks = np.random.default_rng(1).normal(size=(200, 3))
    >>> cointegration_rank(shocks[:, :1].cumsum(axis=0) + shocks[:, 1:]).rank
    1
    """
    estimate = isinstance(d, str) and d == "estimate"
    given: Any = 1.0 if estimate else d
    test = RankRatio(trend, wavelet, d1, given)
    checks.choice("method", method, METHODS)
    resampling = get_filter(test.ratio.wavelet if wavestrap_wavelet is None else wavestrap_wavelet)
    alpha, generator, panel = checks.significance(alpha), checks.generator(rng), as_panel(frame)
    values, units = test.observe(panel)
    count, nobs = values.shape
    notes = panel.notes + dropped_notes(panel.nobs, test.ratio.level)
    if estimate:
        test = replace(test, d=_estimated_order(values, trend))
        notes += (f"d = {test.d:g} is the mean of the series' exact local Whittle estimates.",)
    settings = asdict(test) | {"method": method}
    if method != "simulated" and draws is None:
        draws = RESAMPLED_DRAWS
    draws = number_of_draws(draws, values.size)
    require_draws(draws, alpha)
    if method == "simulated":
        sample = simulate_null(test, count, nobs, draws, rng)
        source = f"{draws:,} simulated sets of independent I({test.d:g}) series"
    elif method == "wild":
        sample = test.wild(values, draws, generator)
        source = f"{draws:,} draws of the wild bootstrap"
    else:
        sample = test.wavestrapped(values, draws, generator, resampling.name)
        settings["wavestrap_wavelet"] = resampling.name
        source = f"{draws:,} draws of the wavestrap"
    eigenvalues, vectors = test.eigen(values)
    tests = rank_tests(
        test.label,
        np.cumsum(eigenvalues),
        (SampledNull(column, "right", source) for column in sample.T),
        nobs=nobs,
        settings=settings | draw_settings(draws, rng),
        notes=notes,
    )
    weights = signed_vectors((vectors[::-1] / units).T, panel)
    return RankResult(tests, alpha, eigenvalues[::-1], weights, panel)
