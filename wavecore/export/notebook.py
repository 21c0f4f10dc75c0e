"""The user's notebook as a document, for any of the formats."""

from dataclasses import replace
from string import ascii_lowercase

from wavecore.analyses.blocks import Blocks, Heading, Note, Problem, Subject
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.workspace import Workspace
from wavecore.errors import InputError
from wavecore.export.document import Document, Part, UserText, flatten, run_part
from wavecore.notebook.assignment import PRACTICE, hidden_blocks, is_hidden
from wavecore.notebook.brief import abridged, illustrated
from wavecore.notebook.checking import key_in_words, mark, needs_commit
from wavecore.notebook.model import Cell, Kept, Notebook, PaperTable, Question, Unreadable, Writing
from wavecore.notebook.paper_table import paper_table
from wavecore.notebook.results import Comparison
from wavecore.progress import steps

UNTITLED = "My notebook"


def _kept_part(notebook: Notebook, cell: Kept, details: bool) -> Part:
    analysis = ANALYSES[cell.analysis]

    def blocks(work: Workspace) -> Blocks:
        if is_hidden(notebook, cell):
            return hidden_blocks(notebook, cell)
        compared = Comparison(cell.result).blocks(analysis.cells(work))
        return compared if details else illustrated(compared)

    part = run_part(replace(analysis, cells=blocks), cell.work, details=details)
    subjects = [subject.title for subject in part.every(Subject)[:1]]
    shown = part.blocks if details else list(abridged(part.blocks))
    return replace(part, title=": ".join([part.title, *subjects]), blocks=shown)


def _question(notebook: Notebook, cell: Question) -> Blocks:
    yield UserText(cell.question, cell.markdown)
    if cell.form == "choice":
        lettered = zip(ascii_lowercase, cell.options, strict=False)
        for letter, option in lettered:
            yield UserText(f"({letter}) {option}", cell.markdown)
    yield Heading("Answer")
    yield UserText(cell.answer, cell.markdown and cell.form != "number")
    if not cell.committed:
        return
    try:
        found = mark(notebook, cell)
    except InputError as error:
        yield Note(f"This answer cannot be checked. {error}")
    else:
        if found and found.is_right:
            yield UserText("Checked: right.")
        elif found:
            key = key_in_words(cell, found)
            yield UserText(f"Checked: not right. The answer is: {key}", cell.markdown)
    if cell.feedback.strip():
        yield UserText(cell.feedback, cell.markdown)


def _part(notebook: Notebook, cell: Cell, details: bool) -> Part:
    if not isinstance(cell, Kept) and is_hidden(notebook, cell):
        return Part("", list(hidden_blocks(notebook, cell)))
    match cell:
        case Kept():
            return _kept_part(notebook, cell, details)
        case Writing():
            text = [UserText(cell.text, cell.markdown)] if cell.text.strip() else []
            return Part(cell.heading, text)
        case Question():
            title = f"Question {notebook.question_number(cell)}"
            return Part(title, list(_question(notebook, cell)))
        case PaperTable():
            return Part("", list(flatten(paper_table(notebook, cell), details=details)))
        case Unreadable():
            problem = Problem(f"This cell cannot be read. {cell.reason}")
            return Part("", [problem, UserText(cell.words)] if cell.words else [problem])


def notebook_document(notebook: Notebook, *, details: bool = False) -> Document:
    """Each kept result in brief, or with ``details`` all that its page holds."""
    parts = [_part(notebook, cell, details) for cell in steps(notebook.cells)]
    if any(map(needs_commit, notebook.questions)):
        parts.insert(0, Part("", [Note(PRACTICE)]))
    title = notebook.title or UNTITLED
    return Document(title, parts, opens_with_answers=False, author=notebook.byline)


def table_document(notebook: Notebook, table: PaperTable, *, details: bool = False) -> Document:
    """One table for a paper, on its own. Its caption is its only title."""
    return Document("", [_part(notebook, table, details)], opens_with_answers=False)
