"""A cell's stored answer: taking it, and showing it beside a later one that differs."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from wavecore.analyses.blocks import (
    Answer,
    Block,
    Blocks,
    Caution,
    Note,
    Problem,
    Section,
    Study,
    Wait,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.running import guarded, summary
from wavecore.notebook.model import Kept, Notebook, Result
from wavecore.notebook.origin import computed_anew
from wavecore.simulation.study import complete
from wavecore.version import __version__


def result_of(answer: Answer) -> Result:
    numbers = tuple((name, str(value)) for name, value in answer.numbers.items())
    verdict = answer.verdict, tuple(answer.verdicts)
    return Result(__version__, answer.headline, answer.detail, numbers, *verdict)


def computed(cell: Kept, *, heavy: bool = False) -> Result | None:
    """Today's answer. None if there is none, or if it takes long and ``heavy`` is not set."""
    for block in summary(ANALYSES[cell.analysis].cells(cell.work)):
        if isinstance(block, Wait | Study) and not heavy:
            return None
        if isinstance(block, Study):
            block.outcomes = cached(complete, block.cells)
        elif isinstance(block, Answer):
            return result_of(block)
    return None


def with_result(cell: Kept) -> Kept:
    return replace(cell, result=computed(cell))


def with_results(notebook: Notebook) -> Notebook:
    """With an answer in each cell that was never drawn, as a hidden one may not have been."""
    for cell in notebook.cells:
        if isinstance(cell, Kept) and cell.result is None:
            notebook = notebook.updated(with_result(cell))
    return notebook


def is_stored(result: Result | None) -> bool:
    return result is not None and bool(result.headline)


def differs(stored: Result, now: Result) -> bool:
    """Whether the finding or a stored number has changed. A number that is only added has not."""
    numbers = dict(now.numbers)
    return (stored.headline, stored.verdict) != (now.headline, now.verdict) or any(
        numbers.get(name) != value for name, value in stored.numbers
    )


def _labelled(label: str, result: Result) -> Answer:
    headline = f"{label}, Wavecore {result.version}: {result.headline}"
    return Answer(headline, result.detail, dict(result.numbers))


@dataclass
class Comparison:
    """Watches a kept cell's blocks go by, and sets its stored answer beside today's.

    Afterwards ``now`` holds today's answer, unless that is still waiting or was refused.
    """

    stored: Result | None
    now: Result | None = None
    _has_answered: bool = False
    _has_shown_stored: bool = False
    _study: Study | None = None

    @property
    def needs_accepting(self) -> bool:
        if self.stored is None or self.now is None:
            return False
        return not self.stored.headline or differs(self.stored, self.now)

    def blocks(self, blocks: Iterable[Block]) -> Blocks:
        for block in guarded(blocks):
            if self._has_answered:
                yield block
            elif type(block) is Section:
                yield replace(block, blocks=self.blocks(block.blocks))
            elif isinstance(block, Answer):
                self._has_answered = True
                yield from self._answer(block)
            else:
                if isinstance(block, Wait | Study | Problem):
                    yield from self._as_kept()
                if isinstance(block, Study):
                    self._study = block
                yield block

    def _as_kept(self) -> Blocks:
        if self.stored and self.stored.headline and not self._has_shown_stored:
            self._has_shown_stored = True
            yield _labelled("As kept", self.stored)

    def _answer(self, answer: Answer) -> Blocks:
        if self._study and len(self._study.outcomes) < len(self._study.cells):
            yield answer  # A study that was stopped has no final answer.
            return
        self.now = result_of(answer)
        if self.stored and not self.stored.headline:
            yield answer
            yield Note(computed_anew(self.stored.version))
        elif self.stored and differs(self.stored, self.now):
            yield from self._as_kept()
            yield _labelled("Now", self.now)
            yield changed_caution("The picture and the details belong to the new one.")
        elif not self._has_shown_stored:
            yield answer


def changed_caution(rest: str) -> Caution:
    return Caution(
        f"The same data and settings no longer give the answer that was kept. {rest} "
        "Check any text that was written about it.",
        "This answer has changed",
    )
