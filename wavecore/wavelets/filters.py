"""Haar, Daubechies and least-asymmetric filters."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pywt

from wavecore.checks import Floats
from wavecore.errors import InputError

WAVELETS = {
    "haar": "Haar",
    **{f"d{width}": f"Daubechies D({width})" for width in range(4, 21, 2)},
    **{f"la{width}": f"Least asymmetric LA({width})" for width in range(8, 21, 2)},
}
"""Each filter's name, with its label."""

_PYWAVELETS_NAMES = {
    "haar": "db1",
    **{f"d{2 * order}": f"db{order}" for order in range(2, 11)},
    **{f"la{2 * order}": f"sym{order}" for order in range(4, 11)},
}
# The two shortest symlets are the Daubechies filters of the same width.
_ALIASES = {other: name for name, other in _PYWAVELETS_NAMES.items()} | {"sym2": "d4", "sym3": "d6"}
# PyWavelets stores these in the opposite order to Percival and Walden (2000).
_REVERSED = ("la8", "la12", "la16", "la20")


@dataclass(frozen=True, eq=False)
class Filter:
    """A scaling filter g and its wavelet filter h, each with unit energy."""

    name: str
    scaling: Floats
    wavelet: Floats

    @property
    def width(self) -> int:
        return len(self.scaling)

    def boundary(self, level: int, transform: str) -> int:
        """How many of a level's first coefficients wrap around the end of the series."""
        if transform == "dwt":
            return int(np.ceil((self.width - 2) * (1 - 2.0**-level)))
        return (2**level - 1) * (self.width - 1)

    def cascade(self, level: int, *, scaling: bool = False) -> Floats:
        """The one filter that takes a series straight to a level's coefficients."""
        taps = self.scaling if scaling else self.wavelet
        for _ in range(level - 1):
            spread = np.zeros(2 * len(taps) - 1)
            spread[::2] = taps
            taps = np.convolve(spread, self.scaling)
        return taps

    def squared_gain(self, level: int, points: int = 512) -> Floats:
        """The share of a cycle's power that a MODWT level keeps, at frequencies from 0 to ½."""
        return np.abs(np.fft.rfft(self.cascade(level), 2 * points)) ** 2 / 2**level

    def delay(self, level: int) -> int:
        """Periods by which a level's MODWT coefficients lag the data: its centre of energy."""
        energy = self.cascade(level) ** 2
        # Haar's centre is a half at every level; the margin makes all of them round down.
        return int(np.floor(np.arange(len(energy)) @ energy + 0.5 - 1e-6))


def get_filter(name: str) -> Filter:
    """Look a filter up by either spelling: ``"d4"`` or ``"db2"``, ``"la8"`` or ``"sym4"``."""
    key = name.lower() if isinstance(name, str) else ""
    key = _ALIASES.get(key, key)
    if key not in WAVELETS:
        raise InputError(
            f"There is no wavelet filter called {name!r}. Choose one of {', '.join(WAVELETS)}, "
            "or db1 to db10, or sym2 to sym10."
        )
    return _build(key)


@cache
def _build(name: str) -> Filter:
    stored = pywt.Wavelet(_PYWAVELETS_NAMES[name])
    scaling = np.array(stored.dec_lo if name in _REVERSED else stored.rec_lo)
    return Filter(name, scaling, (-1.0) ** np.arange(len(scaling)) * scaling[::-1])
