"""Johansen's (1988, 1995) trace and maximum-eigenvalue tests."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats, Seed
from wavecore.cointegration.johansen_limits import limit_null
from wavecore.cointegration.nulls import (
    draw_settings,
    number_of_draws,
    require_draws,
    simulate_null,
)
from wavecore.cointegration.panel import Panel, as_panel, first_dependent, triangular_factor
from wavecore.cointegration.result import RankResult, rank_tests
from wavecore.errors import InputError
from wavecore.inference.distributions import Null, SampledNull

STATISTICS = {"trace": "trace", "max_eigenvalue": "maximum eigenvalue"}
LAG_RULES = {"aic": "AIC", "hq": "Hannan–Quinn", "bic": "BIC"}
METHODS = ("simulated", "asymptotic")
MAX_LAGS = 24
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
    """The error-correction model with ``lags`` lagged changes, for arrays (…, series, time)."""

    trend: str = "c"
    lags: int = 0

    @property
    def case(self) -> Case:
        return CASES[self.trend]

    def design(self, y: Floats) -> Floats:
        """As rows: free terms, lagged changes, the restricted term, lagged levels, changes."""
        changes, rows = np.diff(y), y.shape[-1] - 1 - self.lags
        powers = np.linspace(-1, 1, rows) ** np.arange(self.case.free + 1)[:, None]
        terms = np.broadcast_to(powers, (*y.shape[:-2], *powers.shape))
        blocks = [
            terms[..., :-1, :],
            *(changes[..., self.lags - lag : -lag] for lag in range(1, self.lags + 1)),
            terms[..., -1:, :] if self.case.restricted else terms[..., :0, :],
            y[..., self.lags : -1],
            changes[..., self.lags :],
        ]
        return np.concatenate(blocks, axis=-2)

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
        correlations = self.correlations(triangular_factor(self.design(y)), y.shape[-2])
        eigenvalues = np.linalg.svd(correlations, compute_uv=False)[..., ::-1] ** 2
        terms = -(y.shape[-1] - 1 - self.lags) * np.log1p(-eigenvalues)
        return np.cumsum(terms, axis=-1) if statistic == "trace" else terms

    def factor(self, panel: Panel, values: Floats) -> Floats:
        """The triangular factor of a user's regression, which must be neither exact nor too big."""
        count, lags = panel.count, self.lags
        remedy = "Choose fewer lags, a longer span or fewer series."
        panel.require(count * (lags + 3) + lags + 12, f"Johansen's test with {lags} lags", remedy)
        if values.size * (lags + 2) > MAX_REGRESSION_VALUES:
            raise InputError(
                f"{lags} lags of {count} series this long are too many: choose at most "
                f"{MAX_REGRESSION_VALUES // values.size - 2}, or a coarser frequency."
            )
        design = self.design(values)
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


def choose_lags(panel: Panel, values: Floats, trend: str, rule: str, most: int) -> int:
    """The lags that ``rule`` picks for the model of full rank, all on the same observations."""
    model, count = Johansen(trend, most), panel.count
    factor, rows, free = model.factor(panel, values), panel.nobs - 1 - most, model.case.free
    # The factor's rows have the design's cross-products, so they can be reordered in its place.
    lagged = np.arange(free, free + most * count)
    others = np.setdiff1d(np.arange(len(factor) - count), lagged)
    changes = triangular_factor(factor[[*others, *lagged, *range(-count, 0)]])[-count:]
    price = {"aic": 2.0, "hq": 2 * np.log(np.log(rows)), "bic": np.log(rows)}[rule]
    scores = []
    for lags in range(most + 1):
        unexplained = changes[:, len(others) + lags * count :]
        fit = np.linalg.slogdet(unexplained @ unexplained.T)[1]
        scores.append(fit + price * lags * count**2 / rows)
    return int(np.argmin(scores))


def johansen_rank(
    frame: Any,
    *,
    trend: str = "c",
    statistic: str = "trace",
    lags: int | str = "hq",
    max_lags: int | None = None,
    method: str = "simulated",
    alpha: float = 0.05,
    draws: int | None = None,
    rng: Seed = 0,
) -> RankResult:
    """Count the long-run relations among 2 to 20 series, in a vector error-correction model.

    ``trend`` is one of the five usual cases: "n" (no constant), "c" (restricted constant, for
    series that do not drift), "drift" (unrestricted constant), "ct" (restricted trend) or
    "quadratic" (unrestricted trend). ``statistic`` is "trace" or "max_eigenvalue". ``lags`` counts
    lagged changes, one less than the order of the VAR; "aic", "hq" or "bic" picks up to
    ``max_lags`` of them.

    ``method="simulated"`` takes p-values from Gaussian random walks with the same length and lags.
    "asymptotic" gives those of the usual tables, which reject too often in short samples.

    >>> shocks = np.random.default_rng(1).normal(size=(200, 3))
    >>> johansen_rank(shocks[:, :1].cumsum(axis=0) + shocks[:, 1:]).rank
    1
    """
    checks.choice("For Johansen's test, trend", trend, CASES)
    checks.choice("statistic", statistic, STATISTICS)
    checks.choice("method", method, METHODS)
    if max_lags is not None:
        checks.whole("max_lags", max_lags, 0, MAX_LAGS)
    alpha, panel = checks.significance(alpha), as_panel(frame)
    values, units = panel.standardised(trend)
    count, nobs = values.shape
    settings: dict[str, Any] = {"trend": trend, "statistic": statistic, "lag_rule": "given"}
    if isinstance(lags, str):
        rule = checks.choice("lags, if not a number,", lags, LAG_RULES)
        most = most_lags(count, nobs) if max_lags is None else int(max_lags)
        settings |= {"lag_rule": rule, "max_lags": most}
        lags = choose_lags(panel, values, trend, rule, most)
    model = Johansen(trend, checks.whole("lags", lags, 0, MAX_LAGS))
    factor = model.factor(panel, values)
    settings |= {"lags": model.lags, "method": method}
    nulls: list[Null]
    if method == "asymptotic":
        nulls = [limit_null(trend, statistic, trends) for trends in range(1, count + 1)]
    else:
        # Each lag adds about half as much work as the draw itself.
        draws = number_of_draws(draws, values.size * (1 + model.lags // 2))
        require_draws(draws, alpha)
        sample = simulate_null(model, count, nobs, draws, rng)[:, list(STATISTICS).index(statistic)]
        source = f"{draws:,} simulated sets of independent random walks"
        nulls = [SampledNull(column, "right", source) for column in sample.T]
        settings |= draw_settings(draws, rng)
    tests = rank_tests(
        f"Johansen {STATISTICS[statistic]}",
        model.statistic(values, statistic),
        nulls,
        one_more=statistic != "trace",
        nobs=nobs - 1 - model.lags,
        settings=settings,
        notes=(*panel.notes, f"{model.case.label}."),
    )
    _, roots, rotation = np.linalg.svd(model.correlations(factor, count), full_matrices=False)
    levels = slice(-2 * count - model.case.restricted, -count)
    vectors = np.linalg.solve(factor[levels, levels].T, rotation.T)[-count:]
    weights = pd.DataFrame(vectors / units[:, None], list(panel.names))
    return RankResult(tests, alpha, roots**2, weights)
