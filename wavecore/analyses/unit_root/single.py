"""The blocks that look at one test, or at one way of resampling."""

from typing import Any

from wavecore.analyses import common
from wavecore.analyses.blocks import Blocks, Code, Explanation, Figure, Text, notes
from wavecore.analyses.controls import Choice, Row
from wavecore.analyses.python import call
from wavecore.analyses.running import heavy
from wavecore.analyses.unit_root import context, copies, wording
from wavecore.analyses.unit_root.settings import (
    SingleTestSettings,
    UnitRootSettings,
    single_test_options,
)
from wavecore.analyses.workspace import Workspace
from wavecore.answers.persistence.diagnosis import Diagnosis
from wavecore.figures.nulls import null_figure
from wavecore.inference.result import TestResult
from wavecore.series.autoregression import LAG_RULES
from wavecore.unitroot.ng_perron import FORMS
from wavecore.unitroot.phillips_perron import BandwidthTest
from wavecore.unitroot.ratio import METHODS, RatioTest
from wavecore.unitroot.registry import TESTS, option_names
from wavecore.wavelets.filters import WAVELETS

_RESAMPLED_A_SECOND = 5e6
_RESAMPLERS = {"wavestrap": "Wavestrap", "packet": "Packet wavestrap", "sieve": "Sieve bootstrap"}
_COUNTS = {count: str(count) for count in range(41)}
_ORDERS = {d: f"{d:g}" for d in common.FRACTIONAL_ORDERS} | {1.0: "1 (Breitung)"}
_OPTIONS: dict[str, tuple[str, dict[Any, str], str | None]] = {
    "d": ("Fractional order d", _ORDERS, "Fractional order"),
    "detrend": ("Detrending", {"ols": "OLS", "gls": "GLS"}, None),
    "wavelet": ("Wavelet filter", dict(WAVELETS), "Wavelet filter"),
    "level": ("Level", {level: str(level) for level in range(1, 9)}, "Level"),
    "transform": ("Transform", {"dwt": "DWT", "modwt": "MODWT"}, None),
    "bandwidth": ("Bandwidth", _COUNTS, "Bandwidth"),
    "lags": ("Lags", {rule: f"By {name}" for rule, name in LAG_RULES.items()} | _COUNTS, "Lags"),
    "statistic": ("Statistic", dict(FORMS), None),
}
"""For each option that has a control: its label, its choices and its glossary term."""


def _another_test(key: str) -> dict[str, Any]:
    """Lags mean different things to different tests, so they start afresh."""
    return {"test": key, "lags": None}


def _controls(key: str, trend: str) -> Blocks:
    offered = {
        name: f"{test.label}: {test.reference}"
        for name, test in TESTS.items()
        if trend in test.trends or "trend" not in option_names(name) or name == key
    }
    yield Choice(SingleTestSettings, "test", "Test", offered, store=_another_test)
    controls = []
    for name in option_names(key):
        if name in _OPTIONS:
            label, choices, term = _OPTIONS[name]
            if name == "lags" and issubclass(TESTS[key], BandwidthTest):
                choices = _COUNTS
            options = {None: "Default"} | choices
            controls.append(Choice(SingleTestSettings, name, label, options, term=term))
    if issubclass(TESTS[key], RatioTest):
        methods = {name: text.partition(",")[0].capitalize() for name, text in METHODS.items()}
        controls.append(Choice(SingleTestSettings, "method", "P-value", methods))
    yield Row(controls)


def _result(name: str, result: TestResult, alpha: float) -> Blocks:
    yield Figure(name, null_figure(result, alpha))
    yield Text(wording.read_result(result, alpha))
    yield notes(wording.result_notes(result))


def one_test(work: Workspace, found: Diagnosis) -> Blocks:
    single, chosen = work.settings(SingleTestSettings), work.settings(UnitRootSettings)
    yield from _controls(single.test, found.trend)
    y, options = found.series, single_test_options(single, found.trend, chosen)
    seconds = options.get("draws", 0) * len(y) / _RESAMPLED_A_SECOND
    result = yield from heavy("Run this test", seconds, context.run_test, single.test, y, **options)
    yield from _result("Null distribution", result, chosen.alpha)
    yield Explanation(
        r"Nielsen's variance ratio is $\rho(d)=T^{2d}\|\hat y\|^2/\|\Delta_+^{-d}\hat y\|^2$, "
        r"where $\hat y$ is the detrended series and $\Delta_+^{-d}$ a fractional sum. Such a sum "
        "amplifies slow movement, so the ratio is low under a unit root. Trokić's scaling ratio "
        "is the same on the series' scaling coefficients. Fan and Gençay's statistic is minus the "
        "scaled share of energy at the fastest scales, which a unit root makes tiny."
    )
    yield Code(call(f"{single.test}_test", **options), y.to_frame())


def resampling(work: Workspace, found: Diagnosis) -> Blocks:
    y, trend = found.series, found.trend
    yield Choice(SingleTestSettings, "resampling", "Make copies by", _RESAMPLERS, radio=True)
    chosen, method = work.settings(UnitRootSettings), work.settings(SingleTestSettings).resampling
    seconds = chosen.draws * len(y) / _RESAMPLED_A_SECOND
    arguments = y, trend, method, chosen.draws, chosen.seed
    drawn = yield from heavy("Draw the copies", seconds, context.resample, *arguments)
    yield Figure("Resampled copies", copies.copies_figure(drawn.copies))
    yield Text(copies.read_copies(drawn))
    if drawn.nodes:
        yield Figure("Packet table", copies.packet_figure(drawn.nodes, drawn.kept, drawn.depth))
        yield Text(copies.read_nodes(drawn))
    yield from _result("Bootstrap distribution", drawn.result, chosen.alpha)
    options = {"trend": trend, "method": method, "draws": chosen.draws, "rng": chosen.seed}
    yield Code(call(f"{drawn.test}_test", **options), y.to_frame())
