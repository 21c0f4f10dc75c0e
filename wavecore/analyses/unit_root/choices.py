"""The buttons beneath the answer: its checks, its stretches, and the steps before the test."""

from collections.abc import Iterator

import pandas as pd

from wavecore.analyses import common
from wavecore.analyses.blocks import Action, Blocks, Checks, Note, change
from wavecore.analyses.running import remedy_actions
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.analyses.workspace import Workspace
from wavecore.answers.persistence import wording as sentences
from wavecore.answers.persistence.diagnosis import Diagnosis
from wavecore.data.preparation import Preparation, Prepared
from wavecore.limits import MIN_TEST_OBSERVATIONS
from wavecore.timeline import iso_dates

_UNDO = {
    "logs": change("Undo logs", Preparation, transform="level"),
    "season": change("Leave the season in", UnitRootSettings, season=None),
    "trend": change("Drop the trend", UnitRootSettings, trend="c"),
}
_TAKE_LOGS = change("Take logs", Preparation, transform="log")
_ALLOW_TREND = change("Allow for a trend", UnitRootSettings, trend="ct")
_TAKE_SEASON = change("Take the season out", UnitRootSettings, season="auto")


def checks(found: Diagnosis, prepared: Prepared) -> Checks:
    """The strip of checks, any dissent first. A click applies one that is the user's to choose."""
    actions = {
        check.kind: change(check.label, UnitRootSettings, **check.options)
        for check in found.checks
        if check.kind in ("trend", "season")
    }
    if prepared.transform == "level":
        actions["logs"] = _TAKE_LOGS
    if prepared.spike_remedies:
        actions["spikes"] = remedy_actions(prepared.spike_remedies)[0]
    return Checks(sorted(found.checks, key=lambda check: check.agrees), actions)


def stretches(found: Diagnosis) -> Blocks:
    """The dates of any breaks, with a button to test each stretch that is long enough."""
    breaks, series = found.judged.breaks, found.judged.series
    if not breaks:
        return
    edges, actions = [0, *breaks.positions, len(series.values)], []
    for k in range(len(edges) - 1):
        first, last = edges[k], edges[k + 1] - 1
        ends = dict(zip(("start", "end"), _range_ends(series.index[[first, last]]), strict=True))
        # The outer ends stay as the user has them.
        if k == 0:
            del ends["start"]
        if k == len(breaks.positions):
            del ends["end"]
        label = f"Test {series.place(first)} to {series.place(last).removeprefix('observation ')}"
        if len(breaks.positions) == 1:
            label = ("Test the part before", "Test the part after")[k]
        if last - first + 1 >= MIN_TEST_OBSERVATIONS:
            actions.append(change(label, Preparation, **ends))
    yield Note(sentences.break_dates(breaks, series), actions)


def _range_ends(index: pd.Index) -> list[str]:
    """Dates or row numbers, as the ends of a range of dates are written."""
    return iso_dates(index) if isinstance(index, pd.DatetimeIndex) else [str(row) for row in index]


def steps(work: Workspace, prepared: Prepared, found: Diagnosis) -> Blocks:
    """All that was done before the test, or left undone, in one note with a button for each."""
    notes = [x for x in common.stretch_notes(work, prepared) if isinstance(x, Note)]
    notes += _own_steps(prepared, found)
    if notes:
        actions: list[Action] = [action for note in notes for action in note.actions]
        yield Note(" ".join(note.text for note in notes if note.text), actions)


def _own_steps(prepared: Prepared, found: Diagnosis) -> Iterator[Note]:
    taken = [step for step in found.steps if step.kind != "spikes"]
    if prepared.transform == "log":
        taken.insert(0, sentences.LOGS_TAKEN)
    for step in taken:
        yield Note(step.text, [_UNDO[step.kind]] if step.kind in _UNDO else [])
    if "changing_variance" in found.findings and not found.breaks:
        yield Note("The test allows for the turbulent stretch.")
    if "logs" in found.findings and prepared.transform == "level":
        yield Note("Logs would suit it, since it moves by percentages.", [_TAKE_LOGS])
    if "seasonality" in found.findings and not found.judged.seasons:
        yield Note("Its season is left in, which may mislead the tests.", [_TAKE_SEASON])
    if "trend" in found.findings:
        yield Note("Its trend is left out, which tests take for a unit root.", [_ALLOW_TREND])
