"""Truncated fractional sums and differences."""

from functools import lru_cache

import numpy as np

from wavecore.checks import Floats


def fractional_weights(d: float, count: int) -> Floats:
    """The weights π_0 = 1, π_k = π_(k−1) (k − 1 + d)/k of a fractional sum of order d."""
    lags = np.arange(1, count)
    return np.concatenate([[1.0], np.cumprod((lags - 1 + d) / lags)])


@lru_cache(maxsize=4)
def _response(d: float, count: int) -> tuple[int, np.ndarray]:
    from scipy import fft

    size = fft.next_fast_len(2 * count - 1, real=True)
    return size, fft.rfft(fractional_weights(d, count), size)


def fractional_sum(y: Floats, d: float) -> Floats:
    """Δ₊^−d y: the cumulative sum at d = 1, and a fractional difference for d below 0."""
    from scipy import fft

    if d == 1:
        return np.cumsum(y, axis=-1)
    if d == -1:
        return np.diff(y, prepend=0.0)
    size, response = _response(d, y.shape[-1])
    return fft.irfft(fft.rfft(y, size) * response, size)[..., : y.shape[-1]]
