"""Breaks, long memory and the checks. benchmarks/verdict.py measures their rates closely."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from statsmodels.datasets import nile, sunspots

import wavecore
from tests.montecarlo import arma
from tests.unitroot.make_strucchange_results import simulated
from wavecore.answers.persistence.break_search import search_breaks
from wavecore.answers.persistence.breaks import find_breaks
from wavecore.answers.persistence.long_memory import long_memory
from wavecore.series.autoregression import arma_filter
from wavecore.series.break_dates import break_terms, explained_shares
from wavecore.series.fractional import fractional_sum
from wavecore.series.memory import integration_orders

FROM_R = json.loads(Path(__file__).with_name("strucchange_results.json").read_text())
TIME = np.arange(400)
TWO_SHIFTS = np.repeat([0, 3, -1], [130, 140, 130])
BEND = np.where(TIME < 200, 0.4, 0.1).cumsum()


def app_defaults(y, **options):
    return wavecore.diagnose(y, trend="auto", transform="auto", draws=199, **options)


def dissenting(found):
    return [check.kind for check in found.checks if not check.agrees]


def episode(shared, name):
    return wavecore.read_table(shared / "episodes" / f"{name}.csv").frame.iloc[:, -1].dropna()


def quarterly(values, start="1959"):
    return pd.Series(np.asarray(values), pd.date_range(start, periods=len(values), freq="QS"))


@pytest.mark.parametrize(("name", "y", "formula", "count"), list(simulated()), ids=lambda x: "")
def test_the_dates_of_simulated_breaks_are_those_of_strucchange(name, y, formula, count):
    found = find_breaks(y)
    assert (found.kind, found.clear) == ("shifts" if formula == "1" else "bends", True)
    assert list(found.positions) == FROM_R[name]


@pytest.mark.parametrize("kind", ["shifts", "bends"])
def test_one_pass_scores_each_date_as_its_own_regression_would(kind):
    y, root, others = arma(1, 60, 0.5)[0], 0.65, [20]
    changes = np.diff(np.eye(60), axis=0)
    whiten = np.linalg.cholesky((1 - root) ** 2 * np.eye(60) + root * changes.T @ changes).T

    def residual(dates):
        terms = np.vstack([np.ones(60), break_terms(60, kind, dates)])
        return np.linalg.lstsq(whiten @ terms.T, whiten @ y)[1][0]

    shares = explained_shares(y, kind, [others], [root])[0]
    dates = np.flatnonzero(shares >= 0)
    assert dates.tolist() == [*range(6, 15), *range(26, 55)]
    assert shares[dates] == pytest.approx([1 - residual([20, k]) / residual(others) for k in dates])


@pytest.mark.parametrize(("path", "kind", "count"), [(TWO_SHIFTS, "shifts", 2), (BEND, "bends", 1)])
def test_clear_breaks_lead_the_headline_and_the_series_is_not_differenced(path, kind, count):
    for noise in arma(4, 400, 0.4, seed=3):
        found = app_defaults(path + noise)
        assert (found.breaks.kind, len(found.breaks.dates)) == (kind, count)
        assert found.headline.startswith("Stationary around") and not dissenting(found)
        assert found.order == 0 and found.grade != "unit root"
        assert found.trend == ("c" if kind == "shifts" else "ct")
        assert np.std(found.breaks.fitted - path) < 0.5
        assert found.half_life.upper < 2 and "negative_ma" not in found.findings


def test_the_ranges_hold_at_least_85_percent_of_the_true_dates():
    fits = [search_breaks(y + 1.5 * (TIME >= 150)) for y in arma(60, 400, 0.4, seed=4)]
    ranges = [fit.ranges[0] for fit in fits if (fit.kind, len(fit.positions)) == ("shifts", 1)]
    assert len(ranges) > 50 and np.mean([a <= 150 <= b for a, b in ranges]) >= 0.85
    assert np.median([b - a for a, b in ranges]) < 30


def test_a_long_series_is_dated_to_the_observation_however_large_the_shift():
    for size in (6, 600):
        found = find_breaks(arma(1, 5003, 0)[0] + size * (np.arange(5003) >= 2026))
        assert (found.positions, found.clear) == ((2026,), True)


def test_few_walks_get_clear_breaks_even_with_one_huge_jump():
    walks = arma(40, 400, seed=5)
    assert sum(search_breaks(y).clear for y in walks) <= 1
    assert sum(search_breaks(y + 20 * (TIME >= 160)).clear for y in walks) <= 3


def test_noise_around_a_line_is_not_a_staircase():
    assert not any(search_breaks(y + TIME / 50).clear for y in arma(15, 400, 0.4))


def test_breaks_as_a_table_and_without_any():
    found = find_breaks(quarterly(TWO_SHIFTS + arma(1, 400, 0)[0], "1900"))
    table = found.to_frame()
    assert list(table["date"]) == list(found.dates)
    assert ((table["earliest"] <= table["date"]) & (table["date"] <= table["latest"])).all()
    assert table["after"].tolist() == pytest.approx([3, -1], abs=0.3)
    none = find_breaks(arma(1, 400, 0)[0])
    assert (none.kind, none.dates, none.clear, len(none.to_frame())) == ("none", (), False, 0)
    assert find_breaks(TWO_SHIFTS).positions == (130, 270), "an exact step has a date too"


def test_the_nile_shifts_after_1898_as_in_strucchange():
    volume = nile.load_pandas().data["volume"].to_numpy()
    found = app_defaults(pd.Series(volume, pd.date_range("1871", periods=100, freq="YS")))
    assert found.headline == "Stationary around one shift in level, after 1898."
    assert list(found.breaks.positions) == FROM_R["Nile"] and found.breaks.dates[0].year == 1899
    assert [(mark.kind, mark.start.year) for mark in found.marks] == [("shift", 1898)]
    assert "break near 1898" in found.cautions_by_kind["break"]


def test_possible_breaks_soften_the_headline_and_leave_the_order():
    walks = (app_defaults(y) for y in arma(40, 100, seed=6))
    found = next(x for x in walks if x.breaks and not x.breaks.clear and x.grade == "unit root")
    assert found.headline.startswith("Perhaps a unit root, but it may be stationary around")
    assert found.order == 1 and "breaks" in dissenting(found)


def test_the_us_real_rate_has_the_shifts_of_strucchange_as_a_rival(shared):
    found = app_defaults(episode(shared, "us_real_rate"))
    assert list(found.breaks.positions) == FROM_R["US real rate"]
    assert "after 1972Q3 and 1980Q3" in found.headline and not found.breaks.clear
    assert "Zivot–Andrews" in found.verdict and "p = 0.015" in found.verdict
    assert "negative_ma" not in found.findings


@pytest.mark.parametrize("d", [0.0, 0.4, 1.0, 1.4])
def test_the_interval_holds_d_in_at_least_16_of_20_series(d):
    found = [long_memory(y, season=None) for y in fractional_sum(arma(20, 600, 0, seed=7), d)]
    assert sum(x.lower <= d <= x.upper for x in found) >= 16
    named = sum(x.named for x in found)
    assert named >= 15 if d == 0.4 else named <= 2


def test_the_estimate_of_d_minimises_the_exact_local_whittle_objective():
    y = fractional_sum(arma(1, 300, 0)[0], 0.3)
    frequencies = 2 * np.pi * np.arange(1, int(300**0.65) + 1) / 300
    waves = np.exp(1j * np.outer(frequencies, np.arange(300)))

    def objective(d):
        power = np.abs(waves @ fractional_sum(y - y.mean(), -d)) ** 2
        return np.log(power.mean()) - 2 * d * np.log(frequencies).mean()

    best = min(np.arange(50) / 100, key=objective)
    assert integration_orders(y[None], "c")[0] == long_memory(y).estimate == pytest.approx(best)


def test_long_memory_softens_the_headline_unless_clear_breaks_explain_it():
    found = app_defaults(fractional_sum(arma(1, 1000, 0)[0], 0.45))
    assert f"long memory (d = {found.memory.estimate:.2f})" in found.headline
    assert "memory" in dissenting(found) and "ARFIMA" in found.advice
    shifted = app_defaults(TWO_SHIFTS + arma(1, 400, 0.4)[0]).memory
    assert 0 < shifted.lower < shifted.upper < 1 and not shifted.named


@pytest.mark.parametrize(("name", "d"), [("nile_minima", 0.4), ("us_inflation", 0.45)])
def test_long_memory_is_named_where_the_literature_finds_it(shared, name, d):
    found = app_defaults(episode(shared, name))
    assert found.memory.lower < d < found.memory.upper and "long memory" in found.headline


def test_us_inflation_in_statsmodels_has_long_memory_and_output_has_none(macro):
    assert "long memory" in app_defaults(quarterly(macro["infl"][1:])).headline
    output = app_defaults(quarterly(macro["realgdp"]))
    assert output.order == 1 and not output.memory and not output.breaks


def test_sunspots_stay_firm_although_tests_with_many_lags_miss_their_return():
    found = app_defaults(sunspots.load_pandas().data["SUNACTIVITY"])
    assert found.disagreement and not dissenting(found) and "Model it in levels" in found.advice


def test_a_series_close_to_noise_is_not_told_to_difference():
    noisy = (app_defaults(y) for y in arma(40, 90, ma=-0.8, seed=8))
    found = next(x for x in noisy if x.grade == "cannot tell" and not x.breaks and not x.memory)
    assert np.diff(found.series).var() > found.series.var()
    assert found.order == 0 and "differencing would only add noise" in found.advice


def test_a_rejection_that_coarser_data_do_not_confirm_is_not_firm():
    """These walks undo half of each shock 16 periods later, which none of the models does."""
    shocks = arma(12, 516, 0, seed=9)
    found = [
        wavecore.diagnose(y, draws=99) for y in (shocks[:, 16:] - shocks[:, :-16] / 2).cumsum(1)
    ]
    overturned = [x for x in found if x.pvalue <= 0.05 and "coarse" in dissenting(x)]
    assert overturned and all(x.grade != "stationary" for x in overturned)
    assert all(x.half_life.upper == np.inf for x in overturned)
    assert wavecore.diagnose(arma(1, 500, 0.9)[0]).grade == "stationary"


def test_the_price_dividend_ratio_is_not_firmly_stationary(shared):
    found = app_defaults(episode(shared, "sp500_price_dividend"))
    assert found.grade == "leans stationary" and dissenting(found) == ["coarse", "other_tests"]
    assert "Model it in levels" not in found.advice


def test_a_wandering_season_gets_seasonal_differences_and_a_fixed_one_does_not():
    walk, fixed = arma(1, 160)[0], np.tile([3, -1, 0, -2], 40)
    shocks = arma(1, 160, 0, seed=1)[0].reshape(40, 4).cumsum(axis=0)
    wandering = (shocks - shocks.mean(axis=1, keepdims=True)).ravel()
    advice = [wavecore.diagnose(quarterly(walk + 3 * x)).advice for x in (wandering + fixed, fixed)]
    assert "seasonal differences: changes over 4 quarters" in advice[0]
    assert "seasonal" not in advice[1]


@pytest.mark.parametrize("column", ["realgdp", "realinv", "cpi", "m1", "tbilrate", "unemp", "pop"])
def test_one_value_typed_100_times_too_large_changes_no_choice_and_no_order(macro, column):
    clean = quarterly(macro[column]).rename(column)
    typed = clean.copy()
    typed.iloc[120] *= 100
    before, after = app_defaults(clean), app_defaults(typed)
    assert (after.order, after.trend, after.judged.logs) == (
        before.order,
        before.trend,
        before.judged.logs,
    )
    assert after.steps[0].text == "Set aside first: the spike at 1989Q1."
    assert after.marks[0].kind == "spike" and after.marks[0].start == clean.index[120]
    assert after.checks[0].options == {"spikes": "keep"}
    assert after.checks[0].finding == app_defaults(typed, spikes="keep").grade


def test_the_options_of_each_check_give_what_it_found(macro):
    y = quarterly(macro["realgdp"] * np.tile([1.03, 1, 0.99, 0.98], 51)[:203]).rename("GDP")
    found = wavecore.diagnose(y, season=None, draws=99)
    others = [check for check in found.checks if check.options]
    assert [check.kind for check in others] == ["logs", "season", "trend"]
    for check in others:
        options = {"season": None, "draws": 99} | check.options
        assert wavecore.diagnose(y, **options).grade == check.finding


def test_no_check_disagrees_for_at_least_70_percent_of_plain_walks():
    found = [wavecore.diagnose(y, trend="auto", draws=99) for y in arma(40, 200, seed=10)]
    assert np.mean([not dissenting(x) for x in found]) >= 0.7


def test_under_a_unit_root_the_half_life_leads_with_never_and_the_named_scales_favour_the_walk():
    found = [wavecore.diagnose(y, draws=99) for y in arma(12, 300, ma=-0.5, seed=11)]
    walks = [x for x in found if x.grade == "unit root"]
    assert any(np.isfinite(x.half_life.estimate) for x in walks)
    for each in walks:
        assert str(each.half_life).startswith("Shocks may never fade")
        named = each.spectrum[each.spectrum["decides"]]
        misfit = np.abs(np.log(named[["walk", "stationary"]].div(named["observed"], axis=0)))
        assert (misfit["walk"] < misfit["stationary"]).all()
    assert np.mean([x.spectrum["decides"].any() for x in walks]) > 0.7


def test_a_trend_chosen_on_weak_evidence_raises_the_pvalue_and_a_clear_one_does_not():
    noise = arma(1, 100, 0.5)[0]
    for slope, raised in ((0.04, True), (0.5, False)):
        auto, given = (
            wavecore.diagnose(noise + slope * TIME[:100], trend=x) for x in ("auto", "ct")
        )
        assert auto.trend == "ct" and auto.odds == given.odds
        assert (auto.pvalue > given.pvalue) == raised


@pytest.mark.parametrize("nobs", [40, 100, 400])
@pytest.mark.parametrize("transform", ["level", "auto"])
def test_a_root_of_one_and_a_half_is_called_explosive(nobs, transform):
    y = arma_filter(arma(1, nobs, 0)[0] + 5 * (np.arange(nobs) == 0), 1.5)
    found = wavecore.diagnose(y, trend="auto", transform=transform)
    assert found.headline.startswith("Explosive") and "1.5 times" in found.verdict
    assert "too regular" not in str(found) and found.order == 1
    json.dumps(found.to_dict(), allow_nan=False)


def test_a_single_test_that_an_explosion_defeats_says_so():
    with pytest.raises(wavecore.InputError, match=r"explosive: each change is about 1\.5 times"):
        wavecore.adf_test(arma_filter(arma(1, 200, 0)[0], 1.5))


def test_growth_by_percentages_and_a_wild_last_value_are_not_explosions():
    growing = np.exp(np.cumsum(0.15 + 0.05 * arma(1, 100, 0)[0]))
    spurt = np.exp(np.cumsum(np.r_[0.07 + 0.07 * arma(1, 44, 0)[0], 0.16, 0.16, 0.19, 0.25]))
    wild = arma(1, 100)[0] + 1e6 * (np.arange(100) == 99)
    assert [app_defaults(y).judged.explosive_root for y in (growing, spurt, wild)] == [None] * 3


def test_dropped_ends_are_noted_on_every_result():
    y = pd.Series(arma(1, 100)[0]).diff()
    functions = (wavecore.diagnose, wavecore.half_life, wavecore.combined_unit_root_test)
    for function in (*functions, find_breaks, long_memory, wavecore.adf_test):
        assert "Dropped 1 missing value at the start." in function(y).notes
