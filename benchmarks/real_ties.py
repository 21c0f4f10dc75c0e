"""How often the answer on ties is right on real data.

Run as ``python -m benchmarks.real_ties [FOLDER]``. ``real_tables`` says which packages supply the
data, and what a folder of further systems must hold.
"""

import sys
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

import wavecore
from benchmarks.real_tables import System, systems, systems_in, unrelated
from wavecore.answers.ties.grades import PERHAPS, TIED, WITH_A_TIE

UNRELATED_SETS = 300


def score_systems(title: str, cases: Iterable[System]) -> None:
    """Print a row for each system, and then the counts."""
    print(f"\n{title}\n\n| System | Published | Grade | Rank | Checks find | Plain Johansen |")
    print("| --- | --- | --- | ---: | --- | ---: |")
    rows = []
    for case in cases:
        found = wavecore.diagnose_panel(case.frame, transform="auto")
        plain = found.tests["johansen"].rank
        published, ranks = (", ".join(map(str, each)) for each in (case.ranks, found.ranks))
        print(f"| {case.name} | {published} | {found.grade} | {found.rank} | {ranks} | {plain} |")
        is_tied, some = min(case.ranks) > 0, found.grade in WITH_A_TIE
        rows.append(
            {
                "systems": 1,
                "rank right": found.rank in case.ranks,
                "among the ranks": bool(set(found.ranks) & set(case.ranks)),
                "plain Johansen right": plain in case.ranks,
                "published ties": is_tied,
                "called tied": is_tied and found.grade == TIED,
                "denied": is_tied and not some,
                "ties where none is published": some and not is_tied,
            }
        )
    print(f"\n{pd.DataFrame(rows).sum().to_string()}", flush=True)


def score_unrelated(title: str, frames: Iterable[pd.DataFrame]) -> None:
    """Print the percentage of sets in which each kind of tie is found."""
    rows = []
    for number, frame in enumerate(frames):
        found = wavecore.diagnose_panel(frame, draws=199, rng=number)
        plain = wavecore.johansen_rank(found.series, trend=found.trend, method="asymptotic").rank
        rows.append([found.grade == TIED, found.grade == PERHAPS, found.rank > 0, plain > 0])
    names = ["tied", "perhaps tied", "rank above 0", "plain Johansen above 0"]
    shares = pd.Series(100 * np.mean(rows, axis=0), names).round(1)
    print(f"\n{title}, {len(rows)} sets, percent\n{shares.to_string()}", flush=True)


if __name__ == "__main__":
    for folder in sys.argv[1:]:
        score_systems("Your systems", systems_in(Path(folder)))
    for held_out, name in ((False, "Used to shape the rule"), (True, "Held out")):
        score_systems(name, systems(held_out=held_out))
        score_unrelated(f"{name}: unrelated", unrelated(UNRELATED_SETS, held_out=held_out))
