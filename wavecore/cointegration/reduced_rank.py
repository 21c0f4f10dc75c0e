"""The vector error-correction model behind Johansen's tests, and the choice of its lags."""

from dataclasses import dataclass

import numpy as np

from wavecore.checks import Floats
from wavecore.cointegration.panel import Panel, first_dependent, triangular_factor
from wavecore.errors import InputError

STATISTICS = {"trace": "trace", "max_eigenvalue": "maximum eigenvalue"}
LAG_RULES = {"aic": "AIC", "hq": "Hannan–Quinn", "bic": "BIC"}
MAX_REGRESSION_VALUES = 10_000_000


@dataclass(frozen=True)
class Case:
    """``free`` powers of time enter each equation; the next is ``restricted`` to the relations."""

    label: str
    free: int
    restricted: bool


CASES = {
    "n": Case("No constant", 0, False),
    "c": Case("Restricted constant: the series do not drift", 0, True),
    "drift": Case("Unrestricted constant: the series drift, the relations do not", 1, False),
    "ct": Case("Restricted trend: series and relations may trend", 1, True),
    "quadratic": Case("Unrestricted trend: the series follow quadratic trends", 2, False),
}


@dataclass(frozen=True)
class Johansen:
    """The error-correction model with ``lags`` lagged changes, for arrays (…, series, time).

    With a ``fade`` above 0, each lagged change is replaced by a sum of all earlier changes, whose
    weights fall by that factor each period. One such lag fits a moving-average root of −``fade``
    exactly, which plain lags only approach. ``weights`` hold one number for each change, and
    multiply its row of the regression.
    """

    trend: str = "c"
    lags: int = 0
    fade: float = 0.0

    @property
    def case(self) -> Case:
        return CASES[self.trend]

    def past_changes(self, changes: Floats) -> Floats:
        """What the model lags: the changes, or their fading sums."""
        if not self.fade:
            return changes
        from scipy.signal import lfilter

        if self.case.free:
            # A drift would otherwise build up over the first sums, and look like dynamics.
            changes = changes - changes.mean(axis=-1, keepdims=True)
        return np.asarray(lfilter([1.0], [1.0, -self.fade], changes))

    def design(self, y: Floats, weights: Floats | None = None) -> Floats:
        """As rows: free terms, lagged changes, the restricted term, lagged levels, changes."""
        changes, rows = np.diff(y), y.shape[-1] - 1 - self.lags
        powers = np.linspace(-1, 1, rows) ** np.arange(self.case.free + 1)[:, None]
        terms = np.broadcast_to(powers, (*y.shape[:-2], *powers.shape))
        past = self.past_changes(changes)
        blocks = [
            terms[..., :-1, :],
            *(past[..., self.lags - lag : -lag] for lag in range(1, self.lags + 1)),
            terms[..., -1:, :] if self.case.restricted else terms[..., :0, :],
            y[..., self.lags : -1],
            changes[..., self.lags :],
        ]
        design = np.concatenate(blocks, axis=-2)
        if weights is not None:
            design *= weights[self.lags :]
        return design

    def levels(self, count: int) -> slice:
        """The design's rows that can enter a relation: the restricted term and the levels."""
        return slice(-2 * count - self.case.restricted, -count)

    def correlations(self, factor: Floats, count: int) -> Floats:
        """Correlations of changes with levels, each orthonormalised in order, given the rest."""
        changes = factor[..., -count:, -2 * count - self.case.restricted :]
        return np.linalg.solve(triangular_factor(changes), changes[..., :-count])

    def under_null(self, shocks: Floats) -> Floats:
        """Both statistics (draw, statistic, trends), for the first 1, 2, … of the walks.

        Every regression keeps the lagged changes of all the walks, as the data's does.
        """
        count = shocks.shape[-2]
        design = self.design(np.cumsum(shocks, axis=-1))
        rows = design.shape[-1]
        if self.case.free and not self.case.restricted:
            # These cases assume a deterministic trend that outgrows one of the walks.
            design[..., -2 * count, :] = np.linspace(-1, 1, rows) ** self.case.free
        correlations = self.correlations(np.linalg.cholesky(design @ design.mT), count)
        sample = np.empty((*shocks.shape[:-2], len(STATISTICS), count))
        for trends in range(1, count + 1):
            block = correlations[..., :trends, : trends + self.case.restricted]
            terms = -rows * np.log1p(-np.linalg.eigvalsh(block @ block.mT))
            sample[..., 0, trends - 1], sample[..., 1, trends - 1] = terms.sum(-1), terms[..., -1]
        return sample

    def statistic(self, y: Floats, statistic: str = "trace") -> Floats:
        """The statistic under the nulls of 1, 2, … common trends."""
        return self.from_factor(triangular_factor(self.design(y)), y.shape[-2:], statistic)

    def from_factor(self, factor: Floats, shape: tuple[int, ...], statistic: str) -> Floats:
        """``statistic``, given the design's triangular factor and the panel's (series, time)."""
        count, nobs = shape
        correlations = self.correlations(factor, count)
        eigenvalues = np.linalg.svd(correlations, compute_uv=False)[..., ::-1] ** 2
        terms = -(nobs - 1 - self.lags) * np.log1p(-eigenvalues)
        return np.cumsum(terms, axis=-1) if statistic == "trace" else terms

    def traces(self, panel: Panel, weights: Floats) -> Floats:
        """A user's weighted trace statistics, under the nulls of rank 0, 1, …"""
        values = panel.standardised(self.trend)[0]
        return self.from_factor(self.factor(panel, values, weights), values.shape, "trace")[::-1]

    def relations(self, factor: Floats, count: int) -> tuple[Floats, Floats]:
        """The eigenvalues, descending, and as columns their weights on the rows of ``levels``."""
        _, roots, rotation = np.linalg.svd(self.correlations(factor, count), full_matrices=False)
        levels = self.levels(count)
        return roots**2, np.linalg.solve(factor[..., levels, levels].mT, rotation.mT)

    def factor(self, panel: Panel, values: Floats, weights: Floats | None = None) -> Floats:
        """The triangular factor of a user's regression, which must be neither exact nor too big."""
        count, lags = panel.count, self.lags
        remedy = "Choose fewer lags, a longer span or fewer series."
        panel.require(regression_needs(count, lags), f"Johansen's test with {lags} lags", remedy)
        if values.size * (lags + 2) > MAX_REGRESSION_VALUES:
            raise InputError(
                f"{lags} lags of {count} series this long are too many: choose at most "
                f"{MAX_REGRESSION_VALUES // values.size - 2}, or a coarser frequency."
            )
        design = self.design(values, weights)
        factor = triangular_factor(design)
        row = first_dependent(design, factor)
        if row is not None:
            from_end = row - len(design)
            skipped = self.case.restricted and from_end < -2 * count
            raise panel.too_regular((from_end + skipped) % count, "Johansen's test")
        return factor


def most_lags(count: int, nobs: int) -> int:
    """How far a rule looks: up to 12 lags, with four observations for each coefficient."""
    affordable = MAX_REGRESSION_VALUES // (count * nobs) - 2
    return max(0, min(12, int(8 * (nobs / 100) ** 0.25), nobs // (4 * count) - 1, affordable))


def regression_needs(count: int, lags: int) -> int:
    """The fewest observations for a model of this size."""
    return count * (lags + 3) + lags + 12


def lag_price(rule: str, rows: int) -> float:
    """What a criterion charges for one coefficient, on the scale of −2 log likelihood."""
    return float({"aic": 2.0, "hq": 2 * np.log(np.log(rows)), "bic": np.log(rows)}[rule])


def lag_scores(
    panel: Panel, values: Floats, largest: Johansen, rule: str, weights: Floats | None = None
) -> Floats:
    """The criterion of the full-rank model with 0, 1, … lags, all on the same observations.

    It is on the scale of −2 log likelihood, so the lowest is best.
    """
    count, most, free = panel.count, largest.lags, largest.case.free
    factor, rows = largest.factor(panel, values, weights), panel.nobs - 1 - most
    # The factor's rows have the design's cross-products, so they can be reordered in its place.
    lagged = np.arange(free, free + most * count)
    others = np.setdiff1d(np.arange(len(factor) - count), lagged)
    changes = triangular_factor(factor[[*others, *lagged, *range(-count, 0)]])[-count:]
    price = lag_price(rule, rows)
    scores = []
    for lags in range(most + 1):
        unexplained = changes[:, len(others) + lags * count :]
        fit = np.linalg.slogdet(unexplained @ unexplained.T)[1]
        scores.append(rows * fit + price * lags * count**2)
    return np.array(scores)


def best_lags(
    panel: Panel, trend: str, rule: str, weights: Floats | None, most: int | None = None
) -> int:
    """The number of plain lags, up to ``most``, that the criterion ``rule`` prefers."""
    largest = Johansen(trend, most_lags(panel.count, panel.nobs) if most is None else most)
    return int(lag_scores(panel, panel.standardised(trend)[0], largest, rule, weights).argmin())
