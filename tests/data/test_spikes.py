"""Spikes and stale stretches: found where they are, and nowhere else."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import wavecore
from tests.messy import daily, quotes
from wavecore.data.examples import load_example
from wavecore.data.preparation import Preparation, prepare
from wavecore.data.remedies import PreparationError
from wavecore.series.spikes import find_spikes, without_spikes
from wavecore.series.stale import find_stale

RNG = np.random.default_rng(0)
GDP = load_example("gdp").frame["Real GDP"].to_numpy()
CLEAN = {
    "real GDP": GDP,
    "its log": np.log(GDP),
    "twelve years of it": GDP[::4][:12],
    "quotes": quotes(300),
    "tiny quotes": 1e-9 * quotes(300),
    "negative quotes": -quotes(300),
    "hyperinflation": np.exp(np.cumsum(0.3 + 0.1 * RNG.normal(size=60))),
    "strong seasons": 100 * np.exp(np.tile([0.6, 0, -0.7, 0.1], 20) + 0.03 * RNG.normal(size=80)),
    "policy rate": np.repeat([5, 4.75, 4.5, 4, 4.25, 4.5], 30),
}


@pytest.mark.parametrize("name", CLEAN)
def test_a_slipped_decimal_point_is_found_anywhere_and_mended(name):
    clean = CLEAN[name]
    assert not find_spikes(clean).size and without_spikes(clean) is clean
    # Without logs, a small value at an end cannot be told from the start of a crash.
    ends = [0, len(clean) - 1]
    for at in (*ends, 1, len(clean) // 2, len(clean) - 2):
        for factor in (
            (10, 100) if name == "negative quotes" and at in ends else (10, 100, 0.1, 0.01)
        ):
            typed = clean.copy()
            typed[at] *= factor
            assert find_spikes(typed).tolist() == [at], (at, factor)
            assert without_spikes(typed) == pytest.approx(clean, rel=0.25)


@pytest.mark.parametrize("second", [101, 102, 104, 180])
@pytest.mark.parametrize("factors", [(10, 10), (100, 0.1), (0.01, 10)])
def test_two_typos_do_not_hide_each_other(second, factors):
    typed = GDP.copy()
    typed[[100, second]] *= factors
    assert find_spikes(typed).tolist() == [100, second]


def test_a_typo_is_found_in_logs_and_among_missing_values():
    logs = np.log(quotes(300))
    logs[[50, 299]] += np.log([0.1, 100])
    logs[[0, 49]] = np.nan
    assert find_spikes(logs).tolist() == [50, 299]
    assert np.isnan(without_spikes(logs)).sum() == 2


def test_jumps_crises_and_a_pandemic_are_not_spikes():
    redenominated, late_jump = quotes(300), quotes(300)
    redenominated[150:] /= 100
    late_jump[-2:] *= 10
    # The shares by which British output fell short in 2020, rounded.
    pandemic = GDP[-60:].copy()
    pandemic[40:44] *= [0.97, 0.78, 0.91, 0.92]
    crisis = np.cumsum(RNG.normal(size=300) * np.repeat([1, 10, 1], [140, 20, 140]))
    december = quotes(120) * np.where(np.arange(120) % 12 == 11, 6, 1)
    for y in (redenominated, late_jump, pandemic, np.log(pandemic), crisis, december):
        assert not find_spikes(y).size
    assert not find_spikes(1.5 ** np.arange(40.0)).size
    assert not find_spikes((np.arange(100) % 37 == 5).astype(float)).size


def test_stale_quotes_and_straight_lines_are_stale_but_a_calm_or_a_policy_rate_is_not():
    flagged = np.flatnonzero(find_stale(quotes(400, stale=slice(100, 140))))
    np.testing.assert_allclose(flagged[[0, -1]], [100, 139], atol=3)
    line = quotes(400)
    line[100:140] = np.linspace(line[100], line[139], 40)
    assert find_stale(line)[104:138].all()
    calm = np.cumsum(RNG.normal(size=400) * np.repeat([1, 0.1], [300, 100]))
    assert not any(find_stale(y).any() for y in (calm, CLEAN["policy rate"], GDP))


def mistyped():
    a, b = quotes(200), quotes(200, seed=1)
    a[120] *= 10
    b[30] = 0
    return daily(a=a, b=b)


def test_spikes_are_set_aside_before_logs_are_chosen():
    data = load_example("gdp")
    frame = data.frame.copy()
    frame.iloc[100, 0] = 0
    found = prepare(replace(data, frame=frame), Preparation(transform="auto"))
    assert found.transform == "log" and found.spikes["Real GDP"].to_dict() == {frame.index[100]: 0}
    assert found.series.to_numpy() == pytest.approx(np.log(GDP), abs=0.01)
    assert found.spike_note.startswith("A lone spike is set aside: 0 at 1984Q1, where")
    assert found.nobs == 202 and np.isfinite(found.as_typed.to_numpy()).all()


def test_keeping_one_series_spike_leaves_the_others_set_aside_and_can_be_undone():
    data = mistyped()
    found = prepare(data, Preparation("a"))
    assert found.as_typed["a"].equals(data.frame["a"]) and found.invented["a"].sum() == 1
    kept = Preparation("a", **found.spike_remedies[0].changes)
    both = prepare(data, kept, ["a", "b"])
    assert both.frame["a"].equals(data.frame["a"])
    assert (list(both.kept_spikes), list(both.spikes)) == (["a"], ["b"])
    assert replace(kept, **prepare(data, kept).spike_remedies[0].changes) == Preparation("a")


def test_a_spike_is_followed_through_a_mean_a_spread_and_a_difference():
    data = mistyped()
    monthly = prepare(data, Preparation("a", frequency="monthly", aggregate="mean"))
    assert monthly.spikes["a"].index.tolist() == [pd.Timestamp("2008-06-01")]
    assert monthly.series["2008-06-01"] < 0.8 * monthly.as_typed["a"]["2008-06-01"]
    spread = prepare(data, Preparation("a", minus="b", transform="difference"))
    assert len(spread.spikes["a"]) == 2
    assert np.flatnonzero(spread.invented["a"]).tolist() == [29, 30, 119, 120]


def gappy():
    a, b, sparse = quotes(300), quotes(300, seed=1), quotes(300, seed=2)
    a[100:120] = b[200:230] = sparse[10:290] = np.nan
    return daily(a=a, b=b, sparse=sparse)


def test_filling_one_series_fills_no_other_and_adds_no_observations():
    data = gappy()
    fill = next(x for x in prepare(data, Preparation("a")).remedies if x.label.startswith("Fill"))
    chosen = Preparation("a", **fill.changes)
    found = prepare(data, chosen)
    assert found.extent.startswith("280 business-daily observations and 20 filled in")
    assert len(prepare(data, replace(chosen, column="b")).frame) == 200
    panel = prepare(data, chosen, ["a", "b"])
    assert (len(panel.frame), panel.filled.sum().tolist()) == (200, [20, 0])
    assert "longest usable stretch" in panel.stretch_note and "filled 20 days" in panel.stretch_note


def test_a_rule_for_all_series_as_older_files_hold_still_covers_them_all():
    panel = prepare(gappy(), Preparation(gaps="interpolate"), ["a", "b"])
    assert (len(panel.frame), panel.filled.sum().tolist()) == (300, [20, 30])


def test_a_mostly_invented_series_is_refused_and_filling_it_is_not_offered():
    data = gappy()
    with pytest.raises(PreparationError, match=r"only 20 real values.*invent 280") as refusal:
        prepare(data, Preparation("sparse", gaps="interpolate"))
    joined = Preparation("sparse", gaps="interpolate", **refusal.value.remedies[1].changes)
    found = prepare(data, joined)
    assert found.nobs == len(found.frame) == 20
    assert not any(remedy.label.startswith("Fill") for remedy in found.remedies)


@pytest.mark.parametrize(
    "fields",
    [
        {"spikes": "drop"},
        {"exceptions": [("a", "gaps", "keep")]},
        {"exceptions": [("a", "transform", "log")]},
        {"labels": [("a", "name")]},
    ],
)
def test_unknown_rules_are_refused(fields):
    with pytest.raises(wavecore.InputError):
        Preparation(**fields)
