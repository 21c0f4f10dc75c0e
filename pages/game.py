"""Random walk or stationary? The student against the tests."""

import secrets

import streamlit as st

import wavecore  # noqa: F401 (first, for the reason in wavecore/ui/__init__.py)
from wavecore.analyses.blocks import Table
from wavecore.figures.series import series_figure
from wavecore.teaching.game import (
    LAST_GAME,
    LEVELS,
    ROUNDS,
    STATIONARY,
    WALK,
    Round,
    deal,
    misses,
    score_table,
    summary,
)
from wavecore.ui.address import bound, from_address, set_address
from wavecore.ui.charts import show_figure
from wavecore.ui.shell import page
from wavecore.ui.tables import show_table
from wavecore.ui.text import answer, notes, say
from wavecore.ui.work import compute


def look_back(rounds: list[Round], guesses: list[str]) -> None:
    """Each series that the student got wrong, beside what it was."""
    st.subheader("Looking back", anchor=False)
    answer(*summary(rounds, guesses))
    for number, lesson in misses(rounds, guesses).items():
        picture, words = st.columns([3, 2], vertical_alignment="center")
        with picture:
            figure = series_figure(rounds[number - 1].frame, "Simulated", height=190)
            show_figure(f"Round {number}", figure)
        with words:
            st.markdown(f"**Round {number}: you said “{guesses[number - 1].lower()}”.**")
            say(lesson)


with page("game", "Random walk or stationary?"):
    play = st.session_state.setdefault(
        "play", {"match": (secrets.randbelow(LAST_GAME) + 1, "easy")}
    )
    game = from_address("game", range(1, LAST_GAME + 1), play["match"][0])
    level = from_address("level", list(LEVELS), play["match"][1])
    set_address(game=game, level=level)
    if play["match"] != (game, level) or "round" not in play:
        play.update(match=(game, level), round=1, guesses=[])
    labels = {key: label for key, (label, *_) in LEVELS.items()}
    st.radio(
        "Level", labels, format_func=labels.__getitem__, horizontal=True, **bound("level", level)
    )

    number, guesses = play["round"], play["guesses"]
    rounds = [compute(deal, game, level, k) for k in range(1, number + 1)]
    st.subheader(f"Round {number} of {ROUNDS}", anchor=False)
    show_figure("The series", series_figure(rounds[-1].frame, "Simulated series"))
    if len(guesses) < number:
        for column, guess in zip(st.columns(2), (WALK, STATIONARY), strict=True):
            made = {"guesses": [*guesses, guess]}
            column.button(
                guess, on_click=play.update, args=(made,), type="primary", width="stretch"
            )
    else:
        answer("Right." if guesses[-1] == rounds[-1].truth else "Wrong.", rounds[-1].explanation)
        if number < ROUNDS:
            st.button(
                "Next round", on_click=play.update, args=({"round": number + 1},), type="primary"
            )
    if guesses:
        show_table(Table("Score", score_table(rounds[: len(guesses)], guesses), downloads=False))
    if len(guesses) == ROUNDS:
        look_back(rounds, guesses)
        another = {"game": game % LAST_GAME + 1}
        st.button("New game", on_click=st.query_params.update, args=(another,), type="primary")
    notes(
        [
            "Each series is equally likely to be either kind. Wavecore says “stationary” if its "
            "grade is “stationary” or “leans stationary”, and a single test if it rejects a unit "
            "root at 5%. So in doubt they all say “random walk”; you need not. Share this page's "
            "address to give a class the same ten series."
        ]
    )
