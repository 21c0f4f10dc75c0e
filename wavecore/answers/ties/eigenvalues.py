"""What Eroğlu's eigenvalues look like when nothing ties the series."""

import numpy as np

from wavecore.checks import Floats
from wavecore.cointegration.variance_ratio import RankRatio
from wavecore.inference.sampling import draw_statistics
from wavecore.series.fractional import fractional_sum


def unrelated_eigenvalues(test: RankRatio, count: int, nobs: int) -> Floats:
    """The 5%, 50% and 95% points of each ordered eigenvalue, from 200 sets of unrelated series."""
    rng = np.random.default_rng(0)

    def draw(size: int) -> Floats:
        return test.eigen(fractional_sum(rng.standard_normal((size, count, nobs)), test.d))[0]

    return np.quantile(draw_statistics(draw, 200, count * nobs), [0.05, 0.5, 0.95], axis=0)
