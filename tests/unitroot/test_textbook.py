"""The textbook view gives the numbers that students get from gretl and statsmodels."""

import json
from pathlib import Path

import numpy as np
import pytest
from statsmodels.tsa.stattools import adfuller, pacf

import wavecore
from wavecore.analyses.blocks import Figure, Table, Text
from wavecore.analyses.unit_root.textbook import TextbookSettings, textbook
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import load_example
from wavecore.series.description import correlogram, descriptive_statistics
from wavecore.unitroot.adf_regression import adf_regression

GRETL = json.loads(Path(__file__).with_name("gretl_textbook.json").read_text(encoding="utf-8"))
TRENDS = ("n", "c", "ct")


def test_descriptive_statistics_and_correlograms_equal_gretls(macro):
    y = macro["unemp"].to_numpy()
    expected = [*GRETL["statistics"], GRETL["normality_pvalue"]]
    assert list(descriptive_statistics(y).values()) == pytest.approx(expected, rel=1e-9)
    table = correlogram(y)
    assert [*table["acf"], *table["pacf"]] == pytest.approx(GRETL["correlogram"], abs=1e-9)
    assert table["pacf"].to_numpy() == pytest.approx(pacf(y, len(table), "ywm")[1:])


@pytest.mark.parametrize("trend", TRENDS)
def test_every_coefficient_and_error_equals_gretls(macro, trend):
    fit = adf_regression(macro["unemp"], trend, 4)
    # gretl prints the constant first.
    terms = fit.terms.loc[sorted(fit.terms.index, key=lambda name: name != "Constant")]
    assert [*terms["coefficient"], *terms["error"]] == pytest.approx(GRETL[f"{trend}_terms"])
    summary = [fit.nobs, fit.r_squared, fit.residual_error, fit.durbin_watson]
    assert summary == pytest.approx(GRETL[f"{trend}_fit"])


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("rule", ["aic", "bic"])
@pytest.mark.parametrize("trend", TRENDS)
def test_each_lag_rule_gives_the_test_of_gretl_and_statsmodels(macro, trend, rule):
    fit = adf_regression(macro["unemp"], trend, rule)
    statistic, pvalue, lags, nobs, critical, _ = adfuller(macro["unemp"], 14, trend, rule)
    assert (fit.lags, fit.nobs) == (lags, nobs)
    ours = [fit.statistic, fit.pvalue, *fit.critical_values.values()]
    assert ours == pytest.approx([statistic, pvalue, *critical.values()])
    assert fit.statistic == pytest.approx(GRETL[f"{trend}_{rule}"][0])
    # gretl has MacKinnon's later and finer approximation of the same limit.
    assert fit.pvalue == pytest.approx(GRETL[f"{trend}_{rule}"][1], abs=0.003)


def test_a_series_in_the_trillions_keeps_its_t_ratios(macro):
    small, large = (adf_regression(macro["realgdp"] * unit, "ct").terms for unit in (1, 1e12))
    assert large["t_ratio"].to_numpy() == pytest.approx(small["t_ratio"].to_numpy())


@pytest.mark.parametrize(("lags", "rows"), [(0, 2), (3, 5)])
def test_the_fold_shows_the_chosen_lags_and_reads_the_regression(lags, rows):
    found = wavecore.diagnose(np.random.default_rng(0).normal(size=150))
    blocks = list(textbook(Workspace.of(load_example("gdp"), TextbookSettings(lags)), found))
    statistics, regression = (block.frame for block in blocks if isinstance(block, Table))
    assert list(statistics.iloc[0]) == ["Observations", 150, 149]
    assert len(regression) == rows
    (figure,) = (block.figure for block in blocks if isinstance(block, Figure))
    assert [trace.name for trace in figure.data if trace.type == "bar"] == ["ACF", "PACF"] * 2
    reading = [block.text for block in blocks if isinstance(block, Text)][-1]
    assert "ADF rejects a unit root" in reading and "other evidence" not in reading
