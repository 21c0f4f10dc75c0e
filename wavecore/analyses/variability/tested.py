"""The series that Variability tests: the prepared one, after steps that no other page sees."""

from dataclasses import dataclass, replace

import pandas as pd

from wavecore.answers.variability.doubts import Wandering, find_wandering
from wavecore.data.conversion import coarser_frequencies
from wavecore.data.dataset import Dataset
from wavecore.data.preparation import Preparation, Prepared, prepare
from wavecore.errors import InputError
from wavecore.lazy import cached_property
from wavecore.series.logs import logs_suit
from wavecore.series.validation import testable
from wavecore.stationarity.requirements import MAX_OBSERVATIONS
from wavecore.timeline import FREQUENCIES

LEVELS = ("level", "log")
"""The transformations from which a step to changes can still be taken."""


@dataclass(frozen=True, eq=False)
class Tested:
    """``shared`` is the series as every page sees it, and ``prepared`` as this one tests it.

    ``wandering`` says why the series had no fixed mean before any step to its changes.
    """

    shared: Prepared
    prepared: Prepared
    wandering: Wandering | None

    @cached_property
    def series(self) -> pd.Series:
        """The values that were observed. Invented ones are smooth, and would pass for a calm."""
        return self.prepared.series[~self.prepared.invented.iloc[:, 0].to_numpy()]

    @cached_property
    def as_typed(self) -> pd.Series | None:
        """The same with the spikes left in, if any were set aside."""
        prepared = self.prepared
        if not prepared.spikes:
            return None
        return prepared.as_typed.iloc[:, 0][~prepared.filled.iloc[:, 0].to_numpy()]

    @property
    def stepped(self) -> bool:
        return self.prepared.transform != self.shared.transform

    @property
    def converted(self) -> bool:
        return self.prepared.frequency != self.shared.frequency


def series_to_test(
    data: Dataset, preparation: Preparation, step: str | None, frequency: str | None
) -> Tested:
    """Convert the series if it is too long or if asked, then take ``step`` (None for no step)."""
    shared = prepared = prepare(data, preparation)
    if frequency not in coarser_frequencies(shared.frequency):
        frequency = _short_enough(shared)
    if frequency:
        preparation = replace(preparation, frequency=frequency, transform=shared.transform)
        prepared = prepare(data, preparation)
    wandering = find_wandering(testable(prepared.series))
    if step is None or prepared.transform not in LEVELS or (step == "auto" and not wandering):
        return Tested(shared, prepared, wandering)
    if prepared.transform == "log":
        step = "log_growth"  # The differences of a log are growth rates.
    elif step == "auto" and wandering:
        step = "log_growth" if _moves_by_percentages(prepared, wandering) else "difference"
    elif step == "log_growth" and prepared.series.min() <= 0:
        raise InputError("Growth rates need positive values. Under “Test”, choose differences.")
    return Tested(shared, prepare(data, replace(preparation, transform=step)), wandering)


def _moves_by_percentages(prepared: Prepared, wandering: Wandering) -> bool:
    y = prepared.series
    return bool(y.min() > 0 and (wandering.has_trend or logs_suit(y, str(y.name))))


def _short_enough(prepared: Prepared) -> str | None:
    """For a series that is too long for the test, the finest frequency at which it fits."""
    index = prepared.frame.index
    if len(index) <= MAX_OBSERVATIONS or not isinstance(index, pd.DatetimeIndex):
        return None
    years = (index[-1] - index[0]).days / 365.25
    for target in coarser_frequencies(prepared.frequency):
        if years * (FREQUENCIES[target].per_year or 1) < MAX_OBSERVATIONS:
            return target
    return None
