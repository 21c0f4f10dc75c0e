"""How closely series move together at each scale."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.observations import as_observations, trim_ends
from wavecore.timeline import infer_frequency, scale_label
from wavecore.wavelets.filters import get_filter
from wavecore.wavelets.transforms import MAX_LEVEL, decompose, default_levels, require_level

INTERVALS = ("gaussian", "robust")
FEWEST_OBSERVATIONS = 16
_NEARLY_ONE = 1 - 1e-12


def interior_coefficients(frame: Any, wavelet: str, levels: int | None) -> list[Floats]:
    """For each level, the MODWT coefficients (series, time) that do not wrap around."""
    table, taps = as_table(frame), get_filter(wavelet)
    columns = [as_observations(table.iloc[:, k]) for k in range(table.shape[1])]
    columns[0].require(FEWEST_OBSERVATIONS, "a correlation")
    if levels is None:
        levels = default_levels(len(table), taps, "modwt")
    levels = checks.whole("The number of levels", levels, 1, MAX_LEVEL)
    require_level(columns[0], taps.boundary(levels, "modwt") + 2, taps, levels)
    details = []
    for series in columns:
        series.require_variation()
        parts = decompose(series, wavelet, levels, "modwt", demean=True)
        details.append(np.array(parts.details) / np.ptp(series.values))
    by_level = np.stack(details, axis=1)
    interior = [x[:, taps.boundary(level, "modwt") :] for level, x in enumerate(by_level, 1)]
    for level, x in enumerate(interior, 1):
        for series, flat in zip(columns, is_flat(x), strict=True):
            if flat:
                raise InputError(
                    f"{series.subject} does not move at level {level}, so it has no correlation "
                    "there. Choose another column or date range."
                )
    return interior


def as_table(frame: Any) -> pd.DataFrame:
    """Series in columns, less any incomplete rows at the ends, which ``attrs["notes"]`` names."""
    try:
        table = pd.DataFrame(frame)
    except (ValueError, TypeError):
        table = pd.DataFrame()
    if not 2 <= table.shape[1] <= max(len(table), 2):
        raise InputError(
            "A correlation needs a table of two or more series, one in each column, with time "
            "down the rows."
        )
    if not _is_dated(table):
        table = table.set_axis(pd.RangeIndex(1, len(table) + 1))
    table, notes = trim_ends(table)
    table.attrs = {"notes": notes}
    return table


def _is_dated(data: Any) -> bool:
    return isinstance(getattr(data, "index", None), pd.DatetimeIndex | pd.PeriodIndex)


def is_flat(x: Floats) -> Any:
    """Which rows hold only rounding error, the series having been scaled to a range of 1."""
    return np.sqrt(np.mean(x**2, axis=-1)) < 1e-11


def _unit_variance(x: Floats) -> Floats:
    return x / np.sqrt(np.mean(x**2, axis=-1, keepdims=True))


def correlation_matrix(x: Floats) -> Floats:
    """The correlations of one level's coefficients, whose mean is taken to be zero."""
    unit = _unit_variance(x)
    return np.clip(unit @ unit.T / x.shape[-1], -1, 1)


def mean_correlation(x: Floats) -> float:
    """The average over all pairs of one level's correlations."""
    return float(correlation_matrix(x)[np.triu_indices(len(x), 1)].mean())


def fisher_z(correlation: Any) -> Any:
    return np.arctanh(np.clip(correlation, -_NEARLY_ONE, _NEARLY_ONE))


def _block_sums(x: Floats, width: int) -> Floats:
    """The sum over each run of ``width`` dates, including those that overhang an end."""
    running = np.cumsum(np.pad(x, [(0, 0), (width, width - 1)]), axis=-1)
    return running[:, width:] - running[:, :-width]


def robust_error(x: Floats, level: int) -> tuple[float, float]:
    """The standard error of Fisher's z of the average correlation, and its degrees of freedom.

    The error is Künsch's (1989) jackknife: how far z moves when each block of dates is left out.
    Unlike a first-order formula, it is not too small when a crisis supplies most of the variance.
    The degrees of freedom are the number of equal blocks that would hold as much evidence.
    """
    count, nobs = x.shape
    unit, width = _unit_variance(x), 2 ** (level + 1)
    if nobs <= 2 * width:
        return np.inf, 1.0
    sizes = _block_sums(unit**2, width)
    # A block may hold all of a series' movement. Without it, the correlation counts as zero.
    left = nobs - sizes
    scales = np.where(left > 1e-9 * nobs, 1 / np.sqrt(np.maximum(left, 1e-30)), 0)
    total = np.zeros(sizes.shape[-1])
    for k in range(1, count):
        products = unit[k] * unit[:k]
        rest = products.sum(axis=-1, keepdims=True) - _block_sums(products, width)
        total += scales[k] * np.sum(rest * scales[:k], axis=0)
    moves = fisher_z(total / (count * (count - 1) / 2)) - fisher_z(mean_correlation(x))
    error = np.sqrt(moves @ moves / width * (nobs - width) / nobs)
    size = sizes.mean(axis=0)
    return float(error), max(float(size.sum() ** 2 / (size @ size) / width), 1.0)


def _by_scale(
    table: pd.DataFrame, wavelet: str, levels: int | None, confidence: float, interval: str
) -> pd.DataFrame:
    from scipy.special import ndtri, stdtrit

    tail = (1 + checks.number("confidence", confidence, 0.5, 0.999)) / 2
    checks.choice("interval", interval, INTERVALS)
    rows, frequency = {}, infer_frequency(table.index)
    for level, x in enumerate(interior_coefficients(table, wavelet, levels), 1):
        if interval == "robust":
            error, freedom = robust_error(x, level)
            t = stdtrit(freedom, tail)
            # With very few blocks the error is itself erratic. The margin need not exceed that of
            # the exact test with one Gaussian observation for each block.
            margin = min(t * error, np.arcsinh(t / np.sqrt(freedom))) if error < np.inf else np.inf
        else:
            spare = len(table) // 2**level - 3
            margin = ndtri(tail) / np.sqrt(spare) if spare > 0 else np.inf
        correlation = mean_correlation(x)
        lower, upper = np.tanh(fisher_z(correlation) + np.array([-margin, margin]))
        rows[level] = {
            "scale": scale_label(level, frequency),
            "correlation": correlation,
            "lower": min(lower, correlation),
            "upper": max(upper, correlation),
        }
    found = pd.DataFrame.from_dict(rows, orient="index").rename_axis("level")
    found.attrs["notes"] = table.attrs["notes"]
    return found


def paired(x: Any, y: Any) -> pd.DataFrame:
    """Two series side by side: on their common span if both are dated, or else by position."""
    both = as_observations(x), as_observations(y)
    names = [each.name or name for each, name in zip(both, "xy", strict=True)]
    columns = [pd.Series(each.values, each.index) for each in both]
    if not all(_is_dated(column) for column in columns):
        if len(x) != len(y):
            raise InputError(
                f"The series have {len(x):,} and {len(y):,} observations. Cut them to the same "
                "span, or give both dates."
            )
        columns = [pd.Series(np.ravel(each)) for each in (x, y)]
        if _is_dated(x):
            columns = [column.set_axis(x.index) for column in columns]
    table = as_table(pd.concat(columns, axis=1, sort=True, keys=names))
    if not table.attrs["notes"]:
        table.attrs["notes"] = tuple(dict.fromkeys(both[0].notes + both[1].notes))
    return table


@shared_options
def wavelet_correlation(
    x: Any,
    y: Any,
    wavelet: str = "la8",
    levels: int | None = None,
    *,
    confidence: float = 0.95,
    interval: str = "gaussian",
) -> pd.DataFrame:
    """Measure how closely two series move together at each scale, from days to years.

    Levels may be passed as they are: a wavelet filter takes differences by itself. Only the MODWT
    coefficients that do not wrap around the end of the series are used.

    Parameters
    ----------
    x, y : array_like or pandas.Series
        Two series without gaps, oldest value first. Dated series are cut to their common span.
    $wavelet
    levels : int, optional
        The number of scales. The default is the most whose filter spans under half the series.
    confidence : float
        The coverage of the intervals.
    interval : {"gaussian", "robust"}
        "gaussian" is the usual interval, as in R's waveslim. It is too narrow when volatility
        changes or tails are fat. "robust" allows for both.

    Returns
    -------
    pandas.DataFrame
        One row for each level, with the columns ``scale``, ``correlation``, ``lower``, ``upper``.

    References
    ----------
    Whitcher, Guttorp and Percival (2000), Wavelet analysis of covariance with application to
    atmospheric time series.

    Examples
    --------
    Two noisy readings of one random walk agree more closely at slower scales.

    >>> shocks = np.random.default_rng(0).normal(size=(3, 500))
    >>> x, y = shocks[0].cumsum() + shocks[1:]
    >>> wavelet_correlation(x, y, levels=4)["correlation"].round(1).tolist()
    [0.3, 0.5, 0.8, 0.9]
    """
    return _by_scale(paired(x, y), wavelet, levels, confidence, interval)


@shared_options
def average_correlation(
    frame: Any, *, wavelet: str = "la8", levels: int | None = None, confidence: float = 0.95
) -> pd.DataFrame:
    """Average the wavelet correlation over all pairs of a panel, at each scale.

    Parameters
    ----------
    $frame
    $wavelet
    levels : int, optional
        The number of scales. The default is the most whose filter spans under half the series.
    confidence : float
        The coverage of the intervals, which are the "robust" ones of ``wavelet_correlation``.

    Returns
    -------
    pandas.DataFrame
        One row for each level, with the columns ``scale``, ``correlation``, ``lower``, ``upper``.

    References
    ----------
    Whitcher, Guttorp and Percival (2000), for the correlation of one pair.

    Examples
    --------
    >>> shocks = np.random.default_rng(0).normal(size=(500, 5))
    >>> walks = (shocks[:, :1] + shocks[:, 1:]).cumsum(axis=0)
    >>> average_correlation(walks, levels=2)["correlation"].round(1).tolist()
    [0.5, 0.5]
    """
    return _by_scale(as_table(frame), wavelet, levels, confidence, "robust")


def pair_correlations(frame: pd.DataFrame, wavelet: str, levels: int | None) -> pd.DataFrame:
    """A row for each pair of columns, under their names, and a column for each scale."""
    upper, frequency = np.triu_indices(frame.shape[1], 1), infer_frequency(frame.index)
    by_scale = {
        scale_label(level, frequency): correlation_matrix(x)[upper]
        for level, x in enumerate(interior_coefficients(frame, wavelet, levels), 1)
    }
    names = pd.MultiIndex.from_tuples(combinations(frame.columns, 2), names=["First", "Second"])
    return pd.DataFrame(by_scale, names)
