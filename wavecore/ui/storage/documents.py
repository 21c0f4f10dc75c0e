"""What the browser stores: documents, each an index of parts that are named by their digests.

A dataset is a part of its own, so it is sent and stored once however many documents use it.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias
from uuid import uuid4
from weakref import WeakKeyDictionary

from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.errors import InputError
from wavecore.export import saved
from wavecore.notebook.model import Notebook

Parts: TypeAlias = dict[str, bytes]
Json: TypeAlias = dict[str, Any]

UNREADABLE = ValueError, LookupError, TypeError, AttributeError, RecursionError
_WRITERS_REMEMBERED = 20
_dataset_names: WeakKeyDictionary[Dataset, str] = WeakKeyDictionary()


def new_id() -> str:
    return uuid4().hex[:16]


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def as_json(value: Any) -> bytes:
    return json.dumps(value, allow_nan=False, separators=(",", ":")).encode()


@dataclass
class Document:
    """A notebook, or one tab's work. ``index`` lists its ``parts`` and says what they are.

    Each copy that a session takes is a new writer. ``seen`` counts, for each writer, the edits
    that this copy includes, and ``writer`` made the last one. The browser lets a copy replace the
    stored one only if it includes that one's last edit, so no tab can overwrite another's text.
    """

    kind: str
    id: str = field(default_factory=new_id)
    writer: str = ""
    seen: dict[str, int] = field(default_factory=dict)
    index: Json = field(default_factory=dict)
    parts: Parts = field(default_factory=dict)
    order: int | None = 0
    """The message that first carried this session's last change. None until one has."""
    own_name: str = field(default_factory=new_id)

    @classmethod
    def received(cls, stored: Json, parts: Mapping[str, bytes]) -> "Document":
        index = dict(stored["index"])
        own = {name: parts[name] for name in index.get("parts", ()) if name in parts}
        return cls(stored["kind"], stored["id"], stored["writer"], dict(stored["seen"]), index, own)

    @property
    def stamp(self) -> str:
        """Names the last edit."""
        return f"{self.writer} {self.seen.get(self.writer, 0)}"

    def rewrite(self, index: Json, parts: Parts, *, is_edit: bool = True) -> None:
        """What is no edit, such as a computed answer, gives way to any other tab's edit."""
        self.index, self.parts, self.order = index | {"parts": list(parts)}, parts, None
        if is_edit:
            count = self.seen.pop(self.own_name, 0) + 1
            others = list(self.seen.items())[-_WRITERS_REMEMBERED:]
            self.writer, self.seen = self.own_name, dict([*others, (self.own_name, count)])

    def for_browser(self) -> Json:
        about = {name: getattr(self, name) for name in ("kind", "id", "writer", "seen", "order")}
        return about | {"index": self.index | {"parts": list(self.parts)}}


def split(work: Workspace, notebook: Notebook) -> tuple[Json, Parts]:
    """A saved file in parts, with their names: its "outline", and each of its "datasets"."""
    whole, datasets = saved.outline(work, notebook)
    for data in datasets:
        if data not in _dataset_names:
            _dataset_names[data] = digest(saved.dataset_json(data))
    parts = {_dataset_names[data]: saved.dataset_json(data) for data in datasets}
    names = {"outline": digest(outline := as_json(whole)), "datasets": list(parts)}
    return names, {digest(outline): outline} | parts


def fits(parts: Parts) -> bool:
    """Whether these parts join into a file that is small enough to be opened again."""
    return sum(len(part) + 1 for part in parts.values()) <= saved.MAX_BYTES - 100


def join(names: Json, parts: Parts) -> saved.Saved:
    """The reverse of ``split``, checked and migrated like any saved file.

    A dataset that is missing stops only what uses it.
    """
    try:
        datasets = [parts.get(name, b"{}") for name in names["datasets"]]
        content = saved.joined(parts[names["outline"]], datasets)
    except UNREADABLE as error:
        raise InputError("A part of it is missing or damaged.") from error
    return saved.load(content)


def pack(header: Json, parts: Mapping[str, bytes]) -> bytes:
    """A message to or from the browser: one line of JSON, followed by the parts."""
    sizes = [[name, len(content)] for name, content in parts.items()]
    return b"".join([as_json({**header, "sizes": sizes}), b"\n", *parts.values()])


def unpack(message: bytes) -> tuple[Json, Parts]:
    """The reverse of ``pack``. A part that does not match its digest is left out."""
    start = message.index(b"\n") + 1
    header, parts = json.loads(message[:start]), {}
    for name, size in header["sizes"]:
        if digest(content := message[start : start + size]) == name:
            parts[name] = content
        start += size
    return header, parts
