"""The wild bootstrap of an error-correction model (Cavaliere, Rahbek and Taylor 2014)."""

from collections.abc import Callable

import numpy as np

from wavecore.checks import Floats
from wavecore.cointegration.nulls import cautious
from wavecore.cointegration.panel import triangular_factor
from wavecore.cointegration.reduced_rank import Johansen
from wavecore.cointegration.volatility import outliers, whitened
from wavecore.inference.distributions import SampledNull
from wavecore.inference.sampling import draw_statistics
from wavecore.progress import steps

WILD_DRAWS = 499
FIRST_DRAWS = 49

MOST_GROWTH = 20.0
"""A fitted model that multiplies a shock by more than this over the sample is damped to it."""


def random_signs(count: int, nobs: int, rng: np.random.Generator) -> Floats:
    """±1 as (draw, 1, time): one sign a date for all series, which keeps their joint turmoil."""
    return np.where(rng.random((count, 1, nobs)) < 0.5, -1.0, 1.0)


class WildCopies:
    """Copies of a panel from its model at one ``rank``, with the residuals' signs flipped.

    With ``weights``, outliers keep their signs. Flipping one half of a spike would turn it into a
    lasting jump, which the data do not have.
    """

    def __init__(
        self, model: Johansen, values: Floats, rank: int, weights: Floats | None = None
    ) -> None:
        from scipy import fft

        count, nobs = values.shape
        plain, weighted = model.design(values), model.design(values, weights)
        levels = model.levels(count)
        vectors = model.relations(triangular_factor(weighted), count)[1][:, :rank]

        def regressors(design: Floats) -> Floats:
            return np.concatenate([design[: levels.start], vectors.T @ design[levels]])

        slopes = np.linalg.lstsq(regressors(weighted).T, weighted[-count:].T)[0].T
        self.values, self.flippable = values, plain[-count:] - slopes @ regressors(plain)
        if weights is not None:
            self.flippable[:, outliers(values)[model.lags :]] = 0
        lagged_end = model.case.free + model.lags * count
        pull = slopes[:, lagged_end:] @ vectors[-count:].T
        step = transition(pull, slopes[:, model.case.free : lagged_end], model.fade)
        self.size = fft.next_fast_len(2 * nobs, real=True)
        self.response = fft.rfft(_responses(step, count, nobs), self.size, axis=0)

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        """``count`` copies, along a new first axis.

        The model is linear, so a copy is the data plus the effect of changing the residuals.
        """
        from scipy import fft

        rows = self.flippable.shape[-1]
        changed = fft.rfft(self.flippable * (random_signs(count, rows, rng) - 1), self.size)
        effect = fft.irfft((self.response @ np.ascontiguousarray(changed.T)).T, self.size)
        copies = np.repeat(self.values[None], count, axis=0)
        copies[..., -rows:] += effect[..., :rows]
        return copies


def transition(pull: Floats, lagged: Floats, fade: float) -> Floats:
    """The matrix that moves the levels and the lagged changes on by one period."""
    change = np.concatenate([pull, lagged], axis=-1)
    count, size = change.shape[-2:]
    step = np.tile(np.eye(size, k=-count), (*change.shape[:-2], 1, 1))
    step[..., :count, :] = np.eye(count, size) + change
    if size > count:
        step[..., count : 2 * count, :] = change + fade * np.eye(count, size, k=count)
    return step


def _responses(step: Floats, count: int, nobs: int) -> Floats:
    """The levels' response to each series' shock, as (time, series, shock)."""
    growth = np.abs(np.linalg.eigvals(step)).max() / MOST_GROWTH ** (1 / nobs)
    step = step / max(growth, 1.0)
    # A shock moves the level and the newest change alike.
    state = np.eye(len(step), count) + np.eye(len(step), count, k=-count)
    # Each pass doubles the number of periods that are known.
    while state.shape[1] < nobs * count:
        state, step = np.hstack([state, step @ state]), step @ step
    return state[:count].reshape(count, -1, count).swapaxes(0, 1)[:nobs]


def _sampler(
    model: Johansen,
    values: Floats,
    rank: int,
    rng: np.random.Generator,
    weights: Floats | None,
    statistic: str,
) -> Callable[[int], Floats]:
    """The function that draws Johansen's statistic under ``rank``, with the data's weights."""
    # The statistic ignores how the series are mixed, and this mixture loses the fewest digits.
    copies = WildCopies(model, whitened(values), rank, weights)

    def draw(size: int) -> Floats:
        design = model.design(copies.draw(size, rng), weights)
        products = design @ design.mT
        # A copy of a series that seldom moves can be exactly collinear, which would stop its batch.
        products *= 1 + 1e-12 * np.eye(products.shape[-1])
        factor = np.linalg.cholesky(products)
        return model.from_factor(factor, values.shape, statistic)[:, -1 - rank]

    return lambda count: cautious(draw_statistics(draw, count, values.size))


def wild_null(
    model: Johansen,
    values: Floats,
    rank: int,
    draws: int,
    rng: np.random.Generator,
    weights: Floats | None = None,
    statistic: str = "trace",
    settled: Callable[[Floats], bool] | None = None,
) -> SampledNull:
    """The distribution of Johansen's statistic under the null of ``rank``.

    Drawing stops early once the draws so far have ``settled`` the test (Besag and Clifford 1991).
    """
    draw = _sampler(model, values, rank, rng, weights, statistic)
    sample = draw(draws if settled is None else min(draws, FIRST_DRAWS))
    while len(sample) < draws and settled and not settled(sample):
        sample = np.append(sample, draw(min(len(sample) + 1, draws - len(sample))))
    return SampledNull(sample, "right", f"{len(sample):,} draws of the wild bootstrap")


def wild_nulls(
    model: Johansen,
    values: Floats,
    draws: int,
    rng: np.random.Generator,
    weights: Floats | None = None,
    statistic: str = "trace",
) -> list[SampledNull]:
    """The null distributions for 1, 2, … common trends."""
    ranks = steps(range(len(values)))
    return [wild_null(model, values, rank, draws, rng, weights, statistic) for rank in ranks][::-1]
