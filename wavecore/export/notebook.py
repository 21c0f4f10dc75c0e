"""The user's notebook as a document, for any of the formats."""

from dataclasses import replace

from wavecore.analyses.blocks import Heading, Problem, Subject
from wavecore.analyses.registry import ANALYSES
from wavecore.export.document import Document, Part, UserText, flatten, run_part
from wavecore.notebook.brief import abridged, illustrated
from wavecore.notebook.model import Cell, Kept, Notebook, PaperTable, Question, Unreadable, Writing
from wavecore.notebook.paper_table import paper_table
from wavecore.progress import steps

UNTITLED = "My notebook"


def _kept_part(cell: Kept, details: bool) -> Part:
    analysis = ANALYSES[cell.analysis]
    if details:
        return run_part(analysis, cell.work)
    shown = replace(analysis, cells=lambda work: illustrated(analysis.cells(work)))
    part = run_part(shown, cell.work, details=False)
    return replace(part, blocks=list(abridged(part.blocks)))


def _part(notebook: Notebook, cell: Cell, details: bool) -> Part:
    match cell:
        case Kept():
            part = _kept_part(cell, details)
            subjects = [subject.title for subject in part.every(Subject)[:1]]
            return replace(part, title=": ".join([part.title, *subjects]))
        case Writing():
            return Part(cell.heading, [UserText(cell.text)] if cell.text.strip() else [])
        case Question():
            blocks = [UserText(cell.question), Heading("Answer"), UserText(cell.answer)]
            return Part(f"Question {notebook.question_number(cell)}", blocks)
        case PaperTable():
            return Part("", list(flatten(paper_table(notebook, cell), details=details)))
        case Unreadable():
            return Part(
                "", [Problem(f"This cell cannot be read. {cell.reason}"), UserText(cell.words)]
            )


def notebook_document(notebook: Notebook, *, details: bool = False) -> Document:
    """Each kept result in brief, or with ``details`` all that its page holds."""
    parts = [_part(notebook, cell, details) for cell in steps(notebook.cells)]
    return Document(notebook.title or UNTITLED, parts, opens_with_answers=False)


def table_document(notebook: Notebook, table: PaperTable, *, details: bool = False) -> Document:
    """One table for a paper, on its own. Its caption is its only title."""
    return Document("", [_part(notebook, table, details)], opens_with_answers=False)
