"""What is done to a series before it is weighed: spikes, then logs, then seasons."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wavecore import checks
from wavecore.answers.persistence.break_search import BreakFit, search_breaks
from wavecore.answers.persistence.drift import AUTO, Drift, find_drift
from wavecore.errors import InputError
from wavecore.lazy import cached_property
from wavecore.observations import Observations
from wavecore.series.explosion import explosive_root
from wavecore.series.logs import logs_suit
from wavecore.series.seasonal_adjustment import Season, SeasonOption, adjust_seasons, check_season
from wavecore.series.spikes import without_spikes
from wavecore.series.validation import Testable, testable, too_regular

TRANSFORMS = ("level", "log", AUTO)
KEEP = "keep"


@dataclass(frozen=True, eq=False)
class Treated:
    """A series at each stage, and the options that led from one to the next.

    ``typed`` is the series as it came, and ``given`` has its spikes set aside. ``series`` is what
    is tested: in logs if ``logs``, and without ``seasons``.
    """

    typed: Observations
    given: Testable
    series: Testable
    logs: bool
    seasons: tuple[Season, ...]
    explosive_root: float | None
    options: dict[str, Any]

    @cached_property
    def spikes(self) -> tuple[int, ...]:
        """The positions of the values that were set aside."""
        return tuple(map(int, np.flatnonzero(self.typed.values != self.given.values)))

    @cached_property
    def breaks(self) -> BreakFit:
        values = self.series.values
        return BreakFit(values) if self.explosive_root else search_breaks(values)

    @cached_property
    def drift(self) -> Drift | None:
        return None if self.explosive_root else find_drift(self.series.values, self.breaks)

    @cached_property
    def seasons_found(self) -> tuple[Season, ...]:
        """The seasons that were taken out, or else those that were left in."""
        if self.seasons or self.options["season"] == AUTO:
            return self.seasons
        return adjust_seasons(self.series, AUTO)[1]


def check_treatment(transform: str, season: SeasonOption, spikes: str) -> None:
    checks.choice("transform", transform, TRANSFORMS)
    checks.choice("spikes", spikes, (AUTO, KEEP))
    check_season(season)


def _in_logs(series: Testable) -> Testable:
    if (bad := np.flatnonzero(series.values <= 0)).size:
        raise InputError(
            f"{series.subject} is {series.values[bad[0]]:g} at {series.place(int(bad[0]))}, and "
            "logs need positive values. Use the level, or a date range in which it is positive."
        )
    return replace(series, values=np.log(series.values))


def treat(y: Any, *, transform: str, season: SeasonOption, spikes: str) -> Treated:
    """Check a series and prepare it, once. The options are those of ``diagnose``."""
    typed = given = testable(y)
    check_treatment(transform, season, spikes)
    options = {"transform": transform, "season": season, "spikes": spikes}
    if transform != "log" and (root := explosive_root(typed.values)):
        return Treated(typed, typed, typed, False, (), root, options)
    if spikes == AUTO and (smooth := without_spikes(typed.values)) is not typed.values:
        given = replace(typed, values=smooth)
    logs = transform == "log" or (transform == AUTO and logs_suit(given.values, given.name or ""))
    series = _in_logs(given) if logs else given
    adjusted, seasons = adjust_seasons(series, season)
    if seasons:
        # What an exact pattern leaves is rounding error.
        if np.ptp(np.diff(adjusted)) < 1e-6 * np.ptp(np.diff(series.values)):
            raise too_regular(series, "combined")
        series = replace(series, values=adjusted)
    return Treated(typed, given, series, logs, seasons, None, options)
