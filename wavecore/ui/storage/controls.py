"""What the user sees of the browser's storage: the wait, the notices, and the sidebar's buttons."""

import time
from typing import NoReturn

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wavecore.ui import state
from wavecore.ui.storage import browser as storage
from wavecore.ui.storage import wording
from wavecore.ui.text import caution, literal

PATIENCE_SECONDS = 20.0
_GLANCE_SECONDS = 0.1


def wait_for_browser() -> NoReturn:
    """The browser's answer ends this run by starting the next.

    Until then the run stays alive, so that a page which was already open keeps its place.
    """
    with st.spinner("Fetching your work from this browser…"):
        end = time.monotonic() + PATIENCE_SECONDS
        # Streamlit stops a run when it touches the session, as is_waiting does.
        while storage.is_waiting() and time.monotonic() < end:
            time.sleep(_GLANCE_SECONDS)
    caution(wording.SILENT)
    st.button("Go on without it", on_click=storage.give_up)
    st.stop()


class Notices:
    """A place near the top of a page. Each notice stays there until it is dismissed."""

    def __init__(self, page: str) -> None:
        self._place: DeltaGenerator = st.container(key="storage notices")
        self._shown: dict[str, DeltaGenerator] = {}
        link = storage.link()
        link.news_page = link.news_page or page
        if link.news_page != page:
            link.news = ""

    def show_new(self) -> None:
        link = storage.link()
        warnings = [link.warning, wording.PROBLEMS.get(link.problem, "")]
        if link.lost:
            warnings.append(wording.lost(link.lost, state.dataset().name))
        if link.is_too_large:
            warnings.append(wording.too_large(state.dataset().name))
        if link.typed:
            warnings.append(wording.TYPED)
        link.dismissed &= {*warnings, link.news}
        # The page's body may have loaded other data, which ends a notice about the last.
        for sentence in self._shown.keys() - {*warnings, link.news}:
            self._shown[sentence].empty()
        for sentence in filter(None, [*warnings, link.news]):
            if sentence not in link.dismissed and sentence not in self._shown:
                self._shown[sentence] = slot = self._place.empty()
                with slot.container():
                    _show(sentence, is_warning=sentence in warnings)


def _show(sentence: str, is_warning: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if is_warning:
            caution(sentence)
        else:
            st.info(literal(sentence), icon=":material/info:")
        st.button("OK", key=f"dismiss {sentence}", on_click=_dismiss, args=(sentence,))
    if sentence == wording.TYPED:
        st.code(storage.link().typed, language=None, wrap_lines=True)


def _dismiss(sentence: str) -> None:
    link = storage.link()
    link.dismissed.add(sentence)
    if sentence == wording.lost(link.lost, state.dataset().name):
        link.lost = ""
    elif sentence == wording.TYPED:
        link.typed = ""


def sidebar_buttons() -> None:
    """Their keys change with each exchange, which closes them once they have been used."""
    link = storage.link()
    if link.earlier:
        key = f"earlier work {link.exchange}"
        with st.popover("Earlier work", icon=":material/history:", type="tertiary", key=key):
            label = "Work that other tabs and visits left in this browser"
            wanted = st.selectbox(label, link.earlier, format_func=link.earlier.__getitem__)
            st.button("Open a copy here", on_click=storage.request_work, args=(wanted,))
            st.caption("The work now in this tab then joins the list.")
    key = f"forget {link.exchange}"
    with st.popover("Forget my data", icon=":material/delete:", type="tertiary", key=key):
        st.markdown(
            "This browser keeps your data, settings and notebook for your next visit. Delete them, "
            "in every tab? This cannot be undone. Files that you have saved are not touched."
        )
        st.button("Yes, delete them", type="primary", on_click=storage.forget)
