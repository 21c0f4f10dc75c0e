"""The Data page's ways to load data, and to correct how a file was read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from wavecore.data import fred
from wavecore.data.dataset import Guess
from wavecore.data.examples import EXAMPLES
from wavecore.data.preparation import Preparation
from wavecore.data.uploads import File, Upload, read_files
from wavecore.ui import state
from wavecore.ui.text import caution, literal, refusal
from wavecore.ui.work import with_progress


def _load(files: Sequence[File], again: bool = False) -> None:
    """A failure is recorded, and leaves the loaded data as they were."""
    upload, data = with_progress(read_files, files)
    if data is None:
        state.update(Upload, **vars(upload))
        return
    same = again and data.frame.columns.equals(state.dataset().frame.columns)
    state.use(data, state.settings(Preparation) if same else None, [upload])


def _take_upload(key: str) -> None:
    """Empty the box, so that the next file is not joined to this one by accident."""
    kept = state.settings(Upload).files if st.session_state.get("add files") else ()
    files = [*kept, *(File(file.name, file.getvalue()) for file in st.session_state[key])]
    st.session_state["to read"] = files, False
    st.session_state["uploads"] += 1


def uploader() -> None:
    key = f"upload {st.session_state.setdefault('uploads', 0)}"
    st.file_uploader(
        "One file, or several to join on their dates. CSV, text, Excel, OpenDocument or Stata, "
        "exactly as downloaded.",
        accept_multiple_files=True,
        key=key,
        on_change=_take_upload,
        args=(key,),
    )
    upload = state.settings(Upload)
    if upload.files and not upload.problem:
        st.toggle("Join the next file to those in use, instead of replacing them", key="add files")


def read_waiting_files() -> None:
    """They stay waiting until read, in case a click interrupts the reading."""
    if waiting := st.session_state.get("to read"):
        _load(*waiting)
        del st.session_state["to read"]


def paste_box() -> None:
    with st.form("paste", border=False):
        text = st.text_area("Copy cells from a spreadsheet, with their headings, and paste them")
        if st.form_submit_button("Read the cells"):
            _load([File("Pasted cells", text.encode(errors="replace"))])


def example_buttons() -> None:
    with st.container(horizontal=True):
        for key, example in EXAMPLES.items():
            st.button(example.title, on_click=state.use_example, args=(key,))


def _from_fred(names: Mapping[str, str], preparation: Preparation | None = None) -> None:
    state.use(with_progress(fred.fetch, names), preparation)


def fred_box() -> None:
    with st.form("fred", border=False):
        text = st.text_input("FRED series codes", placeholder="GDPC1, UNRATE", max_chars=2000)
        asked = st.form_submit_button("Get the data")
    with st.container(horizontal=True):
        pressed = [preset for preset in fred.PRESETS.values() if st.button(preset.title)]
    st.caption("These buttons send the codes to FRED. Nothing else ever leaves this computer.")
    if asked:
        _from_fred({code: code for code in fred.parse_codes(text)})
    for preset in pressed:
        _from_fred(preset.names, preset.preparation)


def _override(position: int, option: str | None, key: str | None = None) -> None:
    """Note one changed option, or with none, that the file should be guessed afresh."""
    files = list(state.settings(Upload).files)
    options = {**files[position].options, option: st.session_state[key]} if option and key else {}
    files[position] = replace(files[position], options=options)
    st.session_state["to read"] = files, True


def _guess_control(position: int, guess: Guess) -> None:
    key = f"{'question' if guess.question else 'guess'} {position} {guess.option}"
    st.session_state[key] = None if guess.question else guess.value
    labels = {k: literal(x) if guess.question else x for k, x in guess.choices.items()}
    widget: Any = st.radio if guess.question else st.selectbox
    widget(
        guess.label,
        labels,
        format_func=labels.__getitem__,
        key=key,
        on_change=_override,
        args=(position, guess.option, key),
    )


def how_it_was_read() -> None:
    """Any failure, the open questions, and a control for each guess."""
    upload, data = state.settings(Upload), state.dataset()
    if upload.problem:
        refusal(ValueError(f"{upload.problem} The data loaded before are still in use."))
    for position, file in enumerate(upload.files):
        for guess in file.guesses:
            if guess.question:
                caution(guess.question, f"A question about {file.name}")
                _guess_control(position, guess)
    if not (any(file.guesses or file.options for file in upload.files) or data.notes):
        return
    with st.expander("How your file was read", expanded=bool(upload.problem)):
        if not upload.problem:
            st.markdown("\n".join(f"- {literal(note)}" for note in data.notes))
        for position, file in enumerate(upload.files):
            if len(upload.files) > 1:
                st.markdown(f"**{literal(file.name)}**")
            columns = st.columns(3)
            for k, guess in enumerate(g for g in file.guesses if not g.question):
                with columns[k % 3]:
                    _guess_control(position, guess)
            if file.options:
                st.button("Undo my changes", f"undo {position}", None, _override, (position, None))
