"""Mistyped values and stale quotes: how many are found, and how many are imagined.

``python -m benchmarks.mess [FOLDER ...]`` prints the tables of docs/validation/messy-data.md. The
real series are those that statsmodels and arch ship, or else the dated ones in the folders given.
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
from arch.unitroot import ADF
from scipy.signal import lfilter

import wavecore
from benchmarks.measure import Figure, seconds
from tests.messy import quotes
from wavecore.answers.persistence.verdict import judge
from wavecore.answers.variability.doubts import Quotes
from wavecore.answers.variability.periods import find_path
from wavecore.checks import Floats
from wavecore.data.examples import load_example
from wavecore.data.preparation import Preparation, prepare
from wavecore.observations import as_observations
from wavecore.series.spikes import find_spikes
from wavecore.series.stale import find_stale
from wavecore.timeline import infer_frequency

COLUMNS_OF_A_FILE, FEWEST, MOST = 3, 20, 2000
DRAWS = 199
Typo = Callable[[int, np.random.Generator], dict[int, float]]
FACTORS = (10, 100, 0.1, 0.01)


def inside(factor: float) -> Typo:
    return lambda nobs, rng: {int(rng.integers(1, nobs - 1)): factor}


TYPOS: dict[str, Typo] = {
    "× 10": inside(10),
    "× 100": inside(100),
    "÷ 10": inside(0.1),
    "÷ 100": inside(0.01),
    "The first value": lambda nobs, rng: {0: rng.choice(FACTORS)},
    "The last value": lambda nobs, rng: {nobs - 1: rng.choice(FACTORS)},
    "Two values": lambda nobs, rng: {
        int(at): rng.choice(FACTORS) for at in rng.choice(nobs, 2, replace=False)
    },
}


def shipped_series() -> Iterator[pd.Series]:
    def statsmodels(name: str) -> pd.DataFrame:
        return import_module(f"statsmodels.datasets.{name}").load_pandas().data

    def arch(name: str) -> pd.DataFrame:
        return import_module(f"arch.data.{name}").load()

    quarters = pd.date_range("1959", periods=203, freq="QS")
    years = pd.date_range("1700", periods=309, freq="YS")
    months = pd.date_range("1950", periods=732, freq="MS")
    factors = arch("frenchdata")
    frames = [
        statsmodels("macrodata").iloc[:, 2:].set_axis(quarters),
        statsmodels("sunspots").iloc[:, 1:].set_axis(years),
        pd.DataFrame({"El Niño": statsmodels("elnino").iloc[:, 1:].to_numpy().ravel()}, months),
        statsmodels("interest_inflation").iloc[:, 2:],
        *map(statsmodels, ("co2", "elec_equip")),
        *(load_example(key).frame for key in ("nile", "danish", "moodys")),
        *map(arch, ("core_cpi", "crude", "vix", "wti")),
        *(arch(name)[["Close", "Volume"]] for name in ("sp500", "nasdaq")),
        factors.set_axis(pd.date_range("1926-07", periods=len(factors), freq="MS")),
    ]
    for frame in frames:
        yield from (frame[name] for name in frame)


def series_in(folders: list[str]) -> Iterator[pd.Series]:
    for path in sorted(path for folder in folders for path in Path(folder).iterdir()):
        try:
            data = wavecore.read_table(path)
        except wavecore.InputError:
            continue
        if data.frequency != "undated" and not path.name.startswith("madeup"):
            frame = data.frame.loc[:, data.frame.nunique() >= FEWEST]
            picked = np.unique(np.linspace(0, frame.shape[1] - 1, COLUMNS_OF_A_FILE, dtype=int))
            yield from (frame.iloc[:, k] for k in picked if frame.shape[1])


def order(y: pd.Series, spikes: str) -> int | None:
    """The order of integration as the Unit root page finds it, or None if it refuses."""
    data = wavecore.Dataset(y.to_frame(), infer_frequency(y.index))
    try:
        prepared = prepare(data, Preparation(transform="auto", spikes=spikes, gaps="drop"))
        return judge(prepared.series, trend="auto", draws=DRAWS).order
    except wavecore.InputError:
        return None


def typo_rows(real: list[pd.Series]) -> Iterator[str]:
    """For each kind of typo, how often it is found, and how often the order stays as it was."""
    rng = np.random.default_rng(0)
    cases = [(y, clean) for y in real if (clean := order(y, "auto")) is not None]
    yield f"| Typo in {len(cases)} series | Found | Same order | Same order if it is left in |"
    yield "| --- | ---: | ---: | ---: |"
    for name, typo in TYPOS.items():
        counts: Counter[str] = Counter()
        for y, clean in cases:
            factors, typed = typo(len(y), rng), y.copy()
            typed.iloc[list(factors)] *= list(factors.values())
            counts["found"] += set(factors) <= set(find_spikes(typed.to_numpy()))
            for spikes in ("auto", "keep"):
                counts[spikes] += order(typed, spikes) == clean
        shares = (f"{counts[key] / len(cases):.0%}" for key in ("found", "auto", "keep"))
        yield f"| {name} | {' | '.join(shares)} |"


def alarms(real: list[pd.Series]) -> Iterator[str]:
    """What the finders see in the series as they were published."""
    yield f"{len(real)} series with {sum(map(len, real)):,} values, as published:"
    for y in real:
        if (spikes := find_spikes(y.to_numpy())).size:
            kept = "the same" if order(y, "auto") == order(y, "keep") else "another"
            yield f"- {y.name}: spikes at {[str(x)[:10] for x in y.index[spikes]]}; {kept} order"
        if stale := find_stale(y.to_numpy()).sum():
            yield f"- {y.name}: {stale} stale values"


def simulated_rows(count: int = 500, nobs: int = 250) -> Iterator[str]:
    """How often a clean simulated series is given a spike or a stale stretch."""
    rng, time = np.random.default_rng(1), np.arange(nobs)

    def normal() -> Floats:
        return rng.standard_normal(nobs)

    designs: dict[str, Callable[[], Floats]] = {
        "Random walk": lambda: normal().cumsum(),
        "Its exponential, steps of 4%": lambda: 40 * np.exp(0.04 * normal().cumsum()),
        "Walk with t(3) steps": lambda: rng.standard_t(3, nobs).cumsum(),
        "Walk with a jump of 50 steps": lambda: normal().cumsum() + 50 * (time > nobs // 2),
        "Walk with a crisis of 8 times the size": lambda: np.cumsum(
            normal() * np.where(abs(time - 100) < 15, 8, 1)
        ),
        "Walk whose steps fall to a tenth": lambda: np.cumsum(
            normal() * np.where(time > 150, 0.1, 1)
        ),
        "Gaussian noise": normal,
        "Log-normal noise": lambda: np.exp(normal()),
        "t(3) noise": lambda: rng.standard_t(3, nobs),
        "AR(1), root 0.8, t(3) shocks": lambda: lfilter([1], [1, -0.8], rng.standard_t(3, nobs)),
        "Sales that are 6 times as large each December": lambda: np.exp(
            0.02 * normal().cumsum() + np.log(6) * (time % 12 == 11)
        ),
    }
    yield "| Simulated series | A spike | A stale stretch |\n| --- | ---: | ---: |"
    for name, draw in designs.items():
        series = [draw() for _ in range(count)]
        spiked = np.mean([find_spikes(y).size > 0 for y in series])
        stale = np.mean([find_stale(y).any() for y in series])
        yield f"| {name} | {spiked:.1%} | {stale:.1%} |"


def stale_rows(count: int = 200, nobs: int = 900) -> Iterator[str]:
    """Dealers' quotes with 40 stale days: what is found, and how much is then called turbulent."""
    yield "| Quotes | Stale days found | Live days called stale | Called turbulent |"
    yield "| --- | ---: | ---: | ---: |"
    stale = slice(100, 140)
    for name, crisis in (("No crisis", None), ("A crisis on 10% of the days", slice(500, 590))):
        shares = []
        for seed in range(count):
            found = Quotes.of(as_observations(np.diff(np.log(quotes(nobs, seed, stale, crisis)))))
            truth = np.zeros(nobs, dtype=bool)
            truth[stale] = True
            turbulent = sum(x.stop - x.start for x in find_path(found.live.values).turbulent)
            flags = found.stale[truth[1:]].mean(), found.stale[~truth[1:]].mean()
            shares.append([*flags, turbulent / nobs])
        yield f"| {name} | {' | '.join(f'{x:.1%}' for x in np.mean(shares, axis=0))} |"


def usable(series: Iterator[pd.Series]) -> list[pd.Series]:
    """Each series' latest values, without those that are missing."""
    present = (y.dropna().astype(float).iloc[-MOST:] for y in series)
    return [y.rename(str(y.name)) for y in present if len(y) >= FEWEST]


def run() -> list[Figure]:
    y = 40 * np.exp(0.04 * np.random.default_rng(0).standard_normal(256).cumsum())
    ours, adf = seconds(lambda: (find_spikes(y), find_stale(y))), seconds(lambda: ADF(y).pvalue)
    return [Figure("Finding spikes and stale quotes, 256 points", ours, "arch's ADF", adf)]


if __name__ == "__main__":
    real = usable(series_in(sys.argv[1:]) if sys.argv[1:] else shipped_series())
    for table in (
        alarms(real),
        typo_rows(real),
        *([] if sys.argv[1:] else [simulated_rows(), stale_rows()]),
    ):
        print(*table, "", sep="\n", flush=True)
