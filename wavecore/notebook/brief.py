"""A kept result in brief: its answer and its picture, with the rest in one fold."""

from collections.abc import Iterable
from itertools import chain

from wavecore.analyses.blocks import (
    Answer,
    Beside,
    Block,
    Blocks,
    Caution,
    Code,
    Figure,
    Fold,
    Heading,
    Methods,
    Note,
    PageOnly,
    Problem,
    Section,
    Study,
    Subject,
    Table,
    Wait,
)
from wavecore.analyses.running import guarded
from wavecore.data.wording import counted


def _unsectioned(blocks: Iterable[Block]) -> Blocks:
    for block in guarded(blocks):
        if type(block) is Section or isinstance(block, Beside):
            yield from _unsectioned(block.blocks)
        elif not isinstance(block, PageOnly):
            yield block


def _is_essential(block: Block) -> bool:
    return isinstance(block, Table) and block.essential


def illustrated(blocks: Iterable[Block]) -> Blocks:
    """The same blocks, but an answer that has no figure has its first fold opened."""
    answered = has_figure = False
    for block in guarded(blocks):
        answered |= isinstance(block, Answer)
        has_figure |= isinstance(block, Figure | Beside)
        if isinstance(block, Fold) and answered and not has_figure:
            has_figure = True
            yield from guarded(block.blocks)
        else:
            yield block


def abridged(blocks: Iterable[Block]) -> Blocks:
    """For an export's flat blocks: the answer with its picture, and its cautions and methods."""
    answered = has_figure = is_past = was_cut = wants_note = False
    for block in blocks:
        if answered:
            is_past |= isinstance(block, Heading) or (has_figure and isinstance(block, Figure))
            has_figure |= isinstance(block, Figure)
        answered |= isinstance(block, Answer)
        stays = isinstance(block, Caution | Problem | Code) or _is_essential(block)
        stays |= wants_note and isinstance(block, Note)
        wants_note = _is_essential(block)
        # Methods that come straight after a part that was cut describe that part.
        was_cut = is_past and not stays and (was_cut or not isinstance(block, Methods))
        if not was_cut:
            yield block


def in_brief(blocks: Iterable[Block], *, picture: bool = True) -> Blocks:
    """Once the answer has come, the stream runs no further than its first fold or heavy work."""
    stream, held = illustrated(_unsectioned(blocks)), list[Block]()
    answered, wants_picture = False, picture
    for block in stream:
        if isinstance(block, Figure | Table) and wants_picture:
            wants_picture = False
            yield block
        elif not answered and isinstance(block, Subject | Wait | Study | Answer | Problem):
            answered = isinstance(block, Answer | Problem)
            wants_picture |= picture and isinstance(block, Answer)
            yield block
        elif picture and _is_essential(block):
            yield block
        else:
            held.append(block)
            if answered and isinstance(block, Fold | Wait | Study):
                break
    cautions = [block for block in held if isinstance(block, Caution)]
    if titles := [caution.title for caution in cautions if caution.title]:
        yield Note(f"Beware: {'. '.join(titles)}.")
    if held:
        title = f"Details and {counted(len(cautions), 'caution')}" if cautions else "Details"
        yield Fold(title, chain(held, stream))
