"""The cells that the user types in."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from wavecore.export.markdown import paragraphs
from wavecore.locations import asset_text
from wavecore.notebook.model import MAX_TEXT, MAX_TITLE, Question, Writing
from wavecore.ui.notebook import state as book
from wavecore.ui.storage.browser import keep_changes
from wavecore.ui.text import literal


def bound(key: str, value: Any, store: Callable[[Any], object]) -> dict[str, Any]:
    """The keywords that make a widget show ``value`` and store what the user enters."""
    # Setting it on every run would wipe out what the user is typing at that moment.
    if st.session_state.get(key) != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}


def typed(cell_id: str, field: str) -> dict[str, Any]:
    """``bound`` for one of a cell's texts. A fragment that uses it ends with ``end_typing``."""
    store = partial(book.type_into, cell_id, field)
    return bound(f"{field} {cell_id}", getattr(book.notebook().find(cell_id), field), store)


def end_typing() -> None:
    keep_changes()


def watch_typing() -> None:
    script = f"<script>{asset_text('notebooks/typing.js')}</script>"
    st.container(key="typing").html(script, unsafe_allow_javascript=True)


@st.fragment
def show_text(cell_id: str) -> None:
    """A fragment, so that typing does not draw the other cells again.

    It must not ask for a rerun, which would swallow the click that ended the typing.
    """
    cell, is_open = book.notebook().find(cell_id), book.desk().writing == cell_id

    def area(label: str, field: str) -> None:
        st.text_area(label, max_chars=MAX_TEXT, height="content", **typed(cell_id, field))

    match cell:
        case Writing() if is_open:
            st.text_input("Heading", max_chars=MAX_TITLE, **typed(cell_id, "heading"))
            area("Text", "text")
        case Writing():
            if cell.heading:
                st.subheader(literal(" ".join(cell.heading.split())), anchor=False)
            if cell.text:
                st.markdown(paragraphs(cell.text))
        case Question():
            if is_open:
                area("Question", "question")
            else:
                st.markdown(paragraphs(cell.question))
            area("Your answer", "answer")
    end_typing()
