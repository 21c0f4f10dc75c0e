"""From a page to a kept cell, and back."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace
from typing import Any

from wavecore.analyses.cache import cached
from wavecore.analyses.panels import suggested_columns
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.data.preparation import Preparation
from wavecore.notebook.model import NO_DATA, Kept, Notebook, kinds_read_by
from wavecore.notebook.results import with_result

WHOLE_TABLE_VALUES = 100_000
"""A cell holds the whole of a table up to this size, about 2 MB when saved, so that it can be
repeated for any other column later. From a larger table it takes only the columns that it uses."""


def keep(analysis: str, work: Workspace) -> Kept:
    """A cell with only the data and the settings that this analysis reads."""
    reads = ANALYSES[analysis].reads
    own = Workspace.of(work.data, *map(work.settings, kinds_read_by(analysis).values()))
    chosen, frame = own.preparation, own.data.frame
    if reads == "nothing":
        return Kept(analysis, Workspace(NO_DATA, {**own.chosen, Preparation: Preparation()}))
    if reads == "series":
        own = own.changed(Preparation, column=chosen.column or frame.columns[0], columns=())
    elif reads == "panel" and frame.shape[1] > 1:
        # A suggested panel is written down, so that a later suggestion cannot change the cell.
        panel = chosen.columns or cached(suggested_columns, own.data, chosen)
        own = own.changed(Preparation, column="", columns=panel)
    if reads != "table" and frame.size > WHOLE_TABLE_VALUES:
        named = set(_texts(tuple(map(astuple, own.chosen.values()))))
        if names := [name for name in frame if name in named]:
            own = replace(own, data=cached(_only, own.data, names))
    return Kept(analysis, own)


def kept_in(notebook: Notebook, analysis: str, work: Workspace) -> Kept:
    """``keep``, with the answer stored. A cell on a student's own data stays the student's own."""
    cell = with_result(keep(analysis, work))
    for other in notebook.cells:
        if isinstance(other, Kept) and other.own and _holds(other.work.data, cell.work.data):
            return replace(cell, own=other.own)
    return cell


def changed_to(cell: Kept, work: Workspace) -> Kept:
    """The cell with the data and the settings of ``work``, and their answer."""
    new = keep(cell.analysis, work).work
    own = cell.own if _holds(cell.work.data, new.data) else None
    return with_result(replace(cell, work=new, own=own))


def _texts(value: object) -> Iterator[str]:
    """Every text in nested tuples. Any setting may name columns, as groups to compare do."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, tuple):
        for item in value:
            yield from _texts(item)


def _only(data: Dataset, names: list[str]) -> Dataset:
    return replace(
        data,
        frame=data.frame[names].copy(),
        text_cells={name: data.text_cells[name] for name in names if name in data.text_cells},
        descriptions={name: data.descriptions[name] for name in names if name in data.descriptions},
    )


def _holds(whole: Dataset, part: Dataset) -> bool:
    """Whether ``part`` is ``whole``, or some of its columns."""
    if whole is part:
        return True
    names = part.frame.columns
    if whole.name != part.name or not names.isin(whole.frame.columns).all():
        return False
    return bool(whole.frame[names].equals(part.frame))


def twin(notebook: Notebook, cell: Kept) -> Kept | None:
    """The notebook's first cell with the same analysis, settings and data."""
    kinds = kinds_read_by(cell.analysis).values()
    for other in notebook.cells:
        if (
            isinstance(other, Kept)
            and other.analysis == cell.analysis
            and all(other.work.settings(kind) == cell.work.settings(kind) for kind in kinds)
            and other.work.data.frame.shape == cell.work.data.frame.shape
            and _holds(other.work.data, cell.work.data)
        ):
            return other
    return None


def fullest_data(cell: Kept, in_use: Dataset) -> Dataset:
    """The data in use if the cell's are a part of them, and otherwise the cell's own."""
    return in_use if _holds(in_use, cell.work.data) else cell.work.data


def reopened(cell: Kept, work: Workspace) -> Workspace:
    """``work`` with the cell's data and settings. Other analyses' settings stay as they are."""
    kinds = kinds_read_by(cell.analysis).values()
    own: dict[type, Any] = {kind: cell.work.settings(kind) for kind in kinds}
    if cell.work.data is NO_DATA:
        return Workspace(work.data, {**work.chosen, **own, Preparation: work.preparation})
    return Workspace(fullest_data(cell, work.data), {**work.chosen, **own})


def other_columns(cell: Kept, in_use: Dataset) -> list[str]:
    """The columns for which a cell can be repeated."""
    reads, chosen = ANALYSES[cell.analysis].reads, cell.work.preparation
    if cell.own or reads not in ("series", "panel"):
        return []
    names = list(fullest_data(cell, in_use).frame.columns)
    if reads == "panel":
        return names
    return [name for name in names if name not in (chosen.column or names[0], chosen.minus)]


def repeated(cell: Kept, columns: Sequence[str], in_use: Dataset) -> list[Kept]:
    """A cell like this one for each of ``columns``, or for an analysis of a panel, one for all."""
    work = replace(cell.work, data=fullest_data(cell, in_use))
    if ANALYSES[cell.analysis].reads == "panel":
        return [keep(cell.analysis, work.changed(Preparation, columns=tuple(columns)))]
    return [keep(cell.analysis, work.changed(Preparation, column=name)) for name in columns]
