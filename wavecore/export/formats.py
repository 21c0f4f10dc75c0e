"""The kinds of file that a document can be written as."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest

from wavecore.analyses.blocks import Note, Table
from wavecore.errors import InputError
from wavecore.export import tables
from wavecore.export.document import Document
from wavecore.export.html import to_html
from wavecore.export.jupyter import to_jupyter


@dataclass(frozen=True)
class Format:
    """One that is ``in_full`` always holds a notebook's details, where its tables and code are."""

    label: str
    write: Callable[[Document], bytes]
    in_full: bool = False


def _tables(document: Document) -> dict[Table, str]:
    """Each table, with the note that follows it."""
    found = {
        block: following.text if isinstance(following, Note) else ""
        for part in document.parts
        for block, following in zip_longest(part.blocks, part.blocks[1:])
        if isinstance(block, Table)
    }
    if not found:
        problems = [problem for part in document.parts for problem in part.problems]
        remedy = problems[0] if problems else "Choose HTML or Word, which hold the rest."
        raise InputError(f"There is no table to write. {remedy}")
    return found


def _to_word(document: Document) -> bytes:
    from wavecore.export.word import to_word  # python-docx is slow to import.

    return to_word(document)


def _to_excel(document: Document) -> bytes:
    noted = _tables(document)
    return tables.workbook(list(noted), noted)


def _to_latex(document: Document) -> bytes:
    noted = _tables(document)
    return tables.latex_file(list(noted), noted)


FORMATS = {
    ".html": Format("HTML", to_html),
    ".docx": Format("Word", _to_word),
    ".ipynb": Format("Jupyter", to_jupyter, in_full=True),
    ".xlsx": Format("Excel tables", _to_excel, in_full=True),
    ".tex": Format("LaTeX tables", _to_latex, in_full=True),
}
"""Under each file name's ending."""
