"""Power and coherence by time and scale. ``benchmarks/map_alarms.py`` has the large simulations."""

import json
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from benchmarks.map_alarms import DESIGNS, delayed, planted
from tests.montecarlo import margin
from wavecore import InputError
from wavecore.answers.maps import subject
from wavecore.answers.maps.coherence import wavelet_coherence
from wavecore.answers.maps.power import wavelet_power
from wavecore.answers.maps.spans import dates_label, lengths_label
from wavecore.wavelets.morlet import Plane

PYCWT = json.loads(Path(__file__).with_name("pycwt_results.json").read_text())
NOISE = np.random.default_rng(0).normal(size=(2, 512))
DAYS = pd.bdate_range("2008-01-01", periods=512)


def rng(seed=0):
    return np.random.default_rng(seed)


def flagged(found):
    return (found.pvalues <= 0.05).to_numpy()[found.inside.to_numpy()].mean()


@pytest.mark.parametrize("name", PYCWT["cases"])
def test_power_coherence_phase_and_edges_equal_pycwt(name):
    case = PYCWT["cases"][name]
    power = wavelet_power(case["pair"][0], changes=False, draws=99)
    pair = wavelet_coherence(*case["pair"], changes=False, draws=99)
    assert list(power.power.index) == pytest.approx(case["periods"])
    assert (pair.inside.to_numpy() == np.less_equal.outer(case["periods"], case["cone"])).all()
    cells = slice(*case["rows"]), slice(None, None, PYCWT["every"])
    inside = pair.inside.to_numpy()[cells]
    for key, ours in (("power", power.power), ("coherence", pair.coherence), ("phase", pair.phase)):
        assert ours.to_numpy()[cells][inside] == pytest.approx(
            np.array(case[key])[inside], abs=1e-4
        )


def test_the_thin_plane_holds_the_full_one_s_values_at_its_dates():
    thin, full = Plane(512, thin=True), Plane(512)
    assert thin.cells < full.cells / 2
    for measure in (
        lambda p: p.relative_power(NOISE[0]),
        lambda p: p.coherency(NOISE[0])(NOISE[1]),
    ):
        few, every = (p.as_map(measure(p))[:, ::4][full.inside[:, ::4]] for p in (thin, full))
        assert few == pytest.approx(every, abs=0.03)


@pytest.mark.parametrize(
    ("design", "mapping"),
    [
        ("AR(1), root 0.8", lambda pair: wavelet_power(pair[0], draws=99)),
        ("A crisis, root 0.8", lambda pair: wavelet_coherence(*pair, draws=99)),
    ],
    ids=["power", "coherence"],
)
def test_chance_flags_a_twentieth_of_the_map_and_seldom_a_patch(design, mapping):
    found = [mapping(DESIGNS[design](rng(seed))) for seed in range(20)]
    shares = [flagged(each) for each in found]
    assert abs(np.mean(shares) - 0.05) < 3 * np.std(shares) / np.sqrt(20) < 0.02
    assert np.mean([len(each.patches) > 0 for each in found]) < 0.05 + margin(0.05, 20)


def test_a_planted_cycle_is_named_with_its_dates_and_period():
    patch = wavelet_power(planted(rng(), 2, 0)[0]).patches.loc[1]
    assert patch["kind"] == "cycle" and patch["period"] == pytest.approx(32, rel=0.05)
    assert patch["shortest"] < 32 < patch["longest"]
    # The wavelet blurs a date by about one period.
    assert [patch["start"], patch["end"]] == pytest.approx([171, 341], abs=32)


def test_a_crisis_in_a_walk_is_a_burst_and_no_cycle():
    walk = pd.Series((NOISE[0] * np.where((DAYS >= "2008-09") & (DAYS < "2009-04"), 4, 1)).cumsum())
    found = wavelet_power(walk.set_axis(DAYS))
    assert found.changes and list(found.power) == list(DAYS)
    assert set(found.to_frame()["kind"]) == {"burst"}
    assert "unusually strong from September 2008 to March 2009" in repr(found)


def test_a_stale_stretch_is_veiled_and_does_not_set_the_usual_level():
    walk = np.where(np.arange(512) < 300, 0, NOISE[0]).cumsum()
    found = wavelet_power(walk)
    assert not found.inside.loc[:, 2:300].any(axis=None) and "stale" in found.notes[0]
    assert found.patches.empty
    assert found.relative.to_numpy()[found.inside].mean() == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize(
    ("pair", "direction", "lead"),
    [
        (planted(rng(), 3, 4), "together", 4),
        (planted(rng(), 3, -8), "together", -8),
        (planted(rng(), 3, 2) * [[1], [-1]], "opposite", 2),
        (planted(rng(), 3, 0), "together", 0),
        (delayed(rng(), 2).cumsum(axis=-1), "together", 2),
        (np.array([NOISE[0], -np.roll(NOISE[0], -5) + NOISE[1] / 2]), "opposite", -5),
    ],
)
def test_the_direction_and_the_lead_of_a_patch_are_found(pair, direction, lead):
    patch = wavelet_coherence(*pair, draws=99).patches.loc[1]
    # Over many samples of the planted cycle, the lead's standard deviation is 0.26.
    assert patch["direction"] == direction and patch["lead"] == pytest.approx(lead, abs=0.8)
    assert patch["leader"] == {1: "x", 0: "", -1: "y"}[np.sign(lead)]


def test_units_and_level_change_nothing():
    pair = planted(rng(), 2, 4)
    usual = wavelet_coherence(*pair, draws=99), wavelet_power(pair[0], draws=99)
    for other in (pair * 1e100, pair * 1e-100, pair + 1e6):
        assert repr(wavelet_coherence(*other, draws=99)) == repr(usual[0])
        assert repr(wavelet_power(other[0], draws=99)) == repr(usual[1])


def test_a_series_is_wholly_coherent_with_itself():
    found = wavelet_coherence(NOISE[0], -3 * NOISE[0], draws=99)
    assert found.coherence.to_numpy() == pytest.approx(1)
    assert "opposite directions" in repr(found) and "throughout. Neither" in repr(found)


def test_a_long_series_is_averaged_in_blocks_and_keeps_its_units(monkeypatch):
    monkeypatch.setattr(subject, "MOST_DATES", 500)
    time = np.arange(100_000)
    y = np.sin(2 * np.pi * time / 5000) + 10 * rng().normal(size=len(time))
    wavelet_power(NOISE[0], draws=99)
    tracemalloc.start()
    found = wavelet_power(y, draws=99)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found.power.shape[1] == 500 and "means of 200 observations" in found.notes[0]
    assert found.patches.loc[1, "period"] == pytest.approx(5000, rel=0.05)
    assert peak < 20 * y.nbytes


def test_missing_ends_keep_a_pair_in_line():
    x, y = np.append(np.nan, NOISE[0, 1:]), np.append(NOISE[0, :-1], np.nan)
    found = wavelet_coherence(x, y, draws=99)
    assert found.coherence.to_numpy() == pytest.approx(1) and "Dropped" in found.notes[0]
    assert list(found.coherence.columns[[0, -1]]) == [2, 511]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: wavelet_power(NOISE[0, :31]), "31 observations.* at least 32"),
        (lambda: wavelet_power(np.arange(50)), "exact straight line"),
        (lambda: wavelet_power(NOISE[0], changes="yes"), "changes cannot be 'yes'"),
        (lambda: wavelet_power(NOISE[0], draws=5), "from 99"),
        (lambda: wavelet_coherence(NOISE[0], np.ones(512)), "“y” is constant"),
        (lambda: wavelet_coherence(NOISE[0], NOISE[1, 1:]), "512 and 511"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


AWKWARD = {
    "shortest": NOISE[:, :32],
    "rounded": (0.4 * NOISE[:, :90].cumsum(axis=-1)).round(),
    "mostly zero": NOISE[:, :90] * (rng().random((2, 90)) < 0.04),
    "heavy tails": rng().standard_cauchy((2, 90)).cumsum(axis=-1),
    "one step": np.arange(90) > np.array([[30], [60]]),
    "a pure wave": np.sin(np.arange(90) + np.array([[0], [1]])),
    "a zigzag": np.tile([[1, -1], [0, 3]], 45),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_series_get_finite_maps(name):
    pair = AWKWARD[name].astype(float)
    power, both = wavelet_power(pair[0], draws=99), wavelet_coherence(*pair, draws=99)
    assert all(np.isfinite(x).all(axis=None) for x in (power.relative, both.coherence, both.phase))
    assert "nan" not in f"{power} {both}" and "inf" not in f"{power} {both}"


def test_lengths_and_dates_read_as_people_say_them():
    assert lengths_label(10, 40, "business-daily") == "2 to 8 weeks"
    assert lengths_label(3, 85, "business-daily") == "3 days to 4 months"
    assert lengths_label(19, 21, "quarterly") == "about 5 years"
    assert dates_label(DAYS[0], DAYS[9], "daily") == "from 2008-01-01 to 2008-01-14"
    assert dates_label(*pd.period_range("2008Q3", periods=2, freq="Q"), "quarterly").endswith(
        "to 2008Q4"
    )


def test_a_stale_spell_does_not_cut_a_patch_in_two():
    changes = np.array([NOISE[0], NOISE[0] + NOISE[1] / 3])
    changes[1, 240:270] = 0
    found = wavelet_coherence(*changes.cumsum(axis=-1), draws=99)
    assert len(found.patches) == 1 and "throughout" in repr(found)
    assert not found.outlined.loc[:, 245:265].any(axis=None)
