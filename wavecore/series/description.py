"""The descriptive statistics and the correlogram with which a textbook opens."""

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.series.validation import standardise


def descriptive_statistics(y: Floats) -> dict[str, float]:
    """Moments as gretl and EViews give them, with Jarque and Bera's (1987) test of normality."""
    from scipy import stats

    scaled = standardise(y, "c")
    return {
        "nobs": len(y),
        "mean": float(y.mean()),
        "median": float(np.median(y)),
        "minimum": float(y.min()),
        "maximum": float(y.max()),
        "deviation": float(y.std(ddof=1)),
        "skewness": float(stats.skew(scaled)),
        "excess_kurtosis": float(stats.kurtosis(scaled)),
        "normality_pvalue": float(stats.jarque_bera(scaled).pvalue),
    }


def correlogram(y: Floats) -> pd.DataFrame:
    """Autocorrelations and partial ones by lag, up to 10 log₁₀ T.

    ``bound`` is 1.96/√T, within which 95% of those of pure noise fall.
    """
    from statsmodels.tsa.stattools import acf, levinson_durbin

    most = min(int(10 * np.log10(len(y))), len(y) // 2 - 1)
    plain = acf(standardise(y, "c"), nlags=most)
    partial = levinson_durbin(plain, most, isacov=True)[2]
    columns = {"acf": plain[1:], "pacf": partial[1:], "bound": 1.96 / np.sqrt(len(y))}
    return pd.DataFrame(columns, pd.RangeIndex(1, most + 1, name="lag"))
