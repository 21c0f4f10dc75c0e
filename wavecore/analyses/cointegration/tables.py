"""The tables of the Cointegration analysis."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from wavecore.amounts import amount
from wavecore.analyses.blocks import Table
from wavecore.answers.ties.diagnosis import LABELS, PanelDiagnosis
from wavecore.answers.ties.grades import NO_TIE, TIED
from wavecore.cointegration.correction_result import ErrorCorrection
from wavecore.cointegration.result import RankResult
from wavecore.inference.result import TestResult, format_pvalue

TERMS = {
    "c": "a constant",
    "drift": "a drift, but no trend in the gap",
    "ct": "a constant and a trend",
    "n": "nothing",
}
_ORDERS = {0: "I(0)", 1: "I(1)", 2: "possibly I(2)"}


def _pvalue(pvalue: float) -> str:
    return "" if np.isnan(pvalue) else format_pvalue(pvalue)


def table(name: str, frame: pd.DataFrame, sortable: bool = False) -> Table:
    """A table whose columns that end in "p" hold p-values."""
    formats = {
        str(heading): _pvalue if str(heading).split()[-1] == "p" else "{:.2f}".format
        for heading, column in frame.items()
        if pd.api.types.is_float_dtype(column)
    }
    return Table(name, frame, formats, sortable)


def method_name(key: str, result: RankResult | None = None) -> str:
    without_wavelet = key == "wavelet" and result is not None and not result.settings["wavelet"]
    return "Nielsen's test" if without_wavelet else LABELS[key]


def picked_ranks(others: Mapping[str, RankResult]) -> dict[str, int]:
    return {method_name(key, result): result.rank for key, result in others.items()}


def rank_table(found: PanelDiagnosis, others: Mapping[str, RankResult]) -> pd.DataFrame:
    """Eroğlu's (2017) Table 2, after the answer's own tests: a row for each null rank."""
    columns: dict[str, Any] = {"Null rank": range(found.panel.count)}
    columns["Main search p"] = [test.pvalue for test in found.answer.tests]
    for check, search in list(zip(found.checks, found.weighed.searches.values(), strict=False))[1:]:
        untested = [np.nan] * (found.panel.count - len(search.pvalues))
        columns[f"{check.label} p"] = [*search.pvalues, *untested]
    if found.weighed.ratio is not None:
        columns["Eroğlu, wild p"] = found.weighed.ratio
    for key, result in others.items():
        name = method_name(key, result).removesuffix("'s test")
        if key != "wavestrap":
            symbol = "" if key == "johansen" else " Λ"
            columns[name + symbol] = [test.statistic for test in result.tests]
        columns[f"{name} p"] = [test.pvalue for test in result.tests]
    return pd.DataFrame(columns)


def _coefficient(value: float) -> str:
    return "" if np.isnan(value) else amount(value, digits=4)


def _error(value: float) -> str:
    return f"({amount(value, digits=2)})" if value > 0 else ""


def model_table(model: ErrorCorrection) -> Table:
    """β and α with their errors in brackets, as papers print them, and each series' role."""
    headings = ["Weight β", "Error of β", "Adjustment α", "Error of α"]
    frame = model.to_frame().set_axis(headings, axis=1).reset_index(names=["Relation", "Term"])
    blanks = len(model.terms)
    frame["Role"] = [*model.roles, *[""] * blanks] * model.rank
    if model.rank == 1:
        frame = frame.drop(columns="Relation")
    formats = dict(zip(headings, [_coefficient, _error] * 2, strict=True))
    return Table("Error-correction model", frame, formats, essential=True)


def integration_table(checked: pd.DataFrame) -> pd.DataFrame:
    columns = {
        "Allowing for": checked["trend"].map(TERMS),
        "Unit-root p": checked["p"],
        "Verdict": checked["grade"],
        "Treat as": checked["order"].map(_ORDERS).fillna("unclear"),
        "Estimated d": checked["d"],
    }
    return pd.DataFrame(columns).rename_axis("Series").reset_index()


def pairs_table(pairs: pd.DataFrame) -> pd.DataFrame:
    return pairs.drop(columns="Tied").rename(columns={"Alone": "If tested alone"})


def bounds_table(result: TestResult, alpha: float) -> pd.DataFrame:
    """Both statistics beside their bounds, at ``alpha`` if that is a usual level."""
    found = result.details
    level = alpha if alpha in found["bounds"] else 0.05
    rows = [
        ("F", result.statistic, *found["bounds"][level]),
        ("t", found["t_statistic"], *found["t_bounds"][level]),
    ]
    bounds = [f"{level:.0%} bound, {order}" for order in ("all I(0)", "all I(1)")]
    return pd.DataFrame(rows, columns=["Statistic", "Value", *bounds])


def residual_table(results: Mapping[str, TestResult], alpha: float) -> pd.DataFrame:
    rows = [
        (name, x.statistic, x.pvalue, x.nobs, TIED if x.rejects(alpha) else NO_TIE)
        for name, x in results.items()
    ]
    return pd.DataFrame(rows, columns=["Test", "Statistic", "p", "Observations", "Reading"])


def rank_range(found: PanelDiagnosis) -> str:
    low, high = found.ranks[0], found.ranks[-1]
    return str(low) if low == high else f"{low} to {high}"


def parts_table(parts: Mapping[str, PanelDiagnosis], heading: str) -> pd.DataFrame:
    """A row for each group of columns, or each side of a date."""
    rows = [
        {
            heading: label,
            "Series": found.panel.count,
            "Observations": found.panel.nobs,
            "Allowing for": TERMS[found.trend],
            "Answer": found.grade,
            "Relations": found.rank,
            "Checks find": rank_range(found),
        }
        for label, found in parts.items()
    ]
    return pd.DataFrame(rows)
