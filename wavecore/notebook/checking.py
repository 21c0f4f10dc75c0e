"""Questions that check themselves, from a key or from a cell's result."""

from dataclasses import dataclass, replace

from wavecore.data.wording import quoted
from wavecore.errors import InputError
from wavecore.notebook.model import Cell, Kept, Notebook, PaperTable, Question, Result
from wavecore.notebook.numbers import matches, read_number
from wavecore.notebook.own_data import PROCESSES, truth
from wavecore.notebook.paper_table import table_result
from wavecore.notebook.results import computed, is_stored
from wavecore.notebook.table_rows import ORDER, ORDERS
from wavecore.version import __version__

TRUTH, VERDICT = "The truth behind the simulation", "The verdict"
_YES_OR_NO = ("Yes", "No")


@dataclass(frozen=True)
class Fact:
    """Something in a result that can be asked for: one of ``choices``, or else a number."""

    value: str
    choices: tuple[str, ...] = ()

    @property
    def form(self) -> str:
        return "choice" if self.choices else "number"


@dataclass(frozen=True)
class Mark:
    is_right: bool
    key: str


def _result(notebook: Notebook, cell: Cell) -> Result | None:
    """The answer that was kept, so that a later version cannot change a mark."""
    if isinstance(cell, Kept):
        return cell.result if is_stored(cell.result) else computed(cell, heavy=True)
    if not isinstance(cell, PaperTable):
        return None
    if cell.result and cell.result.headline and cell.result.version != __version__:
        return cell.result
    return table_result(notebook, cell, heavy=True)


def _truth(notebook: Notebook, cell: Cell) -> dict[str, Fact]:
    if not (isinstance(cell, Kept) and cell.own):
        return {}
    stories = tuple(PROCESSES[cell.own.process].stories)
    return {TRUTH: Fact(truth(cell.own, notebook.student), stories)} if len(stories) > 1 else {}


def facts(notebook: Notebook, cell: Cell) -> dict[str, Fact]:
    """All that a question can take from a cell, by name."""
    found = _truth(notebook, cell)
    if not (result := _result(notebook, cell)):
        return found
    if result.verdict:
        found[VERDICT] = Fact(result.verdict, result.verdicts)
    for name, value in result.numbers:
        if isinstance(cell, PaperTable) and name.endswith(ORDER):
            found[name] = Fact(value.rstrip("†"), ORDERS)
        elif number := read_number(value):
            found[name] = Fact(value)
            if "p-value" in name.lower():
                below = number.readings[0] <= 0.05
                found[f"{name}: is it 0.05 or less?"] = Fact("Yes" if below else "No", _YES_OR_NO)
    return found


def with_fresh_choices(notebook: Notebook) -> Notebook:
    """After a recipe has changed, questions about the truth offer the new one's stories."""
    for question in notebook.questions:
        cell = notebook.find(question.source)
        if cell and (fact := _truth(notebook, cell).get(question.fact)):
            notebook = notebook.updated(replace(question, choices=fact.choices))
    return notebook


def right_answer(notebook: Notebook, question: Question) -> str:
    """The key, which is empty for a question that has none."""
    if question.form == "written":
        return ""
    if not question.source:
        return question.key.strip()
    if not (cell := notebook.find(question.source)):
        raise InputError("The cell that it is checked against has been deleted.")
    fact = _truth(notebook, cell).get(question.fact)
    fact = fact or facts(notebook, cell).get(question.fact)
    if not fact:
        number = notebook.position(cell) + 1
        if not question.fact:
            raise InputError(f"It asks for nothing from cell {number}.")
        raise InputError(f"Cell {number} does not give {quoted(question.fact)} for these data.")
    return fact.value


def mark(notebook: Notebook, question: Question) -> Mark | None:
    """Whether the answer is right. None if the question has no key."""
    if not (key := right_answer(notebook, question)):
        return None
    if question.form == "choice":
        return Mark(question.answer.strip() == key, key)
    if not (right := read_number(key)):
        raise InputError(f"Its key, {quoted(key)}, is not a number.")
    answer = read_number(question.answer)
    return Mark(answer is not None and matches(answer, right, question.tolerance), key)


def needs_commit(question: Question) -> bool:
    """Whether anything follows from committing. A plain question just has its box."""
    has_key = question.form != "written" and bool(question.source or question.key.strip())
    return has_key or bool(question.hides or question.feedback.strip())


def check_answer(question: Question) -> None:
    """Refuse to commit to a blank, or to words where a number is asked for."""
    if not question.answer.strip():
        raise InputError("Give an answer first.")
    if question.form == "number" and not read_number(question.answer):
        raise InputError(f"{quoted(question.answer)} is not one number. Type it like −2.5 or 0.03.")


def fault(notebook: Notebook, question: Question) -> str:
    """What would go wrong for a student, in words for the lecturer. Empty if nothing would."""
    if not question.question.strip():
        return "It has no text yet."
    if any(
        x.id in question.hides for x in notebook.questions[: notebook.question_number(question)]
    ):
        return "It hides an earlier question. Move that one below it."
    if question.form == "choice" and len(question.options) < 2:
        return "It needs at least two choices."
    try:
        key = right_answer(notebook, question)
    except InputError as error:
        return f"{error} Choose the right answer again."
    if question.form == "choice" and key and key not in question.options:
        return "The right answer is not among its choices. Choose it again."
    if question.form == "number" and key and not read_number(key):
        return f"Its key, {quoted(key)}, is not a number."
    return ""


def key_in_words(question: Question, found: Mark) -> str:
    if question.form == "number" and question.tolerance:
        return f"{found.key}, give or take {question.tolerance:g}"
    return found.key
