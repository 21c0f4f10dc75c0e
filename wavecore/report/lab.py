"""The Simulation lab's settings, and its studies as curves and sentences."""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd

from wavecore.data.dataset import Dataset
from wavecore.data.wording import quoted
from wavecore.errors import InputError
from wavecore.report.python import call
from wavecore.report.tables import Formats
from wavecore.simulation.cells import SCHEMES, Cell
from wavecore.simulation.local_power import Curve
from wavecore.simulation.processes import KINDS, Process, simulate
from wavecore.simulation.study import grid_cells
from wavecore.simulation.trials import LABELS, SYSTEM_TESTS
from wavecore.unitroot.ratio import METHODS, RatioTest
from wavecore.unitroot.registry import TESTS, option_names

MAX_CELLS, MAX_VALUES = 200, 5_000_000_000
"""On the page. The command line takes more."""
AXES = {"root": "Root", "coefficient": "Coefficient", "n": "Observations"}
FORMATS: Formats = dict.fromkeys(("rate", "error", "ours", "allowed"), "{:.3f}".format) | {
    "root": "{:g}".format,
    "coefficient": "{:g}".format,
    "gap": "{:+.3f}".format,
    "within": lambda agrees: "yes" if agrees else "no",
}


@dataclass(frozen=True)
class LabSettings:
    """The process to look at, and the study. A blank list of values takes the process's own."""

    process: str = "ma"
    n: int = 100
    root: float = 1.0
    coefficient: float = 0.0
    drift: float = 0.0
    slope: float = 0.0
    outlier_size: float = 0.0
    outlier_share: float = 0.05
    start: str = "zero"
    seed: int = 0
    tests: tuple[str, ...] = ("Variance ratio", "ADF", "Phillips–Perron")
    trend: str = "c"
    roots: str | None = "1, 0.95, 0.9, 0.8"
    coefficients: str | None = None
    lengths: str | None = None
    replications: int = 1000
    alpha: float = 0.05
    scheme: str = "full"
    size_adjusted: bool = False
    preset: str = "nielsen-3"
    preset_replications: int = 1000

    @property
    def parameters(self) -> dict[str, Any]:
        """The keywords of ``simulate`` that differ from its defaults."""
        chosen = asdict(self) | {"outlier_share": self.outlier_share * bool(self.outlier_size)}
        return {k: chosen[k] for k, x in asdict(Process()).items() if chosen.get(k, x) != x}


def simulated_data(parameters: dict[str, Any], seed: int) -> Dataset:
    recipe = call("simulate", None, **parameters, rng=seed)
    return Dataset(
        simulate(**parameters, rng=seed),
        "undated",
        name=f"Simulated: {KINDS[parameters.get('process', 'ma')].label}",
        credit=f"Simulated by {recipe}.",
        simulated=True,
    )


def offered_tests(process: str, trend: str) -> dict[str, tuple[str, dict[str, Any]]]:
    """Under its name, each test that suits the process and the terms, with its options."""
    terms: dict[str, Any] = {"trend": trend}
    if Process(process, coefficient=KINDS[process].usual).design:
        return {
            "Wavelet rank test": ("cointegration_rank", terms),
            "Wavelet rank test, wavestrap": ("cointegration_rank", terms | {"method": "wavestrap"}),
            "Nielsen's rank test": ("cointegration_rank", terms | {"wavelet": None}),
            "Engle–Granger": ("residual_cointegration", terms | {"test": "engle_granger"}),
        } | {LABELS[key]: (key, terms) for key in SYSTEM_TESTS[1:]}
    tests = {LABELS["combined"]: ("combined", terms)}
    for key, test in TESTS.items():
        if "trend" not in option_names(key):
            tests[test.label] = key, {}
        elif trend in test.trends:
            tests[test.label] = key, terms
        for method in list(METHODS)[1:] if issubclass(test, RatioTest) else ():
            tests[f"{test.label}, {METHODS[method]}"] = key, terms | {"method": method}
    tests["Variance ratio, GLS"] = "variance_ratio", terms | {"detrend": "gls"}
    for statistic in ("sd", "spearman"):
        options = {"statistic": statistic, "max_order": 1}
        tests[f"Variability (Bašta), {statistic}"] = "second_order_stationarity", options
    return tests


def _numbers(text: str, label: str) -> list[float]:
    try:
        numbers = [float(word) for word in re.findall(r"[^\s,;]+", text.replace("−", "-"))]
    except ValueError:
        numbers = []
    if not numbers:
        raise InputError(f"{label} must be numbers such as 1, 0.9, 0.8, not {quoted(text)}.")
    return list(dict.fromkeys(int(x) if x.is_integer() else x for x in numbers))


def study_arguments(chosen: LabSettings) -> tuple[list[Any], dict[str, Any], dict[str, Any]]:
    """The tests, the grid and the settings."""
    offered, grid = offered_tests(chosen.process, chosen.trend), chosen.parameters
    lists = {"root": chosen.roots, "coefficient": chosen.coefficients, "n": chosen.lengths}
    if not KINDS[chosen.process].has_root:
        del lists["root"]
    grid |= {name: _numbers(text, AXES[name]) for name, text in lists.items() if text}
    names = ("replications", "alpha", "scheme", "size_adjusted")
    return [offered[name] for name in chosen.tests], grid, {k: getattr(chosen, k) for k in names}


def study_cells(chosen: LabSettings) -> list[Cell]:
    tests, grid, settings = study_arguments(chosen)
    cells = grid_cells(tests, grid, MAX_CELLS, **settings, seed=chosen.seed)
    if sum(cell.values for cell in cells) > MAX_VALUES:
        raise InputError(
            f"This page simulates at most {MAX_VALUES:,} values a study. Use fewer replications or "
            "the pooled scheme, or run “wavecore study” from the command line."
        )
    return cells


def python(chosen: LabSettings) -> str:
    tests, grid, settings = study_arguments(chosen)
    return call("run_study", repr(tests), **grid, **settings, rng=chosen.seed)


def named(table: pd.DataFrame, cells: Sequence[Cell], names: Sequence[str]) -> pd.DataFrame:
    """The study's table with the page's names for the tests, and no empty columns."""
    labels = dict(zip(dict.fromkeys(cell.label for cell in cells), names, strict=True))
    table = table.assign(test=table["test"].map(labels))
    return table.loc[:, table.ne("").any()]


def study_curves(table: pd.DataFrame) -> tuple[str, dict[str, Curve]]:
    """The parameter with the most values, and a curve along it for each value of the others."""
    table = table.dropna(subset="rate")
    axis = max(AXES, key=lambda name: table[name].nunique())
    others = [name for name in AXES if name != axis and table[name].nunique() > 1]
    curves = {}
    for (test, *values), rows in table.sort_values(axis).groupby(["test", *others], sort=False):
        name = ", ".join([test, *(f"{k} {x:g}" for k, x in zip(others, values, strict=True))])
        curves[name] = Curve(*(rows[column].to_numpy(float) for column in (axis, "rate", "error")))
    return axis, curves


def read_study(table: pd.DataFrame, cells: Sequence[Cell]) -> str:
    """The worst false alarms and the best power, where the null is plain."""
    first, said = cells[0], []
    opposite = table["test"].str.match("KPSS|Variability")
    plain = (
        table[~opposite & table["rate"].notna()]
        if KINDS[first.process.process].has_root
        else table[:0]
    )
    if len(null := plain[plain["root"] == 1]):
        row = null.loc[null["rate"].idxmax()]
        said.append(
            f"At root 1 the rates are false alarms, and should be {100 * first.alpha:g}%; the "
            f"highest is {row['rate']:.1%} ({row['test']})."
        )
    if len(rest := plain[plain["root"] < 1]):
        means = rest.groupby("test")["rate"].mean()
        said.append(
            f"Below 1 they are power, on average highest for {means.idxmax()} ({means.max():.0%})."
        )
    if opposite.any():
        said.append("KPSS and Bašta's test have stationarity as their null.")
    if resampled := next((cell for cell in cells if cell.resampled), None):
        draws = "" if resampled.pooled else f", with {resampled.draws} draws"
        said.append(f"The scheme of the resampled tests is {SCHEMES[resampled.scheme]}{draws}.")
    return " ".join([*said, "The bands are two Monte Carlo errors to each side."])
