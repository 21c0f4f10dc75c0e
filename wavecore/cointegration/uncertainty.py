"""How sure an error-correction model's estimates are, from a wild bootstrap of that model."""

from dataclasses import dataclass

import numpy as np

from wavecore.checks import Floats
from wavecore.cointegration.estimation import Estimates, estimate
from wavecore.cointegration.reduced_rank import Johansen
from wavecore.cointegration.wild import WildCopies
from wavecore.inference.sampling import batch_sizes

LEVEL = 0.95
"""The coverage that errors and intervals are made for."""


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """Errors that are widened until ±1.96 of them hold 95% of the copies' estimates.

    ``adjustment_pvalues`` test that a series answers no gap. ``half_lives`` has a row of lower and
    a row of upper ends, and ``least_shares`` the lower ends of the component shares.
    """

    reported_errors: Floats
    adjustment_errors: Floats
    adjustment_pvalues: Floats
    half_lives: Floats
    least_shares: Floats


def _widening(squared_ratios: Floats, freedom: int) -> Floats:
    """By what factor a variance is too small, given the copies' Wald statistics."""
    from scipy.special import chdtri

    usual = np.quantile(np.nan_to_num(squared_ratios), LEVEL, axis=0)
    return np.asarray(np.maximum(usual / chdtri(freedom, 1 - LEVEL), 1.0))


def _half_life_interval(found: Floats, copies: Floats) -> Floats:
    """The basic interval, which undoes the estimate's bias towards a quick return.

    It is taken on the arcsine of the root, whose spread hardly depends on the root.
    """
    with np.errstate(divide="ignore"):
        angle, angles = (np.arcsin(0.5 ** (1 / x)) for x in (found, copies))
        ends = 2 * angle - np.quantile(angles, [(1 + LEVEL) / 2, (1 - LEVEL) / 2], axis=0)
        lower, upper = np.log(2) / np.log(1 / np.sin(np.clip(ends, 0, np.pi / 2)))
        # For a gap that never closes, the copies are all that there is to go on.
        lower = np.where(np.isinf(found), np.quantile(copies, 1 - LEVEL, 0, method="lower"), lower)
    return np.array([np.minimum(lower, found), np.maximum(upper, found)])


def bootstrap(
    found: Estimates,
    model: Johansen,
    values: Floats,
    weights: Floats | None,
    report: Floats,
    draws: int,
    rng: np.random.Generator,
) -> Uncertainty:
    """Refit copies of the data. The arguments are those that ``estimate`` was given."""
    from scipy.special import chdtrc

    rank, nobs = found.adjustment.shape[-1], values.shape[-1]
    copies, batches = WildCopies(model, values, rank, weights), []
    for size in batch_sizes(draws, values.size):
        copy = estimate(model, copies.draw(size, rng), weights, rank, report)
        with np.errstate(divide="ignore", invalid="ignore"):
            reported = (copy.reported - found.reported) / copy.reported_errors
        adjustment = (copy.adjustment - found.adjustment) / copy.adjustment_errors
        wald = copy.adjustment_wald(found.adjustment)
        # The entries that the normalisation fixes have no error.
        reported[:, found.reported_errors == 0] = 0
        batches.append((reported, adjustment, wald, copy.half_lives(nobs), copy.shares()))
    reported, adjustment, wald, half_lives, shares = map(np.concatenate, zip(*batches, strict=True))
    return Uncertainty(
        reported_errors=found.reported_errors * np.sqrt(_widening(reported**2, 1)),
        adjustment_errors=found.adjustment_errors * np.sqrt(_widening(adjustment**2, 1)),
        adjustment_pvalues=chdtrc(rank, found.adjustment_wald() / _widening(wald, rank)),
        half_lives=_half_life_interval(found.half_lives(nobs), half_lives),
        least_shares=np.quantile(shares, (1 - LEVEL) / 2, axis=0),
    )
