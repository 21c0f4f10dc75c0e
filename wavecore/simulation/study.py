"""Size and power of any tests, on any grid of processes."""

import os
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import asdict
from itertools import product
from math import prod
from typing import Any

import numpy as np
import pandas as pd

from wavecore.checks import Seed
from wavecore.errors import InputError
from wavecore.simulation.cells import Cell, Outcome
from wavecore.simulation.checkpoint import Checkpoint
from wavecore.simulation.executors import open_executor, run_cells
from wavecore.simulation.processes import PARAMETERS, Process, check_parameters

MAX_CELLS = 5000
_ALWAYS_SHOWN = ("process", "n", "root", "coefficient")


def _several(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple | range | np.ndarray) else [value]


def grid_cells(
    tests: Any, grid: Mapping[str, Any], most: int = MAX_CELLS, **settings: Any
) -> list[Cell]:
    """A cell for each test and each combination of the grid's values."""
    check_parameters(grid)
    axes, tests = {name: _several(values) for name, values in grid.items()}, _several(tests)
    count = len(tests) * prod(map(len, axes.values()))
    if not 0 < count <= most:
        raise InputError(
            f"The study has {count:,} cells; from 1 to {most:,} are accepted. Give at least "
            "one test and one value of each parameter, or split a larger study."
        )
    processes = [Process(**dict(zip(axes, x, strict=True))) for x in product(*axes.values())]
    cells = []
    for test in tests:
        key, options = test if isinstance(test, list | tuple) and len(test) == 2 else (test, {})
        if not isinstance(options, Mapping):
            raise InputError('Give a test\'s options as a mapping: ("adf", {"trend": "ct"}).')
        cells += [Cell(key, process, dict(options), **settings) for process in processes]
    return cells


def study_table(cells: Sequence[Cell], outcomes: Mapping[str, Outcome]) -> pd.DataFrame:
    """A row for each finished cell, in the cells' order. Unused parameters are left out."""
    defaults = asdict(Process())
    shown = [
        name
        for name in PARAMETERS
        if name in _ALWAYS_SHOWN or any(getattr(c.process, name) != defaults[name] for c in cells)
    ]
    rows = [
        [
            cell.label,
            *(getattr(cell.process, name) for name in shown),
            cell.scheme if cell.resampled else "size-adjusted" * cell.size_adjusted,
            cell.replications,
            *outcomes[cell.key],
        ]
        for cell in cells
        if cell.key in outcomes
    ]
    columns = ["test", *shown, "scheme", "replications", *Outcome._fields]
    return pd.DataFrame(rows, columns=columns).astype({"rate": float, "error": float})


def complete(
    cells: Sequence[Cell],
    executor: Executor | str | int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> dict[str, Outcome]:
    """Run the cells that the checkpoint lacks, and return all outcomes by key."""
    finished = Checkpoint(checkpoint)
    missing = finished.missing(cells)
    with open_executor(executor, len(missing)) as pool:
        run_cells(missing, pool, finished)
    return finished.outcomes


def run_study(
    tests: Any,
    *,
    replications: int = 2000,
    alpha: float = 0.05,
    scheme: str = "full",
    draws: int = 199,
    size_adjusted: bool = False,
    rng: Seed = 0,
    executor: Executor | str | int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    **grid: Any,
) -> pd.DataFrame:
    """How often each test rejects on each process: a row a cell, with ``rate`` and its ``error``.

    ``tests`` lists names, or pairs of a name and options: ``["adf", ("variance_ratio", {"method":
    "sieve"})]``. ``grid`` takes ``process`` and the parameters of ``simulate``, each a value or a
    list. A resampled test runs ``draws`` draws on each series (``scheme="full"``), or one draw on
    each, pooled (``"pooled"``). ``size_adjusted`` takes critical values from the same process with
    root 1.

    ``executor`` is a number of local workers (by default, one a core), the address of a Dask
    scheduler, or a ``concurrent.futures.Executor``. The results do not depend on it. Cells found
    in the ``checkpoint`` file are not run again.

    >>> run_study(["adf"], root=[1, 0.5], replications=200, executor=1)["rate"].gt(0.5).tolist()
    [False, True]
    """
    seed = int(rng.integers(2**63)) if isinstance(rng, np.random.Generator) else rng
    cells = grid_cells(
        tests,
        grid,
        replications=replications,
        alpha=alpha,
        scheme=scheme,
        draws=draws,
        size_adjusted=size_adjusted,
        seed=seed,
    )
    return study_table(cells, complete(cells, executor, checkpoint))
