"""The choices of the Unit root analysis, which Screen shares."""

from dataclasses import dataclass
from typing import Any

from wavecore import checks
from wavecore.answers.persistence.trend_choice import AUTO
from wavecore.inference.sampling import check_draws
from wavecore.series.detrending import TRENDS
from wavecore.series.seasonal_adjustment import check_season
from wavecore.unitroot.ratio import METHODS, RatioTest
from wavecore.unitroot.registry import TESTS, option_names


@dataclass(frozen=True)
class UnitRootSettings:
    """The keywords of ``diagnose``, which the Screen page shares."""

    trend: str = AUTO
    alpha: float = 0.05
    draws: int = 999
    seed: int = 0
    season: str | int | None = AUTO

    def __post_init__(self) -> None:
        checks.choice("trend", self.trend, [*TRENDS, AUTO])
        checks.significance(self.alpha)
        check_draws(self.draws, 1)
        checks.generator(self.seed)
        check_season(self.season)

    @property
    def options(self) -> dict[str, Any]:
        options = {"trend": self.trend, "alpha": self.alpha, "draws": self.draws, "rng": self.seed}
        return options if self.season == AUTO else options | {"season": self.season}


@dataclass(frozen=True)
class SingleTestSettings:
    """The one test to look at, and the resampling to look at.

    A test takes the options that it has, and None leaves it its own default.
    """

    test: str = "variance_ratio"
    method: str = "exact"
    d: float | None = None
    detrend: str | None = None
    wavelet: str | None = None
    level: int | None = None
    transform: str | None = None
    bandwidth: int | None = None
    lags: int | str | None = None
    statistic: str | None = None
    resampling: str = "wavestrap"

    def __post_init__(self) -> None:
        checks.choice("test", self.test, TESTS)
        checks.choice("method", self.method, METHODS)


def single_test_options(
    single: SingleTestSettings, trend: str, shared: UnitRootSettings
) -> dict[str, Any]:
    """The keywords of the chosen test's public function."""
    chosen = vars(single) | {"trend": trend}
    options = {name: chosen.get(name) for name in option_names(single.test)}
    if issubclass(TESTS[single.test], RatioTest) and single.method != "exact":
        options |= {"method": single.method, "draws": shared.draws, "rng": shared.seed}
    return {name: value for name, value in options.items() if value is not None}
