"""The error-correction model at a given rank, for the data and for batches of their copies."""

from dataclasses import dataclass

import numpy as np

from wavecore.checks import Floats
from wavecore.cointegration.panel import triangular_factor
from wavecore.cointegration.reduced_rank import Johansen
from wavecore.cointegration.wild import transition

SETTLED = 0.1
"""A gap's response is followed until it stays below this share of its start."""


@dataclass(frozen=True, eq=False)
class Estimates:
    """Johansen's estimates, with the sandwich errors of White (1980). Batches come first.

    ``relations`` is β, with a row for the restricted term, if any, and one for each series.
    ``adjustment`` is α, and ``adjustment_covariance`` holds a matrix for each of its rows.
    ``reported`` holds the weighted sums of β's rows that were asked for.
    """

    relations: Floats
    reported: Floats
    reported_errors: Floats
    adjustment: Floats
    adjustment_covariance: Floats
    lagged: Floats
    shock_covariance: Floats

    @property
    def series_weights(self) -> Floats:
        """β without the restricted term."""
        return self.relations[..., -self.adjustment.shape[-2] :, :]

    @property
    def adjustment_errors(self) -> Floats:
        return np.sqrt(np.einsum("...ii->...i", self.adjustment_covariance))

    def adjustment_wald(self, supposed: Floats | float = 0.0) -> Floats:
        """For each series, the Wald statistic of its row of α against the ``supposed`` one."""
        distance = (self.adjustment - supposed)[..., None]
        return (distance.mT @ np.linalg.solve(self.adjustment_covariance, distance))[..., 0, 0]

    def transitory(self) -> Floats:
        """α(β′α)⁻¹: how far each series moves as each gap closes (Gonzalo and Granger 1995)."""
        return self.adjustment @ np.linalg.inv(self.series_weights.mT @ self.adjustment)

    def shares(self) -> Floats:
        """The share of each series' own move that lasts. With one common trend they add up to 1."""
        return 1 - np.sum(self.transitory() * self.series_weights, axis=-1)

    def responses(self, horizon: int) -> Floats:
        """The share of a typical shock to each gap that is left, as (…, relation, time).

        These are the generalised responses of Pesaran and Shin (1998), up to about ``horizon``.
        """
        weights, count = self.series_weights, self.adjustment.shape[-2]
        step = transition(self.adjustment @ weights.mT, self.lagged, 0.0)
        size, rank = step.shape[-1], weights.shape[-1]
        # A shock moves the level and the newest change alike.
        state = (np.eye(size, count) + np.eye(size, count, k=-count)) @ self.shock_covariance
        state = state @ weights
        while True:
            levels = state[..., :count, :].reshape(*state.shape[:-2], count, -1, rank)
            gaps = np.einsum("...sr,...str->...rt", weights, levels)
            left, known = gaps / gaps[..., :1], gaps.shape[-1]
            settled = known > size and np.abs(left[..., known // 2 :]).max() < SETTLED
            if settled or known >= horizon:
                return np.asarray(left)
            state, step = np.concatenate([state, step @ state], axis=-1), step @ step

    def half_lives(self, horizon: int) -> Floats:
        """When each response falls below a half for good. It is infinite past ``horizon``."""
        with np.errstate(all="ignore"):
            left = self.responses(horizon)[..., :horizon]
            known = left.shape[-1]
            last = known - 1 - np.argmax(~(left[..., ::-1] <= 0.5), axis=-1)
            before, after = (
                np.take_along_axis(left, np.minimum(last + k, known - 1)[..., None], -1)[..., 0]
                for k in (0, 1)
            )
            # A geometric step between the two periods is exact for a first-order gap.
            geometric = np.log(2 * before) / np.log(before / after)
            within = np.where(after > 0, geometric, (before - 0.5) / (before - after))
        return np.where((last < known - 1) & np.isfinite(within), last + within, np.inf)


def _influence(regressors: Floats) -> Floats:
    """(XX′)⁻¹X: each date's weight in each least-squares coefficient."""
    return np.linalg.solve(regressors @ regressors.mT, regressors)


def estimate(
    model: Johansen, y: Floats, weights: Floats | None, rank: int, report: Floats
) -> Estimates:
    """Fit arrays (…, series, time), with β normalised on the first ``rank`` series.

    Each row of ``report`` is a weighted sum of β's rows that needs a standard error.
    """
    count, design = y.shape[-2], model.design(y, weights)
    factor, start = triangular_factor(design), model.levels(count).start
    on_short_run = factor[..., start:, :start] @ np.linalg.inv(factor[..., :start, :start])
    partialled = design[..., start:, :] - on_short_run @ design[..., :start, :]
    levels, changes = partialled[..., :-count, :], partialled[..., -count:, :]

    fixed = model.case.restricted + np.arange(rank)
    vectors = model.relations(factor, count)[1][..., :rank]
    relations = vectors @ np.linalg.inv(vectors[..., fixed, :])
    relations[..., fixed, :] = np.eye(rank)
    gaps = relations.mT @ levels
    on_gaps = _influence(gaps)
    adjustment = changes @ on_gaps.mT
    rows = design.shape[-1]
    freedom = rows - (design.shape[-2] + start) - rank
    shocks = (changes - adjustment @ gaps) * np.sqrt(rows / freedom)
    covariance = shocks @ shocks.mT / rows

    scores = shocks[..., :, None, :] * on_gaps[..., None, :, :]
    # β is a regression of one mixture of the shocks on the levels that are left free.
    precise = np.linalg.solve(covariance, adjustment).mT
    mixed = np.linalg.solve(precise @ adjustment, precise @ shocks)
    free = np.delete(np.arange(levels.shape[-2]), fixed)
    on_levels = report[:, free] @ _influence(levels[..., free, :])
    pull = adjustment @ relations.mT
    short_run = on_short_run[..., -count:, :] - pull @ on_short_run[..., :-count, :]
    return Estimates(
        relations=relations,
        reported=report @ relations,
        reported_errors=np.sqrt(on_levels**2 @ mixed.mT**2),
        adjustment=adjustment,
        adjustment_covariance=scores @ scores.mT,
        lagged=short_run[..., model.case.free :],
        shock_covariance=covariance,
    )
