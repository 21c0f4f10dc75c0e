"""An assignment: what is hidden until when, each student's own data, and the handout."""

import secrets
from dataclasses import replace

from wavecore.analyses import common
from wavecore.analyses.blocks import Blocks, Figure, Note
from wavecore.analyses.cache import cached
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.workspace import Workspace
from wavecore.data.preparation import Preparation, prepare
from wavecore.data.wording import listed, plural
from wavecore.figures.series import series_figure
from wavecore.notebook.model import Cell, Kept, Notebook, PaperTable, Question
from wavecore.notebook.own_data import PROCESSES, OwnData, own_dataset

PRACTICE = (
    "This is practice, not a secure exam: the keys and the hidden answers travel in the file, "
    "where anyone can read or change them."
)


def hiders(notebook: Notebook, cell: Cell) -> list[Question]:
    """The questions that must still be answered before this cell's answer is shown."""
    return [
        question
        for question in notebook.questions
        if cell.id in question.hides and question.id != cell.id and not question.committed
    ]


def waiting_note(notebook: Notebook, cell: Cell) -> str:
    numbers = [str(notebook.question_number(question)) for question in hiders(notebook, cell)]
    named = f"{plural('question', len(numbers))} {listed(numbers, len(numbers), len(numbers))}"
    what = "The result is hidden" if isinstance(cell, Kept) else "This cell is hidden"
    return f"{what} until you commit to an answer to {named}."


def lacks_name(notebook: Notebook, cell: Cell) -> bool:
    """Whether the cell's data wait for the student's name."""
    is_own = isinstance(cell, Kept) and cell.own is not None
    return is_own and notebook.is_handout and not notebook.student.strip()


def is_hidden(notebook: Notebook, cell: Cell) -> bool:
    return bool(hiders(notebook, cell)) or lacks_name(notebook, cell)


def hidden_blocks(notebook: Notebook, cell: Cell) -> Blocks:
    """What stands in the place of a hidden cell.

    The data are drawn plainly, because the marks on an analysis' own figure tell its answer.
    """
    if lacks_name(notebook, cell):
        yield Note("Type your name or student number at the top, and your own data appear here.")
        return
    if isinstance(cell, Kept) and ANALYSES[cell.analysis].reads in ("series", "panel"):
        chosen = cell.work.preparation
        prepared = cached(prepare, cell.work.data, chosen, *filter(None, [chosen.columns]))
        yield common.subject(cell.work, prepared)
        label = prepared.label if prepared.frame.shape[1] == 1 else None
        yield Figure("The data", series_figure(prepared.frame, label))
    yield Note(waiting_note(notebook, cell))


def own_cell(notebook: Notebook, own: OwnData) -> Kept:
    """The analysis that suits a recipe, on the data of the notebook's student."""
    data = own_dataset(own, notebook.student)
    names = tuple(data.frame.columns)
    chosen = Preparation(names[0]) if len(names) == 1 else Preparation(columns=names)
    return Kept(PROCESSES[own.process].analysis, Workspace.of(data, chosen), own=own)


def new_recipe(notebook: Notebook) -> OwnData:
    """With the next free number, and a seed that no other assignment is likely to have."""
    taken = [cell.own.number for cell in notebook.cells if isinstance(cell, Kept) and cell.own]
    return OwnData(number=max(taken, default=0) + 1, seed=secrets.randbits(32))


def with_recipe(notebook: Notebook, old: OwnData, new: OwnData) -> Notebook:
    """Every cell on the old recipe's data moves to the new one's."""
    for cell in notebook.cells:
        if isinstance(cell, Kept) and cell.own == old:
            moved = own_cell(notebook, new)
            if moved.work.data.frame.columns.equals(cell.work.data.frame.columns) and (
                PROCESSES[old.process].analysis == moved.analysis
            ):
                moved = replace(cell, work=replace(cell.work, data=moved.work.data), own=new)
            notebook = notebook.updated(replace(moved, id=cell.id, result=None))
    return notebook


def with_student(notebook: Notebook, student: str) -> Notebook:
    """With another name, and the data that it seeds."""

    def redrawn(cell: Cell) -> Cell:
        if isinstance(cell, PaperTable) and has_own_data(notebook):
            return replace(cell, result=None)
        if not (isinstance(cell, Kept) and cell.own):
            return cell
        data = own_dataset(cell.own, student)
        if data.frame.equals(cell.work.data.frame):
            return cell
        return replace(cell, work=replace(cell.work, data=data), result=None)

    return replace(notebook, student=student, cells=tuple(map(redrawn, notebook.cells)))


def has_own_data(notebook: Notebook) -> bool:
    return any(isinstance(cell, Kept) and cell.own for cell in notebook.cells)


def name_is_fixed(notebook: Notebook) -> bool:
    """Another name would give other data than those that an answer was committed to."""
    has_committed = any(question.committed for question in notebook.questions)
    return has_committed and has_own_data(notebook) and bool(notebook.student.strip())


def handout(notebook: Notebook) -> Notebook:
    """The notebook as a student first sees it: locked, with no name and no answers."""

    def blank(cell: Cell) -> Cell:
        if isinstance(cell, Question):
            cell = replace(cell, answer="", committed=False)
        return replace(cell, locked=True)

    return with_student(replace(notebook, cells=tuple(map(blank, notebook.cells))), "")


def unlocked(notebook: Notebook) -> Notebook:
    return replace(notebook, cells=tuple(replace(cell, locked=False) for cell in notebook.cells))


def with_commits(restored: Notebook, current: Notebook) -> Notebook:
    """``restored``, but with the answers that a student has committed to since, and their name."""
    kept = [x for x in current.questions if x.locked and x.committed and restored.find(x.id)]
    if not (kept and restored.is_handout):
        return restored
    for question in kept:
        restored = restored.updated(question)
    if restored.student == current.student:
        return restored
    return with_student(restored, current.student) if name_is_fixed(current) else restored
