"""Keeps each user's work and notebooks in their own browser, from one run of a page to the next.

A cookie says that a browser holds work. A new session then draws no page until it has that work.
Without the cookie it draws at once, and the browser speaks up only if it holds some after all.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from functools import cache, partial
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from wavecore.analyses import cache as results
from wavecore.data.uploads import Upload
from wavecore.errors import InputError
from wavecore.ui import state
from wavecore.ui.charts import ViewSettings
from wavecore.ui.storage import record, wording
from wavecore.ui.storage.documents import UNREADABLE, Document, Json, Parts, new_id
from wavecore.ui.storage.link import OWN, Link, script
from wavecore.ui.storage.record import Contents, Printing, SetAside

STYLE = '[class*="st-key-browser-storage"] { display: none; }'
_KEY, _COOKIE = "browser storage", "wavecore-browser"
_EVENTS = ("reply", "lacks", "forgotten", "reconnected")


@dataclass
class Status:
    """What was last stored of this tab's work, and what the user is told about it."""

    contents: Contents | None = None
    lost: str = ""
    is_too_large: bool = False
    warning: str = ""
    news: str = ""
    news_page: str = ""
    dismissed: set[str] = field(default_factory=set)


def link() -> Link:
    """A client that is no browser sends no address. It is never waited for, and sent nothing."""
    if "link" not in st.session_state:
        is_browser = bool(st.context.url)
        name = st.context.cookies.get(_COOKIE, "") if is_browser else ""
        st.session_state["link"] = Link(name[:40] or new_id(), is_browser, waits=bool(name))
    return st.session_state["link"]


def status() -> Status:
    return st.session_state.setdefault("storage status", Status())


def _browser() -> str:
    in_a_page = get_script_run_ctx(suppress_warning=True) and "link" in st.session_state
    return link().browser if in_a_page else ""


results.name_owners(_browser)


def when(seconds: float) -> str:
    """A moment on the user's own clock."""
    moment = datetime.fromtimestamp(seconds, UTC) - timedelta(
        minutes=st.context.timezone_offset or 0
    )
    return f"{moment.day} {moment:%b %Y, %H:%M}"


def is_waiting() -> bool:
    return link().is_waiting


def open_earlier(key: str) -> None:
    link().wanted_work, link().waits = key, True


def give_up() -> None:
    """Go on without the browser, whose documents then stay as they are."""
    own = link()
    own.is_open, own.problem, own.reply, own.shelf.wanted = False, "silent", None, None


def forget(everywhere: bool = True) -> None:
    """Empty this session. ``everywhere`` has the browser empty its storage and its other tabs."""
    if context := get_script_run_ctx():
        context.uploaded_file_mgr.remove_session_files(context.session_id)
    results.forget((before := link()).browser)
    st.session_state.clear()
    st.session_state["just forgotten"] = True
    # A browser that did not answer before is asked again, or it would keep everything.
    is_open = before.is_open or before.problem == "silent"
    st.session_state["link"] = Link(is_open=is_open, waits=True, forgets=everywhere)
    status().news = wording.FORGOTTEN


def has_just_forgotten() -> bool:
    return st.session_state.pop("just forgotten", False)


@cache
def _component() -> Callable[..., Any]:
    return st.components.v2.component("browser_storage", js=script())


def _hear(event: str) -> None:
    said = st.session_state.get(_KEY, {}).get(event)
    if event == "reply" and said:
        link().hear(said)
    elif event == "lacks":
        link().held = set()
    elif event == "forgotten" and said == link().session:
        forget(everywhere=False)


def ask() -> None:
    """Send the session's message. Only this element listens, since every run draws it."""
    callbacks = {f"on_{event}_change": partial(_hear, event) for event in _EVENTS}
    _component()(key=_KEY, data=link().message(), **callbacks)


def _contents() -> Contents:
    """While a kept cell is being changed, the work that it displaced has no other copy."""
    work, upload, aside = state.workspace(), state.settings(Upload), state.settings(SetAside)
    is_changing = False
    if aside.work and work.data is aside.lent:
        work, upload, is_changing = aside.work, aside.upload, True
    view, printing = state.settings(ViewSettings), state.settings(Printing)
    return Contents(work.data, work.chosen, upload, view, status().lost, is_changing, printing)


def _restore(sent: Json, parts: Parts) -> None:
    """Only a tab's own work is written over, and only if all of it could be read."""
    shown, stored = status(), Document.received(sent, parts)
    contents, warnings = record.read(stored.index, parts)
    upload = record.read_upload(stored.index, parts)
    others = [*contents.settings.values(), contents.view, contents.printing, upload or Upload()]
    state.start_over(contents.data, others)
    is_own = sent["origin"] == OWN
    link().work = stored if is_own and not (warnings or sent.get("isOld")) else Document("work")
    if upload is None:
        warnings.append(wording.FILES_LOST)
    if contents.is_changing:
        warnings.append(wording.change_cancelled(contents.data.name))
    shown.contents, shown.lost, shown.warning = None, contents.lost, " ".join(warnings)
    if not (is_own or shown.lost):
        shown.news = wording.copied(contents.data.name, when(sent["changed"] / 1000))
        shown.news_page = ""


def receive() -> None:
    """Put what the browser has just sent in use."""
    own, shown = link(), status()
    if shown.contents is None:
        shown.contents = _contents()
    try:
        if arrived := own.receive():
            if arrived[0]["origin"] == "gone":
                shown.warning = wording.gone(state.dataset().name)
            else:
                _restore(*arrived)
    except UNREADABLE as error:
        cause = str(error) if isinstance(error, InputError) else "It is damaged."
        shown.warning = wording.not_restored(cause, state.dataset().name)
        own.waits, own.wanted_work, own.shelf.wanted = False, None, None
    if shown.news == wording.FORGOTTEN and own.problem:
        shown.news, shown.warning = "", wording.NOT_FORGOTTEN


def _note_changes() -> None:
    """Nothing is stored of a tab until the user changes something."""
    own, shown, contents = link(), status(), _contents()
    if contents == shown.contents:
        return
    if shown.contents and contents.data is not shown.contents.data:
        shown.lost, shown.warning, contents = "", "", replace(contents, lost="")
        for each in own.rescued:
            if each["kind"] == "work":
                own.dismiss(each["key"])
    own.work.rewrite(*record.write(contents, own.work.parts))
    shown.contents, shown.is_too_large = contents, own.work.index["lost"] != contents.lost
    if own.wanted_work == OWN:
        own.wanted_work = None


def keep() -> None:
    """Tell the browser what to hold. A page does so before it starts on work that may be long."""
    if link().is_open:
        _note_changes()
        ask()


def keep_changes() -> None:
    """Store what has changed since ``keep``. A fragment that changes the work must end with it."""
    if (own := link()).is_open:
        _note_changes()
        if own.has_changes:
            _component()(key=f"{_KEY} {own.order}", data=own.message(listens=False))
