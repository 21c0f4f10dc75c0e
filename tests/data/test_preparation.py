import numpy as np
import pandas as pd
import pytest

from wavecore import Dataset, InputError, read_table
from wavecore.data.preparation import Preparation, prepare
from wavecore.data.uploads import File, read_files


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
        values(data)
    assert values(data, gaps="longest") == [3, 4, 5]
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
    from wavecore.report.tables import to_csv

    for index in (
        pd.date_range("1959", periods=203, freq="QS", name="date"),
        pd.RangeIndex(1, 204),
    ):
        frame = np.log(macro[["realgdp", "unemp"]]).set_axis(index)
        np.testing.assert_allclose(read_table(to_csv(frame, index=True)).frame, frame, rtol=1e-15)
