"""The cells that compute: a kept result, and the unit-root table."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from wavecore.analyses.blocks import Blocks, Caution, Code, Fold, Note
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.running import guarded, summary
from wavecore.export.notebook import table_document
from wavecore.notebook.assignment import hidden_blocks, is_hidden, with_recipe
from wavecore.notebook.brief import in_brief
from wavecore.notebook.checking import with_fresh_choices
from wavecore.notebook.model import MAX_TITLE, Kept, PaperTable, Result
from wavecore.notebook.own_data import LONGEST, PROCESSES, SHORTEST, OwnData
from wavecore.notebook.paper_table import OFFERED, is_outdated, paper_table, table_result
from wavecore.notebook.results import Comparison
from wavecore.ui.blocks import Canvas
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.files import Download, file_name, show_downloads, written
from wavecore.ui.notebook.text import bound
from wavecore.ui.notebook.writing import field
from wavecore.unitroot.registry import TESTS

_TABLE_FILES = {".docx": "Word", ".tex": "LaTeX", ".xlsx": "Excel"}
_LAG_RULES: dict[str | int, str] = {
    "bic": "Schwarz (BIC), as in EViews",
    "aic": "Akaike (AIC)",
    "maic": "Modified AIC (Ng and Perron)",
}
_FIXED_LAGS = (0, 1, 2, 3, 4, 6, 8, 12)


def _record(cell: Kept | PaperTable, result: Result | None) -> None:
    book.record(lambda notebook: notebook.updated(replace(cell, result=result)))


def _accept_button(cell: Kept | PaperTable, now: Result | None) -> None:
    has_old = bool(cell.result and cell.result.headline)
    st.button(
        "Accept the new answer" if has_old else "Accept this answer",
        key=f"accept {cell.id}",
        type="secondary" if has_old else "tertiary",
        icon=":material/check:",
        help="Store it with the cell. The notice then leaves the page and the exports.",
        on_click=partial(book.edit_cell, cell.id, result=now),
    )


def show_kept(cell: Kept) -> None:
    notebook, canvas = book.notebook(), Canvas(f"{cell.id} ", live=False)
    if cell.own and book.desk().writing == cell.id and not cell.locked:
        _own_data(cell.id, cell.own)
    blocks = ANALYSES[cell.analysis].cells(cell.work)
    if is_hidden(notebook, cell):
        canvas.draw(hidden_blocks(notebook, cell))
        if not cell.locked:
            canvas.draw([Fold("What students see then", summary(blocks))])
        return
    comparison = Comparison(cell.result)
    brief = in_brief(blocks, picture=not book.desk().answers_only)
    canvas.draw(_with_accept_button(cell, comparison, comparison.blocks(brief)))
    if cell.result is None and comparison.now:
        _record(cell, comparison.now)


def _with_accept_button(cell: Kept, comparison: Comparison, blocks: Blocks) -> Blocks:
    """It stands under the notice, which is the first caution or note after the answer."""
    for block in blocks:
        yield block
        if comparison.needs_accepting and isinstance(block, Caution | Note):
            _accept_button(cell, comparison.now)
            break
    yield from blocks


def _own_data(cell_id: str, own: OwnData) -> None:
    def recipe(name: str) -> dict[str, Any]:
        def store(value: Any) -> None:
            new = replace(own, **{name: value})
            book.edit("the new series", lambda x: with_fresh_choices(with_recipe(x, own, new)))

        return bound(f"{name} {cell_id}", getattr(own, name), store)

    process, length = st.columns([4, 1])
    process.selectbox(
        "Each student gets",
        PROCESSES,
        format_func=lambda key: PROCESSES[key].label,
        help="Their name or number decides which, and seeds the shocks. Below is one such draw.",
        **recipe("process"),
    )
    length.number_input("Observations", SHORTEST, LONGEST, step=50, **recipe("length"))


def show_table(table: PaperTable) -> None:
    notebook = book.notebook()
    if book.desk().writing == table.id and not table.locked:
        _table_options(table)
    shown = (x for x in guarded(paper_table(notebook, table)) if not isinstance(x, Code))
    if Canvas(f"{table.id} ", live=False).draw(shown) or table.result:
        now = table_result(notebook, table)
        if is_outdated(table.result, now):
            _accept_button(table, now)
        elif now and now != table.result:
            _record(table, now)
    if not (table.locked or is_hidden(notebook, table)):
        _table_downloads(table)


def _table_options(table: PaperTable) -> None:
    title, tests, lags = st.columns([1, 1.6, 1.2], vertical_alignment="bottom")
    title.text_input("Caption", max_chars=MAX_TITLE, **field(table, "title"))
    offered = list(dict.fromkeys([*OFFERED, *table.tests]))
    tests.multiselect(
        "Tests",
        offered,
        format_func=lambda key: TESTS[key].label,
        **field(table, "tests", result=None),
    )
    lags.selectbox(
        "Lags",
        list(dict.fromkeys([*_LAG_RULES, *_FIXED_LAGS, table.lags])),
        format_func=lambda rule: _LAG_RULES.get(rule, f"Always {rule}"),
        help="For ADF and its relatives. The modified AIC raises fewer false alarms after a "
        "negative MA root, but often fails to find even pure noise stationary.",
        **field(table, "lags", result=None),
    )
    with st.container(horizontal=True):
        st.checkbox("Differences too", **field(table, "differences", result=None))
        hint = (
            "If one row is in logs, log the others too, but for rates and those you set yourself."
        )
        st.checkbox("Log the rows alike", help=hint, **field(table, "logs_alike", result=None))


@st.fragment
def _table_downloads(table: PaperTable) -> None:
    downloads = []
    for ending, label in _TABLE_FILES.items():
        # A workbook has room for a second sheet, with the p-values and all the digits.
        document = partial(table_document, book.notebook(), table, details=ending == ".xlsx")
        name = file_name(table.title, "table") + ending
        downloads.append(Download(f"Table for {label}", name, partial(written, ending, document)))
    show_downloads(table.id, downloads)
