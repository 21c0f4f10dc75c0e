"""The verdict on every column of a table, with false-discovery control."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.grades import TREATED_AS_STATIONARY, grade_of
from wavecore.answers.persistence import wording
from wavecore.answers.persistence.verdict import Verdict, check_options, judge
from wavecore.checks import Seed
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.observations import Observations, as_observations
from wavecore.progress import steps
from wavecore.series.seasonal_adjustment import SeasonOption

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
    "grade": "str",
    "odds": float,
    "note": "str",
}


def _longest_stretch(column: pd.Series) -> tuple[Observations, str]:
    """The longest run without a gap (the latest, if several tie), and a note if others are lost."""
    edges = np.flatnonzero(np.diff(column.notna().to_numpy(), prepend=False, append=False))
    if not edges.size:
        return as_observations(column), ""
    start, stop = max(edges.reshape(-1, 2), key=lambda run: (run[1] - run[0], run[0]))
    series = as_observations(column.iloc[start:stop])
    if series.frequency == "undated":
        series = Observations(series.values, pd.RangeIndex(start + 1, stop + 1), series.name)
    note = wording.stretch_used(series.place(0), series.place(-1)) if len(edges) > 2 else ""
    return series, note


def untested_row(problem: str) -> dict[str, Any]:
    return {"verdict": UNTESTED, "grade": UNTESTED, "problem": problem, "note": ""}


def verdict_row(verdict: Verdict, note: str) -> dict[str, Any]:
    """One column's row, with the order that it has unless it is found stationary."""
    notes = [note, *(x.text for x in wording.steps_taken(verdict) if x.kind in ("logs", "season"))]
    if verdict.shift:
        notes.append(wording.headline(verdict))
    return {
        "nobs": verdict.nobs,
        "trend": verdict.trend,
        "pvalue": verdict.pvalue,
        "odds": verdict.odds,
        "order": verdict.order_if_differenced,
        "problem": "",
        "note": " ".join(filter(None, notes)),
    }


def screen_table(
    names: Sequence[Any], rows: Sequence[dict[str, Any]], alpha: float
) -> pd.DataFrame:
    """The rows as a table, each tested one with its adjusted p-value and the grade that follows."""
    from scipy.stats import false_discovery_control

    rows = [dict(row) for row in rows]
    tested = [row for row in rows if "pvalue" in row]
    qvalues = np.ravel(false_discovery_control([row["pvalue"] for row in tested]))
    for row, qvalue in zip(tested, qvalues, strict=True):
        rejected = qvalue <= alpha + 1e-12
        row["qvalue"], row["verdict"] = qvalue, STATIONARY if rejected else UNIT_ROOT
        row["grade"] = grade_of(row["odds"], rejected=rejected)
        if row["grade"] in TREATED_AS_STATIONARY:
            row["order"] = 0
    index = pd.Index(names, name="series", tupleize_cols=False)
    table = pd.DataFrame(rows, index, list(_COLUMNS)).astype(_COLUMNS)
    table.attrs["alpha"] = alpha
    return table


def _row(column: pd.Series, options: dict[str, Any]) -> dict[str, Any]:
    note = ""
    try:
        series, note = _longest_stretch(column)
        return verdict_row(judge(series, **options), note)
    except InputError as error:
        return untested_row(f"{note} {error}".strip())


@shared_options
def screen(
    frame: Any,
    *,
    trend: str = "c",
    alpha: float = 0.05,
    draws: int = 999,
    rng: Seed = 0,
    transform: str = "level",
    season: SeasonOption = "auto",
) -> pd.DataFrame:
    """Test every column of a table for a unit root, allowing for how many are tested.

    Parameters
    ----------
    frame : pandas.DataFrame or array_like
        A series in each column, with time down the rows. A column with gaps is tested on its
        longest complete stretch. Whatever is "auto" is chosen column by column.
    $trend_or_auto
    $alpha
    $draws
    $rng
    $transform
    $season

    Returns
    -------
    pandas.DataFrame
        One row for each column. ``pvalue`` and ``odds`` are those of ``diagnose``, and ``qvalue``
        is the p-value adjusted for false discoveries. ``verdict`` follows ``qvalue``; so do
        ``grade`` and ``order``, which also use the odds. ``note`` says what was done to the
        series, and ``problem`` why a column could not be tested.

    References
    ----------
    Benjamini and Hochberg (1995).

    Examples
    --------
    >>> import numpy as np, pandas as pd, wavecore
    >>> noise = np.random.default_rng(1).normal(size=200)
    >>> wavecore.screen(pd.DataFrame({"noise": noise, "walk": noise.cumsum()}))["grade"].tolist()
    ['stationary', 'unit root']
    """
    try:
        table = pd.DataFrame(frame)
    except (TypeError, ValueError) as error:
        raise InputError("A table is needed here, with a column for each series.") from error
    checks.whole("The number of columns", table.shape[1], 1, MAX_COLUMNS)
    check_options(trend, transform, season, draws)
    checks.generator(rng)
    options = {"trend": trend, "alpha": checks.significance(alpha), "draws": draws, "rng": rng}
    options |= {"transform": transform, "season": season}
    rows = [_row(table.iloc[:, position], options) for position in steps(range(table.shape[1]))]
    return screen_table(list(table.columns), rows, alpha)
