"""A question as the student sees it: the answer, committing to it, and what follows."""

import re
from functools import partial

import streamlit as st

from wavecore.errors import InputError
from wavecore.notebook.assignment import hiders, lacks_name
from wavecore.notebook.checking import check_answer, key_in_words, mark, needs_commit
from wavecore.notebook.model import MAX_TEXT, MAX_TITLE, Notebook, Question
from wavecore.ui import text
from wavecore.ui.notebook import state as book
from wavecore.ui.notebook.question_editor import show_editor
from wavecore.ui.notebook.text import bound, end_typing, typed
from wavecore.ui.notebook.writing import for_page

_MARKUP = re.compile(r"[$*_`|\[]|^\s*(?:[-#>]|\d+\.) ", re.MULTILINE)
"""An answer gets a preview only if it may look different from what was typed."""


def show_question(question: Question) -> None:
    _typing(question.id)
    if book.desk().writing == question.id and not question.locked:
        return
    if question.committed:
        _outcome(book.notebook(), question)
    elif needs_commit(question):
        _commit(book.notebook(), question)


@st.fragment
def _typing(cell_id: str) -> None:
    """A fragment, as a text cell is. Committing changes other cells, so it stands outside."""
    question = book.notebook().find(cell_id)
    if not isinstance(question, Question):
        return
    if book.desk().writing == cell_id and not question.locked:
        show_editor(question)
    else:
        st.markdown(for_page(question.question, question), anchors=False)
        _answer(question)
    end_typing()


def _answer(question: Question) -> None:
    label = "Your answer"
    if question.committed:
        as_text = text.literal(question.answer)
        shown = as_text if question.form == "number" else for_page(question.answer, question)
        with st.container(key=f"preview {question.id}", gap="xsmall"):
            st.caption(label)
            st.markdown(shown, anchors=False)
    elif question.form == "choice":
        chosen = question.answer if question.answer in question.options else None
        st.radio(
            label,
            question.options,
            index=None,
            format_func=lambda option: for_page(option, question),
            label_visibility="collapsed",
            **bound(f"choice {question.id}", chosen, partial(_choose, question.id)),
        )
    elif question.form == "number":
        options = typed(question.id, "answer")
        st.text_input(label, max_chars=MAX_TITLE, placeholder="A number", width=240, **options)
    else:
        st.text_area(label, max_chars=MAX_TEXT, height="content", **typed(question.id, "answer"))
        if question.markdown and _MARKUP.search(question.answer):
            with st.container(key=f"preview {question.id}", gap="xsmall"):
                st.caption("Preview")
                st.markdown(for_page(question.answer, question), anchors=False)


def _choose(cell_id: str, option: str | None) -> None:
    book.edit_cell(cell_id, answer=option or "")


def _commit(notebook: Notebook, question: Question) -> None:
    hint = "After this your answer is final, and you see what follows from it."
    if not st.button("Commit to this answer", key=f"commit {question.id}", help=hint):
        return
    try:
        cells = filter(None, map(notebook.find, (question.source, *question.hides)))
        if any(lacks_name(notebook, cell) for cell in cells):
            raise InputError("Type your name at the top first: your data depend on it.")
        check_answer(question)
    except InputError as error:
        text.refusal(error)
    else:
        book.edit_cell(question.id, committed=True)
        st.rerun()


def _outcome(notebook: Notebook, question: Question) -> None:
    source = notebook.find(question.source)
    lines, show, icon = [], st.info, ":material/lightbulb:"
    try:
        # The key must not give away a result that another question still hides.
        is_early = source is not None and bool(hiders(notebook, source))
        found = None if is_early else mark(notebook, question)
    except InputError as error:
        text.caution(str(error), "This answer cannot be checked")
    else:
        if is_early:
            lines.append("Committed. It is checked once the hidden result is shown.")
        elif found and found.is_right:
            lines, show, icon = ["**Right.**"], st.success, ":material/check_circle:"
        elif found:
            key = for_page(key_in_words(question, found), question)
            lines = [f"**Not right.** The answer is: {key}"]
            show, icon = st.warning, ":material/cancel:"
        if question.feedback.strip() and not is_early:
            lines.append(for_page(question.feedback, question))
    if lines:
        show("\n\n".join(lines), icon=icon)
    if not question.locked:
        st.button(
            "Answer again",
            key=f"again {question.id}",
            type="tertiary",
            icon=":material/replay:",
            on_click=partial(book.edit_cell, question.id, committed=False),
        )
