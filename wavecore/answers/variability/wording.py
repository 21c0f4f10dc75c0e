"""The sentences that read a test of changing variability."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from wavecore.answers.persistence.wording import trend_reason
from wavecore.answers.variability.doubts import FAR, Quotes, Wandering
from wavecore.answers.variability.periods import Path, Period
from wavecore.inference.result import state_pvalue
from wavecore.observations import Observations
from wavecore.stationarity import garch
from wavecore.stationarity.bootstrap import Bootstrap, Panel
from wavecore.timeline import FREQUENCIES, date_label, duration_label, scale_label

NOT_A_UNIT_ROOT_TEST = (
    "This is not a unit-root test, and its null is the opposite one: that the series is "
    "stationary, with the same variability at all dates."
)
PASS_CHANGES = "Pass its differences or growth rates."
LARGEST_REVERSAL = 0.25
"""A smooth has "grown" or "shrunk" only if it never turns back by this share of its net move."""
MOST_DATED = 3
"""The turbulent periods that one sentence names."""

_FIXED_MEAN = "The test assumes that it moves around a fixed mean."
_FRACTIONS = {2: "half", 3: "a third of", 4: "a quarter of", 5: "a fifth of", 10: "a tenth of"}


def no_fixed_mean(found: Wandering) -> str:
    if found.pvalue is None:
        return f"The series has a trend: {trend_reason(found.drift)}. {_FIXED_MEAN}"
    test = f"combined test, {state_pvalue(found.pvalue)}"
    return f"The series may have a unit root ({test}). {_FIXED_MEAN}"


def stale(quotes: Quotes) -> str:
    """Which stretches were left out, or "" if none was."""
    stretches, frequency = quotes.stretches, quotes.given.frequency
    if not stretches:
        return ""
    first, last = (date_label(when, frequency) for when in max(stretches, key=len)[[0, -1]])
    where = f"from {first} to {last}"
    if len(stretches) > 1:
        where = f"in {len(stretches)} stretches, the longest {where}"
    return (
        f"The series barely moves {where}. These {quotes.stale.sum():,} values are taken to be "
        "stale, not calm, and are left out."
    )


def seasonal(season: int, frequency: str) -> str:
    return (
        f"The series has a pattern that repeats every {season} {FREQUENCIES[frequency].unit}s, "
        "which the stationary draws may not share. Use seasonally adjusted data, or the seasonal "
        "difference."
    )


def heavy_tails(share: float) -> str:
    return (
        f"{share:.0%} of the fastest swings are over {FAR:g} times the usual size for their time; "
        "Gaussian data would have almost none. Bašta's draws are Gaussian, so outliers can make "
        "his p-values too small. The test against bursts uses the data's own tails."
    )


def after_rejection(path: Path, series: Observations, null: str) -> list[str]:
    """The notes of a result that rejects."""
    notes = [read_path(path, series)] if path.changes else []
    if null == "arma" and len(series.values) >= garch.MIN_OBSERVATIONS:
        notes.append(
            'Passing bursts of volatility also make this test reject. null="garch" asks whether '
            "the change is more than they explain."
        )
    return notes


def read_clearest(found: Bootstrap, alpha: float) -> str:
    """The fastest level that would pass even Bonferroni's bound, or else the strongest."""
    strongest = min(panel.smallest_pvalue for panel in found.levels)
    bound = max(alpha / (2 * len(found.levels)), strongest)
    clearest = next(panel for panel in found.levels if panel.smallest_pvalue <= bound)
    return read_panel(clearest, found.series.frequency, max(alpha, bound))


def read_path(path: Path, series: Observations) -> str:
    """When the series was turbulent, and how much larger its shocks were then."""
    if not path.changes:
        return "No period stands out as calmer or more turbulent than the rest."
    if path.steady_ratio is not None:
        return (
            f"Shocks have {'shrunk' if path.steady_ratio < 1 else 'grown'} gradually, to "
            f"{_relative(path.steady_ratio)} their size in {_year(series, 0)}."
        )
    if len(path.periods) == 2:
        before, after = path.periods
        return (
            f"Since about {series.place(after.start)}, shocks have been "
            f"{_relative(after.size / before.size)} their earlier size."
        )
    state = "turbulent" if path.turbulent else "very calm"
    spells = _spells(path.in_state(state))
    strongest = sorted(spells, key=lambda spell: -abs(np.log(spell.size)))[:MOST_DATED]
    spans = [_span(spell, series) for spell in sorted(strongest, key=lambda spell: spell.start)]
    dates = " and ".join([", ".join(spans[:-1]), spans[-1]] if len(spans) > 1 else spans)
    sizes = sorted(spell.size for spell in strongest)
    size = _relative(sizes[0])
    if path.turbulent and times(sizes[0]) != times(sizes[-1]):
        size = f"about {times(sizes[0])} to {times(sizes[-1])} times"
    elif sizes[-1] > 1.2 * sizes[0]:
        size = f"down to {size}"
    most = "most " if len(path.turbulent) > len(strongest) else ""
    return f"It was {most}{state} {dates}, with shocks {size} their usual size."


def _spells(periods: Sequence[Period]) -> list[Period]:
    """Of periods that touch, such as a crisis and its aftermath, only the strongest."""
    spells = [periods[0]]
    for before, period in pairwise(periods):
        if period.start > before.stop:
            spells.append(period)
        elif period.size > spells[-1].size:
            spells[-1] = period
    return spells


def _span(period: Period, series: Observations) -> str:
    if period.start == 0:
        return f"until {series.place(period.stop - 1)}"
    if period.stop == len(series.values):
        return f"from {series.place(period.start)} on"
    return f"from {series.place(period.start)} to {series.place(period.stop - 1)}"


def _year(series: Observations, position: int) -> str:
    when = series.index[position]
    dated = isinstance(when, pd.Timestamp | pd.Period)
    return str(when.year) if dated and series.index[-1].year > when.year else "the first periods"


def times(ratio: float) -> str:
    return f"{ratio:.1f}" if ratio < 10 else f"{ratio:,.0f}"


def _relative(ratio: float) -> str:
    """A size beside another: "about a fifth of", "about 2.5 times"."""
    if ratio >= 1:
        return f"about {times(ratio)} times"
    parts = round(1 / ratio)
    if parts in _FRACTIONS and abs(parts * ratio - 1) < 0.12:
        return f"about {_FRACTIONS[parts]}"
    return f"about {ratio:.0%} of" if ratio > 0.01 else "under 1% of"


def _swings(level: int, frequency: str) -> str:
    unit = FREQUENCIES[frequency].unit.removeprefix("trading ")
    if level == 1:
        return f"{unit}-to-{unit} swings"
    return f"swings over {scale_label(level, frequency)}"


def panel_name(panel: Panel, frequency: str) -> str:
    if len(panel.weights) == 1:
        (level,) = panel.weights
        return f"Level {level} ({scale_label(level, frequency)})"
    return f"Level {max(panel.weights)} − level {min(panel.weights)}"


def read_panel(panel: Panel, frequency: str, alpha: float) -> str:
    """What one level's or one contrast's smooth does."""
    q, slow, fast = panel.smooth, max(panel.weights), min(panel.weights)
    subject = _swings(slow, frequency)
    if slow != fast:
        subject = f"relative to {_swings(fast, frequency)}, {subject}"
    subject = subject[0].upper() + subject[1:]
    if panel.smallest_pvalue > alpha:
        return f"{subject} show no change beyond chance."
    if len(q) > 20 * (FREQUENCIES[frequency].per_year or np.inf):
        frequency = "annual"  # A smooth over decades cannot date anything more finely.
    edge = max(1, len(q) // 10)
    move = float(q.iloc[-edge:].median() - q.iloc[:edge].median())
    onward = np.sign(move) * q
    if (onward.cummax() - onward).max() < LARGEST_REVERSAL * abs(move):
        return (
            f"{subject} have {'shrunk' if move < 0 else 'grown'}, to {_relative(np.exp(move / 2))} "
            f"their size around {date_label(q.index[edge // 2], frequency)}."
        )
    high, low = (date_label(when, frequency) for when in (q.idxmax(), q.idxmin()))
    ratio = float(np.exp((q.min() - q.max()) / 2))
    return f"{subject} were largest around {high}, and {_relative(ratio)} that around {low}."


def read_panels(panels: Sequence[Panel], frequency: str, alpha: float) -> str:
    return " ".join(read_panel(panel, frequency, alpha) for panel in panels)


def read_bursts(found: Bootstrap, alpha: float) -> str:
    """The model of bursts that was fitted, and how the data compare with its draws."""
    model = found.model
    assert isinstance(model, garch.Garch)
    if model.half_life > len(found.series.values) / 2:
        fading = (
            "the fitted bursts hardly fade within the sample. A lasting change also gives such a "
            "fit, and that costs this test much of its power"
        )
    else:
        life = duration_label(model.half_life, found.series.frequency)
        fading = f"half of a burst's extra variance fades in about {life}"
    verdict = "moves" if found.overall.rejects(alpha) else "does not clearly move"
    return (
        f"In the fitted GARCH model (α = {model.alpha:.2f}, β = {model.beta:.2f}), {fading}. The "
        f"size of the swings {verdict} more than in series drawn from that model "
        f"({state_pvalue(found.overall.pvalue)})."
    )
