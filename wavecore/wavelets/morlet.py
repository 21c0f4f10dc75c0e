"""The Morlet wavelet transform, and power and coherence by time and scale, over the last axis.

The transform is that of Torrence and Compo (1998), and the smoothing that of Grinsted, Moore and
Jevrejeva (2004). A map has a row for each scale, and is computed an octave at a time.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wavecore.checks import Floats

Complex: TypeAlias = NDArray[np.complexfloating[Any, Any]]

CENTRE = 6.0
"""The wavelet's frequency, ω₀."""
PERIOD_PER_SCALE = 4 * np.pi / (CENTRE + np.sqrt(2 + CENTRE**2))
ROWS_PER_OCTAVE = 8
SMALLEST_SCALE = 2.0
_REACH = 2
"""Smoothing takes in this many rows on each side, the outermost at half weight: 0.6 octave."""
_FEWEST_COLUMNS = 128
_ROUNDING = 1e-6
"""Smoothed power below this share of its row's mean is lost in single precision."""


def scales_for(nobs: int) -> Floats:
    """Up to a quarter of the sample. Slower ones lie almost wholly under the ends' influence."""
    rows = 1 + int(ROWS_PER_OCTAVE * np.log2(nobs / 4 / SMALLEST_SCALE))
    return SMALLEST_SCALE * 2 ** (np.arange(rows) / ROWS_PER_OCTAVE)


class Octave:
    """Eight rows of a map, at every ``step``-th date, and the neighbours that smoothing needs."""

    def __init__(self, scales: Floats, first: int, nobs: int, step: int) -> None:
        from scipy.fft import next_fast_len

        rows = np.arange(first, min(first + ROWS_PER_OCTAVE, len(scales)))
        wider = np.arange(max(first - _REACH, 0), min(rows[-1] + _REACH + 1, len(scales)))
        scale = scales[wider, None]
        self.own = slice(first - wider[0], rows[-1] + 1 - wider[0])
        self.step, self.columns = step, -(-nobs // step)
        # Four scales of zeros keep one end of the series from wrapping round to the other.
        self.size = next_fast_len(self.columns + int(4 * scale.max() / step), real=True)
        # A slow wavelet has no high frequencies. Leaving them out gives every step-th date.
        bins = min(self.size, self.size * step // 2 + 1)
        frequency = 2 * np.pi * np.arange(bins) / (self.size * step)
        wavelets = np.sqrt(2) * np.pi**0.25 * np.exp(-0.5 * (scale * frequency - CENTRE) ** 2)
        wavelets[:, frequency >= np.pi * (1 - 1e-12)] = 0
        self.wavelets = _single(wavelets / step)
        self.noise_power = np.sum(wavelets**2, axis=-1, keepdims=True) / (self.size * step)
        turns = 2 * np.pi * np.fft.fftfreq(self.size, step)
        self.over_time = _single(np.exp(-0.5 * (scale * turns) ** 2))
        self.over_scales = _single(np.clip(_REACH + 0.5 - abs(rows[:, None] - wider), 0, 1))

    def transform(self, x: Floats) -> Complex:
        """The coefficients over the root of their scale (Liu, Liang and Weisberg 2007)."""
        from scipy import fft

        spectrum = fft.rfft(x, self.size * self.step)[..., None, : self.wavelets.shape[-1]]
        return fft.ifft(spectrum * self.wavelets, self.size, overwrite_x=True)[..., : self.columns]

    def smooth(self, field: Any) -> Any:
        """A Gaussian of one scale's width over time, and a boxcar over scales."""
        from scipy import fft

        if np.iscomplexobj(field):
            spectrum = fft.fft(field, self.size) * self.over_time
            smooth = fft.ifft(_mixed(self.over_scales, spectrum), overwrite_x=True)
        else:
            spectrum = fft.rfft(field, self.size) * self.over_time[:, : self.size // 2 + 1]
            smooth = fft.irfft(_mixed(self.over_scales, spectrum), self.size)
        return smooth[..., : self.columns]

    def power(self, coefficients: Complex) -> Floats:
        smooth = self.smooth(squared(coefficients))
        return np.maximum(smooth, _ROUNDING * smooth.mean(axis=-1, keepdims=True) + 1e-30)


def _single(weights: Floats) -> Floats:
    """In single precision, without the tiny values that slow a processor down."""
    return np.where(weights < 1e-12, 0, weights).astype(np.float32)


def _mixed(weights: Floats, rows: Complex) -> Complex:
    """Weighted sums of complex rows. Taking them as pairs of reals halves the work."""
    return (weights @ rows.view(rows.real.dtype)).view(rows.dtype)


def squared(z: Complex) -> Floats:
    return z.real**2 + z.imag**2


class Plane:
    """The cells of a map. Its methods give them in one line, and ``as_map`` lays that out.

    A ``thin`` plane keeps two dates to a scale. Smooth maps need no more, and draws then take a
    fraction of the time and memory.
    """

    def __init__(self, nobs: int, *, thin: bool = False) -> None:
        self.scales = scales_for(nobs)
        self.periods = PERIOD_PER_SCALE * self.scales
        self.octaves, positions, done = [], [], 0
        for octave, first in enumerate(range(0, len(self.scales), ROWS_PER_OCTAVE)):
            step = max(1, min(2**octave, nobs // _FEWEST_COLUMNS)) if thin else 1
            self.octaves.append(part := Octave(self.scales, first, nobs, step))
            nearest = np.minimum((np.arange(nobs) + step // 2) // step, part.columns - 1)
            for _ in part.over_scales:
                positions.append(done + nearest)
                done += part.columns
        self.cells, self._positions = done, np.array(positions)

    @property
    def inside(self) -> NDArray[np.bool_]:
        """The map's cells that lie more than √2 scales from both ends."""
        dates = np.arange(self._positions.shape[1])
        return np.minimum(dates, dates[::-1]) + 0.5 >= np.sqrt(2) * self.scales[:, None]

    def as_map(self, line: Any) -> Any:
        """A row for each scale and a column for each date."""
        return line.take(self._positions)

    def coefficients(self, x: Floats) -> Complex:
        return _line([part.transform(x)[..., part.own, :] for part in self.octaves])

    def relative_power(self, x: Floats) -> Floats:
        """The smoothed power, over that of white noise with variance 1."""
        return _line(
            [
                part.power(part.transform(x)) / _single(part.over_scales @ part.noise_power)
                for part in self.octaves
            ]
        )

    def coherency(self, x: Floats) -> Callable[[Floats], Complex]:
        """A function that gives the coherency of ``x`` with each of many other series.

        Its squared size is the coherence, and its angle is positive where ``x`` leads.
        """
        waves = [part.transform(x) for part in self.octaves]
        sizes = [np.sqrt(part.power(w)) for part, w in zip(self.octaves, waves, strict=True)]

        def with_other(y: Floats) -> Complex:
            parts = []
            for part, first, size in zip(self.octaves, waves, sizes, strict=True):
                second = part.transform(y)
                cross = part.smooth(first * second.conj())
                parts.append(cross * (1 / (size * np.sqrt(part.power(second)))))
            return _line(parts)

        return with_other


def _line(octaves: list[Any]) -> Any:
    return np.concatenate([x.reshape(*x.shape[:-2], -1) for x in octaves], axis=-1)
