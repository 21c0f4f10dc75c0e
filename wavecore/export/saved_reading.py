"""From a parsed file of today's format to objects. A part that cannot be read stops no other."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from wavecore import checks
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.data.examples import DEFAULT_EXAMPLE, EXAMPLES, load_example
from wavecore.data.preparation import Preparation
from wavecore.data.wording import quoted
from wavecore.errors import InputError
from wavecore.export.report import saved_kinds
from wavecore.export.saved_schema import built, dataset
from wavecore.notebook.model import (
    CELL_KINDS,
    NO_DATA,
    Cell,
    Kept,
    Notebook,
    PaperTable,
    Result,
    Unreadable,
    check_cell_count,
    is_id,
    kinds_read_by,
    new_id,
)
from wavecore.notebook.origin import Origin, Unread
from wavecore.notebook.own_data import OwnData
from wavecore.version import __version__

T = TypeVar("T")
Place = tuple[str, ...]
Tables = list[Dataset | str]
"""Each of a file's tables, or the reason why it cannot be read."""
_KEPT = "It stays in the file when you save."


def _legible(text: str) -> str:
    """JSON can hold half of a character, which no page or file could show."""
    return text.encode(errors="replace").decode()


class _Leftovers:
    """Collects what cannot be read, with the reason for each."""

    def __init__(self) -> None:
        self.found: list[Unread] = []

    def add(self, place: Place, value: Any, reason: object) -> None:
        self.found.append(Unread(place, json.dumps(value), _legible(str(reason))))

    def noticed(self, lead: str) -> list[Unread]:
        return [replace(part, notice=f"{lead} {part.notice} {_KEPT}") for part in self.found]

    def most_of(self, build: Callable[[dict[str, Any]], T], stored: Any, place: Place) -> T:
        """What ``build`` makes of all the fields that it accepts."""
        if not isinstance(stored, dict):
            self.add(place, stored, f"{'.'.join(place)} cannot be {quoted(stored, 30)}.")
            return build({})
        with suppress(InputError):
            return build(stored)
        good: dict[str, Any] = {}
        reasons = {}
        # Twice, because a field may be valid only together with a later one.
        for name in [*stored, *stored]:
            try:
                build(good | {name: stored[name]})
                good[name] = stored[name]
            except InputError as error:
                reasons[name] = error
        for name in stored:
            if name not in good:
                self.add((*place, name), stored[name], reasons[name])
        return build(good)


def read(stored: dict[str, Any], writer: str) -> tuple[Workspace, Notebook]:
    """The work in use and the notebook of a file that the version ``writer`` wrote."""
    tables: Tables = []
    damaged = _Leftovers()
    for content in stored["datasets"]:
        try:
            tables.append(dataset(content))
        except InputError as error:
            tables.append(str(error))
            damaged.add(("datasets",), content, error)
    notebook = _notebook(stored["notebook"], tables, writer)
    work = _work(stored["work"], tables, writer, is_all=notebook.is_empty)
    lost = damaged.noticed("A table of data cannot be read.")
    return work, replace(notebook, unread=(*notebook.unread, *lost))


def _table(number: Any, tables: Tables) -> Dataset:
    if type(number) is not int or not 0 <= number < len(tables):
        raise InputError("It uses a table of data that the file does not hold.")
    if isinstance(table := tables[number], str):
        raise InputError(f"Its data are damaged. {table}")
    return table


def _group(kind: type, name: str, data: Dataset, fields: dict[str, Any]) -> Any:
    chosen: Any = built(kind, name, fields)
    if isinstance(chosen, Preparation):
        for column in filter(None, (chosen.column, chosen.minus, *chosen.columns)):
            if column not in data.frame:
                raise InputError(f"It uses a column {quoted(column)} that it does not hold.")
    return chosen


def _settings(stored: Any, kinds: Mapping[str, type], data: Dataset, left: _Leftovers) -> list[Any]:
    settings = []
    for name, fields in left.most_of(dict, stored, ("settings",)).items():
        if name in kinds:
            build = partial(_group, kinds[name], name, data)
            settings.append(left.most_of(build, fields, ("settings", name)))
        else:
            left.add(("settings", name), fields, f"There is no group of settings {quoted(name)}.")
    return settings


def _earlier_unread(stored: dict[str, Any]) -> list[Unread]:
    """What an earlier opening could not read."""
    parts = stored.pop("unread", [])
    try:
        return [built(Unread, "unread", part) for part in parts]
    except (InputError, TypeError):
        return [Unread(("unread",), json.dumps(parts))]


def _put_back(stored: dict[str, Any], part: Unread) -> bool:
    """Try a part again if its place is free: it may have passed through an older version."""
    try:
        *path, name = part.place
        for key in path:
            stored = stored[key]
        if name in stored or name in ("datasets", "unread"):
            return False
        stored[name] = json.loads(part.content)
    except (ValueError, LookupError, TypeError):
        return False
    return True


def _with_earlier(earlier: list[Unread], retried: list[Unread], new: list[Unread]) -> list[Unread]:
    """All that is still unread. What was known before is not announced again."""
    still = [part for part in earlier if part not in retried or part in new]
    return still + [part for part in new if part not in still]


def _work(stored: Any, tables: Tables, writer: str, *, is_all: bool) -> Workspace:
    """If the file holds nothing else (``is_all``), it is refused when these data are damaged."""
    left = _Leftovers()
    stored = left.most_of(dict, stored, ("work",))
    earlier = _earlier_unread(stored)
    retried = [part for part in earlier if _put_back(stored, part)]
    kinds = {name: kind for name, kind in saved_kinds().items() if kind is not Origin}
    try:
        data = _table(stored.get("data"), tables)
    except InputError as error:
        if is_all:
            raise
        data = load_example(DEFAULT_EXAMPLE)
        settings = [EXAMPLES[DEFAULT_EXAMPLE].preparation]
        left.add(("data",), stored, error)
        new = left.noticed("The data in use cannot be read, so the pages show an example.")
    else:
        settings = _settings(stored.get("settings", {}), kinds, data, left)
        new = left.noticed("A setting cannot be read, and has its default.")
    first = stored.get("first_saved_by")
    version = first[:30] if first and isinstance(first, str) else writer
    origin = Origin(unread=tuple(_with_earlier(earlier, retried, new)))
    if version != __version__:
        origin = replace(origin, version=version, data=data.name)
    return Workspace.of(data, *settings, origin)


def _notebook(stored: Any, tables: Tables, writer: str) -> Notebook:
    left = _Leftovers()
    stored = left.most_of(dict, stored, ("notebook",))
    contents = stored.pop("cells", [])
    if not isinstance(contents, list):
        left.add(("cells",), contents, "Its cells are not a list.")
        contents = []
    check_cell_count(len(contents))
    earlier = _earlier_unread(stored)
    retried = [part for part in earlier if part.place != ("cells",) and _put_back(stored, part)]
    notebook = left.most_of(_cover, stored, ())
    cells: dict[str, Cell] = {}
    for content in contents:
        fields: dict[str, Any] = (
            content if isinstance(content, dict) else {"kind": None, "content": content}
        )
        if not is_id(fields.get("id")) or fields["id"] in cells:
            fields["id"] = new_id()
        cells[fields["id"]] = _cell(fields, tables, writer)
    new = left.noticed("A part of the notebook cannot be read.")
    unread = _with_earlier(earlier, retried, new)
    return replace(notebook, cells=tuple(cells.values()), unread=tuple(unread))


def _cover(fields: dict[str, Any]) -> Notebook:
    for name, value in fields.items():
        checks.choice("A notebook's field", name, ("title", "author", "student"))
        if not isinstance(value, str) or value != _legible(value):
            raise InputError(f"Its {name} cannot be {quoted(value, 30)}.")
    return Notebook(**fields)


def _cell(stored: dict[str, Any], tables: Tables, writer: str) -> Cell:
    """A cell with an unreadable setting is not computed with another one unless the user asks."""
    left, cell = _Leftovers(), None
    try:
        cell = _readable_part(dict(stored), tables, left)
    except InputError as error:
        left.add((), None, error)
    if isinstance(cell, Kept | PaperTable):
        cell = replace(cell, result=_dated(cell.result, writer))
    if cell and not left.found:
        return cell
    if stored.get("kind") in ("kept", "table") and "result" not in stored:
        stored = stored | {"result": {"version": writer}}
    data = None
    if stored.get("data") is not None:
        try:
            data = _table(stored["data"], tables)
        except InputError:
            # The tables are numbered afresh in the next file, where this must not find another.
            stored = stored | {"data": "damaged"}
    # JSON has no NaN or infinity, although Python reads them.
    content = json.dumps(json.loads(json.dumps(stored), parse_constant=str))
    reason = " ".join(dict.fromkeys(part.notice for part in left.found[:3]))
    words = "\n\n".join(_words(stored))
    return Unreadable(content, reason, words, data, cell, id=stored["id"])


def _dated(result: Result | None, writer: str) -> Result | None:
    """A cell without a stored answer remembers which other version wrote it."""
    result = result or Result(writer)
    return result if result.headline or result.version != __version__ else None


def _words(stored: dict[str, Any]) -> Iterator[str]:
    result = stored.get("result")
    found = stored | (result if isinstance(result, dict) else {})
    for name in ("heading", "title", "text", "question", "answer", "headline"):
        if found.get(name) and isinstance(found[name], str):
            yield _legible(found[name])


def _readable_part(stored: dict[str, Any], tables: Tables, left: _Leftovers) -> Cell:
    name = checks.choice("A cell's kind", stored.pop("kind", None), CELL_KINDS)
    if CELL_KINDS[name] is not Kept:
        return left.most_of(partial(built, CELL_KINDS[name], name), stored, ())
    analysis = checks.choice("A cell's analysis", stored.pop("analysis", None), ANALYSES)
    number = stored.pop("data", None)
    data = NO_DATA if ANALYSES[analysis].reads == "nothing" else _table(number, tables)
    settings = _settings(stored.pop("settings", {}), kinds_read_by(analysis), data, left)
    return left.most_of(partial(_kept, analysis, Workspace.of(data, *settings)), stored, ())


def _kept(analysis: str, work: Workspace, stored: dict[str, Any]) -> Kept:
    fields, records = dict(stored), {"result": Result, "own": OwnData}
    for name, value in stored.items():
        if name in records and isinstance(value, dict):
            fields[name] = built(records[name], name, value)
        elif not (
            name == "id"
            or (name in records and value is None)
            or (name == "locked" and isinstance(value, bool))
        ):
            raise InputError(f"A kept result's {quoted(name)} cannot be {quoted(value, 30)}.")
    return Kept(analysis, work, **fields)
