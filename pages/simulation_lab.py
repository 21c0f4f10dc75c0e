"""Simulate the papers' processes, and measure size and power."""

import streamlit as st

from wavecore.data.preparation import Preparation
from wavecore.figures.curves import rates_figure
from wavecore.figures.series import series_figure
from wavecore.report import lab
from wavecore.report.replication import read_comparison
from wavecore.simulation.processes import KINDS, MAX_LENGTH, STARTS
from wavecore.simulation.replication import compare, presets
from wavecore.simulation.study import study_table
from wavecore.ui import state
from wavecore.ui.charts import chart
from wavecore.ui.controls import Controls
from wavecore.ui.glossary import tip
from wavecore.ui.shell import cell, page, script
from wavecore.ui.studies import study
from wavecore.ui.tables import table
from wavecore.ui.text import notes, say
from wavecore.ui.widgets import TREND_LABELS, alpha_select, seed_input, show_python
from wavecore.ui.work import compute

REPLICATIONS = {count: f"{count:,}" for count in (200, 1000, 5000, 20_000)}
SCHEMES = {"full": "Full, as a user gets", "pooled": "Pooled, as in the papers"}

controls = Controls(lab.LabSettings)


def show_process() -> None:
    left, right = st.columns([2, 1])
    key = controls.select("process", "Process", {k: x.label for k, x in KINDS.items()}, at=left)
    kind = KINDS[key]
    if st.session_state.setdefault("lab process", key) != key:
        state.update(lab.LabSettings, coefficient=kind.usual, coefficients=None)
        st.session_state["lab process"] = key
    controls.number("n", "Observations", 16, MAX_LENGTH, at=right, step=50)
    left, right = st.columns(2)
    bounds = float(kind.low), float(kind.high)
    controls.number("coefficient", kind.coefficient, *bounds, at=left, slider=True, step=0.01)
    if kind.has_root:
        meaning = "1 is a unit root. In a system it is the root, or the order, of the last gap."
        controls.number("root", "Root", 0.0, 1.0, at=right, slider=True, step=0.01, help=meaning)
    with st.expander("Drift, trend, outliers and seed"):
        left, middle, right = st.columns(3)
        controls.number("drift", "Drift", -10.0, 10.0, at=left, step=0.1, help=tip("Drift"))
        controls.number("slope", "Slope of an added trend", -10.0, 10.0, at=middle, step=0.1)
        controls.select("start", "Start", STARTS, at=right)
        controls.number("outlier_size", "Size of outliers", 0.0, 100.0, at=left, step=1.0)
        controls.number("outlier_share", "Share of outliers", 0.0, 1.0, at=middle, step=0.05)
        seed_input(controls, at=right)
    data = compute(lab.simulated_data, controls.value.parameters, controls.value.seed)
    chart("One draw", series_figure, data.frame, "Simulated", 240)
    with st.container(horizontal=True):
        following = {"seed": (controls.value.seed + 1) % 2**31}
        st.button("Draw another", None, None, state.update, (lab.LabSettings,), following)
        if st.button("Use it as the data", help="It replaces the data that are loaded now."):
            state.use(data, Preparation(columns=tuple(data.frame)))
            target = "unit_root" if kind.has_root else "variability"
            st.switch_page(script("cointegration" if data.frame.shape[1] > 1 else target))


def study_controls() -> None:
    chosen = controls.value
    offered = lab.offered_tests(chosen.process, chosen.trend)
    if chosen.tests and not set(chosen.tests) & set(offered):
        state.update(lab.LabSettings, tests=tuple(offered)[:1])
    left, right = st.columns([2, 1])
    controls.several("tests", "Tests", list(offered), at=left)
    controls.select("trend", "Allow for", TREND_LABELS, at=right, help=tip("Deterministic terms"))
    left, middle, right = st.columns(3)
    if KINDS[chosen.process].has_root:
        controls.text("roots", "Roots to try", at=left, placeholder="As above")
    controls.text("coefficients", "Coefficients to try", at=middle, placeholder="As above")
    controls.text("lengths", "Lengths to try", at=right, placeholder="As above")
    left, middle, right = st.columns(3)
    controls.select("replications", "Replications", REPLICATIONS, at=left, help=tip("Replications"))
    alpha_select(controls, at=middle)
    controls.select("scheme", "Resampled tests", SCHEMES, at=right, help=tip("Pooled scheme"))
    controls.toggle("size_adjusted", "Size-adjusted power", help=tip("Size-adjusted power"))


def show_study() -> None:
    chosen = controls.value
    cells = lab.study_cells(chosen)
    rows = study_table(cells, study("Run the study", cells))
    if len(rows):
        rows = lab.named(rows, cells, chosen.tests)
        axis, curves = lab.study_curves(rows)
        style = {"autorange": "reversed"} if axis == "root" else None
        chart("Rejection rates", rates_figure, curves, lab.AXES[axis], chosen.alpha, None, style)
        say(lab.read_study(rows, cells))
        table(rows, "Study", formats=lab.FORMATS, sortable=True)
    show_python(lab.python(chosen))


def show_replication() -> None:
    left, right = st.columns([3, 1])
    titles = {key: f"{preset.title}: {preset.about}" for key, preset in presets().items()}
    key = controls.select("preset", "Table", titles, at=left)
    most = controls.select("preset_replications", "Replications, at most", REPLICATIONS, at=right)
    preset = presets()[key].scaled(most)
    rows = compare(preset, study("Rerun the table", preset.cells))
    if len(rows):
        say(read_comparison(rows))
        table(rows, "Replication", formats=lab.FORMATS)
        notes(["The gap allowed is three standard errors of both simulations."])
        if not rows["within"].all():
            notes([f"On this table's gaps at full size: {preset.cause}"] * bool(preset.cause))


with page("simulation_lab", "How do the tests behave when the truth is known?"):
    with cell("Pick a process"):
        show_process()
    with cell("Measure size and power"):
        study_controls()
        show_study()
    with cell("Rerun a published table"):
        show_replication()
