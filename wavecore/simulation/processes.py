"""The processes that the papers simulate."""

from wavecore.checks import Floats


def arma_filter(shocks: Floats, root: float, ma: float) -> Floats:
    """y_t = root y_(t−1) + e_t + ma e_(t−1) over the last axis, from y_0 = e_0 = 0."""
    from scipy.signal import lfilter

    return lfilter([1.0, ma], [1.0, -root], shocks)
