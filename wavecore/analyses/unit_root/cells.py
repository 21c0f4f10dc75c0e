"""The blocks of the Unit root analysis: the answer, the pictures behind it, and the other tests."""

from wavecore.analyses import common
from wavecore.analyses.blocks import (
    Action,
    Answer,
    Beside,
    Blocks,
    Caution,
    Code,
    Explanation,
    Figure,
    Fold,
    Heading,
    Link,
    Methods,
    Note,
    Section,
    Table,
    Text,
    change,
    notes,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.controls import Choice, Row
from wavecore.analyses.python import call
from wavecore.analyses.running import heavy
from wavecore.analyses.unit_root import context, figures, single, wording
from wavecore.analyses.unit_root.settings import SingleTestSettings, UnitRootSettings
from wavecore.analyses.workspace import Workspace
from wavecore.answers.persistence import wording as sentences
from wavecore.answers.persistence.diagnosis import Diagnosis, diagnose
from wavecore.data.preparation import Preparation, Prepared
from wavecore.figures.nulls import null_grid

_OBSERVATIONS_A_SECOND = 150_000
_UNDO = {
    "logs": change("Undo logs", Preparation, transform="level"),
    "season": change("Leave the season in", UnitRootSettings, season=None),
    "trend": change("Drop the trend", UnitRootSettings, trend="c"),
}
_REMEDIES = {
    "logs": change("Take logs", Preparation, transform="log"),
    "trend": change("Allow for a trend", UnitRootSettings, trend="ct"),
    "seasonality": change("Take the season out", UnitRootSettings, season="auto"),
}
_SEASONS = {"auto": "Take out any that is found", None: "Leave in"} | {
    period: f"Take out a cycle of {period}" for period in (4, 5, 7, 12, 24, 52)
}


def cells(work: Workspace) -> Blocks:
    prepared = yield from common.choose_series(work, common.trend_choice(UnitRootSettings))
    chosen, y = work.settings(UnitRootSettings), prepared.series
    seconds = len(y) / _OBSERVATIONS_A_SECOND
    found = yield from heavy("Run the tests", seconds, diagnose, y, **chosen.options)
    yield Answer(found.headline, wording.answer_detail(found))
    yield Figure("The series", figures.answer_figure(found, prepared), selects_dates=True)
    yield from _steps(found, prepared)
    yield from common.stretch_notes(work, prepared)
    yield Text(f"{found.integration} {found.advice}")
    yield from _cautions(found, prepared)
    yield Beside([Section("", _spectrum(found)), Section("", _fan(found))])
    yield Explanation(f"{sentences.METHOD}\n\n{sentences.HALF_LIFE_METHOD}")
    yield Code(call("diagnose", **chosen.options), prepared.frame)
    yield Methods(wording.methods(found))
    yield from _papers_tests(found)
    yield Fold("Do the other tests agree?", _other_tests(found, chosen))
    own = work.settings(SingleTestSettings)
    yield Fold(
        "One test, your way",
        single.one_test(work, found),
        exported=own != SingleTestSettings(resampling=own.resampling),
    )
    copies = single.resampling(work, found)
    yield Fold("Where do the papers' resampled p-values come from?", copies, exported=False)
    yield Link("variability", "Next: has its variability changed?")


def advanced(work: Workspace) -> Blocks:
    kind = UnitRootSettings
    draws = common.draws_choice(kind, (499, 999, 4999, 9999))
    season = Choice(kind, "season", "Seasons", _SEASONS, width=1.5)
    yield Row([season, common.alpha_choice(kind), draws, common.seed_number(kind)])


def _steps(found: Diagnosis, prepared: Prepared) -> Blocks:
    """What was done before the test, with a button to undo each step."""
    steps = list(found.steps)
    if prepared.transform == "log":
        steps.insert(0, sentences.LOGS_TAKEN)
    if steps:
        undo = [_UNDO[step.kind] for step in steps if step.kind in _UNDO]
        yield Note(" ".join(step.text for step in steps), undo)


def _cautions(found: Diagnosis, prepared: Prepared) -> Blocks:
    for kind, finding in found.findings.items():
        if kind == "seasonality" and found.judged.seasons:
            continue  # It is among the steps.
        actions: list[Action] = []
        if kind in _REMEDIES and (kind != "logs" or prepared.transform == "level"):
            actions.append(_REMEDIES[kind])
        if kind == "break":
            actions += _either_side(found, finding.marks[0].start)
        yield Caution(finding.text, wording.CAUTION_TITLES[kind], actions)


def _either_side(found: Diagnosis, last: object) -> list[Action]:
    before, after = context.dates_around(found.series.index, last)
    return [
        change("Test the part before", Preparation, end=before),
        change("Test the part after", Preparation, start=after),
    ]


def _spectrum(found: Diagnosis) -> Blocks:
    yield Heading("Why this answer?")
    yield Figure("Variance by scale", figures.spectrum_figure(found))
    yield Text(wording.read_spectrum(found))


def _fan(found: Diagnosis) -> Blocks:
    yield Heading("How long do shocks last?")
    yield Figure("How a shock fades", figures.fan_figure(found.half_life))
    yield Text(wording.read_fan(found))


def _papers_tests(found: Diagnosis) -> Blocks:
    if results := context.papers_tests(found):
        yield Heading("The wavelet and variance-ratio tests")
        table = wording.papers_table(results, found.alpha)
        yield Table("The papers' tests", table, wording.FORMATS, downloads=False)
        yield Note(wording.PAPERS_NOTE)


def _other_tests(found: Diagnosis, chosen: UnitRootSettings) -> Blocks:
    rates = cached(context.false_alarms, found.series, found.trend, chosen.alpha, chosen.seed)
    yield Text(wording.read_agreement(found, rates))
    yield Table("Unit-root tests", wording.results_table(found, rates), wording.FORMATS)
    yield notes(wording.table_notes(found))
    yield Table("Settings of the tests", wording.settings_table(found), wording.FORMATS)
    yield Note(wording.read_trend(found))
    if others := list(context.compared_tests(found).values()):
        yield Figure("Null distributions", null_grid(others, chosen.alpha))
        yield Text(
            "Each grey curve shows where a statistic would fall if its null were true. A test "
            "rejects when the mark for your series stands in the hatched region, or points past it."
        )
