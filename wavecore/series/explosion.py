"""Whether a series plainly explodes."""

import numpy as np

from wavecore.checks import Floats

LEAST_GROWTH = 1e4
"""How many times over a first shock must have grown by the end of the sample."""
SWAMPED = 0.01
"""By then the shocks are at most this share of the largest change."""
STEADY_SHOCKS = 5.0
"""The late shocks are at most this many times the early ones. Growth by percentages fails that."""
ROUNDING = 1e-4
"""The share of the largest change that may be lost to the digits that a file keeps."""


def explosive_root(y: Floats) -> float | None:
    """The root, if each change is a fixed multiple of the last, and soon swamps the shocks.

    >>> round(explosive_root(1.5 ** np.arange(40) + np.sin(np.arange(40))), 2)
    1.5
    """
    changes = np.diff(y)
    if len(changes) < 8 or not changes[:-1].any():
        return None
    changes = changes / np.abs(changes).max()
    root = float(changes[1:] @ changes[:-1] / (changes[:-1] @ changes[:-1] + 1e-300))
    if abs(root) < LEAST_GROWTH ** (1 / len(y)):
        return None
    early, late = np.array_split(np.abs(changes[1:] - root * changes[:-1]), 2)
    steady = late.max() <= min(STEADY_SHOCKS * early.max() + ROUNDING, SWAMPED)
    # Two wild values at the end would also fit, but the change before them would not.
    follows = abs(changes[-2] - root * changes[-3]) < abs(changes[-2]) / 10
    return root if steady and follows else None
