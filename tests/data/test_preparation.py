from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from wavecore import Dataset, InputError, read_table
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.data.preparation import Preparation, prepare
from wavecore.data.remedies import PreparationError
from wavecore.data.uploads import File, read_files
from wavecore.export.tables import to_csv
from wavecore.simulation import cds


def quarterly(**columns):
    frame = pd.DataFrame(columns, dtype=float)
    return Dataset(
        frame.set_axis(pd.date_range("2000", periods=len(frame), freq="QS")), "quarterly"
    )


def values(data, **options):
    return prepare(data, Preparation(**options)).series.tolist()


DATA = quarterly(a=[1, 2, 4, 8, 16, 32], b=[1, 1, 1, 2, 2, 2])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"transform": "log"}, np.log(2) * np.arange(6)),
        ({"transform": "difference"}, [1, 2, 4, 8, 16]),
        ({"transform": "log_growth"}, [100 * np.log(2)] * 5),
        ({"transform": "seasonal_difference"}, [15, 30]),
        ({"minus": "b"}, [0, 1, 3, 6, 14, 30]),
        ({"start": "2000Q3", "end": "2001-01"}, [4, 8, 16]),
        ({"end": "2000"}, [1, 2, 4, 8]),
        ({"frequency": "annual"}, [8]),
        ({"frequency": "annual", "aggregate": "mean"}, [3.75]),
    ],
)
def test_preparations(options, expected):
    assert values(DATA, **options) == pytest.approx(expected)


def test_gaps_are_named_and_closed_as_asked():
    data = quarterly(a=[None, 1, None, 3, 4, 5, None])
    with pytest.raises(InputError, match=r"“a” has a gap, with no value at 2000Q3.*longest"):
        values(data, gaps="refuse")
    assert values(data) == [3, 4, 5]
    assert values(data, gaps="interpolate") == [1, 2, 3, 4, 5]
    assert values(data, gaps="drop") == [1, 3, 4, 5]
    assert len(prepare(data, Preparation(gaps="drop")).notes) == 2


def test_logs_of_a_negative_value_name_the_place():
    with pytest.raises(InputError, match=r"“a” is -1 at 2000Q2. Use the level"):
        values(quarterly(a=[1, -1, 2]), transform="log")


def test_daily_data_skip_holidays_and_become_wednesdays():
    days = pd.bdate_range("2024-01-01", "2024-01-31")
    frame = pd.DataFrame({"a": days.day.astype(float)}, days)
    frame.loc["2024-01-17"] = np.nan
    data = Dataset(frame, "business-daily")
    daily = prepare(data, Preparation())
    assert len(daily.frame) == 22 and "holiday" in daily.notes[0]
    assert values(data, frequency="weekly") == [3, 10, 16, 24, 31]
    assert values(data, frequency="weekly", weekday="Friday") == [5, 12, 19, 26]


def test_files_join_on_their_dates_and_a_failure_names_its_file():
    italy = File("Italy CDS.csv", b"Date,Price\n2020-01-01,1\n2020-02-01,2\n2020-03-01,3\n")
    spain = File("Spain CDS.csv", b"Date,Price\n2020-04-01,6\n2020-03-01,5\n2020-02-01,4\n")
    _, data = read_files([italy, spain])
    joined = prepare(data, Preparation(), list(data.frame)).frame
    assert joined.to_dict("list") == {"Italy, Price": [2, 3], "Spain, Price": [4, 5]}
    upload, data = read_files([italy, File("empty.csv", b"")])
    assert data is None and "“empty.csv” could not be read" in upload.problem


def test_prepared_data_download_and_read_back_equal(macro):
    for index in (
        pd.date_range("1959", periods=203, freq="QS", name="date"),
        pd.RangeIndex(1, 204),
    ):
        frame = np.log(macro[["realgdp", "unemp"]]).set_axis(index)
        np.testing.assert_allclose(read_table(to_csv(frame, index=True)).frame, frame, rtol=1e-15)


def daily(**columns):
    frame = pd.DataFrame(columns, dtype=float)
    return Dataset(frame.set_axis(pd.bdate_range("2020", periods=len(frame))), "business-daily")


def walks(count, nobs=400):
    return 100 + np.random.default_rng(0).standard_normal((count, nobs)).cumsum(axis=1)


def test_the_result_says_what_was_tested_and_keeps_the_whole_series_for_drawing():
    data = quarterly(a=[None, 1, None, 2, 4, 8, None])
    found = prepare(data, Preparation(transform="log_growth"))
    assert found.title == "a, log growth, 2001"
    assert found.levels["a"].tolist() == [4, 8] and found.levels.index.equals(found.frame.index)
    np.testing.assert_array_equal(found.whole["a"], [1, np.nan, 2, 4, 8])
    assert found.gaps == ((pd.Timestamp("2000-07"), pd.Timestamp("2000-07")),)
    assert "2000Q4 to 2001Q2" in found.stretch_note and "2000Q3" in found.stretch_note
    untouched = prepare(DATA, Preparation(), ["a", "b"])
    assert untouched.title == "2 series, 2000–2001"
    assert (untouched.stretch_note, untouched.gaps, untouched.remedies) == ("", (), ())


def test_auto_takes_logs_of_a_panel_only_if_all_are_positive_and_most_suit():
    growing = 100 * 1.03 ** np.arange(60)
    flat = 100 + np.sin(np.arange(60))
    data = quarterly(a=growing, b=2 * growing, c=flat, d=flat - 100, e=flat + 1)
    chosen = {
        names: prepare(data, Preparation(transform="auto"), list(names)).transform
        for names in ("a", "c", "abc", "abd", "ace")
    }
    assert chosen == {"a": "log", "c": "level", "abc": "log", "abd": "level", "ace": "level"}


def test_one_note_names_all_the_columns_that_lack_the_same_week():
    a, b = walks(2, 23)
    found = prepare(daily(a=a, b=b), Preparation(frequency="weekly"), ["a", "b"])
    (note,) = (note for note in found.notes if "do not cover" in note)
    assert note.startswith("In “a” and “b”, ") and "2020-02-05" in note


def test_stale_quotes_are_named_and_cut_unless_they_are_kept():
    quotes = walks(1)[0]
    quotes[100:160] = quotes[99]
    found = prepare(daily(a=quotes), Preparation())
    assert found.series.tolist() == quotes[160:].tolist() and "stale" in found.stretch_note
    assert found.remedies[-1].changes == {"exceptions": (("a", "stale", "keep"),)}
    kept = prepare(daily(a=quotes), Preparation(stale="keep"))
    assert len(kept.frame) == 400 and "look like stale quotes" in kept.notes[0]


def test_a_quote_frozen_to_the_end_is_cut_with_a_note():
    quotes = walks(1)[0]
    quotes[300:] = quotes[299]
    found = prepare(daily(a=quotes), Preparation())
    assert len(found.frame) == 300 and "stale" in found.stretch_note


def test_a_policy_rate_is_kept_whole():
    rate = np.repeat([5, 4.75, 4.5, 3, 2, 0.25, 0.5], [120, 30, 8, 12, 30, 700, 60])
    found = prepare(daily(rate=rate), Preparation())
    assert len(found.frame) == len(rate) and found.stretch_note == ""
    assert "moves in rare steps" in found.notes[0]


def test_a_panel_blames_only_the_series_with_the_gap_and_its_offer_is_exact():
    a, b, c = walks(3)
    b[250:300] = np.nan
    a[[20, 320]] = np.nan  # Holidays.
    data = daily(a=a, b=b, c=c)
    found = prepare(data, Preparation(), list("abc"))
    assert "“b”" in found.stretch_note and "“a”" not in found.stretch_note
    offer = found.remedies[0]
    assert (offer.label, offer.changes) == ("Without b: 149 more days", {"columns": ("a", "c")})
    assert len(prepare(data, Preparation(), ["a", "c"]).frame) == len(found.frame) + 149
    with pytest.raises(PreparationError, match=r"^“b” has a gap"):
        prepare(data, Preparation(gaps="refuse"), list("abc"))


def test_two_series_that_start_late_together_are_offered_together():
    a, b, c, d = walks(4)
    c[:200] = d[:200] = np.nan
    found = prepare(daily(a=a, b=b, c=c, d=d), Preparation(), list("abcd"))
    assert [remedy.label for remedy in found.remedies] == ["Without c and d: 200 more days"]


def awkward():
    a, b, early, late, gap, monthly = walks(6)
    early[150:] = late[:200] = gap[100:120] = np.nan
    data = daily(a=a, b=b, early=early, late=late, gap=gap, negative=-a, monthly=monthly)
    data.frame.loc[data.frame.index.to_period("M").duplicated(), "monthly"] = np.nan
    return data


@pytest.mark.parametrize(
    "problem",
    [
        Preparation(columns=("gap",), gaps="refuse"),
        Preparation(columns=("a", "b", "negative"), transform="log"),
        Preparation(columns=("a", "monthly")),
        Preparation(columns=("monthly",), frequency="weekly"),
        Preparation(columns=("a",), start="2030"),
        Preparation(columns=("a",), start="soon"),
        Preparation(columns=("a", "early", "late")),
    ],
)
def test_each_remedy_cures_its_problem(problem):
    data = awkward()
    with pytest.raises(PreparationError) as caught:
        prepare(data, problem, problem.columns)
    assert caught.value.remedies
    assert problem.start or list(caught.value.whole) == list(problem.columns)
    for remedy in caught.value.remedies:
        cured = replace(problem, **remedy.changes)
        assert len(prepare(data, cured, cured.columns).frame) > 10


@pytest.mark.parametrize("key", EXAMPLES)
def test_each_example_with_several_series_declares_a_panel_that_holds_its_series(key):
    data, preparation = load_example(key), EXAMPLES[key].preparation
    columns = preparation.columns or list(data.frame)
    assert preparation.columns or data.frame.shape[1] == 1
    assert preparation.column in columns and len(prepare(data, preparation, columns).frame) > 50


def test_an_example_that_its_package_no_longer_supplies_names_the_remedy(monkeypatch):
    monkeypatch.delattr("statsmodels.datasets.nile.load_pandas")
    with pytest.raises(InputError, match=r"Nile.*requirements\.txt"):
        load_example.__wrapped__("nile")


def test_preparation_finds_the_gaps_and_stale_quotes_put_into_the_cds_example():
    data = load_example("cds")
    for country in "ABCDEFGHIJKL":
        put = [
            (pd.Timestamp(first), pd.Timestamp(last))
            for where, first, last in (*cds.GAPS, *cds.STALE)
            if where == country
        ]
        assert list(prepare(data, Preparation(*cds.cds_columns("5Y", country))).gaps) == put
    panel = prepare(data, Preparation(), cds.cds_columns("5Y"))
    assert panel.remedies[0].label.startswith("Without Country H")
