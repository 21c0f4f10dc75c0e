"""One series' verdict. Every function and page that gives one gets it from ``judge``."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wavecore import checks
from wavecore.answers import grades
from wavecore.answers.persistence.break_search import BreakFit
from wavecore.answers.persistence.drift import AUTO, Drift, drifts_as_a_walk
from wavecore.answers.persistence.odds import Weighing, block_length, block_means
from wavecore.answers.persistence.treatment import KEEP, Treated, check_treatment, treat
from wavecore.checks import Floats, Seed
from wavecore.errors import InputError
from wavecore.inference.sampling import check_draws
from wavecore.lazy import cached_property
from wavecore.observations import Observations
from wavecore.series.autoregression import first_order_residuals, first_order_root
from wavecore.series.detrending import TRENDS, detrend
from wavecore.series.memory import Memory, estimate_memory
from wavecore.series.seasonal_adjustment import Season, SeasonOption
from wavecore.series.validation import standardise, too_regular

PERSISTENT_CHANGES = 0.5
"""The autocorrelation of the changes that I(2) needs. Below it they are mostly noise, and
differencing twice would do more harm than good."""
FEWEST_MOVES = 3
"""With fewer changes than this, flipping their signs gives too few different series."""
CHOICE_FACTOR, MOST_FOR_CHOICE = 6.0, 0.042
"""A trend that a walk could have drawn by chance makes stationarity look likelier than it is. If
it was chosen from the data, the p-value is multiplied by the first, but rises by at most the
second. ``python -m benchmarks.verdict trend`` measures what that costs and gains."""
COARSE = 128
"""A series of twice this length is also weighed as at most this many averages."""
STATIONARY_MEMORY = 0.5
"""Long memory is stationary while d is below this."""
_NO_CHANCE = 1e-300


@dataclass(frozen=True, eq=False)
class Verdict:
    """The combined test of a ``treated`` series, and the grade and order that follow.

    ``seed`` fixes the draws of all that is computed later, when first read.
    """

    treated: Treated
    trend: str
    trend_was_chosen: bool
    alpha: float
    draws: int
    seed: int

    @property
    def given(self) -> Observations:
        """The series in its own units, with any spikes set aside."""
        return self.treated.given

    @property
    def series(self) -> Observations:
        """The series as it was tested."""
        return self.treated.series

    @property
    def logs(self) -> bool:
        return self.treated.logs

    @property
    def seasons(self) -> tuple[Season, ...]:
        return self.treated.seasons

    @property
    def spikes(self) -> tuple[int, ...]:
        return self.treated.spikes

    @property
    def explosive_root(self) -> float | None:
        return self.treated.explosive_root

    @property
    def breaks(self) -> BreakFit:
        return self.treated.breaks

    @property
    def drift(self) -> Drift | None:
        return self.treated.drift

    @property
    def nobs(self) -> int:
        return len(self.series.values)

    @property
    def block(self) -> int:
        """How many observations were averaged into one; 1 unless the series is long."""
        return block_length(self.nobs)

    @cached_property
    def weighing(self) -> Weighing:
        return Weighing.of(self.series.values, self.trend)

    @property
    def odds(self) -> float:
        """How much better stationary models explain the series than walks do, without breaks."""
        return _NO_CHANCE if self.explosive_root else self.weighing.odds

    @cached_property
    def pays_for_trend(self) -> bool:
        """Whether the p-value allows for a trend that was chosen on weak evidence."""
        if not self.trend_was_chosen or self.drift is None or self.drift.sign == "mean change":
            return False
        return not drifts_as_a_walk(self.series.values)

    @cached_property
    def pvalue(self) -> float:
        if self.explosive_root:
            return 1.0
        pvalue = self.weighing.pvalue(self.draws, np.random.default_rng(self.seed))
        if self.pays_for_trend:
            return min(CHOICE_FACTOR * pvalue, pvalue + MOST_FOR_CHOICE, 1.0)
        return pvalue

    @property
    def rejected(self) -> bool:
        """Whether the test rejects a unit root. Odds that favour a walk often spare the draws."""
        bound = self.alpha + 1e-12
        return self.weighing.least_pvalue <= bound and self.pvalue <= bound

    @cached_property
    def coarse(self) -> Weighing | None:
        """The series as a few averages, if it is long enough for that to differ.

        A walk may have a part that fades over dozens of periods. No walk in the family has one,
        so the stationary models would win. In averages it fades quickly, as some walks' parts do.
        """
        if self.nobs < 2 * COARSE or self.explosive_root:
            return None
        means = block_means(standardise(self.series.values, self.trend), COARSE)
        return None if _is_regular(means, self.trend) else Weighing(means, self.trend)

    @property
    def walks_when_coarse(self) -> bool:
        """Whether the averages favour a unit root, so that no rejection of one is firm."""
        return self.coarse is not None and self.coarse.odds < 1

    @cached_property
    def memory(self) -> Memory:
        """Breaks imitate long memory, so it is not named beside clear ones."""
        found = estimate_memory(self.series.values, self.trend)
        return replace(found, named=False) if self.breaks.clear or self.explosive_root else found

    @property
    def close_to_noise(self) -> bool:
        """Whether the changes vary more than the level, so that differencing adds noise."""
        level = detrend(standardise(self.series.values, "c"), "ct" if self.trend == "ct" else "c")
        return bool(np.diff(level).var() > level.var())

    def grade_if(self, *, rejected: bool) -> str:
        """The grade if the test rejects, or if not. A screen decides that by its own bar."""
        firmly = rejected and not self.walks_when_coarse
        odds = self.breaks.odds if not firmly and self.breaks.clear else self.odds
        return grades.grade_of(odds, rejected=firmly)

    def order_if(self, *, rejected: bool) -> int:
        """The order of integration that goes with ``grade_if``."""
        grade = self.grade_if(rejected=rejected)
        if grade == grades.CANNOT_TELL and (
            self.close_to_noise or (self.memory.named and self.memory.estimate < STATIONARY_MEMORY)
        ):
            return 0
        return 0 if grade in grades.TREATED_AS_STATIONARY else self.order_if_differenced

    @cached_property
    def grade(self) -> str:
        return self.grade_if(rejected=self.rejected)

    @cached_property
    def order(self) -> int:
        return self.order_if(rejected=self.rejected)

    @property
    def stationary(self) -> bool:
        """Whether the series is best treated as stationary, if only between clear breaks."""
        return self.order == 0

    @property
    def order_if_differenced(self) -> int:
        """2 on positive evidence that the changes have a unit root too; otherwise 1."""
        steps = standardise(np.diff(self.series.values), "c")
        if self.explosive_root or first_order_root(steps, "c") < PERSISTENT_CHANGES:
            return 1
        return 2 if self.changes and self.changes.grade == grades.UNIT_ROOT else 1

    def derived(self, values: Floats, trend: str) -> "Verdict | None":
        """The verdict on something made from the series, as it is, if that can be tested."""
        index = self.series.index[self.nobs - len(values) :]
        series = Observations(values, index, self.series.name)
        return self.again(series, trend=trend, transform="level", season=None, spikes=KEEP)

    @cached_property
    def changes(self) -> "Verdict | None":
        """The verdict on the changes, if they can be tested. A constant allows for drift."""
        return self.derived(np.diff(self.series.values), "c")

    @cached_property
    def less_breaks(self) -> "Verdict":
        """The verdict on what clear breaks leave, or this one if there are none."""
        if not self.breaks.clear:
            return self
        return self.derived(self.series.values - self.breaks.fitted, "c") or self

    def again(self, y: Observations, **changes: Any) -> "Verdict | None":
        """The verdict on ``y`` with some options changed, or None if there can be none."""
        trend = AUTO if self.trend_was_chosen else self.trend
        options: dict[str, Any] = self.treated.options | {"trend": trend, "alpha": self.alpha}
        options |= {"draws": self.draws, "rng": self.seed}
        try:
            return judge(y, **options | changes)
        except InputError:
            return None

    def with_trend(self, trend: str) -> "Verdict | None":
        """The verdict on the same treated series with other terms, if it can be tested so."""
        other = replace(self, trend=trend, trend_was_chosen=False)
        return None if _is_regular(other.weighing.values, trend) else other

    def as_typed(self, typed: Observations) -> "Verdict":
        """This verdict, told what the series was before its spikes were set aside elsewhere."""
        return replace(self, treated=replace(self.treated, typed=typed))


def _is_regular(values: Floats, trend: str) -> bool:
    """Whether the series hardly ever moves, or follows an exact pattern."""
    moves = np.count_nonzero(np.abs(np.diff(values)) > 1e-12 * np.ptp(values))
    if moves < FEWEST_MOVES or np.ptp(np.diff(values)) < 1e-14:
        return True
    with np.errstate(divide="ignore", invalid="ignore"):
        return bool(np.isnan(first_order_residuals(values, trend)).any())


def check_options(
    trend: str, transform: str, season: SeasonOption, draws: int, spikes: str = AUTO
) -> None:
    """Refuse options that no series could be judged with."""
    checks.choice("trend", trend, [*TRENDS, AUTO])
    check_treatment(transform, season, spikes)
    check_draws(draws, 1)


def judge(
    y: Any,
    *,
    trend: str = "c",
    alpha: float = 0.05,
    draws: int = 999,
    rng: Seed = 0,
    transform: str = "level",
    season: SeasonOption = "auto",
    spikes: str = "auto",
) -> Verdict:
    """The verdict on one series, without its checks. The options are those of ``diagnose``."""
    alpha = checks.significance(alpha)
    check_options(trend, transform, season, draws, spikes)
    generator = checks.generator(rng)
    seed = int(generator.integers(2**63) if isinstance(rng, np.random.Generator) else rng)
    treated = treat(y, transform=transform, season=season, spikes=spikes)
    chosen = trend == AUTO
    if chosen:
        trend = "ct" if treated.drift else "c"
    verdict = Verdict(treated, trend, chosen, alpha, int(draws), seed)
    if not treated.explosive_root and _is_regular(verdict.weighing.values, trend):
        raise too_regular(treated.series, "combined")
    return verdict
