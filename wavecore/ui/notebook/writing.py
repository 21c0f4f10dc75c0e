"""Text cells, and the box with a preview in which any of a cell's texts is written."""

from functools import partial
from typing import Any

import streamlit as st

from wavecore.export.markdown import formatted, paragraphs
from wavecore.notebook.model import MAX_TEXT, MAX_TITLE, Cell, Question, Writing
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.text import bound, end_typing, typed
from wavecore.ui.text import literal

_MARKDOWN = (
    "Markdown: `**bold**`, `*italic*`, `- a list`, `[a link](https://…)`, and formulas in LaTeX "
    r"between dollars, as in `$\rho = 1$`. HTML and images stay as typed."
)


def field(cell: Cell, name: str, **also: Any) -> dict[str, Any]:
    """The keywords that tie a widget to one of a cell's fields. An edit ``also`` sets others."""

    def store(value: Any) -> None:
        book.edit_cell(
            cell.id, **{name: tuple(value) if isinstance(value, list) else value}, **also
        )

    value = getattr(cell, name)
    return bound(f"{name} {cell.id}", list(value) if isinstance(value, tuple) else value, store)


def for_page(text: str, cell: Writing | Question) -> str:
    return formatted(text) if cell.markdown else paragraphs(text)


def text_box(cell: Writing | Question, name: str, label: str) -> None:
    """A box for one of the cell's texts. The preview beside it follows each pause in the typing."""
    options: dict[str, Any] = {"max_chars": MAX_TEXT, "height": "content"} | typed(cell.id, name)
    if not cell.markdown:
        st.text_area(label, **options)
        st.button(
            "Use Markdown and formulas",
            key=f"markdown {cell.id}",
            type="tertiary",
            help="This text is shown exactly as typed. " + _MARKDOWN,
            on_click=partial(book.edit_cell, cell.id, markdown=True),
        )
        return
    box, preview = st.columns(2)
    box.text_area(label, help=_MARKDOWN, placeholder=r"Text, **bold**, $\rho = 1$", **options)
    with preview.container(key=f"preview {cell.id}", gap="xsmall"):
        st.caption("Preview")
        st.markdown(formatted(getattr(cell, name)), anchors=False)


@st.fragment
def show_writing(cell_id: str) -> None:
    """A fragment, so that typing does not draw the other cells again.

    It must not ask for a rerun, which would swallow the click that ended the typing.
    """
    cell = book.notebook().find(cell_id)
    if not isinstance(cell, Writing):
        return
    if book.desk().writing == cell_id and not cell.locked:
        st.text_input("Heading", max_chars=MAX_TITLE, **typed(cell_id, "heading"))
        text_box(cell, "text", "Text")
    else:
        if cell.heading:
            st.subheader(literal(" ".join(cell.heading.split())), anchor=False)
        if cell.text:
            st.markdown(for_page(cell.text, cell), anchors=False)
    end_typing()
