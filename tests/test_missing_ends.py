"""Every public function drops missing values at the ends, says so, and changes nothing else."""

import inspect

import numpy as np
import pandas as pd
import pytest

import wavecore
from wavecore.observations import as_observations

DATES = pd.date_range("1980", periods=123, freq="QS")
WALKS = pd.DataFrame(
    np.random.default_rng(0).normal(size=(123, 2)).cumsum(axis=0), DATES, ["a", "b"]
)
HOLED = WALKS.copy()
HOLED.iloc[:2, 0] = HOLED.iloc[-1, 1] = np.nan
EXTRA = {"date": "1995", "split": "1995", "draws": 99}


def takes(name):
    """The first argument of a public function, if it is one."""
    function = getattr(wavecore, name)
    return (
        next(iter(inspect.signature(function).parameters)) if inspect.isfunction(function) else ""
    )


def called(name, frame):
    function = getattr(wavecore, name)
    known = inspect.signature(function).parameters
    data = {"y": [frame["a"]], "x": [frame["a"], frame["b"]], "frame": [frame]}[takes(name)]
    return function(*data, **{key: value for key, value in EXTRA.items() if key in known})


def notes(result):
    if isinstance(result, tuple):
        return " ".join(map(notes, result))
    if isinstance(result, pd.DataFrame):
        return " ".join([*result.attrs.get("notes", ()), *result.get("note", ())])
    return " ".join(result.notes)


# The overview drops nothing: it shows each series over its own dates.
NAMES = [x for x in wavecore.__all__ if takes(x) in ("y", "x", "frame") and x != "overview"]


@pytest.mark.parametrize("name", NAMES)
def test_the_result_has_a_note_that_complete_data_do_not_get(name):
    complete = WALKS.iloc[2:] if takes(name) == "y" else WALKS.iloc[2:-1]
    holed, expected = called(name, HOLED), called(name, complete)
    assert len(notes(holed)) > len(notes(expected))
    for number in ("pvalue", "estimate", "nobs"):
        if np.isscalar(getattr(expected, number, None)):
            assert getattr(holed, number) == getattr(expected, number)


def test_undated_values_keep_their_numbers():
    series = as_observations([None, 1.0, 3.0, 2.0, np.nan, np.nan])
    assert series.index.tolist() == [2, 3, 4]
    assert series.notes == (
        "Dropped 1 missing value at the start and 2 missing values at the end.",
    )


def test_undated_columns_stay_in_line_when_they_lack_different_ends():
    x = WALKS["a"].to_numpy()
    first, second = np.append(np.nan, x[1:]), np.append(x[:-1], np.nan)
    assert wavecore.wavelet_correlation(first, second)["correlation"].min() == pytest.approx(1)


def test_a_series_with_no_value_is_refused():
    with pytest.raises(wavecore.InputError, match="has no values"):
        wavecore.adf_test([np.nan] * 30)
