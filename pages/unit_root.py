"""Whether a series has a unit root."""

import streamlit as st

from wavecore.data.preparation import Prepared
from wavecore.figures.nulls import null_figure, null_grid
from wavecore.figures.resampling import copies_figure, packet_figure
from wavecore.figures.series import series_figure
from wavecore.report import unit_root as analysis
from wavecore.report import unit_root_readings as reading
from wavecore.report.python import call
from wavecore.ui.charts import chart
from wavecore.ui.controls import Controls
from wavecore.ui.shell import cell, link, page
from wavecore.ui.tables import table
from wavecore.ui.text import answer, caution, notes, say
from wavecore.ui.unit_root import advanced, single_test_controls, trend_control
from wavecore.ui.widgets import how_it_works, series_bar, show_python
from wavecore.ui.work import compute, on_request
from wavecore.unitroot.combined import DESCRIPTION
from wavecore.unitroot.diagnosis import Diagnosis, diagnose

LIGHT_VALUES = 5_000_000
"""More draws times observations wait for a button."""
RESAMPLERS = {"wavestrap": "Wavestrap", "packet": "Packet wavestrap", "sieve": "Sieve bootstrap"}


def button(label: str) -> str | None:
    return label if chosen.draws * len(prepared.frame) > LIGHT_VALUES else None


def show_answer(diagnosis: Diagnosis) -> None:
    notes([reading.read_trend(diagnosis)])
    answer(diagnosis.headline, diagnosis.evidence)
    say(f"{diagnosis.integration} {diagnosis.advice}")
    for kind, sentence in diagnosis.cautions_by_kind.items():
        caution(sentence, reading.CAUTION_TITLES[kind])


def show_tests(diagnosis: Diagnosis, prepared: Prepared) -> None:
    arguments = prepared.series, diagnosis.trend, chosen.alpha, chosen.seed
    rates = compute(analysis.false_alarms, *arguments)
    say(reading.read_agreement(diagnosis, rates))
    table(reading.results_table(diagnosis, rates), "Unit-root tests", formats=reading.FORMATS)
    notes(reading.table_notes(diagnosis))
    with st.expander("Each test's trend, lags and observations", type="compact"):
        table(reading.settings_table(diagnosis), "Settings of the tests", formats=reading.FORMATS)
    how_it_works(
        f"The answer is never a vote. {DESCRIPTION} The sieve is the stronger near a unit root, "
        "and the wavestrap seldom misses plain noise."
    )
    show_python(call("diagnose", **chosen.options), prepared)
    st.subheader("How unusual is each statistic?", anchor=False)
    st.markdown(
        "Each grey curve shows where a statistic would fall if its null were true. A test rejects "
        "when the line for your series stands in the hatched region."
    )
    others = list(analysis.compared_tests(diagnosis).values())
    chart("Null distributions", null_grid, others, chosen.alpha)


def show_single_test(trend: str, prepared: Prepared) -> None:
    single = single_test_controls(trend)
    options = analysis.single_test_options(single, trend, chosen)
    wait = button("Run this test") if "draws" in options else None
    result = on_request(wait, analysis.run_test, single.test, prepared.series, **options)
    if result is None:
        return
    chart("Null distribution", null_figure, result, chosen.alpha)
    say(reading.read_result(result, chosen.alpha))
    notes(reading.result_notes(result))
    how_it_works(
        r"Nielsen's variance ratio is $\rho(d)=T^{2d}\|\hat y\|^2/\|\Delta_+^{-d}\hat y\|^2$, "
        r"where $\hat y$ is the detrended series and $\Delta_+^{-d}$ a fractional sum. Such a sum "
        "amplifies slow movement, so the ratio is low under a unit root. Trokić's scaling ratio "
        "is the same on the series' scaling coefficients. Fan and Gençay's statistic is minus the "
        "scaled share of energy at the fastest scales, which a unit root makes tiny."
    )
    show_python(call(f"{single.test}_test", **options), prepared)


def show_resampling(trend: str, prepared: Prepared) -> None:
    controls = Controls(analysis.SingleTestSettings)
    method = controls.select("resampling", "Make copies by", RESAMPLERS, radio=True)
    arguments = prepared.series, trend, method, chosen.draws, chosen.seed
    drawn = on_request(button("Draw the copies"), analysis.resample, *arguments)
    if drawn is None:
        return
    chart("Resampled copies", copies_figure, drawn.copies)
    say(reading.read_copies(drawn))
    if drawn.nodes:
        chart("Packet table", packet_figure, drawn.nodes, drawn.kept, drawn.depth)
        say(reading.read_nodes(drawn))
    chart("Bootstrap distribution", null_figure, drawn.result, chosen.alpha)
    say(reading.read_result(drawn.result, chosen.alpha))
    notes(reading.result_notes(drawn.result))
    options = {"trend": trend, "method": method, "draws": chosen.draws, "rng": chosen.seed}
    show_python(call(f"{drawn.test}_test", **options), prepared)


with page("unit_root", "Does this series have a unit root?"):
    prepared = series_bar()
    trend_control()
    top = st.container()
    chart("The series", series_figure, prepared.frame, prepared.label, 220)
    chosen = advanced()
    found = None
    with top, cell():
        found = on_request(button("Run the tests"), diagnose, prepared.series, **chosen.options)
        if found:
            show_answer(found)
    if found:
        with cell("Do the other tests agree?"):
            show_tests(found, prepared)
        with cell("One test, your way"):
            show_single_test(found.trend, prepared)
        with cell("Where do the resampled p-values come from?"):
            show_resampling(found.trend, prepared)
        link("variability", "Next: has its variability changed?")
