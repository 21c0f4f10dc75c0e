"""The user's own notebook: kept results, with their text between them."""

from dataclasses import replace

import streamlit as st

import wavecore  # noqa: F401 (first, for the reason in wavecore/ui/__init__.py)
from wavecore.analyses.controls import Toggle
from wavecore.notebook.examples import example_notebooks
from wavecore.notebook.model import MAX_TITLE, Notebook
from wavecore.ui.controls import show_control
from wavecore.ui.menu import link
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.cells import NEW_CELLS, add_new, show_cells
from wavecore.ui.notebook.files import notebook_downloads, open_file, saved_file, show_notice
from wavecore.ui.notebook.keep import use_styles
from wavecore.ui.notebook.text import bound, watch_typing
from wavecore.ui.shell import cell, page
from wavecore.ui.work import progress


def rename(title: str) -> None:
    book.edit("the new title", lambda notebook: replace(notebook, title=title))


def show_examples() -> None:
    examples = example_notebooks()
    for column, example in zip(st.columns(len(examples), border=True), examples, strict=True):
        column.markdown(f"**{example.title}**\n\n{example.about}")
        column.space("stretch")
        if column.button("Open this example", key=example.key, width="stretch"):
            book.replace_notebook(example.build(), "opening the example", "The example is open.")
            st.rerun()


@st.dialog("Open a notebook", width="medium")
def ask_what_to_open() -> None:
    with cell():
        open_file("A file that Wavecore saved")
        show_examples()


def show_history(notebook: Notebook) -> None:
    desk = book.desk()
    # Typing adds a step without drawing these buttons again.
    is_new = not (desk.undo or notebook.cells)
    st.button("Undo", icon=":material/undo:", type="tertiary", disabled=is_new, on_click=book.undo)
    st.button(
        "Redo", icon=":material/redo:", type="tertiary", disabled=not desk.redo, on_click=book.redo
    )


def show_tools(notebook: Notebook) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        title = bound("notebook title", notebook.title, rename)
        st.text_input(
            "Title", max_chars=MAX_TITLE, placeholder="Title", label_visibility="collapsed", **title
        )
        show_history(notebook)
        if st.button("Open", icon=":material/folder_open:", type="tertiary"):
            ask_what_to_open()
        st.button(
            "New",
            icon=":material/note_add:",
            type="tertiary",
            disabled=notebook.is_empty,
            on_click=book.replace_notebook,
            args=(Notebook(), "starting afresh", "This is a new notebook."),
        )
        if notebook.cells:
            hint = "Hide the pictures, which makes a long notebook easier to rearrange."
            show_control(Toggle(book.Desk, "answers_only", "Answers only", help=hint))


def show_adding() -> None:
    with st.container(horizontal=True):
        for label in NEW_CELLS:
            st.button(label, icon=":material/add:", on_click=add_new, args=(label,))


with page("notebook", "My notebook"):
    use_styles()
    watch_typing()
    if book.desk().changing:
        # Whoever comes back without "Update the cell" has given up the change.
        book.stop_changing()
    notebook = book.notebook()
    show_tools(notebook)
    if notebook.cells:
        notebook_downloads(saved_file("Save"))
    show_notice()
    with progress():
        show_cells()
    if not notebook.cells:
        st.markdown(
            "Press **Keep** beside the title of any analysis, and its result comes here with its "
            "own data and settings. Write between the results, then export the whole as Word, "
            "HTML or Jupyter."
        )
        link("unit_root", "Go to Unit root, and keep a first result")
    show_adding()
    if not notebook.cells:
        st.subheader("Or start from an example", anchor=False)
        show_examples()
