"""A question as the lecturer writes it: its form, its key, and what it hides."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wavecore.analyses.registry import ANALYSES
from wavecore.notebook.checking import Fact, facts, fault
from wavecore.notebook.model import (
    FORMS,
    MAX_POINTS,
    MAX_TEXT,
    MAX_TITLE,
    Cell,
    Kept,
    Notebook,
    PaperTable,
    Question,
    Writing,
)
from wavecore.ui import text
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.text import bound, typed
from wavecore.ui.notebook.writing import field, text_box

_OWN_KEY = "key"


def _name(notebook: Notebook, cell: Cell) -> str:
    about = "Text"
    match cell:
        case Kept():
            column = cell.work.preparation.column
            about = ", ".join(filter(None, (ANALYSES[cell.analysis].label, column)))
        case Writing():
            about = cell.heading or cell.text or about
        case PaperTable():
            about = cell.title or "Table"
        case Question():
            about = f"Question {notebook.question_number(cell)}"
    return f"Cell {notebook.position(cell) + 1}: {' '.join(about.split())[:50]}"


def show_editor(question: Question) -> None:
    notebook = book.notebook()
    text_box(question, "question", "Question")
    cleared = {"key": "", "source": "", "fact": "", "committed": False}
    form = field(question, "form", **cleared)
    st.radio("The answer is", FORMS, format_func=FORMS.__getitem__, horizontal=True, **form)
    if question.form != "written":
        _key(notebook, question)
    others = {x.id: _name(notebook, x) for x in notebook.cells if _can_hide(x, question)}
    hides, points = st.columns([4, 1])
    hides.multiselect(
        "Hide until it is answered",
        others,
        format_func=others.__getitem__,
        placeholder="Nothing",
        help="A hidden result shows only its data, here and in every export.",
        **bound(
            f"hides {question.id}",
            [cell_id for cell_id in question.hides if cell_id in others],
            lambda chosen: book.edit_cell(question.id, hides=tuple(chosen)),
        ),
    )
    points.number_input(
        "Points", 0.0, float(MAX_POINTS), step=1.0, format="%g", **field(question, "points")
    )
    st.text_area(
        "Shown after the answer",
        max_chars=MAX_TEXT,
        height="content",
        placeholder="An explanation or a model answer, if you like",
        **typed(question.id, "feedback"),
    )
    if question.question.strip() and (reason := fault(notebook, question)):
        text.notes([f"Not ready yet. {reason}"])


def _can_hide(cell: Cell, question: Question) -> bool:
    """Only later questions, so that two can never wait for each other."""
    notebook = book.notebook()
    return not isinstance(cell, Question) or notebook.position(cell) > notebook.position(question)


def _offered(notebook: Notebook, question: Question, source: str) -> dict[str, Fact]:
    found = facts(notebook, cell) if (cell := notebook.find(source)) else {}
    return {name: fact for name, fact in found.items() if fact.form == question.form}


def _take_source(question: Question, source: str | None) -> None:
    if source is None or source == _OWN_KEY:
        book.edit_cell(question.id, source="", fact="")
    else:
        first = next(iter(_offered(book.notebook(), question, source)), "")
        _take_fact(question, source, first)


def _take_fact(question: Question, source: str, name: str | None) -> None:
    fact = _offered(book.notebook(), question, source).get(name or "")
    choices = fact.choices if fact and fact.choices else question.choices
    book.edit_cell(question.id, source=source, fact=name or "", choices=choices)


def _key(notebook: Notebook, question: Question) -> None:
    sources = {_OWN_KEY: "A key that I give"} | {
        cell.id: _name(notebook, cell)
        for cell in notebook.cells
        if isinstance(cell, Kept | PaperTable)
    }
    source = question.source or _OWN_KEY
    is_number = question.form == "number"
    left, right, *last = st.columns([2, 2, 1] if is_number else [2, 3])
    chosen = source if source in sources else None
    options = bound(f"source {question.id}", chosen, partial(_take_source, question))
    left.selectbox("Check it against", sources, None, sources.__getitem__, **options)
    if question.source:
        with right:
            _fact(notebook, question)
    elif is_number:
        right.text_input("The right number", max_chars=MAX_TITLE, **typed(question.id, "key"))
    else:
        _choices(question, left, right)
    if is_number:
        tolerance = field(question, "tolerance")
        last[0].number_input("Give or take", 0.0, 1e300, step=0.01, format="%g", **tolerance)


def _fact(notebook: Notebook, question: Question) -> None:
    offered = _offered(notebook, question, question.source)
    chosen = question.fact if question.fact in offered else None
    store = partial(_take_fact, question, question.source)
    st.selectbox(
        "Ask for",
        offered,
        None,
        placeholder="Choose" if offered else "This cell has nothing of that kind",
        **bound(f"fact {question.id}", chosen, store),
    )
    if chosen:
        fact = offered[chosen]
        choices = f"Choices: {' · '.join(fact.choices)}." if fact.choices else ""
        text.notes([choices, f"With the data shown here, the answer is: {fact.value}"])


def _choices(question: Question, left: DeltaGenerator, right: DeltaGenerator) -> None:
    def store(lines: str) -> None:
        book.edit_cell(question.id, choices=tuple(lines.split("\n")))

    lines = bound(f"choices {question.id}", "\n".join(question.choices), store)
    right.text_area("Choices, one on each line", max_chars=MAX_TEXT, height="content", **lines)
    left.selectbox(
        "The right choice",
        question.options,
        None,
        placeholder="None: I mark it myself",
        **bound(
            f"right {question.id}",
            question.key if question.key in question.options else None,
            lambda key: book.edit_cell(question.id, key=key or ""),
        ),
    )
