"""Files in and out: exports that show their progress and their errors, and opening a saved file."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from uuid import uuid4

import streamlit as st

from wavecore.errors import InputError
from wavecore.export import saved
from wavecore.export.document import PAPERS, Document
from wavecore.export.formats import FORMATS
from wavecore.export.notebook import notebook_document
from wavecore.notebook.model import MAX_TITLE
from wavecore.ui import state, text
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.text import bound, end_typing
from wavecore.ui.storage.record import Printing
from wavecore.ui.text import literal
from wavecore.ui.work import progress

_UPLOAD_MB = -(-saved.MAX_BYTES // 10**6)
"""Streamlit's uploader counts in millions of bytes."""
_LETTER = ("US", "CA", "MX", "PH", "CL", "CO", "VE")
"""Countries that print on Letter paper."""
_CLICK = """<script>{
  const timer = setInterval(() => {
    const button = document.querySelector(".st-key-KEY button:enabled");
    if (button) { clearInterval(timer); button.click(); }
  }, 100);
  setTimeout(() => clearInterval(timer), 20000);
}</script>"""


@dataclass(frozen=True)
class Download:
    label: str
    name: str
    write: Callable[[], bytes]
    help: str | None = None
    primary: bool = False


def file_name(title: str, otherwise: str) -> str:
    return re.sub(r"\W+", "-", title.lower())[:80].strip("-") or otherwise


def _notebook_name(otherwise: str) -> str:
    """A lecturer gets many files on one handout, so each starts with its student."""
    notebook = book.notebook()
    student = notebook.student if notebook.is_handout else ""
    return file_name(f"{student} {notebook.title}", otherwise)


def written(ending: str, document: Callable[[], Document]) -> bytes:
    return FORMATS[ending].write(document())


def show_downloads(key: str, downloads: Sequence[Download]) -> None:
    """A row of buttons, each of which makes its file and hands it to the browser.

    Streamlit's own button makes a file out of the user's sight, where neither progress nor an
    error can be shown. So the file is made here, and a script presses that button afterwards.
    """
    with st.container(horizontal=True):
        pressed = [
            download
            for download in downloads
            if st.button(
                download.label,
                key=f"{key} {download.label}",
                help=download.help,
                type="primary" if download.primary else "secondary",
                icon=":material/download:",
            )
        ]
    for download in pressed:
        try:
            with progress():
                content = download.write()
        except InputError as error:
            text.refusal(error)
            return
        ready = f"ready-{uuid4().hex}"
        label = f"If {literal(download.name)} has not arrived in your downloads, press here."
        st.download_button(
            label, content, download.name, key=ready, on_click="ignore", type="tertiary"
        )
        st.html(_CLICK.replace("KEY", ready), unsafe_allow_javascript=True)


def saved_file(label: str) -> Download:
    def write() -> bytes:
        return saved.save(state.workspace(), book.notebook())

    name = _notebook_name("wavecore-analysis")
    hint = "One file with the data, the settings and the notebook, to open here later or hand out."
    return Download(label, f"{name}.json", write, hint)


@st.fragment
def notebook_downloads(*others: Download) -> None:
    """A fragment, so that an export does not wait for the cells to be drawn again."""
    hints = {
        ".docx": "To edit and hand in.",
        ".html": "One file that opens offline. For a PDF, print it from your browser.",
        ".ipynb": "Python that gives the same numbers, with the data inside.",
    }
    name = _notebook_name("wavecore-notebook")
    with st.container(horizontal=True, vertical_alignment="top"):
        buttons = st.container()
        with st.popover("Options", type="tertiary", key="with details"):
            _ask_author()
            paper = ask_paper("notebook")
            hint = "Put each result's details in Word and HTML too. The file is then much longer."
            details = st.checkbox("With details", help=hint)

    def document(details: bool) -> Document:
        return replace(notebook_document(book.notebook(), details=details), paper=paper)

    exports = []
    for ending, hint in hints.items():
        kind = FORMATS[ending]
        write = partial(written, ending, partial(document, details or kind.in_full))
        exports.append(Download(kind.label, name + ending, write, hint))
    end_typing()
    with buttons:
        show_downloads("export", [*others, *exports])


def _ask_author() -> None:
    """A handout asks for the student's name at its top."""

    def store(author: str) -> None:
        book.edit("the author's name", lambda notebook: replace(notebook, author=author))

    if not (notebook := book.notebook()).is_handout:
        binding = bound("notebook author", notebook.author, store)
        st.text_input("Author", max_chars=MAX_TITLE, **binding)


def ask_paper(key: str) -> str:
    country = (st.context.locale or "").rpartition("-")[2]
    paper = state.settings(Printing).paper or ("Letter" if country in _LETTER else "A4")
    binding = bound(f"{key} paper", paper, lambda size: state.update(Printing, paper=size))
    st.radio("Paper", list(PAPERS), horizontal=True, **binding)
    return paper


def open_file(label: str) -> None:
    """A file that opens leaves the box, so that it can be opened again. A refused one stays."""
    opened = st.session_state.setdefault("files opened", 0)
    upload = st.file_uploader(label, key=f"saved file {opened}", max_upload_size=_UPLOAD_MB)
    if upload is None:
        return
    try:
        with progress():
            book.open_saved(saved.load(upload.getvalue()))
    except InputError as error:
        text.refusal(error)
        return
    st.session_state["files opened"] += 1
    st.rerun()


def show_notice(place: int | None = None) -> None:
    """What was just done, if it belongs at this place among the cells."""
    # The slot is always there. If the cells moved up when a notice ends, the browser would draw
    # them anew, and the box in which the user is typing would lose its text.
    notice, slot = book.notice(), st.empty()
    if notice and notice.place == place:
        with slot.container(horizontal=True, vertical_alignment="center", key="notice"):
            st.markdown(literal(notice.text), width="stretch")
            if notice.button:
                label, action = notice.button
                st.button(label, key="undo this", icon=":material/undo:", on_click=action)
