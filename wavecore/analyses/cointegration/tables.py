"""The tables of the Cointegration analysis."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from wavecore.analyses.blocks import Fold, Table
from wavecore.answers.ties.diagnosis import LABELS, PanelDiagnosis
from wavecore.answers.ties.structure import Combinations
from wavecore.cointegration.result import RankResult
from wavecore.inference.result import TestResult, format_pvalue

TERMS = {"n": "nothing", "c": "a constant", "ct": "a constant and a trend"}
TIED, NOT_TIED, NOT_TESTED = "tied", "no tie found", "not tested"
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


def rank_table(answer: RankResult, others: Mapping[str, RankResult]) -> pd.DataFrame:
    """Eroğlu's (2017) Table 2, with the answer's test first: a row for each null rank."""
    count = len(answer.tests)
    columns: dict[str, Any] = {"Null rank": range(count)}
    columns["Answer p"] = [test.pvalue for test in answer.tests]
    picked = {"Answer": answer.rank}
    for key, result in others.items():
        name = method_name(key, result).removesuffix("'s test")
        if key != "wavestrap":
            symbol = "" if key == "johansen" else " Λ"
            columns[name + symbol] = [test.statistic for test in result.tests]
        columns[f"{name} p"], picked[name] = [test.pvalue for test in result.tests], result.rank
    columns["Picked by"] = [
        ", ".join(name for name, rank in picked.items() if rank == row) for row in range(count)
    ]
    return pd.DataFrame(columns)


def integration_table(checked: pd.DataFrame) -> pd.DataFrame:
    columns = {
        "Allowing for": checked["trend"].map(TERMS),
        "Unit-root p": checked["p"],
        "Verdict": checked["grade"],
        "Treat as": checked["order"].map(_ORDERS).fillna("unclear"),
        "Estimated d": checked["d"],
    }
    return pd.DataFrame(columns).rename_axis("Series").reset_index()


def weights(name: str, sums: Combinations) -> Fold:
    frame = sums.weights.rename_axis("Series").reset_index()
    return Fold(f"{name} as a table", [Table(name, frame, sortable=True)])


def pair_readings(pairs: pd.DataFrame) -> pd.Series:
    return pairs["Tied"].map({True: TIED, False: NOT_TIED}).where(pairs["p"].notna(), NOT_TESTED)


def pairs_table(pairs: pd.DataFrame) -> pd.DataFrame:
    return pairs.drop(columns="Tied").assign(Reading=pair_readings(pairs))


def residual_table(results: Mapping[str, TestResult], alpha: float) -> pd.DataFrame:
    rows = [
        (name, x.statistic, x.pvalue, x.nobs, TIED if x.rejects(alpha) else NOT_TIED)
        for name, x in results.items()
    ]
    return pd.DataFrame(rows, columns=["Test", "Statistic", "p", "Observations", "Reading"])


def parts_table(parts: Mapping[str, PanelDiagnosis], heading: str) -> pd.DataFrame:
    """A row for each group of columns, or each side of a date."""
    rows = [
        {
            heading: label,
            "Series": found.panel.count,
            "Observations": found.panel.nobs,
            "Allowing for": TERMS[found.trend],
            "Rank 0 p": found.answer.tests[0].pvalue,
            "Relations": found.rank,
            "Common trends": found.panel.count - found.rank,
        }
        for label, found in parts.items()
    ]
    return pd.DataFrame(rows)
