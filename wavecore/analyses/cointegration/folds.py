"""The details behind the answer on a whole panel, each computed when its fold is opened."""

from collections.abc import Mapping
from typing import Any

from wavecore.analyses.blocks import (
    Blocks,
    Caution,
    Code,
    Explanation,
    Figure,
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
from wavecore.answers.ties.eigenvalues import unrelated_eigenvalues
from wavecore.answers.ties.grades import STATIONARY
from wavecore.answers.ties.pairs import cointegrated_pairs
from wavecore.answers.ties.single_tests import bounds_test, residual_cointegration_test
from wavecore.cointegration.residual import TESTS
from wavecore.cointegration.result import RankResult
from wavecore.cointegration.variance_ratio import RankRatio
from wavecore.cointegration.volatility import shared_volatility
from wavecore.cointegration.wild import WILD_DRAWS
from wavecore.data.preparation import Prepared
from wavecore.errors import InputError
from wavecore.inference.result import TestResult

SECONDS_A_VALUE = 6e-8
"""The time to draw one value of one series and test it, on one core."""

SECONDS_A_PAIR = 0.03
"""The time to choose and fit the models of one small panel."""


def rank_seconds(shape: tuple[int, ...], draws: int | None) -> float:
    """Roughly how long the answer takes, if half the ranks are rejected."""
    nobs, count = shape
    return SECONDS_A_VALUE * nobs * count * (draws or WILD_DRAWS) * (3 + count / 2)


def _seconds(found: PanelDiagnosis, draws: float) -> float:
    return SECONDS_A_VALUE * found.panel.values.size * draws


def _code(found: PanelDiagnosis, calls: Mapping[str, str]) -> Code:
    """Several calls as one dict, so that Jupyter shows them all."""
    lines = "".join(f"    {name!r}: {source},\n" for name, source in calls.items())
    return Code(f"{{\n{lines}}}", found.panel.frame())


def other_tests(found: PanelDiagnosis, chosen: CointegrationSettings) -> Blocks:
    options = chosen.other_options(found.trend)
    seconds = _seconds(found, 3 * (chosen.draws or 999))
    others = yield from heavy("Run the other tests", seconds, run_other_tests, found.panel, options)
    ran = {key: result for key, result in others.items() if isinstance(result, RankResult)}
    yield Text(found.differences(tables.picked_ranks(ran)))
    for key, reason in others.items():
        if isinstance(reason, str):
            yield Caution(reason, f"Not run: {tables.method_name(key)}")
    yield tables.table("Rank tests", tables.rank_table(found, ran))
    yield notes(wording.rank_notes(found, ran))
    if ratio := ran.get("wavelet"):
        test = RankRatio(*(ratio.settings[key] for key in ("trend", "wavelet", "d1", "d")))
        unrelated = cached(unrelated_eigenvalues, test, found.panel.count, ratio.nobs)
        ascending = ratio.eigenvalues[::-1]
        yield Figure("Eigenvalues", figures.eigenvalue_figure(ascending, unrelated))
        yield Text(wording.read_eigenvalues(ascending, unrelated))
    yield Figure("Shared volatility", figures.volatility_figure(shared_volatility(found.panel)))
    yield Text(wording.WHEN_THEY_DIFFER)
    yield Explanation(wording.RANKS_EXPLAINED)
    calls = {
        key: call("johansen_rank" if key == "johansen" else "cointegration_rank", "frame", **x)
        for key, x in options.items()
        if key in ran
    }
    if ran:
        yield _code(found, calls)
        yield Methods(wording.other_methods(ran))
    yield Heading("One series on the others")
    yield Section("", _residual(found, chosen))


def orders_in_doubt(found: PanelDiagnosis) -> bool:
    """Whether some series may be stationary and some may not, so that the bounds test helps."""
    names = found.panel.names
    return not all(map(found.weighed.own.wanders, names)) and found.grade != STATIONARY


def orders(found: PanelDiagnosis, chosen: CointegrationSettings) -> Blocks:
    checked = found.weighed.own.to_frame()
    yield tables.table("Orders of integration", tables.integration_table(checked))
    yield Text(wording.read_integration(checked, found.panel.nobs))
    each = call(
        "diagnose", "frame[name]", trend="auto", alpha=found.alpha, season=None, spikes="keep"
    )
    names = list(checked.dropna(subset="p").index)
    yield Code(f"{{name: {each} for name in {names!r}}}", found.series)
    yield Methods(wording.INTEGRATION_METHODS)
    if orders_in_doubt(found):
        yield Heading("The bounds test, for series whose orders differ")
        yield Section("", _bounds(found, chosen))


def _dependent(found: PanelDiagnosis, chosen: CointegrationSettings) -> str:
    """The user's choice, or else the model's first series that does not lead the others."""
    if chosen.dependent in found.panel.names:
        return chosen.dependent
    if found.model is None:
        return found.panel.names[0]
    return next(name for name in found.model.panel.names if name != found.model.leader)


def _bounds(found: PanelDiagnosis, chosen: CointegrationSettings) -> Blocks:
    names, dependent = found.panel.names, _dependent(found, chosen)
    if any(map(found.weighed.own.twice_integrated, names)):
        yield Caution("This test does not allow for an I(2) series, and there may be one here.")
    yield Choice(CointegrationSettings, "dependent", "Series to explain", names, value=dependent)
    case = {"n": 1, "ct": 4}.get(found.weighed.model_trend, 3)
    options: dict[str, Any] = {"case": case, "dependent": dependent} | chosen.drawing
    seconds = _seconds(found, 8 * (chosen.draws or 999))
    result = yield from heavy("Run the bounds test", seconds, bounds_test, found.panel, **options)
    yield Text(wording.read_bounds(result, found.alpha))
    yield tables.table("Bounds test", tables.bounds_table(result, found.alpha))
    yield notes(wording.bounds_notes(result))
    yield Code(call("bounds_test", "frame", **options), found.series)
    yield Methods(wording.BOUNDS_METHODS)


def pairs(found: PanelDiagnosis, prepared: Prepared, chosen: CointegrationSettings) -> Blocks:
    count, frame, options = found.panel.count, prepared.frame, chosen.grading
    draws = max(WILD_DRAWS, count**2 / 2 / found.alpha)
    seconds = _seconds(found, (count - 1) * draws * 2) + SECONDS_A_PAIR * count * (count - 1) / 2
    tested = yield from heavy("Test the pairs", seconds, cointegrated_pairs, frame, **options)
    yield Figure("Tied pairs", figures.pairs_figure(tested))
    yield Text(wording.read_pairs(tested, found.alpha, found.ties))
    yield tables.table("Pairs", tables.pairs_table(tested), sortable=True)
    yield Explanation(wording.PAIRS_EXPLAINED)
    yield Code(call("cointegrated_pairs", "frame", **options), frame)
    yield Methods(wording.PAIRS_METHODS)


def _residual(found: PanelDiagnosis, chosen: CointegrationSettings) -> Blocks:
    names, dependent = found.panel.names, _dependent(found, chosen)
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
    yield Text(wording.read_residual(ran, found))
    yield Note(wording.residual_notes(ran))
    yield _code(found, calls)
    yield Methods(wording.RESIDUAL_METHODS)
