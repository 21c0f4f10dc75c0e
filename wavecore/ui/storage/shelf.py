"""The user's notebooks: the one that is open, and the list of them all."""

import time
from dataclasses import dataclass, field, replace

from wavecore.errors import InputError
from wavecore.notebook.model import MAX_TITLE, Notebook
from wavecore.ui.storage import wording
from wavecore.ui.storage.documents import UNREADABLE, Document, Json, Parts
from wavecore.ui.storage.history import History

_SECOND = " (second version)"


@dataclass(frozen=True)
class Entry:
    """A notebook in the list. ``changed`` is in seconds since 1970."""

    id: str
    title: str
    cells: int | None
    changed: float


@dataclass
class Shelf:
    open: History = field(default_factory=History)
    is_chosen: bool = False
    """Until the user opens, starts or edits a notebook, the browser's latest one is shown."""
    wanted: str | None = None
    """A notebook that is being fetched from the browser."""
    listed: dict[str, Json] = field(default_factory=dict)
    """The browser's notebooks without their versions, as it last reported them."""
    closed: dict[str, Document] = field(default_factory=dict)
    """Those left or deleted here since that report. The browser may not have them yet."""
    news: str = ""
    warning: str = ""

    @property
    def notebook(self) -> Notebook:
        return self.open.notebook

    @property
    def documents(self) -> list[Document]:
        return [x for x in (*self.closed.values(), self.open.document) if x.index]

    @property
    def stamps(self) -> list[str]:
        """The edits that this session knows of. The browser reports any other."""
        reported = (Document.received(stored, {}) for stored in self.listed.values())
        return [document.stamp for document in (*reported, *self.documents)]

    def entries(self) -> list[Entry]:
        """The latest first."""
        found = {key: (x["index"], x["changed"] / 1000) for key, x in self.listed.items()}
        for document in self.documents:
            if document.order != 0 or document.id not in found:
                times = [version["time"] for version in document.index.get("versions", ())]
                found[document.id] = document.index, max(times, default=time.time())
        entries = [
            Entry(key, wording.title(index), index.get("cells"), changed)
            for key, (index, changed) in found.items()
            if not index.get("deleted")
        ]
        return sorted(entries, key=lambda entry: -entry.changed)

    def _show(self, history: History) -> None:
        if self.open.versions:
            self.closed[self.open.document.id] = self.open.document
        self.closed.pop(history.document.id, None)
        self.open, self.is_chosen, self.news = history, True, ""
        self.warning = " ".join(history.notices)

    def add(self, notebook: Notebook) -> None:
        """Open this as a further notebook. An empty one is stored from its first edit."""
        self._show(History() if notebook.is_empty else History.of(notebook))

    def choose(self, key: str) -> None:
        if key in self.closed:
            self._show(History(self.closed[key]))
        elif key != self.open.document.id:
            self.wanted = key

    def delete(self, key: str) -> None:
        """An empty document takes its place, so that no other tab brings it back unchanged."""
        if key == self.open.document.id:
            self._show(History())
        document = self.closed.get(key) or Document.received(self.listed[key], {})
        document.rewrite({"deleted": True}, {})
        self.closed[key] = document

    def take(self, listed: list[Json], sent: Json | None, parts: Parts) -> None:
        """Use a report from a browser that has all this session's changes.

        It has ``sent`` the notebook that was wanted, or else the open one if that differs there.
        """
        self.listed, self.closed = {stored["id"]: stored for stored in listed}, {}
        wanted, self.wanted = self.wanted, None
        if sent is None:
            self.warning = wording.NOTEBOOK_GONE if wanted else self.warning
            return
        document, before = Document.received(sent, parts), self.open.document
        if document.index.get("deleted"):
            self.open, self.is_chosen = History(), True
            self.warning = wording.NOTEBOOK_GONE if wanted else wording.deleted(before.index)
        elif document.stamp == before.stamp and not wanted:
            self._part_ways(document.id)
        else:
            self._read(document)
            if self.open.document.id == before.id and self.open.document is not before:
                self.news = wording.CAUGHT_UP
        self.closed = {}

    def _part_ways(self, key: str) -> None:
        """Another tab edited the notebook first, so the browser keeps ours under a new id."""
        self.warning = wording.parted(self.open.document.index)
        self.open.document.id = key
        title = (self.notebook.title or "Untitled")[: MAX_TITLE - len(_SECOND)] + _SECOND
        self.open.edit("the new title", replace(self.notebook, title=title))

    def _read(self, document: Document) -> None:
        """If the present version cannot be read, the latest that can is opened as a copy."""
        try:
            self._show(History(document))
            return
        except UNREADABLE as error:
            cause = str(error) if isinstance(error, InputError) else "It is damaged."
        self.is_chosen, self.warning = True, wording.not_opened(document.index, cause)
        for place in reversed(range(len(document.index.get("versions", ())))):
            try:
                earlier = History(replace(document, index=document.index | {"at": place}))
            except UNREADABLE:
                continue
            if not earlier.notebook.is_empty:
                self.add(earlier.notebook)
                self.warning = wording.earlier_opened(document.index, cause)
                return
