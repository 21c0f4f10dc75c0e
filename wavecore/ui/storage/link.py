"""One session's side of the exchange with its browser. ``assets/storage`` is the other side.

Each run of a page sends a message that says what the session holds, knows and wants. The browser
stores what is new, and replies only if it knows better, since a reply starts another run. Every
message is complete, so one that is lost, in either direction, is made good by the next.
"""

import base64
from dataclasses import dataclass, field

from wavecore.data.uploads import MAX_TOTAL_BYTES
from wavecore.export import saved
from wavecore.locations import ASSETS
from wavecore.ui.storage.documents import Document, Json, Parts, new_id, pack, unpack
from wavecore.ui.storage.shelf import Shelf

PIECE_BYTES = 8 * 2**20
"""A reply comes in pieces, since Streamlit takes at most 25 MB from a browser at once."""
_MOST_BYTES = 4 * saved.MAX_BYTES + MAX_TOTAL_BYTES
OWN = "own"


def script() -> str:
    """The browser's side, as one module."""
    files = sorted((ASSETS / "storage").glob("*.js"))
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


@dataclass
class Reply:
    id: str = ""
    total: int = 0
    received: bytearray = field(default_factory=bytearray)

    @property
    def is_whole(self) -> bool:
        return len(self.received) >= min(self.total, _MOST_BYTES)


@dataclass
class Link:
    browser: str = field(default_factory=new_id)
    """A random name that all the tabs of one browser share."""
    is_open: bool = True
    waits: bool = False
    """Whether no page is drawn until the browser has replied."""
    forgets: bool = False
    """Whether the browser is to delete everything first."""
    wanted_work: str | None = OWN
    shelf: Shelf = field(default_factory=Shelf)
    work: Document = field(default_factory=lambda: Document("work"))
    earlier: list[Json] = field(default_factory=list)
    """The work of other tabs and visits."""
    rescued: list[Json] = field(default_factory=list)
    """Texts that never reached a stored notebook, and names of work that was not stored."""
    dismissed: list[str] = field(default_factory=list)
    problem: str = ""
    is_persistent: bool = False
    """Whether the browser has promised not to clear its storage by itself."""
    session: str = field(default_factory=new_id)
    order: int = 0
    """Counts the messages. A clock would not do: on Windows, two can fall within one tick."""
    changed_at: int = 0
    held: set[str] = field(default_factory=set)
    """The parts that the browser has been sent."""
    reply: Reply | None = None

    @property
    def is_waiting(self) -> bool:
        if self.reply:
            return not self.reply.is_whole
        return self.is_open and (self.waits or self.shelf.wanted is not None)

    @property
    def documents(self) -> list[Document]:
        return [*self.shelf.documents, *([self.work] if self.work.index else [])]

    @property
    def has_changes(self) -> bool:
        return any(document.order is None for document in self.documents)

    @property
    def _parts(self) -> Parts:
        return {name: x for document in self.documents for name, x in document.parts.items()}

    def message(self, *, listens: bool = True) -> bytes:
        self.order += 1
        for document in self.documents:
            if document.order is None:
                document.order = self.changed_at = self.order
        shelf, opened, parts = self.shelf, self.shelf.open.document, self._parts
        new, self.held = {x: parts[x] for x in parts if x not in self.held}, set(parts)
        is_chosen = shelf.is_chosen or bool(opened.index)
        header = {
            "session": self.session,
            "order": self.order,
            "listens": listens,
            "browser": self.browser,
            "forgets": self.forgets,
            "waits": self.is_waiting,
            "documents": [document.for_browser() for document in self.documents],
            "open": {"id": opened.id, "stamp": opened.stamp} if is_chosen else None,
            "wantedNotebook": shelf.wanted,
            "wantedWork": self.wanted_work,
            "known": shelf.stamps,
            "rescued": [each["key"] for each in self.rescued],
            "dismissed": self.dismissed,
            "problem": self.problem,
            "isPersistent": self.is_persistent,
            "pieceBytes": PIECE_BYTES,
            "receiving": self.reply and {"id": self.reply.id, "offset": len(self.reply.received)},
        }
        return pack(header, new)

    def hear(self, said: Json) -> None:
        """Take one piece of a reply."""
        if said["session"] != self.session:
            return
        if said["offset"] == 0:
            self.reply = Reply(said["id"], said["total"])
        reply = self.reply
        if reply and (reply.id, len(reply.received)) == (said["id"], said["offset"]):
            reply.received += base64.b64decode(said["piece"])

    def receive(self) -> tuple[Json, Parts] | None:
        """Use a reply that has arrived, and return it with the parts if it holds wanted work.

        One that crossed a change on its way is dropped. The browser then sends a fresh one.
        """
        if not (self.reply and self.reply.is_whole):
            return None
        received, self.reply = bytes(self.reply.received), None
        header, parts = unpack(received)
        asked = header["wantedNotebook"], header["wantedWork"]
        is_stale = header["order"] < self.changed_at or self.has_changes
        if is_stale or asked != (self.shelf.wanted, self.wanted_work):
            return None
        self.held |= set(parts)
        parts, self.changed_at = self._parts | parts, self.order + 1
        self.problem, self.is_persistent = header["problem"], header["isPersistent"]
        self.earlier, self.waits, self.wanted_work = header["earlier"], False, None
        self.rescued = [each for each in header["rescued"] if each["key"] not in self.dismissed]
        self.shelf.take(header["notebooks"], header.get("notebook"), parts)
        return (header["work"], parts) if header.get("work") else None

    def dismiss(self, key: str) -> None:
        self.dismissed.append(key)
        self.rescued = [each for each in self.rescued if each["key"] != key]
