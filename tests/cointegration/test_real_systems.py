"""What an economist would insist on. The scores on more systems are in benchmarks/real_ties.py."""

import numpy as np
import pandas as pd
import pytest
from arch.data import core_cpi, crude, default, sp500
from statsmodels.datasets import co2, danish_data, interest_inflation

import wavecore
from benchmarks.real_tables import systems_in
from wavecore import diagnose_panel
from wavecore.answers.ties.grades import WITH_A_TIE


def quarterly(frame):
    return frame.set_axis(pd.date_range("1972", periods=len(frame), freq="QS"))


def test_brent_and_wti_are_not_denied_and_move_about_one_for_one():
    found = diagnose_panel(crude.load(), transform="auto")
    assert found.grade in WITH_A_TIE and found.rank == 1 and found.ready.logs
    assert found.model.one_for_one["slope"].iloc[0] == pytest.approx(1, abs=0.15)
    assert 2 < found.model.half_life.estimate < 12


def test_aaa_and_baa_yields_are_tied_and_given_no_trend():
    found = diagnose_panel(default.load(), transform="auto", draws=199)
    assert (found.grade, found.rank, found.trend) == ("tied", 1, "c")


def test_the_german_rate_and_inflation_are_not_denied_once_the_seasons_are_out():
    found = diagnose_panel(quarterly(interest_inflation.load_pandas().data[["R", "Dp"]]))
    assert found.steps == ("Seasons were taken out of “Dp”.",)
    assert found.grade in WITH_A_TIE and found.rank == 1


def test_danish_money_demand_has_its_published_relation():
    found = diagnose_panel(danish_data.load_pandas().data[["lrm", "lry", "ibo", "ide"]])
    assert found.grade in WITH_A_TIE and found.rank == 1
    weights = found.model.relations.iloc[:, 0]
    assert weights["lrm"] == 1 and weights["lry"] < 0 < weights["ibo"]


def test_unrelated_real_series_are_not_called_tied():
    pool = [
        np.log(core_cpi.load().iloc[:300, 0]),
        np.log(sp500.load()["Close"].iloc[::15][:300]),
        co2.load_pandas().data["co2"].resample("MS").mean().interpolate()[:300],
        default.load()["AAA"][:300],
    ]
    frame = pd.DataFrame({name: y.to_numpy() for name, y in zip("abcd", pool, strict=True)})
    assert not wavecore.cointegrated_pairs(frame)["Alone"].eq("tied").any()


def test_the_published_systems_are_seldom_denied_and_mostly_counted_right(shared):
    cases = list(systems_in(shared / "systems"))
    found = [(diagnose_panel(case.frame, transform="auto"), case.ranks) for case in cases]
    assert sum(each.grade not in WITH_A_TIE for each, ranks in found if min(ranks)) <= 1
    assert all(each.grade == "no tie found" for each, ranks in found if ranks == [0])
    assert sum(bool(set(each.ranks) & set(ranks)) for each, ranks in found) >= 10


def test_two_rising_series_in_levels_are_neither_stationary_nor_tied(shared):
    found = diagnose_panel(wavecore.read_table(shared / "systems" / "unrelated_rice_air.csv").frame)
    assert found.grade not in ("stationary", "tied") and "logs" in " ".join(found.cautions)
