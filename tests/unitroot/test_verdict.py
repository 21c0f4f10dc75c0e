import numpy as np
import pandas as pd
import pytest

import wavecore
from tests.montecarlo import arma, margin
from wavecore.data.examples import load_example

SERIES = 500


def rejections(nobs, root, ma, trend="c"):
    rng = np.random.default_rng(1)
    draws = arma(SERIES, nobs, root, ma, seed=11)
    results = (wavecore.combined_unit_root_test(y, trend=trend, draws=99, rng=rng) for y in draws)
    return np.mean([result.rejects() for result in results])


@pytest.mark.parametrize(
    ("nobs", "trend", "ma", "most"),
    [
        (128, "c", -0.8, 0.10),
        (128, "c", -0.5, 0.05),
        (128, "c", 0, 0.05),
        (128, "c", 0.5, 0.05),
        (128, "ct", -0.8, 0.20),
        (128, "ct", 0, 0.05),
        (60, "c", 0, 0.05),
        (100, "c", -0.5, 0.05),
        (436, "c", -0.5, 0.05),
    ],
)
def test_the_combined_test_holds_its_size(nobs, trend, ma, most):
    assert rejections(nobs, 1, ma, trend) < most + margin(most, SERIES)


@pytest.mark.parametrize(("root", "least"), [(0.9, 0.40), (0.8, 0.80), (0.5, 0.95), (0, 0.98)])
def test_the_combined_test_has_power(root, least):
    assert rejections(128, root, 0) > least - margin(least, SERIES)


def test_the_rule_is_exact_only_for_a_plain_autoregression():
    results = [wavecore.combined_unit_root_test(y, draws=99) for y in arma(40, 300, 0.7)]
    plain = [result for result in results if result.settings["rule"] == "exact"]
    assert len(plain) > 20 and all(x.pvalue == x.details["exact"].pvalue for x in plain)
    other = wavecore.combined_unit_root_test(arma(1, 300, 1, -0.7)[0])
    sieve, wavestrap = (other.details[key].pvalue for key in ("sieve", "wavestrap"))
    assert other.pvalue == pytest.approx(min(1, sieve / 0.8, wavestrap / 0.2))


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
    assert [
        wavecore.diagnose(y).order for y in (noise, noise.cumsum(), noise.cumsum().cumsum())
    ] == [0, 1, 2]
    gdp = wavecore.diagnose(np.log(macro["realgdp"]), trend="auto")
    assert (gdp.order, gdp.trend) == (1, "ct")


def quarterly(values):
    return pd.Series(values, pd.date_range("1960", periods=len(values), freq="QS"))


WALK, NOISE = arma(1, 200, seed=2)[0], arma(1, 200, 0, seed=2)[0]
TROUBLE = {
    "negative_ma": (arma(1, 200, ma=-0.6)[0], "would wrongly reject about"),
    "outliers": (WALK + 15 * (np.arange(200) == 80), "1980Q1"),
    "break": (NOISE + 4 * (np.arange(200) >= 120), "1989Q4"),
    "seasonality": (WALK + np.tile([3, -1, 0, -2], 50), "every 4 quarters"),
    "changing_variance": (np.cumsum(NOISE * np.geomspace(5, 1, 200)), "times as large"),
    "explosive": (WALK + 1.04 ** np.arange(200), "take logs"),
    "short_sample": (WALK[:60], "With 60 observations"),
    "trend": (WALK + np.arange(200), "constant and a trend"),
}


@pytest.mark.parametrize("kind", TROUBLE)
def test_each_caution_speaks_when_called_for(kind):
    values, words = TROUBLE[kind]
    assert words in wavecore.diagnose(quarterly(values)).cautions_by_kind[kind]


def test_cautions_are_rare_on_plain_walks():
    warned = [bool(wavecore.diagnose(quarterly(y), draws=99).cautions) for y in arma(100, 200)]
    assert np.mean(warned) < 0.15


def test_the_nile_has_a_break_near_1898():
    assert "break near 1898" in " ".join(wavecore.diagnose(load_example("nile").frame).cautions)


def test_screening_controls_false_discoveries_and_survives_bad_columns():
    frame = pd.DataFrame({"noise": NOISE, "walk": WALK, "flat": 1.0, "gap": WALK, "late": NOISE})
    frame.loc[50, "gap"] = frame.loc[:19, "late"] = np.nan
    found = wavecore.screen(frame)
    assert found["order"].fillna(-1).tolist() == [0, 1, -1, -1, 0]
    assert "constant" in found.loc["flat", "problem"] and "51" in found.loc["gap", "problem"]
    assert found.loc["late", "nobs"] == 180
    assert found.loc["noise", "qvalue"] > found.loc["noise", "pvalue"]
