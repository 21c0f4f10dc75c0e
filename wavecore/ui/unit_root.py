"""The controls of the Unit root and Screen pages."""

from typing import Any

import streamlit as st

from wavecore.report.power import ORDERS
from wavecore.report.unit_root import SingleTestSettings, UnitRootSettings
from wavecore.series.autoregression import LAG_RULES
from wavecore.ui.controls import Controls
from wavecore.ui.glossary import tip
from wavecore.ui.widgets import TREND_LABELS, alpha_select, seed_input
from wavecore.unitroot.ng_perron import FORMS
from wavecore.unitroot.phillips_perron import BandwidthTest
from wavecore.unitroot.ratio import METHODS, RatioTest
from wavecore.unitroot.registry import TESTS, option_names
from wavecore.unitroot.trend_choice import AUTO
from wavecore.wavelets.filters import WAVELETS

_COUNTS = {count: str(count) for count in range(41)}
_OPTIONS: dict[str, tuple[str, dict[Any, str], str | None]] = {
    "d": (
        "Fractional order d",
        {d: f"{d:g}" + " (Breitung)" * (d == 1) for d in ORDERS},
        "Fractional order",
    ),
    "detrend": ("Detrending", {"ols": "OLS", "gls": "GLS"}, None),
    "wavelet": ("Wavelet filter", dict(WAVELETS), "Wavelet filter"),
    "level": ("Level", {level: str(level) for level in range(1, 9)}, "Level"),
    "transform": ("Transform", {"dwt": "DWT", "modwt": "MODWT"}, None),
    "bandwidth": ("Bandwidth", _COUNTS, "Bandwidth"),
    "lags": ("Lags", {rule: f"By {name}" for rule, name in LAG_RULES.items()} | _COUNTS, "Lags"),
    "statistic": ("Statistic", dict(FORMS), None),
}
"""For each option that has a control: its label, its choices and its glossary term."""


def trend_control() -> None:
    """The deterministic terms, which change the answer too much to stand under "Advanced"."""
    trends = {AUTO: "As the data suggest"} | TREND_LABELS
    Controls(UnitRootSettings).select(
        "trend", "Allow for", trends, radio=True, help=tip("Deterministic terms")
    )


def advanced() -> UnitRootSettings:
    controls = Controls(UnitRootSettings)
    with st.expander("Advanced"):
        left, middle, right = st.columns(3)
        alpha_select(controls, at=left)
        draws = {count: f"{count:,}" for count in (499, 999, 4999, 9999)}
        controls.select("draws", "Draws", draws, at=middle, help=tip("Draws"))
        seed_input(controls, at=right)
    return controls.value


def single_test_controls(trend: str) -> SingleTestSettings:
    """The choice of one test, and a control for each of its options."""
    controls = Controls(SingleTestSettings)
    offered = {
        key: f"{test.label}: {test.reference}"
        for key, test in TESTS.items()
        if trend in test.trends or "trend" not in option_names(key)
    }
    key = controls.select("test", "Test", offered)
    with st.container(horizontal=True):
        for name in option_names(key):
            if name in _OPTIONS:
                label, choices, term = _OPTIONS[name]
                if name == "lags" and issubclass(TESTS[key], BandwidthTest):
                    choices = _COUNTS
                hint = tip(term) if term else None
                controls.select(name, label, {None: "Default"} | choices, help=hint)
        if issubclass(TESTS[key], RatioTest):
            methods = {name: text.partition(",")[0].capitalize() for name, text in METHODS.items()}
            controls.select("method", "P-value", methods)
    return controls.value
