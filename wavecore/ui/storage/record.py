"""A user's work as the browser holds it: parts named by their digests, and an index of them.

The parts of the analysis join into a saved file, so they are checked and migrated as one. A
dataset is a part of its own, which is written and sent once however often the settings change.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.data.examples import DEFAULT_EXAMPLE, EXAMPLES, load_example
from wavecore.data.preparation import Preparation
from wavecore.data.uploads import File, Upload
from wavecore.errors import InputError
from wavecore.export import saved
from wavecore.notebook.model import Notebook
from wavecore.ui.charts import IMAGES, ViewSettings

UNREADABLE = ValueError, LookupError, TypeError, AttributeError, RecursionError
_dataset_parts: WeakKeyDictionary[Dataset, "Part"] = WeakKeyDictionary()


@dataclass(frozen=True)
class Part:
    name: str
    content: bytes

    @classmethod
    def of(cls, content: bytes) -> "Part":
        return cls(hashlib.sha256(content).hexdigest()[:32], content)


@dataclass(frozen=True)
class Contents:
    """All that is kept.

    ``lost`` names data that should be in use, but could not be kept. ``is_changing`` says that
    the pages show a kept cell that is being changed, and not these data.
    """

    data: Dataset
    settings: Mapping[type, Any]
    notebook: Notebook = field(default_factory=Notebook)
    upload: Upload = field(default_factory=Upload)
    view: ViewSettings = field(default_factory=ViewSettings)
    lost: str = ""
    is_changing: bool = False


@dataclass(frozen=True)
class Record:
    """The browser reads four keys of ``index``, and hands the rest back as it came.

    They are the data's ``name``, a ``title`` for a list, all the ``parts``, and the ``work``:
    digests of the data and the notebook, of which the browser never drops its last copy.
    """

    index: dict[str, Any]
    parts: Mapping[str, bytes]


def pack(header: Mapping[str, Any], parts: Mapping[str, bytes]) -> bytes:
    """A message to the browser: one line of JSON, followed by the parts."""
    sizes = [[name, len(content)] for name, content in parts.items()]
    return b"".join([_json({**header, "sizes": sizes}), b"\n", *parts.values()])


def unpack(message: bytes) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The reverse of ``pack``. A part that does not match its digest is left out."""
    start = message.index(b"\n") + 1
    header, parts = json.loads(message[:start]), {}
    for name, size in header["sizes"]:
        if (part := Part.of(message[start : start + size])).name == name:
            parts[name] = part.content
        start += size
    return header, parts


def _json(value: Any) -> bytes:
    return json.dumps(value, allow_nan=False, separators=(",", ":")).encode()


def _dataset_part(data: Dataset) -> Part:
    if data not in _dataset_parts:
        _dataset_parts[data] = Part.of(saved.dataset_json(data))
    return _dataset_parts[data]


def _file_part(file: File, previous: Record | None) -> Part:
    """A file that the previous record holds is not read through again."""
    for name, content in previous.parts.items() if previous else ():
        if content is file.content:
            return Part(name, content)
    return Part.of(file.content)


def _names(parts: Iterable[Part]) -> list[str]:
    return [part.name for part in parts]


def _title(contents: Contents) -> str:
    notebook = contents.notebook
    if notebook.is_empty:
        return contents.data.name
    return f"{contents.data.name} and the notebook {notebook.title}".strip()


def write(contents: Contents, previous: Record | None = None) -> Record | None:
    """The record of ``contents``, or None if they are too large to be opened again."""
    whole, datasets = saved.outline(Workspace(contents.data, contents.settings), contents.notebook)
    outline, tables = Part.of(_json(whole)), [_dataset_part(data) for data in datasets]
    if sum(len(part.content) + 1 for part in (outline, *tables)) > saved.MAX_BYTES - 100:
        return None
    files = [_file_part(file, previous) for file in contents.upload.files]
    readings = [
        {"name": file.name, "options": dict(file.options), "guesses": [*map(asdict, file.guesses)]}
        for file in contents.upload.files
    ]
    reading = Part.of(_json({"files": readings, "problem": contents.upload.problem}))
    work = _names([*tables, *files])
    if not contents.notebook.is_empty:
        work.append(Part.of(_json(whole["notebook"])).name)
    parts = {part.name: part.content for part in (outline, reading, *tables, *files)}
    index = {
        "name": contents.data.name,
        "title": _title(contents),
        "parts": list(parts),
        "work": work,
        "outline": outline.name,
        "datasets": _names(tables),
        "reading": reading.name,
        "files": _names(files),
        "view": asdict(contents.view),
        "lost": contents.lost,
        "is_changing": contents.is_changing,
    }
    return Record(index, parts)


def write_what_fits(contents: Contents, previous: Record | None) -> Record:
    """For contents that are too large: the notebook without the data in use, or else the previous
    record. Either one names what it lacks."""
    example, lost = load_example(DEFAULT_EXAMPLE), contents.data.name
    settings = {**contents.settings, Preparation: EXAMPLES[DEFAULT_EXAMPLE].preparation}
    record = write(Contents(example, settings, contents.notebook, view=contents.view)) or previous
    record = record or write(Contents(example, settings))
    assert record, "an example alone always fits"
    return Record(record.index | {"lost": lost}, record.parts)


def read(record: Record) -> Contents:
    """The analysis and the notebook, whole or not at all. ``read_upload`` has the files."""
    index, parts = record.index, record.parts
    try:
        content = saved.joined(parts[index["outline"]], [parts[x] for x in index["datasets"]])
        image, unfolded = index["view"]["image"], index["view"]["unfolded"] is True
        view = ViewSettings(image if image in IMAGES else ViewSettings.image, unfolded)
    except UNREADABLE as error:
        raise InputError("A part of it is missing or damaged.") from error
    work, notebook = saved.load(content)
    lost, is_changing = str(index.get("lost", "")), index.get("is_changing") is True
    return Contents(work.data, work.chosen, notebook, Upload(), view, lost, is_changing)


def holds_text(record: Record | None, text: str) -> bool:
    """Whether ``text`` is the whole of one of the notebook's texts."""
    return record is not None and _json(text) in record.parts[record.index["outline"]]


def read_upload(record: Record) -> Upload | None:
    """The files as they were handed over, or None if they are damaged."""
    from pydantic import TypeAdapter  # It is slow to import.

    try:
        reading = json.loads(record.parts[record.index["reading"]])
        for file, name in zip(reading["files"], record.index["files"], strict=True):
            file["content"] = record.parts[name]
        return TypeAdapter(Upload).validate_python(reading)
    except UNREADABLE:
        return None
