"""The verdict on every column of a table, with false-discovery control."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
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
    if len(edges) <= 2:
        series = as_observations(column)
        return series, " ".join(series.notes)
    start, stop = max(edges.reshape(-1, 2), key=lambda run: (run[1] - run[0], run[0]))
    series = as_observations(column.iloc[start:stop])
    if series.frequency == "undated":
        series = Observations(series.values, pd.RangeIndex(start + 1, stop + 1), series.name)
    return series, wording.stretch_used(series.place(0), series.place(-1))


def untested_row(problem: str) -> dict[str, Any]:
    return {"verdict": UNTESTED, "grade": UNTESTED, "problem": problem, "note": ""}


def verdict_row(verdict: Verdict, *notes: str) -> dict[str, Any]:
    """One column's row. "otherwise" has its grade and order if its rejection does not hold up."""
    said = [*notes, *(step.text for step in wording.treatment_steps(verdict.treated))]
    if verdict.breaks.clear:
        said.append(wording.breaks_headline(verdict))
    elif verdict.breaks:
        said.append(f"It may have {wording.breaks_named(verdict.breaks, verdict.series)}.")
    if verdict.memory:
        said.append(f"It may have long memory (d = {verdict.memory.estimate:.2f}).")
    if verdict.explosive_root:
        said.append("It is explosive.")
    otherwise = {
        "grade": verdict.grade_if(rejected=False),
        "order": verdict.order_if(rejected=False),
    }
    return {
        "nobs": verdict.nobs - len(verdict.spikes),
        "trend": verdict.trend,
        "pvalue": verdict.pvalue,
        "odds": verdict.odds,
        "grade": verdict.grade,
        "order": verdict.order,
        "otherwise": otherwise,
        "problem": "",
        "note": " ".join(filter(None, said)),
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
        if not rejected:
            row |= row["otherwise"]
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
    spikes: str = "auto",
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
    $spikes

    Returns
    -------
    pandas.DataFrame
        One row for each column. ``pvalue`` and ``odds`` are those of ``diagnose``, and ``qvalue``
        is the p-value adjusted for false discoveries. ``verdict`` follows ``qvalue``; so do
        ``grade`` and ``order``, which also use the odds and any clear breaks. ``note`` names any
        spikes, breaks and other steps, and ``problem`` says why a column was not tested.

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
    check_options(trend, transform, season, draws, spikes)
    checks.generator(rng)
    options = {"trend": trend, "alpha": checks.significance(alpha), "draws": draws, "rng": rng}
    options |= {"transform": transform, "season": season, "spikes": spikes}
    rows = [_row(table.iloc[:, position], options) for position in steps(range(table.shape[1]))]
    return screen_table(list(table.columns), rows, alpha)
