"""Logs, seasons and the choice of a trend."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import wavecore
from tests.montecarlo import arma
from wavecore.answers.persistence.trend_choice import suggest_trend
from wavecore.observations import as_observations
from wavecore.series.logs import logs_suit
from wavecore.series.seasonal_adjustment import adjust_seasons


def dated(values, frequency):
    return pd.Series(values, pd.date_range("2001", periods=len(values), freq=frequency))


def wave(nobs, period):
    return np.sin(2 * np.pi * np.arange(nobs) / period)


def test_logs_suit_output_and_prices_but_not_rates_or_logs(macro):
    for column in ("realgdp", "cpi", "m1"):
        assert logs_suit(macro[column]) and not logs_suit(np.log(macro[column]))
    assert not any(logs_suit(macro[column]) for column in ("tbilrate", "unemp", "infl"))
    spread = 100 * np.exp(0.05 * arma(1, 1000)[0])
    assert logs_suit(spread) and logs_suit(spread, "Italy CDS (bp)")
    assert not any(logs_suit(spread, name) for name in ("log_price", "Policy rate", "GDP (%)"))


def test_a_long_series_that_only_doubles_gets_logs_if_its_steps_grow_with_it():
    walk = arma(1, 3000)[0]
    share = (walk - walk.min()) / np.ptp(walk)
    assert logs_suit(100 * 2.5**share) and not logs_suit(100 + 150 * share)
    # Small numbers may be a rate, so there the name decides.
    assert logs_suit(9 * 4**share, "Germany CDS") and not logs_suit(9 * 4**share, "Germany")


@pytest.mark.parametrize(
    ("nobs", "frequency", "period", "span"),
    [
        (720, "h", 24, "day"),
        (1500, "D", 365.25, "year"),
        (730, "D", 365.25, "year"),
        (1500, "B", 260.9, "year"),
        (300, "D", 7, "week"),
        (400, "W", 52.18, "year"),
        (120, "MS", 12, "year"),
    ],
)
def test_a_cycle_is_found_and_what_is_left_is_the_noise(nobs, frequency, period, span):
    noise = arma(1, nobs, 0)[0]
    found = wavecore.diagnose(dated(noise + 5 * wave(nobs, period), frequency))
    assert [season.span for season in found.judged.seasons] == [span]
    assert np.std(found.series - noise) < 0.5
    assert found.order == 0 and "negative_ma" not in found.findings


def test_without_dates_a_short_and_a_long_cycle_are_both_found():
    y = arma(1, 1500, 0)[0] + 10 * wave(1500, 365.25) + 3 * (np.arange(1500) % 7 == 0)
    assert {season.period for season in wavecore.diagnose(y).judged.seasons} == {7, 365.25}


def test_one_turbulent_spell_in_two_years_is_not_a_yearly_cycle():
    shocks = arma(40, 730, 0) * np.where(np.abs(np.arange(730) - 300) < 70, 5, 1)
    batch = [as_observations(dated(y, "D")) for y in shocks.cumsum(axis=1)]
    assert sum(bool(adjust_seasons(y, "auto")[1]) for y in batch) <= 1


def test_a_changing_season_is_found_and_at_most_4_of_30_such_walks_look_stationary():
    seasons = lfilter([1], np.ones(12), arma(30, 300, 0, seed=5))[:, 60:]
    batch = [dated(y, "MS") for y in arma(30, 240) + seasons]
    found = [wavecore.diagnose(y, draws=99) for y in batch]
    assert all(each.judged.seasons[0].changing for each in found)
    assert sum(each.order == 0 for each in found) <= 4


@pytest.mark.parametrize("frequency", ["MS", "B", "h"])
def test_at_most_1_in_50_series_without_a_season_is_given_one(frequency):
    batch = np.vstack([arma(25, 900, 0), arma(25, 900)])
    found = [adjust_seasons(as_observations(dated(y, frequency)), "auto")[1] for y in batch]
    assert sum(map(bool, found)) <= 1


def test_a_season_can_be_given_or_left_in():
    y = arma(1, 200, 0)[0] + 5 * wave(200, 9.5)
    assert np.std(wavecore.diagnose(y, season=9.5).series) < 1.2
    left_in = wavecore.diagnose(dated(y + 9 * wave(200, 12), "MS"), season=None)
    assert not left_in.steps and "Take it out" in left_in.cautions_by_kind["seasonality"]


def test_a_trend_is_suggested_for_drift_and_for_a_gentle_slope_under_noise():
    time, noise = np.arange(300), arma(1, 300, 0)[0]
    cases = (noise, noise + 0.005 * time, noise.cumsum() + 0.5 * time, noise + (time > 150))
    assert [suggest_trend(y).trend for y in cases] == ["c", "ct", "ct", "c"]


def test_a_trend_is_suggested_for_growth_that_speeds_up():
    suggestion = suggest_trend(np.exp(np.cumsum(0.15 + 0.1 * arma(1, 60, 0)[0])))
    assert suggestion.trend == "ct" and "of periods" in suggestion.reason
