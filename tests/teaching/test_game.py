import pytest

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
