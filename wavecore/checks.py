"""Checks of options, each failing with a message that names the option and its range."""

import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from wavecore.errors import InputError

Floats: TypeAlias = NDArray[np.floating[Any]]
Seed: TypeAlias = int | np.random.Generator
T = TypeVar("T")


def choice(name: str, value: T, allowed: Collection[T]) -> T:
    """Return ``value`` if it is one of ``allowed``."""
    if not (value is None or isinstance(value, str | Real)) or value not in allowed:
        listed = ", ".join(repr(option) for option in allowed)
        raise InputError(f"{name} cannot be {value!r}. Choose one of {listed}.")
    return value


def whole(name: str, value: Any, low: int, high: int) -> int:
    """Return ``value`` as an int if it is a whole number from ``low`` to ``high``."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{name} must be a whole number from {low:,} to {high:,}, not {value!r}.")
    return int(value)


def number(name: str, value: Any, low: float, high: float) -> float:
    """Return ``value`` as a float if it lies from ``low`` to ``high``."""
    real = isinstance(value, Real) and not isinstance(value, bool)
    if not (real and low <= value <= high and math.isfinite(value)):
        raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {value!r}.")
    return float(value)


def significance(alpha: Any) -> float:
    """Return the level of a test, such as 0.05."""
    return number("The significance level alpha", alpha, 0.001, 0.5)


def generator(rng: Seed) -> np.random.Generator:
    """Return the random generator for a seed, or the generator itself."""
    if isinstance(rng, np.random.Generator):
        return rng
    return np.random.default_rng(whole("The seed rng", rng, 0, 2**128))


def seed_setting(rng: Seed) -> dict[str, int]:
    """The seed as one of a result's settings. A generator has none to show."""
    return {} if isinstance(rng, np.random.Generator) else {"seed": int(rng)}
