"""What each way of asking finds in a panel. The grade that follows is in ``rule``."""

from dataclasses import dataclass

from wavecore.answers.grades import UNIT_ROOT
from wavecore.answers.ties.candidate import narrowness, needs_trend, tie_model
from wavecore.answers.ties.integration import OwnVerdicts, grade_without_breaks, verdict_on
from wavecore.answers.ties.model_choice import PanelModel
from wavecore.answers.ties.ways import (
    Difference,
    Plan,
    Search,
    best_difference,
    ratio_pvalues,
)
from wavecore.checks import Floats
from wavecore.cointegration.correction_result import ErrorCorrection
from wavecore.cointegration.panel import Panel
from wavecore.errors import InputError
from wavecore.lazy import cached_property

FADING, PLAIN, DRIFT = "fading", "plain", "drift"
"""The searches: with lags that may fade, with plain lags, and with a drift but level gaps."""

SOLE_SUPPORT = 0.5
"""Eroğlu's test and the differences are further chances to be fooled, so to raise a tie that no
search found, each must reject at this share of the level."""

NARROW = 5.0
"""A gap is narrow if its series range this many times as far. Unrelated walks seldom do."""

GAP_DRAWS = 199


@dataclass(frozen=True, eq=False)
class Findings:
    """What each way finds in one panel, and the model of the tie if any finds one.

    The first of ``searches`` is the main one. The other ways are computed only if they are needed.
    """

    panel: Panel
    chosen: PanelModel
    plan: Plan
    own: OwnVerdicts
    searches: dict[str, Search]

    @property
    def main(self) -> Search:
        return next(iter(self.searches.values()))

    @property
    def trend(self) -> str:
        """The terms of the series: those of a drift are a constant and a trend."""
        return "ct" if self.main.model.trend == DRIFT else self.main.model.trend

    @cached_property
    def stationary(self) -> tuple[str, ...]:
        """The series that are stationary by their own verdicts."""
        return tuple(filter(self.own.stationary, self.panel.names))

    @cached_property
    def ratio(self) -> Floats | None:
        """The p-values of Eroğlu's test."""
        return ratio_pvalues(self.panel, self.trend, self.plan)

    @property
    def ratio_rank(self) -> int:
        rejected = [] if self.ratio is None else map(self.plan.rejects, self.ratio)
        return [*rejected, False].index(False)

    @cached_property
    def difference(self) -> Difference | None:
        """A pair whose plain difference is stationary, if the searches leave that in doubt."""
        if all(found.ties for found in self.searches.values()):
            return None
        best = best_difference(self.panel, self.plan)
        if best is None or not self.plan.rejects(best.pvalue, SOLE_SUPPORT):
            return None
        return None if any(map(self.own.stationary, best.names)) else best

    @cached_property
    def ratio_supports(self) -> bool:
        """Whether Eroğlu's test finds more relations than single series account for."""
        searched = any(found.ties for found in self.searches.values())
        share = 1 if searched else SOLE_SUPPORT
        if self.ratio is None or not self.plan.rejects(self.ratio[0], share):
            return False
        alone = {name for found in self.searches.values() for name in found.alone}
        return min(self.ratio_rank, self.panel.count - 1) > len(alone | set(self.stationary))

    @cached_property
    def support(self) -> dict[str, float]:
        """The p-value of no relation, from each way that finds a tie."""
        pvalues = {kind: found.pvalues[0] for kind, found in self.searches.items() if found.ties}
        if self.ratio is not None and self.ratio_supports:
            pvalues["ratio"] = float(self.ratio[0])
        if self.difference:
            pvalues["difference"] = self.difference.pvalue
        if not pvalues and self.near_miss:
            pvalues["narrow"] = min(found.pvalues[0] for found in self.searches.values())
        return pvalues

    @property
    def near_miss(self) -> bool:
        """Whether a search rejects at twice the level, and its gap is narrow."""
        searches = self.searches.values()
        close = (x for x in searches if not x.rank and self.plan.rejects(x.pvalues[0], 2))
        if (found := next(close, None)) is None or self.stationary:
            return False
        try:
            model = tie_model(self.panel, self.panel.names, found.model.trend, 1, self.plan.seed)
        except InputError:
            return False
        return narrowness(model) >= NARROW

    @cached_property
    def alone(self) -> tuple[str, ...]:
        """The series that are relations by themselves, unless their own verdicts deny it."""
        return tuple(name for name in self.main.alone if not self.own.wanders(name))

    @cached_property
    def likeliest_ties(self) -> int:
        """How many ties there are if there is one: the middle count of the searches."""
        counts = [found.relations - len(self.alone) for found in self.searches.values()]
        finding = [count for count in counts if count > 0] or [1]
        middle = sorted(finding)[1] if len(finding) == 3 else finding[0]
        others = min(self.panel.count - len(self.alone), len(self.members))
        return min(middle, max(others - 1, 1))

    @cached_property
    def members(self) -> tuple[str, ...]:
        """The series that a tie could hold."""
        if self.difference and not any(found.ties for found in self.searches.values()):
            return self.difference.names
        others = tuple(name for name in self.panel.names if name not in self.alone)
        return others if len(others) > 1 else self.panel.names

    @cached_property
    def model_trend(self) -> str:
        """The terms of the tie's model. A gap is given a trend only if it needs one."""
        trend, drifting = self.main.model.trend, self.searches.get(DRIFT)
        if set(self.support) <= {DRIFT, "difference"} and drifting and self.support:
            return DRIFT
        if trend == "ct" and drifting and drifting.ties:
            return trend if needs_trend(self.panel, self.likeliest_ties) else DRIFT
        return trend

    @cached_property
    def model(self) -> ErrorCorrection | None:
        """The error-correction model of the ties, if any way finds one."""
        if not self.support:
            return None
        options = self.members, self.model_trend, self.likeliest_ties, self.plan.seed
        try:
            return tie_model(self.panel, *options)
        except InputError:
            return None

    @cached_property
    def gap_grade(self) -> str | None:
        """The unit-root grade of the model's gap, or of the best of its gaps."""
        if self.model is None:
            return None
        trend, plan = "ct" if self.model_trend == "ct" else "c", self.plan
        draws = max(GAP_DRAWS, round(1 / plan.alpha))
        gaps = self.model.gaps.to_numpy().T
        verdicts = (verdict_on(gap, self.panel.index, trend, plan.alpha, draws) for gap in gaps)
        best = max(filter(None, verdicts), key=lambda found: found.odds, default=None)
        return None if best is None else grade_without_breaks(best)

    @property
    def gap_wanders(self) -> bool:
        return self.gap_grade == UNIT_ROOT

    @cached_property
    def narrow(self) -> bool:
        return self.model is not None and narrowness(self.model) >= NARROW
