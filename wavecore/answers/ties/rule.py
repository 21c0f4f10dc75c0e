"""The rule that grades a panel. The whole sample, each pair and each window all go through it."""

from wavecore.answers.grades import TREATED_AS_STATIONARY
from wavecore.answers.persistence.drift import AUTO
from wavecore.answers.ties.findings import DRIFT, FADING, PLAIN, Findings
from wavecore.answers.ties.grades import NO_TIE, PERHAPS, STATIONARY, TIED, WITH_A_TIE
from wavecore.answers.ties.integration import OwnVerdicts
from wavecore.answers.ties.model_choice import choose_model
from wavecore.answers.ties.ways import (
    Plan,
    Search,
    search,
)
from wavecore.cointegration.dynamics import choose_dynamics
from wavecore.cointegration.panel import Panel
from wavecore.cointegration.reduced_rank import Johansen, best_lags
from wavecore.lazy import cached_property

TERMS = ("n", "c", DRIFT, "ct", AUTO)

FAR_FROM_REJECTING = 0.25
"""Above this p-value a test speaks against a tie. Below it, Eroğlu's test merely cannot tell, and
neither can a search if the tie is plain to see."""


class Evidence(Findings):
    """The findings weighed: what speaks against a tie, and the grade and rank that follow."""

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
    def tied_series(self) -> tuple[str, ...]:
        """The series that the tie's model holds."""
        return self.members if self.model is None else self.model.panel.names

    @property
    def stationary_members(self) -> tuple[str, ...]:
        return tuple(name for name in self.stationary if name in self.tied_series)

    @property
    def stationary_explain_it(self) -> bool:
        """Whether the own verdicts leave fewer than two of those to wander together."""
        return len(self.tied_series) - len(self.stationary_members) < 2

    @property
    def breaks_explain_it(self) -> bool:
        """Whether every series is stationary between breaks, which they may merely share."""
        return all(map(self.own.stationary_between_breaks, self.members))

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
            ranks_in_full = in_full if kind == lags else min(in_full, 1)
            done[model] = search(panel, model, weights, plan, own, ranks_in_full)
    return Evidence(panel, chosen, plan, own, {kind: done[x] for kind, x in models.items()})
