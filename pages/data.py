"""Choose the data, and prepare a series."""

import streamlit as st

from wavecore.data.preparation import Preparation, prepare
from wavecore.figures.series import series_figure
from wavecore.report.data import PREVIEW_ROWS, preview, read_dataset
from wavecore.ui import sources, state
from wavecore.ui.charts import chart
from wavecore.ui.preparation import preparation_controls
from wavecore.ui.shell import cell, link, page
from wavecore.ui.tables import table
from wavecore.ui.text import answer, notes
from wavecore.ui.work import compute

WAYS = {
    "Upload a file": sources.uploader,
    "Paste cells": sources.paste_box,
    "Examples": sources.example_buttons,
    "FRED": sources.fred_box,
}

with page("data", "Which data?"):
    with st.container():
        sources.read_waiting_files()
    for tab, way in zip(st.tabs(list(WAYS)), WAYS.values(), strict=True):
        with tab, cell():
            way()
    summary = st.container()
    sources.how_it_was_read()
    data = state.dataset()
    with summary:
        answer(*read_dataset(data))

    with cell("Choose and prepare a series"):
        chosen = preparation_controls()
        prepared = compute(prepare, data, chosen)
        chart("The series", series_figure, prepared.frame, prepared.label)
        notes([data.descriptions.get(chosen.column, "")])
        notes([f"{prepared.extent}.", *prepared.notes])
        with st.container(horizontal=True):
            link("energy", "See its energy")
            link("unit_root", "Test for a unit root")
            link("variability", "Test its variability")
            link("cointegration", "Compare with other series")

    with cell("The table, as it was read"):
        rows = preview(data, state.settings(Preparation).column)
        table(rows, "Preview", sortable=True, downloads=False)
        if rows.shape != (len(data.frame), data.frame.shape[1] + 1):
            notes(
                [f"Only some columns are shown, and at most {PREVIEW_ROWS} rows, from both ends."]
            )
