"""How a series' energy (its sum of squares) and variance divide among scales."""

from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.observations import as_observations
from wavecore.timeline import scale_label
from wavecore.wavelets.filters import get_filter
from wavecore.wavelets.transforms import decompose, require_level


def energy(x: Floats) -> Floats:
    """The sum of squares over the last axis."""
    return np.einsum("...t,...t->...", x, x)


def energy_shares(details: list[Floats], scaling: Floats) -> Floats:
    """Each level's share of the energy, then the scaling coefficients', along a last axis."""
    parts = np.stack([energy(part) for part in (*details, scaling)], axis=-1)
    return parts / parts.sum(axis=-1, keepdims=True)


def cumulative_energy(values: Floats) -> Floats:
    """The share of the energy in the largest value, the largest two, and so on."""
    running = np.cumsum(np.sort(values**2, axis=-1)[..., ::-1], axis=-1)
    return running / running[..., -1:]


@shared_options
def energy_decomposition(
    y: Any,
    *,
    wavelet: str = "haar",
    levels: int | None = None,
    transform: str = "dwt",
    demean: bool = False,
) -> pd.DataFrame:
    """Split a series' energy, which is its sum of squares, among the wavelet scales.

    White noise has half of its energy at the fastest scale. A random walk has nearly all of it in
    the smooth remainder, and so has any series with a large mean.

    Parameters
    ----------
    $y
    $wavelet
    levels : int, optional
        The number of levels. Level j holds the cycles of 2**j to 2**(j + 1) periods. The default
        is the deepest level whose filter spans less than half of the series and, for the
        DWT, that drops at most a tenth of it.
    transform : {"dwt", "modwt"}
        The discrete wavelet transform, or the maximal-overlap one, which keeps every observation.
    demean : bool
        Whether to subtract the mean first.

    Returns
    -------
    pandas.DataFrame
        The rows are the levels w1 to wJ and the smooth remainder vJ. The columns are ``scale``,
        ``energy`` and ``share``. Its ``attrs`` hold ``nobs`` and ``notes``.

    References
    ----------
    Percival, D. B. and Walden, A. T. (2000). Wavelet Methods for Time Series Analysis. Cambridge
    University Press.

    Fan, Y. and Gençay, R. (2007). Unit root and cointegration tests with wavelets. Working paper,
    Vanderbilt University and Simon Fraser University.

    Examples
    --------
    >>> energy_decomposition([1, -1, 1, -1], levels=1)["share"].round(3).tolist()
    [1.0, 0.0]
    """
    series = as_observations(y)
    series.require_variation()
    parts = decompose(series, wavelet, levels, transform, demean)
    energies = [float(energy(part)) for part in (*parts.details, parts.scaling)]
    if not sum(energies):
        raise InputError(
            f"{series.subject} varies only in its oldest observations, which this transform "
            "leaves out. Choose fewer levels, or the MODWT."
        )
    scales = [scale_label(level, series.frequency) for level in range(1, parts.levels + 1)]
    table = pd.DataFrame(
        {
            "scale": [*scales, "over " + scales[-1].partition("–")[2]],
            "energy": energies,
            "share": energy_shares(list(parts.details), parts.scaling),
        },
        index=parts.names,
    )
    table.attrs.update(nobs=parts.nobs, notes=parts.notes)
    return table


@shared_options
def wavelet_variance(
    y: Any, *, wavelet: str = "haar", levels: int | None = None, confidence: float = 0.95
) -> pd.DataFrame:
    """Estimate the variance at each wavelet scale, with a confidence interval.

    The estimate uses the maximal-overlap coefficients that do not wrap around the end of the
    series. The interval is chi-squared, with degrees of freedom equal to their number divided by
    ``2**level``, and at least 1.

    Parameters
    ----------
    $y
    $wavelet
    levels : int, optional
        The number of levels. Level j holds the cycles of 2**j to 2**(j + 1) periods. The default
        is the deepest level whose filter spans less than half of the series.
    confidence : float
        The coverage of the interval, from 0.5 to 0.999.

    Returns
    -------
    pandas.DataFrame
        One row for each level, with the columns ``scale``, ``variance``, ``lower``, ``upper`` and
        ``dof``.

    References
    ----------
    Percival, D. B. and Walden, A. T. (2000). Wavelet Methods for Time Series Analysis. Cambridge
    University Press.

    Examples
    --------
    >>> wavelet_variance([1, -1] * 8, levels=1)["variance"].round(3).tolist()
    [1.0]
    """
    from scipy.special import chdtri

    tail = (1 - checks.number("confidence", confidence, 0.5, 0.999)) / 2
    series = as_observations(y)
    series.require_variation()
    # No filter passes the mean; removing it only keeps a large one from costing digits.
    parts = decompose(series, wavelet, levels, "modwt", demean=True)
    taps = get_filter(wavelet)
    require_level(series, taps.boundary(parts.levels, "modwt") + 1, taps, parts.levels)
    rows = {}
    for level, detail in enumerate(parts.details, 1):
        interior = detail[taps.boundary(level, "modwt") :]
        variance, dof = np.mean(interior**2), max(len(interior) / 2**level, 1)
        rows[level] = {
            "scale": scale_label(level, series.frequency),
            "variance": variance,
            "lower": dof * variance / chdtri(dof, tail),
            "upper": dof * variance / chdtri(dof, 1 - tail),
            "dof": dof,
        }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("level")
    table.attrs["notes"] = series.notes
    return table
