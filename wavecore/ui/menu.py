"""The pages, and links to them."""

import streamlit as st

from wavecore.analyses.registry import ANALYSES

_OTHER_PAGES = {
    "": {"start": ("Start", "home"), "data": ("Data", "table")},
    "Analyse": {},
    "Keep": {"notebook": ("My notebook", "book_2"), "report": ("Report and save", "description")},
    "Learn": {
        "lessons": ("Lessons", "school"),
        "game": ("Game", "casino"),
        "marks": ("Marks", "grading"),
        "glossary": ("Glossary", "menu_book"),
    },
}


def menu() -> dict[str, dict[str, tuple[str, str]]]:
    """Under each heading, each page's key, which is also its address, with its label and icon."""
    groups = {heading: dict(pages) for heading, pages in _OTHER_PAGES.items()}
    for analysis in ANALYSES.values():
        groups[analysis.group][analysis.key] = analysis.label, analysis.icon
    return groups


def entry(key: str) -> tuple[str, str]:
    return next(group[key] for group in menu().values() if key in group)


def script(key: str) -> str:
    """The path by which Streamlit knows a page."""
    return "app.py" if key == "start" else f"pages/{key}.py"


def link(key: str, label: str | None = None) -> None:
    """A link to a page, which keeps the user's data."""
    name, icon = entry(key)
    st.page_link(script(key), label=label or name, icon=f":material/{icon}:")
