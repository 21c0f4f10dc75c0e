"""The odds of stationarity against a unit root, and their p-value from a wild bootstrap."""

from dataclasses import dataclass

import numpy as np

from wavecore.answers.persistence.spectral_models import Models, models_for, most_negative_ma
from wavecore.checks import Floats
from wavecore.inference.sampling import batch_sizes
from wavecore.lazy import cached_property
from wavecore.series.validation import standardise

LONGEST = 512
"""A longer series is averaged in blocks. Power comes from the span, not from the frequency."""
STRONG_ODDS = 10.0
"""Jeffreys's (1961) "strong" evidence. Such odds count as p = 0.05 if a plain walk with the same
shocks seldom reaches them. ``python -m benchmarks.verdict`` measures the false alarms."""
P_AT_EVEN_ODDS = 0.05
_USUAL_FLOOR = -0.8
_PILOT_DRAWS, _WALKS_KEPT, _STATIONARY_KEPT = 12, 64, 128
"""Draws are scored on the models that matter for the first few. The rest add next to nothing."""
_GOLDEN_RATIO = (np.sqrt(5) - 1) / 2


def block_length(nobs: int, most: int = LONGEST) -> int:
    """How many observations are averaged into one."""
    return -(-nobs // most)


def block_means(y: Floats, most: int = LONGEST) -> Floats:
    """Up to ``most`` means of equal blocks, leaving out the oldest remainder."""
    block = block_length(len(y), most)
    return y[len(y) % block :].reshape(-1, block).mean(axis=1)


def log_total(scores: Floats) -> Floats:
    """The log of the sum of exp(scores), over the last axis."""
    top = scores.max(axis=-1)
    # The bound keeps exp from underflowing, which is slow.
    return top + np.log(np.exp(np.maximum(scores - top[..., None], -50)).sum(axis=-1))


def _shares(scores: Floats) -> Floats:
    return np.exp(scores - log_total(scores)[..., None])


@dataclass(frozen=True, eq=False)
class Weighing:
    """One series, averaged in blocks if long, set against every model."""

    values: Floats
    trend: str

    @classmethod
    def of(cls, y: Floats, trend: str) -> "Weighing":
        return cls(block_means(standardise(y, trend)), trend)

    @property
    def models(self) -> Models:
        return models_for(len(self.values), self.trend)

    @cached_property
    def changes(self) -> Floats:
        changes = np.diff(self.values, prepend=0) if self.trend == "n" else np.diff(self.values)
        return changes - changes.mean() if self.trend == "ct" else changes

    @cached_property
    def coefficients(self) -> Floats:
        return self.changes @ self.models.basis / np.sqrt(np.mean(self.changes**2))

    @cached_property
    def scores(self) -> Floats:
        return self.models.scores(self.coefficients)

    @property
    def best_walk(self) -> int:
        return int(self.scores[: self.models.walks].argmax())

    @property
    def best_stationary(self) -> int:
        return self.models.walks + int(self.scores[self.models.walks :].argmax())

    @cached_property
    def log_ratio(self) -> float:
        """The log of the stationary models' average likelihood over the walks'."""
        walks = self.models.walks
        return float(log_total(self.scores[walks:]) - log_total(self.scores[:walks]))

    @cached_property
    def shocks(self) -> Floats:
        """What the best walk leaves unexplained, date by date."""
        models, left = self.models, self.coefficients
        spectrum = models.spectra(self.best_walk)
        if models.drift is not None:
            along = models.drift / spectrum
            left = left - models.drift * (left @ along) / (models.drift @ along)
        return models.basis @ (left / np.sqrt(spectrum))

    @cached_property
    def concentration(self) -> float:
        """1 under a steady variance, and more as a few turbulent periods hold the information.

        Products of neighbouring squared shocks measure that; a lone outlier adds little to them.
        """
        squares, reach = self.shocks**2, max(len(self.shocks) // 12, 4)
        nearby = np.mean([np.mean(squares[k:] * squares[:-k]) for k in range(1, reach + 1)])
        return float(max(nearby / squares.mean() ** 2, 1.0))

    @property
    def odds(self) -> float:
        """The likelihood ratio, made more cautious if a few turbulent periods decide it."""
        return float(np.exp(np.clip(self.log_ratio / np.sqrt(self.concentration), -700, 700)))

    @property
    def bound(self) -> float:
        """The p-value that the ratio alone suggests.

        A short sample's models leave out more of the noise-like walks, so it needs higher odds.
        """
        floor = most_negative_ma(len(self.values), self.trend)
        needed = STRONG_ODDS * max(1.0, (1 + floor) / (1 + _USUAL_FLOOR))
        return float(0.05 * needed * np.exp(-np.clip(self.log_ratio, -700, 700)))

    @property
    def least_pvalue(self) -> float:
        """A floor that keeps the test from rejecting while the odds favour a walk."""
        return 2 * P_AT_EVEN_ODDS / (1 + float(np.exp(min(self.log_ratio, 700))))

    def flipped(self, count: int, rng: np.random.Generator) -> Floats:
        """Coefficients of the shocks with random signs, which keeps the dates of turmoil."""
        size = len(self.shocks)
        bits = np.unpackbits(
            rng.integers(256, size=(count, -(-size // 8)), dtype=np.uint8), 1, size
        )
        response = (self.shocks[:, None] * self.models.basis).astype(np.float32)
        return (2 * bits.astype(np.float32) - 1) @ response

    def plausible_walks(self, positions: Floats) -> Floats:
        """Filters of walks, each as often as the data favour it, for ``positions`` in [0, 1)."""
        shares = _shares(self.scores[: self.models.walks]).cumsum()
        chosen, order = np.unique(
            np.searchsorted(shares / shares[-1], positions), return_inverse=True
        )
        return np.sqrt(self.models.spectra(chosen)).astype(np.float32)[order]

    def log_ratios(self, draws: Floats) -> Floats:
        """``log_ratio`` for each row of coefficients."""
        walks = self.models.walks
        pilot = np.vstack([self.scores, self.models.scores(draws[:_PILOT_DRAWS].astype(float))])
        totals = []
        for first, scores, kept in (
            (0, pilot[:, :walks], _WALKS_KEPT),
            (walks, pilot[:, walks:], _STATIONARY_KEPT),
        ):
            chosen = first + np.argsort(-_shares(scores).sum(axis=0), kind="stable")[:kept]
            totals.append(log_total(self.models.scores_of(draws, chosen)))
        return totals[1] - totals[0]

    def pvalue(self, draws: int, rng: np.random.Generator) -> float:
        """How often walks like this series give as high a ratio.

        The walks that fit a noisy series best are themselves nearly noise, so plain noise would
        often pass for one of them. Where the odds of stationarity are strong, the series is
        therefore also compared with plain random walks, and the smaller p-value counts.
        """
        like, plain, done = [], [], 0
        # Draws are counted in bytes of signs here: large batches suit the matrix products.
        for count in batch_sizes(draws, len(self.values) // 8):
            shocks = self.flipped(count, rng)
            positions = (np.arange(done, done + count) * _GOLDEN_RATIO + 0.3) % 1
            like.append(self.log_ratios(shocks * self.plausible_walks(positions)))
            if self.bound < 1:
                plain.append(self.log_ratios(shocks))
            done += count
        pvalue = _tail_share(np.concatenate(like), self.log_ratio)
        if plain:
            against_plain = _tail_share(np.concatenate(plain), self.log_ratio)
            pvalue = min(pvalue, max(self.bound, against_plain))
        return max(pvalue, self.least_pvalue)


def _tail_share(draws: Floats, observed: float) -> float:
    """The share of draws at or above ``observed``. Past the largest, an exponential tail is used.

    Log odds have such a tail, and screening many series needs p-values below 1/draws.
    """
    top = np.sort(draws)[-10:].astype(float)
    if observed <= top[-1]:
        return float((1 + np.sum(draws >= observed - 1e-4)) / (1 + len(draws)))
    scale = max(1.0, np.mean(top[1:] - top[0]))
    return float(np.exp((top[-1] - observed) / scale) / (1 + len(draws)))
