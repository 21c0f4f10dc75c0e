import numpy as np
import pytest
from scipy.stats import kstest

import wavecore
from tests.montecarlo import arma, margin
from wavecore.unitroot.registry import build_test

ORDERS = (0.1, 0.25, 0.5, 0.75, 1.0)
# Nielsen (2008), Tables 1 and 2B: the 10%, 5% and 1% points for each order.
NIELSEN = {
    ("n", "ols", 100): (
        "1.54 2.78 6.76 15.30 33.63",
        "1.62 3.13 8.45 21.00 48.73",
        "1.76 3.90 12.55 36.12 98.82",
    ),
    ("n", "ols", 500): (
        "1.54 2.77 6.70 15.09 33.13",
        "1.62 3.14 8.44 20.70 49.42",
        "1.77 3.92 12.93 38.59 106.6",
    ),
    ("c", "ols", 100): (
        "1.75 3.83 12.29 32.04 70.03",
        "1.81 4.18 14.49 41.55 100.4",
        "1.92 4.82 19.39 64.82 186.3",
    ),
    ("c", "ols", 500): (
        "1.76 3.87 12.39 32.32 70.43",
        "1.82 4.20 14.43 40.83 97.83",
        "1.93 4.85 18.98 62.12 173.1",
    ),
    ("ct", "ols", 100): (
        "1.91 4.78 19.50 69.86 227.4",
        "1.96 5.09 22.07 83.94 291.3",
        "2.04 5.68 27.73 119.1 455.1",
    ),
    ("ct", "ols", 500): (
        "1.92 4.83 19.68 70.35 228.0",
        "1.98 5.17 22.33 84.79 289.6",
        "2.08 5.83 28.26 118.8 446.2",
    ),
    ("ct", "gls", 100): (
        "1.80 4.05 13.72 41.75 122.9",
        "1.85 4.37 15.98 52.28 161.5",
        "1.95 5.01 20.97 76.37 267.7",
    ),
    ("ct", "gls", 500): (
        "1.77 3.86 11.92 31.84 78.21",
        "1.83 4.19 14.05 40.62 108.1",
        "1.95 4.89 19.29 65.16 195.2",
    ),
}


@pytest.mark.parametrize(("trend", "detrend", "nobs"), NIELSEN)
def test_nielsens_critical_values_within_their_simulation_error(trend, detrend, nobs):
    for alpha, row in zip((0.1, 0.05, 0.01), NIELSEN[trend, detrend, nobs], strict=True):
        for d, printed in zip(ORDERS, row.split(), strict=True):
            null = build_test("variance_ratio", trend=trend, d=d, detrend=detrend).null(nobs)
            half = 0.5 * 10.0 ** -len(printed.partition(".")[2])
            high, low = null.pvalue([float(printed) - half, float(printed) + half])
            assert low - margin(alpha, 20_000) < alpha < high + margin(alpha, 20_000)


@pytest.mark.parametrize(
    ("trend", "detrend", "expected"),
    [
        ("n", "ols", (1.6132, 1.6219)),
        ("c", "ols", (1.8075, 1.8216)),
        ("ct", "ols", (1.9556, 1.9788)),
        ("c", "gls", (1.6832, 1.6410)),
        ("ct", "gls", (1.8541, 1.8362)),
    ],
)
def test_exact_critical_values_equal_an_independent_calculation(trend, detrend, expected):
    test = build_test("variance_ratio", trend=trend, detrend=detrend)
    found = [test.null(nobs).critical_value(0.05) for nobs in (100, 500)]
    assert found == pytest.approx(expected, abs=1e-4)


def test_a_long_sample_is_not_replaced_by_a_short_one():
    test = build_test("scaling_ratio", trend="ct")
    found = [test.null(nobs).pvalue(1.40) for nobs in (256, 1000, 16_384, 65_536)]
    assert found == pytest.approx([0.047, 0.073, 0.086, 0.087], abs=1e-3)


@pytest.mark.parametrize(
    ("key", "options", "nobs"),
    [
        ("variance_ratio", {"trend": "n"}, 30),
        ("variance_ratio", {"trend": "c", "detrend": "gls"}, 100),
        ("variance_ratio", {"trend": "ct", "d": 1.0}, 700),
        ("scaling_ratio", {"trend": "c"}, 101),
        ("scaling_ratio", {"trend": "ct", "wavelet": "la8", "level": 2}, 203),
    ],
)
def test_exact_pvalues_are_uniform_under_the_null(key, options, nobs):
    test = build_test(key, **options)
    assert (
        kstest(test.null(nobs).pvalue(test.statistic(arma(10_000, nobs))), "uniform").pvalue > 0.001
    )


@pytest.mark.parametrize(
    ("trend", "expected"),
    [
        ("n", (-29.02, -17.71, -13.07)),
        ("c", (-40.33, -27.35, -21.73)),
        ("ct", (-50.74, -36.55, -30.25)),
    ],
)
def test_fan_gencay_critical_values(trend, expected):
    result = wavecore.fan_gencay_test(arma(1, 100)[0], trend=trend)
    assert list(result.critical_values.values()) == pytest.approx(expected, abs=0.011)


@pytest.mark.parametrize(
    ("column", "key", "options", "nobs", "statistic", "pvalue"),
    [
        ("realgdp", "variance_ratio", {"trend": "ct"}, 203, "1.864280", 0.1852),
        ("realgdp", "variance_ratio", {"trend": "ct", "detrend": "gls"}, 203, "1.415400", 0.8811),
        ("realgdp", "variance_ratio", {"trend": "ct", "d": 1}, 203, "128.80977", 0.3278),
        ("realgdp", "fan_gencay", {"trend": "ct"}, 202, "-18.61934", None),
        ("unemp", "variance_ratio", {}, 203, "1.803285", 0.0588),
        ("unemp", "scaling_ratio", {}, 202, "1.344376", 0.0482),
        ("unemp", "scaling_ratio", {"wavelet": "la8", "level": 2}, 200, "1.334129", 0.0872),
        ("unemp", "fan_gencay", {}, 202, "-29.24334", None),
        ("unemp", "fan_gencay", {"wavelet": "la8"}, 202, "-28.37473", None),
    ],
)
def test_values_on_us_data(macro, column, key, options, nobs, statistic, pvalue):
    y = np.log(macro[column]) if column == "realgdp" else macro[column]
    result = getattr(wavecore, f"{key}_test")(y, **options)
    assert (result.nobs, f"{result.statistic:.{len(statistic.split('.')[1])}f}") == (
        nobs,
        statistic,
    )
    assert pvalue is None or result.pvalue == pytest.approx(pvalue, abs=1e-4)


@pytest.mark.parametrize("transform", ["dwt", "modwt"])
@pytest.mark.parametrize(("wavelet", "level"), [("haar", 1), ("la8", 3)])
def test_fan_gencay_holds_its_size_in_every_form(transform, wavelet, level):
    for trend in ("n", "c", "ct"):
        test = build_test(
            "fan_gencay", trend=trend, wavelet=wavelet, level=level, transform=transform
        )
        rate = np.mean(test.null(1000).pvalue(test.statistic(arma(2000, 1000))) <= 0.05)
        assert abs(rate - 0.05) < margin(0.05, 2000)


@pytest.mark.parametrize(
    ("nobs", "root", "expected"), [(100, 1, 0.07), (1000, 1, 0.05), (100, 0.95, 0.83)]
)
def test_the_drift_test_has_its_known_size_and_power(nobs, root, expected):
    found = wavecore.run_study(
        "fan_gencay_drift", n=nobs, root=root, drift=1, start="stationary", replications=4000
    )
    assert abs(found["rate"][0] - expected) < margin(expected, 4000, 4000, rounding=0.005)
