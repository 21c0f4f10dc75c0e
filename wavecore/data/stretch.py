"""Close the gaps in a table by the chosen rule, and say what it cost and what else would work."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore.data.gaps import (
    describe_runs,
    holidays,
    long_repeats,
    longest_run,
    on_calendar,
    span_label,
)
from wavecore.data.remedies import PreparationError, Remedy, without
from wavecore.data.settings import Preparation
from wavecore.data.wording import counted, listed, quoted
from wavecore.limits import MIN_TEST_OBSERVATIONS
from wavecore.series.stale import Flags, runs
from wavecore.timeline import FREQUENCIES

WORTH_OFFERING = 0.1
"""Leaving a series out is offered if it lengthens the others' span by this share."""
MOST_OFFERS = 2
MOST_FILLED = 0.5
"""A series with a larger share of filled values gets no answer."""

_UNITS = {"business-daily": "day", "undated": "observation"}
_GAP_BUTTONS = {
    "longest": "Use the longest stretch",
    "interpolate": "Fill the gaps",
    "drop": "Join across the gaps",
}
_STALE_BUTTONS = {"keep": "Keep the repeated values", "gap": "Count stale quotes as gaps"}


@dataclass(frozen=True, eq=False)
class Stretch:
    """Rows with no value missing, the gaps that were met, and a sentence on what was done."""

    frame: pd.DataFrame
    filled: Flags
    gaps: tuple[tuple[Any, Any], ...]
    note: str
    remedies: tuple[Remedy, ...]


@dataclass(frozen=True)
class _Cost:
    """Columns without which the others would have ``gain`` more rows."""

    names: tuple[str, ...]
    gain: int


class Coverage:
    """Where the columns of a table have usable values, on a calendar with a row for each period.

    ``panel`` names the columns that may be left out. Each column follows its own rules.
    """

    def __init__(
        self, frame: pd.DataFrame, frequency: str, panel: list[str], preparation: Preparation
    ) -> None:
        self.frequency, self.panel, self.preparation = frequency, panel, preparation
        self.rules = np.array([preparation.rule("gaps", name) for name in frame.columns])
        self.cuts_stale = np.array([preparation.rule("stale", x) == "gap" for x in frame.columns])
        covered = frame.iloc[_span(frame.notna().to_numpy().any(axis=1))]
        self.empty_end_rows = len(frame) - len(covered)
        self.quotes, self.market = on_calendar(covered, frequency)
        self.index, self.names = self.quotes.index, self.quotes.columns
        values = self.quotes.to_numpy()
        found = [long_repeats(column, frequency) for column in values.T]
        self.repeats = np.column_stack([marked for marked, _ in found])
        self.stale = self.repeats & np.array([is_stale for _, is_stale in found])
        self.empty = np.isnan(values)
        self.missing = self.empty | (self.stale & self.cuts_stale)

    @property
    def whole(self) -> pd.DataFrame:
        """Every row but the holidays that all the columns share, with NaN in the gaps."""
        return self.quotes.mask(self.missing)[~self._holidays(self.missing.all(axis=1))]

    def close_gaps(self, notes: list[str]) -> Stretch:
        """Apply the rules over the common span, adding a note for each change."""
        missing = self.missing.any(axis=1)
        if missing.all():
            raise self._nothing_in_common()
        common = _within_span(~self.empty.any(axis=1))
        inside = _within_span(~missing)
        holiday = self._holidays(missing) & inside
        self._note_span(common, holiday, notes)
        self._note_repeats(notes)
        gap = missing & common & ~holiday
        used = self._used(self.missing, self.rules)
        costs = self._costs(int(used.sum()))
        lacking = self._lacking(gap)
        others = self._other_gap_rules(lacking) if (gap & inside).any() else []
        remedies = (*self._without(costs), *others, *self._other_stale_rules())
        if (self.rules[lacking] == "refuse").any():
            raise PreparationError(
                f"{self._cause(gap, 5)}. Use the longest usable stretch, fill or drop those "
                "dates, or choose another date range.",
                remedies if others else (*remedies, self._gap_rule("longest", lacking)),
            )
        frame, filled = self.quotes.mask(self.missing)[used], self.missing[used]
        if filled.any():
            self._refuse_mostly_filled(filled, remedies)
            frame = frame.reset_index(drop=True).interpolate().set_axis(frame.index)
        note = ""
        if gap.any():
            action = self._action(used, gap, inside)
            note = f"{action}, because {self._cause(gap, 1)}."
            notes.append(f"{action}, because {self._cause(gap, 5)}.")
        if filled.any():
            notes.append("Filled values are smoother than real ones.")
        if costs:
            blame = self._blame(costs[0])
            notes.append(blame)
            note = f"{action}. {blame}" if gap.any() else blame
        starts, stops = runs(gap)
        gaps = tuple(zip(self.index[starts], self.index[stops - 1], strict=True))
        return Stretch(frame, filled, gaps, note, remedies)

    def _holidays(self, missing: Flags) -> Flags:
        return holidays(missing) if self.market else np.zeros_like(missing)

    def _lacking(self, gap: Flags) -> Flags:
        """Which columns have a part in these gaps."""
        return self.missing[gap].any(axis=0)

    def _used(self, missing: Flags, rules: np.ndarray) -> Flags:
        """The rows that are kept, given the missing values of some columns and the rule of each."""
        incomplete = np.asarray(missing.any(axis=1))
        holiday = self._holidays(incomplete)
        breaks = missing[:, (rules == "longest") | (rules == "refuse")].any(axis=1) & ~holiday
        skipped = holiday | (missing[:, rules == "drop"].any(axis=1) & ~breaks)
        usable = _within_span(~incomplete) & ~breaks
        used = np.zeros_like(incomplete)
        used[np.flatnonzero(~skipped)[longest_run(usable[~skipped])]] = True
        return used & _within_span(used & ~incomplete)

    def _too_filled(self, filled: Flags) -> Flags:
        """Which columns would owe most of their values, or a testable length, to filling."""
        real = (~filled).sum(axis=0)
        padded = (real < MIN_TEST_OBSERVATIONS) & (len(filled) >= MIN_TEST_OBSERVATIONS)
        return padded | (real < (1 - MOST_FILLED) * len(filled))

    def _refuse_mostly_filled(self, filled: Flags, remedies: tuple[Remedy, ...]) -> None:
        for column in np.flatnonzero(self._too_filled(filled))[:1]:
            count = int(filled[:, column].sum())
            real = counted(len(filled) - count, "real value")
            raise PreparationError(
                f"{quoted(self.names[column])} has only {real}, and filling its gaps would invent "
                f"{count:,}. An answer would describe the filling and not the data. Use the real "
                "values alone, or a coarser frequency.",
                remedies,
            )

    def _costs(self, rows: int) -> list[_Cost]:
        """The single columns that cost the others most, or else the fewest that do so together."""
        lacking = self.missing[:, : len(self.panel)]
        if len(self.panel) < 2 or not lacking.any():
            return []

        def cost(columns: Any) -> _Cost:
            used = self._used(np.delete(self.missing, columns, 1), np.delete(self.rules, columns))
            return _Cost(tuple(self.names[columns]), int(used.sum()) - rows)

        worthwhile = max(1, WORTH_OFFERING * rows)
        singles = [cost([column]) for column in np.flatnonzero(lacking.any(axis=0))]
        singles.sort(key=lambda single: -single.gain)
        if singles[0].gain >= worthwhile:
            return [single for single in singles[:MOST_OFFERS] if single.gain >= worthwhile]
        alone = [self._used(lacking[:, [k]], self.rules[[k]]).sum() for k in range(len(self.panel))]
        shortest_first = np.argsort(alone, kind="stable")
        for size in range(2, len(self.panel) - 1):
            if (group := cost(shortest_first[:size])).gain >= worthwhile:
                return [group]
        return []

    def _count(self, rows: int, more: bool = False) -> str:
        unit = _UNITS.get(self.frequency, FREQUENCIES[self.frequency].unit)
        return counted(int(rows), f"more {unit}" if more else unit)

    def _without(self, costs: list[_Cost]) -> list[Remedy]:
        remedies = []
        for cost in costs:
            names = listed(cost.names, len(cost.names), 2)
            label = f"Without {names}: {self._count(cost.gain, more=True)}"
            remedies += without(self.panel, cost.names, label)
        return remedies

    def _blame(self, cost: _Cost) -> str:
        names = listed(map(quoted, cost.names), len(cost.names), 2)
        verb = "shortens" if len(cost.names) == 1 else "shorten"
        return f"{names} {verb} the common span by {self._count(cost.gain)}."

    def _gap_rule(self, rule: str, columns: Flags) -> Remedy:
        rows = self._used(self.missing, np.where(columns, rule, self.rules)).sum()
        changes = self.preparation.ruling("gaps", rule, self.names[columns])
        return Remedy(f"{_GAP_BUTTONS[rule]}: {self._count(rows)}", changes)

    def _other_gap_rules(self, columns: Flags) -> list[Remedy]:
        """The rules that these columns do not all follow, less a filling that would be refused."""
        rules = [rule for rule in _GAP_BUTTONS if (self.rules[columns] != rule).any()]
        filled = self.missing[
            self._used(self.missing, np.where(columns, "interpolate", self.rules))
        ]
        if "interpolate" in rules and self._too_filled(filled).any():
            rules.remove("interpolate")
        return [self._gap_rule(rule, columns) for rule in rules]

    def _other_stale_rules(self) -> list[Remedy]:
        stale = self.stale.any(axis=0)
        offers = {"keep": stale & self.cuts_stale, "gap": stale & ~self.cuts_stale}
        return [
            Remedy(
                _STALE_BUTTONS[rule], self.preparation.ruling("stale", rule, self.names[columns])
            )
            for rule, columns in offers.items()
            if columns.any()
        ]

    def _action(self, used: Flags, gap: Flags, inside: Flags) -> str:
        """What the rules did. Columns with different rules can make it several things."""
        within = _within_span(used)
        steps = []
        if (gap & inside & ~within).any() or not (gap & within).any():
            span = span_label(self.index[used], self.frequency)
            steps.append(f"used the longest usable stretch, {span}")
        if filled := (gap & used).sum():
            steps.append(f"filled {self._count(filled)} with straight lines")
        if dropped := (gap & within & ~used).sum():
            steps.append(f"dropped {self._count(dropped)} and joined the rest")
        action = ", then ".join(steps)
        return action[0].upper() + action[1:]

    def _cause(self, gap: Flags, most: int) -> str:
        """Which columns have the gaps, and where. A column's holidays do not count against it."""
        own = np.column_stack([gap & lacks & ~self._holidays(lacks) for lacks in self.missing.T])
        if not own.any():  # Short closures of different markets, one after another.
            own = self.missing & gap[:, None]
        names = self.names[own.any(axis=0)]
        subject = listed(map(quoted, names), len(names), max(most, 2))
        subject = f"{subject} has" if len(names) == 1 else f"{subject} have"
        stale = (own & self.stale & self.cuts_stale).any()
        empty = (own & self.empty & ~self._own_holidays()).any()
        count = len(runs(gap)[0])
        what = "a gap" if count == 1 else f"{count:,} gaps"
        lack = "no value"
        if stale:
            lack = "no value or a stale quote" if empty else "a stale repeated quote"
        if len(self.names) == 1 and self.rules[0] != "refuse":
            subject = "the series has"
        if count > most:
            longest = span_label(self.index[longest_run(gap)], self.frequency)
            return f"{subject} {what} with {lack}, the longest from {longest}"
        where = describe_runs(self.index, gap, self.frequency)
        word = "from" if count == 1 and gap.sum() > 1 else "at"
        return f"{subject} {what}, with {lack} {word} {where}"

    def _own_holidays(self) -> Flags:
        """Holidays, which inside a stale run are no gap of their own."""
        return np.column_stack([self._holidays(empty) for empty in self.empty.T])

    def _note_span(self, common: Flags, holiday: Flags, notes: list[str]) -> None:
        if trimmed := self.empty_end_rows + int((~common).sum()):
            reason = "that all the columns have in common"
            if len(self.names) == 1:
                reason = "in which the series has values"
            notes.append(
                f"Trimmed {counted(trimmed, 'row')} at the ends, to the span {reason}: "
                f"{span_label(self.index[common], self.frequency)}."
            )
        if holiday.any():
            scope = "a value" if len(self.names) == 1 else "a value in every column"
            notes.append(
                f"Skipped {counted(int(holiday.sum()), 'trading day')} without {scope}, taken to "
                f"be market holidays ({describe_runs(self.index, holiday, 'daily')})."
            )

    def _note_repeats(self, notes: list[str]) -> None:
        for column in np.flatnonzero(self.repeats.any(axis=0)):
            present = ~self.empty[:, column]
            marked = self.repeats[present, column]
            where = describe_runs(self.index[present], marked, self.frequency, 3)
            if not self.stale[:, column].any():
                reading = "It moves in rare steps throughout, so these values are kept."
            elif self.cuts_stale[column]:
                reading = "It moves freely elsewhere, so these are taken to be stale quotes."
            else:
                reading = "These look like stale quotes, and are kept as asked."
            notes.append(f"{quoted(self.names[column])} does not change at {where}. {reading}")

    def _nothing_in_common(self) -> PreparationError:
        firsts = (~self.missing).argmax(axis=0)
        lasts = len(self.index) - 1 - (~self.missing)[::-1].argmax(axis=0)
        telling = dict.fromkeys([int(lasts.argmin()), int(firsts.argmax())])
        spans = " and ".join(
            f"{quoted(self.names[column])} covers "
            + span_label(self.index[~self.missing[:, column]], self.frequency)
            for column in telling
        )
        remedies = self._without(self._costs(0))
        if not self.empty.any(axis=1).all():
            remedies += self._other_stale_rules()
        return PreparationError(
            f"The columns have no date in common: {spans}. Choose other columns, or convert them "
            "to a coarser frequency.",
            remedies,
        )


def _span(flags: Flags) -> slice:
    """From the first true value to the last."""
    where = np.flatnonzero(flags)
    return slice(where[0], where[-1] + 1) if where.size else slice(0, 0)


def _within_span(flags: Flags) -> Flags:
    within = np.zeros_like(flags)
    within[_span(flags)] = True
    return within
