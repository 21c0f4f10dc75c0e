"""Take the results away, and save or open an analysis."""

from dataclasses import replace
from functools import partial

import streamlit as st

import wavecore  # noqa: F401 (first, for the reason in wavecore/ui/__init__.py)
from wavecore.analyses.controls import Line, Several
from wavecore.analyses.datasets import read_dataset
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.running import summary
from wavecore.analyses.workspace import Workspace
from wavecore.data.wording import counted
from wavecore.export.document import Document
from wavecore.export.formats import FORMATS
from wavecore.export.report import ReportSettings, report, sections
from wavecore.notebook.origin import origin_note
from wavecore.ui import state
from wavecore.ui.blocks import Canvas
from wavecore.ui.controls import show_control
from wavecore.ui.menu import link
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.files import (
    Download,
    ask_paper,
    notebook_downloads,
    open_file,
    saved_file,
    show_downloads,
    show_notice,
    written,
)
from wavecore.ui.notebook.keep import use_styles
from wavecore.ui.shell import cell, page
from wavecore.ui.storage.record import Printing
from wavecore.ui.text import notes
from wavecore.ui.work import progress


def show_report(work: Workspace) -> None:
    notes([". ".join(read_dataset(work.data)), origin_note(work)])
    labels = {key: analysis.label for key, analysis in ANALYSES.items()}
    show_control(Several(ReportSettings, "sections", "Include", labels, value=sections(work)))
    with st.container(horizontal=True, vertical_alignment="top"):
        buttons = st.container()
        with st.popover("Options", type="tertiary", key="report options"):
            show_control(Line(Printing, "author", "Author"))
            paper = ask_paper("report")

    def document() -> Document:
        author = state.settings(Printing).author or book.notebook().byline
        return replace(report(work), author=author, paper=paper)

    downloads = [
        Download(
            "Download the report" if ending == ".html" else kind.label,
            f"wavecore-report{ending}",
            partial(written, ending, document),
            primary=ending == ".html",
        )
        for ending, kind in FORMATS.items()
    ]
    with buttons:
        show_downloads("report", downloads)
    notes(["The report is one HTML file that opens offline. For a PDF, print it from a browser."])


with page("report", "Take the results with you"):
    use_styles()
    if cells := book.notebook().cells:
        link("notebook", f"My notebook, with {counted(len(cells), 'cell')}")
        notebook_downloads()
        st.subheader("A report on the data in use", anchor=False)
    work = state.workspace()
    show_report(work)
    with cell("Save or open an analysis"):
        show_downloads("save", [saved_file("Save the analysis")])
        open_file("Open a saved analysis or notebook. It replaces the data and settings in use.")
        show_notice()
    with cell("What the report will say"), progress():
        for key in sections(work):
            Canvas(key, live=False).draw(summary(ANALYSES[key].cells(work)))
