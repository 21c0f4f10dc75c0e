import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.montecarlo import margin
from wavecore import (
    InputError,
    average_correlation,
    correlation_before_and_after,
    rolling_correlation,
    wavelet_correlation,
)
from wavecore.wavelets.correlation import mean_correlation, robust_error

WAVESLIM = json.loads(Path(__file__).with_name("waveslim_correlations.json").read_text())
MONTHS = pd.date_range("1990-01-01", periods=400, freq="MS")
SHOCKS = np.random.default_rng(0).normal(size=(400, 4))
# Three walks that share a shock from the 201st month on, September 2006.
JOINING = pd.DataFrame(
    (2 * SHOCKS[:, :1] * (np.arange(400) >= 200)[:, None] + SHOCKS[:, 1:]).cumsum(axis=0),
    MONTHS,
    list("abc"),
)


@pytest.mark.parametrize("wavelet", WAVESLIM["results"])
def test_correlations_and_intervals_equal_waveslim(wavelet):
    found = wavelet_correlation(*WAVESLIM["pair"], wavelet, 3)[["correlation", "lower", "upper"]]
    assert found.to_numpy() == pytest.approx(np.array(WAVESLIM["results"][wavelet]), abs=1e-8)


def test_only_the_robust_interval_keeps_its_coverage_in_a_crisis():
    rng, covered = np.random.default_rng(1), {"gaussian": [], "robust": []}
    for _ in range(200):
        shocks = rng.normal(size=(3, 400)) * np.where(abs(np.arange(400) - 200) < 25, 6, 1)
        for interval, hits in covered.items():
            row = wavelet_correlation(*(shocks[0] + shocks[1:]), "haar", 1, interval=interval)
            hits.append(row.loc[1, "lower"] <= 0.5 <= row.loc[1, "upper"])
    assert np.mean(covered["gaussian"]) < 0.95 - margin(0.05, 200) < np.mean(covered["robust"])


def test_the_average_is_the_mean_of_the_pairs():
    pairs = [
        wavelet_correlation(JOINING[x], JOINING[y])["correlation"] for x, y in ("ab", "ac", "bc")
    ]
    assert list(average_correlation(JOINING)["correlation"]) == pytest.approx(np.mean(pairs, 0))


def test_a_window_uses_its_own_observations_alone():
    paths = rolling_correlation(JOINING, window=100)
    for end in paths.index[[0, 50, -1]]:
        alone = average_correlation(JOINING.loc[:end].iloc[-100:])
        assert list(paths.loc[end]) == pytest.approx(list(alone["correlation"]))


def test_a_window_in_which_a_series_stands_still_has_no_value():
    paths = rolling_correlation(JOINING.assign(a=JOINING["a"].where(MONTHS.year > 2000, 0.0)))
    assert paths.iloc[0].isna().all() and paths.iloc[-1].notna().all()


def test_a_change_is_found_at_its_date():
    row = correlation_before_and_after(JOINING, "2006-09-01").loc[1]
    assert row["before lower"] < 0 < row["before upper"]
    assert row["after lower"] < 0.8 < row["after upper"] and row["p"] < 0.001


def test_dated_series_are_lined_up_by_date():
    found = wavelet_correlation(JOINING["a"][20:], JOINING["b"][:-30])
    pd.testing.assert_frame_equal(
        found,
        wavelet_correlation(*JOINING[20:-30][["a", "b"]].T.values).assign(scale=found["scale"]),
    )
    assert found.loc[1, "scale"] == "2–4 months"


def test_a_series_and_its_mirror_image_have_correlation_minus_one():
    for interval in ("gaussian", "robust"):
        found = wavelet_correlation(JOINING["a"], -3e9 * JOINING["a"], interval=interval)
        assert list(found["correlation"]) == pytest.approx([-1] * len(found))
        assert found.notna().all().all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: wavelet_correlation(SHOCKS[:, 0], SHOCKS[1:, 1]), "400 and 399"),
        (lambda: wavelet_correlation(SHOCKS[:, 0], np.ones(400)), "“y” is constant"),
        (lambda: wavelet_correlation(SHOCKS[:, 0], np.arange(400)), "“y” does not move"),
        (lambda: wavelet_correlation(JOINING["a"][:99], JOINING["b"][99:]), "no dates in common"),
        (lambda: wavelet_correlation(JOINING["a"], JOINING["b"], levels=9), "level 9"),
        (lambda: rolling_correlation(JOINING, window=401), "from 32 to 400"),
        (lambda: rolling_correlation(np.eye(80)[:, [9, 70]]), "In every window"),
        (lambda: correlation_before_and_after(JOINING, "1990-03"), "from May 1991 to"),
        (lambda: correlation_before_and_after(JOINING, "soon"), "split at “soon”"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_short_crisis_does_not_hide_a_high_correlation():
    rng, sizes = np.random.default_rng(0), np.where(abs(np.arange(150) - 75) < 5, 8, 1)
    rows = []
    for _ in range(100):
        shocks = rng.normal(size=(3, 150)) * sizes
        walks = (4 * shocks[0] + shocks[1:]).cumsum(axis=1)
        rows.append(wavelet_correlation(*walks, levels=1, interval="robust").loc[1])
    found = pd.DataFrame(rows)
    assert (found["lower"] > 0).mean() > 0.8
    assert ((found["lower"] < 16 / 17) & (found["upper"] > 16 / 17)).mean() > 0.95 - margin(
        0.05, 100
    )


def test_the_robust_error_is_the_spread_when_each_block_is_left_out():
    x, width = SHOCKS[:40, :3].T + SHOCKS[:40, 3], 4
    dates = np.arange(40)
    without = [x[:, (dates < first) | (dates >= first + width)] for first in range(1 - width, 40)]
    moves = np.arctanh([mean_correlation(rest) for rest in without]) - np.arctanh(
        mean_correlation(x)
    )
    assert robust_error(x, 1)[0] ** 2 == pytest.approx(moves @ moves / width * (40 - width) / 40)
