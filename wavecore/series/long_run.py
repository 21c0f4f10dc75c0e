"""Bartlett estimates of the long-run variance."""

import numpy as np

from wavecore import checks
from wavecore.checks import Floats
from wavecore.wavelets.energy import energy

MAX_BANDWIDTH = 1000


def check_bandwidth(bandwidth: int | None) -> None:
    """Refuse a bandwidth that is neither None (automatic) nor a number of lags."""
    if bandwidth is not None:
        checks.whole("The bandwidth", bandwidth, 0, MAX_BANDWIDTH)


def default_bandwidth(nobs: int) -> int:
    """Newey and West's (1994) rule of thumb, ⌊4 (T/100)^(2/9)⌋."""
    return int(4 * (nobs / 100) ** (2 / 9))


def bartlett_sums(u: Floats, bandwidth: int) -> Floats:
    """Scaled moving sums of ``u``, whose cross-products are Bartlett long-run covariances.

    Two values j apart share q + 1 − j windows of width q + 1, which is the Bartlett weight. So
    the cost does not grow with the bandwidth.
    """
    width = bandwidth + 1
    padding = [(0, 0)] * (u.ndim - 1) + [(width, bandwidth)]
    running = np.cumsum(np.pad(u, padding), axis=-1)
    return (running[..., width:] - running[..., :-width]) / np.sqrt(width * u.shape[-1])


def long_run_variance(u: Floats, bandwidth: int) -> Floats:
    """γ_0 + 2 Σ (1 − j/(q + 1)) γ_j, about zero, each γ divided by the length of ``u``."""
    return energy(bartlett_sums(u, bandwidth))
