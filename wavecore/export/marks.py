"""From the files that students return to one spreadsheet. Their text stays text in it."""

import io
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath
from typing import Any

import pandas as pd

from wavecore.errors import InputError
from wavecore.export import saved
from wavecore.notebook.marks import Marks, Returned, mark_all
from wavecore.notebook.model import Notebook, Unreadable

MAX_IN_ARCHIVE, MAX_UNPACKED = 2000, 2**30
"""Files in one zip archive, and their bytes together."""
File = tuple[str, bytes | InputError]
"""A name, with the content or the reason why it could not be fetched."""
_ASK = "Ask for the .json file that Save writes."
_BAD_ZIP = zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError
_WIDTHS = {"Name": 26, "File": 28, "Remarks": 50, "Text": 80, "Key": 36}


def is_clutter(path: str) -> bool:
    """Whether it is one of the hidden files that systems leave in folders and archives."""
    return any(part.startswith((".", "__MACOSX")) for part in PurePosixPath(path).parts)


def _unpacked(name: str, content: bytes) -> Iterator[File]:
    """The files of a zip archive, in which course platforms hand over a class's work."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except _BAD_ZIP:
        yield name, InputError("This zip archive is damaged. Download it again.")
        return
    members = [x for x in archive.infolist() if not (x.is_dir() or is_clutter(x.filename))]
    if len(members) > MAX_IN_ARCHIVE or sum(x.file_size for x in members) > MAX_UNPACKED:
        yield name, InputError("This zip archive is too large. Unpack it, and mark its files.")
        return
    if not members:
        yield name, InputError("This zip archive is empty.")
    for member in members:
        try:
            with archive.open(member) as file:
                yield member.filename, file.read(saved.MAX_BYTES + 1)
        except _BAD_ZIP:
            yield member.filename, InputError("It is damaged, or needs a password.")


def _notebook(content: bytes | InputError) -> Notebook:
    if isinstance(content, InputError):
        raise content
    if not saved.is_saved(content):
        raise InputError(f"It is not a saved notebook. {_ASK}")
    notebook = saved.load(content).notebook
    if not notebook.questions and any(isinstance(x, Unreadable) for x in notebook.cells):
        raise InputError(f"Its cells cannot be read. {_ASK}")
    return notebook


def mark_files(files: Iterable[File], key: Notebook | None = None) -> Marks:
    """A file that cannot be read is listed, and stops no other."""
    returned: list[Returned] = []
    unreadable = []
    for outer, packed in files:
        inner: Iterable[File] = [(outer, packed)]
        if isinstance(packed, bytes) and outer.lower().endswith(".zip"):
            inner = _unpacked(outer, packed)
        for name, content in inner:
            shown = name.encode(errors="replace").decode()
            try:
                returned.append((shown, _notebook(content)))
            except InputError as error:
                unreadable.append((shown, str(error).replace(", so nothing was changed", "")))
    return mark_all(returned, unreadable, key)


def _sheet(book: Any, name: str, frame: pd.DataFrame) -> Any:
    sheet = book.add_worksheet(name)
    bold = book.add_format({"bold": True, "bottom": 1})
    top = book.add_format({"valign": "top"})
    text = book.add_format({"valign": "top", "text_wrap": True, "num_format": "@"})
    share = book.add_format({"valign": "top", "num_format": "0%"})
    for column, (heading, values) in enumerate(frame.items()):
        sheet.write_string(0, column, heading, bold)
        longest = max((len(x) for x in [heading, *values] if isinstance(x, str)), default=0)
        sheet.set_column(column, column, _WIDTHS.get(str(heading), min(longest + 2, 70)))
        for row, value in enumerate(values.tolist(), 1):
            if isinstance(value, str):
                sheet.write_string(row, column, value, text)
            elif not pd.isna(value):
                sheet.write_number(row, column, value, share if heading == "Share right" else top)
    sheet.freeze_panes(1, 1)
    return sheet


def marks_workbook(marks: Marks) -> bytes:
    """Each total is a formula, so that it takes in the scores that the lecturer fills in."""
    import xlsxwriter
    from xlsxwriter.utility import xl_rowcol_to_cell

    file, frame = io.BytesIO(), marks.to_frame()
    scores = [place for place, name in enumerate(frame) if str(name).endswith(" score")]
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = _sheet(book, "Marks", frame)
        bold = book.add_format({"valign": "top", "bold": True})
        to_fill = book.add_format({"valign": "top", "bg_color": "#FFF2CC", "border": 1})
        for row, script in enumerate(marks.scripts, 1):
            cells = ",".join(xl_rowcol_to_cell(row, column) for column in scores)
            sheet.write_formula(row, 1, f"=SUM({cells})", bold, script.total)
            for column, score in zip(scores, script.scores, strict=True):
                if score is None:
                    sheet.write_blank(row, column, None, to_fill)
        _sheet(book, "Questions", marks.question_frame())
        if marks.unmarked:
            _sheet(book, "Not marked", marks.unmarked_frame())
    return file.getvalue()
