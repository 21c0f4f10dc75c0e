"""The error-correction model. Its full table of coverage is in benchmarks/correction.py."""

import re

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.vector_ar.vecm import VECM

import wavecore
from benchmarks.correction import Pair
from tests.montecarlo import margin
from wavecore import error_correction
from wavecore.data.examples import load_example

DANISH = load_example("danish").frame
STATSMODELS_TERMS = {"n": "n", "c": "ci", "drift": "co", "ct": "coli", "quadratic": "colo"}


def pair(*arguments, **options):
    values = Pair(*arguments, **options).draw(np.random.default_rng(0))
    return pd.DataFrame(values, columns=["spot", "futures"])


@pytest.mark.parametrize("trend", STATSMODELS_TERMS)
@pytest.mark.parametrize(("rank", "lags"), [(1, 1), (2, 2)])
def test_the_unweighted_estimates_equal_statsmodels(trend, rank, lags):
    ours = error_correction(DANISH, rank, trend, lags, weighted=False)
    terms = STATSMODELS_TERMS[trend]
    theirs = VECM(DANISH.to_numpy(), k_ar_diff=lags, coint_rank=rank, deterministic=terms).fit()
    assert ours.relations.to_numpy() == pytest.approx(theirs.beta, abs=1e-6)
    assert ours.adjustment.to_numpy() == pytest.approx(theirs.alpha, abs=1e-6)
    assert ours.short_run.to_numpy() == pytest.approx(theirs.gamma, abs=1e-6)
    if trend in ("c", "ct"):
        assert ours.terms.to_numpy()[-1:] == pytest.approx(theirs.det_coef_coint, abs=1e-6)


def test_under_a_steady_volatility_the_errors_are_near_those_of_statsmodels():
    frame = pair(0.2, 0.1, nobs=3000) + 50
    ours = error_correction(frame, lags=1, weighted=False)
    theirs = VECM(frame.to_numpy(), deterministic="ci").fit()
    assert ours.adjustment_errors.to_numpy() == pytest.approx(theirs.stderr_alpha, rel=0.15)
    assert ours.relation_errors.to_numpy() == pytest.approx(theirs.stderr_beta, rel=0.15)
    assert ours.term_errors.to_numpy() == pytest.approx(theirs.stderr_det_coef_coint, rel=0.15)


def test_in_a_crisis_the_intervals_hold_the_truth_nine_times_in_ten_and_no_lead_is_clear():
    design, rng, count = Pair(0.15, 0.15, 300, "crisis"), np.random.default_rng(0), 60
    misses = []
    for _ in range(count):
        found = error_correction(design.draw(rng), lags=0, draws=99, rng=rng)
        slope = abs(found.relations.iloc[1, 0] + 1) > 1.96 * found.relation_errors.iloc[1, 0]
        speed = abs(found.adjustment.iloc[0, 0] + 0.15) > 1.96 * found.adjustment_errors.iloc[0, 0]
        life = not found.half_life.lower <= design.half_life <= found.half_life.upper
        misses.append([slope, speed, life, found.lead_is_clear])
    assert np.mean(misses, axis=0).max() < 0.1 + margin(0.1, count)


@pytest.mark.parametrize(
    ("shares", "leader", "roles"),
    [
        ((0.3, 0.0), "futures", ["adjusts", "leads"]),
        ((0.0, 0.3), "spot", ["leads", "adjusts"]),
        ((0.2, 0.2), None, ["adjusts", "adjusts"]),
    ],
)
def test_the_series_that_does_not_adjust_leads(shares, leader, roles):
    found = error_correction(pair(*shares, nobs=600), draws=199)
    assert (found.leader, list(found.roles)) == (leader, roles)
    assert found.shares["futures"] == pytest.approx(shares[0] / sum(shares), abs=0.2)


def test_without_lags_the_half_life_is_that_of_the_gaps_root():
    found = error_correction(pair(0.1, 0.0), lags=0, draws=99)
    root = 1 + (found.relations * found.adjustment).sum().iloc[0]
    assert float(found.half_life) == pytest.approx(np.log(0.5) / np.log(root))


def test_with_lags_the_half_life_follows_the_response_that_statsmodels_gives():
    theirs = VECM(DANISH.to_numpy(), k_ar_diff=2, deterministic="ci").fit()
    beta = theirs.beta[:, 0]
    left = beta @ theirs.ma_rep(50) @ theirs.sigma_u @ beta
    last = np.flatnonzero(left > left[0] / 2)[-1]
    assert last < error_correction(DANISH, lags=2, weighted=False).half_life.estimate < last + 1


def test_the_equation_the_gap_and_the_common_trend_tell_one_story():
    frame = pair(0.3, 0.0)
    frame["spot"] = 5 - 2 * frame["spot"]
    found = error_correction(frame, draws=99)
    slope, constant = -found.relations.iloc[1, 0], -found.terms.iloc[0, 0]
    assert (slope, constant) == (pytest.approx(-2, abs=0.1), pytest.approx(5, abs=1))
    written = re.fullmatch(r"spot = (\S+) \(.*\) − (\S+) \(.*\) × futures", found.equations[0])
    assert [float(x) for x in written.groups()] == pytest.approx([constant, -slope], abs=0.01)
    gap = frame["spot"] - constant - slope * frame["futures"]
    assert found.gaps.iloc[:, 0].to_numpy() == pytest.approx(gap.to_numpy())
    trend = found.common_trends["futures"]
    assert found.permanent["spot"].to_numpy() == pytest.approx(constant + slope * trend.to_numpy())
    assert found.one_for_one["p-value"].iloc[0] < 0.001


def test_units_change_the_weights_and_nothing_that_is_decided():
    frame = pair(0.2, 0.0)
    usual, scaled = (error_correction(x, draws=99) for x in (frame, frame * [1e6, 1e-3] + [1e9, 0]))
    assert scaled.relations.iloc[1, 0] == pytest.approx(1e9 * usual.relations.iloc[1, 0])
    assert scaled.relation_errors.iloc[1, 0] == pytest.approx(
        1e9 * usual.relation_errors.iloc[1, 0]
    )
    assert scaled.half_lives.to_numpy() == pytest.approx(usual.half_lives.to_numpy())
    assert scaled.leader == usual.leader == "futures"


def test_unrelated_walks_get_a_half_life_with_no_upper_end():
    walks = np.random.default_rng(0).normal(size=(200, 2)).cumsum(axis=0)
    assert error_correction(walks, draws=99).half_life.upper == np.inf


@pytest.mark.parametrize(
    ("options", "message"),
    [({"rank": 0}, "from 1 to 3"), ({"rank": 4}, "from 1 to 3"), ({"lags": 20}, "fewer lags")],
)
def test_an_impossible_model_is_refused(options, message):
    with pytest.raises(wavecore.InputError, match=message):
        error_correction(DANISH, **options)


def test_reliance_futures_lead_the_spot_price(shared):
    frame = np.log(wavecore.read_table(shared / "episodes" / "reliance_spot_futures.csv").frame)
    plain = error_correction(frame, lags=5, weighted=False, draws=99)
    assert list(plain.adjustment.iloc[:, 0]) == pytest.approx([-0.0646, -0.0116], abs=5e-5)
    assert plain.leader == error_correction(frame).leader == "futures"
