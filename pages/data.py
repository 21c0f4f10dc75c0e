"""Choose the data, see them at a glance, and prepare a series."""

import streamlit as st

import wavecore  # noqa: F401 (first, for the reason in wavecore/ui/__init__.py)
from wavecore.analyses import preparing
from wavecore.analyses.blocks import Beside, Blocks, Fold, Heading
from wavecore.analyses.datasets import preview, read_dataset
from wavecore.analyses.screen.cells import overview
from wavecore.ui import sources, state
from wavecore.ui.blocks import Canvas
from wavecore.ui.shell import cell, link, page
from wavecore.ui.text import literal

WAYS = {
    "Upload a file": sources.uploader,
    "Paste cells": sources.paste_box,
    "Examples": sources.example_buttons,
    "FRED": sources.fred_box,
}


def _up_to_picture(blocks: Blocks) -> Blocks:
    for block in blocks:
        yield block
        if isinstance(block, Beside):
            return


with page("data", "Which data?"):
    with st.container():
        sources.read_waiting_files()
    for tab, way in zip(st.tabs(list(WAYS)), WAYS.values(), strict=True):
        with tab, cell():
            way()
    work, canvas = state.workspace(), Canvas(gives_way=True)
    in_use, about = read_dataset(work.data)
    st.markdown(f"**{literal(in_use)}.** {literal(about)}")
    sources.how_it_was_read()
    panel: Blocks = iter(())
    if work.data.frame.shape[1] > 1:
        panel = overview(work)
        canvas.draw(_up_to_picture(panel))
        canvas.draw([Heading("One series")])
    canvas.draw(preparing.cells(work))
    canvas.draw([Fold("The table, as it was read", preview(work.data, work.preparation.column))])
    with st.container(horizontal=True):
        link("unit_root", "Test for a unit root")
        link("energy", "See its energy")
    # The verdicts take a while, and their table is long, so they come last.
    canvas.draw(panel)
