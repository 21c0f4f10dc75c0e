"""Stationary Gaussian ARMA models: exact maximum likelihood, the order by AICc, and draws.

A general state-space library takes seconds for the 25 orders. This takes hundredths of one.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from wavecore.checks import Floats
from wavecore.lazy import cached_property

MAX_ORDER = 4
_EDGE = 0.99


@dataclass(frozen=True, eq=False)
class Arma:
    """x_t = Σ ar_i x_(t−i) + e_t + Σ ma_i e_(t−i), with shocks of unit variance."""

    ar: tuple[float, ...] = ()
    ma: tuple[float, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return f"ARMA({len(self.ar)}, {len(self.ma)})"

    @cached_property
    def _state(self) -> tuple[Floats, Floats, Floats]:
        """The padded AR and MA coefficients, and the stationary covariance of Harvey's state."""
        size = max(len(self.ar), len(self.ma)) + 2
        ar, loading, transition = np.zeros(size), np.zeros(size), np.eye(size, k=1)
        ar[: len(self.ar)], loading[: len(self.ma) + 1] = self.ar, (1, *self.ma)
        transition[:, 0] = ar
        square = (transition[:, None, :, None] * transition[:, None]).reshape(size**2, -1)
        covariance = np.linalg.solve(np.eye(size**2) - square, np.outer(loading, loading).ravel())
        return ar, loading, covariance.reshape(size, size)

    @property
    def variance(self) -> float:
        return float(self._state[2][0, 0])

    def residuals(self, x: Floats) -> Floats:
        """One-step errors, scaled so that the least sum of squares is the greatest likelihood."""
        from wavecore.stationarity.kernels import arma_residuals, arma_state

        return arma_residuals(x, *arma_state(np.array(self.ar, float), np.array(self.ma, float)))

    def draw(self, count: int, nobs: int, rng: np.random.Generator) -> Floats:
        """``count`` series, one a row, each starting in the stationary state."""
        from scipy.signal import lfilter

        ar, loading, covariance = self._state
        values, vectors = np.linalg.eigh((covariance - np.outer(loading, loading))[:-1, :-1])
        root = vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T
        shocks = rng.standard_normal((count, len(root) + nobs))
        start = shocks[:, nobs:] @ root
        return lfilter(loading, np.append(1, -ar[:-1]), shocks[:, :nobs], zi=start)[0]

    def on_the_edge(self) -> bool:
        """Whether a mixed model has a root at the unit circle, as overfitted ones tend to."""
        if not (self.ar and self.ma):
            return False
        roots = np.append(np.roots([1, *np.negative(self.ar)]), np.roots([1, *self.ma]))
        return bool(np.abs(roots).max() > _EDGE)


def _model(free: Floats, p: int) -> Arma:
    from wavecore.stationarity.kernels import from_partials

    return Arma(tuple(from_partials(free[:p]).tolist()), tuple((-from_partials(free[p:])).tolist()))


def _fit(x: Floats, p: int, start: Floats) -> tuple[Floats, float]:
    """The free parameters and the residual variance, which is infinite if the search fails."""
    from scipy.optimize import leastsq

    from wavecore.stationarity.kernels import arma_residuals, arma_state, from_partials

    def residuals(shifted: Floats) -> Floats:
        free = shifted - 10
        return arma_residuals(x, *arma_state(from_partials(free[:p]), -from_partials(free[p:])))

    with np.errstate(all="ignore"):
        # The shift makes the search's steps, which are relative, of one size everywhere.
        shifted, _, found, *_ = leastsq(
            residuals, start + 10, full_output=True, ftol=1e-2 / len(x), factor=0.1, maxfev=400
        )
    variance = float(np.mean(found["fvec"] ** 2))
    return (shifted - 10, variance) if 0 < variance < np.inf else (start, np.inf)


def default_max_order(nobs: int) -> int:
    """Four, or fewer on a short series."""
    return min(MAX_ORDER, nobs // 16)


def choose_arma(y: Floats, max_order: int | None = None) -> Arma:
    """The model of one series with the lowest AICc, among orders up to ``max_order``."""
    x, nobs = (y - y.mean()) / y.std(), len(y)
    most = default_max_order(nobs) if max_order is None else max_order
    fits: dict[tuple[int, int], tuple[Floats, float]] = {(0, 0): (np.empty(0), 1.0)}
    for p, q in list(product(range(most + 1), repeat=2))[1:]:
        # Each order starts from the better of the two that it extends.
        smaller = [order for order in ((p - 1, q), (p, q - 1)) if order in fits]
        order = min(smaller, key=lambda order: fits[order][1])
        position = p - 1 if order[0] < p else p + q - 1
        fits[p, q] = _fit(x, p, np.insert(fits[order][0], position, 0.0))

    def aicc(order: tuple[int, int]) -> float:
        count = sum(order) + 2
        return nobs * np.log(fits[order][1]) + 2 * count * nobs / (nobs - count - 1)

    ranked = [_model(fits[order][0], order[0]) for order in sorted(fits, key=aicc)]
    best, notes = next(model for model in ranked if not model.on_the_edge()), []
    if best is not ranked[0]:
        notes.append(
            f"{ranked[0].name} fitted best, but with a root on the unit circle, so {best.name} "
            "is used instead."
        )
    if failed := [order for order, (_, variance) in fits.items() if variance == np.inf]:
        notes.append(f"The fit of ARMA{failed[0]} failed; {best.name} is the best of the rest.")
    return replace(best, notes=tuple(notes))
