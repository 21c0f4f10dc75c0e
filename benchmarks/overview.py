"""The overview's speed and its mistakes, on simulated panels with late starts and gaps."""

import time

import numpy as np
import pandas as pd

from benchmarks.measure import Figure
from wavecore import Dataset
from wavecore.analyses.blocks import Beside, Listing
from wavecore.analyses.screen import cells
from wavecore.analyses.workspace import Workspace
from wavecore.answers.overview.panel import overview
from wavecore.data.preparation import Preparation
from wavecore.timeline import infer_frequency

SHAPES = ((61, 1800, "B"), (250, 64, "YS"), (8, 200, "QS"))
PANELS = 100


def _panel(
    count: int, nobs: int, step: str, seed: int, factor: float, groups: float
) -> pd.DataFrame:
    """Series n is in group n % 4. The two weights are those of the shared shocks."""
    rng = np.random.default_rng(seed)
    shocks = rng.standard_t(4, (nobs, count + 5))
    steps = shocks[:, 5:] + factor * shocks[:, [4]] + groups * shocks[:, np.arange(count) % 4]
    steps[nobs // 3 : nobs // 2] *= 2  # A crisis, which all share even if nothing else.
    values = 100 * np.exp(0.02 * steps.cumsum(axis=0))
    for column in range(0, count, 2):
        start, gap = rng.integers(nobs // 3), rng.integers(nobs)
        values[:start, column] = values[gap : gap + nobs // 20, column] = np.nan
    return pd.DataFrame(values, pd.date_range("1960", periods=nobs, freq=step)).add_prefix("s")


def seconds(count: int, nobs: int, step: str) -> tuple[float, float]:
    """Processor time until the picture is ready, and until the table with every verdict is."""
    frame = _panel(count, nobs, step, seed=0, factor=1, groups=1)
    work = Workspace.of(Dataset(frame, infer_frequency(frame.index)), Preparation(transform="auto"))
    begun = time.process_time()
    blocks = (block for block in cells.overview(work) if isinstance(block, Beside | Listing))
    picture, table = (time.process_time() - begun for _ in blocks)
    return picture, table


def mistakes(count: int, nobs: int, step: str) -> dict[str, float]:
    """Percentages: of panels with a false finding, and of the pairs in a group or put in one."""
    rates = []
    for seed in range(PANELS):
        unrelated, one_factor, grouped = (
            overview(_panel(count, nobs, step, seed, *weights), transform="log")
            for weights in ((0, 0), (1, 0), (1, 1))
        )
        numbers = grouped.to_frame()["group"].to_numpy(float, na_value=np.nan)
        pairs = np.triu_indices(count, 1)
        found = np.equal.outer(numbers, numbers)[pairs]
        true = np.equal.outer(np.arange(count) % 4, np.arange(count) % 4)[pairs]
        rates.append(
            {
                "a factor among unrelated series": unrelated.factor is not None,
                "a group among unrelated series": bool(unrelated.groups),
                "a group where there is only a factor": bool(one_factor.groups),
                "pairs of a group that are missed": 1 - found[true].mean(),
                "other pairs that are grouped": found[~true].mean(),
            }
        )
    return (100 * pd.DataFrame(rates).mean()).to_dict()


def run() -> list[Figure]:
    seconds(3, 200, "B")
    figures = []
    for (count, nobs, step), aim in zip(SHAPES, (6, 10), strict=False):
        picture, table = seconds(count, nobs, step)
        name = f"The overview of {count} series of {nobs:,}"
        figures.append(Figure(f"{name}: the picture", picture, "the aim", 1.5, 1))
        figures.append(Figure(f"{name}: every verdict", table, "the aim", aim, 1))
    return figures


if __name__ == "__main__":
    table = pd.DataFrame({f"{shape[0]} × {shape[1]:,}": mistakes(*shape) for shape in SHAPES})
    print(table.round(1).to_string())
