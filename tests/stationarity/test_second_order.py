import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima_process import arma_acovf

import wavecore
from tests.montecarlo import arma, margin
from tests.stationarity import plain
from wavecore import second_order_stationarity_test as second_order
from wavecore.answers.variability.doubts import heavy_share, season_of
from wavecore.stationarity import arma as fitting
from wavecore.stationarity.bootstrap import every_panel, run_bootstrap
from wavecore.stationarity.smoother import Smoother
from wavecore.stationarity.statistics import Scales, statistics


@pytest.mark.parametrize(
    ("wavelet", "weights"), [("haar", {1: 1}), ("haar", {1: -1, 3: 1}), ("la8", {1: 0.5, 2: 2})]
)
def test_the_fast_version_equals_the_plain_one(wavelet, weights):
    y = arma(12, 91, 0.5)
    fast = statistics(Scales(91, wavelet).weighted_sums(y, [weights])[0])
    np.testing.assert_allclose(fast, plain.statistics(y, wavelet, weights), atol=1e-5)


@pytest.mark.parametrize("half", [2, 20, 300])
def test_a_long_series_gets_the_plain_medians_at_short_and_long_spans(half):
    z = arma(2, 601, 0)
    np.testing.assert_array_equal(Smoother(z, 1).medians(half, 2), plain.smooth(z, half, 2))


def test_the_conclusions_of_the_papers_gdp_application_reproduce(shared):
    gdp = wavecore.read_table(shared / "data" / "us_gdp_annual_1929_2015.csv").frame
    growth = np.log(gdp["nominal_gdp"][:"2014"]).diff().iloc[1:]
    found = every_panel(growth, "haar", 4)
    first, second, third = (panel.tests for panel in found.levels[:3])
    # Each assertion is a statement in Section 6 of Bašta (2015).
    assert first["spearman"].rejects() and first["spearman"].statistic < 0
    assert 0.01 < first["sd"].pvalue < 0.1  # The paper says that it is close to 0.05.
    for tests in (second, third):
        assert tests["sd"].rejects() and not tests["spearman"].rejects()
    assert not any(test.rejects() for test in found.contrasts[2, 3].tests.values())
    assert found.contrasts[1, 4].tests["spearman"].rejects()


def test_us_output_growth_calms_down_in_1984(macro):
    quarters = pd.date_range("1959", periods=len(macro), freq="QS")
    growth = np.log(macro["realgdp"]).set_axis(quarters).diff().iloc[1:]
    result = second_order(growth, weights="all", draws=199)
    before, after = result.details["periods"].itertuples()
    assert result.rejects() and (before.state, after.state) == ("turbulent", "calm")
    # McConnell and Perez-Quiros (2000) date the fall in the variance at 1984Q1.
    assert abs(after.first - pd.Timestamp("1984-01")) < pd.Timedelta(days=366)
    assert "Since about 1984" in str(result)
    expected = plain.statistics(growth.to_numpy()[None], "haar", {1: 1})[0][0]
    assert second_order(growth, draws=99).statistic == pytest.approx(expected, abs=1e-5)


def test_the_overall_pvalue_holds_its_size_where_the_smallest_does_not():
    runs = [
        run_bootstrap(y, [{1: 1}, {2: 1}, {3: 1}], max_order=1, draws=99, rng=k)
        for k, y in enumerate(arma(300, 36, 0.3))
    ]
    smallest = [min(panel.smallest_pvalue for panel in run.levels) for run in runs]
    assert abs(np.mean([run.overall.rejects() for run in runs]) - 0.05) < margin(0.05, 300)
    assert np.mean(np.less_equal(smallest, 0.05)) > 0.05 + margin(0.05, 300)


@pytest.mark.parametrize("kind", ["rounded", "unchanged quotes"])
def test_data_with_exact_zeros_are_not_rejected_too_often(kind):
    noise, stale = arma(150, 80, 0), np.random.default_rng(1).random((150, 80)) < 0.3
    draws = (1.5 * noise).round() if kind == "rounded" else noise * ~stale
    assert np.mean(np.diff(draws) == 0) > 0.05
    runs = [run_bootstrap(y, [{1: 1}], max_order=0, draws=99, rng=k) for k, y in enumerate(draws)]
    rejected = [run.panels[0].tests["sd"].rejects() for run in runs]
    assert np.mean(rejected) < 0.05 + margin(0.05, 150)


def test_unusable_series_get_a_message():
    noise = arma(1, 100, 0)[0]
    with pytest.raises(wavecore.InputError, match="no movement"):
        second_order(noise * (np.arange(100) % 10 == 0))
    with pytest.raises(wavecore.InputError, match=r"100 observations.*level"):
        second_order(noise, weights={6: 1})


def test_a_failed_fit_falls_back_with_a_note(monkeypatch, capfd):
    fit = fitting._fit
    monkeypatch.setattr(
        fitting, "_fit", lambda x, p, start: (start, np.inf) if p else fit(x, p, start)
    )
    result = second_order(arma(1, 100, 0.8)[0], draws=99)
    assert result.settings["model"].startswith("ARMA(0,") and "failed" in result.notes[-1]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("ar", "ma"), [((0.9, -0.2), (0.5,)), ((), (0.4, 0.3)), ((0.5, -0.4, 0.3, 0.2), (-0.3,))]
)
def test_the_likelihood_and_the_draws_match_statsmodels_autocovariances(ar, ma):
    from scipy.linalg import toeplitz

    model = fitting.Arma(ar, ma)
    covariance = toeplitz(arma_acovf([1, *np.negative(ar)], [1, *ma], 6))
    draws = model.draw(200_000, 6, np.random.default_rng(0))
    np.testing.assert_allclose(np.cov(draws.T), covariance, atol=0.08)
    x = draws[0]
    expected = x @ np.linalg.solve(covariance, x) * np.linalg.det(covariance) ** (1 / 6)
    assert np.sum(model.residuals(x) ** 2) == pytest.approx(expected)


def test_cautions_speak_only_when_called_for():
    def cautions(values):
        y = pd.Series(values, pd.date_range("1950", periods=len(values), freq="QS"))
        found = every_panel(y, "haar", 1, span=3, max_order=0, draws=99)
        doubts = {"Seasonality": season_of(found.series), "Heavy tails": heavy_share(found)}
        return [name for name, doubt in doubts.items() if doubt]

    noise = arma(30, 240, 0)
    assert sum(bool(cautions(y * np.geomspace(3, 1, 240))) for y in noise) <= 2
    assert cautions(noise[0] + np.tile([2, -1, 0, -1], 60)) == ["Seasonality"]
    assert cautions(np.random.default_rng(0).standard_t(2, 240)) == ["Heavy tails"]


def test_python_users_are_told_when_the_series_trends_or_wanders():
    def notes(y):
        return " ".join(second_order(y, max_order=0, draws=99).notes)

    shocks = arma(1, 200, 0)[0]
    assert "may have a unit root" in notes(np.cumsum(shocks))
    assert "has a trend" in notes(np.cumsum(shocks + 1))
    assert "fixed mean" not in notes(shocks)
