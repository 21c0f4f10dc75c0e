"""The transforms of one checked series, with their inverse and multiresolution analysis."""

from dataclasses import dataclass
from types import ModuleType
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats
from wavecore.docstrings import shared_options
from wavecore.observations import Observations, as_observations
from wavecore.wavelets import dwt as decimated
from wavecore.wavelets import modwt as overlapping
from wavecore.wavelets.filters import Filter, get_filter

TRANSFORMS: dict[str, ModuleType] = {"dwt": decimated, "modwt": overlapping}
MAX_LEVEL = 20


@dataclass(frozen=True, eq=False)
class Coefficients:
    """A wavelet transform: ``details`` (level 1 first) and the last level's ``scaling``.

    ``index`` holds the dates, or the numbers, of the observations used.
    """

    details: tuple[Floats, ...]
    scaling: Floats
    wavelet: str
    transform: str
    index: pd.Index
    notes: tuple[str, ...] = ()

    @property
    def levels(self) -> int:
        return len(self.details)

    @property
    def nobs(self) -> int:
        return len(self.index)

    @property
    def names(self) -> list[str]:
        """w1 to wJ, then vJ."""
        return [f"w{level}" for level in range(1, self.levels + 1)] + [f"v{self.levels}"]

    def inverse(self) -> Floats:
        """Rebuild the observations used."""
        return self._rebuild([*self.details, self.scaling])

    def multiresolution(self) -> pd.DataFrame:
        """Split the series into one column for each level and one for the smooth remainder."""
        parts = [*self.details, self.scaling]
        columns = {
            name: self._rebuild([part if part is kept else np.zeros(len(part)) for part in parts])
            for name, kept in zip(self.names, parts, strict=True)
        }
        return pd.DataFrame(columns, index=self.index)

    def _rebuild(self, parts: list[Floats]) -> Floats:
        return TRANSFORMS[self.transform].inverse(parts[:-1], parts[-1], get_filter(self.wavelet))


def require_level(series: Observations, needed: int, taps: Filter, level: int) -> None:
    """Refuse a series too short for a level of a filter."""
    series.require(
        needed,
        f"level {level} of the {taps.name} filter",
        "Choose a lower level or a shorter filter, or use a longer series.",
    )


def decompose(
    series: Observations, wavelet: str, levels: int | None, transform: str, demean: bool = False
) -> Coefficients:
    """Either transform, of the series or of its deviations from the mean of the part used."""
    taps = get_filter(wavelet)
    checks.choice("transform", transform, TRANSFORMS)
    nobs = len(series.values)
    if levels is None:
        levels = default_levels(nobs, taps, transform)
    levels = checks.whole("The number of levels", levels, 1, MAX_LEVEL)
    require_level(series, 2**levels, taps, levels)
    values = series.values
    notes: tuple[str, ...] = ()
    if transform == "dwt":
        values, notes = decimated.drop_oldest(values, levels), decimated.dropped_notes(nobs, levels)
    if demean:
        values = values - values.mean()
    details, scaling = TRANSFORMS[transform].forward(values, taps, levels)
    index = series.index[nobs - len(values) :]
    return Coefficients(
        tuple(details), scaling, taps.name, transform, index, (*series.notes, *notes)
    )


def default_levels(nobs: int, taps: Filter, transform: str) -> int:
    """The deepest level whose filter spans under half the series, and drops at most a tenth."""
    usable = [
        level
        for level in range(1, MAX_LEVEL + 1)
        if 2 * taps.boundary(level, "modwt") < nobs
        and (transform == "modwt" or 10 * (nobs % 2**level) <= nobs)
    ]
    return max(usable, default=1)


@shared_options
def dwt(y: Any, *, wavelet: str = "haar", levels: int | None = None) -> Coefficients:
    """Compute the discrete wavelet transform, in which each level halves the coefficients.

    The oldest observations are dropped until ``2**levels`` divides the length, and the result's
    ``notes`` say so. The series is treated as circular.

    Parameters
    ----------
    $y
    $wavelet
    levels : int, optional
        The number of levels. Level j holds the cycles of 2**j to 2**(j + 1) periods. The default
        is the deepest level whose filter spans less than half of the series and that drops
        at most a tenth of it.

    Returns
    -------
    Coefficients
        The wavelet coefficients ``details`` (level 1 first) and the last level's ``scaling``
        coefficients. ``inverse()`` rebuilds the series; ``multiresolution()`` splits it by scale.

    References
    ----------
    Percival, D. B. and Walden, A. T. (2000). Wavelet Methods for Time Series Analysis. Cambridge
    University Press.

    Examples
    --------
    >>> dwt([1, 3, 2, 2], levels=1).details[0].round(3).tolist()
    [1.414, 0.0]
    """
    return decompose(as_observations(y), wavelet, levels, "dwt")


@shared_options
def modwt(y: Any, *, wavelet: str = "haar", levels: int | None = None) -> Coefficients:
    """Compute the maximal-overlap wavelet transform, which works for any length.

    Every level has one coefficient for each observation. The series is treated as circular.

    Parameters
    ----------
    $y
    $wavelet
    levels : int, optional
        The number of levels. Level j holds the cycles of 2**j to 2**(j + 1) periods. The default
        is the deepest level whose filter spans less than half of the series.

    Returns
    -------
    Coefficients
        The wavelet coefficients ``details`` (level 1 first) and the last level's ``scaling``
        coefficients. ``inverse()`` rebuilds the series; ``multiresolution()`` splits it by scale.

    References
    ----------
    Percival, D. B. and Walden, A. T. (2000). Wavelet Methods for Time Series Analysis. Cambridge
    University Press.

    Examples
    --------
    >>> modwt([1, 3, 2], levels=1).details[0].round(3).tolist()
    [-0.5, 1.0, -0.5]
    """
    return decompose(as_observations(y), wavelet, levels, "modwt")
