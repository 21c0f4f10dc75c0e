"""The game: a player against the tests, on series whose truth is known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wavecore.answers.persistence.verdict import judge
from wavecore.answers.persistence.wording import odds_phrase
from wavecore.data.wording import counted
from wavecore.series.autoregression import half_life
from wavecore.simulation.processes import Process
from wavecore.unitroot.registry import build_test

ROUNDS, LAST_GAME, NOBS = 10, 9999, 120
WALK, STATIONARY = "Random walk", "Stationary"
LEVELS = {
    "easy": ("Easy", (0.3, 0.7), (0.0, 0.0)),
    "hard": ("Hard: roots near one", (0.8, 0.95), (0.0, 0.0)),
    "tricky": ("Tricky: walks in disguise", (0.5, 0.9), (-0.8, -0.5)),
}
"""Each level's label, the range of its stationary roots, and that of its walks' MA coefficients."""
_SLOW_ROOT = 0.8
_HINTS = {
    "walk": "A walk can turn back by luck, and then seems to have a mean (lesson 2a).",
    "zigzag": "A zigzag looks like a return, but the level beneath it wanders (lesson 7).",
    "slow": "A slow return makes long excursions, as a walk does (lesson 5).",
    "fast": "Count how often it crosses its mean: a walk does so seldom (lesson 1).",
}


@dataclass(frozen=True, eq=False)
class Round:
    """``calls`` holds what the verdict says, and each single test at the 5% level.

    ``hint`` says how such a series misleads the eye, and which lesson shows it.
    """

    frame: pd.DataFrame
    truth: str
    explanation: str
    calls: Mapping[str, str]
    hint: str


def deal(game: int, level: str, number: int) -> Round:
    """The same game, level and round give everyone the same series."""
    rng, (_, roots, mas) = np.random.default_rng([game, number]), LEVELS[level]
    if rng.random() < 0.5:
        ma = round(rng.uniform(*mas), 1)
        process, truth, explanation = Process(n=NOBS, coefficient=ma), WALK, "It was a random walk"
        explanation += f", with {-ma:.0%} of each shock undone in the next period." if ma else "."
        hint = _HINTS["zigzag" if ma else "walk"]
    else:
        root = round(rng.uniform(*roots), 2)
        process, truth = Process(n=NOBS, root=root, start="stationary"), STATIONARY
        explanation = f"It was stationary, with root {root} and half-life {half_life(root):.1f}."
        hint = _HINTS["slow" if root >= _SLOW_ROOT else "fast"]
    y = process.draw(1, rng)[0]
    verdict = judge(y)
    explanation += (
        f" Wavecore's grade was “{verdict.grade}”, and its odds were {odds_phrase(verdict.odds)}."
    )
    calls = {"Wavecore's verdict": STATIONARY if verdict.stationary else WALK}
    for key in ("variance_ratio", "adf", "phillips_perron"):
        result = build_test(key).run(y)
        calls[result.name] = STATIONARY if result.rejects() else WALK
    # Neither the level nor the scale may give the answer away.
    frame = pd.DataFrame({"Simulated": (y - y.mean()) / y.std()}, pd.RangeIndex(1, NOBS + 1))
    return Round(frame, truth, explanation, calls, hint)


def score_table(rounds: Sequence[Round], guesses: Sequence[str]) -> pd.DataFrame:
    """Each player's last call and running score."""
    calls = {"You": list(guesses)}
    calls |= {name: [played.calls[name] for played in rounds] for name in rounds[0].calls}
    truths = np.array([played.truth for played in rounds])
    return pd.DataFrame(
        {
            "Player": name,
            "Last call": f"{said[-1]} ({'right' if said[-1] == truths[-1] else 'wrong'})",
            "Score": f"{np.sum(truths == said)} of {len(truths)}",
        }
        for name, said in calls.items()
    )


def misses(rounds: Sequence[Round], guesses: Sequence[str]) -> dict[int, str]:
    """For each round that the player got wrong, under its number, what there is to learn."""
    found = {}
    for number, (played, guess) in enumerate(zip(rounds, guesses, strict=True), 1):
        if guess != played.truth:
            fooled = sum(call != played.truth for call in played.calls.values())
            company = f"It also fooled {fooled} of the {len(played.calls)} tests."
            if fooled == 0:
                company = "Every test got it right."
            found[number] = f"{played.explanation} {company} {played.hint}"
    return found


def summary(rounds: Sequence[Round], guesses: Sequence[str]) -> tuple[str, str]:
    """The final score, and which way the player's misses went."""
    wrong = [rounds[number - 1].truth for number in misses(rounds, guesses)]
    headline = f"You got {len(rounds) - len(wrong)} of {len(rounds)} right."
    if not wrong:
        return headline, "There are no misses to look back at."
    errors = []
    if walks := wrong.count(WALK):
        errors.append(f"{counted(walks, 'walk')} for stationary, which in a test is a false alarm")
    if others := wrong.count(STATIONARY):
        series = counted(others, "stationary series", "stationary series")
        errors.append(f"{series} for a walk, which in a test is a lack of power")
    return headline, f"You took {', and '.join(errors)}."
