"""Hidden answers, questions that check themselves, and each student's own data."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import wavecore
from wavecore.analyses.blocks import Answer, Code, Figure, Methods, Note, Table
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import load_example
from wavecore.export import saved
from wavecore.export.document import UserText
from wavecore.export.notebook import notebook_document, table_document
from wavecore.notebook import assignment
from wavecore.notebook.checking import TRUTH, check_answer, facts, fault, mark
from wavecore.notebook.keeping import changed_to, kept_in
from wavecore.notebook.model import Notebook, PaperTable, Question, Result, Writing
from wavecore.notebook.numbers import matches, read_number
from wavecore.notebook.own_data import PROCESSES, OwnData, own_dataset, truth

NILE = Workspace(load_example("nile"))
KEPT = kept_in(Notebook(), "unit_root", NILE)
STORED = Result("0.9", "So", "", (("p-value", "0.032"), ("Break", "1984Q2")), "b", ("a", "b"))
OWN = assignment.own_cell(Notebook(), OwnData())


def texts(document):
    return " ".join(getattr(x, "text", "") for part in document.parts for x in part.blocks)


@pytest.mark.parametrize("details", [False, True])
def test_exports_hide_the_result_the_row_the_text_and_the_key_until_the_commit(details):
    table, solution = PaperTable(tests=("adf",)), Writing("", "The dam did it.")
    question = Question(
        "How many?",
        "7",
        form="number",
        key="1898",
        feedback="See Cobb.",
        hides=(KEPT.id, solution.id),
    )
    notebook = assignment.handout(Notebook("", (KEPT, table, question, solution)))
    document = notebook_document(notebook, details=details)
    blocks = [block for part in document.parts for block in part.blocks]
    assert not any(isinstance(x, Answer | Table | Code | Methods) for x in blocks)
    assert [x.name for x in blocks if isinstance(x, Figure)] == ["The data"]
    assert not any(secret in texts(document) for secret in ("dam did", "1898", "See Cobb"))
    assert "not a secure exam" in texts(document) and "answer to question 1" in texts(document)
    assert not table_document(notebook, table).parts[0].every(Table)
    if not details:
        document = notebook_document(notebook.updated(replace(question, committed=True)))
        assert document.parts[1].every(Answer) and document.parts[2].every(Table)
        assert all(x in texts(document) for x in ("dam did", "not right", "1898", "See Cobb"))


def test_a_result_stays_hidden_until_every_question_about_it_is_committed():
    first, second = Question(hides=(KEPT.id,), committed=True), Question(hides=(KEPT.id,))
    notebook = Notebook("", (KEPT, first, second))
    assert assignment.is_hidden(notebook, KEPT)
    assert not assignment.is_hidden(notebook.without(second), KEPT)


@pytest.mark.parametrize(
    ("answer", "key", "tolerance", "is_right"),
    [
        ("−2.5", "-2.50", 0, True),
        ("2.5", "-2.5", 0.1, False),
        ("0,03", "0.032", 0.005, True),
        ("p = .032", "0.032", 0, True),
        ("3.2%", "0.032", 0, True),
        ("0.37", "37%", 0, True),
        ("1,250", "1250", 0, True),
        ("1,250", "1.25", 0, True),
        ("1e-3", "0.001", 0, True),
        ("0.4", "0.3", 0.1, True),
        ("0.41", "0.3", 0.1, False),
        ("6 months", "6.4 months (3 to 12)", 0.5, True),
        ("-3.21", "−3.21** (2)", 0, True),
        ("0", "< 0.0001", 0, True),
        ("<0.0001", "< 0.0001", 0, True),
        ("-1", "< 0.0001", 0, False),
        ("< 5", "5", 0, False),
    ],
)
def test_numbers_are_compared_as_people_write_them(answer, key, tolerance, is_right):
    assert matches(read_number(answer), read_number(key), tolerance) == is_right


@pytest.mark.parametrize(
    "text",
    ["", "nan", "inf", "1e999", "1 or 2", "1984Q2", "I(1)", "1.2.3", "=1+1", "1/2", "3 to 5"],
)
def test_what_is_not_one_number_cannot_be_committed(text):
    with pytest.raises(wavecore.InputError):
        check_answer(Question(answer=text, form="number"))


def test_a_question_is_checked_against_the_answer_that_was_kept():
    cell = replace(KEPT, result=STORED)
    notebook = Notebook("", (cell,))
    assert list(facts(notebook, cell)) == ["The verdict", "p-value", "p-value: is it 0.05 or less?"]
    for form, fact, right, wrong in [
        ("choice", "The verdict", "b", "a"),
        ("choice", "p-value: is it 0.05 or less?", "Yes", "No"),
        ("number", "p-value", "0.032", "0.04"),
    ]:
        question = Question(form=form, source=cell.id, fact=fact)
        assert mark(notebook, replace(question, answer=right)).is_right
        assert not mark(notebook, replace(question, answer=wrong)).is_right


def test_a_question_can_ask_for_an_entry_of_the_table():
    table = PaperTable(tests=("adf",))
    notebook = Notebook("", (KEPT, table))
    found = facts(notebook, table)
    assert found["Nile flow, 1871–1970 · Order"].choices[:2] == ("I(0)", "I(1)")
    statistic = wavecore.adf_test(NILE.data.frame["Nile flow"], lags="bic", trend="c").statistic
    fact = "Nile flow, 1871–1970 · Levels · ADF"
    question = Question("", f"{statistic:.2f}", form="number", source=table.id, fact=fact)
    assert mark(notebook, question).is_right


@pytest.mark.parametrize(
    ("question", "reason"),
    [
        (Question(" "), "no text"),
        (Question("?", form="choice", choices=("a", " a", "")), "two choices"),
        (Question("?", form="choice", choices=("a", "b"), key="c"), "not among"),
        (Question("?", form="number", key="many"), "not a number"),
        (Question("?", form="number", source="gone", fact="p"), "deleted"),
        (Question("?", form="number", source=KEPT.id, fact="Luck"), "does not give “Luck”"),
    ],
)
def test_the_lecturer_is_told_what_would_go_wrong(question, reason):
    assert reason in fault(Notebook("", (KEPT, question)), question)


def test_a_name_seeds_the_data_whatever_its_capitals_and_spaces():
    own = OwnData(seed=1)
    ada = own_dataset(own, "Student 17")
    assert ada.frame.equals(own_dataset(own, "  student  17 ").frame)
    assert not ada.frame.equals(own_dataset(own, "Student 18").frame)
    assert not ada.frame.equals(own_dataset(replace(own, seed=2), "Student 17").frame)
    assert ada.simulated and list(ada.frame) == ["Series 1 (simulated)"]


def test_the_lot_is_fair_and_its_truth_is_that_of_the_data():
    names, own = list(map(str, range(200))), OwnData(length=500)
    truths = [truth(own, name) for name in names]
    assert min(Counter(truths).values()) > 100 - 3 * np.sqrt(50)
    roots = [own_dataset(own, name).frame.iloc[:, 0].autocorr() for name in names]
    assert [root > 0.89 for root in roots] == [x == "A random walk" for x in truths]


@pytest.mark.parametrize("process", PROCESSES)
def test_each_recipe_gives_an_answer_that_is_labelled_simulated(process):
    cell = assignment.own_cell(Notebook(), OwnData(process, 80))
    (part,) = notebook_document(Notebook("", (cell,))).parts
    assert part.every(Answer) and not part.problems and part.data.simulated


def test_a_handout_has_no_answers_and_waits_for_the_students_name():
    question = Question("?", "x", form="choice", source=OWN.id, fact=TRUTH, committed=True)
    blank = assignment.handout(Notebook("", (OWN, question), "Lecturer", "Me"))
    blank = saved.load(saved.save(NILE, blank)).notebook
    assert blank.is_handout and (blank.student, blank.byline) == ("", "Lecturer")
    assert (blank.questions[0].answer, blank.questions[0].committed) == ("", False)
    assert "Type your name" in notebook_document(blank).parts[1].every(Note)[0].text
    named = assignment.with_student(blank, "17")
    assert named.cells[0].work.data.frame.equals(own_dataset(OWN.own, "17").frame)
    assert mark(named, replace(question, answer=truth(OWN.own, "17"))).is_right
    assert notebook_document(named).author == "17"


def test_cells_stay_a_students_own_only_while_they_use_those_data():
    assert kept_in(Notebook("", (OWN,)), "energy", OWN.work).own == OWN.own
    assert changed_to(OWN, OWN.work).own == OWN.own
    assert changed_to(OWN, NILE).own is None


def test_undo_takes_back_neither_a_commit_nor_the_name_behind_it():
    blank = assignment.handout(Notebook("", (OWN, Question("?"), Question("!"))))
    done = replace(blank.questions[0], answer="a", committed=True)
    current = assignment.with_student(blank, "17").updated(done)
    current = current.updated(replace(blank.questions[1], answer="b"))
    restored = assignment.with_commits(blank, current)
    assert [x.answer for x in restored.questions] == ["a", ""] and restored.student == "17"


def test_text_reaches_the_exports_as_markdown_only_if_it_says_so():
    cells = Writing("", "*a*"), Writing("", "*b*", markdown=True)
    parts = notebook_document(Notebook("", cells)).parts
    assert [part.blocks for part in parts] == [[UserText("*a*")], [UserText("*b*", True)]]
