"""The Local power page's settings, curves, table and sentences."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.progress import steps
from wavecore.report.python import call
from wavecore.report.tables import Formats
from wavecore.series.autoregression import first_order_root, half_life
from wavecore.series.validation import standardise, testable
from wavecore.simulation.exact_power import power_envelope
from wavecore.simulation.local_power import Curve, power_curve, size_curve
from wavecore.unitroot.registry import TESTS, build_test

DRAWS = 2000
ENVELOPE = "Power envelope"
ORDERS = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0)
SIMULATED = {"fan_gencay": "Fan–Gençay", "adf": "Dickey–Fuller", "dfgls": "DF-GLS"}
AXES = {"c": "c = T (1 − root)", "root": "AR root", "half_life": "Half-life, in periods"}
FORMATS: Formats = {
    "c at power 50%": "{:.1f}".format,
    "Pitman efficiency": "{:.2f}".format,
    "Observations needed": "{:,.0f}".format,
}
MA_GRID = np.linspace(-0.9, 0.9, 13)


@dataclass(frozen=True)
class PowerSettings:
    """``levels`` are those of the scaling ratio, and ``lags`` those of the Dickey–Fuller tests."""

    n: int = 500
    alpha: float = 0.05
    ma: float = 0.0
    trend: str = "c"
    size_adjusted: bool = False
    orders: tuple[float, ...] = (0.1, 0.25, 0.5, 1.0)
    detrend: tuple[str, ...] = ("ols",)
    levels: tuple[int, ...] = ()
    wavelet: str = "haar"
    simulated: tuple[str, ...] = ()
    lags: int | str = 0
    axis: str = "c"
    half_life: float = 20.0
    target: float = 0.8

    @property
    def c(self) -> Floats:
        """Closer together where the curves bend."""
        return (
            min(60.0 if self.trend == "ct" else 45.0, 0.9 * self.n) * np.linspace(0, 1, 25) ** 1.4
        )

    def exact_tests(self) -> dict[str, tuple[str, dict[str, Any]]]:
        """Under each curve's name, the test's key and options."""
        tests: dict[str, tuple[str, dict[str, Any]]] = {}
        for detrend in self.detrend:
            for d in sorted(self.orders):
                options = {"trend": self.trend, "d": d, "detrend": detrend}
                tests[f"Variance ratio (d = {d:g}, {detrend.upper()})"] = "variance_ratio", options
        for level in sorted(self.levels):
            options = {"trend": self.trend, "level": level, "wavelet": self.wavelet}
            tests[f"Scaling ratio (level {level})"] = "scaling_ratio", options
        return tests

    def simulated_tests(self) -> dict[str, tuple[str, dict[str, Any]]]:
        own = {"fan_gencay": {"wavelet": self.wavelet}}
        return {
            SIMULATED[key]: (key, {"trend": self.trend} | own.get(key, {"lags": self.lags}))
            for key in self.simulated
            if self.trend in TESTS[key].trends
        }


def curves(
    tests: Mapping[str, tuple[str, dict[str, Any]]],
    c: Floats,
    n: int,
    alpha: float,
    ma: float,
    size_adjusted: bool,
) -> dict[str, Curve]:
    return {
        name: power_curve(build_test(key, **options), c, n, alpha, ma, size_adjusted, DRAWS)
        for name, (key, options) in steps(tests.items())
    }


def sizes(
    tests: Mapping[str, tuple[str, dict[str, Any]]], n: int, alpha: float
) -> dict[str, Curve]:
    return {
        name: size_curve(build_test(key, **options), MA_GRID, n, alpha, DRAWS)
        for name, (key, options) in steps(tests.items())
    }


def envelope(trend: str, c: Floats, n: int, alpha: float) -> Curve:
    return Curve(c, power_envelope(trend, c, n, alpha))


def on_axis(c: Any, axis: str, n: int) -> Any:
    return {"c": c, "root": 1 - c / n}[axis] if axis != "half_life" else half_life(1 - c / n)


def redrawn(curve: Curve, axis: str, n: int) -> Curve:
    """The curve along another axis. A unit root has no half-life, so that axis starts later."""
    kept = slice(2 if axis == "half_life" else 0, None)
    errors = None if curve.errors is None else curve.errors[kept]
    return replace(curve, x=on_axis(curve.x[kept], axis, n), rates=curve.rates[kept], errors=errors)


def own_distance(y: pd.Series, trend: str) -> float:
    """The c of the user's series: its length times the distance of its estimated root from one."""
    values = standardise(testable(y).values, trend)
    return len(values) * (1 - float(first_order_root(values, trend)))


def read_power(found: Mapping[str, Curve], chosen: PowerSettings) -> tuple[str, str]:
    """The most and the least powerful test, where the envelope is about four in five."""
    best_possible = found[ENVELOPE]
    at = int(np.argmin(np.abs(best_possible.rates - 0.8)))
    rates = {name: curve.rates[at] for name, curve in found.items() if name != ENVELOPE}
    if not rates:
        return "Only the envelope is drawn.", "Choose an order d, or another test."
    root, best = 1 - best_possible.x[at] / chosen.n, max(rates, key=rates.__getitem__)
    worst = min(rates, key=rates.__getitem__)
    detail = f"That is a half-life of {half_life(root):.0f} periods, in {chosen.n:,} observations."
    if worst != best:
        detail += f" {best} leads; {worst} manages {rates[worst]:.0%}."
    detail += " With independent shocks no test of exactly this size could "
    detail += f"beat {best_possible.rates[at]:.0%}."
    if (size := found[best].rates[0]) > 1.5 * chosen.alpha:
        detail += (
            f" But the leader also rejects a true unit root {size:.0%} of the time, so part of "
            "its power is false. Turn on size adjustment to compare fairly."
        )
    elif rates[best] > best_possible.rates[at]:
        detail += " A curve above that owes it to simulation noise, or to extra false alarms."
    subject = "this test" if len(rates) == 1 else "the best of these tests"
    return f"At a root of {root:.3f}, {subject} notices {rates[best]:.0%} of the time.", detail


def read_own(label: str, c: float, nobs: int, chosen: PowerSettings) -> str:
    where = "It is marked" if 0 < c < chosen.c[-1] else "That is off the chart"
    return (
        f"Your series ({label}) has an estimated root of {1 - c / nobs:.3f} in {nobs:,} "
        f"observations, so c = {c:.1f}. {where}. Such estimates of c run high: a true random walk "
        f"typically gives c near { {'n': 1, 'c': 4, 'ct': 9}[chosen.trend] }."
    )


def efficiency_table(found: Mapping[str, Curve], chosen: PowerSettings) -> pd.DataFrame:
    """Power depends on c alone, so the length needed is the c needed over 1 − root."""
    least, distance = found[ENVELOPE].crossing(0.5), 1 - 0.5 ** (1 / chosen.half_life)
    rows = []
    for name, curve in found.items():
        half, needed = curve.crossing(0.5), curve.crossing(chosen.target)
        efficiency = half / least if half and least else None
        rows.append([name, half, efficiency, needed and np.ceil(needed / distance)])
    return pd.DataFrame(rows, columns=["Test", *FORMATS]).astype(dict.fromkeys(FORMATS, float))


def read_sizes(found: Mapping[str, Curve], alpha: float) -> str:
    at = int(np.argmin(np.abs(MA_GRID + 0.6)))
    rates = {name: curve.rates[at] for name, curve in found.items()}
    worst, best = max(rates, key=rates.__getitem__), min(rates, key=rates.__getitem__)
    other = f", and {best} {rates[best]:.0%}" * (best != worst)
    return (
        f"Every series here has a unit root, so each curve should stay at {100 * alpha:g}%. With "
        f"an MA coefficient of −0.6, {worst} wrongly rejects {rates[worst]:.0%} of the time{other}."
    )


def python(chosen: PowerSettings) -> str:
    shared = {"n": chosen.n, "alpha": chosen.alpha, "ma": chosen.ma}
    shared["size_adjusted"] = chosen.size_adjusted
    calls = [
        call(
            "local_power",
            f"{key!r}, c",
            **shared,
            **options,
            **{"draws": DRAWS} if key in SIMULATED else {},
        )
        for key, options in (chosen.exact_tests() | chosen.simulated_tests()).values()
    ]
    return "\n".join(["c = [0, 5, 10, 15, 20]", *calls])
