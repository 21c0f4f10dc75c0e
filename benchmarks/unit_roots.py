"""The diagnosis and the batched ADF test, against arch."""

from functools import partial

import numpy as np
from arch.unitroot import ADF

import wavecore
from benchmarks.measure import Figure, seconds
from wavecore.inference.sampling import batch_sizes
from wavecore.unitroot.registry import build_test


def run() -> list[Figure]:
    walks = np.random.default_rng(0).standard_normal((10_000, 256)).cumsum(axis=1)
    test = build_test("adf", lags="aic", max_lags=16)

    def batched() -> None:
        for batch in np.split(walks, np.cumsum(list(batch_sizes(*walks.shape)))[:-1]):
            test.statistic(batch)

    def peer(count: int) -> float:
        return seconds(
            lambda: [ADF(y, max_lags=16).pvalue for y in walks[:count]], 3 if count < 999 else 1
        )

    def diagnosis(part: str) -> float:
        """At the app's defaults, on walks and on their changes."""
        batch = [*walks[:10], *np.diff(walks[:10], prepend=0)]
        diagnose = partial(wavecore.diagnose, trend="auto", transform="auto")
        return seconds(lambda: [getattr(diagnose(y), part) for y in batch]) / len(batch)

    adf = peer(100) / 100
    return [
        Figure("The grade of `diagnose`, T = 256", diagnosis("grade"), "arch's ADF", adf, 8),
        Figure("Its headline, with the checks", diagnosis("headline"), "arch's ADF", adf, 25),
        Figure(
            "ADF with AIC, 10,000 series of 256",
            seconds(batched),
            "a loop over arch",
            peer(10_000),
            1 / 25,
        ),
    ]
