"""Scenes about the textbook's two tools: the ACF and the Dickey–Fuller regression."""

from functools import lru_cache

import numpy as np

from wavecore.checks import Floats
from wavecore.figures.theme import BLUE, GREY, ORANGE, faded
from wavecore.series.autoregression import arma_filter
from wavecore.series.detrending import deterministic_terms, detrend
from wavecore.teaching.scene import (
    ALPHA,
    DENSITY,
    PERIODS,
    Chart,
    Scene,
    area,
    axis,
    band,
    curve,
    dots,
    level_line,
    rounded,
    shaded,
    signed,
    stationary_or_walks,
)
from wavecore.wavelets.energy import energy

_WALKS, _SAMPLES = 1000, 4000
_LAGS, _NAMED_LAG = np.arange(1, 21), 10


def autocorrelations(y: Floats) -> Floats:
    """The sample ACF at ``_LAGS``, over the last axis."""
    y = detrend(y, "c")
    products = [np.vecdot(y[..., lag:], y[..., :-lag]) / energy(y) for lag in _LAGS]
    return np.stack(products, axis=-1)


@lru_cache(maxsize=16)
def _walks_range(n: int, changes: bool) -> Floats:
    """Where the ACF of 90% of random walks lies at each lag."""
    walks = arma_filter(np.random.default_rng(0).standard_normal((_WALKS, n)), 1.0)
    return np.quantile(autocorrelations(np.diff(walks) if changes else walks), [0.05, 0.95], axis=0)


def acf(root: float, n: int, shown: str, seed: int) -> Scene:
    changes, y = shown == "changes", stationary_or_walks(1, n, root, seed)[0]
    values = np.diff(y) if changes else y
    found, (lower, upper) = autocorrelations(values), _walks_range(n, changes)
    bars = {"type": "bar", "name": "This series", "x": _LAGS.tolist(), "y": rounded(found)}
    traces = [
        *band("90% of random walks", _LAGS, lower, upper, ORANGE),
        bars | {"marker": {"color": BLUE}, "width": 0.45},
    ]
    truth = -(1 - root) / 2 * root ** (_LAGS - 1.0) if changes else root**_LAGS
    if root < 1 or changes:
        traces.append(curve("True ACF", truth, GREY, x=_LAGS, dash="dash"))
    lag = 1 if changes else _NAMED_LAG
    sample, true, low, high = (signed(x[lag - 1], 2) for x in (found, truth, lower, upper))
    if root == 1 and not changes:
        sentence = f"No shock ever fades, yet the sample's ACF has fallen to {sample} by lag {lag}."
    else:
        sentence = f"At lag {lag} the true autocorrelation is {true}; this sample's is {sample}."
    within = "within" if lower[lag - 1] <= found[lag - 1] <= upper[lag - 1] else "outside"
    walks = "walks' changes" if changes else "walks"
    subject = "changes" if changes else "series"
    return Scene(
        [Chart(f"The ACF of the {subject}", traces, axis("Lag"), {"range": [-0.6, 1.02]})],
        [Chart(f"The simulated {subject}", [curve("", values, BLUE, width=1.5)], PERIODS)],
        f"{sentence} That is {within} the range of random {walks} of this length, {low} to {high}.",
    )


def regression(y: Floats, trend: str) -> tuple[Floats, Floats, Floats, Floats]:
    """Last values and changes, less their deterministic terms, then the slope and its error."""
    last, changes = detrend(y[..., :-1], trend), detrend(np.diff(y), trend)
    slope = np.vecdot(last, changes) / energy(last)
    variance = energy(changes - slope[..., None] * last) / _freedom(y.shape[-1], trend)
    return last, changes, slope, np.sqrt(variance / energy(last))


def _freedom(nobs: int, trend: str) -> int:
    return nobs - 2 - len(deterministic_terms(nobs, trend))


def dickey_fuller(root: float, trend: str, n: int, seed: int) -> Scene:
    from scipy.special import gammaln, stdtrit

    last, changes, slopes, errors = regression(stationary_or_walks(_SAMPLES, n, root, seed), trend)
    ratios, freedom = (slopes - (root - 1)) / errors, _freedom(n, trend)
    student, needed = stdtrit(freedom, ALPHA), np.quantile(ratios, ALPHA)
    ends = [-5.5, 3.5]
    counts, edges = np.histogram(ratios, 36, (ends[0], ends[1]))
    grid = np.linspace(ends[0], ends[1], 73)
    height = np.exp(gammaln((freedom + 1) / 2) - gammaln(freedom / 2)) / np.sqrt(freedom * np.pi)
    bell = height * (1 + grid**2 / freedom) ** (-(freedom + 1) / 2)
    distribution = Chart(
        f"The t-ratio of the true slope, in {_SAMPLES:,} simulated series",
        [
            area("Found", counts / (_SAMPLES * np.diff(edges)), BLUE, x=edges[1:] - 0.125),
            curve("Student's t", bell, ORANGE, x=grid, dash="dash"),
        ],
        axis("t-ratio (shaded: Student's table rejects)", range=ends),
        DENSITY,
        marks={"True 5% point": round(float(needed), 2)},
        shapes=[shaded(ends[0], student)],
    )
    reach = np.array([last[0].min(), last[0].max()])
    scatter = Chart(
        f"One series: slope {signed(slopes[0], 2)}, truly {signed(root - 1, 2)}",
        [
            dots("", last[0], changes[0], faded(BLUE, 0.6), size=5),
            curve("", slopes[0] * reach, ORANGE, x=reach, width=3),
        ],
        axis("Last value"),
        axis("Change"),
        shapes=[level_line(0)],
    )
    whose = "Dickey and Fuller's critical value" if root == 1 else "the true 5% point"
    return Scene(
        [distribution],
        [scatter],
        f"Student's table rejects below {signed(student, 2)}, and so rejects the true slope in "
        f"{np.mean(ratios < student):.0%} of these series, where 5% is promised. In this "
        f"simulation, {whose} comes out at {signed(needed, 2)}.",
    )
