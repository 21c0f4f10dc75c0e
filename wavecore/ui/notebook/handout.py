"""The notebook as an assignment: the lecturer's menu, and the student's name and hand-in."""

from functools import partial

import streamlit as st

from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import DEFAULT_EXAMPLE, EXAMPLES, load_example
from wavecore.data.wording import counted
from wavecore.export import saved
from wavecore.notebook import assignment
from wavecore.notebook.checking import fault
from wavecore.notebook.model import MAX_TITLE, Notebook
from wavecore.notebook.results import with_results
from wavecore.ui import state, text
from wavecore.ui.menu import script
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.files import Download, file_name, show_downloads
from wavecore.ui.notebook.text import bound

_OWN, _HAND_OUT = "Add a student's own data", "Hand it out…"
_EDIT, _MARK = "Edit it as the lecturer", "Mark returned files"


def _file(notebook: Notebook) -> bytes:
    """Cells hold their own data. Whatever else is loaded is private, and stays out of the file."""
    work = Workspace.of(load_example(DEFAULT_EXAMPLE), EXAMPLES[DEFAULT_EXAMPLE].preparation)
    return saved.save(work, notebook)


def show_name() -> None:
    notebook = book.notebook()

    def rename(student: str) -> None:
        book.edit("the new name", partial(assignment.with_student, student=student))

    hint = None
    if assignment.has_own_data(notebook):
        hint = "It seeds your own simulated data, so it is fixed once you commit to an answer."
    with st.container(key="cell student"):
        box, notice = st.columns([1, 2], vertical_alignment="bottom")
        box.text_input(
            "Your name or student number",
            max_chars=MAX_TITLE,
            help=hint,
            disabled=assignment.name_is_fixed(notebook),
            **bound("student", notebook.student, rename),
        )
        with notice:
            text.notes([assignment.PRACTICE])


def show_hand_in() -> None:
    notebook = book.notebook()
    name = file_name(f"{notebook.student} {notebook.title}", "answers")
    hint = "The file that your lecturer can mark. You can open it here again, too."
    show_downloads("hand in", [Download("Save to hand in", f"{name}.json", _hand_in, hint, True)])


def _hand_in() -> bytes:
    notebook = book.notebook()
    lacks = [] if notebook.student.strip() else ["your name"]
    if blank := sum(not x.answer.strip() for x in notebook.questions if x.locked):
        lacks.append(counted(blank, "answer"))
    if lacks:
        text.caution(f"The file is saved, but it still lacks {' and '.join(lacks)}.")
    return _file(notebook)


def show_menu() -> None:
    notebook = book.notebook()
    options = [_EDIT] if notebook.is_handout else [_OWN, _HAND_OUT]
    label = "For the lecturer" if notebook.is_handout else "Assignment"
    chosen = st.menu_button(label, [*options, _MARK], key="assignment", type="tertiary")
    if chosen == _OWN:
        cell = assignment.own_cell(notebook, assignment.new_recipe(notebook))
        if book.add(cell):
            state.update(book.Desk, writing=cell.id)
        st.rerun()
    elif chosen == _EDIT:
        book.edit("the unlocking", assignment.unlocked)
        st.rerun()
    elif chosen == _HAND_OUT:
        _hand_out(notebook)
    elif chosen == _MARK:
        st.switch_page(script("marks"))


@st.dialog("Hand it out", width="medium")
def _hand_out(notebook: Notebook) -> None:
    faults = [
        f"Question {number}: {reason}"
        for number, question in enumerate(notebook.questions, 1)
        if (reason := fault(notebook, question))
    ]
    if not notebook.questions:
        faults.append("There is no question yet. Press Add a question.")
    for reason in faults:
        text.caution(reason)
    if faults:
        return
    points = sum(question.points for question in notebook.questions)
    text.say(
        f"The handout has {counted(len(notebook.questions), 'question')}, with a top score of "
        f"{points:g}. Its cells are locked, and your own answers are left out. Students open it "
        "in My notebook, and return the file that Save to hand in gives them."
    )
    text.notes([assignment.PRACTICE])
    blank = with_results(assignment.handout(notebook))
    name = f"{file_name(notebook.title, 'assignment')}-handout.json"
    show_downloads(
        "handout", [Download("Save the handout", name, partial(_file, blank), primary=True)]
    )
    if st.button("Try it as a student", icon=":material/school:"):
        book.start_new(blank, "This is what students get.")
        st.rerun()
