"""How a series' energy (its sum of squares) and variance divide among scales."""

from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats
from wavecore.errors import InputError
from wavecore.observations import as_observations
from wavecore.timeline import scale_label
from wavecore.wavelets.filters import get_filter
from wavecore.wavelets.transforms import Coefficients, decompose, require_level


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


def energy_decomposition(
    y: Any,
    *,
    wavelet: str = "haar",
    levels: int | None = None,
    transform: str = "dwt",
    demean: bool = False,
) -> pd.DataFrame:
    """The energy at each scale: rows w1 to wJ and vJ; columns ``scale``, ``energy``, ``share``.

    White noise has half its energy in w1; a random walk has nearly all in vJ. So has any series
    with a large mean, unless ``demean`` removes it. ``.attrs`` holds ``nobs`` and ``notes``.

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


def wavelet_variance(
    y: Any, *, wavelet: str = "haar", levels: int | None = None, confidence: float = 0.95
) -> pd.DataFrame:
    """The power spectrum: a row a level, with ``scale``, ``variance``, ``lower``, ``upper``.

    It uses the MODWT coefficients that do not wrap around. The interval is chi-squared on
    ``dof`` = max(their number / 2**level, 1), Percival and Walden's (2000) third rule.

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
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("level")


def power_over_time(parts: Coefficients) -> tuple[Floats, np.ndarray]:
    """Squared MODWT coefficients lined up with the data, a row a level, and which ones wrap."""
    taps = get_filter(parts.wavelet)
    power, wraps = [], []
    for level, detail in enumerate(parts.details, 1):
        shift = -taps.delay(level)
        power.append(np.roll(detail**2, shift))
        wraps.append(np.roll(np.arange(parts.nobs) < taps.boundary(level, "modwt"), shift))
    return np.array(power), np.array(wraps)
