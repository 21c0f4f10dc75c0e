"""The frame around every page.

A fresh server opened at a sub-page's address never runs ``app.py``, so each page draws the menu
itself, through ``page``.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wavecore.analyses.controls import Choice, Toggle
from wavecore.errors import InputError
from wavecore.locations import asset_text
from wavecore.ui.charts import IMAGES, ViewSettings
from wavecore.ui.controls import show_control
from wavecore.ui.menu import entry, link, menu, script
from wavecore.ui.storage import browser as storage
from wavecore.ui.storage.controls import Notices, sidebar_buttons, wait_for_browser
from wavecore.ui.text import caution, refusal
from wavecore.ui.turns import turn

__all__ = ["cell", "link", "page", "script"]


@cache
def limit_threads() -> None:
    """Keep users' linear algebra from competing for the cores."""
    # The limit reaches only libraries that are loaded, and SciPy brings a BLAS of its own.
    import scipy.linalg  # noqa: F401
    from threadpoolctl import threadpool_limits

    threadpool_limits(1)


@contextmanager
def cell(heading: str | None = None) -> Iterator[None]:
    """One step of a page. Bad input shows its message here, and the steps below still run."""
    if heading:
        st.subheader(heading, anchor=False)
    try:
        yield
    except InputError as error:
        refusal(error)


def _menu() -> None:
    for heading, group in menu().items():
        if heading:
            st.html(f'<p class="menu-heading">{heading}</p>')
        for key in group:
            link(key)


def _options() -> None:
    st.space("xsmall")
    hint = "Open every folded part of a page. Closed parts are not computed, which is faster."
    show_control(Toggle(ViewSettings, "unfolded", "Show every detail", help=hint))
    hint = "Point at a figure, and press the camera in its corner."
    show_control(Choice(ViewSettings, "image", "Save figures as", IMAGES, radio=True, help=hint))
    sidebar_buttons()
    st.html(f"<script>{asset_text('figures.js')}</script>", unsafe_allow_javascript=True)


def _frame(key: str, title: str) -> DeltaGenerator:
    """Draw what does not depend on the user's work, and return the sidebar."""
    name = f"{entry(key)[0]} · Wavecore"
    st.set_page_config(name, asset_text("icon.svg"), initial_sidebar_state=240)
    st.html(f"<style>{asset_text('style.css')}{storage.STYLE}</style>")
    st.logo(asset_text("logo.svg"), size="large")
    with (sidebar := st.sidebar.container(gap="xxsmall")):
        _menu()
    st.title(title, anchor=False)
    return sidebar


@contextmanager
def page(key: str, title: str) -> Iterator[None]:
    """Draw the menu and the title, and run the page's body as a cell.

    In a new session the body waits until the browser has handed over the user's work.
    """
    limit_threads()
    if storage.has_just_forgotten():
        st.switch_page(script("start"))  # Leaving a page also empties its boxes.
    if storage.is_waiting():
        _frame(key, title)
        storage.ask()
        wait_for_browser()
    st.session_state["progress bars"] = 0
    with turn():
        sidebar = _frame(key, title)
        storage.receive()
        storage.keep()
        notices = Notices(key)
        notices.show_new()
        if key in ("start", "notebook") and (notice := os.environ.get("WAVECORE_NOTICE")):
            caution(notice)  # The command has had to move to another port.
        with sidebar:
            _options()
        try:
            with cell():
                yield
        except Exception:
            storage.keep_changes()
            raise
        storage.keep_changes()
        notices.show_new()
