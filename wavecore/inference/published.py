"""The published distributions of the classical tests, as ``arch`` tabulates them."""

from functools import cache

import numpy as np
from numpy.polynomial.polynomial import polyval

from wavecore.inference.distributions import TabulatedNull

_MACKINNON = "the large-sample limit (MacKinnon's approximation)"


def _from_polynomials(small: list[float], large: list[float], switch: float) -> TabulatedNull:
    values = np.linspace(-7.0, 4.0, 4401)
    scores = np.where(values <= switch, polyval(values, small), polyval(values, large))
    return TabulatedNull(values, np.maximum.accumulate(scores), "left", _MACKINNON)


@cache
def dickey_fuller_null(trend: str) -> TabulatedNull:
    """The limit of the Dickey–Fuller t-ratio."""
    from arch.unitroot.critical_values import dickey_fuller as table

    small, large = table.adf_t_small_p[trend], table.adf_t_large_p[trend]
    return _from_polynomials(list(small), list(large), table.adf_t_star[trend])


@cache
def dfgls_null(trend: str) -> TabulatedNull:
    """The limit of the t-ratio after GLS detrending."""
    from arch.unitroot.critical_values import dfgls as table

    small, large = table.dfgls_small_p[trend], table.dfgls_large_p[trend]
    return _from_polynomials(small, large, table.dfgls_tau_star[trend])


@cache
def zivot_andrews_null(trend: str) -> TabulatedNull:
    """The limit of the smallest t-ratio over break dates."""
    from arch.unitroot.critical_values.zivot_andrews import za_critical_values
    from scipy.special import ndtri

    percent, values = za_critical_values[trend].T
    return TabulatedNull(values, ndtri(percent / 100), "left", "the simulated large-sample limit")
