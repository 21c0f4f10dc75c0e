"""The periodic discrete wavelet transform, over the last axis."""

from functools import cache

import numpy as np
import pywt

from wavecore.checks import Floats
from wavecore.wavelets.filters import Filter


def drop_oldest(y: Floats, levels: int) -> Floats:
    """Drop the fewest old observations that leave a multiple of ``2**levels``."""
    return y[..., y.shape[-1] % 2**levels :]


def dropped_notes(nobs: int, levels: int) -> tuple[str, ...]:
    """Say what ``drop_oldest`` does to a series of this length, if anything."""
    dropped = nobs % 2**levels
    if not dropped:
        return ()
    subject = "observation was" if dropped == 1 else f"{dropped:,} observations were"
    return (
        f"The oldest {subject} left out, because a level-{levels} transform needs a multiple "
        f"of {2**levels:,}.",
    )


@cache
def _bank(taps: Filter) -> pywt.Wavelet:
    g, h = taps.scaling, taps.wavelet
    return pywt.Wavelet(taps.name, filter_bank=[g, h, g[::-1], h[::-1]])


def split(x: Floats, taps: Filter) -> tuple[Floats, Floats]:
    """One step down: the scaling and the wavelet coefficients of ``x``."""
    # PyWavelets centres its filters; the roll gives W_t = Σ h_l x_(2t+1−l).
    return pywt.dwt(np.roll(x, taps.width // 2 - 1, axis=-1), _bank(taps), "periodization")


def merge(scaling: Floats, detail: Floats, taps: Filter) -> Floats:
    """Undo ``split``. Leading axes broadcast."""
    pair = [np.array(part) for part in np.broadcast_arrays(scaling, detail)]
    return np.roll(pywt.idwt(*pair, _bank(taps), "periodization"), 1 - taps.width // 2, axis=-1)


def forward(y: Floats, taps: Filter, levels: int) -> tuple[list[Floats], Floats]:
    """Wavelet coefficients, level 1 first, and the last level's scaling coefficients."""
    details = []
    for _ in range(levels):
        y, detail = split(y, taps)
        details.append(detail)
    return details, y


def inverse(details: list[Floats], scaling: Floats, taps: Filter) -> Floats:
    """Undo ``forward``."""
    for detail in reversed(details):
        scaling = merge(scaling, detail, taps)
    return scaling
