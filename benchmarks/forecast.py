"""How often the forecast's 90% band holds the value, beside a plain random walk's.

python -m benchmarks.forecast [--count 200] [--seed 1] [FILE ...]

The real series are those that statsmodels and arch ship, and the last column of each FILE.
"""

import argparse
from collections.abc import Iterator
from importlib import import_module

import numpy as np
import pandas as pd

import wavecore
from benchmarks.verdict_processes import STATIONARY, WALKS
from wavecore.checks import Floats

NORMAL_95 = 1.6449
MISS_COST = 20
"""What a miss adds to the interval score of a 90% band, by unit (Gneiting and Raftery 2007)."""


def _scores(lower: Floats, upper: Floats, actual: Floats) -> tuple[Floats, Floats]:
    """Whether each band held its value, and its interval score: lower is better."""
    miss = np.maximum(lower - actual, 0) + np.maximum(actual - upper, 0)
    return miss == 0, upper - lower + MISS_COST * miss


def trial(y: pd.Series, horizon: int) -> list[float]:
    """Forecast the last ``horizon`` values from the others, by our rule and as a random walk.

    The walk is in logs where ours is. It has no drift, and steps of the usual size.
    """
    past, actual = y.iloc[:-horizon], y.to_numpy()[-horizon:]
    ours = wavecore.forecast(past, horizon)
    values = np.log(past.to_numpy()) if ours.attrs["logs"] else past.to_numpy()
    reach = NORMAL_95 * np.sqrt(np.mean(np.diff(values) ** 2) * np.arange(1, horizon + 1))
    band = values[-1] + np.array([-reach, reach])
    held, score = _scores(ours["lower"].to_numpy(), ours["upper"].to_numpy(), actual)
    lower, upper = np.exp(band) if ours.attrs["logs"] else band
    walk_held, walk_score = _scores(lower, upper, actual)
    return [held[0], held[-1], held.mean(), walk_held.mean(), score.mean(), walk_score.mean()]


def summary(trials: list[list[float]]) -> dict[str, float]:
    first, last, every, walk, score, walk_score = np.mean(trials, axis=0)
    shares = {"first step": first, "last step": last, "all steps": every, "random walk": walk}
    return {name: 100 * x for name, x in shares.items()} | {"score ratio": score / walk_score}


def simulated(nobs: int, count: int, rng: np.random.Generator) -> pd.DataFrame:
    rows, horizon = {}, nobs // 10
    for walk, processes in ((True, WALKS), (False, STATIONARY)):
        for name, process in processes.items():
            paths = process.draw(rng, count, nobs + horizon, walk=walk)
            kind = "walk" if walk else "stationary"
            rows[f"{kind}, {name}"] = summary([trial(pd.Series(y), horizon) for y in paths])
    return pd.DataFrame(rows).T


def real_series(files: list[str]) -> Iterator[pd.Series]:
    from statsmodels.datasets import macrodata

    macro = macrodata.load_pandas().data.drop(columns=["year", "quarter"])
    macro.index = pd.date_range("1959", periods=len(macro), freq="QS")
    yield from (macro[name] for name in macro)
    markets = {"sp500": "Close", "nasdaq": "Close", "vix": "vix", "wti": "DCOILWTICO"}
    for name, column in (markets | {"default": "BAA", "core_cpi": "CPILFESL"}).items():
        yield import_module(f"arch.data.{name}").load()[column].dropna().rename(name)
    for file in files:
        yield wavecore.read_table(file).frame.iloc[:, -1].dropna().rename(file.split("/")[-1])


def out_of_sample(files: list[str]) -> pd.DataFrame:
    """Each series is cut at ten dates in its second half, and continued by a twentieth."""
    rows = {}
    for y in real_series(files):
        horizon = min(max(len(y) // 20, 4), 60)
        ends = np.linspace(len(y) // 2 + horizon, len(y), 10).astype(int)
        rows[y.name] = summary([trial(y.iloc[:end], horizon) for end in ends])
    return pd.DataFrame(rows).T


def show(title: str, table: pd.DataFrame) -> None:
    table.loc["mean"] = table.mean()
    print(f"\n{title}\n{table.round(2).to_string()}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    for length in (100, 400) if given.count else ():
        found = simulated(length, given.count, np.random.default_rng([given.seed, length]))
        show(f"Simulated series of {length} values", found)
    show("Real series, out of sample", out_of_sample(given.files))
