import numpy as np
import pandas as pd
import pytest

import wavecore
from tests.montecarlo import arma, margin
from wavecore.answers.persistence.wording import span
from wavecore.series.spikes import find_spikes


def true_half_life(root):
    return np.log(0.5) / np.log(root) if root < 1 else np.inf


def test_the_90_percent_interval_covers_at_least_83_percent_of_240_series():
    """The bound is 3.5 standard errors below 90%. The scoreboard measures each root closely."""
    covered = []
    for seed, root in enumerate((0.7, 0.95, 1.0)):
        for y in arma(80, 100, root, seed=seed):
            found = wavecore.half_life(y, draws=99, season=None)
            assert found.lower <= found.estimate <= found.upper
            covered.append(found.lower <= true_half_life(root) <= found.upper)
    assert np.mean(covered) > 0.9 - margin(0.9, len(covered))


def test_a_long_series_pins_down_the_half_life_and_the_fan():
    found = wavecore.half_life(arma(1, 20_000, 0.9)[0])
    assert (found.lower, found.estimate, found.upper) == pytest.approx(
        [true_half_life(0.9)] * 3, rel=0.12
    )
    assert found.fan["median"].loc[:20].to_numpy() == pytest.approx(0.9 ** np.arange(21), abs=0.03)


def test_one_mistyped_value_changes_neither_the_half_life_nor_its_explanation():
    y = arma(1, 1000, 0.95)[0]
    clean, spiked = (
        wavecore.diagnose(y + size * (np.arange(1000) == 400), spikes="keep") for size in (0, 60)
    )
    assert spiked.half_life.estimate == pytest.approx(clean.half_life.estimate, rel=0.05)
    assert list(spiked.findings) == ["outliers"]
    assert "half-life leaves the spikes out" in spiked.cautions[0]


def test_a_lasting_jump_and_the_swings_of_a_crisis_are_not_spikes():
    time, walk = np.arange(300), arma(1, 300)[0]
    swings = 30 * (-1) ** time * (np.abs(time - 200) < 5)
    y = walk + 30 * (time == 1) + 30 * (time == 50) + 30 * (time > 100) + swings
    assert find_spikes(y).tolist() == [1, 50]


def test_a_higher_level_widens_the_interval():
    y = arma(1, 300, 0.8)[0]
    narrow, wide = (wavecore.half_life(y, level=level) for level in (0.6, 0.95))
    assert wide.lower < narrow.lower < narrow.upper < wide.upper
    with pytest.raises(wavecore.InputError, match="confidence level"):
        wavecore.half_life(y, level=90)


def test_it_is_worded_in_the_units_of_the_dates():
    days = pd.bdate_range("2001", periods=5000)
    assert " weeks" in str(wavecore.half_life(pd.Series(arma(1, 5000, 0.97)[0], days)))
    assert "never" in str(wavecore.half_life(pd.Series(arma(1, 5000)[0], days)))
    minutes = pd.date_range("2001", periods=5000, freq="15min")
    assert " hours" in str(wavecore.half_life(pd.Series(arma(1, 5000, 0.97)[0], minutes)))


@pytest.mark.parametrize(
    ("periods", "frequency", "words"),
    [
        (461, "business-daily", "22 months"),
        (1260, "business-daily", "5 years"),
        (3, "business-daily", "3 trading days"),
        (0.4, "quarterly", "under 1 quarter"),
    ],
)
def test_many_short_periods_are_given_in_longer_ones(periods, frequency, words):
    assert span(periods, frequency) == words


@pytest.mark.parametrize(
    ("y", "fades"), [(np.sin(np.arange(200) / 3), True), (np.arange(50.0) ** 2, False)]
)
def test_a_series_without_a_random_part_can_still_be_printed(y, fades):
    found = wavecore.diagnose(y, draws=99)
    assert np.isfinite(found.half_life.estimate) == fades
    assert str(found.half_life)[:20] in str(found)
