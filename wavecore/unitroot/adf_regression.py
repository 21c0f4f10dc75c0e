"""The augmented Dickey–Fuller regression in full, as textbooks and other programs print it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore.series.autoregression import Lags
from wavecore.series.validation import testable
from wavecore.unitroot.adf import ADF

LEVEL = "Level, 1 period earlier"


@dataclass(frozen=True, eq=False)
class AdfRegression:
    """The changes on the last level, on ``lags`` earlier changes and on the deterministic terms.

    ``terms`` has a row for each regressor. The level's p-value there, like ``pvalue``, is
    MacKinnon's (1994) for large samples; the others are Student's. ``critical_values`` are
    MacKinnon's (2010) for this sample's length.
    """

    terms: pd.DataFrame
    statistic: float
    pvalue: float
    critical_values: dict[float, float]
    lags: int
    nobs: int
    r_squared: float
    residual_error: float
    durbin_watson: float

    def to_frame(self) -> pd.DataFrame:
        return self.terms.copy()


def adf_regression(y: Any, trend: str = "c", lags: Lags = "bic") -> AdfRegression:
    """Fit the regression on all the observations that its lags allow.

    The trend counts the series' observations from 1, as in gretl. Where it starts changes the
    constant and nothing else.
    """
    from statsmodels.regression.linear_model import OLS
    from statsmodels.stats.stattools import durbin_watson
    from statsmodels.tsa.adfvalues import mackinnoncrit, mackinnonp

    series = testable(y)
    count = int(ADF(trend, lags).run(series).settings["lags"])
    level = pd.Series(series.values)
    changes, columns = level.diff(), {LEVEL: level.shift()}
    for lag in range(1, count + 1):
        columns[f"Change, {lag} period{'s' if lag > 1 else ''} earlier"] = changes.shift(lag)
    if trend != "n":
        columns["Constant"] = pd.Series(1.0, level.index)
    if trend == "ct":
        columns["Trend"] = pd.Series(level.index + 1.0)
    regressors = pd.DataFrame(columns).iloc[count + 1 :]
    # Columns of one size keep the digits of a series that is in the trillions.
    sizes = regressors.abs().max()
    fit = OLS(changes.iloc[count + 1 :], regressors / sizes).fit(method="qr")
    statistic = float(fit.tvalues[LEVEL])
    pvalue = float(mackinnonp(statistic, trend))
    terms = pd.DataFrame(
        {
            "coefficient": fit.params / sizes,
            "error": fit.bse / sizes,
            "t_ratio": fit.tvalues,
            "pvalue": fit.pvalues.mask(fit.pvalues.index == LEVEL, pvalue),
        }
    )
    critical = mackinnoncrit(1, trend, len(regressors)).tolist()
    return AdfRegression(
        terms=terms,
        statistic=statistic,
        pvalue=pvalue,
        critical_values=dict(zip((0.01, 0.05, 0.1), critical, strict=True)),
        lags=count,
        nobs=len(regressors),
        r_squared=float(fit.rsquared),
        residual_error=float(np.sqrt(fit.scale)),
        durbin_watson=float(durbin_watson(fit.resid)),
    )
