"""The numbers of the unit-root table: for each kept cell, its tests and its order."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from wavecore.analyses.blocks import Block
from wavecore.analyses.cache import cached
from wavecore.analyses.running import heavy
from wavecore.analyses.unit_root.context import diagnosed, run_test
from wavecore.analyses.unit_root.settings import (
    SingleTestSettings,
    UnitRootSettings,
    single_test_options,
)
from wavecore.answers.persistence.diagnosis import Diagnosis
from wavecore.data.preparation import Prepared, prepare
from wavecore.errors import InputError
from wavecore.inference.result import TestResult
from wavecore.notebook.model import Kept, Notebook, PaperTable
from wavecore.series.logs import named_as_rate_or_log
from wavecore.unitroot.adf import ADF
from wavecore.unitroot.mackinnon import with_mackinnon
from wavecore.unitroot.registry import TESTS
from wavecore.unitroot.zivot_andrews import ZivotAndrews

LEVELS, DIFFERENCES, ORDER = "Levels", "First differences", "Order"
ORDERS = ("I(0)", "I(1)", "I(2)", "unclear")
_VALUES_A_SECOND = 2e6
"""Roughly how many values, real or resampled, one core tests in a second."""

Options = dict[str, dict[str, Any]]
"""The keywords of each test's public function, under the test's key."""
Outcome = TestResult | str
"""A result, or the reason for none."""


@dataclass(frozen=True, eq=False)
class Row:
    """``results`` are under the form and the test's key. ``is_relogged`` if its cell has levels."""

    cell: Kept
    prepared: Prepared
    trend: str
    is_adjusted: bool
    is_relogged: bool
    options: dict[str, Options]
    results: dict[str, dict[str, Outcome]]
    order: str
    verdict: Diagnosis

    @property
    def is_disputed(self) -> bool:
        """Whether Wavecore's own verdict on this series has another order than the table's."""
        return self.order != ORDERS[self.verdict.order]

    def each(self) -> Iterator[tuple[str, str, Outcome]]:
        for form, results in self.results.items():
            for key, result in results.items():
                yield form, key, result


def gathered(notebook: Notebook, table: PaperTable) -> list[Kept]:
    """The unit-root cells between this table and the one before it. If there are none, all."""
    every: list[Kept] = []
    since_last: list[Kept] = []
    for cell in notebook.cells:
        if cell.id == table.id and since_last:
            return since_last
        if isinstance(cell, PaperTable):
            # A student's own table takes no rows from the one that was handed out.
            if cell.locked or not table.locked:
                since_last = []
        elif isinstance(cell, Kept) and cell.analysis == "unit_root":
            every.append(cell)
            since_last.append(cell)
    return every


def has_logs(cells: Sequence[Kept]) -> bool:
    for cell in cells:
        with suppress(InputError):
            if cached(prepare, cell.work.data, cell.work.preparation).transform == "log":
                return True
    return False


def _logged(cell: Kept, prepared: Prepared) -> Prepared:
    """In logs, if that was left to the data and it is positive, and no rate or spread."""
    chosen = cell.work.preparation
    if chosen.transform != "auto" or prepared.transform == "log" or chosen.minus:
        return prepared
    named = f"{prepared.series.name} {prepared.labels[str(prepared.series.name)]}"
    if named_as_rate_or_log(named) or prepared.series.min() <= 0:
        return prepared
    return cached(prepare, cell.work.data, replace(chosen, transform="log"))


def takes_lag_rule(key: str) -> bool:
    return issubclass(TESTS[key], ADF | ZivotAndrews)


def has_mackinnon_pvalue(key: str, options: dict[str, Any]) -> bool:
    """The modified AIC shifts the statistic in short samples, so it keeps its own p-values."""
    return key in ("adf", "phillips_perron") and options.get("lags") != "maic"


def _options(cell: Kept, table: PaperTable, trend: str) -> Options:
    """The table's lags, but for the test that the cell set up under "One test, your way"."""
    own, shared = cell.work.settings(SingleTestSettings), cell.work.settings(UnitRootSettings)
    found = {}
    for key in table.tests:
        single = own if own.test == key else SingleTestSettings(key)
        found[key] = single_test_options(single, trend, shared)
        if takes_lag_rule(key):
            found[key].setdefault("lags", table.lags)
    return found


def _outcome(key: str, y: pd.Series, options: dict[str, Any]) -> Outcome:
    try:
        result = run_test(key, y, **options)
    except InputError as error:
        return str(error)
    return with_mackinnon(result) if has_mackinnon_pvalue(key, options) else result


def _run_tests(y: pd.Series, forms: dict[str, Options]) -> dict[str, dict[str, Outcome]]:
    series = {LEVELS: y, DIFFERENCES: y.diff().iloc[1:]}
    return {
        form: {key: _outcome(key, series[form], options) for key, options in tests.items()}
        for form, tests in forms.items()
    }


def leading_test(table: PaperTable) -> str:
    """The test that gives the order: the first whose null is a unit root, or else the first."""
    return next((key for key in table.tests if TESTS[key].null_is_unit_root), table.tests[0])


def _order(levels: Outcome, differences: Outcome, verdict: Diagnosis) -> str:
    """Failing twice to reject is no proof of I(2), so that needs the verdict's word too."""
    for order, result in zip(ORDERS, (levels, differences), strict=False):
        if isinstance(result, str):
            return "unclear"
        if result.rejects(0.05) != result.null_is_stationarity:
            return order
    return "I(2)" if verdict.order == 2 else "unclear"


def table_row(cell: Kept, table: PaperTable, *, logs: bool) -> Generator[Block, None, Row]:
    as_kept = cached(prepare, cell.work.data, cell.work.preparation)
    prepared = _logged(cell, as_kept) if logs else as_kept
    # The series and the terms are those of the verdict, with any season taken out.
    typed, chosen = prepared.as_typed.iloc[:, 0], cell.work.settings(UnitRootSettings)
    found = cached(diagnosed, prepared.series, typed, chosen)
    y, trend, lead = found.series, found.trend, leading_test(table)
    # Differencing turns a trend into a constant.
    changes = _options(cell, table, "n" if trend == "n" else "c")
    forms = {
        LEVELS: _options(cell, table, trend),
        DIFFERENCES: changes if table.differences else {lead: changes[lead]},
    }
    passes = sum(1 + x.get("draws", 0) for tests in forms.values() for x in tests.values())
    seconds = len(y) * passes / _VALUES_A_SECOND
    results = yield from heavy("Fill in the table", seconds, _run_tests, y, forms)
    order = _order(results[LEVELS][lead], results[DIFFERENCES][lead], found)
    if not table.differences:
        forms, results = {LEVELS: forms[LEVELS]}, {LEVELS: results[LEVELS]}
    is_adjusted, is_relogged = bool(found.judged.seasons), prepared is not as_kept
    return Row(cell, prepared, trend, is_adjusted, is_relogged, forms, results, order, found)
