"""The Data page's ways to load data, and to correct how a file was read."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from wavecore.data import fred
from wavecore.data.dataset import Dataset, Guess
from wavecore.data.examples import EXAMPLES
from wavecore.data.preparation import Preparation
from wavecore.data.reading.grid import column_letters
from wavecore.data.uploads import File, Refusal, Upload, read_files
from wavecore.timeline import date_label
from wavecore.ui import state
from wavecore.ui.text import caution, literal, refusal
from wavecore.ui.work import with_progress

_PREVIEW_SIZE = 10
"""Rows and columns of the provisional reading that a question shows."""
_PREVIEW_HEIGHT = 215


def _load(files: Sequence[File], again: bool = False) -> None:
    """A failure is recorded, and leaves the loaded data and their files as they were."""
    upload, data = with_progress(read_files, files)
    if data is None:
        state.use_settings(Refusal(upload.files, upload.problem))
        return
    same = again and data.frame.columns.equals(state.dataset().frame.columns)
    state.use(data, state.settings(Preparation) if same else None, [upload])


def _latest() -> Upload:
    """The files that the controls are about: any that were refused, or else those in use."""
    refused = state.settings(Refusal)
    return refused if refused.problem else state.settings(Upload)


def _take_upload(key: str) -> None:
    """Empty the box, so that the next file is not joined to this one by accident."""
    kept = state.settings(Upload).files if st.session_state.get("add files") else ()
    files = [*kept, *(File(file.name, file.getvalue()) for file in st.session_state[key])]
    st.session_state["to read"] = files, False
    st.session_state["uploads"] += 1


def uploader() -> None:
    key = f"upload {st.session_state.setdefault('uploads', 0)}"
    st.file_uploader(
        "One file, or several to join on their dates. CSV, text, Excel, OpenDocument, Stata, "
        "SPSS, R, gretl or zip, exactly as downloaded.",
        accept_multiple_files=True,
        key=key,
        on_change=_take_upload,
        args=(key,),
    )
    if state.settings(Upload).files:
        st.toggle("Join the next file to those in use, instead of replacing them", key="add files")


def read_waiting_files() -> None:
    """They stay waiting until read, in case a click interrupts the reading."""
    if waiting := st.session_state.get("to read"):
        slot = st.empty()
        slot.button("Stop reading", icon=":material/stop:", on_click=_stop_reading)
        _load(*waiting)
        _stop_reading()
        slot.empty()


def _stop_reading() -> None:
    st.session_state.pop("to read", None)


def _use_example(key: str) -> None:
    _stop_reading()
    state.use_example(key)


def paste_box() -> None:
    with st.form("paste", border=False):
        text = st.text_area("Copy cells from a spreadsheet, with their headings, and paste them")
        if st.form_submit_button("Read the cells", on_click=_stop_reading):
            _load([File("Pasted cells", text.encode(errors="replace"))])


def example_buttons() -> None:
    with st.container(horizontal=True):
        for key, example in EXAMPLES.items():
            st.button(example.title, on_click=_use_example, args=(key,))


def fred_box() -> None:
    with st.form("fred", border=False):
        text = st.text_input("FRED series codes", placeholder="GDPC1, UNRATE", max_chars=2000)
        asked = st.form_submit_button("Get the data", on_click=_stop_reading)
    with st.container(horizontal=True):
        presets = fred.PRESETS.values()
        pressed = [preset for preset in presets if st.button(preset.title, on_click=_stop_reading)]
    st.caption("These buttons send only the codes to FRED.")
    if asked:
        state.use(with_progress(fred.fetch, {code: code for code in fred.parse_codes(text)}))
    for preset in pressed:
        data = with_progress(fred.fetch, preset.names)
        state.use(data, preset.preparation_for(data))


def _read_again(position: int, options: dict[str, str]) -> None:
    files = list(_latest().files)
    files[position] = replace(files[position], options=options)
    st.session_state["to read"] = files, True


def _override(position: int, option: str, value: str) -> None:
    _read_again(position, {**_latest().files[position].options, option: value})


def _guess_control(position: int, guess: Guess) -> None:
    """An open question starts with no choice made, so that any choice answers it."""
    key = f"{'question' if guess.question else 'guess'} {position} {guess.option}"
    st.session_state[key] = None if guess.question else guess.value

    def changed() -> None:
        _override(position, guess.option, st.session_state[key])

    if guess.question and not guess.preview:
        st.radio(
            guess.label,
            guess.choices,
            format_func=lambda choice: literal(guess.choices[choice]),
            key=key,
            on_change=changed,
            horizontal=True,
        )
    else:
        st.selectbox(
            guess.label,
            guess.choices,
            format_func=guess.choices.__getitem__,
            key=key,
            on_change=changed,
        )


def _show_corner(guess: Guess) -> None:
    """The top of the file, with the letters and numbers that the choices refer to."""
    cells = pd.DataFrame(guess.preview).rename(columns=column_letters, index=lambda row: row + 1)
    st.caption("The top of your file")
    st.dataframe(cells, height=_PREVIEW_HEIGHT, alt="The top of your file")


def _show_reading(data: Dataset) -> None:
    rows = data.frame.iloc[:_PREVIEW_SIZE, :_PREVIEW_SIZE].rename_axis(index=None)
    rows = rows.rename(index=lambda when: date_label(when, data.frequency))
    st.caption("How it was read")
    st.dataframe(rows, height=_PREVIEW_HEIGHT, placeholder="", alt="How your file was read")


def _ask(position: int, file: File, guess: Guess, data: Dataset | None) -> None:
    """Put one question. ``data`` is the provisional reading, if there is one."""
    caution(guess.question, f"A question about {file.name}")
    if not guess.preview:
        _guess_control(position, guess)
        return
    left, right = st.columns(2)
    with left:
        _show_corner(guess)
    if data is not None:
        with right:
            _show_reading(data)
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        _guess_control(position, guess)
    right.button(
        "Keep this reading",
        key=f"keep {position} {guess.option}",
        on_click=_override,
        args=(position, guess.option, guess.value),
    )


def _settled_guesses(position: int, file: File) -> None:
    columns = st.columns(3)
    for count, guess in enumerate(guess for guess in file.guesses if not guess.question):
        with columns[count % 3]:
            _guess_control(position, guess)
    if file.options:
        st.button(
            "Undo my changes", key=f"undo {position}", on_click=_read_again, args=(position, {})
        )


def how_it_was_read() -> None:
    """Any failure or warning, the open questions, and a control for each guess."""
    upload, data = _latest(), state.dataset()
    if upload.problem:
        refusal(f"{upload.problem} The data loaded before are still in use.")
        st.button("Go back to the data in use", on_click=state.use_settings, args=(Refusal(),))
    else:
        for sentence in data.cautions:
            caution(sentence)
    for position, file in enumerate(upload.files):
        for guess in file.guesses:
            if guess.question:
                _ask(position, file, guess, None if upload.problem else data)
    notes = () if upload.problem else data.notes
    if not (notes or any(file.guesses or file.options for file in upload.files)):
        return
    with st.expander("How your file was read", expanded=bool(upload.problem)):
        if notes:
            st.markdown("\n".join(f"- {literal(note)}" for note in notes))
        for position, file in enumerate(upload.files):
            if len(upload.files) > 1:
                st.markdown(f"**{literal(file.name)}**")
            _settled_guesses(position, file)
            corners = [guess for guess in file.guesses if guess.preview]
            if upload.problem and corners:
                _show_corner(corners[0])
