"""When series move together: their correlation in rolling windows, and on each side of a date."""

from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.timeline import infer_frequency, scale_label
from wavecore.wavelets.correlation import (
    FEWEST_OBSERVATIONS,
    as_table,
    average_correlation,
    fisher_z,
    interior_coefficients,
    is_flat,
    mean_correlation,
    robust_error,
)
from wavecore.wavelets.filters import get_filter
from wavecore.wavelets.transforms import default_levels
from wavecore.wavelets.windows import split_position, window_slices

MOST_WINDOWS = 120


@shared_options
def rolling_correlation(
    frame: Any, *, window: int | None = None, wavelet: str = "la8", levels: int | None = None
) -> pd.DataFrame:
    """Follow the average wavelet correlation of a panel through overlapping windows.

    The windows share most of their data, so the path is a description, not a series of tests.

    Parameters
    ----------
    $frame
    window : int, optional
        The observations in each window. The default is a quarter of the sample.
    $wavelet
    levels : int, optional
        The number of scales. The default is the most whose filter spans under half a window.

    Returns
    -------
    pandas.DataFrame
        One row for each of up to 120 windows, under its last date, and one column for each scale.
        A value is missing where a series stands still for the whole window.

    References
    ----------
    Whitcher, Guttorp and Percival (2000), for the correlation in one window.

    Examples
    --------
    >>> walks = np.random.default_rng(0).normal(size=(400, 2)).cumsum(axis=0)
    >>> list(rolling_correlation(walks, window=100))
    ['2–4 periods', '4–8 periods', '8–16 periods']
    """
    table, taps = as_table(frame), get_filter(wavelet)
    fewest = max(2 * FEWEST_OBSERVATIONS, 2 * taps.width)
    window = max(len(table) // 4, fewest) if window is None else window
    parts = window_slices(len(table), window, fewest, MOST_WINDOWS)
    most = default_levels(window, taps, "modwt")
    levels = most if levels is None else checks.whole("In this window, levels", levels, 1, most)
    paths, frequency = {}, infer_frequency(table.index)
    for level, x in enumerate(interior_coefficients(table, wavelet, levels), 1):
        inside = (x[:, part.start : part.stop - taps.boundary(level, "modwt")] for part in parts)
        path = [np.nan if is_flat(each).any() else mean_correlation(each) for each in inside]
        paths[scale_label(level, frequency)] = path
    found = pd.DataFrame(paths, table.index[[part.stop - 1 for part in parts]])
    if found.iloc[:, 0].isna().all():
        raise InputError(
            f"In every window of {window:,} observations some series stands still, so no window "
            "has a correlation. Choose longer windows, or leave that series out."
        )
    found.attrs["notes"] = table.attrs["notes"]
    return found


@shared_options
def correlation_before_and_after(
    frame: Any, date: Any, *, wavelet: str = "la8", levels: int | None = None
) -> pd.DataFrame:
    """Compare the average wavelet correlation of a panel before a date and from it on.

    Parameters
    ----------
    $frame
    date : str, date or int
        The first date of the later part, or for undated series its number, counted from 1. The
        p-values hold for a date chosen from events, not for one picked from the data.
    $wavelet
    levels : int, optional
        The number of scales. The default suits the shorter part.

    Returns
    -------
    pandas.DataFrame
        One row for each level: ``scale``; ``before`` and ``after``, each with its 95% interval
        (``before lower`` and so on); and ``p``, which tests that the two are equal.

    References
    ----------
    Forbes and Rigobon (2002), on why a higher correlation in a crisis need not mean contagion.

    Examples
    --------
    >>> shocks = np.random.default_rng(0).normal(size=(400, 3))
    >>> shocks[:200, 0] = 0
    >>> walks = (2 * shocks[:, :1] + shocks[:, 1:]).cumsum(axis=0)
    >>> bool(correlation_before_and_after(walks, 201).loc[1, "p"] < 0.01)
    True
    """
    from scipy.special import stdtr

    table, taps = as_table(frame), get_filter(wavelet)
    cut = split_position(table.index, date, max(FEWEST_OBSERVATIONS, 2 * taps.width))
    if levels is None:
        levels = default_levels(min(cut, len(table) - cut), taps, "modwt")
    columns: dict[str, pd.Series] = {}
    errors = []
    for name, part in (("before", table.iloc[:cut]), ("after", table.iloc[cut:])):
        found = average_correlation(part, wavelet=wavelet, levels=levels)
        columns |= {"scale": found["scale"], name: found["correlation"]}
        columns |= {f"{name} {end}": found[end] for end in ("lower", "upper")}
        coefficients = enumerate(interior_coefficients(part, wavelet, levels), 1)
        errors.append([robust_error(x, level) for level, x in coefficients])
    error, freedom = np.array(errors).T
    change = np.abs(fisher_z(columns["after"]) - fisher_z(columns["before"]))
    spread = np.maximum(np.hypot(*error.T), 1e-12)
    compared = pd.DataFrame(columns).assign(p=2 * stdtr(freedom.min(axis=1), -change / spread))
    compared.attrs = {"first date after": table.index[cut], "notes": table.attrs["notes"]}
    return compared
