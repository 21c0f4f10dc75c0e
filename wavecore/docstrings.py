"""Options that many public functions share, explained once."""

import re
from collections.abc import Callable
from inspect import cleandoc
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS = {
    "y": """y : array_like or pandas.Series
    One series with no gap inside, oldest value first. Missing values at the ends are dropped
    with a note. Dates in its index are used in the result.""",
    "frame": """frame : pandas.DataFrame or array_like
    Several series with no gap inside, one in each column, with time down the rows. Rows with
    missing values at the ends are dropped with a note.""",
    "trend": """trend : {"n", "c", "ct"}
    The terms to allow for: none, a constant, or a constant and a straight-line trend.""",
    "trend_or_auto": """trend : {"n", "c", "ct", "auto"}
    The terms to allow for: none, a constant, or a constant and a straight-line trend.
    "auto" takes those that the data suggest.""",
    "alpha": """alpha : float
    The significance level: the accepted chance of rejecting a null hypothesis that is true.""",
    "draws": """draws : int
    The number of simulated or resampled series behind a p-value, from 99 to 99,999.""",
    "rng": """rng : int or numpy.random.Generator
    The seed of the random draws. The default is fixed, so the same call gives the same answer.""",
    "transform": """transform : {"level", "log", "auto"}
    Whether to test the series as it is or in logs. "auto" takes logs of a series that moves by
    percentages, but never of a rate or of a series already in logs.""",
    "season": """season : "auto", None or float
    The seasonal cycle to take out first. "auto" looks for daily, weekly and yearly ones, None
    takes out nothing, and a number is the cycle's length in observations.""",
    "spikes": """spikes : {"auto", "keep"}
    "auto" first sets aside lone values far from their neighbours, such as a slipped decimal point,
    and says so. A jump that lasts is no spike. "keep" leaves every value as it is.""",
    "wavelet": """wavelet : str
    The wavelet filter, such as "haar", "d4" or "la8". PyWavelets' names also work.""",
    "lags": """lags : int or str
    The number of lagged changes in the regression, or the criterion that chooses it, such as
    "aic", "bic" or "maic" (the modified AIC of Ng and Perron 2001).""",
    "max_lags": """max_lags : int, optional
    The most lags that the criterion may choose. The default grows with the sample's length.""",
    "bandwidth": """bandwidth : int, optional
    The number of lags in the Bartlett estimate of the long-run variance. The default grows
    with the sample's length.""",
    "test_result": """TestResult
    The statistic, its p-value and critical values, the hypotheses and the settings used.""",
}


def shared_options(function: Function) -> Function:
    """Replace each line such as ``$trend`` in the function's docstring with that option's text."""
    if function.__doc__:  # Python's -OO flag removes docstrings.
        text = cleandoc(function.__doc__)
        function.__doc__ = re.sub(r"^\$(\w+)$", lambda line: OPTIONS[line[1]], text, flags=re.M)
    return function
