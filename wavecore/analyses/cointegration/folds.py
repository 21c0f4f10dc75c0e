"""The details behind the answer on a whole panel, each computed when its fold is opened."""

from collections.abc import Mapping
from typing import Any

from wavecore.analyses.blocks import (
    Blocks,
    Caution,
    Code,
    Explanation,
    Figure,
    Fold,
    Heading,
    Methods,
    Note,
    Section,
    Text,
    notes,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.cointegration import figures, tables, wording
from wavecore.analyses.cointegration.settings import CointegrationSettings
from wavecore.analyses.controls import Choice
from wavecore.analyses.python import call
from wavecore.analyses.running import heavy
from wavecore.answers.ties.diagnosis import PanelDiagnosis, run_other_tests
from wavecore.answers.ties.integration import check_integration
from wavecore.answers.ties.pairs import cointegrated_pairs
from wavecore.answers.ties.single_tests import residual_cointegration_test
from wavecore.answers.ties.structure import (
    common_trends,
    long_run_relations,
    unrelated_eigenvalues,
)
from wavecore.cointegration.residual import TESTS
from wavecore.cointegration.result import RankResult
from wavecore.cointegration.variance_ratio import RankRatio, cointegration_rank
from wavecore.cointegration.volatility import shared_volatility
from wavecore.cointegration.wild import WILD_DRAWS
from wavecore.errors import InputError
from wavecore.inference.result import TestResult

SECONDS_A_VALUE = 6e-8
"""The time to draw one value of one series and test it, on one core."""


def rank_seconds(shape: tuple[int, ...], draws: int | None) -> float:
    """Roughly how long the answer takes, if half the ranks are rejected."""
    nobs, count = shape
    return SECONDS_A_VALUE * nobs * count * (draws or WILD_DRAWS) * (1 + count / 2)


def _seconds(found: PanelDiagnosis, draws: float) -> float:
    return SECONDS_A_VALUE * found.panel.values.size * draws


def _code(found: PanelDiagnosis, calls: Mapping[str, str]) -> Code:
    """Several calls as one dict, so that Jupyter shows them all."""
    lines = "".join(f"    {name!r}: {source},\n" for name, source in calls.items())
    return Code(f"{{\n{lines}}}", found.panel.frame())


def ranks(found: PanelDiagnosis, chosen: CointegrationSettings) -> Blocks:
    yield Figure("Each rank's test", figures.rank_figure(found.answer))
    yield Text(wording.read_rank_figure(found))
    yield notes(wording.answer_notes(found))
    yield Explanation(wording.ANSWER_EXPLAINED)
    yield Heading("The other tests")
    options = chosen.other_options(found.trend)
    seconds = _seconds(found, 3 * (chosen.draws or 999))
    others = yield from heavy("Run the other tests", seconds, run_other_tests, found.panel, options)
    ran = {key: result for key, result in others.items() if isinstance(result, RankResult)}
    yield Text(found.differences(tables.picked_ranks(ran)))
    for key, reason in others.items():
        if isinstance(reason, str):
            yield Caution(reason, f"Not run: {tables.method_name(key)}")
    yield tables.table("Rank tests", tables.rank_table(found.answer, ran))
    yield notes(wording.other_notes(found.alpha, ran))
    yield Figure("Shared volatility", figures.volatility_figure(shared_volatility(found.panel)))
    yield Text(wording.WHEN_THEY_DIFFER)
    yield Explanation(wording.OTHERS_EXPLAINED)
    if ran:
        calls = {
            key: call("johansen_rank" if key == "johansen" else "cointegration_rank", "frame", **x)
            for key, x in options.items()
            if key in ran
        }
        yield _code(found, calls)
        yield Methods(wording.other_methods(ran))


def integration(found: PanelDiagnosis) -> Blocks:
    panel, seconds = found.panel, 0.05 * found.panel.count
    checked = yield from heavy("Test each series", seconds, check_integration, panel, found.alpha)
    yield tables.table("Orders of integration", tables.integration_table(checked))
    yield Text(wording.read_integration(checked, panel.nobs))
    each = call("diagnose", "frame[name]", trend="auto", alpha=found.alpha)
    names = list(checked.dropna(subset="p").index)
    yield Code(f"{{name: {each} for name in {names!r}}}", panel.frame())
    yield Methods(wording.INTEGRATION_METHODS)


def structure(found: PanelDiagnosis, chosen: CointegrationSettings) -> Blocks:
    panel, rank = found.panel, chosen.shown_rank
    if rank is None or rank > panel.count:
        rank = found.rank
    options: dict[int | None, str] = {None: f"The rank found ({found.rank})"}
    options |= {each: f"Rank {each}" for each in range(panel.count + 1)}
    yield Choice(CointegrationSettings, "shown_rank", "Draw for", options)
    yield Heading("Long-run relations")
    relations = long_run_relations(panel, found.trend, found.answer.vectors.to_numpy(), rank)
    if rank:
        yield Figure("Long-run relations", figures.paths_figure(relations.paths, relations=True))
        yield Figure("Weights of the relations", figures.weights_figure(relations))
        yield tables.weights("Relations' weights", relations)
    yield Text(wording.read_relations(relations))
    yield Section("", _trends(found, chosen, rank))


def _trends(found: PanelDiagnosis, chosen: CointegrationSettings, rank: int) -> Blocks:
    yield Heading("Common trends")
    # Only the eigenvectors are used, so the fewest draws will do.
    options: dict[str, Any] = chosen.other_options(found.trend)["wavelet"] | {
        "draws": 99,
        "alpha": 0.05,
    }
    ratio = cached(cointegration_rank, found.panel, **options)
    trends = common_trends(found.panel, found.trend, ratio.vectors.to_numpy(), rank)
    if 0 < rank < found.panel.count:
        yield Figure("Common trends", figures.paths_figure(trends.paths, relations=False))
        yield Figure("Weights of the trends", figures.weights_figure(trends))
        yield tables.weights("Trends' weights", trends)
    yield Text(wording.read_trends(found.panel.count, rank))
    test = RankRatio(*(ratio.settings[key] for key in ("trend", "wavelet", "d1", "d")))
    unrelated = cached(unrelated_eigenvalues, test, found.panel.count, ratio.nobs)
    ascending = ratio.eigenvalues[::-1]
    yield Figure("Eigenvalues", figures.eigenvalue_figure(ascending, unrelated, rank))
    yield Text(wording.read_eigenvalues(ascending, unrelated))
    answer = call("diagnose_panel", "frame", **chosen.options)
    calls = {
        "relations, before scaling": f"{answer}.answer.vectors.iloc[:, :{rank}]",
        "trends, before scaling": call("cointegration_rank", "frame", **options)
        + f".vectors.iloc[:, {rank}:]",
    }
    yield _code(found, calls)


def pairs(found: PanelDiagnosis, chosen: CointegrationSettings) -> Blocks:
    count = found.panel.count
    options: dict[str, Any] = {"trend": found.trend, "alpha": found.alpha, "rng": chosen.seed}
    # A third of the pairs are taken to need all their draws.
    seconds = _seconds(found, (count - 1) * max(WILD_DRAWS, count**2 / 2 / found.alpha) / 3)
    tested = yield from heavy("Test the pairs", seconds, cointegrated_pairs, found.panel, **options)
    yield Figure("Tied pairs", figures.pairs_figure(tested))
    yield Text(wording.read_pairs(tested, found.alpha, found.rank))
    yield Fold("The numbers", [tables.table("Pairs", tables.pairs_table(tested), sortable=True)])
    yield Explanation(wording.PAIRS_EXPLAINED)
    yield Code(call("cointegrated_pairs", "frame", **options), found.panel.frame())
    yield Methods(wording.PAIRS_METHODS)


def residual(found: PanelDiagnosis, chosen: CointegrationSettings) -> Blocks:
    names = found.panel.names
    dependent = chosen.dependent if chosen.dependent in names else names[0]
    label = "Series on the left of the regression"
    yield Choice(CointegrationSettings, "dependent", label, names, value=dependent)
    shared = {"trend": found.trend, "dependent": dependent, "method": "wild"} | chosen.drawing
    ran: dict[str, TestResult] = {}
    calls = {}
    for test, name in TESTS.items():
        options: dict[str, Any] = {"test": test, "wavelet": chosen.wavelet or "haar"} | shared
        # Each test's estimate covers both, so that one press of the button is enough.
        seconds = 0.0 if ran else _seconds(found, 4 * (chosen.draws or WILD_DRAWS))
        try:
            ran[name] = yield from heavy(
                "Run the residual tests",
                seconds,
                residual_cointegration_test,
                found.panel,
                **options,
            )
        except InputError as error:
            yield Caution(str(error), f"Not run: {name}")
        else:
            calls[name] = call("residual_cointegration_test", "frame", **options)
    if not ran:
        return
    yield tables.table("Residual tests", tables.residual_table(ran, found.alpha))
    yield Text(wording.read_residual(ran, found.alpha))
    yield Note(wording.residual_notes(ran))
    yield Explanation(wording.RESIDUAL_EXPLAINED)
    yield _code(found, calls)
    yield Methods(wording.RESIDUAL_METHODS)
