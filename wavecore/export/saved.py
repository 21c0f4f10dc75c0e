"""The saved file: the work in use and the notebook. See docs/reference/saved-files.md."""

import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, is_dataclass
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import pandas as pd

from wavecore import checks
from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.errors import InputError
from wavecore.export.report import saved_kinds
from wavecore.notebook.model import (
    CELL_KINDS,
    NO_DATA,
    Cell,
    Kept,
    Notebook,
    Unreadable,
    kinds_read_by,
)
from wavecore.notebook.origin import Origin, Unread
from wavecore.timeline import iso_dates
from wavecore.version import __version__

FORMAT, VERSION = "wavecore-analysis", 3
MAX_BYTES = 50 * 2**20
_RULES_OF_VERSION_1 = {"gaps": "refuse", "stale": "keep"}
"""What a preparation that did not name these rules meant in format 1."""
_UNREADABLE = ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError
_written: WeakKeyDictionary[Dataset, bytes] = WeakKeyDictionary()


class Saved(NamedTuple):
    work: Workspace
    notebook: Notebook

    @property
    def notices(self) -> list[str]:
        """What could not be read. Tell the user when the file is opened."""
        unread = (*self.work.settings(Origin).unread, *self.notebook.unread)
        return [part.notice for part in unread if part.notice] + [
            f"Cell {number} cannot be read, and is kept as it came. {cell.reason}"
            for number, cell in enumerate(self.notebook.cells, 1)
            if isinstance(cell, Unreadable)
        ]


def _column(data: Dataset, name: str) -> dict[str, Any]:
    values = data.frame[name].tolist()
    text = {}
    if (cells := data.text_cells.get(name)) is not None:
        rows = data.frame.index.get_indexer(cells.index)
        text = {str(row): cell for row, cell in zip(rows, cells, strict=True) if row >= 0}
    return {
        "name": name,
        "description": data.descriptions.get(name, ""),
        "values": [x if math.isfinite(x) else None if math.isnan(x) else str(x) for x in values],
        "text": text,
    }


def _json(value: Any) -> bytes:
    return json.dumps(value, allow_nan=False, separators=(",", ":")).encode()


def dataset_json(data: Dataset) -> bytes:
    """One entry of the file's "datasets". It is written once for as long as ``data`` lives."""
    if data not in _written:
        about = ("name", "credit", "simulated", "frequency", "notes", "cautions")
        index = data.frame.index
        _written[data] = _json(
            {name: getattr(data, name) for name in about}
            | {
                "questions": [vars(x) | {"choices": dict(x.choices)} for x in data.questions],
                "dates": iso_dates(index) if isinstance(index, pd.DatetimeIndex) else None,
                "columns": [_column(data, name) for name in data.frame],
            }
        )
    return _written[data]


def _stored_unread(parts: Iterable[Unread]) -> list[dict[str, Any]]:
    return [{"place": part.place, "content": part.content} for part in parts]


def outline(work: Workspace, notebook: Notebook) -> tuple[dict[str, Any], list[Dataset]]:
    """The whole file but its "datasets", and the distinct datasets that its numbers refer to."""
    datasets: list[Dataset] = []
    numbers: dict[bytes, int] = {}

    def number(data: Dataset) -> int | None:
        if data is NO_DATA:
            return None
        # Two readings of one file are different objects with the same content.
        content = dataset_json(data)
        if content not in numbers:
            numbers[content] = len(datasets)
            datasets.append(data)
        return numbers[content]

    def stored_work(work: Workspace, kinds: Mapping[str, type]) -> dict[str, Any]:
        settings = {name: asdict(work.settings(kind)) for name, kind in kinds.items()}
        return {"data": number(work.data), "settings": settings}

    def stored_cell(cell: Cell) -> dict[str, Any]:
        if isinstance(cell, Unreadable):
            table = {} if cell.data is None else {"data": number(cell.data)}
            return json.loads(cell.content) | {"id": cell.id} | table
        kind = next(name for name, each in CELL_KINDS.items() if isinstance(cell, each))
        stored = {"kind": kind} | {
            name: asdict(value) if is_dataclass(value) else value  # type: ignore[arg-type]
            for name, value in vars(cell).items()
            if name != "work"
        }
        if isinstance(cell, Kept):
            stored |= stored_work(cell.work, kinds_read_by(cell.analysis))
        return stored

    origin = work.settings(Origin)
    kinds = {name: kind for name, kind in saved_kinds().items() if kind is not Origin}
    content = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": f"wavecore {__version__}",
        "work": stored_work(work, kinds)
        | {
            "first_saved_by": origin.version if origin.data == work.data.name else "",
            "unread": _stored_unread(origin.unread),
        },
        "notebook": {
            "title": notebook.title,
            "author": notebook.author,
            "student": notebook.student,
            "cells": list(map(stored_cell, notebook.cells)),
            "unread": _stored_unread(notebook.unread),
        },
    }
    return content, datasets


def joined(outline_json: bytes, datasets: Sequence[bytes]) -> bytes:
    """A file for ``load``, from an outline as JSON and the ``dataset_json`` of its datasets."""
    return b'%b,"datasets":[%b]}' % (outline_json.rstrip().removesuffix(b"}"), b",".join(datasets))


def save(work: Workspace, notebook: Notebook | None = None) -> bytes:
    """Every number is written with all its digits. A file too large to open again is refused."""
    content, datasets = outline(work, notebook or Notebook())
    written = joined(_json(content), list(map(dataset_json, datasets)))
    if len(written) > MAX_BYTES:
        raise InputError(
            f"The saved file would be {len(written) / 2**20:,.0f} MB, and at most "
            f"{MAX_BYTES // 2**20} MB can be opened again. Load a file with fewer series or dates, "
            "or delete the notebook's cells that hold other large files."
        )
    return written


def is_saved(content: bytes) -> bool:
    """Whether a file is meant as a saved analysis, damaged or not."""
    return content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and FORMAT.encode() in content


def _from_version_1(stored: dict[str, Any]) -> dict[str, Any]:
    """Format 1 held one dataset with its settings, and no notebook."""
    settings = stored["settings"]
    settings["preparation"] = _RULES_OF_VERSION_1 | settings.get("preparation", {})
    return {
        "work": {"data": 0, "settings": settings},
        "notebook": {"title": "", "cells": []},
        "datasets": [{"cautions": [], "questions": [], "dates": None} | stored["data"]],
    }


def _from_version_2(stored: dict[str, Any]) -> dict[str, Any]:
    """Format 2 held no ids and no answers, and its tables had neither of today's options.

    Its text is literal, which is also what a cell of format 3 is unless it says otherwise.
    """
    notebook = stored.get("notebook")
    cells = notebook.get("cells") if isinstance(notebook, dict) else None
    for number, cell in enumerate(cells if isinstance(cells, list) else (), 1):
        if isinstance(cell, dict):
            cell["id"] = f"cell{number}"
            if cell.get("kind") == "table":
                cell |= {"lags": "maic", "logs_alike": False}
    return stored


def _writer(stored: dict[str, Any]) -> str:
    """The version of Wavecore that wrote a file, or else the first one that wrote its format."""
    named = re.fullmatch(r"wavecore ([\w.+-]{1,30})", str(stored.get("written_by")))
    return named[1] if named else {1: "1.0.0", 2: "1.1.0", 3: "1.2.0"}[stored["version"]]


def load(content: bytes) -> Saved:
    """Open a saved file of any version. A cell or setting that cannot be read stops no other."""
    from wavecore.export.saved_reading import read  # pydantic is slow to import.

    if len(content) > MAX_BYTES:
        raise InputError(
            f"This file is larger than {MAX_BYTES // 2**20} MB, the most that Wavecore saves, so "
            "nothing was changed. Data files are loaded on the Data page."
        )
    if not is_saved(content):
        raise InputError(
            "This is not a saved Wavecore analysis. Choose a .json file that Wavecore saved; "
            "data files are loaded on the Data page."
        )
    try:
        stored = json.loads(content)
        version = checks.whole("The version", stored["version"], 1, 10**9)
        if version <= VERSION:
            writer = _writer(stored)
            for migrate in (_from_version_1, _from_version_2)[version - 1 :]:
                stored = migrate(stored)
            return Saved(*read(stored, writer))
    except _UNREADABLE as error:
        cause = str(error) if isinstance(error, InputError) else "A part is missing or unreadable."
        raise InputError(
            f"The saved analysis is damaged, so nothing was changed. {cause} Ask for a fresh copy, "
            "or save it again."
        ) from error
    raise InputError(
        f"This analysis was saved by a newer Wavecore, in format {version}; this one reads up to "
        f"format {VERSION}. Nothing was changed. Update Wavecore to open it."
    )
