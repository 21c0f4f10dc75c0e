"""What all public functions promise about their input."""

import warnings
from itertools import product

import numpy as np
import pandas as pd
import pytest

import wavecore
from tests.option_grids import GRIDS, KINDS, TRENDS, WALKS, check_cases, covering_cases, numbers
from wavecore import InputError
from wavecore.unitroot.registry import TESTS

UNIT_ROOT_TESTS = [getattr(wavecore, f"{key}_test") for key in (*TESTS, "combined_unit_root")]
SINGLE = [*UNIT_ROOT_TESTS, wavecore.second_order_stationarity_test]
PANEL = [wavecore.cointegration_rank, wavecore.johansen_rank, wavecore.residual_cointegration_test]
PANEL += [wavecore.diagnose_panel, wavecore.average_correlation]


def name(function):
    return getattr(function, "__name__", None)


@pytest.mark.parametrize("function", SINGLE + PANEL, ids=name)
def test_units_and_level_change_nothing(function):
    y = WALKS if function in PANEL else WALKS[:, 0]
    expected = pytest.approx(numbers(function(y)), rel=1e-5)
    assert numbers(function(y * 1e15)) == expected
    assert numbers(function(y * 1e-12)) == expected
    if function is not wavecore.fan_gencay_drift_test:
        assert numbers(function(y + 1e8)) == expected


def column(values):
    return pd.Series(values, pd.date_range("2000", periods=len(values), freq="QS"), name="GDP")


@pytest.mark.parametrize("function", [*SINGLE, wavecore.diagnose, wavecore.half_life], ids=name)
@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([*WALKS[:5, 0], np.nan, *WALKS[:, 0]], "“GDP” has a gap at 2001Q2. Fill"),
        ([*WALKS[:5, 0], np.inf, *WALKS[:, 0]], "“GDP” has an infinite value at 2001Q2. Correct"),
        ([*WALKS[:5, 0], "oops", *WALKS[:, 0]], "“GDP” has the text “oops” at 2001Q2. Replace"),
        ([3.0] * 50, "“GDP” is constant .* Choose another"),
        (np.arange(50) / 10, "“GDP” is an exact straight line .* choose another"),
        (WALKS[:9, 0], "“GDP” has 9 observations.* at least 16"),
    ],
)
def test_bad_series_get_the_column_the_place_and_the_remedy(function, values, message):
    with pytest.raises(InputError, match=message):
        function(column(values))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda y: wavecore.scaling_ratio_test(y, level=6), "120 observations.*level"),
        (lambda y: wavecore.dwt(y, wavelet="d5"), "no wavelet filter"),
        (lambda y: wavecore.variance_ratio_test(y, d=0), "order d must be"),
        (lambda y: wavecore.combined_unit_root_test(y, draws=10**9), "99,999"),
        (lambda y: wavecore.adf_test(np.zeros(2_000_001)), "2,000,000"),
        (lambda y: wavecore.second_order_stationarity_test(np.tile(y, 60)), "coarser frequency"),
        (lambda y: wavecore.cointegration_rank(np.tile(WALKS, 7)), "2 to 20"),
        (lambda y: wavecore.screen(np.ones((20, 2001))), "2,000"),
        (lambda y: wavecore.local_power("adf", 5, n=10**6), "20,000"),
        (lambda y: wavecore.simulate(n=10**6), "10,000"),
        (lambda y: wavecore.run_study("adf", replications=10**9), "10,000,000"),
        (lambda y: wavecore.run_study("adf", n=range(16, 6000)), "5,000"),
    ],
)
def test_options_past_their_limits_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call(WALKS[:, 0])


@pytest.mark.parametrize("key", GRIDS)
def test_every_pair_of_options_gives_a_finite_result_or_an_input_error(key):
    check_cases(key, covering_cases(key))


@pytest.mark.parametrize(("kind", "trend"), list(product(KINDS, TRENDS)))
def test_a_half_life_lies_within_its_interval_or_is_refused(kind, trend):
    with warnings.catch_warnings(action="error"):
        try:
            found = wavecore.half_life(KINDS[kind][:, 0], trend=trend, draws=199)
        except InputError:
            assert kind not in ("long", "heavy tails")
            return
    assert 0 <= found.lower <= found.estimate <= found.upper


@pytest.mark.parametrize("kind", KINDS)
def test_screening_gives_every_column_a_pvalue_or_a_reason(kind):
    with warnings.catch_warnings(action="error"):
        found = pd.concat(
            wavecore.screen(KINDS[kind], trend=t, draws=99) for t in (*TRENDS, "auto")
        )
    assert (found["pvalue"].notna() ^ found["problem"].ne("")).all()
