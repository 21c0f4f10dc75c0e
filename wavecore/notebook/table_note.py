"""The note under the unit-root table, and its warnings. Rows come under their names."""

from collections.abc import Iterable, Iterator, Mapping

from wavecore.analyses.blocks import Caution
from wavecore.analyses.datasets import data_name
from wavecore.data.wording import listed, quoted
from wavecore.inference.result import TestResult
from wavecore.notebook.model import PaperTable
from wavecore.notebook.table_rows import LEVELS, ORDERS, Row, leading_test
from wavecore.series.autoregression import LAG_RULES
from wavecore.unitroot import mackinnon
from wavecore.unitroot.base import LimitTest
from wavecore.unitroot.registry import TESTS

RULE_NAMES = LAG_RULES | {"bic": "Schwarz's criterion (BIC)"}
_BANDWIDTH_RULES = {"schwert": "Schwert's rule", "newey-west": "Newey and West's rule"}
Rows = Mapping[str, Row]


def _all(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return listed(distinct, len(distinct), len(distinct))


def _results(rows: Rows) -> list[tuple[Row, str, TestResult]]:
    return [
        (row, key, result)
        for row in rows.values()
        for _, key, result in row.each()
        if not isinstance(result, str)
    ]


def _reading(rows: Rows, table: PaperTable) -> Iterator[str]:
    reversed_null = [TESTS[key].label for key in table.tests if not TESTS[key].null_is_unit_root]
    if len(reversed_null) == len(table.tests):
        yield "Note: The null hypothesis is stationarity."
    elif reversed_null:
        others = f"except for {_all(reversed_null)}, whose null is stationarity"
        yield f"Note: The null hypothesis is a unit root, {others}."
    else:
        yield "Note: The null hypothesis is a unit root."
    yield "***, ** and * mark rejection at 1%, 5% and 10%."
    yield "T is the number of observations in levels, and terms are a constant (c) and a trend (t)."
    if table.differences and any(row.trend == "ct" for row in rows.values()):
        yield "Differences are tested without the trend."


def _lags(rows: Rows) -> Iterator[str]:
    done, names = _results(rows), RULE_NAMES | _BANDWIDTH_RULES
    users: dict[str, list[str]] = {}
    for _, key, result in done:
        if (rule := result.settings.get("lag_rule")) in names:
            users.setdefault(names[rule], []).append(TESTS[key].label)
    if any("lags" in result.settings for *_, result in done):
        rules = "; ".join(f"by {rule} for {_all(labels)}" for rule, labels in users.items())
        yield f"Lags are in brackets, chosen {rules}." if rules else "Lags are in brackets."


def _critical_values(rows: Rows) -> Iterator[str]:
    """Whose they are, and where they are not those that a textbook prints."""
    done = _results(rows)
    usual = [TESTS[key].label for _, key, x in done if x.distribution.source == mackinnon.SOURCE]
    if usual:
        yield f"The p-values of {_all(usual)} follow MacKinnon (2010), for the sample's length."
    examples: dict[str, str] = {}
    for row, key, result in done:
        test = TESTS[key]
        if not issubclass(test, LimitTest) or result.distribution.source == mackinnon.SOURCE:
            continue
        if len(row.verdict.series) < test.limit_from and result is row.results[LEVELS][key]:
            ours, limit = result.critical_values[0.05], test(row.trend).limit().critical_value(0.05)
            values = f"{ours:.3g} at T = {row.prepared.nobs} against {limit:.3g}"
            if "statistic" in row.options[LEVELS][key]:
                examples.setdefault(key, test.label)
            else:
                examples.setdefault(key, f"{test.label} (at 5%, {values})".replace("-", "−"))
    if examples:
        yield (
            "Critical values are simulated for short samples, and differ from the textbooks' "
            f"large-sample ones, for {_all(examples.values())}."
        )


def _order(rows: Rows, table: PaperTable) -> Iterator[str]:
    shown = "" if table.differences else ", in levels and in differences (not shown)"
    yield f"The order is that found by {TESTS[leading_test(table)].label} at 5%{shown}."
    if any(row.order == "unclear" for row in rows.values()):
        yield "It is unclear where neither levels nor differences are found stationary."
    disputed = [
        f"{ORDERS[row.verdict.order]} for {quoted(name)}"
        for name, row in rows.items()
        if row.is_disputed
    ]
    if disputed:
        yield f"† Wavecore's verdict, which weighs more than one test, gives {_all(disputed)}."
    for name, row in rows.items():
        # These tests allow for neither, so their order can mislead.
        if row.verdict.breaks.clear or row.verdict.judged.explosive_root:
            yield f"The verdict on {quoted(name)}: {row.verdict.headline}"


def _treatment(rows: Rows) -> Iterator[str]:
    if relogged := _all(quoted(name) for name, row in rows.items() if row.is_relogged):
        yield f"Logs were taken of {relogged} to match the other rows."
    if adjusted := _all(quoted(name) for name, row in rows.items() if row.is_adjusted):
        yield f"A seasonal pattern was taken out of {adjusted}."
    for name, row in rows.items():
        if row.prepared.stretch_note:
            yield f"For {quoted(name)}: {row.prepared.stretch_note}"


def _own_options(rows: Rows, table: PaperTable) -> Iterator[str]:
    for name, row in rows.items():
        for key, options in row.options[LEVELS].items():
            shared = {"trend": row.trend, "lags": table.lags}.items()
            own = [f"{option} = {x}" for option, x in options.items() if (option, x) not in shared]
            if own:
                yield f"For {quoted(name)}, {TESTS[key].label} has {', '.join(own)}."


def spike_notes(rows: Rows) -> list[str]:
    return list(dict.fromkeys(filter(None, (row.prepared.spike_note for row in rows.values()))))


def note(rows: Rows, table: PaperTable, shared_name: str) -> str:
    """It travels with the table into every format, so it holds all that a reader must know."""
    failures = [x for row in rows.values() for *_, x in row.each() if isinstance(x, str)]
    sources = dict.fromkeys(data_name(row.cell.work.data) for row in rows.values())
    sentences = [
        *_reading(rows, table),
        *_lags(rows),
        *_critical_values(rows),
        *_order(rows, table),
        *_treatment(rows),
        *spike_notes(rows),
        *_own_options(rows, table),
        *(f"n/a: {reason}" for reason in failures),
        f"Each series is {quoted(shared_name)}." if shared_name else "",
        f"Data: {'; '.join(sources)}.",
    ]
    return " ".join(dict.fromkeys(filter(None, sentences)))


def spike_caution(rows: Rows) -> Caution | None:
    if not (names := _all(quoted(name) for name, row in rows.items() if row.prepared.spike_note)):
        return None
    return Caution(
        f"One wrong value can change an order of integration. Check {names} against the source; "
        "the note gives the dates.",
        "Spikes in the data",
    )
