"""The scoreboard's parts on breaks, long memory, checks, spikes and real series."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd

import wavecore
from benchmarks import verdict_processes as known
from benchmarks.verdict_tables import DRAWS, Source, header, percent, row
from wavecore.answers.checks import dissent
from wavecore.answers.persistence.diagnosis import Diagnosis
from wavecore.checks import Floats
from wavecore.series.fractional import fractional_sum

GROUPS = (("Walks", known.WALKS, True), ("Stationary", known.STATIONARY, False))


def _as_in_the_app(y: object, spikes: str = "auto") -> Diagnosis:
    return wavecore.diagnose(y, trend="auto", transform="auto", draws=DRAWS, spikes=spikes)


def _others(source: Source, count: int, nobs: int) -> Iterator[tuple[str, Floats]]:
    """Series without breaks that could pass for having some."""
    time = np.arange(nobs)
    walks = source.series(known.Process(), count, nobs, "others", walk=True)
    yield "walk whose drift changes once", walks + np.minimum(time, nobs / 2)
    yield "walk with one jump of 15", walks + 15 * (time > 0.4 * nobs)
    yield "long memory, d = 0.45", _long_memory(source, 0.45, count, nobs)


def _long_memory(source: Source, d: float, count: int, nobs: int) -> Floats:
    noise = source.series(known.Process(), count, 500 + nobs, d, walk=False)
    return fractional_sum(noise, d)[:, 500:]


def breaks(source: Source) -> None:
    """How often breaks are called clear or possible, and how well they are dated."""
    lengths = (120, 400)
    columns = ("clear", "right kind and count", "possible", "range holds the date")
    header("With breaks", *(f"{name}, {nobs}" for nobs in lengths for name in columns))
    for name, broken in known.BROKEN.items():
        cells: list[float] = []
        for nobs in lengths:
            rng = source.rng(name, nobs)
            drawn = [broken.draw(rng, nobs) for _ in range(round(150 * source.scale))]
            found = [(wavecore.find_breaks(y), dates) for y, dates in drawn]
            right = [
                (x, dates)
                for x, dates in found
                if x.clear and (x.kind, len(x.dates)) == (broken.kind, len(dates))
            ]
            # Observations are numbered from 1.
            held = [
                first <= date + 1 <= last
                for x, dates in right
                for (first, last), date in zip(x.ranges, dates, strict=True)
            ]
            cells += [percent(x.clear for x, _ in found), 100 * len(right) / len(found)]
            cells += [percent(bool(x) and not x.clear for x, _ in found), percent(held)]
        row(name, *cells)

    def rates(batch: Floats) -> list[float]:
        found = [wavecore.find_breaks(y) for y in batch]
        return [percent(x.clear for x in found), percent(bool(x) and not x.clear for x in found)]

    header("Without", *(f"{name}, {nobs}" for nobs in lengths for name in ("clear", "possible")))
    for group, processes, walk in GROUPS:
        table = {
            name: [x for n in lengths for x in rates(source.series(each, 60, n, name, walk=walk))]
            for name, each in processes.items()
        }
        row(f"{group}: mean", *map(float, np.mean(list(table.values()), axis=0)), digits=1)
        for name in sorted(table, key=lambda name: -table[name][0])[:3]:
            row(f"{group}: {name}", *table[name])
    for short, long in zip(*(_others(source, 100, nobs) for nobs in lengths), strict=True):
        row(short[0], *rates(short[1]), *rates(long[1]))


def memory(source: Source) -> None:
    """How often long memory is named, and how often the interval holds d."""
    orders = (0.3, 0.45, 0.7)
    header(
        "T", *(f"d = {d}" for d in orders), "interval holds d", "Walks", "Stationary", "2 shifts"
    )
    for nobs in (400, 1000):
        found = {
            d: [wavecore.long_memory(y) for y in _long_memory(source, d, 60, nobs)] for d in orders
        }
        cells = [percent(x.named for x in found[d]) for d in orders]
        cells.append(percent(x.lower <= d <= x.upper for d in orders for x in found[d]))
        for _, processes, walk in GROUPS:
            batches = (source.series(x, 10, nobs, name, walk=walk) for name, x in processes.items())
            cells.append(percent(wavecore.long_memory(y).named for y in np.vstack(list(batches))))
        rng = source.rng("memory", nobs)
        shifted = (known.BROKEN["2 shifts"].draw(rng, nobs)[0] for _ in range(50))
        row(f"{nobs:,}", *cells, percent(wavecore.long_memory(y).named for y in shifted))


def checks(source: Source) -> None:
    """How often clean series get the right firm grade, and how often a check then softens it."""
    kinds = ("breaks", "memory", "trend", "coarse", "other_tests")
    header("Series", "T", "right grade", "and no check disagrees", *kinds)
    cases = [("walk", known.Process(), True, nobs) for nobs in (100, 200, 500)]
    cases += [("AR 0.8", known.STATIONARY["AR 0.8"], False, nobs) for nobs in (200, 500)]
    cases += [("noise", known.Process(), False, 200)]
    for name, process, walk, nobs in cases:
        found = [_as_in_the_app(y) for y in source.series(process, 200, nobs, name, walk=walk)]
        right = [x for x in found if x.grade == ("unit root" if walk else "stationary")]
        against = [[check.kind for check in dissent(x.checks)] for x in right]
        counts = Counter(kind for each in against for kind in each)
        cells = [len(right), against.count([]), *(counts[kind] for kind in kinds)]
        row(name, nobs, *(100 * count / len(found) for count in cells))


def real_series() -> list[tuple[pd.Series, tuple[int, ...]]]:
    """Series that statsmodels and arch ship, with the orders that textbooks accept for them.

    The orders are model-labelled from the literature. Where it is divided, both are accepted.
    """
    from arch.data import core_cpi, crude, default, frenchdata, nasdaq, sp500, vix
    from statsmodels import datasets

    def dated(values: pd.Series, start: str, step: str) -> pd.Series:
        return values.set_axis(pd.date_range(start, periods=len(values), freq=step))

    macro = datasets.macrodata.load_pandas().data.apply(dated, args=("1959", "QS"))
    danish, bonds = datasets.danish_data.load_pandas().data, default.load()
    sea = datasets.elnino.load_pandas().data.drop(columns="YEAR").stack().rename("temperature")
    wandering = [macro[name] for name in ("realgdp", "realcons", "realgovt", "realdpi")]
    wandering += [danish[name] for name in ("lrm", "lry", "ibo")]
    wandering += [
        sp500.load()["Close"].rename("S&P 500 close"),
        nasdaq.load()["Close"].rename("Nasdaq close"),
    ]
    wandering += [crude.load()["Brent"], crude.load()["WTI"], bonds["AAA"], bonds["BAA"]]
    smooth = [macro[name] for name in ("cpi", "m1", "pop")] + [core_cpi.load().iloc[:, 0]]
    smooth += [datasets.co2.load_pandas().data["co2"].interpolate()]
    stationary = [
        np.log(macro[name]).diff().rename(f"{name} growth")
        for name in ("realgdp", "realcons", "realinv")
    ]
    stationary += [np.log(sp500.load()["Close"]).diff().rename("S&P 500 returns")]
    stationary += [frenchdata.load()[name].reset_index(drop=True) for name in ("Mkt-RF", "HML")]
    stationary += [dated(sea, "1950", "MS"), (bonds["BAA"] - bonds["AAA"]).rename("bond spread")]
    stationary += [dated(datasets.sunspots.load_pandas().data["SUNACTIVITY"], "1700", "YS")]
    stationary += [dated(datasets.nile.load_pandas().data["volume"].rename("Nile"), "1871", "YS")]
    disputed = [
        macro[name].iloc[1:] for name in ("realinv", "unemp", "tbilrate", "infl", "realint")
    ]
    disputed += [vix.load()["vix"]]
    groups = ((wandering, (1,)), (smooth, (1, 2)), (stationary, (0,)), (disputed, (0, 1)))
    return [(y.dropna(), orders) for group, orders in groups for y in group]


def real(source: Source) -> None:
    """The orders of real series, and how many keep theirs after a slipped decimal point."""
    header("Series", "T", "Accepted", "Order", "Grade", "Checks that disagree")
    kept: dict[str, list[bool]] = {"auto": [], "keep": []}
    for y, orders in real_series():
        found = _as_in_the_app(y)
        against = ", ".join(check.kind for check in dissent(found.checks))
        accepted = " or ".join(map(str, orders))
        row(y.name, f"{len(y):,}", accepted, found.order, found.grade, against)
        for position in source.rng(y.name).integers(len(y), size=5):
            typed = y.astype(float)
            typed.iloc[position] *= 100
            for spikes, outcomes in kept.items():
                outcomes.append(_as_in_the_app(typed, spikes).order == found.order)
    header("One value times 100", "Trials", "Keep their order")
    for spikes, outcomes in kept.items():
        row(f'`spikes="{spikes}"`', len(outcomes), percent(outcomes), digits=1)
