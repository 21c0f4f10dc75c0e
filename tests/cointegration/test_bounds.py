import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.ardl import UECM, pss_critical_values

import wavecore
from tests.montecarlo import margin
from wavecore import bounds_test
from wavecore.cointegration.bounds import Bounds
from wavecore.cointegration.nulls import simulate_null
from wavecore.cointegration.reduced_rank import CASES
from wavecore.data.examples import load_example

DANISH = load_example("danish").frame
SHOCKS = np.random.default_rng(0).normal(size=(200, 3))
MIXED = pd.DataFrame({"y": SHOCKS[:, 0], "walk": SHOCKS[:, 1].cumsum(), "noise": SHOCKS[:, 2]})


@pytest.mark.parametrize("case", [1, 2, 3, 4, 5])
def test_the_statistic_equals_statsmodels_and_the_one_that_is_simulated(case):
    ours, values = bounds_test(DANISH, case=case, lags=1, draws=99), DANISH.to_numpy()
    theirs = UECM(values[:, 0], 2, values[:, 1:], 2).fit().bounds_test(case)
    simulated = Bounds(list(CASES)[case - 1], 1).statistics(values.T)
    assert ours.statistic == pytest.approx(theirs.statistic)
    assert [ours.statistic, ours.details["t_statistic"]] == pytest.approx(simulated, rel=1e-4)


@pytest.mark.parametrize("case", [2, 3, 4])
def test_in_a_long_sample_the_bounds_are_the_tabulated_ones(case):
    sample = simulate_null(Bounds(list(CASES)[case - 1], 0), 3, 500, 1999, 0)
    for bound, wandering in enumerate((False, True)):
        # statsmodels' tables count the regressors, of which there are two.
        critical = pss_critical_values.crit_vals[2, case, wandering][1]
        assert abs(np.mean(sample[:, bound, 0] > critical) - 0.05) < margin(0.05, 1999)


def test_the_lags_are_those_with_the_lowest_aic_in_statsmodels():
    values = DANISH.to_numpy()[:, :2]
    fits = [UECM(values[:, 0], p, values[:, 1:], p, hold_back=6).fit() for p in range(1, 7)]
    best = np.argmin([fit.aic for fit in fits])
    assert bounds_test(values, draws=99).settings["lags"] == best > 0


def test_a_relation_is_found_among_series_of_mixed_orders_and_only_then():
    tied = bounds_test(MIXED.assign(y=MIXED.sum(axis=1)), draws=499)
    assert tied.details["conclusion"] == "level relation"
    assert list(tied.details["slopes"].values()) == pytest.approx([1, 1], abs=0.3)
    loose = bounds_test(MIXED.assign(y=MIXED["y"].cumsum()), draws=499)
    assert loose.details["conclusion"] == "no level relation found"


def test_a_rejection_that_only_a_stationary_first_series_causes_is_explained():
    assert "“y” looks stationary by itself" in " ".join(bounds_test(MIXED, draws=499).notes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"case": 6}, "from 1 to 5"),
        ({"lags": {"y": 1}}, "each of y, walk, noise"),
        ({"fixed": [1, 2]}, "each of the 200 dates"),
        ({"fixed": np.ones(200)}, "fixed"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(wavecore.InputError, match=message):
        bounds_test(MIXED, **options)


@pytest.mark.parametrize(
    ("order", "published"),
    [(5, [4.42, 3.96, -2.83, 5.23, -4.00]), (6, [4.78, 3.59, -2.44, 5.42, -3.48])],
)
def test_the_wage_equation_gives_table_2_of_pesaran_shin_and_smith(shared, order, published):
    frame = wavecore.read_table(shared / "episodes" / "uk_earnings.csv").frame.iloc[8 - order :]
    years = frame.index.year
    policies = pd.DataFrame({"a": years.isin([1974, 1975]), "b": years.isin(range(1975, 1980))})
    options = {"lags": dict.fromkeys(frame, order - 1) | {"Prod": 0}, "fixed": policies}
    fourth, fifth, third = (bounds_test(frame, case=x, draws=499, **options) for x in (4, 5, 3))
    found = [fourth.statistic, fifth.statistic, fifth.details["t_statistic"], third.statistic]
    assert [*found, third.details["t_statistic"]] == pytest.approx(published, abs=0.006)
    assert third.details["conclusion"] == "level relation"
