"""Where a series goes next if its shocks stay, and if they fade.

Each story is an autoregression. Its coefficients are drawn from their sampling distribution, so
the variance of a forecast holds the doubt about them as well as the shocks still to come.
"""

from dataclasses import dataclass

import numpy as np

from wavecore.answers.persistence.spectral_models import SLOWEST_RETURN
from wavecore.checks import Floats
from wavecore.series.autoregression import default_max_lags

DRAWS = 300
MOST_LAGS = 12
_MEMORIES = 8
_SHORTEST_MEMORY = 8
"""The fewest recent shocks that may set the size of the next ones."""
_MEMORY_GAIN = 3.0
"""The log likelihood by which recent shocks must predict the next one's size better than all do."""
_LEAST_VARIANCE = 0.1
"""The share of the usual variance below which a quiet ending cannot narrow the fan."""


@dataclass(frozen=True, eq=False)
class Story:
    """The mean and the variance of the value at each step ahead."""

    mean: Floats
    variance: Floats

    def __add__(self, other: "Story") -> "Story":
        """The sum of two independent parts."""
        return Story(self.mean + other.mean, self.variance + other.variance)


@dataclass(frozen=True, eq=False)
class _Fit:
    """The changes on powers of time, on the last level if ``fades``, and on earlier changes."""

    powers: int
    fades: bool
    coefficients: Floats
    covariance: Floats
    residuals: Floats


def _columns(y: Floats, powers: int, fades: bool, lags: int) -> tuple[Floats, Floats]:
    """The regressors and the changes. Time is 0 at the last value, and −1 a sample earlier."""
    changes, rows = np.diff(y), len(y) - 1 - lags
    time = np.arange(1 - rows, 1) / len(y)
    columns = [time**power for power in range(powers)] + ([y[lags:-1]] if fades else [])
    columns += [changes[lags - lag : lags - lag + rows] for lag in range(1, lags + 1)]
    return np.reshape(columns, (len(columns), rows)).T, changes[lags:]


def _lags_by_aic(y: Floats, powers: int, fades: bool) -> int:
    most = min(MOST_LAGS, default_max_lags(len(y)), len(y) // 10)
    regressors, changes = _columns(y, powers, fades, most)
    parts = np.linalg.qr(np.column_stack([regressors, changes])).R[:, -1] ** 2
    unexplained = np.cumsum(parts[::-1])[most::-1] + 1e-24
    return int(np.argmin(len(changes) * np.log(unexplained) + 2 * np.arange(most + 1)))


def _fit(y: Floats, powers: int, fades: bool) -> _Fit:
    """The covariance is White's (1980), which allows for a changing variance."""
    regressors, changes = _columns(y, powers, fades, _lags_by_aic(y, powers, fades))
    inverse = np.linalg.pinv(regressors)
    coefficients, (rows, count) = inverse @ changes, regressors.shape
    residuals = (changes - regressors @ coefficients) * np.sqrt(rows / (rows - count))
    return _Fit(powers, fades, coefficients, (inverse * residuals**2) @ inverse.T, residuals)


def _is_stable(ar: Floats) -> np.ndarray:
    """Whether each row of AR coefficients is stationary: its partial correlations lie in ±1."""
    stable = np.ones(len(ar), dtype=bool)
    while ar.shape[1]:
        stable &= np.abs(ar[:, -1]) < 1
        last = np.where(stable, ar[:, -1], 0.0)[:, None]
        ar = (ar[:, :-1] + last * ar[:, -2::-1]) / (1 - last**2)
    return stable


def _in_levels(fit: _Fit, drawn: Floats) -> Floats:
    """Each draw as an autoregression of the level."""
    ar = np.diff(np.pad(drawn[:, fit.powers + fit.fades :], ((0, 0), (1, 1))))
    ar[:, 0] += 1 + (drawn[:, fit.powers] if fit.fades else 0)
    return ar


def _draw(fit: _Fit, least_pull: float, rng: np.random.Generator) -> Floats:
    """Rows of coefficients that tell the fit's story."""
    values, vectors = np.linalg.eigh(fit.covariance)
    noise = rng.standard_normal((DRAWS // 2, len(values))) * np.sqrt(values.clip(0)) @ vectors.T
    drawn = fit.coefficients + np.vstack([noise, -noise])
    first_lag = fit.powers + fit.fades
    if fit.fades:
        # A draw that pulls too weakly moves to the bound, and the others follow as they covary.
        bound = -least_pull * np.maximum(1 - drawn[:, first_lag:].sum(axis=1), 0.05)
        along = fit.covariance[fit.powers] / max(fit.covariance[fit.powers, fit.powers], 1e-300)
        drawn -= np.outer(np.maximum(drawn[:, fit.powers] - bound, 0), along)
    return drawn


def _stable_draws(fit: _Fit, drawn: Floats) -> Floats:
    """The draws that do not explode. If there are none, their lags are shrunk until some do not."""
    drawn, first_lag = drawn.copy(), fit.powers + fit.fades
    while True:
        stable = _is_stable(_in_levels(fit, drawn) if fit.fades else drawn[:, first_lag:])
        if stable.any() or np.abs(drawn[:, first_lag:]).sum() < 1e-6:
            return drawn[stable] if stable.any() else drawn
        drawn[:, first_lag:] *= 0.9


def _shock_variances(residuals: Floats, horizon: int) -> Floats:
    """The variance of the shock at each step ahead: a fading average of the squares so far.

    Its memory is the one that has predicted best, and grows with the distance ahead.
    """
    from scipy.signal import lfilter

    squares = residuals**2 + 1e-30
    usual = squares.mean()
    memories = np.geomspace(_SHORTEST_MEMORY, 4 * len(squares) + _SHORTEST_MEMORY, _MEMORIES)
    latest, scores = [], []
    for keep in 1 - 1 / memories:
        # The average starts from a few shocks of the usual size.
        start = np.append(_SHORTEST_MEMORY / 2, np.ones(len(squares)))
        sums = lfilter([1], [1, -keep], [start * np.append(usual, squares), start])
        average = sums[0] / sums[1]
        latest.append(average[-1])
        scores.append(-np.sum(np.log(average[:-1]) + squares / average[:-1]) / 2)
    best = int(np.argmax(scores)) if max(scores) > scores[-1] + _MEMORY_GAIN else -1
    reach = memories[best] + 2 * np.arange(horizon)
    floor = _LEAST_VARIANCE * np.median(squares[squares > 1e-6 * usual])
    return np.maximum(np.interp(np.log(reach), np.log(memories), latest), floor)


def _continued(y: Floats, fit: _Fit, drawn: Floats, shocks: Floats) -> Story:
    ar, horizon = _in_levels(fit, drawn)[:, ::-1], len(shocks)
    order, time = ar.shape[1], np.arange(1, horizon + 1) / len(y)
    # The first layer is each draw's path, and the second its response to one shock.
    paths = np.zeros((2, len(drawn), order + horizon))
    paths[0, :, :order], paths[1, :, order] = y[-order:], 1.0
    paths[0, :, order:] = drawn[:, : fit.powers] @ time ** np.arange(fit.powers)[:, None]
    for step in range(horizon):
        paths[..., order + step] += np.vecdot(paths[..., step : order + step], ar)
    means, responses = paths[..., order:]
    to_come = np.convolve(np.mean(responses**2, axis=0), shocks)[:horizon]
    return Story(means.mean(axis=0), means.var(axis=0) + to_come)


def tell_story(
    y: Floats,
    trend: str,
    horizon: int,
    quoted: np.ndarray,
    seed: int,
    *,
    fades: bool,
    explodes: bool,
) -> Story:
    """Continue ``y`` as a walk or, if it ``fades``, as a series that returns to its terms.

    A walk drifts if ``trend`` is "ct", and its changes may grow if it ``explodes``. A series that
    fades does so at least as fast as the slowest stationary model behind the odds. Only the
    ``quoted`` changes set the size of the shocks.
    """
    terms = len(trend.strip("n"))
    fit = _fit(y, terms if fades else max(terms - 1, 0), fades)
    least_pull = min(SLOWEST_RETURN[trend] / len(y), 0.5)
    drawn = _draw(fit, least_pull, np.random.default_rng([seed, 2]))
    drawn = drawn if explodes else _stable_draws(fit, drawn)
    counted = quoted[-len(fit.residuals) :]
    residuals = fit.residuals[counted] if counted.sum() >= _SHORTEST_MEMORY else fit.residuals
    return _continued(y, fit, drawn, _shock_variances(residuals, horizon))
