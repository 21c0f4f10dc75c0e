"""Running an analysis: what waits for a button, and what happens on bad input."""

from collections.abc import Callable, Generator, Iterable
from typing import ParamSpec, TypeVar

import pandas as pd

from wavecore.analyses.blocks import (
    Action,
    Answer,
    Beside,
    Block,
    Blocks,
    Figure,
    Fold,
    Problem,
    Section,
    Study,
    Subject,
    Wait,
)
from wavecore.analyses.cache import cached, call_key, is_cached
from wavecore.data.preparation import Preparation
from wavecore.data.remedies import PreparationError, Remedy
from wavecore.errors import InputError
from wavecore.figures.series import series_figure

P = ParamSpec("P")
R = TypeVar("R")

HEAVY_SECONDS = 3.0
"""Work that is expected to take longer waits for a button, so that no slider starts it."""
_MOST_DRAWN = 20


def heavy(
    label: str, seconds: float, function: Callable[P, R], /, *args: P.args, **kwargs: P.kwargs
) -> Generator[Block, None, R]:
    """``cached``, for work that can be long: ``result = yield from heavy("Run", 5, f, y)``.

    ``seconds`` is a rough estimate for one core. It never changes a result.
    """
    if seconds > HEAVY_SECONDS and not is_cached(call_key(function, *args, **kwargs)):
        yield Wait(label, seconds)
    return cached(function, *args, **kwargs)


def remedy_actions(remedies: Iterable[Remedy]) -> list[Action]:
    return [Action(remedy.label, {Preparation: remedy.changes}) for remedy in remedies]


def unprepared_picture(columns: pd.DataFrame) -> Figure:
    """Columns as they were read, for when a problem leaves nothing else to draw."""
    label = columns.columns[0] if columns.shape[1] == 1 else None
    shown = columns.iloc[:, :_MOST_DRAWN]
    return Figure("The data as they were read", series_figure(shown, label))


def guarded(blocks: Iterable[Block]) -> Blocks:
    """The blocks, ending with a ``Problem`` if bad input stops them."""
    try:
        yield from blocks
    except PreparationError as error:
        yield Problem(str(error), remedy_actions(error.remedies))
        if error.whole is not None and error.whole.notna().any().any():
            yield unprepared_picture(error.whole)
    except InputError as error:
        yield Problem(str(error))


def summary(blocks: Iterable[Block]) -> Generator[Block, None, bool]:
    """Only the subject and the first answer, or what stands in its way. Returns whether it came."""
    for block in guarded(blocks):
        if isinstance(block, Subject | Wait | Study | Answer | Problem):
            yield block
        if isinstance(block, Answer | Problem):
            return True
        if isinstance(block, Fold):
            continue
        if isinstance(block, Beside | Section) and (yield from summary(block.blocks)):
            return True
    return False
