"""The ways to look for a tie: Johansen's test under several models, Eroğlu's, and differences."""

from dataclasses import dataclass
from functools import partial
from itertools import combinations
from math import comb

import numpy as np

from wavecore import checks
from wavecore.answers.ties.integration import OwnVerdicts, verdict_on
from wavecore.checks import Floats, Seed
from wavecore.cointegration.nulls import number_of_draws, require_draws
from wavecore.cointegration.panel import Panel
from wavecore.cointegration.reduced_rank import Johansen
from wavecore.cointegration.restrictions import stationarity_pvalues
from wavecore.cointegration.variance_ratio import RankRatio
from wavecore.cointegration.wild import WILD_DRAWS, wild_null
from wavecore.errors import InputError
from wavecore.inference.distributions import SampledNull
from wavecore.progress import steps
from wavecore.series.detrending import detrend

SPARE = 5
"""A test stops drawing once twice the share of draws that would reject, and this many more, are
larger than its statistic."""

CLEAR = 0.25
"""A test also stops once its p-value is below this share of the level."""

ALONE_LEVEL, ALONE_LEVEL_IF_STATIONARY = 0.05, 0.001
"""A relation is taken to be one series alone unless that is rejected at this level. The second
level holds for a series whose own verdict rejects a unit root."""

SAME_UNITS = 0.5
"""A pair's difference is tested only if it has less than this share of either series' variance."""

DIFFERENCE_DRAWS = 999, 9999


@dataclass(frozen=True)
class Plan:
    """How to test. ``comparisons`` counts the panels whose p-values will be adjusted together."""

    alpha: float
    draws: int
    seed: int
    comparisons: int = 1

    def rejects(self, pvalue: float, share: float = 1.0) -> bool:
        """Whether a p-value is within this ``share`` of the level."""
        return pvalue <= share * self.alpha + 1e-12

    def settled(self, observed: float, sample: Floats) -> bool:
        """Whether more draws could not, or very probably would not, change the decision."""
        if self.alpha * (len(sample) + 1) < 2:
            return False  # There would be no critical value to show.
        larger = int(np.sum(sample >= observed))
        if larger > 2 * self.alpha * (len(sample) + 1) + SPARE:
            return True
        return (1 + larger) / (1 + len(sample)) <= CLEAR * self.alpha / self.comparisons


def make_plan(
    panel: Panel, alpha: float, draws: int | None, rng: Seed, usual: int = WILD_DRAWS
) -> Plan:
    """Check the options. By default there are ``usual`` draws, or more for a small ``alpha``."""
    alpha, generator = checks.significance(alpha), checks.generator(rng)
    if draws is None:
        draws = max(usual, round(5 / alpha) - 1)
    draws = number_of_draws(draws, panel.values.size * panel.count // 2)
    require_draws(draws, alpha)
    seed = checks.seed_setting(rng).get("seed", int(generator.integers(2**32)))
    return Plan(alpha, draws, seed)


@dataclass(frozen=True, eq=False)
class Search:
    """Johansen's tests of rank 0, 1, … under one model, up to the first that is not rejected.

    ``statistic`` is that of rank 0. ``alone`` names the series that are relations all by
    themselves, and so tie nothing.
    """

    model: Johansen
    statistic: float
    pvalues: tuple[float, ...]
    nulls: tuple[SampledNull, ...]
    rank: int
    alone: tuple[str, ...]
    count: int

    @property
    def relations(self) -> int:
        """The rank, if at least one trend is left to share."""
        return min(self.rank, self.count - 1)

    @property
    def ties(self) -> int:
        """The relations that hold at least two series."""
        return self.relations - len(self.alone)


def search(
    panel: Panel, model: Johansen, weights: Floats, plan: Plan, own: OwnVerdicts, in_full: int
) -> Search:
    """Run the weighted trace tests. After the first ``in_full``, each stops once it is settled."""
    values, rng = panel.standardised(model.trend)[0], np.random.default_rng(plan.seed)
    factor = model.factor(panel, values, weights)
    observed = model.from_factor(factor, values.shape, "trace")[::-1]
    nulls, pvalues = [], []
    for rank in steps(range(panel.count)):
        settled = partial(plan.settled, observed[rank]) if rank >= in_full else None
        nulls.append(wild_null(model, values, rank, plan.draws, rng, weights, settled=settled))
        pvalues.append(float(nulls[-1].pvalue(observed[rank])))
        if not plan.rejects(pvalues[-1]):
            break
    rank = sum(map(plan.rejects, pvalues))
    alone = _alone(panel, factor, panel.nobs - 1 - model.lags, min(rank, panel.count - 1), own)
    return Search(model, float(observed[0]), tuple(pvalues), tuple(nulls), rank, alone, panel.count)


def _alone(panel: Panel, factor: Floats, rows: int, rank: int, own: OwnVerdicts) -> tuple[str, ...]:
    """Up to ``rank`` series from whose relation all the others can be excluded."""
    if not rank:
        return ()
    pvalues, alone = stationarity_pvalues(factor, panel.count, rows, rank), []
    for position in np.argsort(-pvalues)[:rank]:
        name, pvalue = panel.names[position], pvalues[position]
        if pvalue > ALONE_LEVEL or (pvalue > ALONE_LEVEL_IF_STATIONARY and _rejected(own, name)):
            alone.append(name)
    return tuple(alone)


def _rejected(own: OwnVerdicts, name: str) -> bool:
    found = own.of(name)
    return found is not None and found.rejected


def ratio_pvalues(panel: Panel, trend: str, plan: Plan) -> Floats | None:
    """Eroğlu's test of rank 0, 1, …, with the wild bootstrap. None if it cannot run."""
    test = RankRatio(trend)
    try:
        values = test.observe(panel)[0]
    except InputError:
        return None
    sample = test.wild(values, plan.draws, np.random.default_rng(plan.seed))
    larger = np.sum(sample >= test.statistic(values), axis=0)
    return np.asarray((1 + larger[::-1]) / (1 + plan.draws))


@dataclass(frozen=True)
class Difference:
    """The pair whose plain difference looks most stationary, with Bonferroni's p-value."""

    names: tuple[str, str]
    pvalue: float


def best_difference(panel: Panel, plan: Plan) -> Difference | None:
    """The unit-root verdict on the differences of series that seem to share their units."""
    pairs, variances = comb(panel.count, 2), detrend(panel.values, "c").var(axis=-1)
    draws = int(np.clip(4 * pairs * plan.comparisons / plan.alpha, *DIFFERENCE_DRAWS))
    candidates = []
    for first, second in combinations(range(panel.count), 2):
        difference = panel.values[first] - panel.values[second]
        if difference.var() < SAME_UNITS * variances[[first, second]].min():
            found = verdict_on(difference, panel.index, "c", plan.alpha, draws)
            # A p-value costs far more than the odds, and is seldom small when they are poor.
            if found is not None and found.odds > 1:
                candidates.append((found, (panel.names[first], panel.names[second])))
    if not candidates:
        return None
    best, names = max(candidates, key=lambda candidate: candidate[0].odds)
    return Difference(names, min(1.0, pairs * best.pvalue))
