"""The overview's blocks, on a simulated panel."""

import io

import numpy as np
import pandas as pd
import pytest

import wavecore
from wavecore import Dataset
from wavecore.analyses.blocks import Answer, Beside, Code, Listing, SeriesMap, Table, Text
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.screen import cells
from wavecore.analyses.screen.settings import ORDERS, ScreenSettings
from wavecore.analyses.workspace import Workspace
from wavecore.data.preparation import Preparation, prepare
from wavecore.export.document import run_part
from wavecore.export.tables import workbook


@pytest.fixture(scope="module")
def work():
    shocks = np.random.default_rng(5).normal(size=(5, 400))
    columns = {
        "walk": 50 + shocks[0].cumsum(),
        "noise": shocks[1],
        "gappy": shocks[2].cumsum(),
        "typo": 80 + shocks[3].cumsum(),
        "shifted": shocks[4] + 6 * (np.arange(400) >= 250),
        "flat": 1.0,
    }
    frame = pd.DataFrame(columns, pd.bdate_range("2010", periods=400))
    frame.iloc[50:90, 2] = frame.iloc[200, 0] = np.nan
    frame.iloc[300, 3] *= 100
    return Workspace.of(Dataset(frame, "business-daily"), Preparation())


def part(work):
    return run_part(ANALYSES["screen"], work)


def table(work, name):
    return next(x for x in part(work).every(Table) if x.name.startswith(name)).frame.set_index(
        "Series"
    )


def test_the_picture_comes_before_any_series_is_tested(work, monkeypatch):
    monkeypatch.setattr(cells, "screen_all", lambda *_: pytest.fail("tested too early"))
    beside = next(block for block in cells.overview(work) if isinstance(block, Beside))
    drawn = beside.blocks[1]
    assert isinstance(drawn, SeriesMap) and list(drawn.figure.data[0].y) == list(drawn.columns)
    marks = {trace.name: set(trace.y) - {None} for trace in drawn.figure.data[1:]}
    assert marks == {"Gap": {"gappy"}, "Suspected typo": {"typo"}}


def test_the_sentences_point_to_the_typo_the_gap_and_the_break(work):
    found = part(work)
    said = " ".join(block.text for block in found.every(Text))
    assert "1 suspected typo, set aside: typo" in said and "2011-02-25" in said
    assert "Gaps: gappy." in said and "Largest moves over the last month" in said
    shared, verdicts = found.every(Answer)
    assert "share no common factor" in shared.headline
    assert "Clear breaks: shifted (2010-12-17)" in verdicts.detail


def test_the_table_has_each_series_grade_and_flags_and_downloads_with_all_digits(work):
    (listing,) = part(work).every(Listing)
    rows = pd.read_excel(io.BytesIO(workbook([listing])), index_col="Series", engine="calamine")
    flags = rows["Flags"].dropna().to_dict()
    assert flags == {"gappy": "1 gap", "typo": "1 typo", "shifted": "1 break"}
    assert rows["Grade"][["noise", "flat"]].tolist() == ["stationary", "not tested"]
    assert rows["Last"]["walk"] == pytest.approx(work.data.frame["walk"].iloc[-1], rel=1e-14)


def test_a_series_far_below_its_peak_keeps_the_digits_of_its_change():
    falling = pd.DataFrame(
        {"a": np.geomspace(900, 7, 40)}, pd.date_range("1980", periods=40, freq="YS")
    )
    (listing,) = part(Workspace.of(Dataset(falling, "annual"))).every(Listing)
    assert [entry.text for entry in listing.rows[0].entries[:2]] == ["7.00", "−0.93"]


def test_a_typo_is_named_and_is_no_observation(work):
    row = table(work, "Screen").loc["typo"]
    assert "spike is set aside" in row["Note"] and row["Observations"] == 399
    typed = work.data.frame[["typo"]]
    aside, kept = (wavecore.screen(typed, spikes=rule).iloc[0] for rule in ("auto", "keep"))
    assert "spike" in aside["note"] and (aside["nobs"], aside["order"]) == (399, 1)
    assert (kept["nobs"], kept["order"]) == (400, 0)


def test_filled_values_are_flagged_and_not_counted(work):
    filled = work.changed(Preparation, **work.preparation.ruling("gaps", "interpolate", ["gappy"]))
    assert table(filled, "Screen")["Observations"]["gappy"] == 360
    assert table(filled, "The series")["Flags"]["gappy"] == "1 gap, 40 filled in"


def test_the_table_and_its_python_give_the_unit_root_page_s_answers(work):
    shown = table(work, "Screen").dropna(subset="p-value")
    listed = {row.column: row for row in part(work).every(Listing)[0].rows}
    for name, row in shown.iterrows():
        alone = wavecore.diagnose(prepare(work.data, Preparation(name)).series, trend="auto")
        grade = listed[name].entries[-2]
        assert (row["p-value"], row["Grade"]) == (alone.pvalue, grade.text.lower())
        if row["p-value"] <= 0.05 < row["Adjusted p"]:
            assert grade.remark == f"{alone.grade} if tested alone"
        else:
            assert row["Grade"] == alone.grade
    glance, tests = part(work).every(Code)
    exec(tests.source, names := {"wavecore": wavecore, "frame": tests.data})
    assert names["pvalues"] == shown["p-value"].tolist()
    again = eval(glance.source, {"wavecore": wavecore, "frame": glance.data})["change"]
    assert again.to_dict() == table(work, "The series")["Change"].to_dict()


def test_the_table_sorts_either_way(work):
    def names(order, reverse=False):
        blocks = cells.overview(work.changed(ScreenSettings, order=order, reverse=reverse))
        return [row.column for x in blocks if isinstance(x, Listing) for row in x.rows]

    sorted_by = {order: names(order) for order in ORDERS}
    firsts = {"name": "flat", "grade": "noise", "gaps": "gappy", "high": "typo", "file": "walk"}
    assert {order: sorted_by[order][0] for order in firsts} == firsts
    assert names("name", reverse=True) == sorted_by["name"][::-1]
    assert names("grade", reverse=True)[-1] == sorted_by["grade"][-1] == "flat"


def test_a_series_without_values_in_the_chosen_dates_stops_no_other(work):
    rows = table(work.changed(Preparation, start="2010-03-15", end="2010-04-30"), "The series")
    assert rows["Last"].isna()["gappy"] and rows["Grade"]["walk"] != "not tested"
