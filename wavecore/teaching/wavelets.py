"""Scenes about wavelets: the sliding filter, energy by scale, and changing variance."""

from functools import cache

import numpy as np
import pandas as pd

from wavecore.checks import Floats
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.data.preparation import prepare
from wavecore.figures.theme import BLUE, GREEN, GREY, ORANGE, faded
from wavecore.inference.result import TestResult, state_pvalue
from wavecore.stationarity.bootstrap import run_bootstrap
from wavecore.teaching.scene import (
    ALPHA,
    DENSITY,
    SHARES,
    Chart,
    Scene,
    area,
    axis,
    band,
    curve,
    dots,
    draw,
    rounded,
    shaded,
    share_bars,
    signed,
)
from wavecore.timeline import scale_label
from wavecore.unitroot.adf import adf_test
from wavecore.unitroot.fan_gencay import fan_gencay_test
from wavecore.wavelets.energy import energy_decomposition
from wavecore.wavelets.filters import get_filter

MADE_UP = np.concatenate(
    [
        np.full(4, 4.0),
        np.tile([6.0, 2], 5),  # A cycle of 2 periods.
        np.full(4, 4.0),
        np.tile([5.0, 7, 5, 3, 1, 3], 2),  # Of 6 periods.
        np.full(4, 4.0),
        np.tile([5.0, 6, 7, 7, 6, 5, 3, 2, 1, 1, 2, 3], 2),  # Of 12 periods.
        np.full(6, 4.0),
    ]
)
"""Whole numbers, so that Haar's coefficients can be checked by hand. Each burst suits a level."""


def _window(position: int, level: int, wavelet: str) -> tuple[np.ndarray, Floats]:
    """The rows under a wavelet centred on period ``position``, earliest first, and its weights.

    Past either end the rows go on from the other, as the transforms do.
    """
    taps = get_filter(wavelet)
    weights = taps.cascade(level)
    rows = position - 1 + taps.delay(level) - np.arange(len(weights))
    return rows[::-1], weights[::-1]


@cache
def _coefficients(level: int, wavelet: str, added: int) -> Floats:
    windows = (_window(position, level, wavelet) for position in range(1, len(MADE_UP) + 1))
    values = MADE_UP + added
    return np.round([values.take(rows, mode="wrap") @ weights for rows, weights in windows], 6)


@cache
def _gain(level: int, wavelet: str) -> tuple[Chart, float]:
    """The filter's squared gain, and the share of it that lies outside the level's own band."""
    gain = get_filter(wavelet).squared_gain(level, points=128)
    frequency, fastest = np.linspace(0, 0.5, len(gain)), 0.5**level
    cycles = (16, 8, 4, 3, 2)
    chart = Chart(
        f"The cycles that it lets through (shaded: level {level})",
        [area("", gain, ORANGE, x=frequency)],
        axis("Length of the cycle", tickvals=[1 / length for length in cycles], ticktext=cycles),
        SHARES,
        shapes=[shaded(fastest / 2, fastest, GREY)],
    )
    area_up_to = np.append(0, np.cumsum(gain[1:] + gain[:-1]))
    start, end = np.interp([fastest / 2, fastest], frequency, area_up_to)
    return chart, float(1 - (end - start) / area_up_to[-1])


def sliding(position: int, level: int, wavelet: str, added: int = 0) -> Scene:
    values, (rows, weights) = MADE_UP + added, _window(position, level, wavelet)
    coefficients, (gain, leaked) = _coefficients(level, wavelet, added), _gain(level, wavelet)
    here, periods = coefficients[position - 1], {"range": [0, len(MADE_UP) + 1]}
    # The wavelet is drawn from zero to zero about the series' mean, a little taller than the data.
    mean, outline = values.mean(), np.pad(weights / np.abs(weights).max(), 1)
    shape = curve("", mean + 3.6 * outline, ORANGE, x=np.arange(rows[0], rows[-1] + 3))
    shape |= {"fill": "toself", "fillcolor": faded(ORANGE, 0.35), "hoverinfo": "skip"}
    if wavelet == "haar":
        shape["line"]["shape"] = "hvh"
        early, late = values.take(rows, mode="wrap").reshape(2, -1).sum(axis=1)
        sum_in_words = (
            f"the later half less the earlier half is ({late:g} − {early:g})/√{len(rows)} ="
        )
    else:
        sum_in_words = f"the {len(rows)} values under the wavelet, times its weights, add up to"
    found = {"type": "bar", "name": "", "x0": 1, "dx": 1, "marker": {"color": GREEN}}
    found["y"] = coefficients[:position].round(2).tolist()
    series = [
        shape,
        curve("", values, BLUE, width=1.5) | {"mode": "lines+markers", "marker": {"size": 4}},
    ]
    so_far = [found, dots("", [position], [here], ORANGE, 10)]
    return Scene(
        [
            Chart(
                "A made-up series, and the wavelet", series, periods, {"range": [added, added + 8]}
            ),
            Chart("The coefficients so far", so_far, periods),
        ],
        [gain],
        f"At period {position}, {sum_in_words} {signed(here, 2)}. Level {level} aims at cycles of "
        f"{scale_label(level, 'undated')}, and {leaked:.0%} of what this filter picks up from "
        "white noise leaks in from other cycles.",
    )


def _on_its_null(test: TestResult) -> Chart:
    """A test that rejects to the left. A statistic beyond the axis is an arrow at its end."""
    x, density = test.distribution.density()
    start, height = 1.6 * float(x[0]), density.max() / 2
    mark = dots("", [max(test.statistic, 0.98 * start)], [height], BLUE, 14)
    mark |= {"mode": "markers+text", "text": [signed(test.statistic, 0)], "hoverinfo": "skip"}
    mark["textposition"] = "top center"
    if test.statistic < 0.98 * start:
        mark["marker"]["symbol"] = "triangle-left"
        mark |= {
            "text": [f"{signed(test.statistic, 0)}, off the scale"],
            "textposition": "middle right",
        }
    return Chart(
        "The test (shaded: rejects a unit root)",
        [area("", density, GREY, x=x), mark],
        {"range": [start, 0]},
        DENSITY,
        shapes=[shaded(start, test.distribution.critical_value(ALPHA))],
    )


def energy(root: float, seed: int) -> Scene:
    y = draw(1, seed, n=256, root=root)[0]
    split, test = energy_decomposition(y - y.mean(), levels=5), fan_gencay_test(y)
    shares = dict(zip(split["scale"].str.removesuffix(" periods"), split["share"], strict=True))
    bars = [share_bars("", shares, BLUE)]
    return Scene(
        [Chart("Share of the energy", bars, axis("Length of the cycles, in periods"), SHARES)],
        [Chart("The simulated series", [curve("", y, BLUE, width=1.5)]), _on_its_null(test)],
        f"The fastest cycles hold {split['share'].iloc[0]:.1%} of the energy. From that share, "
        f"Fan and Gençay's test {'rejects' if test.rejects() else 'does not reject'} a unit root "
        f"({state_pvalue(test.pvalue)}).",
    )


def _years(quarters: pd.Index) -> Floats:
    dates = pd.DatetimeIndex(quarters)
    return np.asarray(dates.year + (dates.quarter - 1) / 4)


def variance(span: int, level: int) -> Scene:
    growth = prepare(load_example("growth"), EXAMPLES["growth"].preparation).series
    found = run_bootstrap(growth, [{level: 1.0}], span=span)
    (panel,), points = found.panels, found.points(level)
    smooth, limits, test = panel.smooth, panel.band, panel.tests["sd"]
    traces = [
        *band("90% band if stationary", _years(limits.index), limits.lower, limits.upper, ORANGE),
        dots("", _years(points.index), points, faded(GREY, 0.6), size=5),
        curve("Smooth line", smooth, BLUE, x=_years(smooth.index), width=3),
    ]
    # A few coefficients near zero have huge negative logs, which would flatten the rest.
    view = {"range": rounded([points.quantile(0.03) - 0.3, points.max() + 0.3])}
    rates = curve("", growth.values, BLUE, x=_years(growth.index), width=1.5)
    unit_root, shrunk = adf_test(growth), np.exp((smooth.min() - smooth.max()) / 2)
    return Scene(
        [Chart(f"Log squared swings of {scale_label(level, 'quarterly')}", traces, y=view)],
        [Chart("US real GDP growth (%)", [rates])],
        f"The ADF test {'rejects' if unit_root.rejects() else 'does not reject'} a unit root in "
        f"growth ({state_pvalue(unit_root.pvalue)}). With a span of {span} quarters, the swings "
        f"are largest around {smooth.idxmax().year}, and {shrunk:.0%} of that around "
        f"{smooth.idxmin().year}. The line moves {'more' if test.rejects() else 'no more'} than "
        f"chance explains ({state_pvalue(test.pvalue)}).",
    )
