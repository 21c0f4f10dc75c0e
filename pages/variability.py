"""Whether a series' variability has changed."""

import streamlit as st

from wavecore.data.preparation import Preparation, Prepared
from wavecore.figures import variability as figures
from wavecore.figures.series import series_figure
from wavecore.report import variability as analysis
from wavecore.report.python import call
from wavecore.stationarity.bootstrap import MAX_LEVEL, Bootstrap
from wavecore.stationarity.cautions import find_cautions
from wavecore.ui import state
from wavecore.ui.charts import chart
from wavecore.ui.controls import Controls
from wavecore.ui.glossary import tip
from wavecore.ui.shell import cell, page
from wavecore.ui.tables import table
from wavecore.ui.text import answer, caution, notes, say
from wavecore.ui.widgets import (
    alpha_select,
    how_it_works,
    seed_input,
    series_bar,
    show_python,
    wavelet_select,
)
from wavecore.ui.work import compute, on_request

LIGHT_VALUES = 200_000
"""More draws times observations wait for a button."""

controls = Controls(analysis.VariabilitySettings)


def offer(proposal: analysis.Proposal) -> bool:
    """Show the proposal, and return whether to go on without it."""
    if controls.value.as_it_is and proposal.field == "transform":
        caution(proposal.reason, "The result below may mislead")
    else:
        answer("One step first.", proposal.reason)
    with st.container(horizontal=True, vertical_alignment="center"):
        change = {proposal.field: proposal.value}
        st.button(proposal.action, None, None, state.update, (Preparation,), change, type="primary")
        return proposal.field == "transform" and controls.toggle("as_it_is", "Test it as it is")


def advanced() -> None:
    with st.expander("Advanced"), st.container(horizontal=True):
        wavelet_select(controls)
        levels = {None: "Automatic"} | {level: str(level) for level in range(1, MAX_LEVEL + 1)}
        controls.select("levels", "Levels", levels, help=tip("Level"))
        alpha_select(controls)
        draws = {count: f"{count:,}" for count in (199, 499, 999, 4999)}
        controls.select("draws", "Draws", draws, help=tip("Draws"))
        seed_input(controls)


def show_levels(found: Bootstrap, prepared: Prepared) -> None:
    st.markdown(
        "Each grey dot is the size of one swing, on a log scale. If nothing changed, the blue "
        "line would stay level, mostly inside the band."
    )
    chart("Variability by level", figures.panels_figure, found, found.levels)
    alpha = controls.value.alpha
    say(" ".join(analysis.read_panel(x, prepared.frequency, alpha) for x in found.levels))
    notes(analysis.method_notes(found))
    how_it_works(
        r"Each level's MODWT coefficients are squared, logged and lined up with the dates, then "
        r"smoothed by a running median with weights $1/\sqrt{1+|k|}$. A rise of 1.4 means swings "
        "twice as large. Stationary series drawn from a fitted ARMA model go through the same "
        "steps, the choice of span included (Bašta 2015). The overall p-value compares the "
        "smallest p-value of all levels with its own distribution in those draws."
    )
    show_python(
        call("second_order_stationarity_test", weights="all", **controls.value.options), prepared
    )


def show_contrasts(found: Bootstrap, prepared: Prepared) -> None:
    st.markdown(
        "If all swings shrink alike, only the variance has changed. If one level moves against "
        "another, so has the series' persistence."
    )
    panels = analysis.contrasts(found)
    names = {key: figures.panel_name(x, prepared.frequency) for key, x in panels.items()}
    if controls.value.contrasts and not set(controls.value.contrasts) & set(panels):
        state.update(controls.kind, contrasts=((1, len(found.levels)),))
    shown = [panels[key] for key in controls.several("contrasts", "Contrasts", names)]
    if shown:
        chart("Contrasts between levels", figures.panels_figure, found, shown)
        alpha = controls.value.alpha
        say(" ".join(analysis.read_panel(x, prepared.frequency, alpha) for x in shown))
        notes(["Contrasts take no part in the overall p-value."])


def span_controls(found: Bootstrap | None, nobs: int) -> None:
    left, right = st.columns([3, 1])
    span = controls.number(
        "span", "Span", 3, nobs | 1, at=left, slider=True, step=2, help=tip("Span")
    )
    if found:
        level = controls.select("span_level", "Level", range(1, len(found.levels) + 1), at=right)
        left, right = st.columns([3, 2])
        with left:
            chart("Smooth at your span", figures.span_figure, found, level, span)
        with right:
            chart("Cross-validation", figures.criterion_figure, found, level, span)
        st.markdown(
            "A short span follows the noise, and a long one irons out real change. "
            "Cross-validation picks the span that best predicts coefficients it has not seen."
        )
    controls.toggle("fix_span", "Use my span in the tests")


with page("variability", "Has the variability changed?"):
    prepared = series_bar()
    notes([analysis.NOT_A_UNIT_ROOT_TEST])
    proposal = compute(analysis.propose, prepared, state.settings(Preparation).transform)
    ready = proposal is None or offer(proposal)
    top = st.container()
    chart("The series", series_figure, prepared.frame, prepared.label, 220)
    found = None
    if ready:
        advanced()
        with top, cell():
            heavy = controls.value.draws * len(prepared.frame) > LIGHT_VALUES
            button, options = "Run the test" if heavy else None, controls.value.options
            found = on_request(button, analysis.analyse, prepared.series, **options)
            if found:
                answer(*analysis.read_overall(found, controls.value.alpha))
                for title, sentence in compute(find_cautions, found).items():
                    caution(sentence, title)
    if found:
        with cell("Which swings have changed?"):
            show_levels(found, prepared)
        if len(found.levels) > 1:
            with cell("Have fast and slow swings changed alike?"):
                show_contrasts(found, prepared)
        with st.expander("The numbers", type="compact"):
            table(analysis.panels_table(found), "Variability tests", formats=analysis.FORMATS)
    if found or (ready and controls.value.fix_span):
        with cell("How smooth should the line be?"):
            span_controls(found, len(prepared.frame))
