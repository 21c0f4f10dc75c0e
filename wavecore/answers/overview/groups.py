"""Clusters of similar series, and an order in which similar ones stand together."""

from math import comb, log
from statistics import NormalDist

import numpy as np
import pandas as pd

from wavecore.checks import Floats

GROUPED = 0.2
"""The least mean correlation between the two halves of a group."""
CHANCE = 0.05
"""About how often unrelated series may show any group."""
_LINK_ERRORS = 2.0
"""Standard errors of a correlation. In a short panel, this is a higher bar than ``GROUPED``."""
_AMPLE = 500
"""Dates with which chance no longer reaches ``GROUPED``."""
_VALUES_IN_SCALE = 100
_MOST_REORDERED = 400


def evened(scores: Floats) -> Floats:
    """Normal scores of the values, once each date is scaled by the panel's volatility around it.

    Heavy tails and shared crises give large correlations by chance. This takes both away.
    """
    from scipy.special import ndtri

    table = pd.DataFrame(scores)
    window = -(-_VALUES_IN_SCALE // scores.shape[1])
    scale = table.abs().mean(axis=1).rolling(window, min_periods=1, center=True).mean()
    ranks = table.div(scale.where(scale > 0), axis=0).rank()
    return ndtri((ranks / (ranks.count() + 1)).to_numpy())


def find_groups(matrix: Floats, overlaps: Floats) -> list[list[int]]:
    """The largest clusters that hold together, and that chance would hardly give among so many."""
    from scipy.cluster.hierarchy import to_tree

    # A correlation over few dates counts for less.
    nobs = float(np.clip(np.quantile(overlaps, 0.75), 4, _AMPLE))
    matrix = matrix * np.sqrt(np.clip((overlaps - 3) / (nobs - 3), 0, 1))
    least = max(GROUPED, _LINK_ERRORS / np.sqrt(nobs))
    groups, waiting = [], [to_tree(_tree(matrix))]
    while waiting:
        node = waiting.pop()
        if node.is_leaf():
            continue
        if 1 - node.dist >= least:
            members = node.pre_order()
            within = matrix[np.ix_(members, members)][np.triu_indices(len(members), 1)].mean()
            if _beyond_chance(within, len(members), len(matrix), nobs):
                groups.append(members)
                continue
        waiting += [node.left, node.right]
    return groups


def _beyond_chance(within: float, size: int, count: int, nobs: float) -> bool:
    """Whether no ``size`` of ``count`` unrelated series would have this mean correlation."""
    critical = -NormalDist().inv_cdf(CHANCE / comb(count, 2))
    if within > np.tanh(critical / np.sqrt(nobs - 3)):
        return True
    # The variance of their sum is a chi-square. This is Chernoff's bound, over every such choice.
    variance = 1 + (size - 1) * within
    surprise = nobs / 2 * (variance - 1 - log(variance))
    return surprise > log(comb(count, size)) + log(size**2 / CHANCE)


def _tree(matrix: Floats, *, ordered: bool = False) -> Floats:
    from scipy.cluster.hierarchy import linkage

    distances = np.maximum(1 - matrix[np.triu_indices(len(matrix), 1)], 0)
    return linkage(distances, "average", optimal_ordering=ordered)


def similar_order(matrix: Floats, groups: list[list[int]], loners: list[int]) -> list[int]:
    """Similar series next to each other, each group in one piece, and the loners last."""
    from scipy.cluster.hierarchy import leaves_list

    leaves = leaves_list(_tree(matrix, ordered=len(matrix) <= _MOST_REORDERED))
    # Of the two directions, take the one nearer to the file's.
    if leaves @ np.arange(len(leaves)) < leaves[::-1] @ np.arange(len(leaves)):
        leaves = leaves[::-1]
    places = np.argsort(leaves).astype(float)
    anchors = places.copy()
    for group in groups:
        anchors[group] = np.quantile(places[group], 0.5, method="lower")
    anchors[loners] = len(leaves)
    return np.lexsort((places, anchors)).tolist()
