"""The GARCH null, the dating of periods, and the sentences that describe them."""

import numpy as np
import pandas as pd
import pytest
from arch.univariate import GARCH, ZeroMean

import wavecore
from tests.montecarlo import arma, margin
from wavecore import second_order_stationarity_test as second_order
from wavecore.answers.variability import wording
from wavecore.answers.variability.periods import find_path
from wavecore.observations import as_observations
from wavecore.stationarity.bootstrap import run_bootstrap
from wavecore.stationarity.garch import fit_garch
from wavecore.stationarity.kernels import garch_shocks


def arch_draw(nobs, rng, alpha=0.15, beta=0.83):
    return GARCH().simulate([1 - alpha - beta, alpha, beta], nobs, rng.standard_normal)[0]


def test_the_garch_recursion_equals_archs():
    noise = arma(1, 300, 0)
    expected, _ = GARCH().simulate(
        [0.02, 0.15, 0.83], 300, lambda count: noise[0], burn=0, initial_value=1.0
    )
    np.testing.assert_allclose(garch_shocks(noise, 0.15, 0.83)[0], expected)


def test_the_fit_recovers_the_parameters_of_a_long_draw():
    model = fit_garch(arch_draw(5000, np.random.default_rng(0), 0.1, 0.85), max_order=0)
    # arch reports standard errors of about 0.01 and 0.015 at this length.
    assert model.alpha == pytest.approx(0.1, abs=0.035)
    assert model.beta == pytest.approx(0.85, abs=0.05)


def test_one_bad_quote_does_not_hide_the_bursts_from_the_fit():
    y = arch_draw(1000, np.random.default_rng(0), 0.1, 0.85)
    spiked = y + np.diff(100 * (np.arange(1001) == 500))
    clean, found = fit_garch(y, max_order=1), fit_garch(spiked, max_order=1)
    assert (found.alpha, found.beta) == pytest.approx((clean.alpha, clean.beta), abs=0.05)


def test_garch_shocks_fool_the_published_null_and_not_the_garch_null():
    rng, count = np.random.default_rng(0), 40
    series = [arch_draw(200, rng) for _ in range(count)]

    def rate(null):
        runs = (
            run_bootstrap(y, [{1: 1}], max_order=0, draws=99, rng=rng, null=null) for y in series
        )
        return np.mean([run.panels[0].tests["sd"].rejects() for run in runs])

    assert rate("garch") < 0.05 + margin(0.05, count) < rate("arma")


def test_a_lasting_fall_in_a_long_series_is_more_than_bursts_explain():
    y = arma(1, 600, 0)[0] * np.geomspace(4, 1, 600)
    result = second_order(y, weights="all", null="garch", max_order=0, draws=99)
    assert result.rejects() and "GARCH" in result.distribution.source
    assert result.settings["garch_alpha"] + result.settings["garch_beta"] < 1


def test_a_failed_garch_fit_falls_back_with_a_note(monkeypatch):
    class Failed:
        convergence_flag = 4

    monkeypatch.setattr(ZeroMean, "fit", lambda *args, **options: Failed())
    result = second_order(arma(1, 100, 0)[0], null="garch", max_order=0, draws=99)
    assert "GARCH fit failed" in result.notes[-1] and 0 < result.pvalue <= 1


def test_the_garch_null_refuses_a_short_series_and_an_unknown_name():
    y = arma(1, 40, 0)[0]
    with pytest.raises(wavecore.InputError, match=r"40 observations.*bursts.*50"):
        second_order(y, null="garch")
    with pytest.raises(wavecore.InputError, match="null"):
        second_order(y, null="arch")


def three_bursts():
    size = np.repeat([1, 5, 1, 5, 1, 5], [300, 60, 200, 60, 200, 80])
    return pd.Series(arma(1, 900, 0)[0] * size, pd.bdate_range("2006", periods=900))


def test_three_bursts_are_dated_and_not_read_as_a_steady_rise():
    y = three_bursts()
    path = find_path(y.to_numpy())
    edges = [(period.start, period.stop) for period in path.turbulent]
    np.testing.assert_allclose(edges, [(300, 360), (560, 620), (820, 900)], atol=10)
    sentence = wording.read_path(path, as_observations(y))
    assert sentence.startswith("It was turbulent from 2007") and sentence.count("from") == 3
    (panel,) = run_bootstrap(y, [{1: 1}], max_order=0, draws=99).panels
    assert "were largest around" in wording.read_panel(panel, "business-daily", 0.05)


def test_a_gradual_fall_and_a_step_get_different_sentences():
    def sentence(size):
        y = arma(1, 400, 0)[0] * size
        return wording.read_path(find_path(y), as_observations(y))

    assert sentence(np.geomspace(8, 1, 400)).startswith("Shocks have shrunk gradually")
    assert sentence(np.repeat([4, 1], 200)).startswith("Since about observation")


def test_steady_noise_is_seldom_given_periods():
    dated = [bool(find_path(y).changes) for y in arma(100, 150, 0.5)]
    assert np.mean(dated) <= 0.05


def test_periods_do_not_depend_on_the_units():
    y = three_bursts().to_numpy()
    edges = [
        [period.stop for period in find_path(k * y + 7 * k).periods] for k in (1e-100, 1, 1e100)
    ]
    assert edges[0] == edges[1] == edges[2]


def test_a_short_lull_is_very_calm_and_does_not_make_the_rest_turbulent():
    y = arma(1, 900, 0)[0] * np.repeat([1, 0.1, 1], [200, 60, 640])
    path = find_path(y)
    assert [period.state for period in path.periods] == ["calm", "very calm", "calm"]
    assert wording.read_path(path, as_observations(y)).startswith("It was very calm from")


def test_stale_changes_are_left_out_of_the_public_test_with_a_note():
    y = arma(1, 300, 0)[0]
    y[100:160] = 0
    result = wavecore.second_order_stationarity_test(y, max_order=0, draws=99)
    periods = result.details["periods"]
    assert periods["state"].tolist() == ["calm", "stale", "calm"]
    assert periods.iloc[1][["first", "last"]].tolist() == [101, 160]
    assert result.nobs == 240 and "stale, not calm" in result.notes[0]
