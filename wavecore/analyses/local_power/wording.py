"""The sentences and the table of the Local power analysis."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from wavecore.analyses.blocks import Answer, Formats
from wavecore.analyses.local_power.curves import DRAWS, ENVELOPE, MA_GRID
from wavecore.analyses.local_power.settings import PowerSettings
from wavecore.series.autoregression import half_life
from wavecore.series.detrending import TRENDS
from wavecore.simulation.local_power import Curve

FORMATS: Formats = {
    "c at power 50%": "{:.1f}".format,
    "Pitman efficiency": "{:.2f}".format,
    "Observations needed": "{:,.0f}".format,
}


def headline_point(found: Mapping[str, Curve], nobs: int) -> tuple[int, float]:
    """The position on the curves, and the root, at which the envelope is about four in five."""
    at = int(np.argmin(np.abs(found[ENVELOPE].rates - 0.8)))
    return at, float(1 - found[ENVELOPE].x[at] / nobs)


def read_power(found: Mapping[str, Curve], chosen: PowerSettings) -> Answer:
    """The most and the least powerful test, at the ``headline_point``."""
    at, root = headline_point(found, chosen.n)
    rates = {name: curve.rates[at] for name, curve in found.items() if name != ENVELOPE}
    if not rates:
        return Answer("Only the envelope is drawn.", "Choose an order d, or another test.")
    best, worst = max(rates, key=rates.__getitem__), min(rates, key=rates.__getitem__)
    possible, sentences = found[ENVELOPE].rates[at], []
    if worst != best:
        sentences.append(f"{best} leads; {worst} manages {rates[worst]:.0%}.")
    if (size := found[best].rates[0]) > 1.5 * chosen.alpha:
        sentences.append(
            f"Part of the leader's power is false, as it also rejects a true unit root {size:.0%} "
            "of the time: turn on size adjustment to compare fairly."
        )
    elif rates[best] > possible:
        sentences.append("A curve above the envelope owes that to noise, or to extra false alarms.")
    subject = "this test" if len(rates) == 1 else "the best of these tests"
    numbers = {
        "Root": f"{root:.3f}",
        "Half-life": f"{half_life(root):.0f} periods",
        "Power": f"{rates[best]:.0%}",
        "Best possible, with independent shocks": f"{possible:.0%}",
    }
    headline = f"At a root of {root:.3f}, {subject} notices {rates[best]:.0%} of the time."
    return Answer(headline, " ".join(sentences), numbers)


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
    other = "" if best == worst else f", and {best} {rates[best]:.0%}"
    return (
        f"Every series here has a unit root, so each curve should stay at {100 * alpha:g}%. With "
        f"an MA coefficient of −0.6, {worst} wrongly rejects {rates[worst]:.0%} of the time{other}."
    )


def methods(chosen: PowerSettings) -> str:
    return (
        f"Power was computed for Gaussian series of {chosen.n:,} observations with an AR root of "
        f"1 − c/T and an MA coefficient of {chosen.ma:g}, allowing for {TRENDS[chosen.trend]}, at "
        f"the {100 * chosen.alpha:g}% level. For the ratio tests of Nielsen (2008) and Trokić "
        "(2016) it is exact, by the method of Imhof (1961). For any other test it comes from "
        f"{DRAWS:,} simulated series. The envelope is that of Elliott, Rothenberg and Stock (1996)."
    )
