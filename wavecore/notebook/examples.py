"""Notebooks to hand out. Each is a short description in ``assets/notebooks``, without any data."""

import tomllib
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.locations import ASSETS
from wavecore.notebook.assignment import handout, own_cell
from wavecore.notebook.keeping import keep
from wavecore.notebook.model import CELL_KINDS, Cell, Notebook, kinds_read_by
from wavecore.notebook.own_data import OwnData


@dataclass(frozen=True)
class ExampleNotebook:
    key: str
    title: str
    about: str
    cells: list[dict[str, Any]]

    def build(self) -> Notebook:
        """As a handout. Its ids are always the same, so a class's copies are marked together."""
        cells = (
            _cell(**({"id": f"cell{number}"} | cell)) for number, cell in enumerate(self.cells, 1)
        )
        return handout(Notebook(self.title, tuple(cells)))


def _frozen(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: tuple(x) if isinstance(x, list) else x for name, x in fields.items()}


def _cell(kind: str, id: str, **fields: Any) -> Cell:
    if kind == "own":
        return replace(own_cell(Notebook(), OwnData(**fields)), id=id)
    if kind == "kept":
        return replace(_kept(**fields), id=id)
    if kind in ("text", "question"):
        fields["markdown"] = True
    return CELL_KINDS[kind](id=id, **_frozen(fields))


def _kept(analysis: str, example: str, **settings: dict[str, Any]) -> Cell:
    """An analysis of one of the examples, with some settings changed."""
    work = Workspace.of(load_example(example), EXAMPLES[example].preparation)
    for name, fields in settings.items():
        work = work.changed(kinds_read_by(analysis)[name], **_frozen(fields))
    return keep(analysis, work)


@cache
def example_notebooks() -> list[ExampleNotebook]:
    return [
        ExampleNotebook(path.stem, **tomllib.loads(path.read_text(encoding="utf-8")))
        for path in sorted((ASSETS / "notebooks").glob("*.toml"))
    ]
