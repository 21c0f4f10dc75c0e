"""Series and tolerances for tests that compare rates by simulation."""

import numpy as np
from scipy.signal import lfilter


def arma(count, nobs, root=1.0, ma=0.0, seed=0, presample=True):
    """``count`` Gaussian series, one a row. Stationary ones start in their stationary state."""
    burn = 200 if root < 1 else 0
    shocks = np.random.default_rng(seed).standard_normal((count, nobs + burn + 1))
    shocks[:, 0] *= presample
    return lfilter([1], [1, -root], shocks[:, 1:] + ma * shocks[:, :-1])[:, burn:]


def margin(rate, *replications, rounding=0.0):
    """3.5 standard errors of the gap between estimates of a rate, plus a table's rounding."""
    return 3.5 * np.sqrt(rate * (1 - rate) * sum(1 / count for count in replications)) + rounding
