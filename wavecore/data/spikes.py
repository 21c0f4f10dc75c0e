"""Set the spikes in a table aside, and say which they were."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from wavecore.amounts import amount
from wavecore.data.labels import Label
from wavecore.data.remedies import Remedy
from wavecore.data.settings import Preparation
from wavecore.data.wording import counted, listed, plural
from wavecore.series.spikes import without_spikes
from wavecore.series.stale import Flags
from wavecore.timeline import date_label

MOST_NAMED = 3


class Versions(NamedTuple):
    """A table as typed, with no spike, and as the user chose. Equal ones are the same object."""

    typed: pd.DataFrame
    smooth: pd.DataFrame
    chosen: pd.DataFrame


def set_aside(typed: pd.DataFrame, preparation: Preparation) -> Versions:
    values = typed.to_numpy(dtype=float)
    bridged = np.column_stack([without_spikes(column) for column in values.T])
    if np.array_equal(bridged, values, equal_nan=True):
        return Versions(typed, typed, typed)
    smooth = pd.DataFrame(bridged, typed.index, typed.columns)
    chosen = np.where(_keeps(typed, preparation), values, bridged)
    return Versions(typed, smooth, pd.DataFrame(chosen, typed.index, typed.columns))


def _keeps(frame: pd.DataFrame, preparation: Preparation) -> Flags:
    return np.array([preparation.rule("spikes", name) == "keep" for name in frame.columns])


class Spikes:
    """The spikes that reach the rows in use: those set ``aside``, and those ``kept``."""

    def __init__(self, typed: pd.DataFrame, smooth: pd.DataFrame, preparation: Preparation) -> None:
        self.typed, self.smooth, self.preparation = typed, smooth, preparation
        found, keeps = typed.to_numpy() != smooth.to_numpy(), _keeps(typed, preparation)
        self.aside, self.kept = found & ~keeps, found & keeps

    def note(self, frequency: str, labels: Mapping[str, Label]) -> str:
        sentences = []
        for flags, fate in ((self.aside, "set aside"), (self.kept, "kept, as you chose")):
            if count := int(flags.sum()):
                at = np.argwhere(flags)
                places = (self._place(row, column, frequency, labels) for row, column in at)
                subject = "A lone spike is" if count == 1 else f"{counted(count, 'lone spike')} are"
                sentences.append(f"{subject} {fate}: {listed(places, count, MOST_NAMED)}.")
        return " ".join(sentences)

    def _place(self, row: int, column: int, frequency: str, labels: Mapping[str, Label]) -> str:
        label = labels[self.typed.columns[column]]
        typed, likely = self.typed.iat[row, column], self.smooth.iat[row, column]
        when = date_label(self.typed.index[row], frequency)
        if self.typed.shape[1] > 1:
            return f"{label.name} at {when}"
        if self.aside.sum() + self.kept.sum() > 1:
            return f"{amount(typed)} at {when}"
        return f"{amount(typed)} at {when}, where its neighbours suggest {amount(likely)}"

    def remedies(self) -> tuple[Remedy, ...]:
        offers = ((self.aside, "keep", "Keep the {}"), (self.kept, "auto", "Set the {} aside"))
        return tuple(
            Remedy(
                label.format(plural("spike", int(flags.sum()))),
                self.preparation.ruling("spikes", rule, self.typed.columns[flags.any(axis=0)]),
            )
            for flags, rule, label in offers
            if flags.any()
        )
