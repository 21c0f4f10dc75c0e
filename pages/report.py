"""Take the results away, or open a saved analysis."""

from functools import partial
from typing import Any

import streamlit as st

from wavecore.report.analysis import SECTIONS, SETTINGS, Analysis, ReportSettings
from wavecore.report.data import read_dataset
from wavecore.report.html import render
from wavecore.report.notebook import notebook
from wavecore.report.saved import load, save
from wavecore.report.sections import build_sections
from wavecore.ui import state
from wavecore.ui.cache import cached
from wavecore.ui.shell import cell, page
from wavecore.ui.text import answer, caution, notes
from wavecore.ui.work import on_request

LIGHT_OBSERVATIONS, LIGHT_VALUES = 600, 200_000
"""A report on more observations waits for a button, and so does saving more values."""
DOWNLOAD = ":material/download:"


def open_saved() -> None:
    upload = st.file_uploader("Open a saved analysis. It replaces the data and settings in use.")
    if upload is None:
        return
    if st.session_state.get("opened") != upload.file_id:
        opened = load(upload.getvalue())
        state.use(opened.data, others=[getattr(opened, name) for name in SETTINGS])
        st.session_state["opened"] = upload.file_id
    st.success("Opened. Every page now shows this analysis.", icon=":material/check_circle:")


def current() -> Analysis:
    return Analysis(state.dataset(), **{k: state.settings(kind) for k, kind in SETTINGS.items()})


def show_report() -> None:
    st.session_state["sections"] = list(current().sections)
    st.multiselect(
        "Include",
        SECTIONS,
        format_func=SECTIONS.__getitem__,
        key="sections",
        on_change=lambda: state.update(
            ReportSettings, sections=tuple(st.session_state["sections"])
        ),
    )
    analysis, buttons = current(), st.container(horizontal=True)
    notes(["The report is one HTML file that opens offline. For a PDF, print it from a browser."])
    button = "Make the report" if len(analysis.data.frame) > LIGHT_OBSERVATIONS else None
    sections = on_request(button, build_sections, analysis, cached)
    if sections is None:
        return
    kind: Any
    for label, write, name, kind in (
        ("Download the report", render, "wavecore-report.html", "primary"),
        ("Download as a Jupyter notebook", notebook, "wavecore-analysis.ipynb", "secondary"),
    ):
        content = partial(write, analysis, sections)
        buttons.download_button(label, content, name, on_click="ignore", type=kind, icon=DOWNLOAD)
    for section in sections:
        for block in section.blocks:
            if block.kind == "answer":
                answer(f"{section.title}. {block.title}", block.content)
        if section.problem:
            caution(section.problem, f"{section.title} is not computed")


with page("report", "Take the results with you"):
    about = st.container()
    report = st.container()
    with cell("Save or open an analysis"):
        st.markdown(
            "One file holds the data, their preparation and all settings. Whoever opens it gets "
            "the same numbers, so it can be handed to a class."
        )
        saving = st.container()
        open_saved()
    with about:
        notes([". ".join(read_dataset(state.dataset()))])
    with saving, cell():
        heavy = state.dataset().frame.size > LIGHT_VALUES
        if content := on_request("Prepare the file" if heavy else None, save, current()):
            name = "wavecore-analysis.json"
            st.download_button("Save the analysis", content, name, on_click="ignore", icon=DOWNLOAD)
    with report, cell("Report"):
        show_report()
