"""Exact probabilities for quadratic forms in Gaussian shocks, with no simulation."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wavecore.checks import Floats
from wavecore.inference.distributions import TabulatedNull, Tail, tabulate

MODES = 96
_PROBES = 32


def probability_positive(weights: Floats, shift: float = 0.0, variance: float = 0.0) -> float:
    """P(Σ weight_i χ²₁ + N(shift, variance) > 0), by Imhof's (1961) integral, to about 1e-8.

    The path of integration is tilted off the real axis, toward the side where the shift damps
    the integrand; the trapezoid rule in the logarithm then converges geometrically.
    """
    spread = float(np.sqrt(2 * weights @ weights + variance))
    if spread == 0:
        return float(shift > 0)
    weights, shift, variance = weights / spread, shift / spread, variance / spread**2
    side = 1.0 if weights.sum() + shift > 0 else -1.0
    if _log_tail_bound(-side * weights, -side * shift, variance) < -22:
        return float(side > 0)
    tilt, step = np.copysign(0.3, shift), 0.1
    # Many terms make the integrand vanish early; a few need the long range.
    many = np.count_nonzero(np.abs(weights) > 1e-6) >= 24
    radius = np.exp(np.arange(-9.0, 16.0 if many else 36.0, step))
    x = 2 * radius[:, None] * weights
    real, imaginary = 1 + x * np.sin(tilt), x * np.cos(tilt)
    size = -0.25 * np.log(real**2 + imaginary**2).sum(axis=1) - shift * radius * np.sin(tilt)
    phase = 0.5 * np.arctan2(imaginary, real).sum(axis=1) + shift * radius * np.cos(tilt)
    size -= 0.5 * variance * radius**2 * np.cos(2 * tilt)
    phase -= 0.5 * variance * radius**2 * np.sin(2 * tilt)
    integrand = np.exp(size) * np.sin(phase)
    # Below the first point the integrand is proportional to the radius: a geometric series.
    area = step * (integrand.sum() + integrand[0] / np.expm1(step))
    return float(np.clip(0.5 + (tilt + area) / np.pi, 0, 1))


def _log_tail_bound(weights: Floats, shift: float, variance: float) -> float:
    """Chernoff's bound on the log of P(Σ weight_i χ²₁ + N(shift, variance) > 0)."""
    t = 0.49 / max(weights.max(), 1e-6) * 0.5 ** np.arange(20)
    normal = shift * t + 0.5 * variance * t**2
    return float(np.min(normal - 0.5 * np.log1p(-2 * t[:, None] * weights).sum(axis=1)))


def shock_basis(nobs: int, modes: int = MODES) -> Iterator[Floats]:
    """Batches of shock paths whose responses describe any quadratic form in ``nobs`` shocks.

    The first ``modes`` rows are the two first shocks alone, on which a GLS mean rests, and the
    slowest cosines of the others, which a random walk turns into a line and sines. The remaining
    rows each add up every 32nd faster cosine, with scrambled signs, so that their energies sum
    to the trace of the rest. A short sample gets a complete basis.
    """
    from scipy.fft import idct

    count, mode = min(nobs, modes + _PROBES), np.arange(nobs)
    row = np.where(mode < modes, mode, modes + (mode - modes) % _PROBES)
    signs = np.where(mode < count, 1.0, np.random.default_rng(0).choice([-1.0, 1.0], nobs))
    for rows in np.array_split(np.arange(count), min(count, 1 + count * nobs // 2**19)):
        paths = (row == rows[:, None]) * signs
        paths[:, 2:] = idct(paths[:, 2:], norm="ortho")
        yield paths


@dataclass(frozen=True, eq=False)
class QuadraticForm:
    """e'Ae for standard normal e: ``matrix`` on the slow modes, and the mean of the ``rest``."""

    matrix: Floats
    rest: float = 0.0

    @classmethod
    def energy_of(cls, responses: Floats, nobs: int, modes: int = MODES) -> "QuadraticForm":
        """The sum of squares of a linear function of shocks, from its ``shock_basis`` responses."""
        kept = nobs if nobs <= modes + _PROBES else modes
        return cls(responses[:kept] @ responses[:kept].T, float(np.sum(responses[kept:] ** 2)))

    @property
    def mean(self) -> float:
        return float(np.trace(self.matrix)) + self.rest

    def __add__(self, other: "QuadraticForm") -> "QuadraticForm":
        return QuadraticForm(self.matrix + other.matrix, self.rest + other.rest)

    def __mul__(self, factor: float) -> "QuadraticForm":
        return QuadraticForm(self.matrix * factor, self.rest * factor)

    def exceeds(self, bound: float = 0.0) -> float:
        """The probability that the form is above ``bound``."""
        return probability_positive(np.linalg.eigvalsh(self.matrix), self.rest - bound)


def chi_squared_mixture(weights: Floats, rest: float, tail: Tail, source: str) -> TabulatedNull:
    """The distribution of Σ weight_i χ²₁ + rest, for positive weights."""
    return tabulate(
        lambda x: probability_positive(-weights, x - rest), weights.sum() + rest, 0.2, tail, source
    )
