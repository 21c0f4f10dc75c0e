"""The cells that the user types in."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from wavecore.locations import asset_text
from wavecore.ui.notebook import state as book
from wavecore.ui.storage.browser import keep_changes


def bound(key: str, value: Any, store: Callable[[Any], object]) -> dict[str, Any]:
    """The keywords that make a widget show ``value`` and store what the user enters."""
    # Setting it on every run would wipe out what the user is typing at that moment.
    if st.session_state.get(key) != value:
        st.session_state[key] = value

    def on_change() -> None:
        before = book.can_go()
        store(st.session_state[key])
        if book.can_go() != before:
            st.rerun()  # Undo and Redo stand outside the fragment that is about to be drawn.

    return {"key": key, "on_change": on_change}


def typed(cell_id: str, field: str) -> dict[str, Any]:
    """``bound`` for one of a cell's texts. A fragment that uses it ends with ``end_typing``."""
    store = partial(book.type_into, cell_id, field)
    return bound(f"{field} {cell_id}", getattr(book.notebook().find(cell_id), field), store)


def end_typing() -> None:
    keep_changes()


def watch_typing() -> None:
    script = f"<script>{asset_text('notebooks/typing.js')}</script>"
    st.container(key="typing").html(script, unsafe_allow_javascript=True)
