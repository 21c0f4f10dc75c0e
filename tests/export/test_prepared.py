"""The code on a page must give back exactly what was tested."""

import numpy as np
import pandas as pd
import pytest

from wavecore.export.tables import prepared_csv, reading_source

INDEXES = [
    pd.date_range("2001-03-31", periods=4, freq="QE", name="date"),
    pd.DatetimeIndex(["2001-01-02", "2001-01-02 09:30", "2001-01-02 09:30:00.5", "2001-01-03"]),
    pd.DatetimeIndex(np.array(["0622", "0623", "0624", "0625"], "datetime64[us]"), name="date"),
    pd.RangeIndex(7, 11),
]
NAMES = [["1", "5", "10"], ["-5Y", "=A1", "'a"], ["date", "NA", 'a,"b"\nc'], ["Year", " x", "é"]]


@pytest.mark.parametrize(("index", "names"), list(zip(INDEXES, NAMES, strict=True)))
def test_the_download_is_read_back_to_the_last_bit(index, names, tmp_path, monkeypatch):
    values = np.random.default_rng(0).normal(size=(4, 3))
    values[:, 0], values[1, 1] = [1.234, 2001, -999, 1e-300], np.nan
    frame = pd.DataFrame(values, index, names)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "prepared.csv").write_bytes(prepared_csv(frame))
    exec(reading_source(frame, "prepared.csv"), scope := {"pd": pd})
    pd.testing.assert_frame_equal(scope["frame"], frame, check_exact=True, check_freq=False)
