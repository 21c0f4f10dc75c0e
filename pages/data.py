"""Choose the data."""

import streamlit as st

from wavecore.data.examples import EXAMPLES
from wavecore.data.reading import read_table
from wavecore.figures.series import series_figure
from wavecore.ui import state
from wavecore.ui.charts import chart
from wavecore.ui.shell import cell, page
from wavecore.ui.widgets import series_bar

with page("data", "Which data?"):
    with cell():
        upload = st.file_uploader("Upload a file")
        if upload and st.session_state.get("upload") != upload.file_id:
            state.use(read_table(upload))
            st.session_state["upload"] = upload.file_id
    for key, example in EXAMPLES.items():
        st.button(example.title, on_click=state.use_example, args=(key,))
    prepared = series_bar()
    chart("The series", series_figure, prepared.frame, prepared.label)
