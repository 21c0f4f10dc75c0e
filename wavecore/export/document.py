"""What every export draws: parts, each a flat list of blocks with all its folds opened."""

import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, TypeVar

from wavecore.analyses.blocks import (
    Answer,
    Beside,
    Block,
    Blocks,
    Checks,
    Fold,
    Heading,
    Methods,
    Note,
    PageOnly,
    Problem,
    Section,
    Study,
    Subject,
    Wait,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.running import guarded
from wavecore.analyses.workspace import Analysis, Workspace
from wavecore.data.dataset import Dataset
from wavecore.data.preparation import Preparation
from wavecore.locations import asset_text
from wavecore.simulation.study import complete

B = TypeVar("B", bound=Block)

PAPERS = {"A4": (210.0, 297.0), "Letter": (215.9, 279.4)}
"""Width and height in millimetres."""


@dataclass(frozen=True)
class UserText(Block):
    """The user's own text. A blank line starts a paragraph, and other line breaks stay.

    It is shown as typed, unless it is ``markdown``, which may hold formulas between dollars.
    """

    text: str
    markdown: bool = False


@dataclass(frozen=True, eq=False)
class Part:
    """One analysis of one workspace. ``settings`` holds the fields used, under their keys."""

    title: str
    blocks: Sequence[Block]
    data: Dataset | None = None
    settings: dict[str, dict[str, Any]] | None = None

    def every(self, kind: type[B]) -> list[B]:
        return [block for block in self.blocks if isinstance(block, kind)]

    @property
    def preparation(self) -> str:
        """All that was done to the data. It can be long, so it stands after the results."""
        return " ".join(note for subject in self.every(Subject) for note in subject.notes)

    @property
    def problems(self) -> list[str]:
        return [problem.text for problem in self.every(Problem)]


@dataclass(frozen=True, eq=False)
class Document:
    """If it ``opens_with_answers``, each part's headline is repeated under the title."""

    title: str
    parts: Sequence[Part]
    opens_with_answers: bool = True
    author: str = ""
    paper: str = "A4"

    @property
    def methods(self) -> list[str]:
        paragraphs = (block.text for part in self.parts for block in part.every(Methods))
        return list(dict.fromkeys(paragraphs))

    @property
    def references(self) -> list[str]:
        return references(" ".join(self.methods))


def references(text: str) -> list[str]:
    """The full entry of each work that ``text`` cites, in alphabetical order."""
    works = tomllib.loads(asset_text("references.toml"))
    return sorted(entry for citation, entry in works.items() if citation in text)


def flatten(blocks: Iterable[Block], *, details: bool = True) -> Blocks:
    """Run a stream to its end, heavy work included, without what only a live page can use.

    Without ``details`` the folds are left out, and never computed.
    """
    for block in guarded(blocks):
        if isinstance(block, Fold) and not (details and block.exported):
            continue
        if isinstance(block, Section):
            inner = list(flatten(block.blocks, details=details))
            if inner and block.title:
                yield Heading(block.title)
            yield from inner
        elif isinstance(block, Beside):
            yield from flatten(block.blocks, details=details)
        elif isinstance(block, Answer) and block.numbers:
            yield block
            yield Note(" · ".join(f"{name}: {value}" for name, value in block.numbers.items()))
        elif isinstance(block, Checks):
            if block.checks:
                yield block.as_table()
        elif isinstance(block, Study):
            block.outcomes = cached(complete, block.cells)
        elif not isinstance(block, PageOnly | Wait):
            yield block


def run_part(analysis: Analysis, work: Workspace, *, details: bool = True) -> Part:
    """A question that these data cannot answer gives its reason, and stops no other."""
    reads_data = analysis.reads != "nothing"
    kinds = {"preparation": Preparation, **analysis.settings} if reads_data else analysis.settings
    settings = {key: asdict(work.settings(kind)) for key, kind in kinds.items()}
    blocks = list(flatten(analysis.cells(work), details=details))
    return Part(analysis.label, blocks, work.data if reads_data else None, settings)
