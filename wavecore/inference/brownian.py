"""The distributions of ∫W² for the Brownian motions that appear in limits."""

from functools import cache

import numpy as np

from wavecore.inference.distributions import TabulatedNull
from wavecore.inference.quadratic_forms import chi_squared_mixture


@cache
def squared_integral(process: str) -> TabulatedNull:
    """∫W² from its eigenvalues, for W plain, a bridge, a demeaned bridge or a second-level bridge.

    Demeaned Brownian motion has the eigenvalues of the bridge.
    """
    k = np.arange(1, 201) * np.pi
    fixed_points = k + np.pi / 2
    for _ in range(12):
        fixed_points = k + np.arctan(fixed_points)
    frequencies, mean = {
        "plain": (k - np.pi / 2, 1 / 2),
        "bridge": (k, 1 / 6),
        "demeaned bridge": (np.repeat(2 * k, 2), 1 / 12),
        "second-level bridge": (np.append(2 * k, 2 * fixed_points), 1 / 15),
    }[process]
    weights = frequencies**-2.0
    return chi_squared_mixture(weights, mean - weights.sum(), "right", "the large-sample limit")
