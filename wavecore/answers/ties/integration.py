"""Whether each series of a panel wanders, by the same verdict that it gets on its own."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from wavecore.answers.grades import TREATED_AS_STATIONARY, UNIT_ROOT, grade_of
from wavecore.answers.persistence.drift import AUTO
from wavecore.answers.persistence.verdict import Verdict, judge
from wavecore.checks import Floats
from wavecore.cointegration.panel import Panel
from wavecore.errors import InputError
from wavecore.observations import Observations
from wavecore.progress import steps
from wavecore.series.memory import integration_orders

OWN_DRAWS = 999
"""As on the Unit root page, so that a series has the same p-value in both places."""


def verdict_on(
    values: Floats, index: pd.Index, trend: str, alpha: float, draws: int
) -> Verdict | None:
    """The verdict on a prepared series or a gap, or None if it is too regular to test."""
    try:
        series = Observations(values, index)
        return judge(series, trend=trend, alpha=alpha, draws=draws, season=None, spikes="keep")
    except InputError:
        return None


def grade_without_breaks(found: Verdict) -> str:
    """A panel's model has no breaks, so what is stationary only between them is not so there."""
    return grade_of(found.odds, rejected=found.rejected)


@dataclass(frozen=True, eq=False)
class OwnVerdicts:
    """Each series' verdict, with its own terms. Each is reached once, when it is first needed."""

    panel: Panel
    alpha: float
    draws: int = OWN_DRAWS
    _known: dict[str, Verdict | None] = field(default_factory=dict, init=False)

    def of(self, name: str) -> Verdict | None:
        if name not in self._known:
            values = self.panel.values[self.panel.names.index(name)]
            self._known[name] = verdict_on(values, self.panel.index, AUTO, self.alpha, self.draws)
        return self._known[name]

    def stationary(self, name: str) -> bool:
        """Whether the series is best treated as stationary, with no need of breaks."""
        found = self.of(name)
        if found is None or not found.stationary:
            return False
        return not found.breaks.clear or grade_without_breaks(found) in TREATED_AS_STATIONARY

    def stationary_between_breaks(self, name: str) -> bool:
        found = self.of(name)
        return found is not None and found.stationary and not self.stationary(name)

    def wanders(self, name: str) -> bool:
        """Whether the evidence is clearly for a unit root."""
        found = self.of(name)
        return found is None or grade_without_breaks(found) == UNIT_ROOT

    def twice_integrated(self, name: str) -> bool:
        found = self.of(name)
        return found is not None and found.order == 2

    def to_frame(self) -> pd.DataFrame:
        """A row for each series: its terms, p-value, grade and order, and its estimated d."""
        panel = self.panel
        rows: list[tuple[str, float, str, float, float]] = []
        for name, values in zip(steps(panel.names), panel.standardised("c")[0], strict=True):
            found = self.of(name)
            trend = found.trend if found else "c"
            d = integration_orders(values[None], trend)[0]
            if found:
                rows.append((trend, found.pvalue, found.grade, found.order, d))
            else:
                rows.append((trend, np.nan, "too regular to test", np.nan, d))
        return pd.DataFrame(rows, list(panel.names), ["trend", "p", "grade", "order", "d"])
