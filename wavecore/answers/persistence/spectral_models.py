"""The walks and the stationary models that the verdict weighs, as spectra of the changes.

A model is a short-run shape times a root, which is 1 for a walk. The series' changes are turned
into sine coefficients, which are nearly independent, with variances proportional to the model's
spectrum. So the likelihoods of all models and draws come from one matrix product.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wavecore.checks import Floats

FULL_WEIGHT = 60
"""The slowest coefficients count in full. Beyond them each octave counts as much as the last, so
that fast dynamics which no model here matches cannot decide a question about the long run."""
RESOLUTION = {"n": 20.0, "c": 20.0, "ct": 28.0}
"""n(1 + θ) for the most noise-like walk at n ≤ 100. Closer to θ = −1, no test can tell a walk
from noise (Cochrane 1991). With this bound, 100 points of noise are usually recognised."""
SLOWEST_RETURN = {"n": 7.0, "c": 10.0, "ct": 15.0}
"""n(1 − ρ) for the slowest stationary model: about where the best test has even chances."""
ROOTS = 7


class Shape(NamedTuple):
    """Short-run dynamics (1 + ma L)(1 + far_ma L^far_lag) / (1 − ar1 L − ar2 L²)."""

    ar1: float = 0.0
    ar2: float = 0.0
    ma: float = 0.0
    far_ma: float = 0.0
    far_lag: int = 1


_SECOND_ORDER = [
    (correlation * (1 - ar2), ar2)
    for ar2 in (-0.75, -0.5, -0.25, 0.25)
    for correlation in (-0.3, 0.1, 0.4, 0.65, 0.85, 0.93)
]
_FAR = [
    Shape(ar1=ar1, ma=ma, far_ma=far_ma, far_lag=lag)
    for ar1, ma in ((0.0, 0.0), (0.4, 0.0), (0.0, -0.4))
    for far_ma in (-0.7, -0.45, 0.45)
    for lag in (2, 3, 4, 12)
]
# The lags of weeks, half-years and the hours of a day, and those between them.
_OTHER_LAGS = [
    Shape(ar1=ar1, far_ma=far_ma, far_lag=lag)
    for ar1 in (0.0, 0.4)
    for far_ma in (-0.7, -0.45, 0.45)
    for lag in (*range(5, 12), 24)
]
_SMOOTH_ARMA = [Shape(*pair, ma=ma) for pair in _SECOND_ORDER for ma in (-0.3, 0.3, 0.6, 0.85)]


def most_negative_ma(n: int, trend: str) -> float:
    """The MA coefficient of the most noise-like walk. It nears −1 slowly as n grows."""
    return min(RESOLUTION[trend] * np.sqrt(max(n / 100, 1)) / n - 1, -0.3)


def _families(mas: list[float], floor: float) -> list[tuple[float, list[Shape]]]:
    """Each family's prior weight, which its members share equally."""

    def above_floor(shapes: list[Shape]) -> list[Shape]:
        return [x for x in shapes if (1 + x.ma) * (1 + x.far_ma) / (1 - x.ar1) >= 1 + floor - 1e-9]

    return [
        (0.30, [Shape()]),
        (0.22, [Shape(ar1=a) for a in (-0.6, -0.4, -0.2, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97)]),
        (0.22, [Shape(ma=ma) for ma in mas]),
        (0.16, [Shape(ar1=a, ma=ma) for a in (-0.4, 0.25, 0.5, 0.7, 0.9) for ma in mas]),
        (0.06, [Shape(*pair) for pair in _SECOND_ORDER]),
        (0.04, _SMOOTH_ARMA),
        (0.04, above_floor(_FAR)),
        (0.02, above_floor(_OTHER_LAGS)),
    ]


def _members(families: list[tuple[float, list[Shape]]]) -> tuple[Floats, Floats]:
    shapes = [shape for _, members in families for shape in members]
    weights = [weight / len(members) for weight, members in families for _ in members]
    return np.array(shapes), np.array(weights)


def _walk_shapes(floor: float) -> tuple[Floats, Floats]:
    mas = [max(ma, floor) for ma in (-0.8, -0.7, -0.55, -0.4, -0.2, 0.25, 0.5, 0.8)]
    if floor < -0.83:
        mas.append(floor)
    return _members(_families(mas, floor))


@lru_cache(maxsize=1)
def _stationary_shapes() -> tuple[Floats, Floats]:
    buried_in_noise = (0.04, [Shape(ma=-0.5), Shape(ma=-0.7)])
    return _members([*_families([-0.3, 0.3, 0.6], floor=-1.0), buried_in_noise])


def shape_spectra(shapes: Floats, angles: Floats) -> Floats:
    ar1, ar2, ma, far_ma, far_lag = shapes.T[..., None]
    cosines = np.cos(np.arange(int(far_lag.max()) + 1)[:, None] * angles)
    moving = (1 + ma**2 + 2 * ma * cosines[1]) * (
        1 + far_ma**2 + 2 * far_ma * cosines[far_lag[:, 0].astype(int)]
    )
    return moving / (1 + ar1**2 + ar2**2 - 2 * ar1 * (1 - ar2) * cosines[1] - 2 * ar2 * cosines[2])


@dataclass(frozen=True, eq=False)
class Models:
    """All the models for one length and trend. The first ``walks`` of them are the walks.

    Model i has the spectrum ``root_spectra[root[i]] * shape_spectra[shape[i]]``. ``basis`` turns
    changes into coefficients, one for each of ``angles``. ``drift`` holds those of a straight
    line, if one is allowed for.
    """

    basis: Floats
    angles: Floats
    weights: Floats
    drift: Floats | None
    root_spectra: Floats
    shape_spectra: Floats
    root: np.ndarray
    shape: np.ndarray
    log_prior: Floats
    walks: int

    def spectra(self, chosen: np.ndarray | int) -> Floats:
        """The spectra of the changes under the ``chosen`` models."""
        return self.root_spectra[self.root[chosen]] * self.shape_spectra[self.shape[chosen]]

    def sums(self, terms: Floats) -> Floats:
        """The weighted sum of ``terms`` over the spectrum, for every model."""
        by_root = (terms * self.weights)[..., None, :] / self.root_spectra
        table = by_root.reshape(-1, len(self.angles)) @ (1 / self.shape_spectra.T)
        return table.reshape(*by_root.shape[:-1], -1)[..., self.root, self.shape]

    def scores(self, coefficients: Floats) -> Floats:
        """Each model's log prior weight plus log likelihood, whatever the mean, trend and scale."""
        squares = self.sums(coefficients**2)
        if self.drift is None:
            return self.log_prior - self.weights.sum() / 2 * np.log(squares)
        information = self.sums(self.drift**2)
        squares -= self.sums(coefficients * self.drift) ** 2 / information
        return (
            self.log_prior - ((self.weights.sum() - 1) * np.log(squares) + np.log(information)) / 2
        )

    def scores_of(self, coefficients: Floats, chosen: np.ndarray) -> Floats:
        """``scores`` for the ``chosen`` models alone, in the precision of ``coefficients``."""
        kind, precision = coefficients.dtype, self.weights / self.spectra(chosen)
        squares = coefficients**2 @ precision.T.astype(kind)
        prior, freedom = self.log_prior[chosen], float(self.weights.sum())
        if self.drift is not None:
            information = precision @ self.drift**2
            along = (precision * self.drift).T / np.sqrt(information)
            squares -= (coefficients @ along.astype(kind)) ** 2
            prior, freedom = prior - np.log(information) / 2, freedom - 1
        return prior.astype(kind) - freedom / 2 * np.log(np.maximum(squares, 1e-20))


def _basis(n: int, trend: str) -> tuple[Floats, Floats]:
    """The orthogonal transform under which a walk plus noise has independent coefficients."""
    from scipy.fft import dst

    if trend != "n":
        return dst(np.eye(n - 1), 1, norm="ortho"), np.pi * np.arange(1, n) / n
    # The walk starts from zero, so its first value is a change too.
    angles = np.pi * (2 * np.arange(n) + 1) / (2 * n + 1)
    return np.cos(np.outer(np.arange(n) + 0.5, angles)) * 2 / np.sqrt(2 * n + 1), angles


@lru_cache(maxsize=12)
def models_for(n: int, trend: str) -> Models:
    """The models for a series of ``n`` values."""
    basis, angles = _basis(n, trend)
    weights = np.minimum(1, FULL_WEIGHT / np.arange(1, len(angles) + 1))
    walk_shapes, walk_weights = _walk_shapes(most_negative_ma(n, trend))
    shapes, shape_weights = _stationary_shapes()
    walks = len(walk_shapes)
    roots = np.append(1.0, 1 - np.geomspace(SLOWEST_RETURN[trend], n, ROOTS) / n)
    root, shape, prior = (
        [np.zeros(walks, int)],
        [np.arange(walks)],
        [walk_weights / walk_weights.sum()],
    )
    for position in range(1, ROOTS + 1):
        # The root must be the slowest part of the model, and its MA term must not cancel it.
        slowest = shapes[:, 0] + shapes[:, 1] <= roots[position] + 1e-9
        kept = np.flatnonzero(slowest & (-shapes[:, 2] <= max(roots[position], 0.4)))
        root.append(np.full(len(kept), position))
        shape.append(walks + kept)
        prior.append(shape_weights[kept] / shape_weights[kept].sum() / ROOTS)

    def of_unit_size(spectra: Floats) -> Floats:
        return spectra / np.exp(np.log(spectra) @ weights / weights.sum())[:, None]

    cosine, rho = np.cos(angles), roots[:, None]
    return Models(
        basis=basis,
        angles=angles,
        weights=weights,
        drift=basis.sum(axis=0) if trend == "ct" else None,
        root_spectra=of_unit_size((2 - 2 * cosine) / (1 + rho**2 - 2 * rho * cosine)),
        shape_spectra=of_unit_size(shape_spectra(np.vstack([walk_shapes, shapes]), angles)),
        root=np.concatenate(root),
        shape=np.concatenate(shape),
        log_prior=np.log(np.concatenate(prior)),
        walks=walks,
    )
