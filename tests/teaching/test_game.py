import pytest
from streamlit.testing.v1 import AppTest

from tests.conftest import ROOT
from wavecore.teaching.game import LEVELS, STATIONARY, WALK, deal, misses, score_table, summary


@pytest.mark.parametrize("level", LEVELS)
def test_the_game_deals_both_kinds_and_keeps_score(level):
    rounds = [deal(1, level, number) for number in range(1, 11)]
    truths = [played.truth for played in rounds]
    assert set(truths) == {WALK, STATIONARY} and deal(1, level, 1).frame.equals(rounds[0].frame)
    assert score_table(rounds, [WALK] * 10)["Score"][0] == f"{truths.count(WALK)} of 10"


def test_the_look_back_explains_each_miss_and_no_hit():
    rounds = [deal(1, "tricky", number) for number in range(1, 11)]
    stationary = [k for k, played in enumerate(rounds, 1) if played.truth == STATIONARY]
    found = misses(rounds, [WALK] * 10)
    assert list(found) == stationary and all("It was stationary" in x for x in found.values())
    headline, detail = summary(rounds, [WALK] * 10)
    assert headline == f"You got {10 - len(stationary)} of 10 right."
    assert "lack of power" in detail and "false alarm" not in detail
    assert "zigzag" in next(iter(misses(rounds, [STATIONARY] * 10).values()))
    assert summary(rounds, [played.truth for played in rounds])[0] == "You got 10 of 10 right."


def test_the_page_ends_with_a_picture_of_each_miss():
    app = AppTest.from_file(ROOT / "app.py", default_timeout=300)
    app.session_state["play"] = {"match": (1, "easy"), "round": 10, "guesses": [WALK] * 10}
    app.switch_page("pages/game.py").run()
    missed = [k for k in range(1, 11) if deal(1, "easy", k).truth == STATIONARY]
    assert not app.exception and len(app.get("plotly_chart")) == 1 + len(missed)
    assert f"Round {missed[0]}: you said “random walk”" in " ".join(x.value for x in app.markdown)
