"""The Variability page's settings, analysis and sentences."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.data.conversion import coarser_frequencies
from wavecore.data.preparation import Prepared
from wavecore.errors import InputError
from wavecore.figures.variability import panel_name
from wavecore.inference.result import format_pvalue, state_pvalue
from wavecore.inference.sampling import check_draws
from wavecore.report.tables import Formats
from wavecore.series.validation import testable
from wavecore.stationarity import bootstrap
from wavecore.stationarity.bootstrap import Bootstrap, Panel
from wavecore.timeline import FREQUENCIES, date_label, scale_label
from wavecore.unitroot.combined import combined_unit_root_test
from wavecore.unitroot.trend_choice import suggest_trend
from wavecore.wavelets.filters import WAVELETS

NOT_A_UNIT_ROOT_TEST = (
    "This is not a unit-root test, and its null is the opposite one: that the series is "
    "stationary, with the same variability at all dates."
)
FORMATS: Formats = {
    "sd": "{:.2f}".format,
    "p (sd)": format_pvalue,
    "Spearman": "{:.2f}".format,
    "p (Spearman)": format_pvalue,
}
_FRACTIONS = {2: "half", 3: "a third of", 4: "a quarter of", 5: "a fifth of", 10: "a tenth of"}


@dataclass(frozen=True)
class VariabilitySettings:
    """``span`` counts for the tests only with ``fix_span``. A contrast is (fast, slow level)."""

    wavelet: str = "haar"
    levels: int | None = None
    alpha: float = 0.05
    draws: int = 499
    seed: int = 0
    span: int = 31
    fix_span: bool = False
    span_level: int = 1
    contrasts: tuple[tuple[int, ...], ...] = ((1, 4), (2, 3))
    as_it_is: bool = False

    def __post_init__(self) -> None:
        checks.choice("wavelet", self.wavelet, WAVELETS)
        checks.choice("levels", self.levels, (None, *range(1, bootstrap.MAX_LEVEL + 1)))
        checks.significance(self.alpha)
        check_draws(self.draws, 1)
        checks.generator(self.seed)

    @property
    def options(self) -> dict[str, Any]:
        """The keywords of the public function, but for the weights."""
        chosen = {"wavelet": self.wavelet, "levels": self.levels, "draws": self.draws}
        return chosen | {"span": self.span if self.fix_span else None, "rng": self.seed}


def analyse(y: pd.Series, wavelet: str, levels: int | None, **options: Any) -> Bootstrap:
    """Every level and every contrast of two, from one run."""
    count = levels or bootstrap.default_levels(len(y), wavelet)
    panels = [{level: 1.0} for level in range(1, count + 1)]
    panels += [{fast: -1.0, slow: 1.0} for fast, slow in combinations(range(1, count + 1), 2)]
    return bootstrap.run_bootstrap(y, panels, wavelet, **options)


def contrasts(found: Bootstrap) -> dict[tuple[int, ...], Panel]:
    return {tuple(panel.weights): panel for panel in found.panels if len(panel.weights) == 2}


@dataclass(frozen=True)
class Proposal:
    """A change of one field of the preparation, which the test needs first."""

    field: str
    value: str
    action: str
    reason: str


def propose(prepared: Prepared, transform: str) -> Proposal | None:
    """A coarser frequency for too long a series; growth or changes for one that wanders."""
    y, frequency = prepared.series, prepared.frequency
    if len(y) > bootstrap.MAX_OBSERVATIONS:
        if not isinstance(y.index, pd.DatetimeIndex):
            return None
        years = (y.index[-1] - y.index[0]).days / 365.25
        for target in coarser_frequencies(frequency):
            if years * (FREQUENCIES[target].per_year or 1) < bootstrap.MAX_OBSERVATIONS:
                reason = f"The test takes at most {bootstrap.MAX_OBSERVATIONS:,} observations."
                return Proposal("frequency", target, f"Use {target} data", reason)
        return None
    if transform not in ("level", "log"):
        return None
    suggestion = suggest_trend(testable(y))
    if suggestion.trend == "ct":
        reason = f"The series has a trend: {suggestion.reason}."
    else:
        try:
            result = combined_unit_root_test(y, draws=499)
        except InputError:
            return None
        if result.rejects():
            return None
        reason = f"The series may have a unit root (combined test, {state_pvalue(result.pvalue)})."
    reason += " The test assumes that it moves around a fixed mean."
    if transform == "log" or (suggestion.trend == "ct" and y.min() > 0):
        return Proposal("transform", "log_growth", "Use growth rates", reason)
    return Proposal("transform", "difference", "Use differences", reason)


def _relative(ratio: float) -> str:
    """A size beside another: "about a fifth of", "about 2.5 times"."""
    if ratio >= 1:
        return f"about {ratio:.1f} times" if ratio < 10 else f"about {ratio:,.0f} times"
    parts = round(1 / ratio)
    if parts in _FRACTIONS and abs(parts * ratio - 1) < 0.12:
        return f"about {_FRACTIONS[parts]}"
    return f"about {ratio:.0%} of" if ratio > 0.01 else "under 1% of"


def _swings(level: int, frequency: str) -> str:
    unit = FREQUENCIES[frequency].unit.removeprefix("trading ")
    if level == 1:
        return f"{unit}-to-{unit} swings"
    return f"swings over {scale_label(level, frequency)}"


def _smallest_pvalue(panel: Panel) -> float:
    return min(test.pvalue for test in panel.tests.values())


def read_panel(panel: Panel, frequency: str, alpha: float) -> str:
    """What one level's or one contrast's smooth does."""
    q, slow, fast = panel.smooth, max(panel.weights), min(panel.weights)
    subject = _swings(slow, frequency)
    if slow != fast:
        subject = f"relative to {_swings(fast, frequency)}, {subject}"
    subject = subject[0].upper() + subject[1:]
    if _smallest_pvalue(panel) > alpha:
        return f"{subject} show no change beyond chance."
    if len(q) > 20 * (FREQUENCIES[frequency].per_year or np.inf):
        frequency = "annual"  # A smooth over decades cannot date anything more finely.
    spearman, edge = panel.tests["spearman"], max(1, len(q) // 10)
    ratio = float(np.exp((q.iloc[-edge:].median() - q.iloc[:edge].median()) / 2))
    if spearman.rejects(alpha) and (ratio < 1) == (spearman.statistic < 0):
        return (
            f"{subject} have {'shrunk' if ratio < 1 else 'grown'} steadily, to {_relative(ratio)} "
            f"their size around {date_label(q.index[edge // 2], frequency)}."
        )
    high, low = (date_label(when, frequency) for when in (q.idxmax(), q.idxmin()))
    ratio = float(np.exp((q.min() - q.max()) / 2))
    return f"{subject} were largest around {high}, and {_relative(ratio)} that around {low}."


def read_overall(found: Bootstrap, alpha: float) -> tuple[str, str]:
    """The answer, which rests on the one p-value across the levels."""
    overall, strongest = found.overall, min(found.levels, key=_smallest_pvalue)
    evidence = (
        f"Across all levels, {state_pvalue(overall.pvalue)} against a level of {100 * alpha:g}%, "
        f"on {overall.nobs:,} observations."
    )
    if overall.rejects(alpha):
        # The fastest level that would pass even Bonferroni's bound, or else the strongest.
        bound = max(alpha / (2 * len(found.levels)), _smallest_pvalue(strongest))
        clearest = next(panel for panel in found.levels if _smallest_pvalue(panel) <= bound)
        sentence = read_panel(clearest, found.series.frequency, max(alpha, bound))
        return "The variability has changed.", f"{sentence} {evidence}"
    lucky = " One panel alone has a small p-value, as often happens among so many."
    return (
        "No clear change in variability.",
        f"{evidence}{lucky * (_smallest_pvalue(strongest) <= alpha)} That does not prove it "
        "constant: a small or brief change can go unseen.",
    )


def panels_table(found: Bootstrap) -> pd.DataFrame:
    rows = []
    for panel in found.panels:
        sd, spearman = panel.tests.values()
        spans = ", ".join(map(str, sd.settings["spans"].values()))
        numbers = sd.statistic, sd.pvalue, spearman.statistic, spearman.pvalue
        rows.append([panel_name(panel, found.series.frequency), *numbers, spans])
    return pd.DataFrame(rows, columns=["Panel", *FORMATS, "Spans"])


def method_notes(found: Bootstrap) -> list[str]:
    span = found.scales.span
    return [
        "sd measures how far the smooth moves, and Spearman how steadily it rises or falls. The "
        "band is for one date at a time, so brief exits from it are no evidence.",
        f"{WAVELETS[found.scales.wavelet]} MODWT; spans "
        f"{'by cross-validation' if span is None else f'fixed at {span}'}; p-values from "
        f"{found.overall.distribution.source}.",
        *found.model.notes,
    ]
