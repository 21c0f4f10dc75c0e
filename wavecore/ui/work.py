"""Cached calls from a page, with a progress bar when they take long."""

import time
from collections.abc import Callable
from typing import ParamSpec, TypeVar

import streamlit as st

from wavecore.progress import watching
from wavecore.ui.cache import cached, call_key, is_cached

P = ParamSpec("P")
R = TypeVar("R")


def with_progress(function: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
    """Call ``function``, showing progress after half a second. Any click by the user stops it."""
    slot, due = st.empty(), time.monotonic() + 0.5

    def show(share: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.25
            slot.progress(min(share, 1.0), f"{share:.0%} done")

    try:
        with st.spinner("Working…"), watching(show):
            return function(*args, **kwargs)
    finally:
        slot.empty()


def compute(function: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
    """``cached``, with progress."""
    return with_progress(lambda: cached(function, *args, **kwargs))


def on_request(
    button: str | None, function: Callable[P, R], *args: P.args, **kwargs: P.kwargs
) -> R | None:
    """``compute`` for heavy work: None until ``button`` is pressed, unless already computed.

    With no ``button``, for work known to be light this time, it computes at once.
    """
    slot = st.empty()
    if button and not is_cached(call_key(function, *args, **kwargs)):
        if not slot.button(button, type="primary", icon=":material/play_arrow:"):
            return None
        slot.empty()
    return compute(function, *args, **kwargs)
