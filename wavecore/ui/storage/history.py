"""One stored notebook with its last versions, which are also the steps of Undo and Redo."""

import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import pandas as pd

from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.errors import InputError
from wavecore.export import saved
from wavecore.notebook.model import Notebook
from wavecore.ui.storage.documents import Document, Json, Parts, fits, join, split

MOST_VERSIONS, MOST_EARLIER_BYTES = 50, 2 * 2**20
"""The version before the present one is kept whatever its size."""
_OPENING_LETTERS = 50
_NO_WORK = Workspace(Dataset(pd.DataFrame({"None": [0.0]}, index=[1]), "undated", name="none"))
"""A saved file must hold data in use. A stored notebook has none but its cells'."""


@dataclass
class Version:
    """The notebook after the edit called ``label``. ``names`` say which parts hold it.

    One that was undone before a further edit is ``passed_over`` by Undo, but can be restored.
    """

    names: Json
    label: str = ""
    time: float = 0.0
    passed_over: bool = False
    notebook: Notebook | None = field(default=None, repr=False)
    """Once it has been read."""

    @property
    def parts(self) -> list[str]:
        return [self.names["outline"], *self.names["datasets"]]

    def stored(self) -> Json:
        return {name: value for name, value in vars(self).items() if name != "notebook"}


class History:
    """A new one is blank, and is not stored until its first edit."""

    def __init__(self, document: Document | None = None) -> None:
        self.document = document or Document("notebook")
        index = self.document.index
        self.versions = [Version(**stored) for stored in index.get("versions", ())]
        self.at: int = index.get("at", len(self.versions) - 1)
        self.notebook = Notebook()
        self.notices: list[str] = []
        if self.versions:
            opened = join(self.versions[self.at].names, self.document.parts)
            self.notebook, self.notices = opened.notebook, opened.notices
            self.versions[self.at].notebook = self.notebook

    @classmethod
    def of(cls, notebook: Notebook) -> "History":
        history = cls()
        history._append("", notebook)
        return history

    def read(self, place: int) -> Notebook:
        version = self.versions[place]
        version.notebook = version.notebook or join(version.names, self.document.parts).notebook
        return version.notebook

    def neighbour(self, step: int) -> int | None:
        """Where Undo (-1) or Redo (1) leads, if anywhere."""
        places = range(self.at + step, len(self.versions) if step > 0 else -1, step)
        return next((place for place in places if not self.versions[place].passed_over), None)

    @property
    def last_edit(self) -> str:
        """Its label, unless something has been undone since."""
        return self.versions[-1].label if 0 <= self.at == len(self.versions) - 1 else ""

    def edit(self, label: str, notebook: Notebook, *, continues: bool = False) -> None:
        """An edit that ``continues`` the last one is undone together with it."""
        if not self.versions:
            self._append("", self.notebook)
        if continues:
            self._replace(notebook, is_edit=True)
        else:
            self._append(label, notebook)

    def amend(self, notebook: Notebook) -> None:
        """Change the present version in a way that is not the user's edit."""
        if self.versions and notebook != self.notebook:
            self._replace(notebook, is_edit=False)

    def go_to(self, place: int, mend: Callable[[Notebook], Notebook]) -> None:
        notebook = mend(self.read(place))
        self.at = place
        self._replace(notebook, is_edit=True, keeps_time=True)

    def _append(self, label: str, notebook: Notebook) -> None:
        names, parts = _split(notebook)
        for undone in self.versions[self.at + 1 :]:
            undone.passed_over = True
        self.versions.append(Version(names, label, time.time(), notebook=notebook))
        self.at = len(self.versions) - 1
        self._store(parts, is_edit=True)

    def _replace(self, notebook: Notebook, *, is_edit: bool, keeps_time: bool = False) -> None:
        names, parts = _split(notebook)
        version = self.versions[self.at]
        made = time.time() if is_edit and not keeps_time else version.time
        self.versions[self.at] = replace(version, names=names, time=made, notebook=notebook)
        self._store(parts, is_edit=is_edit)

    def _store(self, present: Parts, *, is_edit: bool) -> None:
        self.notebook, known = self.read(self.at), self.document.parts | present
        while True:
            parts = {x: known[x] for version in self.versions for x in version.parts if x in known}
            earlier = sum(len(part) for name, part in parts.items() if name not in present)
            is_too_long = len(self.versions) > MOST_VERSIONS or earlier > MOST_EARLIER_BYTES
            if not is_too_long or (self.neighbour(-1) or 0) == 0:
                break
            self.versions, self.at = self.versions[1:], self.at - 1
        about = {"title": self.notebook.title, "opening": _opening(self.notebook)}
        versions = [version.stored() for version in self.versions]
        index = about | {"cells": len(self.notebook.cells), "at": self.at, "versions": versions}
        self.document.rewrite(index, parts, is_edit=is_edit)


def _opening(notebook: Notebook) -> str:
    """The first words, by which a list shows a notebook that has no title."""
    fields = ("heading", "text", "question")
    texts = (getattr(cell, name, "") for cell in notebook.cells for name in fields)
    words = " ".join(re.sub(r"[#*`]", "", next(filter(str.strip, texts), "")).split())
    return words if len(words) <= _OPENING_LETTERS else words[: _OPENING_LETTERS - 1] + "…"


def _split(notebook: Notebook) -> tuple[Json, Parts]:
    names, parts = split(_NO_WORK, notebook)
    if not fits(parts):
        raise InputError(
            f"The notebook would be over {saved.MAX_BYTES / 2**20:g} MB, too large to keep or "
            "save. Start a new one, or delete cells that hold large tables."
        )
    return names, parts
