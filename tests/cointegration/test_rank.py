import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from arch.unitroot.cointegration import engle_granger, phillips_ouliaris
from scipy.linalg import eigh, toeplitz
from scipy.special import binom

import wavecore
from tests.montecarlo import arma, margin
from wavecore.cointegration.nulls import simulate_null
from wavecore.cointegration.reduced_rank import CASES, Johansen
from wavecore.cointegration.variance_ratio import RankRatio
from wavecore.data.examples import load_example
from wavecore.simulation.systems import SYSTEMS

OUTSIDE = json.loads(Path(__file__).with_name("outside_results.json").read_text())
DANISH = load_example("danish").frame
WALKS = pd.DataFrame(arma(3, 150).T, columns=list("abc"))


def statistics(result):
    return [test.statistic for test in result.tests]


@pytest.mark.parametrize("wavelet", [None, "haar"])
def test_the_ratio_equals_its_definition_on_danish_data(wavelet):
    y = DANISH.to_numpy()[1 if wavelet else 0 :]
    y = y - y.mean(axis=0)
    smooth = (y[::2] + y[1::2]) / np.sqrt(2) if wavelet else y
    lags = np.arange(len(smooth))
    summed = np.tril(toeplitz(binom(lags - 0.9, lags))) @ smooth
    roots = eigh(smooth.T @ smooth, summed.T @ summed, eigvals_only=True)
    result = wavecore.cointegration_rank(DANISH, wavelet=wavelet, draws=99)
    assert result.nobs == len(y)
    assert statistics(result) == pytest.approx(len(smooth) ** 0.2 * roots.cumsum()[::-1])


def test_the_null_distribution_gives_eroglus_table_2():
    sample = simulate_null(RankRatio("n"), 5, 436, 9999, 0)
    found = np.mean(sample > [1.214, 2.872, 4.627, 6.577, 8.795], axis=0)
    for ours, published in zip(found, [0.583, 0.360, 0.246, 0.083, 0.002], strict=True):
        assert abs(ours - published) < margin(published, 9999, 10_000, rounding=0.002)


@pytest.mark.parametrize("design", SYSTEMS)
def test_power_rises_in_each_design(design):
    roots = [1, 0.6, 0.2] if SYSTEMS[design].fractional else [1, 0.85, 0.6]
    found = wavecore.run_study(
        "cointegration_rank", process=f"system_{design}", n=128, root=roots, executor=1
    )
    size, some, more = found["rate"]
    assert size < 0.05 + margin(0.05, 2000) < some < more - 0.1


def test_the_order_of_integration_is_estimated():
    y = np.hstack(
        [wavecore.simulate("fractional", n=1000, coefficient=-0.25, rng=k) for k in range(4)]
    )
    result = wavecore.cointegration_rank(y, d="estimate", method="wavestrap", draws=199)
    assert (result.settings["d"], result.rank) == (pytest.approx(0.75, abs=0.1), 0)


@pytest.mark.parametrize("row", OUTSIDE["gretl"], ids=lambda row: f"{row['trend']}-{row['lags']}")
def test_johansen_equals_gretl(row):
    options = {"trend": row["trend"], "lags": row["lags"], "method": "asymptotic"}
    results = [
        wavecore.johansen_rank(DANISH, statistic=s, **options) for s in ("trace", "max_eigenvalue")
    ]
    tests = [test for result in results for test in result.tests]
    assert [test.statistic for test in tests] == pytest.approx(row["statistics"], abs=1e-6)
    # gretl's p-values come from a gamma approximation, which is good to about 0.02.
    assert [test.pvalue for test in tests] == pytest.approx(row["pvalues"], abs=0.025)


@pytest.mark.parametrize("row", OUTSIDE["urca"], ids=lambda row: row["trend"])
def test_johansen_equals_urca(row):
    result = wavecore.johansen_rank(DANISH, trend=row["trend"], lags=row["lags"], draws=99)
    vector = result.vectors.iloc[:, 0]
    assert statistics(result) == pytest.approx(row["trace"], abs=1e-6)
    assert list(vector / vector.iloc[0]) == pytest.approx(row["vector"], abs=1e-6)


def test_johansens_lag_choice_equals_gretl():
    for rule, lags in OUTSIDE["gretl_lags_up_to_4"].items():
        result = wavecore.johansen_rank(DANISH, trend="drift", lags=rule, max_lags=4, draws=99)
        assert result.settings["lags"] == lags


@pytest.mark.parametrize("trend", CASES)
def test_johansen_holds_its_size_in_each_case(trend):
    time = np.arange(150)
    terms = {"n": 0, "c": 5, "drift": time, "ct": time, "quadratic": time + 0.05 * time**2}[trend]
    draws = arma(3 * 4000, 150, seed=4).reshape(4000, 3, 150) + terms
    null = wavecore.johansen_rank(WALKS, trend=trend, lags=1).tests[0].distribution
    rate = np.mean(null.pvalue(Johansen(trend, 1).statistic(draws)[:, -1]) <= 0.05)
    assert abs(rate - 0.05) < margin(0.05, 4000, 9999)


def test_residual_tests_agree_with_arch():
    frame = wavecore.simulate("system_a", n=1000, root=0.97)
    y, x = frame.iloc[:, 0], frame.iloc[:, 1:]
    ours = wavecore.residual_cointegration_test(frame, test="engle_granger", lags=2, draws=99)
    assert ours.statistic == pytest.approx(engle_granger(y, x, lags=2).stat, abs=1e-6)
    ours = wavecore.residual_cointegration_test(frame, bandwidth=6, draws=99)
    theirs = phillips_ouliaris(y, x, test_type="Pu", bandwidth=6)
    assert -ours.statistic == pytest.approx(theirs.stat, rel=0.03)


@pytest.mark.parametrize("function", [wavecore.cointegration_rank, wavecore.johansen_rank])
def test_reordering_and_rescaling_columns_change_no_statistic(function):
    changed = WALKS[list("cab")] * [1e6, -3, 1e-5]
    assert statistics(function(changed, draws=99)) == pytest.approx(
        statistics(function(WALKS, draws=99))
    )


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (WALKS.assign(d=WALKS["a"] - 2 * WALKS["b"]), "“d”.*“a”.*“b”"),
        (WALKS.assign(d=1.0), "“d” is constant"),
        (WALKS[:12], r"12 observations in common.*at least \d+"),
    ],
)
def test_bad_panels_are_named(frame, message):
    with pytest.raises(wavecore.InputError, match=message):
        wavecore.cointegration_rank(frame)


def test_series_are_cut_to_their_common_span_with_a_note():
    result = wavecore.cointegration_rank(WALKS.assign(a=WALKS["a"][10:]), draws=99)
    assert result.nobs == 140 and "common" in result.notes[0]
