"""The user's own notebook: kept results, with their text between them."""

from dataclasses import replace

import streamlit as st

import wavecore  # noqa: F401 (first, for the reason in wavecore/ui/__init__.py)
from wavecore.analyses.controls import Toggle
from wavecore.notebook.model import MAX_TITLE, Notebook
from wavecore.ui.controls import show_control
from wavecore.ui.menu import link
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.cells import show_adding, show_cells
from wavecore.ui.notebook.files import notebook_downloads, saved_file, show_notice
from wavecore.ui.notebook.keep import use_styles
from wavecore.ui.notebook.shelf import ask_what_to_open, say_where_kept, show_examples, show_list
from wavecore.ui.notebook.text import bound, watch_typing
from wavecore.ui.shell import page
from wavecore.ui.work import progress


def rename(title: str) -> None:
    book.edit("the new title", lambda notebook: replace(notebook, title=title))


def show_history() -> None:
    can_undo, can_redo = book.can_go()
    for label, action, can in ("Undo", book.undo, can_undo), ("Redo", book.redo, can_redo):
        icon = f":material/{label.lower()}:"
        st.button(label, icon=icon, type="tertiary", disabled=not can, on_click=action)


def show_tools(notebook: Notebook) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        title = bound("notebook title", notebook.title, rename)
        title |= {"placeholder": "Title", "disabled": notebook.is_handout}
        st.text_input("Title", max_chars=MAX_TITLE, label_visibility="collapsed", **title)
        show_history()
        if st.button("Open", icon=":material/folder_open:", type="tertiary"):
            ask_what_to_open()
        st.button(
            "New",
            icon=":material/note_add:",
            type="tertiary",
            disabled=notebook.is_empty,
            on_click=book.start_new,
            args=(Notebook(), "This is a new notebook."),
        )
        if notebook.cells:
            hint = "Hide the pictures, which makes a long notebook easier to rearrange."
            show_control(Toggle(book.Desk, "answers_only", "Answers only", help=hint))


with page("notebook", "My notebook"):
    use_styles()
    watch_typing()
    if book.desk().changing:
        # Whoever comes back without "Update the cell" has given up the change.
        book.stop_changing()
    if news := book.shelf().news:
        book.shelf().news = ""
        st.toast(news, icon=":material/sync:")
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
    if book.shelf().entries():
        if notebook.is_empty:
            st.subheader("Your notebooks", anchor=False)
            show_list("page")
        say_where_kept()
    if not notebook.cells:
        st.subheader("Or start from an example", anchor=False)
        show_examples("page")
