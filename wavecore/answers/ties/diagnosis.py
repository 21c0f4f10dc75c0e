"""One answer about a panel: how many long-run relations tie it, and how far to trust that."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from textwrap import fill
from typing import Any

import numpy as np

from wavecore import checks
from wavecore.answers.persistence.trend_choice import AUTO
from wavecore.answers.ties import wording
from wavecore.answers.ties.model_choice import PanelModel, choose_model
from wavecore.answers.ties.single_tests import CautionedRank, cointegration_rank, johansen_rank
from wavecore.checks import Seed
from wavecore.cointegration.johansen import johansen_result
from wavecore.cointegration.nulls import draw_settings, number_of_draws, require_draws
from wavecore.cointegration.panel import Panel, as_panel
from wavecore.cointegration.result import RankResult
from wavecore.cointegration.volatility import is_unsteady, volatility_ratio
from wavecore.cointegration.wild import WILD_DRAWS, wild_null
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.inference.distributions import SampledNull
from wavecore.inference.result import state_pvalue
from wavecore.lazy import cached_property
from wavecore.limits import MIN_DRAWS
from wavecore.progress import steps
from wavecore.series.detrending import TRENDS

LABELS = {
    "weighted": "Weighted Johansen",
    "wavelet": "Eroğlu's test",
    "wavestrap": "Wavestrap",
    "johansen": "Johansen's test",
}


@dataclass(frozen=True, eq=False, repr=False)
class PanelDiagnosis:
    """``rank`` and ``verdict`` rest on ``answer`` alone. The other ``tests`` are context.

    Those tests and the ``cautions`` are computed when they are first read.
    """

    answer: CautionedRank
    chosen: PanelModel
    seed: int

    @property
    def panel(self) -> Panel:
        return self.answer.panel

    @property
    def rank(self) -> int:
        return self.answer.rank

    @property
    def trend(self) -> str:
        return self.chosen.model.trend

    @property
    def alpha(self) -> float:
        return self.answer.alpha

    @property
    def headline(self) -> str:
        return wording.headline(self.panel.count, self.rank)

    @property
    def evidence(self) -> str:
        pvalues = [state_pvalue(test.pvalue) for test in self.answer.tests]
        return wording.evidence(pvalues, self.rank, self.alpha, self.panel.nobs)

    @property
    def verdict(self) -> str:
        return f"{self.headline} {self.evidence}"

    @property
    def cautions(self) -> tuple[str, ...]:
        return (*self.panel.notes, *filter(None, [self.trend_caution]), *self.answer.cautions)

    @cached_property
    def trend_caution(self) -> str:
        """A warning if a trend that no single series shows is all that hides a relation.

        A slide in a calm period can pass for a drift, since calm dates get the most weight.
        """
        if self.trend != "ct" or self.chosen.trending or self.rank >= self.panel.count - 1:
            return ""
        draws, rng = self.answer.settings["draws"], checks.generator(self.seed)
        level = choose_model(self.panel, "c")
        rank = rejected_ranks(self.panel, level, self.alpha, draws, rng)[0]
        return wording.rests_on_trend(rank) if self.rank < rank < self.panel.count else ""

    @cached_property
    def tests(self) -> dict[str, RankResult]:
        """The answer under "weighted", then "wavelet", "wavestrap" and "johansen" if they run."""
        draws = self.answer.settings["draws"]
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

    def to_dict(self) -> dict[str, Any]:
        """The diagnosis as plain values, ready for JSON."""
        return {
            "rank": self.rank,
            "verdict": self.verdict,
            "trend": self.trend,
            "alpha": self.alpha,
            "cautions": list(self.cautions),
            "tests": {key: result.to_dict() for key, result in self.tests.items()},
        }

    def __repr__(self) -> str:
        paragraphs = [self.verdict, *(f"Caution: {text}" for text in self.cautions)]
        wrapped = [fill(text, 96) for text in [*paragraphs, self.differences()] if text]
        table = self.answer.to_frame().round(4).reset_index().to_string(index=False)
        settings = fill(self.answer.tests[0].describe_settings(), 96)
        return "\n\n".join([*wrapped, f"{table}\n{settings}"])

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


def rejected_ranks(
    panel: Panel, chosen: PanelModel, alpha: float, draws: int, rng: np.random.Generator
) -> tuple[int, list[SampledNull]]:
    """Test rank 0, 1, … until one is kept. Return the rank, and the null distributions drawn."""
    model, values = chosen.model, panel.standardised(chosen.model.trend)[0]
    observed = model.traces(panel, chosen.weights)
    nulls = []
    for rank in steps(range(panel.count)):
        nulls.append(wild_null(model, values, rank, draws, rng, chosen.weights))
        if nulls[-1].pvalue(observed[rank]) > alpha + 1e-12:
            return rank, nulls
    return panel.count, nulls


def checked_draws(panel: Panel, draws: int | None, alpha: float) -> int:
    """The number of draws for each rank: as asked, or by default enough for ``alpha``."""
    if draws is None:
        draws = max(WILD_DRAWS, round(5 / alpha) - 1)
    draws = number_of_draws(draws, panel.values.size * panel.count // 2)
    require_draws(draws, alpha)
    return draws


@shared_options
def diagnose_panel(
    frame: Any, *, trend: str = AUTO, alpha: float = 0.05, draws: int | None = None, rng: Seed = 0
) -> PanelDiagnosis:
    """Say how many long-run relations tie 2 to 20 series, even if they pass through a crisis.

    The rank comes from Johansen's trace test, with three protections. Turbulent dates and spikes
    get less weight. The lags may fade slowly, which fits changes that are soon reversed. And the
    p-values come from a wild bootstrap, which keeps the dates of calm and turmoil.

    Parameters
    ----------
    $frame
    $trend_or_auto
    $alpha
    draws : int, optional
        The number of bootstrap draws for each rank: by default 499, or more if ``alpha`` is
        below 0.01. Ranks above the answer get only 99.
    $rng

    Returns
    -------
    PanelDiagnosis
        ``rank``; ``verdict``, in words; ``cautions``; and ``tests``, a dict of rank results. Its
        key "weighted" holds the answer. "wavelet" (Eroğlu's test), "wavestrap" and "johansen" are
        for comparison, and ``differences()`` says why they differ.

    References
    ----------
    Johansen (1995). Cavaliere, Rahbek and Taylor (2014), for the wild bootstrap. Boswijk and Zu
    (2022), for the weights. The fading lags and the assembly are Wavecore's own.

    Examples
    --------
    Four unrelated walks that share a crisis:

    >>> shocks = np.random.default_rng(0).normal(size=(300, 4))
    >>> shocks[100:160] *= 5
    >>> diagnose_panel(shocks.cumsum(axis=0)).headline
    'No long-run tie was found among these 4 series.'
    """
    checks.choice("trend", trend, [*TRENDS, AUTO])
    alpha, generator, panel = checks.significance(alpha), checks.generator(rng), as_panel(frame)
    draws, chosen = checked_draws(panel, draws, alpha), choose_model(panel, trend)
    model, values = chosen.model, panel.standardised(chosen.model.trend)[0]
    settings = {"trend": model.trend, "statistic": "trace", "lag_rule": "aic", "lags": model.lags}
    settings |= {"fade": model.fade, "method": "weighted"} | draw_settings(draws, rng)
    nulls = rejected_ranks(panel, chosen, alpha, draws, generator)[1]
    # The ranks above the one kept have no say in the answer, and only complete its table.
    fewer = min(draws, max(MIN_DRAWS, round(1 / alpha)))
    for rank in range(len(nulls), panel.count):
        nulls.append(wild_null(model, values, rank, fewer, generator, chosen.weights))
    answer = johansen_result(panel, model, chosen.weights, nulls[::-1], alpha, settings)
    seed = checks.seed_setting(rng).get("seed", int(generator.integers(2**32)))
    return PanelDiagnosis(CautionedRank.of(answer), chosen, seed)
