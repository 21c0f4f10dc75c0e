"""Bašta's statistics in plain NumPy, one date at a time: the reference for the fast version."""

import numpy as np
from scipy.stats import spearmanr

from wavecore.wavelets.filters import get_filter


def smooth(z, half, nearest=0):
    """Weighted medians of the rows of ``z``, from values ``nearest`` to ``half`` periods away."""
    out, times = np.empty_like(z), np.arange(z.shape[1])
    for t in times:
        near = times[(nearest <= abs(times - t)) & (abs(times - t) <= half)]
        order = np.argsort(z[:, near], axis=1)
        running = np.cumsum((1 / np.sqrt(1 + abs(near - t)))[order], axis=1)
        median = (running >= running[:, -1:] / 2 - 1e-10).argmax(axis=1)
        out[:, t] = z[np.arange(len(z)), near[order[np.arange(len(z)), median]]]
    return out


def level_smooth(y, wavelet, level):
    """The cross-validated smooth of each row, on the dates of ``y``; NaN where there is none."""
    taps = get_filter(wavelet).cascade(level)
    z = np.log(np.array([np.convolve(row, taps, "valid") for row in y]) ** 2)
    count, cut = z.shape[1], z.shape[1] // 8
    halves = np.unique(np.rint(np.geomspace(2**level, count // 2, 12)).astype(int))
    errors = [np.sort(z - smooth(z, half, 2**level))[:, cut : count - cut] for half in halves]
    best = halves[np.abs(errors).mean(axis=2).round(10).argmin(axis=0)]
    start, out = len(taps) - 1 - get_filter(wavelet).delay(level), np.full(y.shape, np.nan)
    for half in np.unique(best):
        out[best == half, start : start + count] = smooth(z[best == half], half)
    return out


def statistics(y, wavelet, weights):
    q = sum(weight * level_smooth(y, wavelet, level) for level, weight in weights.items())
    q = q[:, ~np.isnan(q[0])]
    return [(row.std(ddof=1), spearmanr(row.round(9), np.arange(len(row)))[0]) for row in q]
