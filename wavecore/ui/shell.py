"""The frame around every page.

A fresh server opened at a sub-page's address never runs ``app.py``, so each page draws the menu
itself, through ``page``.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import streamlit as st

from wavecore.errors import InputError
from wavecore.locations import ASSETS
from wavecore.ui.charts import IMAGES, ChartSettings
from wavecore.ui.controls import Controls
from wavecore.ui.text import refusal
from wavecore.ui.turns import turn

MENU = {
    "": {"start": ("Start", "home"), "data": ("Data", "table")},
    "Analyse": {
        "energy": ("Energy", "equalizer"),
        "unit_root": ("Unit root", "timeline"),
        "screen": ("Screen all columns", "checklist"),
        "variability": ("Variability", "ssid_chart"),
        "cointegration": ("Cointegration", "link"),
        "report": ("Report and save", "description"),
    },
    "Learn": {
        "lessons": ("Lessons", "school"),
        "game": ("Game", "casino"),
        "local_power": ("Local power", "trending_up"),
        "simulation_lab": ("Simulation lab", "science"),
        "glossary": ("Glossary", "menu_book"),
    },
}
"""Each page's key, which is also its address, with its label and icon."""
_PAGES = {key: entry for group in MENU.values() for key, entry in group.items()}


def script(key: str) -> str:
    """The path by which Streamlit knows a page."""
    return "app.py" if key == "start" else f"pages/{key}.py"


def link(key: str, label: str | None = None) -> None:
    """A link to a page, which keeps the user's data."""
    name, icon = _PAGES[key]
    st.page_link(script(key), label=label or name, icon=f":material/{icon}:")


@cache
def _prepare_server() -> str:
    """Once for each server: keep users' linear algebra from competing, and read the styles."""
    from threadpoolctl import threadpool_limits

    threadpool_limits(1)
    return f"<style>{(ASSETS / 'style.css').read_text(encoding='utf-8')}</style>"


@contextmanager
def cell(heading: str | None = None) -> Iterator[None]:
    """One step of a page. Bad input shows its message here, and the steps below still run."""
    if heading:
        st.subheader(heading, anchor=False)
    try:
        yield
    except InputError as error:
        refusal(error)


@contextmanager
def page(key: str, title: str) -> Iterator[None]:
    """Draw the menu and the title, and run the page's body as a cell."""
    icon = (ASSETS / "icon.svg").read_text(encoding="utf-8")
    st.set_page_config(f"{_PAGES[key][0]} · Wavecore", icon, initial_sidebar_state=240)
    st.html(_prepare_server())
    with st.sidebar, st.container(gap="xsmall"):
        for heading, group in MENU.items():
            if heading:
                st.html(f'<p class="menu-heading">{heading}</p>')
            for other in group:
                link(other)
        if key not in ("start", "glossary", "report"):
            st.space("xsmall")
            hint = "Point at a figure, and press the camera in its corner."
            Controls(ChartSettings).select(
                "image", "Save figures as", IMAGES, radio=True, help=hint
            )
    st.logo((ASSETS / "logo.svg").read_text(encoding="utf-8"), size="large")
    st.title(title, anchor=False)
    with turn(), cell():
        yield
