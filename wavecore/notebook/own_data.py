"""Simulated series that are seeded by a student's name or number."""

import hashlib
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats
from wavecore.data.dataset import Dataset

SHORTEST, LONGEST = 50, 2000
Story = Callable[[Floats], list[Floats]]
"""From two rows of standard normal shocks to one series or two."""


def _autoregression(root: float, shocks: Floats) -> Floats:
    """It starts from a draw of its own long-run distribution."""
    start = np.r_[shocks[0] / np.sqrt(1 - root**2), shocks[1:]]
    return np.convolve(start, root ** np.arange(len(shocks)))[: len(shocks)]


def _walk(shocks: Floats) -> list[Floats]:
    return [shocks[0].cumsum()]


def _stationary(shocks: Floats) -> list[Floats]:
    return [_autoregression(0.8, shocks[0])]


def _drift(shocks: Floats) -> list[Floats]:
    return [(0.2 + shocks[0]).cumsum()]


def _trend(shocks: Floats) -> list[Floats]:
    return [0.2 * np.arange(shocks.shape[1]) + _autoregression(0.7, shocks[0])]


def _in_second_stretch(shocks: Floats) -> Floats:
    """1 from a date in the middle two fifths of the sample, and 0 before it."""
    return 1.0 * (np.linspace(0, 1, shocks.shape[1]) > 0.5 + 0.2 * np.tanh(shocks[1, 0]))


def _shift(shocks: Floats) -> list[Floats]:
    size = np.copysign(6, shocks[1, 1])
    return [_autoregression(0.5, shocks[0]) + size * _in_second_stretch(shocks)]


def _steady(shocks: Floats) -> list[Floats]:
    return [_autoregression(0.3, shocks[0])]


def _calmer(shocks: Floats) -> list[Floats]:
    return [_autoregression(0.3, shocks[0] * (1 - 0.5 * _in_second_stretch(shocks)))]


def _two_walks(shocks: Floats) -> list[Floats]:
    return list(shocks.cumsum(axis=1))


def _tied(shocks: Floats) -> list[Floats]:
    common = shocks[0].cumsum()
    return [common, common + _autoregression(0.7, shocks[1])]


@dataclass(frozen=True)
class Process:
    """Each student gets one of the ``stories``, by lot. Their names are a question's choices."""

    label: str
    analysis: str
    stories: Mapping[str, Story]


_WALK, _STATIONARY = "A random walk", "Stationary"
PROCESSES = {
    "walk_or_not": Process(
        "A random walk, or stationary", "unit_root", {_WALK: _walk, _STATIONARY: _stationary}
    ),
    "drift_or_trend": Process(
        "A walk with drift, or stationary around a trend",
        "unit_root",
        {"A random walk with drift": _drift, "Stationary around a trend": _trend},
    ),
    "walk_or_shift": Process(
        "A random walk, or stationary around a shift",
        "unit_root",
        {_WALK: _walk, "Stationary around a mean that shifts once": _shift},
    ),
    "calmer_or_not": Process(
        "A variance that falls, or stays",
        "variability",
        {"The variance falls": _calmer, "The variance stays the same": _steady},
    ),
    "tied_or_not": Process(
        "Two walks that are tied, or not",
        "cointegration",
        {"Tied in the long run": _tied, "Not tied": _two_walks},
    ),
    "walk": Process("Always a random walk", "unit_root", {_WALK: _walk}),
    "stationary": Process("Always stationary", "unit_root", {_STATIONARY: _stationary}),
}
"""A saved file names these, and marking repeats the lot. So none may be renamed or reordered."""


@dataclass(frozen=True)
class OwnData:
    """The recipe. ``number`` names the series, and ``seed`` tells assignments apart."""

    process: str = "walk_or_not"
    length: int = 200
    number: int = 1
    seed: int = 0

    def __post_init__(self) -> None:
        checks.choice("The kind of a student's series", self.process, PROCESSES)
        checks.whole("The length of a student's series", self.length, SHORTEST, LONGEST)
        checks.whole("The number of a student's series", self.number, 1, 999)
        checks.whole("The seed of a student's series", self.seed, 0, 2**32)


def plain_name(student: str) -> str:
    """Capitals and spacing do not make another student."""
    return " ".join(unicodedata.normalize("NFKC", student).casefold().split())


def _digest(own: OwnData, student: str) -> bytes:
    text = f"{own.process} {own.number} {own.seed} {plain_name(student)}"
    return hashlib.sha256(text.encode(errors="replace")).digest()


def truth(own: OwnData, student: str) -> str:
    """The name of the story that this student's lot gives."""
    stories = list(PROCESSES[own.process].stories)
    return stories[_digest(own, student)[0] % len(stories)]


@lru_cache(maxsize=256)
def own_dataset(own: OwnData, student: str) -> Dataset:
    """This student's data. Nothing in their names or credit gives the truth away."""
    rng = np.random.default_rng(int.from_bytes(_digest(own, student)[1:17]))
    story = PROCESSES[own.process].stories[truth(own, student)]
    series = story(rng.standard_normal((2, own.length)))
    letters = ("a", "b") if len(series) > 1 else ("",)
    columns = {
        f"Series {own.number}{letter} (simulated)": values.round(4)
        for letter, values in zip(letters, series, strict=True)
    }
    return Dataset(
        pd.DataFrame(columns, pd.RangeIndex(1, own.length + 1)),
        "undated",
        name="Simulated: a student's own data",
        credit="Simulated by Wavecore, from the student's name or number.",
        simulated=True,
    )
