"""The weighted-median smoother and its cross-validation, for many series at once."""

import numpy as np

from wavecore.checks import Floats
from wavecore.lazy import cached_property

GRID = 12
"""The most half-widths that cross-validation tries. Bašta (2015) gives no grid."""
TRIMMED = 0.125
"""The share of the errors that cross-validation drops at each end, as in Bašta (2015)."""


def half_widths(count: int, level: int) -> np.ndarray:
    """The half-widths that cross-validation tries: geometric from 2^level to half the series."""
    return np.unique(np.rint(np.geomspace(2**level, count // 2, GRID)).astype(int))


class Smoother:
    """Running medians of the rows of ``z``, with weights 1/√(1 + |k|) that stop at the ends."""

    def __init__(self, z: Floats, level: int) -> None:
        self.z, self.level, self.count = z, level, z.shape[-1]
        self.order, self.ascending = np.argsort(z, axis=-1), np.sort(z, axis=-1)
        self.grid = half_widths(self.count, level)

    def medians(
        self, half: int, nearest: int = 0, rows: np.ndarray | slice = slice(None)
    ) -> Floats:
        """The smooth from the values between ``nearest`` and ``half`` periods away."""
        from wavecore.stationarity.kernels import running_medians

        distance = np.abs(np.arange(-self.count, self.count))
        weights = ((nearest <= distance) & (distance <= half)) / np.sqrt(1 + distance)
        weights[0] = 0
        return running_medians(self.ascending[rows], self.order[rows], weights, int(half))

    @cached_property
    def criterion(self) -> Floats:
        """The trimmed mean absolute error (row, half-width) of predicting each value.

        Coefficients under 2^level periods apart share data, so those are left out with it.
        """
        cut, criterion = int(TRIMMED * self.count), np.empty((len(self.z), len(self.grid)))
        for column, half in enumerate(self.grid):
            # Each step overwrites the last, since this loop is most of the test's time.
            errors = self.medians(half, 2**self.level)
            np.subtract(self.z, errors, out=errors).sort()
            criterion[:, column] = np.abs(errors, out=errors)[:, cut : self.count - cut].mean(-1)
        return criterion

    def smooth(self, span: int | None = None) -> tuple[Floats, np.ndarray]:
        """Each row's smooth, and its span: the one given, or else the cross-validated one."""
        if span is not None:
            return self.medians(span // 2), np.full(len(self.z), span)
        halves, smooth = self.grid[self.criterion.round(10).argmin(axis=-1)], np.empty_like(self.z)
        for half in np.unique(halves):
            smooth[halves == half] = self.medians(half, rows=halves == half)
        return smooth, 2 * halves + 1
