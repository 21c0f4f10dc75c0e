"""The forecast: its coverage, its units and dates, and what its two stories do."""

import numpy as np
import pandas as pd
import pytest

import wavecore
from tests.montecarlo import arma, margin
from wavecore import InputError, forecast

SHOCKS = np.random.default_rng(0).normal(size=400)


def width(table, story=""):
    return (table[f"{story}upper"] - table[f"{story}lower"]).to_numpy()


@pytest.mark.parametrize(("root", "ma"), [(1, 0), (1, -0.5), (0.7, 0)])
def test_the_band_holds_the_tenth_value_about_as_often_as_it_says(root, ma):
    paths = arma(80, 210, root, ma)
    ahead = pd.DataFrame([forecast(y[:200], 10, trend="c").iloc[-1] for y in paths])
    held = (ahead["lower"] < paths[:, -1]) & (paths[:, -1] < ahead["upper"])
    assert held.mean() == pytest.approx(0.9, abs=margin(0.9, len(paths)))


def test_out_of_sample_the_band_holds_most_us_macro_series(macro):
    held = []
    for name in macro.columns[2:]:
        for end in (110, 140, 170, 195):
            ahead, actual = forecast(macro[name][:end], 8), macro[name].to_numpy()[end : end + 8]
            held.append(np.mean((ahead["lower"] < actual) & (actual < ahead["upper"])))
    assert np.mean(held) > 0.9 - margin(0.9, len(held))


def test_a_walks_fan_widens_as_the_root_of_time_and_a_stationary_one_levels_off():
    walk = forecast(SHOCKS.cumsum(), 100, trend="c")
    assert width(walk, "stay_")[[24, 99]] == pytest.approx(2 * 1.645 * np.array([5, 10]), rel=0.15)
    calm = forecast(arma(1, 400, 0.5)[0], 100, trend="c")
    assert width(calm, "fade_")[99] == pytest.approx(2 * 1.645 / np.sqrt(0.75), rel=0.15)
    assert calm["upper"].to_numpy() == pytest.approx(calm["fade_upper"].to_numpy(), abs=1e-3)


def test_the_stories_are_weighed_by_the_odds_of_the_diagnosis(macro):
    ahead = forecast(macro["realgdp"])
    odds = wavecore.diagnose(macro["realgdp"], trend="auto", transform="auto").odds
    assert ahead.attrs["fade_weight"] == pytest.approx(odds / (1 + odds))
    for end in ("lower", "estimate", "upper"):
        stories = ahead[[f"stay_{end}", f"fade_{end}"]]
        assert ahead[end].between(stories.min(axis=1), stories.max(axis=1)).all()


def test_a_logged_seasonal_series_is_continued_in_its_own_units_with_its_season():
    pattern = np.tile([0.1, -0.05, 0.0, -0.05], 41)
    values = 500 * np.exp(np.cumsum(0.02 + 0.005 * SHOCKS[:164]) + pattern)
    y = pd.Series(values, pd.date_range("1980", periods=164, freq="QS"))
    ahead = forecast(y[:-4], 4)
    assert ahead.index.equals(y.index[-4:])
    assert ahead["estimate"].to_numpy() == pytest.approx(values[-4:], rel=0.03)


@pytest.mark.parametrize("frequency", ["YS", "QE", "ME", "MS", "W-WED", "B", "D", "h"])
def test_the_dates_go_on_as_they_came(frequency):
    dates = pd.date_range("1950", periods=70, freq=frequency)
    y = pd.Series(SHOCKS[:60].cumsum(), dates[:60])
    assert list(forecast(y, 10).index) == list(dates[60:])


def test_after_a_clear_shift_the_series_stays_at_its_new_mean():
    ahead = forecast(SHOCKS + np.repeat([0, 5], 200), 20)
    assert ahead.attrs["fade_weight"] > 0.9
    assert ahead["estimate"].iloc[-1] == pytest.approx(5, abs=0.3)


def test_a_typo_at_the_end_is_set_aside_and_said():
    y = 100 + SHOCKS.cumsum()
    ahead = forecast(np.append(y, 100 * y[-1]), 5)
    assert ahead["estimate"].iloc[0] == pytest.approx(y[-1], abs=3)
    assert "spike at observation 401" in " ".join(ahead.attrs["notes"])


def test_an_explosive_series_goes_on_growing_but_not_past_all_meaning():
    y = arma(1, 35, 1.5, seed=2)[0]
    ahead = forecast(y[:30], 5, transform="level")
    assert ahead["estimate"].to_numpy() == pytest.approx(y[30:], rel=0.01)
    with pytest.raises(InputError, match=r"explosive.*at most 7\d"):
        forecast(y, 500, transform="level")


def test_stale_quotes_at_the_end_do_not_close_the_fan():
    y = SHOCKS.cumsum()
    stale = np.append(y, np.full(60, y[-1]))
    assert width(forecast(stale, 5)) == pytest.approx(width(forecast(y, 5)), rel=0.2)


def test_a_turbulent_ending_widens_the_fan():
    calm, wild = (forecast((SHOCKS * np.repeat([1, k], [360, 40])).cumsum(), 1) for k in (1, 4))
    assert width(wild) > 2.5 * width(calm)


@pytest.mark.parametrize("options", [{"horizon": 0}, {"horizon": 10**6}, {"level": 90}])
def test_options_out_of_range_are_refused(options):
    with pytest.raises(InputError, match="must be a"):
        forecast(SHOCKS, **options)


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(80),
        pd.period_range("2000", periods=80, freq="Q"),
        pd.date_range("2020-03-01", periods=80, tz="Europe/Rome"),
    ],
    ids=["undated", "periods", "with a time zone"],
)
def test_the_figure_continues_the_series_with_each_story(index):
    y = pd.Series(SHOCKS[:80].cumsum(), index)
    past, *fans = wavecore.plot(forecast(y, 10)).data
    assert {trace.name for trace in fans} == {
        "If shocks stay",
        "If shocks fade",
        "Both, by their odds",
    }
    assert all(trace.x[0] == past.x[-1] and trace.y[0] == y.iloc[-1] for trace in fans)
