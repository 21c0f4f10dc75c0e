"""How often each test detects a root just below one."""

import streamlit as st

from wavecore.data.preparation import Preparation, prepare
from wavecore.errors import InputError
from wavecore.figures.curves import rates_figure
from wavecore.report import power
from wavecore.simulation.local_power import Curve
from wavecore.ui import state
from wavecore.ui.charts import chart
from wavecore.ui.controls import Controls
from wavecore.ui.glossary import tip
from wavecore.ui.shell import cell, page
from wavecore.ui.tables import table
from wavecore.ui.text import answer, notes, say
from wavecore.ui.widgets import (
    TREND_LABELS,
    alpha_select,
    how_it_works,
    show_python,
    wavelet_select,
)
from wavecore.ui.work import compute, on_request

STYLES: dict[str, dict[str, object]] = {
    "root": {"autorange": "reversed"},
    "half_life": {
        "type": "log",
        "autorange": "reversed",
        "tickvals": [1, 2, 5, 10, 20, 50, 100, 200, 500],
    },
}

controls = Controls(power.PowerSettings)


def sliders() -> None:
    left, middle, right = st.columns(3)
    controls.number("n", "Observations T", 50, 1000, at=left, slider=True, step=10)
    controls.number(
        "ma", "MA coefficient", -0.9, 0.9, at=middle, slider=True, step=0.1, help=tip("MA root")
    )
    alpha_select(controls, at=right)


def choices() -> None:
    left, middle, right = st.columns(3)
    orders = {d: f"{d:g}" for d in power.ORDERS}
    controls.several("orders", "Variance ratio: d", orders, at=left, help=tip("Fractional order"))
    ways = {"ols": "OLS", "gls": "GLS"}
    controls.several("detrend", "Detrending", ways, at=middle, help=tip("GLS detrending"))
    controls.select("trend", "Allow for", TREND_LABELS, at=right, help=tip("Deterministic terms"))
    left, middle, right = st.columns(3)
    controls.several("levels", "Scaling ratio: levels", range(1, 5), at=left, placeholder="None")
    controls.several("simulated", "Other tests", power.SIMULATED, at=middle, placeholder="None")
    controls.select("axis", "Horizontal axis", power.AXES, at=right, help=tip("Local alternative"))
    controls.toggle("size_adjusted", "Size-adjusted power", help=tip("Size-adjusted power"))
    with st.expander("Advanced"), st.container(horizontal=True):
        wavelet_select(controls)
        lags = {0: "None", 4: "4", "maic": "By modified AIC"}
        controls.select("lags", "Lags of the Dickey–Fuller tests", lags, help=tip("Lags"))


def own_series(chosen: power.PowerSettings) -> tuple[dict[str, float], list[str]]:
    try:
        prepared = compute(prepare, state.dataset(), state.settings(Preparation))
        c = compute(power.own_distance, prepared.series, chosen.trend)
    except InputError:
        return {}, []
    inside = 0 < c < chosen.c[-1]
    marks = {"Your series": power.on_axis(c, chosen.axis, chosen.n)} if inside else {}
    return marks, [power.read_own(prepared.label, c, len(prepared.frame), chosen)]


def show_power(chosen: power.PowerSettings) -> dict[str, Curve]:
    setting = chosen.c, chosen.n, chosen.alpha, chosen.ma, chosen.size_adjusted
    found = dict(compute(power.curves, chosen.exact_tests(), *setting))
    if others := chosen.simulated_tests():
        found |= on_request("Simulate the other tests", power.curves, others, *setting) or {}
    found[power.ENVELOPE] = compute(power.envelope, chosen.trend, *setting[:3])
    with top:
        answer(*power.read_power(found, chosen))
    marks, own = own_series(chosen)
    shown = {name: power.redrawn(curve, chosen.axis, chosen.n) for name, curve in found.items()}
    axis = power.AXES[chosen.axis], chosen.alpha, marks, STYLES.get(chosen.axis)
    chart("Local power", rates_figure, shown, *axis)
    missing = len(others) < len(chosen.simulated)
    notes(
        [
            "A unit root is at the left, and shocks fade faster to the right. Plain lines are "
            f"exact; those with markers come from {power.DRAWS:,} simulated series.",
            *own,
            "DF-GLS needs a constant or a trend, so it is left out." * missing,
        ]
    )
    return found


with page("local_power", "How often does a test notice that shocks fade?"):
    top = st.container()
    sliders()
    figure = st.container()
    choices()
    found = None
    with figure, cell():
        found = show_power(controls.value)
    how_it_works(
        r"The series is $y_t=(1-c/T)\,y_{t-1}+e_t+\theta e_{t-1}$, from zero, as in Nielsen's "
        "Figures 1 and 2. With Gaussian shocks, a ratio test rejects when a quadratic form in them "
        "is positive, and Imhof's integral gives the chance of that from its eigenvalues."
    )
    show_python(power.python(controls.value))

    if found:
        with cell("How many observations do I need?"):
            left, right = st.columns(2)
            controls.number(
                "half_life", "To detect a half-life of (periods)", 5.0, 5000.0, at=left, step=5.0
            )
            targets = {share: f"{share:.0%} of the time" for share in (0.5, 0.8, 0.9)}
            controls.select("target", "With success", targets, at=right)
            rows = power.efficiency_table(found, controls.value)
            table(rows, "Efficiency", formats=power.FORMATS)
            notes([f"Pitman efficiency: {tip('Pitman efficiency')} A blank is beyond the chart."])

    with cell("How often does it cry wolf?"):
        chosen = controls.value
        sizes = dict(compute(power.sizes, chosen.exact_tests(), chosen.n, chosen.alpha))
        if others := chosen.simulated_tests():
            button = "Simulate the other tests' false alarms"
            sizes |= on_request(button, power.sizes, others, chosen.n, chosen.alpha) or {}
        if sizes:
            chart("Size against the MA root", rates_figure, sizes, "MA coefficient", chosen.alpha)
            say(power.read_sizes(sizes, chosen.alpha))
