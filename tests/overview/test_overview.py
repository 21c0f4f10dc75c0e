"""What ``overview`` finds in simulated panels whose structure is known."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.multivariate.pca import PCA

import wavecore
from wavecore import InputError
from wavecore.answers.overview.panel import overview
from wavecore.answers.overview.views import shade

DAYS = pd.bdate_range("2015-01-01", periods=800)


@pytest.fixture(scope="module")
def planted():
    """A factor for all but two, three groups of six, late starts and gaps, in shuffled order."""
    rng = np.random.default_rng(0)
    factor, groups = rng.normal(size=800), rng.normal(size=(3, 800))
    steps = {f"{g}{n}": factor + 0.8 * groups[g] for g in range(3) for n in range(6)}
    steps |= {"x": np.zeros(800), "y": np.zeros(800)}
    frame = pd.DataFrame(steps, DAYS) + 0.7 * rng.normal(size=(800, 20))
    frame = 100 * np.exp(0.02 * frame.cumsum())
    for column in range(0, 18, 2):
        gap = rng.integers(400, 750)
        frame.iloc[: rng.integers(300), column] = frame.iloc[gap : gap + 30, column] = np.nan
    return frame.sample(frac=1, axis=1, random_state=0), factor


def test_the_factor_groups_and_loners_are_found_despite_late_starts_and_gaps(planted):
    frame, factor = planted
    found = overview(frame, transform="log")
    assert sorted(map(sorted, found.groups)) == [[f"{g}{n}" for n in range(6)] for g in range(3)]
    assert set(found.loners) == set(found.order[-2:]) == {"x", "y"}
    # The mean of the three groups' own moves is common too, so at best this is 0.89.
    assert np.corrcoef(found.factor.diff()[1:], factor[1:])[0, 1] > 0.85
    # (1 + 5 × 1.64 / 2.13 + 12 × 1 / 2.13) / 20, with a standard error of about 0.012.
    assert found.share == pytest.approx(0.524, abs=0.04)
    for group in found.groups:
        assert np.ptp([found.order.index(name) for name in group]) == 5


def test_the_share_of_a_complete_panel_is_that_of_the_first_principal_component():
    rng = np.random.default_rng(1)
    steps = rng.uniform(-1, 1, (200, 6)) + rng.uniform(-1, 1, (200, 1))  # Too short to be capped.
    expected = PCA(steps[1:], ncomp=1)
    found = overview(steps.cumsum(axis=0), transform="level")
    assert found.share == pytest.approx(expected.rsquare[1], abs=1e-9)
    assert abs(np.corrcoef(found.factor.diff()[1:], expected.factors[:, 0])[0, 1]) > 1 - 1e-9


@pytest.mark.parametrize("shape", [(60, 100), (500, 30), (40, 5)])
def test_unrelated_walks_seldom_show_a_factor_or_a_group(shape):
    rng = np.random.default_rng(2)
    found = [overview(rng.normal(size=shape).cumsum(axis=0)) for _ in range(10)]
    # Each is meant to happen at most one time in twenty; three in ten would do so once in 87.
    assert sum(x.factor is not None for x in found) <= 2
    assert sum(bool(x.groups) for x in found) <= 2


def test_typos_and_stale_stretches_are_flagged_and_count_in_nothing(planted):
    clean = planted[0]
    frame = clean.copy()
    frame.loc[DAYS[500], "01"] *= 100
    frame.loc[DAYS[100:160], "11"] = frame.loc[DAYS[99], "11"]
    found, before = overview(frame, transform="log"), overview(clean, transform="log")
    assert found.spikes.stack().loc[lambda x: x].index.tolist() == [(DAYS[500], "01")]
    assert found.stale.sum().loc[lambda x: x > 0].to_dict() == {"11": 60}
    table = found.to_frame()
    assert table["high"]["01"] == before.to_frame()["high"]["01"] and table["nobs"]["01"] == 799
    assert found.share == pytest.approx(before.share, abs=0.005)
    stale = frame.columns.get_loc("11")
    assert np.isnan(shade(found.quality, "volatility", 800).shades[100:161, stale]).all()
    kept = overview(frame, spikes="keep").to_frame()
    assert kept["high"]["01"] == frame["01"].max() and kept["spikes"]["01"] == 1


def test_holidays_and_a_coarser_series_have_no_gaps():
    daily = pd.DataFrame({"a": np.arange(100.0)}, DAYS[:100])
    daily.iloc[[10, 11, *range(50, 60)]] = np.nan
    assert np.flatnonzero(overview(daily).gaps["a"]).tolist() == list(range(50, 60))
    monthly = pd.DataFrame({"m": np.arange(36.0)}, pd.date_range("2001", periods=36, freq="MS"))
    found = overview(monthly.assign(q=monthly["m"][::3]))
    assert not found.gaps.any(axis=None)
    assert np.isfinite(shade(found.quality, "level", 100).shades[:34]).all()


def test_changes_over_a_span_are_in_the_data_s_units():
    months = pd.date_range("2001-01-31", periods=30, freq="ME")
    line = np.arange(100.0, 130)
    frame = pd.DataFrame({"whole": line, "ended": line, "gap": line, "late": line}, months)
    frame.iloc[15:, 1] = frame.iloc[16:19, 2] = frame.iloc[:20, 3] = np.nan
    found = overview(frame, transform="log")
    year = found.to_frame("year")
    assert year["change"].fillna(-1).tolist() == [12, 12, -1, -1]
    assert year["percent"]["whole"] == pytest.approx(100 * 12 / 117)
    assert year["size"].notna().tolist() == [True, False, False, False]  # One ended long ago.
    assert [found.to_frame(x)["change"]["whole"] for x in ("period", "quarter", "all")] == [
        1,
        3,
        29,
    ]


def test_a_crisis_is_the_most_turbulent_stretch():
    steps = np.random.default_rng(3).normal(size=(800, 1))
    steps[300:380] *= 4
    shades = shade(overview(steps.cumsum(axis=0)).quality, "volatility", 800).shades[:, 0]
    assert shades[315:365].min() > 0.7 > np.nanmax(shades[:280])


@pytest.mark.parametrize(
    "frame",
    [
        {"a": [1.0, 2.0]},
        {"a": [5.0] * 40, "b": [np.nan] * 40, "c": np.arange(40.0)},
        {"a": [1.0, np.inf, 3.0] * 9, "b": [-1e300, 1e300, 0.0] * 9},
        {
            "a": [*np.sin(np.arange(20)), *[np.nan] * 20],
            "b": [*[np.nan] * 20, *np.sin(np.arange(20))],
        },
        {"a": np.sin(np.arange(40.0) ** 2), "b": np.sin(np.arange(40.0) ** 2)},
    ],
)
def test_odd_panels_are_tabled_and_drawn(frame):
    found = overview(frame)
    assert len(found.to_frame()) == len(wavecore.plot(found).data[0].y) == len(frame)
    for view in ("change", "volatility"):
        assert shade(found.quality, view, 10).shades.shape[1] == len(frame)


@pytest.mark.parametrize(
    ("frame", "options", "message"),
    [
        ({"a": ["x", "y"]}, {}, "table of numbers"),
        ({"a": [1.0]}, {}, "two rows"),
        (np.zeros((3, 501)), {}, "500"),
        ({"a": [1, 2]}, {"transform": "sqrt"}, "transform"),
        ({"a": [1, 2]}, {"spikes": None}, "spikes"),
    ],
)
def test_bad_input_is_refused(frame, options, message):
    with pytest.raises(InputError, match=message):
        overview(frame, **options)
