"""The answer and its bootstraps. The full tables of error rates are in benchmarks/ranks.py."""

import json

import numpy as np
import pandas as pd
import pytest

import wavecore
from benchmarks.panels import Design
from tests.montecarlo import margin
from wavecore.answers.ties.diagnosis import diagnose_panel, rejected_ranks
from wavecore.answers.ties.model_choice import choose_model
from wavecore.answers.ties.over_time import rank_before_and_after, rolling_rank
from wavecore.answers.ties.pairs import cointegrated_pairs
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
        return rejected_ranks(panel, choose_model(panel, "auto"), 0.05, 19, rng)[0] != design.rank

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
    assert json.loads(json.dumps(found.to_dict()))["rank"] == 0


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
    assert (ranks["rank"].iloc[0], ranks["rank"].iloc[-1]) == (1, 0)
    assert (ranks["start"].iloc[0], ranks.index[-1]) == (frame.index[0], frame.index[-1])
    parts = rank_before_and_after(frame, "2012-07-01", draws=99)
    assert [(part.rank, part.panel.nobs) for part in parts] == [(1, 150), (0, 150)]
