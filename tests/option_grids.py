"""Every option of the public functions, on awkward series.

The suite tries each pair of choices. ``python -m benchmarks.options`` tries every combination.
"""

import inspect
import warnings
from itertools import combinations, product

import numpy as np
import pandas as pd

import wavecore
from wavecore import InputError

RNG = np.random.default_rng(0)
WALKS = RNG.normal(size=(120, 3)).cumsum(axis=0)
KINDS = {
    "short": RNG.normal(size=(17, 2)).cumsum(axis=0),
    "long": RNG.normal(size=(1025, 2)).cumsum(axis=0),
    "rounded": (0.4 * RNG.normal(size=(90, 2)).cumsum(axis=0)).round(),
    "mostly zero": RNG.normal(size=(90, 2)) * (RNG.random((90, 2)) < 0.04),
    "heavy tails": RNG.standard_cauchy((90, 2)).cumsum(axis=0),
}
TRENDS, FILTERS = ("n", "c", "ct"), ("haar", "d4", "la20")
LAGS = {"trend": TRENDS, "lags": ("maic", "aic", "bic", 0, 6)}
RESAMPLED = {"trend": TRENDS, "method": ("exact", "sieve", "wavestrap", "packet"), "draws": (99,)}
SCALES = {"wavelet": FILTERS, "levels": (None, 1, 4)}
GRIDS = {
    "dwt": SCALES,
    "modwt": SCALES,
    "wavelet_variance": SCALES,
    "energy_decomposition": SCALES | {"transform": ("dwt", "modwt"), "demean": (False, True)},
    "variance_ratio_test": RESAMPLED | {"d": (0.01, 1, 2), "detrend": ("ols", "gls")},
    "scaling_ratio_test": RESAMPLED | {"d": (0.05, 1), "wavelet": FILTERS, "level": (1, 3)},
    "fan_gencay_test": {
        "trend": TRENDS,
        "wavelet": FILTERS,
        "level": (1, 3),
        "transform": ("dwt", "modwt"),
        "bandwidth": (None, 0, 12),
    },
    "fan_gencay_drift_test": {
        "wavelet": FILTERS,
        "transform": ("dwt", "modwt"),
        "bandwidth": (None, 0),
        "statistic": ("corrected", "printed"),
    },
    "adf_test": LAGS,
    "dfgls_test": LAGS,
    "ers_test": LAGS,
    "ng_perron_test": LAGS | {"statistic": ("mza", "mzt", "msb", "mpt")},
    "zivot_andrews_test": LAGS | {"trend": ("c", "t", "ct")},
    "phillips_perron_test": {"trend": TRENDS, "lags": (None, 0, 12)},
    "kpss_test": {"trend": TRENDS, "lags": (None, 0, 12)},
    "combined_unit_root_test": {"trend": TRENDS, "draws": (199,)},
    "diagnose": {"trend": (*TRENDS, "auto"), "alpha": (0.01, 0.1), "draws": (199,)},
    "second_order_stationarity_test": {
        "weights": (None, {1: -1, 3: 1}, "all"),
        "statistic": ("sd", "spearman"),
        "wavelet": ("haar", "la8"),
        "span": (None, 9),
        "max_order": (1,),
        "draws": (99,),
    },
    "diagnose_panel": {"trend": (*TRENDS, "auto"), "draws": (99,)},
    "average_correlation": SCALES,
    "forecast": {"trend": (*TRENDS, "auto"), "horizon": (None, 1, 500), "level": (0.5, 0.99)},
    "cointegration_rank": {
        "trend": TRENDS,
        "wavelet": (None, "haar", "la20"),
        "d": (1, 0.7, "estimate"),
        "d1": (0.1, 1),
        "method": ("simulated", "wavestrap", "wild"),
        "draws": (99,),
    },
    "johansen_rank": {
        "trend": ("n", "c", "drift", "ct", "quadratic"),
        "statistic": ("trace", "max_eigenvalue"),
        "lags": ("aic", "hq", "bic", 0, 3),
        "method": ("simulated", "asymptotic", "wild", "weighted"),
        "draws": (99,),
    },
    "residual_cointegration_test": LAGS
    | {"test": ("fan_gencay", "engle_granger"), "wavelet": ("haar", "la8"), "draws": (99,)},
}


def numbers(result):
    if isinstance(result, pd.DataFrame):
        return result.select_dtypes("number").to_numpy(float).ravel().tolist()
    if hasattr(result, "details") and hasattr(result, "scaling"):
        return np.hstack([*result.details, result.scaling]).tolist()
    if hasattr(result, "tests"):
        tests = result.tests.values() if isinstance(result.tests, dict) else result.tests
        return [x for test in tests for x in numbers(test)]
    assert 0 <= result.pvalue <= 1
    return [result.statistic, result.pvalue, *result.critical_values.values()]


def every_case(key):
    """Each kind of series with each combination of the function's options."""
    return list(product(KINDS, *GRIDS[key].values()))


def covering_cases(key):
    """A few of those cases, among which any two choices meet."""
    cases = every_case(key)
    pairs = [set(combinations(map(repr, enumerate(case)), 2)) for case in cases]
    unmet, chosen = set().union(*pairs), []
    while unmet:
        best = int(np.argmax([len(own & unmet) for own in pairs]))
        chosen.append(cases[best])
        unmet -= pairs[best]
    return chosen


def check_cases(key, cases):
    """Each case must give finite numbers or an InputError, and the easier series no error."""
    function, finished = getattr(wavecore, key), set()
    takes_a_panel = "frame" in inspect.signature(function).parameters
    for kind, *values in cases:
        options = dict(zip(GRIDS[key], values, strict=True))
        with warnings.catch_warnings(action="error"):
            try:
                result = function(KINDS[kind] if takes_a_panel else KINDS[kind][:, 0], **options)
            except InputError:
                continue
            assert np.isfinite(numbers(result)).all(), (kind, options)
            assert "nan" not in repr(result).split()
        finished.add(kind)
    assert finished >= {"long", "heavy tails"}
