"""Keeps each user's work in their own browser. ``assets/storage.js`` is the other end.

A new session draws no page until it has asked the browser for its work. From then on each run
tells the browser what to hold, and the browser speaks only when something is wrong.
"""

import base64
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any
from uuid import uuid4

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from wavecore.analyses import cache as results
from wavecore.data.uploads import MAX_TOTAL_BYTES, Upload
from wavecore.errors import InputError
from wavecore.export import saved
from wavecore.locations import asset_text
from wavecore.ui import state
from wavecore.ui.charts import ViewSettings
from wavecore.ui.notebook import state as notebook_state
from wavecore.ui.storage import record as records
from wavecore.ui.storage import wording
from wavecore.ui.storage.record import Contents, Record

STYLE = '[class*="st-key-browser-storage"] { display: none; }'
PIECE_BYTES = 8 * 2**20
"""Work comes back in pieces, since Streamlit takes at most 25 MB from a browser at once."""
_MOST_BYTES = 2 * saved.MAX_BYTES + MAX_TOTAL_BYTES
_KEY = "browser storage"


@dataclass
class Request:
    """A request for this tab's work, or for the record ``wanted``, or to ``forget`` them all."""

    wanted: str | None = None
    forget: bool = False
    received: bytearray = field(default_factory=bytearray)
    is_answered: bool = False


@dataclass
class Link:
    """One session's side of the exchange with its browser."""

    request: Request | None = None
    exchange: str = field(default_factory=lambda: uuid4().hex)
    """Tells the messages that follow one request from those that followed another."""
    is_open: bool = True
    browser: str = ""
    """A random name that all the tabs of one browser share."""
    restored: bool = False
    contents: Contents | None = None
    record: Record | None = None
    """The record of ``contents``. There is none until the user changes something."""
    order: float = 0.0
    held: set[str] = field(default_factory=set)
    """The parts that the browser has been sent."""
    earlier: dict[str, str] = field(default_factory=dict)
    """A title for each of the browser's other records."""
    problem: str = ""
    lost: str = ""
    is_too_large: bool = False
    news: str = ""
    news_page: str = ""
    warning: str = ""
    typed: str = ""
    """Text that the user was still typing when the last session ended."""
    dismissed: set[str] = field(default_factory=set)


def link() -> Link:
    """A client that is no browser sends no address. It is never waited for, and sent nothing."""
    if "link" not in st.session_state:
        is_browser = bool(st.context.url)
        st.session_state["link"] = Link(Request()) if is_browser else Link(is_open=False)
    return st.session_state["link"]


def _browser() -> str:
    in_a_page = get_script_run_ctx(suppress_warning=True) and "link" in st.session_state
    return link().browser if in_a_page else ""


results.name_owners(_browser)


def is_waiting() -> bool:
    request = link().request
    return request is not None and not request.is_answered


def request_work(wanted: str | None = None, forget: bool = False) -> None:
    own = link()
    own.request, own.exchange = Request(wanted, forget), uuid4().hex


def give_up() -> None:
    """Go on without the browser, whose records then stay as they are."""
    st.session_state["link"] = Link(is_open=False, problem="silent")


def forget(everywhere: bool = True) -> None:
    """Empty this session. ``everywhere`` has the browser empty its storage and its other tabs."""
    if context := get_script_run_ctx():
        context.uploaded_file_mgr.remove_session_files(context.session_id)
    results.forget(link().browser)
    st.session_state.clear()
    st.session_state["just forgotten"] = True
    if link().is_open:
        request_work(forget=everywhere)


def has_just_forgotten() -> bool:
    return st.session_state.pop("just forgotten", False)


@cache
def _component() -> Callable[..., Any]:
    script = asset_text("storage.js")
    return st.components.v2.component("browser_storage", js=script)


def _hear(event: str) -> None:
    own, said = link(), st.session_state.get(_KEY, {}).get(event)
    if event == "answer":
        _take_piece(own, said)
    elif event == "lacks":
        own.held = set()
    elif event == "problem" and said in ("", *wording.PROBLEMS):
        own.problem = said
    elif event == "forgotten":
        forget(everywhere=False)


def _take_piece(own: Link, said: Any) -> None:
    request = own.request
    if not (request and said) or said["exchange"] != own.exchange:
        return
    if said["offset"] == len(request.received):
        request.received += base64.b64decode(said["piece"])
        request.is_answered = len(request.received) >= min(said["total"], _MOST_BYTES)


def _send(header: dict[str, Any], parts: dict[str, bytes], key: str = _KEY) -> None:
    """Only the element at the top of the page listens, since every run draws that one."""
    header |= {"exchange": link().exchange, "listens": key == _KEY}
    events = ("answer", "lacks", "problem", "forgotten", "reconnected") if key == _KEY else ()
    callbacks = {f"on_{event}_change": partial(_hear, event) for event in events}
    _component()(key=key, data=records.pack(header, parts), **callbacks)


def ask() -> None:
    """Ask for the next piece of the browser's answer, which starts another run."""
    if request := link().request:
        place = {"offset": len(request.received), "length": PIECE_BYTES}
        # The time makes each run's question new, so that a lost answer is given again.
        asked = {"asks": time.monotonic(), "wanted": request.wanted, "forget": request.forget}
        _send(asked | place, {})


def _contents(lost: str) -> Contents:
    """While a kept cell is being changed, the work that it displaced has no other copy."""
    work, upload, desk = state.workspace(), state.settings(Upload), notebook_state.desk()
    is_changing = False
    if desk.set_aside and work.data is desk.lent:
        work, upload, is_changing = desk.set_aside.work, desk.set_aside.upload, True
    notebook, view = notebook_state.notebook(), state.settings(ViewSettings)
    return Contents(work.data, work.chosen, notebook, upload, view, lost, is_changing)


def _restore(own: Link, record: Record) -> None:
    contents, upload = records.read(record), records.read_upload(record)
    others = [*contents.settings.values(), contents.notebook, contents.view, upload or Upload()]
    state.start_over(contents.data, others)
    own.restored, own.lost, own.record, own.contents = True, contents.lost, record, None
    own.held = set(record.parts)
    if upload is None:
        own.warning = wording.FILES_LOST
    elif contents.is_changing:
        own.warning = wording.change_cancelled(contents.data.name)


def _use_answer(own: Link, request: Request) -> None:
    header, parts = records.unpack(bytes(request.received))
    own.problem, own.browser = header["problem"], str(header.get("browser", ""))
    own.earlier, origin = dict(header.get("earlier", ())), header["origin"]
    if header.get("index"):
        _restore(own, Record(header["index"], parts))
    own.lost = header["unstored"] or own.lost
    if header.get("typed") and not records.holds_text(own.record, header["typed"]):
        own.typed = header["typed"]
    if origin in ("copy", "earlier") and own.restored and not own.lost:
        own.news = wording.copied(state.dataset().name, header["when"])
    elif origin == "forgotten" and own.problem:
        own.warning = wording.NOT_FORGOTTEN
    elif origin == "forgotten":
        own.news = wording.FORGOTTEN
    elif origin == "gone" and not own.lost:
        own.warning = wording.gone(state.dataset().name)


def receive() -> None:
    """Put the browser's work in use, if it has just arrived."""
    own = link()
    if own.request is None:
        return
    own.restored, own.news, own.news_page, own.warning = False, "", "", ""
    try:
        _use_answer(own, own.request)
    except records.UNREADABLE as error:
        cause = str(error) if isinstance(error, InputError) else "It is damaged."
        own.warning = wording.not_restored(cause, state.dataset().name)
    if own.record is None:
        own.contents = _contents(own.lost)
    own.request = None


def _note_changes(own: Link) -> bool:
    """Bring the record up to date, and return whether it had to change."""
    order, contents = time.monotonic(), _contents(own.lost)
    if contents == own.contents:
        return False
    if own.contents and contents.data is not own.contents.data:
        own.lost, own.warning, contents = "", "", replace(contents, lost="")
    record = records.write(contents, own.record)
    own.is_too_large = record is None
    own.record = record or records.write_what_fits(contents, own.record)
    own.contents, own.order = contents, order
    return True


def _tell(own: Link, key: str) -> None:
    record = own.record or Record({}, {})
    header = {"order": own.order, "restored": own.restored, "problem": own.problem}
    new = {name: part for name, part in record.parts.items() if name not in own.held}
    _send(header | {"index": record.index or None}, new, key)
    own.held = set(record.parts)


def keep() -> None:
    """Tell the browser what to hold. A page does so before it starts on work that may be long."""
    if (own := link()).is_open:
        _note_changes(own)
        _tell(own, _KEY)


def keep_changes() -> None:
    """Store what has changed since ``keep``. A fragment that changes the work must end with it."""
    if (own := link()).is_open and not own.request and _note_changes(own):
        _tell(own, f"{_KEY} {own.order}")
