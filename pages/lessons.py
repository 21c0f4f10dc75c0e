"""Short lessons, each with a figure that moves. The address holds the lesson and its settings."""

from itertools import pairwise

import streamlit as st

import wavecore  # noqa: F401 (first, for the reason in wavecore/ui/__init__.py)
from wavecore.teaching.lessons import lessons
from wavecore.ui.address import from_address, set_address
from wavecore.ui.lessons import moving_figure, question, start_at_top
from wavecore.ui.shell import cell, link, page

TITLES = {number: f"{lesson.label}. {lesson.title}" for number, lesson in lessons().items()}


def turn_to(number: int) -> None:
    set_address(lesson=number)


number = from_address("lesson", sorted(TITLES), st.session_state.get("last lesson", 1))
st.session_state["last lesson"] = st.session_state["lesson"] = number
lesson = lessons()[number]

with page("lessons", lesson.question):
    task, picker = st.columns([13, 7], gap="medium")
    task.markdown(lesson.task)
    picker.selectbox(
        "Lesson",
        TITLES,
        format_func=TITLES.__getitem__,
        key="lesson",
        on_change=lambda: turn_to(st.session_state["lesson"]),
    )
    moving_figure(number)

    idea, prediction = st.columns([3, 2], gap="large")
    with idea, cell("The idea"):
        st.markdown(lesson.opening)
    with prediction, cell("Predict, then try it"):
        question(lesson.predict, f"predict {number}", prediction=True)
    with cell("What just happened"):
        st.markdown(lesson.explanation)
    with cell("Check yourself"):
        question(lesson.check, f"check {number}")
    if following := dict(pairwise(TITLES)).get(number):
        st.button(f"Next: {TITLES[following]}", on_click=turn_to, args=(following,), type="primary")
    else:
        link("game", "Next: play against the tests")
    start_at_top(number)
