"""The rule that grades a panel. The whole sample, each pair and each window all go through it."""

from dataclasses import dataclass

from wavecore.answers.grades import TREATED_AS_STATIONARY, UNIT_ROOT
from wavecore.answers.persistence.drift import AUTO
from wavecore.answers.ties.candidate import narrowness, needs_trend, tie_model
from wavecore.answers.ties.grades import NO_TIE, PERHAPS, STATIONARY, TIED, WITH_A_TIE
from wavecore.answers.ties.integration import OwnVerdicts, grade_without_breaks, verdict_on
from wavecore.answers.ties.model_choice import PanelModel, choose_model
from wavecore.answers.ties.ways import (
    Difference,
    Plan,
    Search,
    best_difference,
    ratio_pvalues,
    search,
)
from wavecore.checks import Floats
from wavecore.cointegration.correction_result import ErrorCorrection
from wavecore.cointegration.dynamics import choose_dynamics
from wavecore.cointegration.panel import Panel
from wavecore.cointegration.reduced_rank import Johansen, best_lags
from wavecore.errors import InputError
from wavecore.lazy import cached_property

FADING, PLAIN, DRIFT = "fading", "plain", "drift"
"""The searches: with lags that may fade, with plain lags, and with a drift but level gaps."""

TERMS = ("n", "c", DRIFT, "ct", AUTO)

SOLE_SUPPORT = 0.5
"""Eroğlu's test and the differences are further chances to be fooled, so to raise a tie that no
search found, each must reject at this share of the level."""

FAR_FROM_REJECTING = 0.25
"""Above this p-value a test speaks against a tie. Below it, Eroğlu's test merely cannot tell, and
neither can a search if the tie is plain to see."""

NARROW = 5.0
"""A gap is narrow if its series range this many times as far. Unrelated walks seldom do."""

GAP_DRAWS = 199


@dataclass(frozen=True, eq=False)
class Evidence:
    """What each way finds in one panel, and the grade and rank that follow.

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
        if self.ratio is None or not self.plan.rejects(
            self.ratio[0], 1 if searched else SOLE_SUPPORT
        ):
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
        return min(middle, max(self.panel.count - len(self.alone) - 1, 1))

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

    @property
    def ratio_objects(self) -> bool:
        if self.ratio is None or self.ratio[0] <= FAR_FROM_REJECTING:
            return False
        return not (self.main.ties and self.plain_to_see)

    @property
    def full_rank(self) -> bool:
        return any(found.rank == self.panel.count for found in self.searches.values())

    @cached_property
    def all_stationary(self) -> bool:
        """Whether the own verdicts say so with no tie against them, or full rank settles doubts."""
        names = self.panel.names
        if not self.full_rank:
            return all(map(self.own.stationary, names)) and not self.main.ties
        return not any(map(self.own.wanders, names)) and 2 * len(self.stationary) >= len(names)

    @property
    def stationary_members(self) -> tuple[str, ...]:
        """The series of the tie's model that are stationary by their own verdicts."""
        members = self.members if self.model is None else self.model.panel.names
        return tuple(name for name in self.stationary if name in members)

    @property
    def stationary_explain_it(self) -> bool:
        """Whether there are enough of those to account for every tie."""
        return len(self.stationary_members) >= self.likeliest_ties

    @property
    def breaks_explain_it(self) -> bool:
        """Whether every series is stationary between breaks, which they may merely share."""
        return all(map(self.own.stationary_between_breaks, self.members))

    @cached_property
    def narrow(self) -> bool:
        return self.model is not None and narrowness(self.model) >= NARROW

    @cached_property
    def plain_to_see(self) -> bool:
        """Whether the gap is stationary, and either narrow or a difference that two ways find."""
        if self.gap_grade not in TREATED_AS_STATIONARY or "narrow" in self.support:
            return False
        return self.narrow or (self.difference is not None and len(self.support) > 1)

    @cached_property
    def objecting(self) -> tuple[str, ...]:
        """The searches that speak against a tie."""

        def excused(kind: str, found: Search) -> bool:
            close = not found.rank and found.pvalues[0] <= FAR_FROM_REJECTING
            return close and kind != DRIFT and self.plain_to_see

        silent = ((kind, found) for kind, found in self.searches.items() if not found.ties)
        return tuple(kind for kind, found in silent if not excused(kind, found))

    @cached_property
    def grade(self) -> str:
        if self.all_stationary:
            return STATIONARY
        if not self.support:
            return NO_TIE
        explained = self.stationary_explain_it or self.breaks_explain_it
        doubted = self.ratio_objects or self.gap_wanders or explained
        return PERHAPS if self.objecting or doubted else TIED

    @property
    def may_be_noise(self) -> bool:
        """Whether the tie goes when the lags fade, as one that noisy quotes imitate does."""
        fading = self.searches[FADING]
        return bool(fading.model.fade) and not fading.ties and self.searches[PLAIN].ties > 0

    @cached_property
    def ties(self) -> int:
        """The best single count of relations that hold two or more series. It may be 0 in doubt."""
        if self.grade in (NO_TIE, STATIONARY):
            return 0
        if self.grade == TIED or self.main.rank > len(self.alone) or self.narrow:
            return self.likeliest_ties
        # Reversed changes fool every way whose lags do not fade.
        believed = DRIFT in self.support
        if not believed and not self.searches[FADING].model.fade:
            sole_pair = self.difference is not None and self.panel.count == 2
            believed = PLAIN in self.support or sole_pair or len(self.support) > 1
        return self.likeliest_ties if believed else 0

    @property
    def rank(self) -> int:
        if self.grade == STATIONARY:
            return self.panel.count
        return min(self.ties + len(self.alone), self.panel.count - 1)

    @property
    def ranks(self) -> tuple[int, ...]:
        """The best rank, and those that the ways find."""
        ranks = {self.rank, *(found.rank for found in self.searches.values())}
        if self.grade == TIED:
            ranks.discard(0)
        if self.grade in WITH_A_TIE and self.ratio_rank:
            ranks.add(self.ratio_rank)
        if self.difference:
            ranks.add(max(self.rank, 1))
        if self.grade == PERHAPS and (self.ratio_objects or self.gap_wanders):
            ranks.add(len(self.alone))
        return tuple(sorted(ranks))


def weigh(
    panel: Panel,
    trend: str,
    plan: Plan,
    own: OwnVerdicts,
    *,
    lags: str = FADING,
    in_full: int = 0,
) -> Evidence:
    """Run the searches. The main one makes all its draws for the first ``in_full`` ranks.

    If it does so for any, the others make all theirs for rank 0, whose p-value is quoted.
    """
    chosen = choose_model(panel, trend)
    terms, weights = chosen.model.trend, chosen.weights
    plain = Johansen(terms, best_lags(panel, terms, "hq", weights))
    models = {FADING: chosen.model, PLAIN: plain}
    models = {lags: models[lags]} | models
    if trend == AUTO and (chosen.trending or chosen.drifts):
        models[DRIFT] = choose_dynamics(panel, DRIFT, weights)
    done: dict[Johansen, Search] = {}
    for kind, model in models.items():
        if model not in done:
            done[model] = search(
                panel, model, weights, plan, own, in_full if kind == lags else min(in_full, 1)
            )
    return Evidence(panel, chosen, plan, own, {kind: done[x] for kind, x in models.items()})
