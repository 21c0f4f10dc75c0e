"""The cells of My notebook, each under its row of tools."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from wavecore.analyses.blocks import Code
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.running import guarded
from wavecore.export.notebook import table_document
from wavecore.notebook.brief import in_brief
from wavecore.notebook.keeping import other_columns, repeated
from wavecore.notebook.model import MAX_TITLE, Cell, Kept, PaperTable, Question, Writing
from wavecore.notebook.paper_table import OFFERED, paper_table
from wavecore.progress import steps
from wavecore.ui import state
from wavecore.ui.blocks import Canvas
from wavecore.ui.menu import script
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.files import Download, file_name, show_downloads, show_notice, written
from wavecore.ui.notebook.keep import scroll_to
from wavecore.ui.notebook.state import Desk
from wavecore.ui.notebook.text import bound, show_text
from wavecore.unitroot.registry import TESTS

PAGE_SECONDS = 10.0
"""After this much computing the remaining cells wait for a button. Each cell's own heavy work
does so anyway, but a file could hold two hundred cells that are each just too light to wait."""
NEW_CELLS: dict[str, Callable[[], Cell]] = {
    "Add text": Writing,
    "Add a question": Question,
    "Add a unit-root table": PaperTable,
}
_MOVE = "Move to…"
_TABLE_FILES = {".docx": "Word", ".tex": "LaTeX", ".xlsx": "Excel"}


def _field(cell: Cell, name: str) -> dict[str, Any]:
    def store(value: Any) -> None:
        book.edit_cell(cell.id, **{name: tuple(value) if isinstance(value, list) else value})

    value = getattr(cell, name)
    return bound(f"{name} {cell.id}", list(value) if isinstance(value, tuple) else value, store)


def add_new(label: str, after: Cell | None = None) -> None:
    cell = NEW_CELLS[label]()
    if book.add(cell, after=after):
        state.update(Desk, writing=cell.id)


def show_cells() -> None:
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
            _tools(cell, place, len(cells))
            _body(cell)
            if st.session_state.get("return to") == cell.id:
                scroll_to(f"cell-{st.session_state.pop('return to')}")
    show_notice(len(cells))


def _kind(cell: Cell) -> str:
    match cell:
        case Kept():
            return ANALYSES[cell.analysis].label
        case Question():
            return f"Question {book.notebook().question_number(cell)}"
    return "Text" if isinstance(cell, Writing) else "Table"


def _tools(cell: Cell, place: int, count: int) -> None:
    def tool(label: str, icon: str, **options: Any) -> bool:
        key = f"{label} {cell.id}"
        return st.button(label, key=key, icon=f":material/{icon}:", type="tertiary", **options)

    with st.container(horizontal=True, vertical_alignment="center", key=f"tools {cell.id}"):
        st.markdown(f"**{place + 1} · {_kind(cell)}**", width="stretch")
        if isinstance(cell, Kept):
            if tool("Change", "tune", help="Open it on its page, with its own data and settings."):
                book.start_changing(cell)
                st.session_state["return to"] = cell.id
                st.switch_page(script(cell.analysis))
            can_repeat = bool(other_columns(cell, state.dataset()))
            if can_repeat and tool("Repeat", "content_copy", help="Run it for other series."):
                _ask_columns(cell)
        elif not isinstance(cell, PaperTable):
            is_open = book.desk().writing == cell.id
            toggle = partial(state.update, Desk, writing="" if is_open else cell.id)
            tool(*(("Done", "check") if is_open else ("Edit", "edit")), on_click=toggle)
        up, down = partial(book.move, cell.id, place - 1), partial(book.move, cell.id, place + 1)
        tool("Up", "arrow_upward", on_click=up, disabled=place == 0)
        tool("Down", "arrow_downward", on_click=down, disabled=place == count - 1)
        tool("Delete", "delete", on_click=partial(book.delete, cell.id))
        more = st.menu_button(
            "More",
            [*NEW_CELLS, _MOVE],
            key=f"more {cell.id}",
            type="tertiary",
            format_func=lambda label: f"{label} below" if label in NEW_CELLS else label,
        )
    if more == _MOVE:
        _ask_place(cell, count)
    elif more:
        add_new(more, after=cell)
        st.rerun()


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
    match cell:
        case Kept():
            blocks = ANALYSES[cell.analysis].cells(cell.work)
            brief = in_brief(blocks, picture=not book.desk().answers_only)
            Canvas(f"{cell.id} ", live=False).draw(brief)
        case Writing() | Question():
            show_text(cell.id)
        case PaperTable():
            _table(cell)


def _table(table: PaperTable) -> None:
    title, tests, differences = st.columns([1, 2, 0.8], vertical_alignment="bottom")
    title.text_input("Caption", max_chars=MAX_TITLE, **_field(table, "title"))
    offered = list(dict.fromkeys([*OFFERED, *table.tests]))
    tests.multiselect(
        "Tests", offered, format_func=lambda key: TESTS[key].label, **_field(table, "tests")
    )
    differences.checkbox("Differences too", **_field(table, "differences"))
    blocks = guarded(paper_table(book.notebook(), table))
    shown = (block for block in blocks if not isinstance(block, Code))
    Canvas(f"{table.id} ", live=False).draw(shown)
    _table_downloads(table)


@st.fragment
def _table_downloads(table: PaperTable) -> None:
    downloads = []
    for ending, label in _TABLE_FILES.items():
        # A workbook has room for a second sheet, with the p-values and all the digits.
        document = partial(table_document, book.notebook(), table, details=ending == ".xlsx")
        name = file_name(table.title, "table") + ending
        downloads.append(Download(f"Table for {label}", name, partial(written, ending, document)))
    show_downloads(table.id, downloads)
