"""One answer about a panel: whether it is tied, by how many relations, and how firmly."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.checks import Check
from wavecore.answers.persistence.drift import AUTO
from wavecore.answers.ties import wording
from wavecore.answers.ties.cautions import answer_cautions
from wavecore.answers.ties.findings import DRIFT, FADING, PLAIN
from wavecore.answers.ties.grades import WITH_A_TIE
from wavecore.answers.ties.integration import OwnVerdicts
from wavecore.answers.ties.model_choice import PanelModel
from wavecore.answers.ties.preparation import ReadyPanel, make_ready
from wavecore.answers.ties.rule import TERMS, Evidence, weigh
from wavecore.answers.ties.single_tests import CautionedRank, cointegration_rank, johansen_rank
from wavecore.answers.ties.strip import checks_of
from wavecore.answers.ties.ways import make_plan
from wavecore.checks import Seed
from wavecore.cointegration.correction_result import ErrorCorrection
from wavecore.cointegration.johansen import johansen_result
from wavecore.cointegration.panel import Panel
from wavecore.cointegration.result import RankResult
from wavecore.cointegration.volatility import is_unsteady, volatility_ratio
from wavecore.cointegration.wild import wild_null
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.inference.result import format_pvalue
from wavecore.lazy import cached_property
from wavecore.limits import MIN_DRAWS
from wavecore.progress import steps
from wavecore.series.seasonal_adjustment import SeasonOption

LABELS = {
    "weighted": "Weighted Johansen",
    "wavelet": "Eroğlu's test",
    "wavestrap": "Wavestrap",
    "johansen": "Johansen's test",
}


@dataclass(frozen=True, eq=False, repr=False)
class PanelDiagnosis:
    """``grade`` and ``rank`` rest on the ``checks``. The other ``tests`` are context.

    Those tests, the ``cautions`` and the model's errors are computed when they are first read.
    """

    ready: ReadyPanel
    weighed: Evidence
    checks: tuple[Check, ...]

    @property
    def panel(self) -> Panel:
        return self.ready.panel

    @property
    def series(self) -> pd.DataFrame:
        """The series as they were tested: without spikes and seasons, and perhaps in logs."""
        return self.panel.frame()

    @property
    def grade(self) -> str:
        return self.weighed.grade

    @property
    def rank(self) -> int:
        """The best single rank. As in any rank, a series that is stationary by itself counts."""
        return self.weighed.rank

    @property
    def ranks(self) -> tuple[int, ...]:
        return self.weighed.ranks

    @property
    def ties(self) -> int:
        """How many of the ``rank`` relations hold two or more series."""
        return self.weighed.ties

    @property
    def model(self) -> ErrorCorrection | None:
        """The error-correction model of the tie, if there is or may be one."""
        return self.weighed.model if self.grade in WITH_A_TIE else None

    @property
    def chosen(self) -> PanelModel:
        return self.weighed.chosen

    @property
    def trend(self) -> str:
        return self.weighed.trend

    @property
    def alpha(self) -> float:
        return self.weighed.plan.alpha

    @property
    def seed(self) -> int:
        return self.weighed.plan.seed

    @property
    def headline(self) -> str:
        return wording.headline(self.weighed)

    @property
    def evidence(self) -> str:
        return wording.evidence(self.weighed)

    @property
    def verdict(self) -> str:
        return f"{self.headline} {self.evidence}"

    @property
    def steps(self) -> tuple[str, ...]:
        """What was done to the series before the tests."""
        return wording.steps_taken(self.ready)

    @property
    def notes(self) -> tuple[str, ...]:
        """The ``steps``, and then the ``cautions``."""
        return tuple(dict.fromkeys([*self.steps, *self.cautions]))

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        return (*self.panel.notes, *answer_cautions(self.weighed, logs=self.ready.logs))

    @property
    def trend_caution(self) -> str:
        """What the check with other deterministic terms finds, if it disagrees."""
        check = next((x for x in self.checks if x.kind == DRIFT and not x.agrees), None)
        return f"{check.label}: {check.finding}. {check.detail}" if check else ""

    @cached_property
    def answer(self) -> CautionedRank:
        """The main search's tests of every rank."""
        main, plan, weights = self.weighed.main, self.weighed.plan, self.chosen.weights
        model, nulls, rng = main.model, list(main.nulls), np.random.default_rng(plan.seed)
        values = self.panel.standardised(model.trend)[0]
        # The ranks above the one that is kept decide nothing, so fewer draws will do.
        fewer = min(plan.draws, max(MIN_DRAWS, round(1 / plan.alpha)))
        for rank in range(len(nulls), self.panel.count):
            nulls.append(wild_null(model, values, rank, fewer, rng, weights))
        rule = "aic" if next(iter(self.weighed.searches)) == FADING else "hq"
        settings = {"trend": model.trend, "statistic": "trace", "lag_rule": rule}
        used = settings | {"lags": model.lags, "fade": model.fade, "method": "weighted"}
        used |= {"draws": plan.draws, "seed": plan.seed}
        result = johansen_result(self.panel, model, weights, nulls[::-1], plan.alpha, used)
        return CautionedRank.of(result)

    @cached_property
    def tests(self) -> dict[str, RankResult]:
        """The main search as "weighted", then any of "wavelet", "wavestrap" and "johansen"."""
        draws = self.weighed.plan.draws
        shared = {"trend": self.trend, "alpha": self.alpha, "draws": draws, "rng": self.seed}
        others = {"wavelet": shared, "wavestrap": shared | {"method": "wavestrap"}}
        found = run_other_tests(self.panel, others | {"johansen": shared})
        ran = {key: result for key, result in found.items() if isinstance(result, RankResult)}
        return {"weighted": self.answer} | ran

    def differences(self, ranks: Mapping[str, int] | None = None) -> str:
        """Why other methods differ: those in ``tests``, or else ``ranks`` under their names."""
        if ranks is None:
            ranks = {LABELS[key]: x.rank for key, x in self.tests.items() if x is not self.answer}
        values = self.panel.standardised("c")[0]
        volatility = volatility_ratio(values) if is_unsteady(values) else None
        return wording.differences(self.rank, ranks, volatility, self.chosen.model.fade)

    def to_frame(self) -> pd.DataFrame:
        """A row for each check."""
        rows = [(x.label, x.finding, x.agrees, x.pvalue) for x in self.checks]
        frame = pd.DataFrame(rows, columns=["check", "finds", "agrees", "p-value"])
        return frame.set_index("check").astype({"p-value": float})

    def to_dict(self) -> dict[str, Any]:
        """The diagnosis as plain values, ready for JSON."""
        return {
            "grade": self.grade,
            "rank": self.rank,
            "ranks": list(self.ranks),
            "ties": self.ties,
            "verdict": self.verdict,
            "trend": self.trend,
            "alpha": self.alpha,
            "steps": list(self.steps),
            "checks": [check.to_dict() for check in self.checks],
            "cautions": list(self.cautions),
            "tests": {key: result.to_dict() for key, result in self.tests.items()},
        }

    def __repr__(self) -> str:
        cautions = [f"Caution: {text}" for text in self.cautions if text not in self.steps]
        paragraphs = [self.verdict, " ".join(self.steps), *cautions, self.differences()]
        strip = self.to_frame().to_string(float_format=format_pvalue, na_rep="")
        table = self.answer.to_frame().round(4).reset_index().to_string(index=False)
        settings = fill(self.answer.tests[0].describe_settings(), 96)
        main = f"The main search:\n{table}\n{settings}"
        return "\n\n".join([*(fill(text, 96) for text in paragraphs if text), strip, main])

    def _repr_html_(self) -> str:
        return f"<pre>{escape(repr(self))}</pre>"


def run_other_tests(
    panel: Panel, options: Mapping[str, Mapping[str, Any]]
) -> dict[str, RankResult | str]:
    """Under each key of ``LABELS`` in ``options``, that method's result or why it was refused."""
    results: dict[str, RankResult | str] = {}
    for key, keywords in steps(options.items()):
        function = johansen_rank if key == "johansen" else cointegration_rank
        try:
            results[key] = function(panel, **keywords)
        except InputError as error:
            results[key] = str(error)
    return results


def diagnose_ready(
    ready: ReadyPanel, trend: str, lags: str, alpha: float, draws: int | None, rng: Seed
) -> PanelDiagnosis:
    """``diagnose_panel``, for a panel that is already checked and prepared."""
    checks.choice("trend", trend, TERMS)
    checks.choice("lags", lags, (FADING, PLAIN))
    plan = make_plan(ready.panel, alpha, draws, rng)
    own = OwnVerdicts(ready.panel, plan.alpha)
    in_full = 1 if draws is None else ready.panel.count
    weighed = weigh(ready.panel, trend, plan, own, lags=lags, in_full=in_full)
    return PanelDiagnosis(ready, weighed, checks_of(weighed))


@shared_options
def diagnose_panel(
    frame: Any,
    *,
    trend: str = AUTO,
    alpha: float = 0.05,
    draws: int | None = None,
    rng: Seed = 0,
    transform: str = "level",
    season: SeasonOption = "auto",
    spikes: str = "auto",
    lags: str = FADING,
) -> PanelDiagnosis:
    """Say whether 2 to 20 series are tied in the long run, and how firmly.

    No single test of rank is reliable on real data, so several are asked: Johansen's, weighted
    against crises, with two kinds of lags and with other terms; Eroğlu's; and the unit-root
    verdict on each series and on the gap. The series are "tied" if none of these speaks against
    it, and "perhaps tied" if some find a tie and others do not.

    Parameters
    ----------
    $frame
    trend : {"n", "c", "drift", "ct", "auto"}
        The terms to allow for: none; a constant; a drift in the series but not in their gaps; or
        a trend in both. "auto" takes those that the data suggest, and checks them against others.
    $alpha
    draws : int, optional
        The bootstrap draws for each rank of the main search. By default rank 0 gets 499, or more if
        ``alpha`` is below 0.01, and the other tests stop once their decision is clear.
    $rng
    transform : {"level", "log", "auto"}
        Whether to test the series as they are or in logs. "auto" makes one choice for all: logs,
        if all are positive and most move by percentages.
    $season
    $spikes
    lags : {"fading", "plain"}
        Which search comes first, and so sets the rank where they differ. Both are always run.

    Returns
    -------
    PanelDiagnosis
        ``grade`` is "tied", "perhaps tied", "no tie found" or "stationary", and ``verdict`` says
        it in words. ``rank`` is the best single number of relations, ``ranks`` are those that the
        ``checks`` find, and ``ties`` leaves out series that are stationary by themselves.
        ``model`` is the tie's ``error_correction``, or None. ``series`` is what was tested, after
        the ``steps``. ``cautions`` say what may mislead. ``tests`` holds the rank tests
        "weighted", "wavelet" (Eroğlu's, as published), "wavestrap" and "johansen".

    References
    ----------
    Johansen (1995). Cavaliere, Rahbek and Taylor (2014), for the wild bootstrap. Boswijk and Zu
    (2022), for the weights. Eroğlu (2017). The fading lags and the grades are Wavecore's own.

    Examples
    --------
    Four unrelated walks that share a crisis, and then a walk beside a noisy copy of it:

    >>> import numpy as np
    >>> shocks = np.random.default_rng(0).normal(size=(300, 4))
    >>> shocks[100:160] *= 5
    >>> walks = shocks.cumsum(axis=0)
    >>> diagnose_panel(walks).headline
    'No long-run tie was found among these 4 series.'
    >>> found = diagnose_panel({"a": walks[:, 0], "b": walks[:, 0] + shocks[:, 1]})
    >>> found.grade, found.rank
    ('tied', 1)
    """
    ready = make_ready(frame, transform, season, spikes)
    return diagnose_ready(ready, trend, lags, alpha, draws, rng)
