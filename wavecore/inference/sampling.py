"""Null distributions from draws, made in batches that bound memory."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from wavecore import checks
from wavecore.checks import Floats
from wavecore.errors import InputError
from wavecore.limits import BATCH_VALUES, MAX_DRAWS, MAX_RESAMPLED_VALUES, MIN_DRAWS
from wavecore.progress import steps


def check_draws(draws: Any, values_each: int) -> int:
    """Return ``draws`` if that many draws of ``values_each`` numbers are within the limits."""
    count = checks.whole("The number of draws", draws, MIN_DRAWS, MAX_DRAWS)
    if count * values_each > MAX_RESAMPLED_VALUES:
        raise InputError(
            f"{count:,} draws of {values_each:,} values are too many: the limit is "
            f"{MAX_RESAMPLED_VALUES:,} values in all. Use at most "
            f"{MAX_RESAMPLED_VALUES // values_each:,} draws, or a coarser frequency."
        )
    return count


def batch_sizes(count: int, values_each: int) -> Iterator[int]:
    """Split ``count`` draws into batches, and report progress as they are used."""
    size = max(1, BATCH_VALUES // values_each)
    for done in steps(range(0, count, size)):
        yield min(size, count - done)


def draw_statistics(draw: Callable[[int], Floats], count: int, values_each: int) -> Floats:
    """Call ``draw(batch size)`` until there are ``count`` rows. Undefined statistics stay NaN."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.concatenate([draw(size) for size in batch_sizes(count, values_each)])
