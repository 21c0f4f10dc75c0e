import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima_process import arma_acovf

import wavecore
from tests.montecarlo import arma, margin
from tests.stationarity import plain
from wavecore import second_order_stationarity_test as second_order
from wavecore.report.variability import analyse, contrasts, read_overall
from wavecore.stationarity import arma as fitting
from wavecore.stationarity.cautions import find_cautions
from wavecore.stationarity.statistics import Scales, statistics


@pytest.mark.parametrize(
    ("wavelet", "weights"), [("haar", {1: 1}), ("haar", {1: -1, 3: 1}), ("la8", {1: 0.5, 2: 2})]
)
def test_the_fast_version_equals_the_plain_one(wavelet, weights):
    y = arma(12, 91, 0.5)
    fast = statistics(Scales(91, wavelet).weighted_sums(y, [weights])[0])
    np.testing.assert_allclose(fast, plain.statistics(y, wavelet, weights), atol=1e-5)


def test_the_papers_gdp_application(shared):
    gdp = wavecore.read_table(shared / "data" / "us_gdp_annual_1929_2015.csv").frame
    found = analyse(np.log(gdp["nominal_gdp"][:"2014"]).diff().iloc[1:], "haar", 4)
    panels = [*found.levels[:3], contrasts(found)[1, 4], contrasts(found)[2, 3]]
    for key, values, rejected in (
        ("sd", [1.08, 1.69, 1.51, 0.64, 0.53], [True, True, True, False, False]),
        ("spearman", [-0.99, -0.61, -0.64, 0.97, 0.14], [True, False, False, True, False]),
    ):
        assert [round(panel.tests[key].statistic, 2) for panel in panels] == values
        assert [panel.tests[key].rejects() for panel in panels] == rejected
    assert found.model.name == "ARMA(2, 3)"
    headline, detail = read_overall(found, 0.05)
    assert headline == "The variability has changed."
    assert detail.startswith("Year-to-year swings have shrunk steadily, to about a ")


def test_the_overall_pvalue_holds_its_size_where_the_smallest_does_not():
    runs = [
        analyse(y, "haar", 3, max_order=1, draws=99, rng=k)
        for k, y in enumerate(arma(400, 64, 0.3))
    ]
    smallest = [min(t.pvalue for x in run.levels for t in x.tests.values()) for run in runs]
    assert abs(np.mean([run.overall.rejects() for run in runs]) - 0.05) < margin(0.05, 400)
    assert np.mean(np.less_equal(smallest, 0.05)) > 0.15


@pytest.mark.parametrize("kind", ["rounded", "unchanged quotes"])
def test_data_with_exact_zeros_keep_the_size(kind):
    noise, stale = arma(300, 80, 0), np.random.default_rng(1).random((300, 80)) < 0.3
    draws = (1.5 * noise).round() if kind == "rounded" else noise * ~stale
    assert np.mean(np.diff(draws) == 0) > 0.05
    results = [second_order(y, max_order=0, draws=99, rng=k) for k, y in enumerate(draws)]
    assert np.mean([result.rejects() for result in results]) < 0.05 + margin(0.05, 300)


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


def test_the_likelihood_and_the_draws_match_statsmodels_autocovariances():
    from scipy.linalg import toeplitz

    model = fitting.Arma((0.9, -0.2), (0.5,))
    covariance = toeplitz(arma_acovf([1, -0.9, 0.2], [1, 0.5], 6))
    draws = model.draw(200_000, 6, np.random.default_rng(0))
    np.testing.assert_allclose(np.cov(draws.T), covariance, atol=0.08)
    x = draws[0]
    expected = x @ np.linalg.solve(covariance, x) * np.linalg.det(covariance) ** (1 / 6)
    assert np.sum(model.residuals(x) ** 2) == pytest.approx(expected)


def test_cautions_speak_only_when_called_for():
    def cautions(values):
        y = pd.Series(values, pd.date_range("1950", periods=len(values), freq="QS"))
        return list(find_cautions(analyse(y, "haar", 1, max_order=0, draws=99)))

    noise = arma(30, 240, 0)
    assert sum(bool(cautions(y * np.geomspace(3, 1, 240))) for y in noise) <= 2
    assert cautions(noise[0] + np.tile([2, -1, 0, -1], 60)) == ["Seasonality"]
    assert cautions(np.random.default_rng(0).standard_t(2, 240)) == ["Heavy tails"]
