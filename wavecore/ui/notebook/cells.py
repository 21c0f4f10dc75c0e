"""The cells of My notebook, each under its row of tools."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from wavecore.analyses.registry import ANALYSES
from wavecore.export.markdown import paragraphs
from wavecore.notebook.assignment import hidden_blocks, is_hidden
from wavecore.notebook.keeping import other_columns, repeated
from wavecore.notebook.model import Cell, Kept, PaperTable, Question, Unreadable, Writing
from wavecore.progress import steps
from wavecore.ui import state, text
from wavecore.ui.blocks import Canvas
from wavecore.ui.menu import script
from wavecore.ui.notebook import handout
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.files import show_notice
from wavecore.ui.notebook.keep import scroll_to
from wavecore.ui.notebook.questions import show_question
from wavecore.ui.notebook.results import show_kept, show_table
from wavecore.ui.notebook.state import Desk
from wavecore.ui.notebook.writing import show_writing

PAGE_SECONDS = 10.0
"""After this much computing the remaining cells wait for a button. Each cell's own heavy work
does so anyway, but a file could hold two hundred cells that are each just too light to wait."""
NEW_CELLS: dict[str, Callable[[], Cell]] = {
    "Add text": partial(Writing, markdown=True),
    "Add a question": partial(Question, markdown=True),
    "Add a unit-root table": PaperTable,
}
_UP, _DOWN, _MOVE = "Move up", "Move down", "Move to…"


def _addable() -> list[str]:
    """A student sets no questions."""
    is_student = book.notebook().is_handout
    return [label for label in NEW_CELLS if not (is_student and label == "Add a question")]


def add_new(label: str, after: Cell | None = None) -> None:
    cell = NEW_CELLS[label]()
    if book.add(cell, after=after):
        state.update(Desk, writing=cell.id)


def show_adding() -> None:
    """The foot of the notebook."""
    with st.container(horizontal=True, vertical_alignment="center"):
        for label in _addable():
            st.button(label, icon=":material/add:", on_click=add_new, args=(label,))
        handout.show_menu()
    if book.notebook().is_handout:
        handout.show_hand_in()


def show_cells() -> None:
    if book.notebook().is_handout:
        handout.show_name()
    cells = book.notebook().cells
    unlimited = st.session_state.get("compute the rest", False)
    deadline = time.thread_time() + PAGE_SECONDS
    for place, cell in enumerate(steps(cells)):
        show_notice(place)
        if time.thread_time() > deadline and not unlimited:
            label = f"Compute the remaining cells ({len(cells) - place} of {len(cells)})"
            st.button(label, key="compute the rest", type="primary", icon=":material/play_arrow:")
            return
        with st.container(key=f"cell {cell.id}"):
            if not (cell.locked and isinstance(cell, Writing)):
                _tools(cell, place, len(cells))
            _body(cell)
            if st.session_state.get("return to") == cell.id:
                scroll_to(f"cell-{st.session_state.pop('return to')}")
    show_notice(len(cells))


def _kind(cell: Cell) -> str:
    match cell:
        case Kept():
            label = ANALYSES[cell.analysis].label
            if cell.own:
                label += ", on your own data" if cell.locked else ", on each student's own data"
            return label
        case Question():
            return f"Question {book.notebook().question_number(cell)}"
        case PaperTable():
            return text.literal(" ".join(cell.title.split())) or "Table"
    return "Text" if isinstance(cell, Writing) else "Unreadable"


def _tool(cell: Cell, label: str, icon: str, **options: Any) -> bool:
    key = f"{label} {cell.id}"
    return st.button(label, key=key, icon=f":material/{icon}:", type="tertiary", **options)


def _tools(cell: Cell, place: int, count: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key=f"tools {cell.id}"):
        number = "" if cell.locked else f"{place + 1} · "
        st.markdown(f"**{number}{_kind(cell)}**", width="stretch")
        if isinstance(cell, Kept) and not (cell.locked and is_hidden(book.notebook(), cell)):
            _result_tools(cell)
        if cell.locked:
            return
        if cell.own if isinstance(cell, Kept) else not isinstance(cell, Unreadable):
            is_open = book.desk().writing == cell.id
            toggle = partial(state.update, Desk, writing="" if is_open else cell.id)
            _tool(cell, *(("Done", "check") if is_open else ("Edit", "edit")), on_click=toggle)
        _tool(cell, "Delete", "delete", on_click=partial(book.delete, cell.id))
        moves = {_UP: place > 0, _DOWN: place < count - 1, _MOVE: count > 2}
        more = st.menu_button(
            "More",
            [*(move for move, is_possible in moves.items() if is_possible), *_addable()],
            key=f"more {cell.id}",
            type="tertiary",
            format_func=lambda label: f"{label} below" if label in NEW_CELLS else label,
        )
    if more == _MOVE:
        _ask_place(cell, count)
    elif more in (_UP, _DOWN):
        book.move(cell.id, place - 1 if more == _UP else place + 1)
        st.rerun()
    elif more:
        add_new(more, after=cell)
        st.rerun()


def _result_tools(cell: Kept) -> None:
    label = "Explore" if cell.locked else "Change"
    if _tool(cell, label, "tune", help="Open it on its page, with its own data and settings."):
        book.start_changing(cell)
        st.session_state["return to"] = cell.id
        st.switch_page(script(cell.analysis))
    can_repeat = bool(other_columns(cell, state.dataset()))
    if can_repeat and _tool(cell, "Repeat", "content_copy", help="Run it for other series."):
        _ask_columns(cell)


@st.dialog("Repeat for other series", width="medium")
def _ask_columns(cell: Kept) -> None:
    is_panel = ANALYSES[cell.analysis].reads == "panel"
    label = "The series of the new panel" if is_panel else "Each series gets a cell of its own"
    st.caption("All settings stay the same. What is left to the data is decided again for each.")
    # Below the box, the button would be hidden by the open list.
    box, button = st.columns([2, 1], vertical_alignment="bottom")
    columns = box.multiselect(label, other_columns(cell, state.dataset()))
    if button.button("Add to the notebook", type="primary", disabled=len(columns) < 1 + is_panel):
        book.add(*repeated(cell, columns, state.dataset()), after=cell)
        st.rerun()


@st.dialog("Move this cell")
def _ask_place(cell: Cell, count: int) -> None:
    with st.form("move", border=False):
        number = st.number_input("Its new number", 1, count, book.number(cell))
        if st.form_submit_button("Move", type="primary"):
            book.move(cell.id, number - 1)
            st.rerun()


def _body(cell: Cell) -> None:
    notebook = book.notebook()
    if not isinstance(cell, Kept) and is_hidden(notebook, cell):
        Canvas(f"{cell.id} ", live=False).draw(hidden_blocks(notebook, cell))
        if cell.locked:
            return
    match cell:
        case Kept():
            show_kept(cell)
        case Writing():
            show_writing(cell.id)
        case Question():
            show_question(cell)
        case PaperTable():
            show_table(cell)
        case Unreadable():
            _unreadable(cell)


def _unreadable(cell: Unreadable) -> None:
    text.caution(
        f"{cell.reason} It stays in the file as it came; a newer Wavecore may read it.",
        "This cell cannot be read",
    )
    if cell.words:
        st.markdown(paragraphs(cell.words))
    if cell.rescued:
        st.button(
            "Use the rest of it",
            key=f"rescue {cell.id}",
            help="What cannot be read takes its default.",
            on_click=partial(_repair, cell.rescued),
        )


def _repair(rescued: Cell) -> None:
    book.edit("the repair", lambda notebook: notebook.updated(rescued))
