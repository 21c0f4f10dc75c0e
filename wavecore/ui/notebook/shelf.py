"""The dialog behind Open: the user's notebooks, a file, the examples, and earlier versions."""

import streamlit as st

from wavecore.data.wording import counted
from wavecore.notebook.examples import example_notebooks
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.files import open_file
from wavecore.ui.storage import browser as storage
from wavecore.ui.storage.shelf import Entry
from wavecore.ui.storage.wording import KEPT
from wavecore.ui.text import literal, notes

_DELETING = "notebook to delete"


def say_where_kept() -> None:
    link = storage.link()
    if link.is_open and not link.problem:
        notes([KEPT[link.is_persistent]])


def show_examples(place: str) -> None:
    examples = example_notebooks()
    for column, example in zip(st.columns(len(examples), border=True), examples, strict=True):
        column.markdown(f"**{example.title}**\n\n{example.about}")
        column.space("stretch")
        if column.button("Open this example", key=f"{place} {example.key}", width="stretch"):
            book.start_new(example.build(), "The example is open.")
            st.rerun()


def show_list(place: str) -> None:
    for entry in book.shelf().entries():
        key = f"{place} {entry.id}"
        with st.container(horizontal=True, vertical_alignment="center", key=f"entry {key}"):
            if st.session_state.get(_DELETING) == entry.id:
                _ask_to_delete(entry, key)
            else:
                _show_entry(entry, key)


def _mark_for_deletion(key: str | None) -> None:
    st.session_state[_DELETING] = key


def _show_entry(entry: Entry, key: str) -> None:
    is_open = entry.id == book.history().document.id
    facts = [storage.when(entry.changed)]
    if entry.cells is not None:
        facts.append(counted(entry.cells, "cell"))
    st.markdown(f"**{literal(entry.title)}**  \n:small[{' · '.join(facts)}]", width="stretch")
    if st.button("In use" if is_open else "Open", key=f"open {key}", disabled=is_open):
        book.choose(entry.id)
        st.rerun()
    st.button(
        "Delete",
        key=f"delete {key}",
        icon=":material/delete:",
        type="tertiary",
        on_click=_mark_for_deletion,
        args=(entry.id,),
    )


def _ask_to_delete(entry: Entry, key: str) -> None:
    question = f"Delete “{entry.title}” and its earlier versions? This cannot be undone."
    st.markdown(literal(question), width="stretch")
    if st.button("Yes, delete it", key=f"really delete {key}", type="primary"):
        book.stop_changing()
        book.shelf().delete(entry.id)
        _mark_for_deletion(None)
        st.rerun()
    st.button("Keep it", key=f"spare {key}", on_click=_mark_for_deletion, args=(None,))


def _show_versions() -> None:
    history = book.history()
    notes([f"The last {counted(len(history.versions), 'version')} of the open notebook."])
    with st.container(gap="xsmall"):
        for place, version in reversed(list(enumerate(history.versions))):
            what = f"after {version.label}" if version.label else "as it began"
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(literal(f"{storage.when(version.time)}, {what}"), width="stretch")
                is_shown = place == history.at
                label = "In use" if is_shown else "Restore"
                if st.button(label, key=f"version {place}", disabled=is_shown):
                    book.restore(place)
                    st.rerun()


@st.dialog("Open a notebook", width="medium")
def _dialog() -> None:
    has_versions = len(book.history().versions) > 1
    names = ["Your notebooks", "Examples", *(["Earlier versions"] if has_versions else [])]
    own, examples, *versions = st.tabs(names)
    with own:
        open_file("A file that Wavecore saved, such as a handout")
        show_list("dialog")
    with examples:
        show_examples("dialog")
    for tab in versions:
        with tab:
            _show_versions()


def ask_what_to_open() -> None:
    _mark_for_deletion(None)
    _dialog()
