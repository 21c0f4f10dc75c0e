"""False alarms and detections of the two maps, on simulated series and real returns.

Run as ``python -m benchmarks.map_alarms TABLE [SERIES]``, with a table named in ``TABLES``.
"""

import sys
from collections.abc import Callable, Iterable
from itertools import combinations
from typing import Any

import numpy as np
from scipy.signal import lfilter

from wavecore.answers.maps.coherence import wavelet_coherence
from wavecore.answers.maps.power import wavelet_power
from wavecore.checks import Floats

NOBS, DRAWS, SEED = 512, 99, 23


def volatility(kind: str, rng: np.random.Generator, nobs: int) -> Floats:
    """The size of the shocks at each date, which the series of a pair share."""
    if kind == "crisis":
        return np.where(abs(np.arange(nobs) / nobs - 0.55) < 0.07, 5.0, 1.0)
    if kind == "short crisis":
        return np.where(abs(np.arange(nobs) / nobs - 0.55) < 0.025, 8.0, 1.0)
    if kind == "clusters":
        return np.exp(lfilter([0.17], [1, -0.97], rng.standard_normal(nobs)))
    if kind == "fat tails":
        return np.sqrt(3 / rng.chisquare(3, nobs))
    return np.ones(nobs)


def unrelated(
    rng: np.random.Generator, size: str = "steady", ar: Any = (1,), ma: Any = (1,), nobs: int = NOBS
) -> Floats:
    return lfilter(ma, ar, rng.standard_normal((2, nobs)) * volatility(size, rng, nobs))


def _stale(rng: np.random.Generator) -> Floats:
    changes = unrelated(rng)
    changes[:, 50:250] = 0
    return changes.cumsum(axis=-1)


DESIGNS: dict[str, Callable[[np.random.Generator], Floats]] = {
    "White noise": unrelated,
    "White noise, 64 observations": lambda rng: unrelated(rng, nobs=64),
    "AR(1), root 0.8": lambda rng: unrelated(rng, ar=(1, -0.8)),
    "MA(1), coefficient −0.7": lambda rng: unrelated(rng, ma=(1, -0.7)),
    "Random walk": lambda rng: unrelated(rng).cumsum(axis=-1),
    "Walk with changes of root 0.6": lambda rng: unrelated(rng, ar=(1, -1.6, 0.6)),
    "Walk, stale for 200 dates": _stale,
    "Fat tails, t(3)": lambda rng: unrelated(rng, "fat tails"),
    "A crisis": lambda rng: unrelated(rng, "crisis"),
    "Volatility clusters": lambda rng: unrelated(rng, "clusters"),
    "A crisis, root 0.8": lambda rng: unrelated(rng, "crisis", ar=(1, -0.8)),
    "AR(2) with a cycle of 12": lambda rng: unrelated(rng, ar=(1, -1.56, 0.81)),
    "Drifting seasons of 12": lambda rng: unrelated(rng, ar=(1, *[0] * 11, -0.7)),
}


def planted(rng: np.random.Generator, size: float, lag: float, period: float = 32) -> Floats:
    """Two noises that share a cycle for a third of the sample. The second is ``lag`` behind."""
    time = np.arange(NOBS) - np.array([[0], [lag]])
    cycle = np.sin(2 * np.pi * (time / period + rng.random())) * (abs(time / NOBS - 0.5) < 1 / 6)
    return size * cycle + rng.standard_normal((2, NOBS))


def delayed(rng: np.random.Generator, lag: int, size: str = "steady") -> Floats:
    """Two series that share half of their variance at all periods."""
    scale = volatility(size, rng, NOBS)
    common, own = rng.standard_normal(NOBS) * scale, rng.standard_normal((2, NOBS)) * scale
    return own + np.array([common, np.roll(common, lag)])


def _table(headings: list[str], rows: Iterable[tuple[str, Any]]) -> None:
    print(f"| Design | {' | '.join(headings)} |\n| --- |" + " ---: |" * len(headings))
    for name, values in rows:
        print(f"| {name} | {' | '.join(f'{x:.1f}' for x in values)} |", flush=True)


def _each(count: int) -> Iterable[np.random.Generator]:
    return (np.random.default_rng([SEED, number]) for number in range(count))


def _alarms(found: Any) -> list[float]:
    flagged = (found.pvalues <= 0.05).to_numpy()[found.inside.to_numpy()].mean()
    return [100 * flagged, 100 * (not found.patches.empty)]


def power(count: int) -> None:
    def measure(y: Floats, rng: np.random.Generator) -> list[float]:
        found = wavelet_power(y, draws=DRAWS, rng=rng)
        return [*_alarms(found), 100 * (found.patches["kind"] == "cycle").any()]

    designs = DESIGNS | {
        f"A planted cycle of height {size}": lambda rng, size=size: planted(rng, size, 0)
        for size in (0.5, 1)
    }
    _table(
        ["Map flagged, %", "Patch named, %", "Cycle named, %"],
        (
            (name, np.mean([measure(draw(rng)[0], rng) for rng in _each(count)], axis=0))
            for name, draw in designs.items()
        ),
    )


def coherence(count: int) -> None:
    def measure(pair: Floats, rng: np.random.Generator) -> list[float]:
        return _alarms(wavelet_coherence(*pair, draws=DRAWS, rng=rng))

    _table(
        ["Map flagged, %", "Patch named, %"],
        (
            (name, np.mean([measure(draw(rng), rng) for rng in _each(count)], axis=0))
            for name, draw in DESIGNS.items()
        ),
    )


def leads(count: int) -> None:
    """Of the first patch: whether there is one, who is said to lead, and the median lead."""
    designs: dict[str, Callable[[np.random.Generator], Floats]] = {
        "Cycle of 32, height 1, no lag": lambda rng: planted(rng, 1, 0),
        "Cycle of 32, height 1, lag 4": lambda rng: planted(rng, 1, 4),
        "Cycle of 32, height 2, no lag": lambda rng: planted(rng, 2, 0),
        "Cycle of 32, height 2, lag 4": lambda rng: planted(rng, 2, 4),
        "Shared shocks, no lag": lambda rng: delayed(rng, 0),
        "Shared shocks, no lag, clusters": lambda rng: delayed(rng, 0, "clusters"),
        "Shared shocks, lag 2": lambda rng: delayed(rng, 2),
    }

    def measure(draw: Callable[[np.random.Generator], Floats]) -> list[float]:
        tables = [wavelet_coherence(*draw(r), draws=DRAWS, rng=r).patches for r in _each(count)]
        firsts = [table.iloc[0] for table in tables if len(table)]
        leaders = [patch["leader"] for patch in firsts]
        shares = [100 * x / count for x in (len(firsts), leaders.count("x"), leaders.count("y"))]
        return [*shares, float(np.median([patch["lead"] for patch in firsts]))]

    headings = ["Patch named, %", "First leads, %", "Second leads, %", "Median lead"]
    _table(headings, ((name, measure(draw)) for name, draw in designs.items()))


def real(count: int) -> None:
    """Stretches of daily S&P 500 and WTI returns. Those from different years are unrelated."""
    from arch.data import sp500, wti

    prices = (sp500.load()["Adj Close"], wti.load().iloc[:, 0].dropna())
    returns = [np.diff(np.log(each.to_numpy())) for each in prices]
    pieces = [x[: len(x) // NOBS * NOBS].reshape(-1, NOBS) for x in returns]
    maps = [wavelet_power(y, draws=DRAWS) for y in np.concatenate(pieces)]
    rows = [[*_alarms(x), 100 * (x.patches["kind"] == "cycle").any()] for x in maps]
    headings = ["Map flagged, %", "Patch named, %", "Cycle named, %"]
    _table(headings, [(f"Power, {len(rows)} stretches", np.mean(rows, axis=0))])
    pairs = [pair for group in pieces for pair in combinations(group, 2)][:count]
    rows = [_alarms(wavelet_coherence(*pair, draws=DRAWS, rng=k)) for k, pair in enumerate(pairs)]
    _table(headings[:2], [(f"Coherence, {len(rows)} pairs", np.mean(rows, axis=0))])


TABLES = {table.__name__: table for table in (power, coherence, leads, real)}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TABLES:
        sys.exit(f"Name one of these tables: {', '.join(TABLES)}.")
    TABLES[sys.argv[1]](int(sys.argv[2]) if len(sys.argv) > 2 else 100)
