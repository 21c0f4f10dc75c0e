"""What a report is made of. All text in it is plain, and each export escapes it in its own way."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from wavecore.data.preparation import Prepared
from wavecore.report.tables import Formats, as_text

_NOT_COMPUTED = "Not computed"


class Block(NamedTuple):
    """``kind`` is "answer", "text", "note", "caution", "table" or "figure"."""

    kind: str
    content: Any
    title: str = ""


@dataclass
class Section:
    """One question's results. ``code`` repeats them, given ``data`` as ``frame`` and ``y``."""

    title: str
    blocks: list[Block] = field(default_factory=list)
    methods: str = ""
    data: Prepared | None = None
    code: list[str] = field(default_factory=list)

    def add(self, kind: str, content: Any, title: str = "") -> None:
        self.blocks.append(Block(kind, content, title))

    def fail(self, reason: str) -> None:
        self.add("caution", reason, _NOT_COMPUTED)

    @property
    def problem(self) -> str | None:
        """Why the section stopped short, if it did."""
        return next((block.content for block in self.blocks if block.title == _NOT_COMPUTED), None)

    def answer(self, headline: str, detail: str) -> None:
        self.add("answer", detail, headline)

    def notes(self, sentences: Iterable[str]) -> None:
        self.add("note", " ".join(sentences))

    def table(self, title: str, frame: pd.DataFrame, formats: Formats | None = None) -> None:
        self.add("table", as_text(frame, formats), title)
