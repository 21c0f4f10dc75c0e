"""The test behind the verdict, in the form that every test has. The rule is this project's own."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from wavecore import checks
from wavecore.answers.persistence import wording
from wavecore.answers.persistence.odds import Weighing
from wavecore.answers.persistence.verdict import Verdict, judge
from wavecore.checks import Floats, Seed
from wavecore.docstrings import shared_options
from wavecore.inference.distributions import TabulatedNull
from wavecore.inference.result import TestResult
from wavecore.lazy import cached_property
from wavecore.series.autoregression import choose_lags
from wavecore.series.seasonal_adjustment import SeasonOption
from wavecore.series.validation import standardise
from wavecore.unitroot.base import STATIONARY, UNIT_ROOT
from wavecore.unitroot.scaling_ratio import ScalingRatio
from wavecore.unitroot.variance_ratio import VarianceRatio

DESCRIPTION = wording.METHOD


class _Bound(TabulatedNull):
    """The statistic is itself a p-value, so its null distribution is uniform, or less extreme."""

    def pvalue(self, statistic: Any) -> Any:
        return np.asarray(statistic, dtype=float)

    def critical_value(self, alpha: float) -> float:
        return alpha

    def density(self) -> tuple[Any, Any]:
        return self.values, np.ones(2)


_UNIFORM = _Bound(np.array([0.0, 1.0]), np.array([-np.inf, np.inf]), "left", "a wild bootstrap")


class _Details(Mapping[str, Any]):
    """The odds, and three ratio tests of the same series, which run when first read."""

    _KEYS = ("sieve", "wavestrap", "exact", "odds")

    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict

    @cached_property
    def _exact(self) -> TestResult:
        return VarianceRatio(self.verdict.trend).run(self.verdict.series)

    @cached_property
    def _resampled(self) -> dict[str, TestResult]:
        """The two share one stream of draws, so they always run together, in this order."""
        verdict, rng = self.verdict, np.random.default_rng(self.verdict.seed)
        return {
            method: test(verdict.trend).run(verdict.series, method, verdict.draws, rng)
            for method, test in (("sieve", VarianceRatio), ("wavestrap", ScalingRatio))
        }

    def __getitem__(self, key: str) -> Any:
        if key not in self:
            raise KeyError(key)
        if key == "odds":
            return self.verdict.odds
        return self._exact if key == "exact" else self._resampled[key]

    def __contains__(self, key: object) -> bool:
        return key in self._KEYS

    def __iter__(self) -> Iterator[str]:
        return iter(self._KEYS)

    def __len__(self) -> int:
        return len(self._KEYS)

    def __repr__(self) -> str:
        return repr(dict(self))


class _CombinedResult(TestResult):
    """Its lags belong to the sieve in ``details``. They stay in ``settings``, but do not print."""

    def describe_settings(self) -> str:
        unused = ("rule", "lag_rule", "lags")
        return ", ".join(f"{key} = {x}" for key, x in self.settings.items() if key not in unused)


def as_test_result(verdict: Verdict, *, show_seed: bool = True) -> TestResult:
    """A verdict as the combined test's result."""
    trend = verdict.trend
    with np.errstate(divide="ignore", invalid="ignore"):
        lags = int(choose_lags(standardise(verdict.series.values, trend), trend, "maic"))
    settings = {"trend": trend, "rule": "resampled", "draws": verdict.draws}
    settings |= {"lag_rule": "maic", "lags": lags}
    if show_seed:
        settings["seed"] = verdict.seed
    return _CombinedResult(
        name="Combined test",
        statistic=verdict.pvalue,
        distribution=_UNIFORM,
        nobs=verdict.nobs,
        null_hypothesis=UNIT_ROOT,
        alternative_hypothesis=STATIONARY[trend],
        settings=settings,
        notes=(*verdict.series.notes, *(step.text for step in wording.steps_taken(verdict))),
        details=_Details(verdict),
    )


def pooled_score(y: Floats, alpha: float, **options: Any) -> float:
    """One series' statistic, for a study that pools one copy of each series into one null.

    Where the pooled null is not what decides, it passes or fails any critical value.
    """
    verdict = judge(y, **options)
    weighing = verdict.weighing
    if verdict.pays_for_trend or verdict.explosive_root:
        return np.inf if weighing.least_pvalue <= alpha and verdict.pvalue <= alpha else -np.inf
    if weighing.bound <= alpha:
        return np.inf
    return weighing.log_ratio if weighing.least_pvalue <= alpha else -np.inf


def pooled_copy(y: Floats, rng: np.random.Generator, **options: Any) -> float:
    """The statistic of one bootstrap copy of ``y``, for the same kind of study."""
    weighing: Weighing = judge(y, **options).weighing
    copy = weighing.flipped(1, rng) * weighing.plausible_walks(rng.random(1))
    return float(weighing.log_ratios(copy)[0])


@shared_options
def combined_unit_root_test(
    y: Any,
    *,
    trend: str = "c",
    draws: int = 999,
    rng: Seed = 0,
    transform: str = "level",
    season: SeasonOption = "auto",
    spikes: str = "auto",
) -> TestResult:
    """The recommended unit-root test, which keeps its size under most short-run dynamics.

    It asks which explain the series' spectrum better, walks or stationary models, and takes its
    p-value from a wild bootstrap, which allows for a changing variance.

    Parameters
    ----------
    $y
    $trend_or_auto
    $draws
    $rng
    $transform
    $season
    $spikes

    Returns
    -------
    TestResult
        Its statistic is the p-value itself. ``details["odds"]`` are the odds of stationarity.
        ``details`` also has the variance ratio ("exact" and "sieve") and the scaling ratio
        ("wavestrap"), which are computed when first read and do not enter the p-value.
        ``settings["lags"]`` is the order of that sieve.

    References
    ----------
    The test is Wavecore's own. It builds on Elliott, Müller and Watson (2015), Francke and de Vos
    (2007) and Cavaliere and Taylor (2008).

    Examples
    --------
    >>> import numpy as np, wavecore
    >>> wavecore.combined_unit_root_test(np.random.default_rng(1).normal(size=200)).rejects()
    True
    """
    verdict = judge(
        y, trend=trend, draws=draws, rng=rng, transform=transform, season=season, spikes=spikes
    )
    return as_test_result(verdict, show_seed=bool(checks.seed_setting(rng)))
