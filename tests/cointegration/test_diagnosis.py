"""The answer and its bootstraps. The full tables of error rates are in benchmarks/ranks.py."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import wavecore
from benchmarks.panels import Design
from tests.montecarlo import margin
from wavecore.answers.checks import dissent
from wavecore.answers.ties.diagnosis import diagnose_panel
from wavecore.answers.ties.integration import OwnVerdicts
from wavecore.answers.ties.over_time import rank_before_and_after, rolling_rank
from wavecore.answers.ties.pairs import cointegrated_pairs
from wavecore.answers.ties.rule import weigh
from wavecore.answers.ties.ways import Plan
from wavecore.cointegration import wild
from wavecore.cointegration.panel import as_panel
from wavecore.cointegration.reduced_rank import Johansen

SHOCKS = np.random.default_rng(0).normal(size=(300, 4))
WALKS = pd.DataFrame(SHOCKS.cumsum(axis=0), columns=list("abcd"))
FALLING = Design(count=4, volatility="falls", nobs=200)
PANELS = 40
MOST_ERRORS = 0.05 + margin(0.05, PANELS)


def share(design, is_wrong):
    rng = np.random.default_rng(0)
    return np.mean([is_wrong(as_panel(design.draw(rng)), rng) for _ in range(PANELS)])


@pytest.mark.parametrize(
    "design",
    [
        FALLING,
        Design(count=3, rank=1, volatility="crisis", nobs=300),
        Design(count=3, ma=-0.5),
        Design(count=3, flaw="spikes"),
        Design(count=3, drift=0.3, nobs=200),
    ],
    ids=lambda design: design.label,
)
def test_the_answer_is_seldom_wrong(design):
    def is_wrong(panel, rng):
        plan = Plan(0.05, 19, int(rng.integers(2**32)))
        return weigh(panel, "auto", plan, OwnVerdicts(panel, 0.05, 99)).rank != design.rank

    assert share(design, is_wrong) < MOST_ERRORS


@pytest.mark.parametrize(
    "test",
    [
        lambda panel, **options: wavecore.johansen_rank(panel, lags=0, **options).tests[0],
        lambda panel, **options: wavecore.cointegration_rank(panel, **options).tests[0],
        wavecore.residual_cointegration_test,
    ],
    ids=["johansen", "ratio", "residual"],
)
def test_the_wild_bootstrap_removes_the_false_ties_of_falling_volatility(test):
    usual = share(FALLING, lambda panel, rng: test(panel, draws=499).rejects())
    ours = share(
        FALLING, lambda panel, rng: test(panel, method="wild", draws=99, rng=rng).rejects()
    )
    assert ours < MOST_ERRORS < usual


def test_the_wild_bootstrap_does_not_mistake_a_crisis_for_long_lags():
    def has_lags(method):
        options = {"method": method, "draws": 99}
        return lambda panel, _: wavecore.johansen_rank(panel, **options).settings["lags"] > 0

    design = Design(count=3, volatility="crisis", nobs=200)
    assert share(design, has_lags("wild")) < MOST_ERRORS < share(design, has_lags("asymptotic"))


@pytest.mark.parametrize("model", [Johansen("c", 0), Johansen("c", 2, 0.5), Johansen("ct", 1)])
def test_a_copy_is_the_fitted_model_run_on_the_flipped_residuals(model):
    values = as_panel(
        Design(count=3, rank=1, ar=0.3, nobs=120).draw(np.random.default_rng(1))
    ).values
    copies = wild.WildCopies(model, values, 1)
    residuals = copies.flippable
    signs = wild.random_signs(1, residuals.shape[-1], np.random.default_rng(2))[0]
    data, copy = model.design(values), model.design(copies.draw(1, np.random.default_rng(2))[0])
    slopes = np.linalg.lstsq(data[:-3].T, (data[-3:] - residuals).T)[0].T
    assert np.linalg.matrix_rank(slopes[:, -4:], tol=1e-8) == 1
    assert copy[-3:] - slopes @ copy[:-3] == pytest.approx(residuals * signs, abs=1e-8)


def test_the_diagnosis_explains_why_the_classical_tests_differ():
    found = diagnose_panel(Design(volatility="falls").draw(np.random.default_rng(0)), draws=99)
    assert found.rank == 0 < found.tests["johansen"].rank
    assert list(found.tests) == ["weighted", "wavelet", "wavestrap", "johansen"]
    assert "as volatile as calm" in found.differences() and found.verdict.startswith("No long-run")
    assert "assume a steady volatility" in " ".join(found.tests["johansen"].notes)
    assert json.loads(json.dumps(found.to_dict()))["grade"] == "no tie found"


def test_the_answer_ignores_the_order_and_the_units_of_the_columns():
    changed = WALKS[list("cadb")] * [1e6, -3, 1e-5, 1] + 50
    pvalues = [diagnose_panel(x, draws=99).answer.to_frame()["p-value"] for x in (WALKS, changed)]
    assert list(pvalues[0]) == pytest.approx(list(pvalues[1]))


@pytest.mark.parametrize("function", [wavecore.cointegration_rank, wavecore.johansen_rank])
def test_full_rank_is_explained(function):
    assert "Rank 2 of 2 is not cointegration" in str(function(SHOCKS[:, :2], draws=99))


@pytest.mark.parametrize(
    "function",
    [
        diagnose_panel,
        wavecore.cointegration_rank,
        wavecore.johansen_rank,
        wavecore.residual_cointegration_test,
    ],
)
def test_a_stationary_column_is_named(function):
    frame = pd.DataFrame({"noise": SHOCKS[:, 0], "walk": WALKS["b"]})
    assert "“noise” looks stationary" in str(function(frame, draws=99))


def test_the_drift_case_is_questioned_only_without_a_drift():
    def notes(frame):
        return " ".join(wavecore.johansen_rank(frame, trend="drift", draws=99).notes)

    assert "no clear drift" in notes(WALKS)
    assert "no clear drift" not in notes(WALKS.add(0.5 * np.arange(300), axis=0))


def test_awkward_series_get_finite_p_values():
    rare = np.zeros(300)
    rare[[40, 41, 200]] = 1, -2, 1
    for column in (rare.cumsum(), 1.05 ** np.arange(300) * (1 + 0.01 * SHOCKS[:, 3])):
        table = diagnose_panel(WALKS[["a", "b"]].assign(c=column), draws=99).answer.to_frame()
        assert np.isfinite(table.to_numpy()).all()


def test_the_one_tied_pair_is_found_in_a_crisis():
    shocks = SHOCKS * np.where(np.arange(300) < 70, 5, 1)[:, None]
    frame = pd.DataFrame(shocks[:, :3].cumsum(axis=0), columns=list("abc"))
    pairs = cointegrated_pairs(frame.assign(d=frame["b"] + shocks[:, 3]))
    assert pairs.loc[pairs["Tied"], ["First", "Second"]].to_numpy().tolist() == [["b", "d"]]


def test_a_tie_that_ends_is_seen_in_the_windows_and_around_its_date():
    gap = np.concatenate([SHOCKS[:150, 1], SHOCKS[150:, 1].cumsum()])
    frame = pd.DataFrame({"a": WALKS["a"], "b": WALKS["a"] + gap})
    frame.index = pd.date_range("2000-01-01", periods=300, freq="MS")
    ranks = rolling_rank(frame, draws=99)
    assert ranks[["rank", "grade"]].iloc[[0, -1]].to_numpy().tolist() == [
        [1, "tied"],
        [0, "no tie found"],
    ]
    assert (ranks["start"].iloc[0], ranks.index[-1]) == (frame.index[0], frame.index[-1])
    parts = rank_before_and_after(frame, "2012-07-01", draws=99)
    assert [(part.rank, part.panel.nobs) for part in parts] == [(1, 150), (0, 150)]


TIED = pd.DataFrame({"a": WALKS["a"], "b": WALKS["a"] + SHOCKS[:, 1]})


def test_a_clear_tie_is_tied_with_no_dissent():
    found = diagnose_panel(TIED, draws=99)
    assert (found.grade, found.rank, found.ranks, dissent(found.checks)) == ("tied", 1, (1,), ())
    assert "Eroğlu's test" in found.to_frame().index


def test_a_stationary_series_beside_a_walk_is_no_tie_in_the_whole_the_pairs_or_the_windows():
    frame = pd.DataFrame({"noise": SHOCKS[:, 0], "walk": WALKS["b"], "other": WALKS["c"]})
    found = diagnose_panel(frame, draws=99)
    assert (found.grade, found.rank, found.ties, found.model) == ("no tie found", 1, 0, None)
    assert set(cointegrated_pairs(frame)["Grade"]) == {"no tie found"}
    assert set(rolling_rank(frame, window=298, draws=99)["grade"]) == {"no tie found"}


def test_a_stationary_series_beside_a_tied_pair_is_left_out_of_the_model():
    found = diagnose_panel(TIED.assign(noise=SHOCKS[:, 2]), draws=99)
    assert (found.grade, found.rank, found.ties) == ("tied", 2, 1)
    assert found.model.panel.names == ("a", "b")


def test_stationary_series_are_graded_stationary():
    found = diagnose_panel(SHOCKS[:, :3], draws=99)
    assert (found.grade, found.rank, dissent(found.checks)) == ("stationary", 3, ())


def test_one_series_about_its_own_trend_is_no_tie():
    # The two lie on top of each other, but their spread wanders.
    first = 0.05 * np.arange(300) + lfilter([0.5], [1, -0.7], SHOCKS[:, 0])
    found = diagnose_panel({"a": first, "b": first + 0.4 * WALKS["b"].to_numpy()}, draws=99)
    assert (found.trend, found.grade) == ("ct", "no tie found")


def test_a_tie_whose_gap_must_trend_is_only_perhaps_one_unless_the_trend_is_chosen():
    frame = TIED.add(np.outer(np.arange(300), [0.4, 0.8]))
    found = diagnose_panel(frame, draws=99)
    assert found.grade == "perhaps tied" and "only if their gap may trend" in found.headline
    assert [check.kind for check in dissent(found.checks)] == ["drift"] and found.trend_caution
    assert diagnose_panel(frame, trend="ct", draws=99).grade == "tied"


def test_noisy_quotes_that_fool_plain_lags_are_named_and_add_no_rank():
    noisy = WALKS[["a", "b", "c"]] + 2 * np.random.default_rng(1).normal(size=(300, 3))
    found = diagnose_panel(noisy, draws=199)
    assert (found.grade, found.rank) == ("perhaps tied", 0) and "noisy quotes" in found.verdict


def test_a_series_whose_changes_wander_is_warned_of():
    found = diagnose_panel(WALKS[["a"]].assign(b=WALKS["b"].cumsum()), draws=99)
    assert "“b” seem to wander, as in an I(2) series" in " ".join(found.cautions)


def test_spikes_logs_and_seasons_are_dealt_with_first_and_can_be_turned_off():
    dated = TIED.set_axis(pd.date_range("1950", periods=300, freq="QS"))
    frame = 100 * np.exp(0.1 * dated.add(np.outer(np.tile([3, -3, 1, -1], 75), [0, 1])))
    frame.iloc[100, 0] *= 100
    found = diagnose_panel(frame, transform="auto", draws=99)
    assert found.grade == "tied" and found.steps == (
        "Set aside 1 spike in “a”.",
        "Logs were taken of all the series.",
        "Seasons were taken out of “b”.",
    )
    untouched = diagnose_panel(frame, season=None, spikes="keep", draws=99)
    assert untouched.series.equals(frame) and not untouched.steps


def test_logs_of_a_negative_series_are_refused_by_name():
    with pytest.raises(wavecore.InputError, match=r"“a” is .* logs need positive values"):
        diagnose_panel(TIED, transform="log")


@pytest.mark.parametrize("function", [wavecore.cointegration_rank, wavecore.johansen_rank])
def test_the_vector_keeps_its_signs_from_window_to_window(function):
    windows = (TIED.iloc[start : start + 150] for start in range(0, 150, 10))
    signs = {tuple(np.sign(function(x, draws=99).vectors.iloc[:, 0])) for x in windows}
    assert signs == {(1, -1)}


def test_a_break_that_two_stationary_series_share_is_not_a_firm_tie():
    found = diagnose_panel(SHOCKS[:, :2] + 8 * (np.arange(300) > 150)[:, None], draws=99)
    assert found.grade == "perhaps tied" and "a shared break" in found.headline


def test_a_narrow_stationary_gap_outweighs_a_search_that_only_just_fails():
    close = TIED.assign(b=TIED["a"] + 0.1 * SHOCKS[:, 1])
    found = diagnose_panel(close, draws=99).weighed
    for pvalue, grade in ((0.1, "tied"), (0.6, "perhaps tied")):
        silent = replace(found.main, rank=0, pvalues=(pvalue,))
        assert replace(found, searches=found.searches | {"fading": silent}).grade == grade
