"""The Cointegration page's settings, and its analysis from prepared data.

``analyse`` does it all, for a report. The page calls the steps one by one, to answer sooner.
The tables and sentences are in ``cointegration_readings``.
"""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats
from wavecore.cointegration import structure
from wavecore.cointegration.groups import MAX_GROUPS, group_label, maturity_groups
from wavecore.cointegration.johansen import johansen_rank
from wavecore.cointegration.memory import integration_orders
from wavecore.cointegration.pairs import pairwise_tests
from wavecore.cointegration.panel import MAX_SERIES, Panel, as_panel
from wavecore.cointegration.residual import TESTS, residual_cointegration_test
from wavecore.cointegration.result import RankResult
from wavecore.cointegration.variance_ratio import RankRatio, cointegration_rank
from wavecore.data.dataset import Dataset
from wavecore.data.examples import EXAMPLES
from wavecore.data.preparation import Preparation, Prepared, prepare
from wavecore.errors import InputError
from wavecore.inference.result import TestResult
from wavecore.observations import as_observations
from wavecore.progress import steps
from wavecore.unitroot.combined import combined_unit_root_test
from wavecore.unitroot.diagnosis import order_from_differences
from wavecore.unitroot.trend_choice import AUTO, suggest_trend

ORDERS = {"one": "1 (unit roots)", "given": "Given", "estimate": "Estimated"}


@dataclass(frozen=True)
class CointegrationSettings:
    """None means automatic, except that ``wavelet=None`` is Nielsen's test.

    ``d`` counts only if ``order`` is "given". ``shown_rank`` is the rank at which trends and
    relations are drawn. Each of ``groups`` is a tuple of column names.
    """

    trend: str = AUTO
    alpha: float = 0.05
    wavelet: str | None = "haar"
    wavestrap_wavelet: str | None = None
    d1: float = 0.1
    order: str = "one"
    d: float = 1.0
    johansen_trend: str | None = None
    johansen_statistic: str = "trace"
    johansen_lags: int | str = "hq"
    johansen_method: str = "simulated"
    draws: int | None = None
    seed: int = 0
    shown_rank: int | None = None
    dependent: str | None = None
    groups: tuple[tuple[str, ...], ...] | None = None

    def __post_init__(self) -> None:
        checks.choice("order", self.order, ORDERS)
        RankRatio("c" if self.trend == AUTO else self.trend, self.wavelet, self.d1, self.d)
        checks.significance(self.alpha)
        checks.generator(self.seed)
        if self.shown_rank is not None:
            checks.whole("The rank shown", self.shown_rank, 0, MAX_SERIES)
        if self.groups is not None:
            if not isinstance(self.groups, list | tuple) or len(self.groups) > MAX_GROUPS:
                raise InputError(f"groups must be at most {MAX_GROUPS} lists of column names.")
            groups = tuple(Preparation(columns=group).columns for group in self.groups)
            object.__setattr__(self, "groups", groups)

    def for_rank(self) -> "CointegrationSettings":
        """Without the choices that leave the rank alone, so that they do not spoil its cache."""
        return replace(self, shown_rank=None, dependent=None, groups=None)


def default_columns(dataset: Dataset, preparation: Preparation) -> tuple[str, ...]:
    """The panel to open with: the series under study, and those it can be tested with.

    They are its maturity's columns if the names give one. An example that mixes unlike series
    contributes only those whose changes are most like its own.
    """
    names = [name for name in dataset.frame.columns if name != preparation.minus]
    if len(names) < 2:
        return tuple(dataset.frame.columns)
    first = preparation.column if preparation.column in names else names[0]
    names = next((list(group) for group in maturity_groups(names) if first in group), names)
    usable = [first]
    for name in names[: 2 * MAX_SERIES]:
        if name != first and len(usable) < MAX_SERIES:
            try:
                as_panel(prepare(dataset, preparation, [*usable, name]).frame)
            except InputError:
                continue
            usable.append(name)
    if len(usable) == 1:
        # The page then says what is wrong with this pair.
        return first, next(name for name in names if name != first)
    if any(dataset.name == example.title for example in EXAMPLES.values()):
        likeness = prepare(dataset, preparation, usable).frame.diff().corr()[first]
        usable = list(likeness.nlargest(max(2, int((likeness > 0.3).sum()))).index)
    return tuple(name for name in names if name in usable)


def prepare_panel(dataset: Dataset, preparation: Preparation) -> Prepared:
    """The user's panel, or the default one, over its common span."""
    columns = preparation.columns or default_columns(dataset, preparation)
    return prepare(dataset, preparation, columns)


@dataclass(frozen=True, eq=False)
class RankComparison:
    """The three methods on one panel. Johansen's is None if it could not run: see ``skipped``."""

    panel: Panel
    trend: str
    trending: tuple[str, ...]
    wavelet: RankResult
    wavestrap: RankResult
    johansen: RankResult | None
    skipped: str = ""

    @property
    def results(self) -> dict[str, RankResult]:
        """Each method's result, under its short name."""
        ratio = "Wavelet test" if self.wavelet.settings["wavelet"] else "Nielsen's test"
        results = {"Johansen": self.johansen, ratio: self.wavelet, "Wavestrap": self.wavestrap}
        return {name: result for name, result in results.items() if result is not None}

    @property
    def rank(self) -> int:
        """The middle one of the ranks; of two, the lower."""
        ranks = sorted(result.rank for result in self.results.values())
        return ranks[(len(ranks) - 1) // 2]

    @property
    def test(self) -> RankRatio:
        """The ratio test as it was run, with any estimate of d."""
        return RankRatio(*(self.wavelet.settings[key] for key in ("trend", "wavelet", "d1", "d")))


def rank_options(settings: CointegrationSettings, trend: str) -> dict[str, dict[str, Any]]:
    """The keywords of each method's public function."""
    shared = {"alpha": settings.alpha, "rng": settings.seed}
    shared |= {} if settings.draws is None else {"draws": settings.draws}
    d = {"one": 1.0, "given": settings.d, "estimate": "estimate"}[settings.order]
    ratio = {"trend": trend, "wavelet": settings.wavelet, "d": d, "d1": settings.d1}
    resampling = {"method": "wavestrap", "wavestrap_wavelet": settings.wavestrap_wavelet}
    johansen = {
        "trend": settings.johansen_trend or trend,
        "statistic": settings.johansen_statistic,
        "lags": settings.johansen_lags,
        "method": settings.johansen_method,
    }
    return {
        "wavelet": ratio | shared,
        "wavestrap": ratio | resampling | shared,
        "johansen": johansen | shared,
    }


def compare_ranks(frame: pd.DataFrame, settings: CointegrationSettings) -> RankComparison:
    """Run the three methods. Automatic terms include a trend if any series shows one."""
    panel = as_panel(frame)
    rows = zip(panel.names, panel.values, strict=True)
    trending = tuple(name for name, values in rows if suggest_trend(values).trend == "ct")
    trend = settings.trend if settings.trend != AUTO else "ct" if trending else "c"
    results: dict[str, Any] = {}
    for method, options in steps(rank_options(settings, trend).items()):
        if method != "johansen":
            results[method] = cointegration_rank(panel, **options)
            continue
        try:
            results[method] = johansen_rank(panel, **options)
        except InputError as error:
            results |= {method: None, "skipped": str(error)}
    return RankComparison(panel, trend, trending, **results)


def check_integration(panel: Panel, trend: str, alpha: float, seed: int) -> pd.DataFrame:
    """A row a series: the combined test's p-value, the order of integration, the estimated d."""
    rows: list[tuple[float, int | None]] = []
    for values in steps(panel.values):
        series = as_observations(values)
        try:
            level = combined_unit_root_test(series, trend=trend, rng=seed)
        except InputError:
            rows.append((np.nan, None))
            continue
        order = 0 if level.rejects(alpha) else order_from_differences(series, alpha, 999, seed)[0]
        rows.append((level.pvalue, order))
    found = pd.DataFrame(rows, list(panel.names), ["p", "order"], dtype=float)
    return found.assign(d=integration_orders(panel.standardised("c")[0], trend))


@dataclass(frozen=True, eq=False)
class Structure:
    """What the ratio test's eigenvectors give at one rank, and unrelated series' eigenvalues."""

    rank: int
    trends: structure.Combinations
    relations: structure.Combinations
    eigenvalues: Floats
    unrelated: Floats


def find_structure(ranks: RankComparison, shown_rank: int | None) -> Structure:
    """The trends and relations at ``shown_rank``, or else at the rank found."""
    panel = ranks.panel
    rank = ranks.rank if shown_rank is None or shown_rank > panel.count else shown_rank
    arguments = panel, ranks.trend, ranks.wavelet.vectors.to_numpy(), rank
    return Structure(
        rank,
        structure.common_trends(*arguments),
        structure.long_run_relations(*arguments),
        ranks.wavelet.eigenvalues[::-1],
        structure.unrelated_eigenvalues(ranks.test, panel.count, ranks.wavelet.nobs),
    )


def residual_options(
    ranks: RankComparison, settings: CointegrationSettings
) -> dict[str, dict[str, Any]]:
    """The keywords of each residual test."""
    names = ranks.panel.names
    dependent = settings.dependent if settings.dependent in names else names[0]
    shared = {"trend": ranks.trend, "dependent": dependent, "rng": settings.seed}
    shared |= {} if settings.draws is None else {"draws": settings.draws}
    options = {test: {"test": test} | shared for test in TESTS}
    options["fan_gencay"]["wavelet"] = settings.wavelet or "haar"
    return options


def residual_tests(panel: Panel, options: dict[str, dict[str, Any]]) -> dict[str, TestResult | str]:
    """Under each test's name, its result or why it could not run."""
    results: dict[str, TestResult | str] = {}
    for test, keywords in steps(options.items()):
        try:
            results[TESTS[test]] = residual_cointegration_test(panel, **keywords)
        except InputError as error:
            results[TESTS[test]] = str(error)
    return results


def chosen_groups(dataset: Dataset, settings: CointegrationSettings) -> tuple[tuple[str, ...], ...]:
    """The user's groups while they fit the data, or else one for each maturity."""
    known = set(dataset.frame.columns)
    if settings.groups is not None and all(known.issuperset(group) for group in settings.groups):
        return settings.groups
    return maturity_groups(dataset.frame.columns)


def compare_groups(
    dataset: Dataset,
    preparation: Preparation,
    groups: Sequence[Sequence[str]],
    settings: CointegrationSettings,
) -> dict[str, RankComparison | str]:
    """Under each group's label, its ranks over its own common span, or why it has none."""
    compared: dict[str, RankComparison | str] = {}
    for position, names in enumerate(steps(groups)):
        label = group_label(names, position)
        label += f" ({position + 1})" * (label in compared)
        try:
            compared[label] = compare_ranks(prepare(dataset, preparation, names).frame, settings)
        except InputError as error:
            compared[label] = str(error)
    return compared


@dataclass(frozen=True, eq=False)
class CointegrationAnalysis:
    """Everything that the page shows of one panel."""

    ranks: RankComparison
    integration: pd.DataFrame
    structure: Structure
    pairs: pd.DataFrame
    residual: dict[str, TestResult | str]


def analyse(
    prepared: Prepared, settings: CointegrationSettings, run: Callable[..., Any] = operator.call
) -> CointegrationAnalysis:
    """The whole analysis of ``prepare_panel``'s data. Groups are left to ``compare_groups``.

    Each step goes through ``run`` with the page's own arguments, so that a cache can serve both.
    """
    ranks = run(compare_ranks, prepared.frame, settings.for_rank())
    return CointegrationAnalysis(
        ranks,
        run(check_integration, ranks.panel, ranks.trend, settings.alpha, settings.seed),
        run(find_structure, ranks, settings.shown_rank),
        run(pairwise_tests, ranks.panel, ranks.test, settings.seed),
        run(residual_tests, ranks.panel, residual_options(ranks, settings)),
    )
