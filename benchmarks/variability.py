"""Bašta's test: its speed, and its false alarms and power under both nulls.

``python -m benchmarks.variability`` prints the tables of docs/validation/variability.md.
"""

import warnings
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from arch.univariate import GARCH
from scipy.signal import lfilter
from statsmodels.tsa.arima.model import ARIMA

import wavecore
from benchmarks.measure import Figure, fresh_process, seconds
from tests.stationarity.plain import level_smooth
from wavecore.answers.variability.answer import GRADES, Variability
from wavecore.answers.variability.doubts import find_wandering, heavy_share
from wavecore.answers.variability.evidence import weigh
from wavecore.answers.variability.periods import find_path
from wavecore.checks import Floats
from wavecore.observations import as_observations
from wavecore.stationarity.bootstrap import run_bootstrap
from wavecore.stationarity.requirements import default_levels

Design = Callable[[np.random.Generator, int], Floats]
DRAWS = 99
PUBLISHED_SERIES = 100
"""The published null is run on this many of each design's series, to save time."""


def noise(rng: np.random.Generator, nobs: int) -> Floats:
    return rng.standard_normal(nobs)


def garch(alpha: float, beta: float, freedom: float | None = None) -> Design:
    """Shocks of variance 1 from arch's simulator, Gaussian or Student's t."""

    def draw(rng: np.random.Generator, nobs: int) -> Floats:
        def errors(count: Any) -> Any:
            if freedom is None:
                return rng.standard_normal(count)
            return rng.standard_t(freedom, count) * np.sqrt(1 - 2 / freedom)

        return GARCH().simulate([1 - alpha - beta, alpha, beta], nobs, errors)[0]

    return draw


def in_steps(*sizes: float, shocks: Design = noise) -> Design:
    """Shocks that have each of these sizes for an equal part of the sample."""
    return lambda rng, nobs: shocks(rng, nobs) * np.repeat(sizes, nobs // len(sizes))


def fading(rng: np.random.Generator, nobs: int) -> Floats:
    return noise(rng, nobs) * np.geomspace(3, 1, nobs)


def rounded_garch(rng: np.random.Generator, nobs: int) -> Floats:
    return (4 * garch(0.15, 0.83)(rng, nobs)).round()


def autoregression(root: float) -> Design:
    return lambda rng, nobs: lfilter([1], [1, -root], noise(rng, nobs + 100))[100:]


def spiked(shocks: Design) -> Design:
    """The changes of a level with one bad quote, 40 standard deviations off."""
    return lambda rng, nobs: shocks(rng, nobs) + np.diff(40 * (np.arange(nobs + 1) == nobs // 2))


BURST = in_steps(1, 1, 3, 1, 1)
CLUSTERED = garch(0.15, 0.83)
TESTED: list[tuple[str, Design, int, int]] = [
    ("GARCH, α = 0.15, β = 0.83", CLUSTERED, 200, 400),
    ("The same", CLUSTERED, 50, 200),
    ("The same, with one bad quote", spiked(CLUSTERED), 200, 100),
    ("The same, rounded to quarters of its standard deviation", rounded_garch, 200, 100),
    ("GARCH, α = 0.08, β = 0.90, t(5) shocks", garch(0.08, 0.9, 5), 200, 150),
    ("Gaussian noise", noise, 200, 100),
    ("One burst of triple size, a fifth of the sample long", BURST, 200, 100),
    ("Shocks halve at mid-sample", in_steps(2, 1), 200, 100),
    ("Shocks fall to a third at mid-sample", in_steps(3, 1), 200, 100),
    ("Shocks fade gradually to a third", fading, 200, 100),
    ("GARCH, α = 0.08, β = 0.91", garch(0.08, 0.91), 1000, 50),
    ("GARCH (0.10, 0.80) shocks halve", in_steps(2, 1, shocks=garch(0.1, 0.8)), 1000, 30),
]
"""Each design's name, generator, length and number of series."""
DESCRIBED: dict[str, Design] = {
    "Gaussian noise": noise,
    "t(3) noise": lambda rng, nobs: rng.standard_t(3, nobs),
    "AR(1), root 0.5": autoregression(0.5),
    "One bad quote": spiked(noise),
    "Shocks halve at mid-sample": in_steps(2, 1),
    "Shocks fade gradually to a third": fading,
    "One burst of triple size": BURST,
    "Random walk": autoregression(1),
}
GRADED: dict[str, Design] = {
    "Gaussian noise": noise,
    "GARCH, α = 0.15, β = 0.83": CLUSTERED,
    "One burst of triple size": BURST,
    "Shocks halve at mid-sample": in_steps(2, 1),
    "Shocks fade gradually to a third": fading,
}


def _header(*columns: str) -> str:
    return f"| Design | {' | '.join(columns)} |\n| --- |{' ---: |' * len(columns)}"


def _row(cells: list[object], *outcomes: list[list[bool]]) -> str:
    shares = [f"{100 * share:.0f}" for each in outcomes for share in np.mean(each, axis=0)]
    return f"| {' | '.join([*map(str, cells), *shares])} |"


def _rejections(y: Floats, null: str, rng: np.random.Generator) -> list[bool]:
    panels = [{level: 1.0} for level in range(1, default_levels(len(y), "haar") + 1)]
    found = run_bootstrap(y, panels, draws=DRAWS, rng=rng, null=null)
    return [found.panels[0].tests["sd"].rejects(), found.overall.rejects()]


def rejection_rows() -> Iterator[str]:
    """Under each null, how often level 1's sd and the overall p-value reject at 5%."""
    tests = (f"{null}, {x}" for null in ("Published", "GARCH") for x in ("level 1", "overall"))
    yield _header("T", "Series", *tests)
    for seed, (name, design, nobs, count) in enumerate(TESTED):
        rng = np.random.default_rng(seed)
        series = [design(rng, nobs) for _ in range(count)]
        published = [_rejections(y, "arma", rng) for y in series[:PUBLISHED_SERIES]]
        bursts = [_rejections(y, "garch", rng) for y in series]
        yield _row([name, f"{nobs:,}", count], published, bursts)


def description_rows(nobs: int = 200, count: int = 200) -> Iterator[str]:
    """How often each shape of path is reported, and how often each caution speaks."""
    yield _header("No periods", "One step", "Gradual", "Bursts", "Heavy tails", "No fixed mean")
    for seed, (name, design) in enumerate(DESCRIBED.items()):
        rng, outcomes = np.random.default_rng(seed), []
        for _ in range(count):
            y = design(rng, nobs)
            path, found = find_path(y), run_bootstrap(y, [{1: 1.0}], span=3, max_order=0, draws=99)
            steps = 0 if path.steady_ratio else len(path.periods)
            shapes = [steps == 1, steps == 2, steps == 0, steps > 2]
            wanders = find_wandering(as_observations(y)) is not None
            outcomes.append([*shapes, bool(heavy_share(found)), wanders])
        yield _row([name], outcomes)


def grade_rows(nobs: int = 200, count: int = 100) -> Iterator[str]:
    """How often the page gives each grade."""
    yield _header(*(grade.capitalize() for grade in GRADES))
    options = {"wavelet": "haar", "levels": None, "draws": DRAWS}
    for seed, (name, design) in enumerate(GRADED.items()):
        rng = np.random.default_rng(seed)
        series = [pd.Series(design(rng, nobs)) for _ in range(count)]
        grades = [Variability(weigh(y, None, 0.05, rng=rng, **options)).grade for y in series]
        yield _row([name], [[found == grade for grade in GRADES] for found in grades])


def run() -> list[Figure]:
    y = wavecore.simulate("ar", n=85, root=0, coefficient=0.5).iloc[:, 0].to_numpy()

    def plain() -> None:
        with warnings.catch_warnings(action="ignore"):
            for p, q in product(range(5), repeat=2):
                ARIMA(y, order=(p, 0, q)).fit()
        draws = np.random.default_rng(0).standard_normal((500, 85))
        for level in range(1, 5):
            level_smooth(draws, "haar", level)

    ours = seconds(lambda: wavecore.second_order_stationarity_test(y, weights="all"))
    code = "y = np.random.default_rng(0).normal(size=1000)\n"
    code += "wavecore.second_order_stationarity_test(y, weights='all')"
    time, memory = fresh_process(code)
    return [
        Figure(
            "Bašta's test, 85 points, 4 levels, 499 draws",
            ours,
            "NumPy and statsmodels",
            seconds(plain, 1),
            1 / 5,
        ),
        Figure("The same, 1,000 points, new process", time, "the aim", 20, 1),
        Figure("The same, 1,000 points, new process", memory, "the limit", 500, 1, "MB"),
    ]


if __name__ == "__main__":
    for table in (grade_rows, rejection_rows, description_rows):
        for row in table():
            print(row, flush=True)
        print()
