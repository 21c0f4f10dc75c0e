"""Exact power curves, against vectorised Monte Carlo."""

from functools import partial

import numpy as np

import wavecore
from benchmarks.measure import Figure, peak_megabytes, seconds
from wavecore.series.autoregression import arma_filter
from wavecore.unitroot.registry import build_test

_ORDERS, _C, _NOBS = (0.1, 0.25, 0.5, 1.0), np.arange(31.0), 500


def _monte_carlo() -> None:
    shocks = np.random.default_rng(0).standard_normal((100, 200, _NOBS))
    tests = [build_test("variance_ratio", d=d) for d in _ORDERS]
    for c in _C:
        for batch in shocks:
            y = arma_filter(batch, 1 - c / _NOBS)
            for test in tests:
                test.statistic(y)


def run() -> list[Figure]:
    exact = seconds(lambda: [wavecore.local_power("variance_ratio", _C, d=d) for d in _ORDERS])
    study = partial(wavecore.run_study, "variance_ratio", root=0.9, size_adjusted=True)
    study()
    few, many = (peak_megabytes(partial(study, replications=n)) for n in (100_000, 1_000_000))
    return [
        Figure(
            "Local power, 4 curves of 31 points, T = 500",
            exact,
            "20,000 replications",
            seconds(_monte_carlo, 1),
            1 / 100,
        ),
        Figure("A study of 1,000,000 replications", many, "100,000", few, 1.1, "MB"),
    ]
