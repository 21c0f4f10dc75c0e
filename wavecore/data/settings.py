"""The user's choices on how to prepare the data."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from wavecore.checks import choice
from wavecore.data.conversion import AGGREGATES, TARGETS, WEEKDAYS
from wavecore.data.gaps import GAPS, SPIKES, STALE
from wavecore.data.transformation import TRANSFORMS
from wavecore.data.wording import quoted
from wavecore.errors import InputError

RULES = {"gaps": GAPS, "stale": STALE, "spikes": SPIKES}
"""The choices that each series may make for itself."""


@dataclass(frozen=True)
class Preparation:
    """What to take from a dataset and what to do to it. Every field is plain JSON.

    ``column`` is the series under study ("" for the first) and ``columns`` the panel for methods
    that take several. ``start`` and ``end`` are ISO dates (a year, quarter or month means all of
    it) or, without dates, row numbers. ``frequency`` is a coarser one to convert to, by
    ``aggregate``, with weeks that end on ``weekday``. ``minus`` names a column to subtract.

    ``gaps`` is the rule for gaps, ``stale`` says whether stale repeated quotes count as gaps, and
    ``spikes`` whether lone spikes are set aside ("auto") or kept. These three hold for every
    series but those in ``exceptions``, whose rows are such as ("Italy", "gaps", "interpolate").
    ``labels`` has a row for each series that the user has named: its column, name and unit.
    """

    column: str = ""
    columns: tuple[str, ...] = ()
    start: str | None = None
    end: str | None = None
    transform: str = "level"
    gaps: str = "longest"
    frequency: str | None = None
    weekday: str = "Wednesday"
    aggregate: str = "last"
    minus: str | None = None
    stale: str = "gap"
    spikes: str = "auto"
    exceptions: tuple[tuple[str, str, str], ...] = ()
    labels: tuple[tuple[str, str, str], ...] = ()

    def __post_init__(self) -> None:
        if not _are_texts(self.columns):
            raise InputError("columns must be a list of column names.")
        object.__setattr__(self, "columns", tuple(self.columns))
        for name in ("exceptions", "labels"):
            rows = getattr(self, name)
            if not isinstance(rows, list | tuple) or not all(
                _are_texts(row) and len(row) == 3 for row in rows
            ):
                raise InputError(f"{name} must be a list of rows, each of three texts.")
            object.__setattr__(self, name, tuple(map(tuple, rows)))
        for name in ("column", "start", "end", "minus"):
            value = getattr(self, name)
            if not (isinstance(value, str) or (value is None and name != "column")):
                raise InputError(f"{name} must be text, not {quoted(value)}.")
        choice("transform", self.transform, TRANSFORMS)
        for name, options in RULES.items():
            choice(name, getattr(self, name), options)
        for _, name, rule in self.exceptions:
            choice("An exception", name, RULES)
            choice(name, rule, RULES[name])
        choice("frequency", self.frequency, (None, *TARGETS))
        choice("weekday", self.weekday, WEEKDAYS)
        choice("aggregate", self.aggregate, AGGREGATES)

    def rule(self, name: str, column: str) -> str:
        """One series' rule for "gaps", "stale" or "spikes"."""
        own = (rule for *key, rule in self.exceptions if key == [column, name])
        return next(own, getattr(self, name))

    def ruling(self, name: str, rule: str, columns: Iterable[str]) -> dict[str, Any]:
        """The change of fields that gives this rule to ``columns``, and to no other series."""
        chosen = set(columns)
        rows = [row for row in self.exceptions if row[1] != name or row[0] not in chosen]
        if rule != getattr(self, name):
            rows += [(column, name, rule) for column in chosen]
        return {"exceptions": tuple(sorted(rows))}

    def naming(self, column: str, name: str, unit: str) -> dict[str, Any]:
        """The change of fields that gives a series this name and unit."""
        others = [row for row in self.labels if row[0] != column]
        return {"labels": tuple(sorted([*others, (column, name, unit)]))}


def _are_texts(values: object) -> bool:
    return isinstance(values, list | tuple) and all(isinstance(value, str) for value in values)
