"""The lessons. Their text and controls are in ``assets/lessons``, and name their scenes here."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from string import ascii_lowercase
from typing import Any

from wavecore.data.examples import EXAMPLES
from wavecore.locations import ASSETS
from wavecore.teaching import (
    breaks,
    crisis,
    maps,
    persistence,
    testing,
    textbook,
    verdict,
    wavelets,
)
from wavecore.teaching.scene import Scene

SEEDS = range(1000)
_SCENES: dict[str, Callable[..., Scene]] = {
    "shocks": persistence.shocks,
    "spurious": persistence.spurious,
    "wavelets": wavelets.sliding,
    "energy": wavelets.energy,
    "power": testing.power,
    "fractional": testing.fractional,
    "lies": testing.lies,
    "variance": wavelets.variance,
    "cointegration": persistence.cointegration,
    "verdict": verdict.verdict,
    "crisis": crisis.crisis,
    "acf": textbook.acf,
    "dickey_fuller": textbook.dickey_fuller,
    "breaks": breaks.breaks,
    "cycle": maps.cycle,
}


@dataclass(frozen=True)
class Question:
    """``answers`` maps each option to its feedback. ``right`` counts from 1."""

    text: str
    answers: dict[str, str]
    right: int


@dataclass(frozen=True)
class Control:
    """A slider over ``values``, or with ``labels`` a choice among them."""

    label: str
    default: Any
    values: list[Any]
    labels: list[str] | None = None

    def show(self, value: Any) -> str:
        """A value as the student reads it."""
        return self.labels[self.values.index(value)] if self.labels else f"{value:g}"


@dataclass(frozen=True)
class Lesson:
    """``scene`` takes a value for each of ``controls``, and a seed if it is ``simulated``.

    The first control is the main slider, which moves the figure while it is dragged. ``label`` is
    the lesson's place in the course: its number or, for one put in after lesson 2, "2a".
    """

    label: str
    title: str
    question: str
    task: str
    controls: dict[str, Control]
    opening: str
    predict: Question
    explanation: str
    check: Question
    scene: Callable[..., Scene]
    simulated: bool = True
    first_seed: int = SEEDS[0]
    example: str | None = None

    @property
    def slider(self) -> str:
        """The name of the main slider."""
        return next(iter(self.controls))

    @property
    def credit(self) -> str:
        """Where the data come from, if the lesson uses a real ``example``."""
        return f"Data: {EXAMPLES[self.example].credit}" if self.example else ""

    @property
    def defaults(self) -> dict[str, Any]:
        """The settings with which the lesson opens."""
        settings = {name: control.default for name, control in self.controls.items()}
        if self.simulated:
            settings["seed"] = self.first_seed
        return settings


def _control(fields: dict[str, Any]) -> Control:
    """A file lists a control's ``values``, or gives the ``last`` of 1, 2, 3, …"""
    if "last" in fields:
        return Control(fields["label"], fields["default"], list(range(1, fields["last"] + 1)))
    return Control(**fields)


@cache
def lessons() -> dict[int, Lesson]:
    """The lessons in the course's order, under the numbers in their files' names.

    Shared addresses rely on these numbers, and lecturers' notes on the labels.
    """
    found = {}
    for path in (ASSETS / "lessons").glob("*.toml"):
        number, scene = path.stem.split("-")
        text = tomllib.loads(path.read_text(encoding="utf-8"))
        text |= {name: Question(**text[name]) for name in ("predict", "check")}
        text["controls"] = {name: _control(fields) for name, fields in text["controls"].items()}
        text.setdefault("label", number)
        found[int(number)] = Lesson(**text, scene=_SCENES[scene])

    def place(number: int) -> tuple[int, str]:
        return int(found[number].label.rstrip(ascii_lowercase)), found[number].label

    return {number: found[number] for number in sorted(found, key=place)}
