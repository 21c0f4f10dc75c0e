"""The Data page's controls for preparing a series."""

import streamlit as st

from wavecore.data.conversion import AGGREGATES, WEEKDAYS, coarser_frequencies
from wavecore.data.gaps import GAPS
from wavecore.data.preparation import TRANSFORMS, Preparation
from wavecore.timeline import date_label
from wavecore.ui import state
from wavecore.ui.controls import Controls
from wavecore.ui.glossary import tip


def preparation_controls() -> Preparation:
    data, controls = state.dataset(), Controls(Preparation)
    left, right = st.columns(2)
    search = "Type to search." if data.frame.shape[1] > 10 else None
    column = controls.select("column", "Series", data.frame.columns, at=left, help=search)
    controls.select("transform", "Transformation", TRANSFORMS, at=right, help=tip("Transformation"))

    first, second, third, fourth = st.columns([2, 2, 3, 4])
    undated = data.frequency == "undated"
    hint = "A row number." if undated else "Such as 2008, 2008Q3, 2008-09 or 2008-09-15."
    monthly = data.frequency in ("monthly", "semiannual")
    for field, label, at, when in zip(
        ("start", "end"), ("From", "To"), (first, second), data.frame.index[[0, -1]], strict=True
    ):
        shown = str(when)[: 7 if monthly else 10]
        if data.frequency in ("annual", "quarterly"):
            shown = date_label(when, data.frequency)
        controls.text(field, label, at=at, placeholder=shown, help=hint)
    targets = coarser_frequencies(data.frequency)
    if data.frequency == "weekly":
        targets = ("weekly", *targets)
    frequencies = {None: "As in the data"} | {name: name.capitalize() for name in targets}
    frequency = controls.select("frequency", "Frequency", frequencies, at=third)
    controls.select("gaps", "Gaps", GAPS, at=fourth, help=tip("Gaps"))

    left, middle, right = st.columns(3)
    others = {name: name for name in data.frame.columns if name != column}
    if others or controls.value.minus:
        choices = {None: "Nothing"} | others
        controls.select("minus", "Subtract, for a spread", choices, at=left, help=tip("Spread"))
    if frequency:
        controls.select("aggregate", "Take each period's", AGGREGATES, at=middle)
    if frequency == "weekly":
        controls.select("weekday", "Weeks end on", WEEKDAYS, at=right)
    return controls.value
