"""The combined test on every column of a table, with false-discovery control."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Seed
from wavecore.errors import InputError
from wavecore.inference.sampling import check_draws
from wavecore.progress import steps
from wavecore.series.detrending import TRENDS
from wavecore.series.validation import testable
from wavecore.unitroot.combined import combined_unit_root_test
from wavecore.unitroot.diagnosis import choose_trend, order_from_differences
from wavecore.unitroot.trend_choice import AUTO

MAX_COLUMNS = 2000
STATIONARY, UNIT_ROOT, UNTESTED = "stationary", "unit root not rejected", "not tested"
_COLUMNS = {
    "nobs": "Int64",
    "trend": "str",
    "pvalue": float,
    "qvalue": float,
    "verdict": "str",
    "order": "Int64",
    "problem": "str",
}


def screen_each(
    names: Sequence[Any],
    load: Callable[[int], Any],
    rows: int,
    *,
    trend: str,
    alpha: float,
    draws: int,
    rng: Seed,
) -> pd.DataFrame:
    """Screen the series ``load(0)``, ``load(1)``, …, each of at most ``rows`` observations."""
    from scipy.stats import false_discovery_control

    checks.choice("trend", trend, [*TRENDS, AUTO])
    checks.whole("The number of columns", len(names), 1, MAX_COLUMNS)
    check_draws(draws, rows * len(names))
    checks.generator(rng)
    alpha = checks.significance(alpha)
    found: list[dict[str, Any]] = [{"verdict": UNTESTED, "problem": ""} for _ in names]

    def test_levels() -> None:
        for position in steps(range(len(names))):
            try:
                series = testable(load(position))
                terms = choose_trend(series, trend)
                result = combined_unit_root_test(series, trend=terms, draws=draws, rng=rng)
                found[position] |= {"nobs": result.nobs, "trend": terms, "pvalue": result.pvalue}
            except InputError as error:
                found[position]["problem"] = str(error)

    def decide() -> None:
        tested = [position for position, row in enumerate(found) if "pvalue" in row]
        qvalues = false_discovery_control([found[position]["pvalue"] for position in tested])
        for position, qvalue in steps(list(zip(tested, np.ravel(qvalues), strict=True))):
            found[position] |= {"qvalue": qvalue, "verdict": STATIONARY, "order": 0}
            if qvalue > alpha + 1e-12:
                order = order_from_differences(testable(load(position)), alpha, draws, rng)[0]
                found[position] |= {"verdict": UNIT_ROOT, "order": order}

    for stage in steps((test_levels, decide)):
        stage()
    index = pd.Index(names, name="series", tupleize_cols=False)
    return pd.DataFrame(found, index, list(_COLUMNS)).astype(_COLUMNS)


def screen(
    frame: Any, *, trend: str = "c", alpha: float = 0.05, draws: int = 999, rng: Seed = 0
) -> pd.DataFrame:
    """Test every column for a unit root. The result has a row a series.

    ``qvalue`` is the Benjamini–Hochberg adjusted ``pvalue``, and ``verdict`` and ``order``
    follow it. Missing values at a column's ends are left out. A column that cannot be tested
    has its reason under ``problem``. ``trend="auto"`` chooses the terms column by column.

    >>> noise = np.random.default_rng(1).normal(size=200)
    >>> screen(pd.DataFrame({"noise": noise, "walk": noise.cumsum()}))["order"].tolist()
    [0, 1]
    """
    try:
        table = pd.DataFrame(frame)
    except (TypeError, ValueError) as error:
        raise InputError("A table is needed here, with a column for each series.") from error

    def load(position: int) -> pd.Series:
        column = table.iloc[:, position]
        present = np.flatnonzero(column.notna())
        return column.iloc[present[0] : present[-1] + 1] if present.size else column

    return screen_each(
        list(table.columns), load, len(table), trend=trend, alpha=alpha, draws=draws, rng=rng
    )
