"""The common trends and long-run relations that a rank implies."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.cointegration.panel import Panel
from wavecore.cointegration.variance_ratio import RankRatio
from wavecore.inference.sampling import draw_statistics
from wavecore.series.detrending import detrend
from wavecore.series.fractional import fractional_sum


@dataclass(frozen=True, eq=False)
class Combinations:
    """Weighted sums of the detrended series: ``paths`` over time, and ``weights`` by series.

    ``shares`` are the weights times the series' sizes, scaled so that the largest of a sum is ±1.
    """

    paths: pd.DataFrame
    weights: pd.DataFrame
    shares: pd.DataFrame


def _combine(panel: Panel, detrended: Floats, weights: Floats, noun: str) -> Combinations:
    labels = [f"{noun} {k + 1}" for k in range(weights.shape[1])]
    shares = weights * detrended.std(axis=-1)[:, None]
    return Combinations(
        pd.DataFrame(detrended.T @ weights, panel.index, labels),
        pd.DataFrame(weights, list(panel.names), labels),
        pd.DataFrame(shares / np.abs(shares).max(axis=0), list(panel.names), labels),
    )


def common_trends(panel: Panel, trend: str, vectors: Floats, rank: int) -> Combinations:
    """The most persistent sums, each of unit variance and rising with the series on average."""
    detrended, weights = detrend(panel.values, trend), vectors[:, rank:][:, ::-1]
    paths = weights.T @ detrended
    average = np.mean(detrended / detrended.std(axis=-1, keepdims=True), axis=0)
    weights = weights / np.copysign(paths.std(axis=-1), paths @ average)
    return _combine(panel, detrended, weights, "Trend")


def long_run_relations(panel: Panel, trend: str, vectors: Floats, rank: int) -> Combinations:
    """The least persistent sums, each with weight 1 on a series that the others leave out.

    Only the space of the relations is identified. Pivoting picks the series that it pins down best.
    """
    from scipy.linalg import qr

    detrended, weights = detrend(panel.values, trend), vectors[:, :rank]
    if rank:
        sizes = detrended.std(axis=-1)[:, None]
        basis = np.linalg.qr(weights * sizes)[0]
        pivots = np.sort(qr(basis.T, pivoting=True)[2][:rank])
        weights = basis @ np.linalg.inv(basis[pivots]) * sizes[pivots].T / sizes
        weights[pivots] = np.eye(rank)
    return _combine(panel, detrended, weights, "Relation")


def unrelated_eigenvalues(test: RankRatio, count: int, nobs: int) -> Floats:
    """The 5%, 50% and 95% points of each ordered eigenvalue, from 200 sets of unrelated series."""
    rng = np.random.default_rng(0)

    def draw(size: int) -> Floats:
        return test.eigen(fractional_sum(rng.standard_normal((size, count, nobs)), test.d))[0]

    return np.quantile(draw_statistics(draw, 200, count * nobs), [0.05, 0.5, 0.95], axis=0)
