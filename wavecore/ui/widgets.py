"""Pieces that several pages share."""

from typing import Any

import streamlit as st

from wavecore.data.preparation import TRANSFORMS, Preparation, Prepared, prepare
from wavecore.errors import InputError
from wavecore.report.data import data_name
from wavecore.report.tables import to_csv
from wavecore.ui import state
from wavecore.ui.controls import Controls
from wavecore.ui.glossary import tip
from wavecore.ui.shell import link
from wavecore.ui.text import caution, notes
from wavecore.ui.work import compute
from wavecore.wavelets.filters import WAVELETS

TREND_LABELS = {"c": "A constant", "ct": "A constant and a trend", "n": "Nothing"}
ALPHA_LABELS = {0.01: "1%", 0.05: "5%", 0.1: "10%"}


def describe_data(prepared: Prepared) -> None:
    """Say which data a page is working on, and all that was done to them."""
    data = state.dataset()
    notes([f"{data_name(data)}: {prepared.extent}.", *prepared.notes])
    for guess in data.questions:
        caution(f"{guess.question} Answer on the Data page.", "An open question about your file")


def series_bar() -> Prepared:
    """Let the user pick the series and its transformation, and return it prepared."""
    data, controls = state.dataset(), Controls(Preparation)
    left, middle, right = st.columns([5, 4, 3], vertical_alignment="bottom")
    controls.select("column", "Series", data.frame.columns, at=left)
    controls.select(
        "transform", "Transformation", TRANSFORMS, at=middle, help=tip("Transformation")
    )
    with right:
        link("data", "Other data")
    try:
        prepared = compute(prepare, data, controls.value)
    except InputError as error:
        raise InputError(f"{error} The Data page has these choices.") from error
    describe_data(prepared)
    return prepared


def wavelet_select(controls: Controls[Any], field: str = "wavelet", *, at: Any = st) -> str:
    return controls.select(field, "Wavelet filter", WAVELETS, at=at, help=tip("Wavelet filter"))


def alpha_select(controls: Controls[Any], *, at: Any = st) -> float:
    return controls.select(
        "alpha", "Significance level", ALPHA_LABELS, at=at, help=tip("Significance level")
    )


def seed_input(controls: Controls[Any], *, at: Any = st) -> int:
    return controls.number("seed", "Seed", 0, 2**31 - 1, at=at, help=tip("Seed"))


def how_it_works(markdown: str) -> None:
    with st.expander("How it works", type="compact"):
        st.markdown(markdown)


def show_python(code: str, prepared: Prepared | None = None) -> None:
    """The call that repeats a cell. With ``prepared``, also those data, as ``frame`` and ``y``."""
    with st.expander("Show the Python", type="compact"):
        lines = ["import wavecore", ""]
        if prepared is not None:
            lines += ['frame = wavecore.read_table("prepared.csv").frame']
            lines += ["y = frame.iloc[:, 0]"] * (prepared.frame.shape[1] == 1)
        st.code("\n".join([*lines, code]), wrap_lines=True)
        if prepared is not None:
            st.download_button(
                "Download prepared.csv",
                lambda: to_csv(prepared.frame, index=True),
                "prepared.csv",
                "text/csv",
                key=f"prepared {code}",
                on_click="ignore",
            )
