"""Bašta's test, against plain NumPy with statsmodels' ARMA fits."""

import warnings
from itertools import product

import numpy as np
from statsmodels.tsa.arima.model import ARIMA

import wavecore
from benchmarks.measure import Figure, fresh_process, seconds
from tests.stationarity.plain import level_smooth


def run() -> list[Figure]:
    y = wavecore.simulate("ar", n=85, root=0, coefficient=0.5).iloc[:, 0].to_numpy()

    def plain() -> None:
        with warnings.catch_warnings(action="ignore"):
            for p, q in product(range(5), repeat=2):
                ARIMA(y, order=(p, 0, q)).fit()
        draws = np.random.default_rng(0).standard_normal((500, 85))
        for level in range(1, 5):
            level_smooth(draws, "haar", level)

    ours = seconds(lambda: wavecore.second_order_stationarity_test(y, weights="all"))
    code = "y = np.random.default_rng(0).normal(size=1000)\n"
    code += "wavecore.second_order_stationarity_test(y, weights='all')"
    time, memory = fresh_process(code)
    return [
        Figure(
            "Bašta's test, 85 points, 4 levels, 499 draws",
            ours,
            "NumPy and statsmodels",
            seconds(plain, 1),
            1 / 5,
        ),
        Figure("The same, 1,000 points, new process", time, "the aim", 20, 1),
        Figure("The same, 1,000 points, new process", memory, "the limit", 500, 1, "MB"),
    ]
