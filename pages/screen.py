"""The unit-root verdict for every column."""

from dataclasses import replace

import streamlit as st

from wavecore.data.preparation import TRANSFORMS, Preparation
from wavecore.figures.screening import screen_figure
from wavecore.report import screening
from wavecore.report.data import data_name
from wavecore.report.python import call
from wavecore.ui import state
from wavecore.ui.charts import chart
from wavecore.ui.controls import Controls
from wavecore.ui.glossary import tip
from wavecore.ui.shell import link, page
from wavecore.ui.tables import table
from wavecore.ui.text import answer, notes
from wavecore.ui.unit_root import advanced, trend_control
from wavecore.ui.widgets import how_it_works, show_python
from wavecore.ui.work import on_request

LIGHT_VALUES = 3_000_000
"""More draws times values wait for a button."""

with page("screen", "Which columns have a unit root?"):
    data, controls = state.dataset(), Controls(Preparation)
    left, middle, right = st.columns([5, 4, 3], vertical_alignment="bottom")
    part = left.text_input("Only columns whose name contains", placeholder="All columns")
    controls.select(
        "transform", "Transformation", TRANSFORMS, at=middle, help=tip("Transformation")
    )
    with right:
        link("data", "Other data")
    names = [name for name in data.frame.columns if part.strip().lower() in name.lower()]
    notes([f"{data_name(data)}: {len(names):,} series. The Data page's choices apply to each."])
    trend_control()
    top = st.container()
    chosen = advanced()
    preparation = replace(controls.value, column="", columns=())
    heavy = chosen.draws * len(data.frame) * len(names) > LIGHT_VALUES
    with top:
        button = f"Test {len(names):,} series" if heavy else None
        found = on_request(button, screening.screen_columns, data, preparation, names, chosen)
        if found is not None:
            answer(*screening.read_screen(found, chosen.alpha))
            if found["pvalue"].notna().any():
                chart("P-values of all columns", screen_figure, found, chosen.alpha)
            rows = screening.screen_table(found)
            table(rows, "Screen", formats=screening.FORMATS, sortable=True)
            notes(["Click a heading to sort. The Unit root page has the cautions for one series."])
            notes(found["problem"][found["problem"] != ""].iloc[:5])
    how_it_works(
        "Each column gets the combined test, whose null is a unit root. Among many tests some "
        "reject by luck, so the p-values are adjusted by Benjamini and Hochberg's (1995) rule, "
        "and the verdicts follow the adjusted ones. With very many columns, use more draws: no "
        "p-value can fall below about 1.25 divided by their number."
    )
    show_python(
        'frame = wavecore.read_table("your file").frame  # then prepare it as on the Data page\n'
        + call("screen", "frame", **chosen.options)
    )
