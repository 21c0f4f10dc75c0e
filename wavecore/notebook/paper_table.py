"""Kept unit-root cells as the table of an applied paper: a row for each series, with stars."""

from collections import Counter
from collections.abc import Generator, Sequence

import pandas as pd

from wavecore.analyses.blocks import (
    Block,
    Blocks,
    Code,
    Fold,
    Methods,
    Note,
    Problem,
    Table,
    Wait,
)
from wavecore.analyses.cache import digest
from wavecore.analyses.datasets import data_name
from wavecore.analyses.python import call
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.data.wording import counted, make_unique
from wavecore.errors import InputError
from wavecore.inference.result import TestResult, format_pvalue
from wavecore.notebook.assignment import is_hidden
from wavecore.notebook.model import Kept, Notebook, PaperTable, Result
from wavecore.notebook.origin import computed_anew
from wavecore.notebook.results import changed_caution, differs
from wavecore.notebook.table_note import Rows, note, spike_caution
from wavecore.notebook.table_rows import (
    DIFFERENCES,
    LEVELS,
    ORDER,
    Outcome,
    Row,
    gathered,
    has_logs,
    has_mackinnon_pvalue,
    table_row,
)
from wavecore.progress import steps
from wavecore.unitroot.registry import TESTS, option_names
from wavecore.version import __version__

OFFERED = {key: test.label for key, test in TESTS.items() if "trend" in option_names(key)}
"""The tests that can allow for a row's deterministic terms."""
STARS = {0.01: "***", 0.05: "**", 0.1: "*"}
_TERMS = {"n": "none", "c": "c", "ct": "c, t"}


def stars(result: TestResult) -> str:
    return next((marks for level, marks in STARS.items() if result.rejects(level)), "")


def _entry(result: Outcome) -> str:
    if isinstance(result, str):
        return "n/a"
    # The ratios and KPSS reject on the right, where their critical values lie close together.
    digits = 3 if result.tail == "right" else 2
    lags = f" ({result.settings['lags']})" if "lags" in result.settings else ""
    return f"{result.statistic:.{digits}f}".replace("-", "−") + stars(result) + lags


def _entries(row: Row) -> dict[str, str]:
    """A heading of two lines names a group of columns, and then the column."""
    tests = {f"{form}\n{TESTS[key].label}": _entry(result) for form, key, result in row.each()}
    return tests | {ORDER: f"{row.order}†" if row.is_disputed else row.order}


def _names(rows: Sequence[Row]) -> list[str]:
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


def _rows(cells: Sequence[Kept], table: PaperTable) -> Generator[Block, None, Rows]:
    """A series that cannot be prepared is named, and stops no other."""
    logs = table.logs_alike and has_logs(cells)
    found: dict[bytes, Row] = {}
    for cell in steps(cells):
        try:
            row = yield from table_row(cell, table, logs=logs)
        except InputError as error:
            yield Problem(f"A cell is left out of the table. {error}")
        else:
            # Cells that differ only in what the table ignores, such as the level, give one row.
            key = digest(row.prepared.title, row.prepared.series, row.is_adjusted, row.options)
            found.setdefault(key, row)
    return dict(zip(_names(list(found.values())), found.values(), strict=True))


def _shortened(rows: Rows) -> tuple[Rows, str]:
    """The rows without what all their names share, such as "GDP" after each country, and that."""
    names = [row.prepared.labels[str(row.prepared.series.name)].name for row in rows.values()]
    ends = {name.rpartition(", ")[2] if ", " in name else "" for name in names}
    if len(set(names)) < 2 or len(ends) > 1 or not (shared := ends.pop()):
        return rows, ""
    short = make_unique([name.replace(f", {shared}", "", 1) for name in rows])
    return dict(zip(short, rows.values(), strict=True)), shared


def _frame(rows: Rows) -> pd.DataFrame:
    return pd.DataFrame(
        {"Series": name, "T": row.prepared.nobs, "Terms": _TERMS[row.trend]} | _entries(row)
        for name, row in rows.items()
    )


def _details(rows: Rows, table: PaperTable) -> Blocks:
    numbers = pd.DataFrame(
        {
            "Series": name,
            "Form": form,
            "Test": TESTS[key].label,
            "Statistic": result.statistic,
            "p-value": result.pvalue,
            "5% critical value": result.critical_values[0.05],
            "Observations": result.nobs,
            "Settings": result.describe_settings(),
            "Remarks": " ".join(result.notes),
        }
        for name, row in rows.items()
        for form, key, result in row.each()
        if not isinstance(result, str)
    )
    yield Table(f"{table.title}, in full", numbers, {"p-value": format_pvalue})


def _code(row: Row) -> str:
    series = {LEVELS: "y", DIFFERENCES: "y.diff().iloc[1:]"}
    preamble, lines = [], []
    if row.is_adjusted:
        chosen = row.cell.work.settings(UnitRootSettings)
        diagnosis = call("diagnose", **chosen.options, spikes="keep")
        preamble.append(f"y = {diagnosis}.series  # With the season taken out.")
    for form, key, result in row.each():
        if isinstance(result, str):
            continue
        options = row.options[form][key]
        source = call(f"{key}_test", series[form], **options)
        if has_mackinnon_pvalue(key, options):
            preamble.insert(0, "from wavecore.unitroot.mackinnon import with_mackinnon")
            source = f"with_mackinnon({source})"
        lines.append(f"    {f'{form}, {TESTS[key].label}'!r}: {source},")
    return "\n".join([*dict.fromkeys(preamble), "{", *lines, "}"])


def _result(rows: Rows) -> Result:
    entries = (
        (" · ".join([name, *heading.split("\n")]), entry)
        for name, row in rows.items()
        for heading, entry in _entries(row).items()
    )
    return Result(__version__, "A table of unit-root tests", numbers=tuple(entries))


def table_result(notebook: Notebook, table: PaperTable, *, heavy: bool = False) -> Result | None:
    """Today's entries, hidden rows included. None if they take long and ``heavy`` is not set."""
    if not table.tests:
        return None
    stream = _rows(gathered(notebook, table), table)
    try:
        while not isinstance(next(stream), Wait) or heavy:
            pass
    except StopIteration as end:
        return _result(end.value) if end.value else None
    return None


def is_outdated(stored: Result | None, now: Result | None) -> bool:
    """Whether another version's entries must be accepted. Within one, a table follows its cells."""
    if stored is None or now is None or stored.version == __version__:
        return False
    return not stored.headline or differs(stored, now)


def _since_kept(notebook: Notebook, table: PaperTable) -> Blocks:
    stored = table.result
    if stored is None or stored.version == __version__:
        return
    if not stored.headline:
        yield Note(computed_anew(stored.version))
    elif (now := table_result(notebook, table)) and differs(stored, now):
        yield changed_caution("The entries that differ follow.")
        new = dict(now.numbers)
        changes = [(name, x, new.get(name, "")) for name, x in stored.numbers if new.get(name) != x]
        headings = ["Entry", f"As kept, Wavecore {stored.version}", f"Now, Wavecore {__version__}"]
        frame = pd.DataFrame(changes, columns=headings)
        yield Table(f"{table.title}, as kept and now", frame, downloads=False)


def paper_table(notebook: Notebook, table: PaperTable) -> Blocks:
    """The table and its note. A cell whose result is hidden has no row yet."""
    cells = gathered(notebook, table)
    if not cells:
        raise InputError("There is nothing to gather yet. Keep a result on the Unit root page.")
    if not table.tests:
        raise InputError("Choose at least one test for the table.")
    shown = [cell for cell in cells if not is_hidden(notebook, cell)]
    if rows := (yield from _rows(shown, table)):
        rows, shared = _shortened(rows)
        yield Table(table.title, _frame(rows), downloads=False)
        yield Note(note(rows, table, shared))
        if caution := spike_caution(rows):
            yield caution
    if hidden := len(cells) - len(shown):
        yield Note(f"The table leaves out {counted(hidden, 'result')} still hidden.")
    else:
        yield from _since_kept(notebook, table)
    if not rows:
        return
    yield Fold("P-values and settings", _details(rows, table))
    for row in rows.values():
        yield Code(_code(row), row.prepared.frame)
    used = "; ".join(f"{TESTS[key].label}, after {TESTS[key].reference}" for key in table.tests)
    methods = f"The table of unit-root tests has these columns: {used}."
    if any(has_mackinnon_pvalue(*x) for row in rows.values() for x in row.options[LEVELS].items()):
        methods += " Its Dickey–Fuller p-values follow MacKinnon (2010)."
    yield Methods(methods)
