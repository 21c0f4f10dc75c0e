"""What the user sees of the browser's storage: the wait, the notices, and the sidebar's buttons."""

import time
from functools import partial
from typing import NoReturn

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wavecore.errors import InputError
from wavecore.notebook.model import Writing
from wavecore.ui import state
from wavecore.ui.storage import browser as storage
from wavecore.ui.storage import wording
from wavecore.ui.storage.documents import Json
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
        status = storage.status()
        status.news_page = status.news_page or page
        if status.news_page != page:
            status.news = ""
        for each in storage.link().rescued:
            if each["kind"] == "text":
                with self._place.container():
                    _offer(each["key"], each["text"])

    def show_new(self) -> None:
        status, warnings = storage.status(), _warnings()
        sentences = [*warnings, status.news]
        status.dismissed &= set(sentences)
        # The page's body may have loaded other data, which ends a notice about the last.
        for sentence in self._shown.keys() - sentences:
            self._shown[sentence].empty()
        for sentence in filter(None, sentences):
            if sentence not in status.dismissed and sentence not in self._shown:
                self._shown[sentence] = slot = self._place.empty()
                with slot.container(horizontal=True, vertical_alignment="center"):
                    if sentence in warnings:
                        caution(sentence)
                    else:
                        st.info(literal(sentence), icon=":material/info:")
                    st.button("OK", key=f"dismiss {sentence}", on_click=_dismiss, args=(sentence,))


def _loss(rescued: Json) -> str:
    if rescued["kind"] == "work":
        return wording.lost(rescued["name"], state.dataset().name)
    return wording.notebook_lost(rescued["name"]) if rescued["kind"] == "notebook" else ""


def _warnings() -> list[str]:
    link, status, in_use = storage.link(), storage.status(), state.dataset().name
    warnings = [status.warning, link.shelf.warning, wording.PROBLEMS.get(link.problem, "")]
    if status.lost:
        warnings.append(wording.lost(status.lost, in_use))
    if status.is_too_large:
        warnings.append(wording.too_large(in_use))
    return [*warnings, *map(_loss, link.rescued)]


def _dismiss(sentence: str) -> None:
    link, status = storage.link(), storage.status()
    status.dismissed.add(sentence)
    if sentence == wording.lost(status.lost, state.dataset().name):
        status.lost = ""
    if sentence == link.shelf.warning:
        link.shelf.warning = ""
    for each in link.rescued:
        if _loss(each) == sentence:
            link.dismiss(each["key"])


def _offer(key: str, text: str) -> None:
    caution(wording.TYPED)
    st.code(text, language=None, wrap_lines=True)
    with st.container(horizontal=True):
        st.button("Add it to my notebook", key=f"take {key}", on_click=_take, args=(key, text))
        st.button("Discard it", key=f"discard {key}", on_click=storage.link().dismiss, args=(key,))


def _take(key: str, text: str) -> None:
    history = storage.link().shelf.open
    try:
        history.edit("the new cell", history.notebook.added(Writing(text=text, markdown=True)))
    except InputError as error:
        st.toast(literal(error), icon=":material/error:", duration="long")
    else:
        storage.link().dismiss(key)
        st.toast(f"Added as cell {len(history.notebook.cells)} of My notebook.")


def sidebar_buttons() -> None:
    """Their keys change once they have been used, which closes them."""
    link = storage.link()
    if link.earlier:
        key = f"earlier data {link.work.id}"
        with st.popover("Earlier data", icon=":material/history:", type="tertiary", key=key):
            st.caption("From other tabs and visits. The data now in this tab then join the list.")
            for each in link.earlier:
                label = f"{literal(each['name'])} · {storage.when(each['changed'] / 1000)}"
                opening = partial(storage.open_earlier, each["id"])
                st.button(label, key=f"earlier {each['id']}", on_click=opening, type="tertiary")
    key = f"forget {link.session}"
    with st.popover("Forget my data", icon=":material/delete:", type="tertiary", key=key):
        st.markdown(
            "This browser keeps your data, settings and notebooks for your next visit. Delete them "
            "all, in every tab? This cannot be undone. Files that you have saved are not touched."
        )
        st.button("Yes, delete them", type="primary", on_click=storage.forget)
