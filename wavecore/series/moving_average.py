"""The first-order moving average, fitted by exact Gaussian likelihood."""

from dataclasses import dataclass

import numpy as np

from wavecore.checks import Floats

_COEFFICIENTS = np.linspace(-1, 1, 101)
_MOST_BANDS = 4096


@dataclass(frozen=True)
class MovingAverageFit:
    """x_t = e_t + coefficient × e_(t−1).

    ``variance`` is the geometric mean of the one-step error variances, so n log of it compares
    with that of a regression. ``variance_at_minus_one`` is the same for over-differenced noise.
    """

    coefficient: float
    variance: float
    variance_at_minus_one: float


def fit_moving_average(x: Floats) -> MovingAverageFit:
    """Search a grid. The sine transform diagonalises the covariance at every coefficient."""
    from scipy.fft import dst

    count = len(x)
    # Neighbouring frequencies of a long series are pooled, the more the faster they are.
    starts = np.unique((count * np.linspace(0, 1, _MOST_BANDS, endpoint=False) ** 2).astype(int))
    sizes = np.diff(starts, append=count)
    power = np.add.reduceat(dst(x, 1, norm="ortho") ** 2, starts)
    angles = np.pi * (starts + (sizes + 1) / 2) / (count + 1)
    theta = _COEFFICIENTS[:, None]
    spectrum = 1 + theta**2 + 2 * theta * np.cos(angles)
    variances = (1 / spectrum) @ power / count * np.exp(np.log(spectrum) @ sizes / count)
    best = variances.argmin()
    return MovingAverageFit(float(_COEFFICIENTS[best]), variances[best], variances[0])
