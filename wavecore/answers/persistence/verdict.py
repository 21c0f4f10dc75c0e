"""One series' verdict. Every function and page that gives one gets it from ``judge``."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wavecore import checks
from wavecore.answers.grades import CLEAR_ODDS, TREATED_AS_STATIONARY, UNIT_ROOT, grade_of
from wavecore.answers.persistence.drift import AUTO, Drift, find_drift
from wavecore.answers.persistence.level_shift import LevelShift, find_level_shift
from wavecore.answers.persistence.odds import Weighing, block_length
from wavecore.checks import Floats, Seed
from wavecore.errors import InputError
from wavecore.inference.sampling import check_draws
from wavecore.lazy import cached_property
from wavecore.observations import Observations
from wavecore.series.autoregression import first_order_residuals, first_order_root
from wavecore.series.detrending import TRENDS
from wavecore.series.logs import logs_suit
from wavecore.series.seasonal_adjustment import Season, SeasonOption, adjust_seasons, check_season
from wavecore.series.validation import Testable, standardise, testable, too_regular

TRANSFORMS = ("level", "log", AUTO)
PERSISTENT_CHANGES = 0.5
"""The autocorrelation of the changes that I(2) needs. Below it they are mostly noise, and
differencing twice would do more harm than good."""
FEWEST_MOVES = 3
"""With fewer changes than this, flipping their signs gives too few different series."""


@dataclass(frozen=True, eq=False)
class Verdict:
    """The combined test of one series, and what was done to the series first.

    ``given`` is the series as it came, and ``series`` what was tested: in logs if ``logs``, and
    without ``seasons``. ``seed`` fixes the draws of all that is computed later, when first read.
    """

    given: Observations
    series: Observations
    logs: bool
    seasons: tuple[Season, ...]
    trend: str
    alpha: float
    draws: int
    seed: int
    weighing: Weighing

    @cached_property
    def pvalue(self) -> float:
        return self.weighing.pvalue(self.draws, np.random.default_rng(self.seed))

    @property
    def odds(self) -> float:
        """How much better stationary models explain the series than walks do."""
        return self.weighing.odds

    @property
    def nobs(self) -> int:
        return len(self.series.values)

    @property
    def block(self) -> int:
        """How many observations were averaged into one; 1 unless the series is long."""
        return block_length(self.nobs)

    @property
    def grade(self) -> str:
        return grade_of(self.odds, rejected=self.pvalue <= self.alpha + 1e-12)

    @property
    def stationary(self) -> bool:
        """Whether the series is best treated as stationary."""
        return self.grade in TREATED_AS_STATIONARY

    @property
    def order(self) -> int:
        return 0 if self.stationary else self.order_if_differenced

    @property
    def order_if_differenced(self) -> int:
        """2 on positive evidence that the changes have a unit root too; otherwise 1."""
        steps = standardise(np.diff(self.series.values), "c")
        if first_order_root(steps, "c") < PERSISTENT_CHANGES or self.changes is None:
            return 1
        return 2 if self.changes.odds < 1 / CLEAR_ODDS and self.changes.grade == UNIT_ROOT else 1

    @cached_property
    def changes(self) -> "Verdict | None":
        """The verdict on the changes, if they can be tested. A constant allows for drift."""
        series = Observations(np.diff(self.series.values), self.series.index[1:], self.series.name)
        try:
            return judge(series, alpha=self.alpha, draws=self.draws, rng=self.seed, season=None)
        except InputError:
            return None

    @cached_property
    def drift(self) -> Drift | None:
        return find_drift(self.series.values)

    @cached_property
    def seasons_found(self) -> tuple[Season, ...]:
        """The seasons that were taken out, or else those that were left in."""
        return self.seasons or adjust_seasons(self.series, "auto")[1]

    @cached_property
    def shift(self) -> LevelShift | None:
        """The one shift in level that explains the series, if there is one."""
        return find_level_shift(self.series.values)


def _in_logs(series: Testable) -> Testable:
    if (bad := np.flatnonzero(series.values <= 0)).size:
        raise InputError(
            f"{series.subject} is {series.values[bad[0]]:g} at {series.place(int(bad[0]))}, and "
            "logs need positive values. Use the level, or a date range in which it is positive."
        )
    return replace(series, values=np.log(series.values))


def _is_regular(values: Floats, trend: str) -> bool:
    """Whether the series hardly ever moves, or follows an exact pattern."""
    moves = np.count_nonzero(np.abs(np.diff(values)) > 1e-12 * np.ptp(values))
    if moves < FEWEST_MOVES or np.ptp(np.diff(values)) < 1e-14:
        return True
    with np.errstate(divide="ignore", invalid="ignore"):
        return bool(np.isnan(first_order_residuals(values, trend)).any())


def check_options(trend: str, transform: str, season: SeasonOption, draws: int) -> None:
    """Refuse options that no series could be judged with."""
    checks.choice("trend", trend, [*TRENDS, AUTO])
    checks.choice("transform", transform, TRANSFORMS)
    check_season(season)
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
) -> Verdict:
    """The verdict on one series, without the other tests. The options are those of ``diagnose``."""
    given, alpha = testable(y), checks.significance(alpha)
    check_options(trend, transform, season, draws)
    generator = checks.generator(rng)
    seed = int(generator.integers(2**63) if isinstance(rng, np.random.Generator) else rng)
    logs = transform == "log" or (transform == AUTO and logs_suit(given.values, given.name or ""))
    series = _in_logs(given) if logs else given
    adjusted, seasons = adjust_seasons(series, season)
    if seasons:
        # What an exact pattern leaves is rounding error.
        if np.ptp(np.diff(adjusted)) < 1e-6 * np.ptp(np.diff(series.values)):
            raise too_regular(series, "combined")
        series = replace(series, values=adjusted)
    if trend == AUTO:
        trend = "ct" if find_drift(series.values) else "c"
    weighing = Weighing.of(series.values, trend)
    if _is_regular(weighing.values, trend):
        raise too_regular(series, "combined")
    return Verdict(given, series, logs, seasons, trend, alpha, int(draws), seed, weighing)
