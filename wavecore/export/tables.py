"""Tables as text, CSV, Excel and LaTeX. In each, users' text stays text."""

import io
import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

import pandas as pd

from wavecore.amounts import amount
from wavecore.analyses.blocks import Formats, Table
from wavecore.timeline import iso_dates

_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "−": "$-$",
    "±": r"$\pm$",
    "≤": r"$\le$",
    "α": r"$\alpha$",
    "Λ": r"$\Lambda$",
    "≥": r"$\ge$",
    "×": r"$\times$",
    "≈": r"$\approx$",
    "Δ": r"$\Delta$",
    "₁": "$_1$",
    "\r": " ",
    "\n": " ",
}
_ESCAPES = str.maketrans(_LATEX)
_LONGEST_LINE = 26
STARRED = re.compile(r"(−?[\d.]+)(\*{1,3})( \(\d+\))?")
"""A statistic, its stars, and any lags."""


def as_text(frame: pd.DataFrame, formats: Formats | None = None) -> list[list[str]]:
    """The headings, then each row. ``formats`` write the numbers of some columns."""

    def write(value: Any, column: str) -> str:
        if pd.isna(value):
            return ""
        if formats and column in formats:
            return formats[column](value)
        if not isinstance(value, float):
            return str(value)
        return amount(value, digits=4) if 9999.5 <= abs(value) < 1e18 else f"{value:.4g}"

    rows = frame.itertuples(index=False, name=None)
    return [list(map(str, frame.columns)), *(list(map(write, x, frame.columns)) for x in rows)]


def grouped(headings: Sequence[str]) -> tuple[list[tuple[str, int]], list[str]]:
    """Headings of two lines, as groups with the number of columns under each, and column names.

    If no heading has two lines there are no groups.
    """
    parts = [heading.rpartition("\n") for heading in headings]
    groups = [(group, len(list(run))) for group, run in groupby(part[0] for part in parts)]
    return groups if any(group for group, _ in groups) else [], [part[2] for part in parts]


def _inert(value: Any) -> Any:
    """A spreadsheet runs a CSV cell that starts like a formula, unless an apostrophe leads."""
    risky = isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value)
    return f"'{value}" if risky else value


def to_csv(frame: pd.DataFrame, index: bool = False) -> bytes:
    """All digits, in UTF-8 with the mark that Excel needs."""
    safe = frame.astype(object).map(_inert).rename(columns=_inert)
    return safe.to_csv(index=index, lineterminator="\r\n").encode("utf-8-sig", "replace")


def prepared_csv(frame: pd.DataFrame) -> bytes:
    """The series that were tested, which the lines of ``reading_source`` read back exactly."""
    if isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.set_axis(pd.Index(iso_dates(frame.index), name=frame.index.name))
    return to_csv(frame, index=True)


def reading_source(frame: pd.DataFrame, file: str) -> str:
    """Python that reads ``prepared_csv`` into ``frame``, guessing nothing and rounding nothing."""
    # By way of text, since the fast parser of pandas 3.0 can miss the last digit.
    source = f'frame = pd.read_csv("{file}", index_col=0, dtype=str).astype(float)\n'
    if isinstance(frame.index, pd.DatetimeIndex):
        source += 'frame.index = pd.to_datetime(frame.index, format="ISO8601")\n'
    elif pd.api.types.is_integer_dtype(frame.index):
        source += "frame.index = frame.index.astype(int)\n"
    names = frame.columns.tolist()
    headings = pd.read_csv(io.BytesIO(prepared_csv(frame.iloc[:0])), index_col=0).columns
    if headings.tolist() != names:  # As when "-5Y" was guarded against being run as a formula.
        source += f"frame.columns = {names!r}\n"
    return source


def workbook(tables: Sequence[Table], notes: Mapping[Table, str] | None = None) -> bytes:
    """An Excel file with one sheet for each table, all the digits, and any note beneath."""
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        bold = book.add_format({"bold": True, "text_wrap": True})
        wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        for number, table in enumerate(tables, 1):
            # Excel wants sheet names unique, of at most 31 letters, and without most punctuation.
            title = re.sub(r"[^\w -]", "", table.name)
            sheet = book.add_worksheet(f"{number} {title}"[:31].strip())
            for column, (name, values) in enumerate(table.frame.items()):
                sheet.write_string(0, column, str(name), bold)
                for row, value in enumerate(values.tolist(), 1):
                    if not pd.isna(value):
                        write = sheet.write_string if isinstance(value, str) else sheet.write
                        write(row, column, value)
            sheet.autofit()
            sheet.fit_to_pages(1, 0)
            if notes and notes.get(table):
                row, last = len(table.frame) + 2, max(table.frame.shape[1] - 1, 1)
                sheet.merge_range(row, 0, row, last, "", wrapped)
                sheet.write_string(row, 0, notes[table], wrapped)
                # Excel never makes a merged cell taller by itself.
                sheet.set_row(row, 15 * (1 + len(notes[table]) // (10 * last)))
    return file.getvalue()


def latex_file(tables: Sequence[Table], notes: Mapping[Table, str] | None = None) -> bytes:
    """A ``table`` for each, with its caption and any note, to include in a paper.

    One that is wider than the text is scaled down, which takes the package graphicx.
    """
    lines = [r"% Needs \usepackage[T1]{fontenc} and \usepackage{graphicx}."]
    for table in tables:
        lines += [
            "",
            r"\begin{table}[htbp]",
            r"\centering",
            rf"\caption{{{table.name.translate(_ESCAPES)}}}",
            r"\smallskip\small\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.15}",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            to_latex(table.frame, table.formats).rstrip() + "}",
        ]
        if notes and notes.get(table):
            note = notes[table].translate(_ESCAPES)
            lines.append(rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {note}}}")
        lines.append(r"\end{table}")
    return "\n".join([*lines, ""]).encode(errors="replace")


def _latex_entry(text: str) -> str:
    if starred := STARRED.fullmatch(text):
        number, stars, lags = starred.groups("")
        return f"{number.translate(_ESCAPES)}$^{{{stars}}}${lags}"
    if len(text) > _LONGEST_LINE:
        # In one line it would make the whole table too wide to read.
        width = min(10 + len(text) // 20, 25)
        return rf"\parbox[t]{{{width}em}}{{\raggedright {text.translate(_ESCAPES)}\strut}}"
    return text.translate(_ESCAPES)


def to_latex(frame: pd.DataFrame, formats: Formats | None = None) -> str:
    """A ``tabular`` that needs no package but T1 font encoding."""
    headings, *rows = as_text(frame, formats)
    groups, names = grouped(headings)
    head, *body = (" & ".join(map(_latex_entry, row)) + r" \\" for row in [names, *rows])
    layout = "".join("r" if pd.api.types.is_numeric_dtype(kind) else "l" for kind in frame.dtypes)
    lines = [rf"\begin{{tabular}}{{{layout}}}", r"\hline"]
    if groups:
        spans = (rf"\multicolumn{{{n}}}{{l}}{{{name.translate(_ESCAPES)}}}" for name, n in groups)
        lines.append(" & ".join(spans) + r" \\")
    return "\n".join([*lines, head, r"\hline", *body, r"\hline", r"\end{tabular}", ""])
