"""Kept unit-root cells as the table of an applied paper: a row for each series, with stars."""

from collections import Counter
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from wavecore.analyses.blocks import Block, Blocks, Code, Fold, Methods, Note, Problem, Table
from wavecore.analyses.cache import cached, digest
from wavecore.analyses.datasets import data_name
from wavecore.analyses.python import call
from wavecore.analyses.running import heavy
from wavecore.analyses.unit_root.context import run_test
from wavecore.analyses.unit_root.settings import (
    SingleTestSettings,
    UnitRootSettings,
    single_test_options,
)
from wavecore.answers.persistence.diagnosis import diagnose
from wavecore.data.preparation import Prepared, prepare
from wavecore.data.wording import listed, make_unique, quoted
from wavecore.errors import InputError
from wavecore.inference.result import TestResult, format_pvalue
from wavecore.notebook.model import Kept, Notebook, PaperTable
from wavecore.progress import steps
from wavecore.series.autoregression import LAG_RULES
from wavecore.unitroot.registry import TESTS, option_names

OFFERED = {key: test.label for key, test in TESTS.items() if "trend" in option_names(key)}
"""The tests that can allow for a row's deterministic terms."""
LEVELS, DIFFERENCES = "Levels", "First differences"
STARS = {0.01: "***", 0.05: "**", 0.1: "*"}
_TERMS = {"n": "none", "c": "c", "ct": "c, t"}
_VALUES_A_SECOND = 2e6
"""Roughly how many values, real or resampled, one core tests in a second."""
_BANDWIDTH_RULES = {"schwert": "Schwert's rule", "newey-west": "Newey and West's rule"}

Options = dict[str, dict[str, Any]]
"""The keywords of each test's public function, under the test's key."""


@dataclass(frozen=True, eq=False)
class _Row:
    """``results`` has, under the form and the test's key, a result or the reason for none."""

    cell: Kept
    prepared: Prepared
    trend: str
    is_adjusted: bool
    options: dict[str, Options]
    results: dict[str, dict[str, TestResult | str]]


def gathered(notebook: Notebook, table: PaperTable) -> list[Kept]:
    """The unit-root cells between this table and the one before it. If there are none, all."""
    every: list[Kept] = []
    since_last: list[Kept] = []
    for cell in notebook.cells:
        if cell.id == table.id and since_last:
            return since_last
        if isinstance(cell, PaperTable):
            since_last = []
        elif isinstance(cell, Kept) and cell.analysis == "unit_root":
            every.append(cell)
            since_last.append(cell)
    return every


def _run_tests(y: pd.Series, forms: dict[str, Options]) -> dict[str, dict[str, TestResult | str]]:
    results: dict[str, dict[str, TestResult | str]] = {form: {} for form in forms}
    for form, tests in forms.items():
        series = y if form == LEVELS else y.diff().iloc[1:]
        for key, options in tests.items():
            try:
                results[form][key] = run_test(key, series, **options)
            except InputError as error:
                results[form][key] = str(error)
    return results


def _options(cell: Kept, tests: Sequence[str], trend: str) -> Options:
    """Default options, but for the test that the cell set up under "One test, your way"."""
    own, shared = cell.work.settings(SingleTestSettings), cell.work.settings(UnitRootSettings)
    return {
        key: single_test_options(own if own.test == key else SingleTestSettings(key), trend, shared)
        for key in tests
    }


def _row(cell: Kept, table: PaperTable) -> Generator[Block, None, _Row]:
    prepared = cached(prepare, cell.work.data, cell.work.preparation)
    # The series and the terms are those of the cell's own answer, with any season taken out.
    found = cached(diagnose, prepared.series, **cell.work.settings(UnitRootSettings).options)
    y, trend = found.series, found.trend
    forms = {LEVELS: _options(cell, table.tests, trend)}
    if table.differences:
        # Differencing turns a trend into a constant.
        forms[DIFFERENCES] = _options(cell, table.tests, "n" if trend == "n" else "c")
    passes = sum(1 + x.get("draws", 0) for tests in forms.values() for x in tests.values())
    seconds = len(y) * passes / _VALUES_A_SECOND
    results = yield from heavy("Fill in the table", seconds, _run_tests, y, forms)
    return _Row(cell, prepared, trend, bool(found.judged.seasons), forms, results)


def stars(result: TestResult) -> str:
    return next((marks for level, marks in STARS.items() if result.rejects(level)), "")


def _entry(result: TestResult | str) -> str:
    if isinstance(result, str):
        return "n/a"
    # The ratios and KPSS reject on the right, where their critical values lie close together.
    digits = 3 if result.tail == "right" else 2
    lags = f" ({result.settings['lags']})" if "lags" in result.settings else ""
    return f"{result.statistic:.{digits}f}".replace("-", "−") + stars(result) + lags


def _names(rows: Sequence[_Row]) -> list[str]:
    """Each series' title, with its file where two rows would otherwise look alike."""
    files = Counter(title for title, _ in {(x.prepared.title, x.cell.work.data.name) for x in rows})
    return make_unique(
        [
            f"{row.prepared.title} ({data_name(row.cell.work.data)})"
            if files[row.prepared.title] > 1
            else row.prepared.title
            for row in rows
        ]
    )


def _frame(rows: dict[str, _Row]) -> pd.DataFrame:
    """A heading of two lines names a group of columns, and then the column."""
    return pd.DataFrame(
        {"Series": name, "T": len(row.prepared.frame), "Terms": _TERMS[row.trend]}
        | {
            f"{form}\n{TESTS[key].label}": _entry(result)
            for form, results in row.results.items()
            for key, result in results.items()
        }
        for name, row in rows.items()
    )


def _each(rows: dict[str, _Row]) -> Iterable[tuple[str, str, str, TestResult | str]]:
    for name, row in rows.items():
        for form, results in row.results.items():
            for key, result in results.items():
                yield name, form, TESTS[key].label, result


def _numbers(rows: dict[str, _Row]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Series": name,
            "Form": form,
            "Test": label,
            "Statistic": result.statistic,
            "p-value": result.pvalue,
            "Observations": result.nobs,
            "Settings": result.describe_settings(),
            "Remarks": " ".join(result.notes),
        }
        for name, form, label, result in _each(rows)
        if not isinstance(result, str)
    )


def _all(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return listed(distinct, len(distinct), len(distinct))


def _note(rows: dict[str, _Row], table: PaperTable) -> str:
    done = [(label, x) for _, _, label, x in _each(rows) if not isinstance(x, str)]
    reversed_null = _all(label for label, result in done if result.null_is_stationarity)
    null = "The null hypothesis is a unit root"
    if reversed_null:
        null += f", except for {reversed_null}, whose null is stationarity"
    if done and all(result.null_is_stationarity for _, result in done):
        null = "The null hypothesis is stationarity"
    sentences = [
        f"Note: {null}.",
        "***, ** and * mark rejection at 1%, 5% and 10%.",
        "T is the number of observations in levels.",
        "Terms are a constant (c) and a trend (t)"
        + ("; the differences are tested without the trend." if table.differences else "."),
    ]
    rule_names = LAG_RULES | _BANDWIDTH_RULES
    rules = [
        f"{rule_names[result.settings['lag_rule']]} for {label}"
        for label, result in done
        if result.settings.get("lag_rule") in rule_names
    ]
    if any("lags" in result.settings for _, result in done):
        chosen = f", chosen by {_all(rules)}" if rules else ""
        sentences.append(f"Lags are in brackets{chosen}.")
    if adjusted := _all(quoted(name) for name, row in rows.items() if row.is_adjusted):
        sentences.append(f"A seasonal pattern was taken out of {adjusted}.")
    for name, row in rows.items():
        for key, options in row.options[LEVELS].items():
            if own := [f"{option} = {x}" for option, x in options.items() if option != "trend"]:
                sentences.append(f"For {quoted(name)}, {TESTS[key].label} has {', '.join(own)}.")
    sentences += [f"n/a: {result}" for *_, result in _each(rows) if isinstance(result, str)]
    sources = dict.fromkeys(data_name(row.cell.work.data) for row in rows.values())
    sentences.append(f"Data: {'; '.join(sources)}.")
    return " ".join(dict.fromkeys(sentences))


def _code(row: _Row) -> str:
    series = {LEVELS: "y", DIFFERENCES: "y.diff().iloc[1:]"}
    lines = [
        f"    {f'{form}, {TESTS[key].label}'!r}: {call(f'{key}_test', series[form], **options)},\n"
        for form, tests in row.options.items()
        for key, options in tests.items()
        if not isinstance(row.results[form][key], str)
    ]
    results = "{\n" + "".join(lines) + "}"
    if not row.is_adjusted:
        return results
    diagnosis = call("diagnose", **row.cell.work.settings(UnitRootSettings).options)
    return f"y = {diagnosis}.series  # With the season taken out.\n{results}"


def _details(rows: dict[str, _Row], table: PaperTable) -> Blocks:
    yield Table(f"{table.title}, in full", _numbers(rows), {"p-value": format_pvalue})


def paper_table(notebook: Notebook, table: PaperTable) -> Blocks:
    """The table and its note. A series that cannot be prepared is named, and stops no other."""
    cells = gathered(notebook, table)
    if not cells:
        raise InputError("There is nothing to gather yet. Keep a result on the Unit root page.")
    if not table.tests:
        raise InputError("Choose at least one test for the table.")
    found: dict[bytes, _Row] = {}
    for cell in steps(cells):
        try:
            row = yield from _row(cell, table)
        except InputError as error:
            yield Problem(f"A cell is left out of the table. {error}")
        else:
            # Cells that differ only in what the table ignores, such as the level, give one row.
            found.setdefault(
                digest(row.prepared.title, row.prepared.series, row.is_adjusted, row.options), row
            )
    if not found:
        return
    rows = dict(zip(_names(list(found.values())), found.values(), strict=True))
    yield Table(table.title, _frame(rows), downloads=False)
    yield Note(_note(rows, table))
    yield Fold("P-values and settings", _details(rows, table))
    for row in rows.values():
        yield Code(_code(row), row.prepared.frame)
    used = "; ".join(f"{TESTS[key].label}, after {TESTS[key].reference}" for key in table.tests)
    yield Methods(f"The table of unit-root tests has these columns: {used}.")
