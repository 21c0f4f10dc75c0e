"""The saved file: the work in use and the notebook. See docs/reference/saved-files.md."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import pandas as pd

from wavecore import checks
from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.errors import InputError
from wavecore.export.report import saved_kinds
from wavecore.notebook.model import CELL_KINDS, NO_DATA, Cell, Kept, Notebook, kinds_read_by
from wavecore.timeline import iso_dates
from wavecore.version import __version__

FORMAT, VERSION = "wavecore-analysis", 2
MAX_BYTES = 50 * 2**20
_RULES_OF_VERSION_1 = {"gaps": "refuse", "stale": "keep"}
"""What a preparation that did not name these rules meant in format 1."""
_UNREADABLE = ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError
_written: WeakKeyDictionary[Dataset, bytes] = WeakKeyDictionary()


class Saved(NamedTuple):
    work: Workspace
    notebook: Notebook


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
        kind = next(name for name, each in CELL_KINDS.items() if isinstance(cell, each))
        if isinstance(cell, Kept):
            own = stored_work(cell.work, kinds_read_by(cell.analysis))
            return {"kind": kind, "analysis": cell.analysis} | own
        return {"kind": kind} | {name: x for name, x in asdict(cell).items() if name != "id"}

    content = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": f"wavecore {__version__}",
        "work": stored_work(work, saved_kinds()),
        "notebook": {"title": notebook.title, "cells": list(map(stored_cell, notebook.cells))},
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


def load(content: bytes) -> Saved:
    """Open a saved file of any version whole, or not at all."""
    from wavecore.export.saved_schema import read  # pydantic is slow to import.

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
            return Saved(*read(_from_version_1(stored) if version == 1 else stored))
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
