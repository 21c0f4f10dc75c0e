"""The maximal-overlap transform, over the last axis, for any length."""

import numpy as np

from wavecore.checks import Floats
from wavecore.wavelets.filters import Filter


def _circular_filter(x: Floats, weights: Floats, spacing: int) -> Floats:
    total = np.zeros_like(x)
    for lag, weight in enumerate(weights / np.sqrt(2)):
        total += weight * np.roll(x, lag * spacing, axis=-1)
    return total


def forward(y: Floats, taps: Filter, levels: int) -> tuple[list[Floats], Floats]:
    """Wavelet coefficients, level 1 first, and the last level's scaling coefficients."""
    details = []
    for level in range(levels):
        details.append(_circular_filter(y, taps.wavelet, 2**level))
        y = _circular_filter(y, taps.scaling, 2**level)
    return details, y


def inverse(details: list[Floats], scaling: Floats, taps: Filter) -> Floats:
    """Undo ``forward``."""
    for level in reversed(range(len(details))):
        scaling = _circular_filter(scaling, taps.scaling, -(2**level))
        if details[level].any():
            scaling += _circular_filter(details[level], taps.wavelet, -(2**level))
    return scaling
