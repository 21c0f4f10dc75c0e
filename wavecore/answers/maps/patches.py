"""Which parts of a map are not chance.

A twentieth of any map passes a 5% test, and does so in patches, because neighbouring cells share
their data. So a patch counts only if it outweighs the largest patch of 95% of the draws (after
Maraun, Kurths and Holschneider 2007).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wavecore.checks import Floats
from wavecore.inference.sampling import batch_sizes
from wavecore.wavelets.morlet import Plane

Mask: TypeAlias = NDArray[np.bool_]

LEVEL = 0.05
_PILOT_DRAWS = 99
"""These draws set each cell's threshold. No others are stored, which bounds the memory."""


@dataclass(frozen=True, eq=False)
class Patch:
    """Joined cells that passed the test. ``weights`` is a map of each one's say in the patch."""

    weights: Floats
    pvalue: float

    @property
    def cells(self) -> Mask:
        return self.weights > 0


def weigh_map(
    plane: Plane, observed: Floats, draw: Callable[[int], Floats], draws: int, inside: Mask
) -> tuple[Floats, list[Patch]]:
    """Each cell's p-value, and the patches that are not chance, the weightiest first.

    ``observed`` holds a strength for each cell of ``plane``, and ``draw(count)`` as many lines of
    them under the null. A cell weighs its excess over its threshold, divided by its scale: slow
    scales are wide on the map, but hold no more evidence for that.
    """
    from scipy.ndimage import label

    def patches(line: Floats) -> tuple[Any, Floats, Any]:
        excess = (line - threshold).take(positions)
        excess *= say
        passed = excess > 0
        labels, _ = label(passed)
        return labels, excess, np.bincount(labels[passed], excess[passed], minlength=1)

    # Stale dates are skipped, so that they do not cut a patch in two.
    dates = np.flatnonzero(inside.any(axis=0))
    positions = plane.as_map(np.arange(plane.cells)).take(dates, axis=1)
    say = (inside / plane.scales[:, None]).astype(np.float32).take(dates, axis=1)
    lines = (line for size in batch_sizes(draws, plane.cells) for line in draw(size))
    pilot = np.empty((_PILOT_DRAWS + 1, plane.cells), np.float32)
    pilot[-1] = observed
    for row in pilot[:-1]:
        row[:] = next(lines)
    # The data are ranked among the draws, so that the threshold favours neither.
    rank = -1 - round(LEVEL * len(pilot))
    pieces = np.array_split(pilot, 1 + plane.cells // 4096, axis=1)
    threshold = np.concatenate([np.sort(piece, axis=0)[rank].copy() for piece in pieces])
    as_strong, largest = np.zeros(plane.cells, np.int32), []
    for group in (pilot[:-1], lines):
        for line in group:
            as_strong += line >= observed
            largest.append(patches(line)[-1].max())
    labels, excess, masses = patches(observed)
    found = []
    for number in np.argsort(-masses):
        pvalue = (1 + np.count_nonzero(np.array(largest) >= masses[number])) / (1 + draws)
        if pvalue > LEVEL:
            break
        weights = np.zeros(inside.shape, np.float32)
        weights[:, dates] = np.where(labels == number, excess, 0)
        found.append(Patch(weights, float(pvalue)))
    return plane.as_map((1 + as_strong) / (1 + draws)), found


def extent(patch: Patch, inside: Mask, periods: Floats, index: pd.Index) -> dict[str, Any]:
    """The dates and periods that describe a patch, leaving out its thin fringes."""
    # Slow rows blur the dates, so the fast ones get more say in them.
    first, last = _central((1 / periods) @ patch.weights, 0.98)
    dates = slice(first, last + 1)
    filled = patch.cells[:, dates].sum(axis=1) / np.maximum(inside[:, dates].sum(axis=1), 1)
    rows = np.flatnonzero(filled >= 0.5 * filled.max())
    band = slice(rows[0], rows[-1] + 1)
    return {
        "start": index[first],
        "end": index[last],
        "shortest": periods[rows[0]],
        "longest": periods[rows[-1]],
        "share of dates": patch.cells[band].any(axis=0).sum() / inside[band].any(axis=0).sum(),
        "pvalue": patch.pvalue,
    }


def _central(weights: Floats, share: float) -> tuple[int, int]:
    """The first and last position of the central ``share`` of the weight."""
    running = np.cumsum(weights, dtype=float)
    low, high = np.searchsorted(running / running[-1], [(1 - share) / 2, (1 + share) / 2])
    return int(low), int(high)


def as_table(rows: list[dict[str, Any]], more: list[str]) -> pd.DataFrame:
    """Patches numbered from 1, with the columns of ``extent`` and ``more`` even when empty."""
    columns = ["start", "end", "shortest", "longest", "share of dates", *more, "pvalue"]
    return pd.DataFrame(rows, pd.RangeIndex(1, len(rows) + 1, name="patch"), columns)


def numbered(patches: list[Patch], shape: tuple[int, ...]) -> Any:
    """A map with each patch's number in its cells, and 0 elsewhere."""
    numbers = np.zeros(shape, np.int16)
    for number, patch in enumerate(patches, 1):
        numbers[patch.cells] = number
    return numbers
