"""The verdict. Its rates are measured closely in benchmarks/verdict.py; these are rough guards."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import toeplitz

import wavecore
from tests.montecarlo import arma, margin
from wavecore.answers.persistence.odds import Weighing
from wavecore.answers.persistence.verdict import judge
from wavecore.series import validation

SERIES = 400
MOST_FALSE_ALARMS = 0.05 + margin(0.05, SERIES)
"""8.8%, which is 3.5 standard errors above the nominal level."""
WALK, NOISE = arma(1, 200, seed=2)[0], arma(1, 200, 0, seed=2)[0]


def verdicts(batch, **options):
    rng = np.random.default_rng(1)
    return [
        judge(y, draws=99, rng=rng, **{"season": None, "spikes": "keep"} | options) for y in batch
    ]


def rejections(batch, trend="c"):
    return np.mean([found.rejected for found in verdicts(batch, trend=trend)])


def quarterly(values):
    return pd.Series(values, pd.date_range("1960", periods=len(values), freq="QS"))


@pytest.mark.parametrize(("trend", "ma"), [("c", 0), ("c", -0.5), ("ct", 0.5), ("n", 0)])
def test_false_alarms_at_5_percent_stay_below_9_percent(trend, ma):
    assert rejections(arma(SERIES, 100, 1, ma, seed=11), trend) < MOST_FALSE_ALARMS


def test_false_alarms_stay_below_9_percent_when_the_variance_falls():
    shocks = arma(SERIES, 100, 0, seed=12) * np.where(np.arange(100) < 20, 4, 1)
    assert rejections(shocks.cumsum(axis=1)) < MOST_FALSE_ALARMS


@pytest.mark.parametrize(("trend", "root"), [("c", 0.8), ("n", 0.85)])
def test_a_stationary_autoregression_is_found_in_over_70_percent_of_samples(trend, root):
    assert rejections(arma(100, 100, root, seed=11), trend) > 0.7


@pytest.mark.parametrize("nobs", [30, 50])
def test_at_least_95_percent_of_short_samples_of_noise_get_order_0(nobs):
    orders = [found.order for found in verdicts(arma(150, nobs, 0), trend="auto")]
    assert orders.count(0) >= 0.95 * len(orders)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_the_likelihood_of_a_noisy_walk_is_the_exact_gaussian_one(trend):
    """Against the covariance matrix of MA(1) changes, for each walk that has only that term."""
    weighing = Weighing.of(WALK[:50], trend)
    models, changes = weighing.models, weighing.changes
    ours, exact = [], []
    for ma in (-0.4, 0.0, 0.5):
        wanted = 1 + ma**2 + 2 * ma * np.cos(models.angles)
        model = int(np.std(np.log(models.spectra(np.arange(models.walks)) / wanted), 1).argmin())
        ours.append(weighing.scores[model] - models.log_prior[model])
        covariance = toeplitz(np.r_[1 + ma**2, ma, np.zeros(len(changes) - 2)])
        if trend == "n":
            covariance[0, 0] += ma  # The first value has noise, and the zero before it none.
        inverse, determinant = np.linalg.inv(covariance), np.linalg.slogdet(covariance)[1]
        squares, freedom = changes @ inverse @ changes, len(changes)
        if trend == "ct":
            squares -= (inverse @ changes).sum() ** 2 / inverse.sum()
            determinant, freedom = determinant + np.log(inverse.sum()), freedom - 1
        exact.append(-(freedom * np.log(squares) + determinant) / 2)
    assert np.diff(ours) == pytest.approx(np.diff(exact))


def test_scoring_draws_on_the_likeliest_models_alone_changes_little():
    weighing = Weighing.of(WALK, "ct")
    draws, walks = weighing.flipped(200, np.random.default_rng(0)), weighing.models.walks
    scores = weighing.models.scores(draws.astype(float))
    full = np.logaddexp.reduce(scores[:, walks:], 1) - np.logaddexp.reduce(scores[:, :walks], 1)
    high = full > np.median(full)
    assert np.abs(weighing.log_ratios(draws) - full)[high].mean() < 0.1


def test_a_series_is_checked_once_however_many_tests_run(monkeypatch):
    checked, check = [], validation.Testable.__post_init__
    monkeypatch.setattr(validation.Testable, "__post_init__", lambda y: checked.append(check(y)))
    assert len(wavecore.diagnose(NOISE, draws=99).to_dict()["tests"]) == 11
    assert len(checked) == 1


def test_the_combined_test_does_not_print_lags_that_it_does_not_use():
    result = wavecore.combined_unit_root_test(WALK, draws=99)
    assert "lag" not in str(result) and result.settings["lag_rule"] == "maic"


def test_every_function_gives_one_pvalue_for_one_series():
    y = quarterly(np.exp(0.02 * (WALK + np.arange(200) + np.tile([3, -1, 0, -2], 50))) * 100)
    options = {"trend": "auto", "transform": "auto", "draws": 199, "rng": 5}
    found = wavecore.diagnose(y, **options)
    assert [step.kind for step in found.steps] == ["logs", "season", "trend"]
    assert found.pvalue == found.tests["combined"].pvalue
    assert found.pvalue == wavecore.combined_unit_root_test(y, **options).pvalue
    assert found.pvalue == wavecore.screen(y, **options)["pvalue"].iloc[0]
    assert found.half_life.to_dict() == wavecore.half_life(y, **options).to_dict()


def test_the_released_details_and_settings_remain():
    result = wavecore.combined_unit_root_test(WALK, draws=99)
    assert set(json.loads(json.dumps(result.settings))) == {
        *("trend", "rule", "draws", "lag_rule", "lags", "seed")
    }
    assert result.details["exact"].pvalue == wavecore.variance_ratio_test(WALK).pvalue
    sieve = wavecore.variance_ratio_test(WALK, method="sieve", draws=99)
    assert result.details["sieve"].pvalue == sieve.pvalue
    assert result.settings["lags"] == sieve.settings["lags"]
    assert result.details["wavestrap"].settings["method"] == "wavestrap"


def test_what_is_computed_late_survives_pickling_and_later_use_of_the_generator():
    def late(found):
        return found.to_dict(), found.tests["combined"].details["wavestrap"].pvalue

    rng = np.random.default_rng(3)
    waiting = pickle.loads(pickle.dumps(wavecore.diagnose(WALK, draws=99, rng=rng)))
    rng.random(10)
    at_once = wavecore.diagnose(WALK, draws=99, rng=np.random.default_rng(3))
    assert late(at_once) == late(waiting) == late(pickle.loads(pickle.dumps(at_once)))


@pytest.mark.parametrize("method", ["sieve", "wavestrap", "packet"])
def test_resampling_is_seeded_and_agrees_with_its_critical_values(method):
    y = arma(1, 77, 0.8)[0]
    first, again, other = (wavecore.scaling_ratio_test(y, method=method, rng=k) for k in (1, 1, 2))
    assert first.critical_values == again.critical_values != other.critical_values
    assert first.pvalue == (1 + np.sum(first.distribution.draws >= first.statistic)) / 1000
    for alpha, bound in first.critical_values.items():
        assert first.rejects(alpha) == (first.statistic > bound)


def test_orders_of_integration(macro):
    noise = arma(1, 300, 0)[0]
    found = [wavecore.diagnose(y) for y in (noise, noise.cumsum(), noise.cumsum().cumsum())]
    assert [(x.order, len(x.differences)) for x in found] == [(0, 0), (1, 1), (2, 2)]
    for column in ("realgdp", "realgovt"):
        assert wavecore.diagnose(np.log(macro[column]), trend="auto").order == 1
    assert wavecore.diagnose(np.log(macro["realgdp"]).diff()[1:], trend="auto").order == 0


@pytest.mark.parametrize("trend", ["c", "auto"])
def test_each_known_series_gets_a_textbook_order_with_or_without_its_dates(shared, trend):
    answers = json.loads((shared / "known/answers.json").read_text())
    found = {}
    for name, answer in answers.items():
        y = wavecore.read_table(shared / "known" / name).frame["value"]
        found[name] = wavecore.diagnose(y, trend=trend, draws=199)
        undated = wavecore.diagnose(y.to_numpy(), trend=trend, draws=199)
        assert {found[name].order, undated.order} <= set(answer["orders"]), name
    assert len(found) == len(answers) >= 16
    for name in ("np_log_gnp_per_head.csv", "china_gdp.csv"):
        assert found[name].suggestion.trend == "ct"
    assert "logs" in found["china_gdp.csv"].findings
    assert not {"logs", "explosive"} & set(found["log_core_cpi.csv"].findings)


def test_the_answer_says_when_most_other_tests_disagree_and_why():
    found = [wavecore.diagnose(y, draws=99) for y in arma(12, 200, ma=-0.85)]
    for each in found:
        votes = [
            test.rejects() != test.null_is_stationarity
            for key, test in each.tests.items()
            if key not in ("combined", "zivot_andrews")
        ]
        outvoted = 2 * votes.count(each.order > 0) > len(votes) and not each.breaks.clear
        assert ("Most other tests disagree" in each.verdict) == outvoted
    assert any("partly undone" in each.verdict for each in found)


def test_the_spectrum_sums_to_the_variance_and_the_right_model_follows_it():
    for y, right, wrong in ((WALK, "walk", "stationary"), (NOISE, "stationary", "walk")):
        table = wavecore.diagnose(quarterly(y)).spectrum
        assert table["observed"].sum() == pytest.approx(1)
        assert table["scale"][0] == "2–4 quarters"
        misfit = {
            key: np.abs(np.log(table[key] / table["observed"])).sum() for key in (right, wrong)
        }
        assert misfit[right] < misfit[wrong]


TROUBLE = {
    "logs": (100 * np.exp(0.02 * (WALK + np.arange(200))), "take logs"),
    "negative_ma": (arma(1, 200, ma=-0.6)[0], "would wrongly reject about"),
    "spikes": (WALK + 15 * (np.arange(200) == 80), "1980Q1"),
    "outliers": (NOISE.cumsum() + 9 * (np.arange(200) >= 80), "1980Q1"),
    "break": (NOISE + 4 * (np.arange(200) >= 120), "1989Q4"),
    "seasonality": (WALK + np.tile([3, -1, 0, -2], 50), "every 4 quarters"),
    "changing_variance": (np.cumsum(NOISE * np.geomspace(5, 1, 200)), "times as large"),
    "explosive": (WALK + 1.04 ** np.arange(200), "looks explosive"),
    "short_sample": (WALK[:60], "With 60 observations"),
    "trend": (WALK + np.arange(200), "constant and a trend"),
}


@pytest.mark.parametrize("kind", TROUBLE)
def test_each_caution_speaks_when_called_for(kind):
    values, words = TROUBLE[kind]
    assert words in wavecore.diagnose(quarterly(values)).cautions_by_kind[kind]


def test_a_turbulent_stretch_is_marked_where_it_is():
    y = np.cumsum(NOISE * np.where((np.arange(200) >= 60) & (np.arange(200) < 110), 5, 1))
    (mark,) = (x for x in wavecore.diagnose(y).marks if x.kind == "turbulence")
    assert (mark.start, mark.end) == pytest.approx((61, 110), abs=6)


def test_fewer_than_12_percent_of_plain_walks_get_any_caution():
    found = [wavecore.diagnose(quarterly(y), trend="auto", draws=99) for y in arma(60, 200)]
    assert np.mean([bool(each.findings) for each in found]) < 0.12


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (np.tile([1.0, 4, 2, 0], 20), {}, "too regular"),
        (np.arange(60) >= 30, {}, "too regular"),
        (NOISE, {"transform": "log"}, "logs need positive values"),
        (NOISE, {"transform": "sqrt"}, "transform cannot be"),
        (NOISE, {"season": 100}, "3 full cycles"),
        (NOISE, {"season": "yearly"}, "season, if not a number"),
    ],
)
def test_what_cannot_be_judged_is_refused_with_its_cause(y, options, message):
    with pytest.raises(wavecore.InputError, match=message):
        wavecore.diagnose(y, **options)


def test_screening_uses_the_longest_stretch_and_survives_bad_columns():
    walk = WALK + np.arange(200)  # With drift, so that it cannot look stationary by chance.
    frame = pd.DataFrame({"noise": NOISE, "walk": walk, "flat": 1.0, "gap": walk, "late": NOISE})
    frame.loc[50, "gap"] = frame.loc[:19, "late"] = np.nan
    found = wavecore.screen(frame)
    assert found["order"].fillna(-1).tolist() == [0, 1, -1, 1, 0]
    assert found["nobs"].fillna(0).tolist() == [200, 200, 0, 149, 180]
    assert "constant" in found.loc["flat", "problem"]
    assert "observation 52 to observation 200" in found.loc["gap", "note"]
    assert found.loc["noise", "grade"] == "stationary"
    assert found.loc["noise", "qvalue"] > found.loc["noise", "pvalue"]


def test_screening_holds_the_false_discovery_rate_that_unadjusted_pvalues_exceed():
    """The rate is the mean, over tables, of the share of walks among the columns found stationary.

    With 20 walks and 3 stationary series, testing each at 5% makes it about a fifth.
    """
    walks, tables = 20, 24
    shares, found = {"qvalue": [], "pvalue": []}, 0
    for seed in range(tables):
        panel = np.vstack([arma(walks, 100, seed=seed), arma(3, 100, 0.6, seed=100 + seed)])
        table = wavecore.screen(panel.T, draws=199, season=None)
        assert (table["verdict"] == "stationary").equals(table["qvalue"] <= 0.05 + 1e-12)
        for column, rates in shares.items():
            called = table[column].to_numpy() <= 0.05
            rates.append(called[:walks].sum() / max(called.sum(), 1))
        found += np.sum(table["verdict"].iloc[walks:] == "stationary")
    bound = 0.05 + 2 * np.std(shares["qvalue"]) / np.sqrt(tables)
    assert np.mean(shares["qvalue"]) < bound < np.mean(shares["pvalue"])
    assert found > tables, "a screen that finds nothing would pass the line above"
