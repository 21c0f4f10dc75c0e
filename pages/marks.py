"""Returned assignments, marked into one spreadsheet."""

from functools import partial

import streamlit as st

import wavecore  # noqa: F401 (first, for the reason in wavecore/ui/__init__.py)
from wavecore.analyses.blocks import Table
from wavecore.data.wording import counted, quoted
from wavecore.export.marks import mark_files, marks_workbook
from wavecore.notebook.assignment import PRACTICE
from wavecore.notebook.marks import Marks
from wavecore.notebook.model import Notebook
from wavecore.ui import text
from wavecore.ui.menu import link
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.files import Download, file_name, show_downloads
from wavecore.ui.shell import page
from wavecore.ui.tables import show_table
from wavecore.ui.work import progress


def chosen_key() -> Notebook | None:
    notebook = book.notebook()
    if notebook.is_handout or not notebook.questions:
        return None
    label = text.literal(
        f"Use the keys of my open notebook, {quoted(notebook.title or 'untitled')}"
    )
    hint = "To correct a key after handing out. Otherwise the keys that most files hold are used."
    return notebook if st.checkbox(label, help=hint) else None


def show_marks(marks: Marks) -> None:
    headline = f"{counted(len(marks.scripts), 'file')} marked"
    if marks.unmarked:
        headline += f", {len(marks.unmarked):,} not"
    if not marks.scripts:
        text.answer(headline)
        return
    left = sum(score is None for script in marks.scripts for score in script.scores)
    detail = f"The assignment is {quoted(marks.title)}." if marks.title else ""
    if left:
        detail += (
            f" You mark {counted(left, 'answer')} yourself, in the spreadsheet's yellow cells."
        )
    mean = sum(script.total for script in marks.scripts) / len(marks.scripts)
    points = sum(question.points for question in marks.questions)
    text.answer(headline, detail, {"Mean so far": f"{mean:.3g}", "Top score": f"{points:g}"})
    name = f"{file_name(marks.title, 'assignment')}-marks.xlsx"
    write = partial(marks_workbook, marks)
    show_downloads("marks", [Download("Save the spreadsheet", name, write, primary=True)])
    frame = marks.to_frame()
    brief = frame[[x for x in frame if not x.endswith(" answer") and x != "File"]]
    brief = brief.rename(columns=lambda name: name.removesuffix(" score"))
    show_table(Table("Marks", brief, sortable=True, downloads=False))


with page("marks", "Mark an assignment"):
    uploads = st.file_uploader(
        "The .json files that students returned, or a zip archive of them",
        accept_multiple_files=True,
    )
    if not uploads:
        text.say(
            "You get one spreadsheet of names, answers and scores. Nothing is stored on the "
            "server. To set an assignment, add questions to a notebook and choose Assignment, "
            "then Hand it out."
        )
        link("notebook", "Write one in My notebook")
    else:
        key = chosen_key()
        # Any click runs the page again, and a class's files take seconds to read.
        asked = [upload.file_id for upload in uploads], key
        if st.session_state.get("marked", [None])[0] != asked:
            with progress():
                found = mark_files(((x.name, x.getvalue()) for x in uploads), key)
            st.session_state["marked"] = asked, found
        marks = st.session_state["marked"][1]
        show_marks(marks)
        if marks.unmarked:
            show_table(Table("Not marked", marks.unmarked_frame(), downloads=False))
    text.notes([PRACTICE])
