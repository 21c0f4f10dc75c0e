"""The scoreboard of docs/validation/verdict.md. About eight minutes on one core.

python -m benchmarks.verdict [--seed N] [--scale 0.2] [part ...]

The parts are rates, grades, trend, breaks, memory, checks, real, seasons, cautions, half_life
and speed.
"""

import argparse
import time
import warnings
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from arch.unitroot import ADF
from threadpoolctl import threadpool_limits

import wavecore
from benchmarks import verdict_processes as known
from benchmarks.measure import peak_megabytes
from benchmarks.verdict_processes import Process
from benchmarks.verdict_rivals import breaks, checks, memory, real
from benchmarks.verdict_tables import Source, header, percent, row
from wavecore.answers.grades import GRADES
from wavecore.answers.persistence.cautions import examine
from wavecore.answers.persistence.half_life import half_life_of
from wavecore.answers.persistence.symptoms import FINDERS
from wavecore.checks import Floats
from wavecore.observations import Observations
from wavecore.series.seasonal_adjustment import adjust_seasons

SAMPLES = ((100, "auto", 300), (500, "auto", 40), (100, "c", 150), (60, "ct", 60))
"""Observations, trend and the number of series in each cell. The app's default is "auto"."""
WITH_ADF = ((100, "c"), (60, "ct"))
"""ADF runs on the same series in these samples."""
GROUPS = (
    ("Walks", known.WALKS, True),
    ("Harder walks", known.HARDER_WALKS, True),
    ("Stationary", known.STATIONARY, False),
    ("Harder stationary", known.HARDER_STATIONARY, False),
)


def rates(source: Source) -> None:
    """Rejections at 5%, beside arch's ADF with its defaults."""
    titles = [f"{nobs}, {trend}" for nobs, trend, _ in SAMPLES]
    for group, processes, walk in GROUPS:
        header(group, *titles, *(f"ADF {nobs}, {trend}" for nobs, trend in WITH_ADF))
        table = []
        for name, process in processes.items():
            ours, theirs = [], list[float]()
            for nobs, trend, count in SAMPLES:
                batch = source.series(process, count, nobs, name, trend, walk=walk)
                ours.append(percent(v.rejected for v in source.verdicts(batch, trend)))
                if (nobs, trend) in WITH_ADF:
                    terms: Any = trend
                    theirs.append(percent(ADF(y, trend=terms).pvalue <= 0.05 for y in batch))
            table.append(ours + theirs)
            row(name, *table[-1])
        row("**mean**", *map(float, np.mean(table, axis=0)), digits=1)


def grades(source: Source) -> None:
    """The grades and orders given, with the terms chosen from the data."""
    header("Series", "T", *GRADES, "order 0", "order 2")
    cases = [("walk", Process(), True, 100), ("I(2)", known.WALKS["I(2)"], True, 100)]
    cases += [(f"walk, {x}", known.WALKS[x], True, 100) for x in ("AR 0.85", "variance falls")]
    cases += [("AR 0.9", known.STATIONARY["AR 0.9"], False, 100)]
    cases += [("noise", Process(), False, nobs) for nobs in (100, 50, 30)]
    for name, process, walk, nobs in cases:
        found = source.verdicts(source.series(process, 200, nobs, name, walk=walk), "auto")
        shares = [percent(v.grade == grade for v in found) for grade in GRADES]
        row(name, nobs, *shares, *(percent(v.order == k for v in found) for k in (0, 2)))


def trend(source: Source) -> None:
    """How often a trend is chosen, and how often the test then rejects. T = 100."""
    header("Series", "Trend chosen", "Rejects, auto", "Rejects, c", "Rejects, ct", "Order 0, auto")
    for name, process, walk, slope in (
        ("walk", Process(), True, 0),
        ("walk with drift 0.3", Process(), True, 0.3),
        ("AR 0.8", Process(ar=(0.8,)), False, 0),
        ("AR 0.8 with slope 0.1", Process(ar=(0.8,)), False, 0.1),
        ("noise with slope 0.02", Process(), False, 0.02),
    ):
        batch = source.series(process, 200, 100, name, walk=walk) + slope * np.arange(100)
        found = [source.verdicts(batch, terms) for terms in ("auto", "c", "ct")]
        rejects = [percent(v.rejected for v in verdicts) for verdicts in found]
        chosen, level = (
            percent(v.trend == "ct" for v in found[0]),
            percent(v.stationary for v in found[0]),
        )
        row(name, chosen, *rejects, level)


def seasons(source: Source) -> None:
    """How often a season is taken out, without one and with a sine wave of amplitude 5."""
    cases = {"noise": (Process(), False), "AR 0.8": (Process(ar=(0.8,)), False)}
    cases |= {f"walk, {name}": (known.WALKS[name], True) for name in ("plain", "crisis")}
    header("Dates", *cases, "noise and wave", "AR 0.8 and wave")
    for title, nobs, step, period in (
        ("20 years of quarters", 80, "QS", 4),
        ("10 years of months", 120, "MS", 12),
        ("3 years of weeks", 160, "W", 52.18),
        ("2 years of days", 731, "D", 365.25),
        ("5 years of trading days", 1305, "B", 260.9),
        ("30 days of hours", 720, "h", 24),
    ):
        dates = pd.date_range("2001", periods=nobs, freq=step)
        batches = [
            source.series(process, 200, nobs, name, walk=walk)
            for name, (process, walk) in cases.items()
        ]
        wave = 5 * np.sin(2 * np.pi * np.arange(nobs) / period)
        batches += [batch + wave for batch in batches[:2]]
        found = (
            percent(bool(adjust_seasons(Observations(y, dates), "auto")[1]) for y in batch)
            for batch in batches
        )
        row(title, *found, digits=1)


def cautions(source: Source) -> None:
    """How often each caution speaks on 200 quarters that do not have its feature."""
    header("Series", *FINDERS)
    dates = pd.date_range("1970", periods=200, freq="QS")
    for name, process, walk in (
        ("walk", Process(), True),
        ("I(2)", known.WALKS["I(2)"], True),
        ("AR 0.8", Process(ar=(0.8,)), False),
        ("noise", Process(), False),
    ):
        batch = source.series(process, 100, 200, name, walk=walk)
        found = source.verdicts((pd.Series(y, dates) for y in batch), "auto")
        counts = Counter(kind for verdict in found for kind in examine(verdict))
        row(name, *(100 * counts[kind] / len(found) for kind in FINDERS), digits=1)


def true_half_life(process: Process) -> float:
    """When the impulse response first falls to a half, interpolated geometrically."""
    response = process.filtered(np.eye(1, 5000)[0])
    first = int(np.argmax(response <= 0.5))
    before, after = np.log(np.maximum(response[first - 1 : first + 1], 1e-300))
    return first - 1 + float((before - np.log(0.5)) / (before - after))


def half_life(source: Source) -> None:
    """How often the 90% interval holds the true half-life."""
    samples = ((100, "c"), (300, "ct"))
    header("Series", "Half-life", *(f"{nobs}, {terms}" for nobs, terms in samples))
    cases = [(f"AR {root:g}", Process(ar=(root,)), False) for root in (0.5, 0.8, 0.9, 0.97)]
    harder = ("roots 0.8 and 0.4", "AR 0.8, MA 0.5", "AR 0.8, fat tails", "AR 0.5, variance falls")
    cases += [(name, known.STATIONARY[name], False) for name in harder]
    cases += [("AR 0.9, MA −0.3", Process(ar=(0.9,), ma=(-0.3,)), False)]
    cases += [(f"walk, {x}", known.WALKS[x], True) for x in ("plain", "MA −0.5", "variance falls")]
    for name, process, walk in cases:
        truth, covered = np.inf if walk else true_half_life(process), []
        for nobs, terms in samples:
            found = source.verdicts(source.series(process, 100, nobs, name, walk=walk), terms)
            covered.append(percent(x.lower <= truth <= x.upper for x in map(half_life_of, found)))
        row(name, f"{truth:.1f}".replace("inf", "never"), *covered)


def _milliseconds(work: Callable[[Any], object], batch: Floats) -> float:
    work(batch[0])
    start = time.process_time()
    for y in batch:
        work(y)
    return 1000 * (time.process_time() - start) / len(batch)


def speed(source: Source) -> None:
    """Processor time at T = 256 on walks and stationary series, and a million points' memory."""
    rng = source.rng("speed")
    batch = np.vstack([Process(ar=(0.5,)).draw(rng, 40, 256, walk=walk) for walk in (True, False)])
    adf = _milliseconds(lambda y: ADF(y).pvalue, batch)
    header("Work", "ms", "Calls of ADF")
    diagnose = partial(wavecore.diagnose, trend="auto", transform="auto")
    works: dict[str, Callable[[Any], object]] = {
        "the grade and the order": lambda y: diagnose(y).grade,
        "and the p-value": lambda y: diagnose(y).pvalue,
        "and the headline, with its checks": lambda y: diagnose(y).headline,
        "everything, as printed": lambda y: str(diagnose(y)),
    }
    for name, work in works.items():
        spent = _milliseconds(work, batch)
        row(name, spent, spent / adf, digits=1)
    header("A million points", "Seconds", "Peak MB")
    long = rng.standard_normal(1_000_000).cumsum()
    for name in list(works)[::3]:
        start = time.process_time()
        megabytes = peak_megabytes(lambda: works[name](long))  # noqa: B023
        row(name, f"{time.process_time() - start:.1f}", megabytes)


_RIVALS = (breaks, memory, checks, real)
PARTS = {
    x.__name__: x for x in (rates, grades, trend, *_RIVALS, seasons, cautions, half_life, speed)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS))
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--scale", type=float, default=1.0)
    arguments = parser.parse_args()
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        for part in arguments.parts:
            PARTS[part](Source(arguments.seed, arguments.scale))
