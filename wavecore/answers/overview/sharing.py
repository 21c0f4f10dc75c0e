"""What series share: a common factor, groups beyond it, and those that go their own way.

All of it rests on correlations of changes, each pair over the dates that both have. So late starts
and gaps lose nothing but themselves, and nothing is filled in.
"""

from dataclasses import dataclass

import numpy as np

from wavecore.answers.overview.groups import evened, find_groups, similar_order
from wavecore.checks import Floats
from wavecore.series.stale import Flags

FEWEST_CHANGES = 10
"""A series, or a pair, with fewer is not compared."""
LARGEST_STEP = 5.0
"""Changes are capped at this many mean absolute deviations, about 4 standard deviations, so that
one devaluation does not decide a correlation."""
FOLLOWS = 0.3
"""A correlation below this explains under a tenth of a series' movement."""
SURE = 2.6
"""Standard errors that a correlation with the factor must also reach."""
FOLLOWING_SHARE = 0.25
"""There is a common factor if this share of the series, and two at least, follow it."""


@dataclass(frozen=True, eq=False)
class Sharing:
    """Series are named by position. Without a common factor, ``steps`` is None.

    ``share`` is the first principal component's part of the variance, and ``correlations`` holds
    each series' correlation with the factor of all the others.
    """

    share: float
    steps: Floats | None
    correlations: Floats
    groups: list[list[int]]
    loners: list[int]
    order: list[int]


def find_sharing(changes: Floats) -> Sharing:
    """``changes`` has a column for each series, and NaN wherever one is not known."""
    count = changes.shape[1]
    scores, drifts, usable = _standardised(changes)
    places, others = np.flatnonzero(usable), np.flatnonzero(~usable).tolist()
    correlations = np.full(count, np.nan)
    if len(places) < 2:
        return Sharing(np.nan, None, correlations, [], [], [*places.tolist(), *others])
    matrix, overlaps = _correlations(scores)
    loadings, matrix = _first_component(matrix)
    own, nobs = _with_the_others(scores, loadings)
    correlations[places] = own
    following = np.abs(own) > np.maximum(FOLLOWS, SURE / np.sqrt(np.maximum(nobs, 1)))
    shared = following.sum() >= max(2, FOLLOWING_SHARE * len(places))

    rest = _correlations(evened(_less_factor(scores, loadings) if shared else scores))[0]
    groups = find_groups(np.minimum(np.nan_to_num(rest), matrix), overlaps)
    grouped = {member for group in groups for member in group}
    # One that is only too short to tell is no loner.
    alone = (np.abs(own) < FOLLOWS) & (nobs >= 2 * FEWEST_CHANGES) & shared
    loners = [at for at in np.argsort(np.abs(own)).tolist() if alone[at] and at not in grouped]
    order = similar_order(matrix, groups, loners)
    groups = [sorted(group, key=order.index) for group in groups]
    groups.sort(key=lambda group: (-len(group), order.index(group[0])))
    return Sharing(
        share=float(np.mean(loadings**2)),
        steps=_factor(scores + drifts, loadings) if shared else None,
        correlations=correlations,
        groups=[places[group].tolist() for group in groups],
        loners=places[loners].tolist(),
        order=[*places[order].tolist(), *others],
    )


def _standardised(changes: Floats) -> tuple[Floats, Floats, Flags]:
    """Capped changes with mean 0 and variance 1, the means on that scale, and which series."""
    usable = np.isfinite(changes).sum(axis=0) >= FEWEST_CHANGES
    changes = changes[:, usable]
    if not usable.any():
        return changes, np.zeros(0), usable
    changes = changes / np.maximum(np.nanmax(np.abs(changes), axis=0), 1e-300)
    centre = np.nanmedian(changes, axis=0)
    reach = LARGEST_STEP * np.nanmean(np.abs(changes - centre), axis=0)
    capped = np.clip(changes, centre - reach, centre + reach)
    means, sizes = np.nanmean(capped, axis=0), np.nanstd(capped, axis=0)
    moves = sizes > 1e-9
    usable[usable] = moves
    return (capped - means)[:, moves] / sizes[moves], means[moves] / sizes[moves], usable


def _correlations(scores: Floats) -> tuple[Floats, Floats]:
    """Each pair's correlation over its common dates, or NaN, and the number of those dates."""
    present, x = np.isfinite(scores).astype(float), np.nan_to_num(scores)
    overlaps = present.T @ present
    counts = np.maximum(overlaps, 1)
    means = x.T @ present / counts
    variances = (x**2).T @ present / counts - means**2
    known = (overlaps >= FEWEST_CHANGES) & (np.minimum(variances, variances.T) > 1e-9)
    spreads = np.sqrt(np.where(known, variances * variances.T, np.nan))
    return np.clip((x.T @ x / counts - means * means.T) / spreads, -1, 1), overlaps


def _first_component(matrix: Floats) -> tuple[Floats, Floats]:
    """The loadings, and the matrix in which pairs that never meet have what those imply."""
    unknown, filled = np.isnan(matrix), np.nan_to_num(matrix)
    for _ in range(5 if unknown.any() else 1):
        sizes, vectors = np.linalg.eigh(filled)
        loadings = np.clip(vectors[:, -1] * np.sqrt(sizes[-1]), -1, 1)
        filled = np.where(unknown, np.outer(loadings, loadings), matrix)
    return loadings if loadings.sum() >= 0 else -loadings, filled


def _factor(scores: Floats, loadings: Floats) -> Floats:
    """Each date's regression of the series that it has on their loadings."""
    weights = np.isfinite(scores) @ loadings**2
    # A date with only a weak series or two says little about the factor.
    return (
        np.nan_to_num(scores) @ loadings / np.maximum(weights, min(1.0, float(loadings @ loadings)))
    )


def _less_factor(scores: Floats, loadings: Floats) -> Floats:
    """What is left of each series after a regression on the factor, over its own dates."""
    factor = np.where(np.isfinite(scores), _factor(scores, loadings)[:, None], np.nan)
    factor -= np.nanmean(factor, axis=0)
    slopes = np.nansum(scores * factor, axis=0) / np.maximum(np.nansum(factor**2, axis=0), 1e-12)
    return scores - slopes * factor


def _with_the_others(scores: Floats, loadings: Floats) -> tuple[Floats, Floats]:
    """Each series' correlation with the factor made without it, and the dates that it rests on."""
    present, x = np.isfinite(scores), np.nan_to_num(scores)
    weights = (present @ loadings**2)[:, None] - present * loadings**2
    used = present & (weights > 1e-9)
    factor = ((x @ loadings)[:, None] - x * loadings) / np.maximum(weights, 1)
    counts = used.sum(axis=0)
    x, factor = (used * (a - (used * a).sum(axis=0) / np.maximum(counts, 1)) for a in (x, factor))
    spreads = np.sqrt((x**2).sum(axis=0) * (factor**2).sum(axis=0))
    known = (counts >= FEWEST_CHANGES) & (spreads > 0)
    return (x * factor).sum(axis=0) / np.where(known, spreads, np.nan), counts
