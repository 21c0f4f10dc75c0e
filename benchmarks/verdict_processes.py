"""Simulated series whose answer is known, for the verdict's scoreboard."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.signal import lfilter

from wavecore.checks import Floats

RUN_IN = 300
Shocks = Callable[[np.random.Generator, int, int], Floats]


def normal(rng: np.random.Generator, count: int, nobs: int) -> Floats:
    return rng.standard_normal((count, RUN_IN + nobs))


def fat_tails(rng: np.random.Generator, count: int, nobs: int) -> Floats:
    return rng.standard_t(3, (count, RUN_IN + nobs))


def garch(rng: np.random.Generator, count: int, nobs: int) -> Floats:
    shocks, variance = normal(rng, count, nobs), np.ones(count)
    for column in shocks.T:
        column *= np.sqrt(variance)
        variance = 0.02 + 0.83 * variance + 0.15 * column**2
    return shocks


def turbulent(start: float, stop: float, factor: float) -> Shocks:
    """Shocks that are ``factor`` times as large between two shares of the sample."""

    def shocks(rng: np.random.Generator, count: int, nobs: int) -> Floats:
        share = np.arange(-RUN_IN, nobs) / nobs
        return normal(rng, count, nobs) * np.where((start < share) & (share < stop), factor, 1)

    return shocks


def jumps(rng: np.random.Generator, count: int, nobs: int) -> Floats:
    """Small steps, and once in thirty periods a large one, as in a CDS spread."""
    shocks = normal(rng, count, nobs)
    return shocks * np.where(rng.random(shocks.shape) < 1 / 30, 8, 1)


def stale(rng: np.random.Generator, count: int, nobs: int) -> Floats:
    """No change in six periods of ten."""
    shocks = normal(rng, count, nobs)
    return shocks * (rng.random(shocks.shape) < 0.4)


@dataclass(frozen=True)
class Process:
    """An ARMA process, x_t = Σ ar_i x_(t−i) + e_t + Σ ma_j e_(t−j), summed if it is a walk."""

    ar: tuple[float, ...] = ()
    ma: tuple[float, ...] = ()
    shocks: Shocks = normal

    def filtered(self, shocks: Floats) -> Floats:
        return lfilter([1, *self.ma], [1, *(-a for a in self.ar)], shocks)

    def draw(self, rng: np.random.Generator, count: int, nobs: int, *, walk: bool) -> Floats:
        values = self.filtered(self.shocks(rng, count, nobs))[:, RUN_IN:]
        return values.cumsum(axis=1) if walk else values


FALLS, RISES = turbulent(-np.inf, 0.2, 4), turbulent(0.8, np.inf, 4)
WALKS = {
    "plain": Process(),
    "MA −0.8": Process(ma=(-0.8,)),
    "MA −0.5": Process(ma=(-0.5,)),
    "MA 0.5": Process(ma=(0.5,)),
    "AR −0.5": Process(ar=(-0.5,)),
    "AR 0.5": Process(ar=(0.5,)),
    "AR 0.85": Process(ar=(0.85,)),
    "AR 0.5, MA −0.8": Process(ar=(0.5,), ma=(-0.8,)),
    "MA −0.3, −0.3": Process(ma=(-0.3, -0.3)),
    "cycle": Process(ar=(1.0, -0.5)),
    "I(2)": Process(ar=(1.0,)),
    "variance falls": Process(shocks=FALLS),
    "variance rises": Process(shocks=RISES),
    "crisis": Process(ar=(0.2,), shocks=turbulent(0.3, 0.5, 4)),
    "GARCH": Process(shocks=garch),
    "fat tails": Process(shocks=fat_tails),
}
HARDER_WALKS = {
    "MA −0.9": Process(ma=(-0.9,)),
    "MA −0.5 at lag 4": Process(ma=(0, 0, 0, -0.5)),
    "MA −0.5 at lag 6": Process(ma=(0, 0, 0, 0, 0, -0.5)),
    "MA −0.5 at lag 16": Process(ma=(*[0] * 15, -0.5)),
    "AR 0.8, MA −0.95": Process(ar=(0.8,), ma=(-0.95,)),
    "slow cycle": Process(ar=(1.6, -0.8)),
    "variance falls tenfold": Process(shocks=turbulent(-np.inf, 0.12, 10)),
    "MA −0.5, variance falls": Process(ma=(-0.5,), shocks=FALLS),
    "jumps": Process(shocks=jumps),
    "stale quotes": Process(shocks=stale),
}
STATIONARY = {
    "AR 0.9": Process(ar=(0.9,)),
    "AR 0.8": Process(ar=(0.8,)),
    "AR 0.5": Process(ar=(0.5,)),
    "AR 0.2": Process(ar=(0.2,)),
    "noise": Process(),
    "roots 0.8 and 0.4": Process(ar=(1.2, -0.32)),
    "AR 0.8, MA 0.5": Process(ar=(0.8,), ma=(0.5,)),
    "cycle": Process(ar=(1.4, -0.7)),
    "AR 0.5, variance falls": Process(ar=(0.5,), shocks=FALLS),
    "AR 0.5, GARCH": Process(ar=(0.5,), shocks=garch),
    "AR 0.8, fat tails": Process(ar=(0.8,), shocks=fat_tails),
}
HARDER_STATIONARY = {
    "AR 0.97": Process(ar=(0.97,)),
    "AR 0.9, MA −0.6": Process(ar=(0.9,), ma=(-0.6,)),
    "AR 0.6 at lag 4": Process(ar=(0, 0, 0, 0.6)),
    "MA −0.9": Process(ma=(-0.9,)),
    "AR 0.8, crisis": Process(ar=(0.8,), shocks=turbulent(0.3, 0.5, 4)),
}


@dataclass(frozen=True)
class Broken:
    """An AR(1) around ``values``: the means between shifts, or the slopes between bends."""

    kind: str
    values: tuple[float, ...]
    root: float

    def draw(self, rng: np.random.Generator, nobs: int) -> tuple[Floats, np.ndarray]:
        """One series, and the first position of each new stretch: near even spacing."""
        count = len(self.values)
        shares = np.arange(1, count) / count + rng.uniform(-0.05, 0.05, count - 1)
        dates = (shares * nobs).astype(int)
        path = np.repeat(self.values, np.diff([0, *dates, nobs]))
        noise = Process(ar=(self.root,)).draw(rng, 1, nobs, walk=False)[0]
        return noise + (path if self.kind == "shifts" else path.cumsum()), dates


BROKEN = {
    "1 shift": Broken("shifts", (0, 3), 0.4),
    "2 shifts": Broken("shifts", (0, 3, -1), 0.4),
    "3 shifts": Broken("shifts", (0, 3, -1, 2.5), 0.4),
    "2 shifts, slow": Broken("shifts", (0, 6, 1), 0.7),
    "1 bend": Broken("bends", (0.4, 0.1), 0.5),
    "2 bends": Broken("bends", (0.1, 0.5, 0.1), 0.5),
}
