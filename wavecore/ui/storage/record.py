"""One tab's work as a document: its data, their files and its settings."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.data.examples import DEFAULT_EXAMPLE, EXAMPLES, load_example
from wavecore.data.preparation import Preparation
from wavecore.data.uploads import Upload
from wavecore.export.document import PAPERS
from wavecore.notebook.model import Notebook
from wavecore.ui.charts import IMAGES, ViewSettings
from wavecore.ui.storage.documents import (
    UNREADABLE,
    Json,
    Parts,
    as_json,
    digest,
    fits,
    join,
    split,
)


@dataclass(frozen=True)
class SetAside:
    """The work that the pages showed before a kept cell ``lent`` them its data, to be changed."""

    work: Workspace | None = None
    upload: Upload = field(default_factory=Upload)
    lent: Dataset | None = None


@dataclass(frozen=True)
class Printing:
    """How this user's exports are made. With no ``paper``, the browser's language decides."""

    author: str | None = None
    paper: str = ""


@dataclass(frozen=True)
class Contents:
    """All that is kept of a tab.

    ``lost`` names data that should be in use, but could not be kept. ``is_changing`` says that
    the pages show a kept cell that is being changed, and not these data.
    """

    data: Dataset
    settings: Mapping[type, Any]
    upload: Upload = field(default_factory=Upload)
    view: ViewSettings = field(default_factory=ViewSettings)
    lost: str = ""
    is_changing: bool = False
    printing: Printing = Printing()


def write(contents: Contents, previous: Parts | None = None) -> tuple[Json, Parts]:
    """The index and its parts. Data that are too large are named as lost, behind an example.

    The browser reads the index's ``name``, and its ``work``: the parts of which it never drops
    the last copy by itself.
    """
    names, parts = split(Workspace(contents.data, contents.settings), Notebook())
    if not fits(parts):
        settings = {**contents.settings, Preparation: EXAMPLES[DEFAULT_EXAMPLE].preparation}
        example = load_example(DEFAULT_EXAMPLE)
        stand_in = replace(contents, data=example, settings=settings, upload=Upload())
        return write(replace(stand_in, lost=contents.data.name))
    # A file that has been stored before is not read through again.
    known = {id(content): name for name, content in (previous or {}).items()}
    files = contents.upload.files
    file_names = [known.get(id(file.content)) or digest(file.content) for file in files]
    readings = [
        {"name": file.name, "options": dict(file.options), "guesses": [*map(asdict, file.guesses)]}
        for file in files
    ]
    reading = as_json({"files": readings, "problem": contents.upload.problem})
    parts |= {name: file.content for name, file in zip(file_names, files, strict=True)}
    index = names | {
        "name": contents.data.name,
        "work": names["datasets"] + file_names,
        "reading": digest(reading),
        "files": file_names,
        "view": asdict(contents.view),
        "printing": asdict(contents.printing),
        "lost": contents.lost,
        "is_changing": contents.is_changing,
    }
    return index, parts | {digest(reading): reading}


def read(index: Json, parts: Parts) -> tuple[Contents, list[str]]:
    """The data and settings, with what could not be read of them. ``read_upload`` has the files."""
    opened = join(index, parts)
    # Release 1.1 kept the notebook here too. It is opened from the list of notebooks.
    notices = opened._replace(notebook=Notebook()).notices

    def stored(group: str, name: str) -> Any:
        return index[group].get(name) if isinstance(index.get(group), dict) else None

    image = next((x for x in IMAGES if x == stored("view", "image")), ViewSettings.image)
    paper = next((x for x in PAPERS if x == stored("printing", "paper")), "")
    contents = Contents(
        opened.work.data,
        opened.work.chosen,
        view=ViewSettings(image, stored("view", "unfolded") is True),
        lost=str(index.get("lost") or ""),
        is_changing=index.get("is_changing") is True,
        printing=Printing(str(stored("printing", "author") or "") or None, paper),
    )
    return contents, notices


def read_upload(index: Json, parts: Parts) -> Upload | None:
    """The files as they were handed over, or None if they are damaged."""
    from pydantic import TypeAdapter  # It is slow to import.

    try:
        reading = json.loads(parts[index["reading"]])
        for file, name in zip(reading["files"], index["files"], strict=True):
            file["content"] = parts[name]
        return TypeAdapter(Upload).validate_python(reading)
    except UNREADABLE:
        return None
