"""The blocks of the Unit root analysis: the answer, the pictures behind it, and the other tests."""

from wavecore.analyses import common
from wavecore.analyses.blocks import (
    Answer,
    Beside,
    Blocks,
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
    notes,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.controls import Choice, Row
from wavecore.analyses.python import call
from wavecore.analyses.running import heavy
from wavecore.analyses.unit_root import (
    choices,
    context,
    figures,
    outlook,
    single,
    textbook,
    wording,
)
from wavecore.analyses.unit_root.settings import SingleTestSettings, UnitRootSettings
from wavecore.analyses.workspace import Workspace
from wavecore.answers.grades import GRADES
from wavecore.answers.persistence import answer
from wavecore.answers.persistence import wording as sentences
from wavecore.answers.persistence.diagnosis import Diagnosis
from wavecore.data.preparation import Prepared
from wavecore.figures.nulls import null_grid

_OBSERVATIONS_A_SECOND = 150_000
_SEASONS = {"auto": "Take out any that is found", None: "Leave in"} | {
    period: f"Take out a cycle of {period}" for period in (4, 5, 7, 12, 24, 52)
}


def cells(work: Workspace) -> Blocks:
    prepared = yield from common.choose_series(work, common.trend_choice(UnitRootSettings))
    chosen, y = work.settings(UnitRootSettings), prepared.series
    seconds = len(y) / _OBSERVATIONS_A_SECOND
    typed = prepared.as_typed.iloc[:, 0]
    found = yield from heavy("Run the tests", seconds, context.diagnosed, y, typed, chosen)
    yield _answer(found)
    yield Figure("The series", figures.answer_figure(found, prepared), selects_dates=True)
    yield choices.checks(found, prepared)
    yield from choices.stretches(found)
    yield from choices.steps(work, prepared, found)
    yield from wording.cautions(found, some_filled=prepared.nobs < len(y))
    if not found.judged.explosive_root:
        yield Beside([Section("", _spectrum(found)), Section("", _outlook(found, prepared))])
    yield Explanation("\n\n".join(sentences.METHODS))
    yield Code(_code(found, chosen), prepared.frame)
    yield Methods(wording.methods(found))
    if found.judged.explosive_root:
        return
    yield from _main_tests(found)
    yield Fold("Do the other tests agree?", _other_tests(found, chosen))
    if found.order == 0:
        # An autoregression fades too fast under a unit root, and would contradict that answer.
        yield Fold("How long do shocks last?", _fan(found))
    yield Fold(
        "The textbook view: statistics, ACF and the ADF regression", textbook.textbook(work, found)
    )
    own = work.settings(SingleTestSettings)
    yield Fold(
        "One test, your way",
        _your_way(work, found),
        exported=own != SingleTestSettings(resampling=own.resampling),
    )
    yield Link("variability", "Next: has its variability changed?")


def advanced(work: Workspace) -> Blocks:
    kind = UnitRootSettings
    draws = common.draws_choice(kind, (499, 999, 4999, 9999))
    season = Choice(kind, "season", "Seasons", _SEASONS, width=1.5)
    yield Row([season, common.alpha_choice(kind), draws, common.seed_number(kind)])


def _answer(found: Diagnosis) -> Answer:
    verdict = found.judged
    detail = f"{answer.meaning(verdict)} {answer.next_step(verdict, found.checks)}"
    numbers = answer.numbers(verdict, found.half_life)
    return Answer(found.headline, detail, numbers, verdict=found.grade, verdicts=GRADES)


def _code(found: Diagnosis, chosen: UnitRootSettings) -> str:
    """The data come prepared, so their spikes and logs have been dealt with."""
    diagnosis = call("diagnose", **chosen.options, spikes="keep")
    forecast = (
        "" if found.judged.explosive_root else "ahead = found.forecast  # In the units of y.\n"
    )
    return f"found = {diagnosis}\n{forecast}found"


def _your_way(work: Workspace, found: Diagnosis) -> Blocks:
    yield Section("", single.one_test(work, found))
    copies = single.resampling(work, found)
    yield Fold("Where do the papers' resampled p-values come from?", copies, exported=False)


def _spectrum(found: Diagnosis) -> Blocks:
    yield Heading("Why this answer?")
    yield Figure("Variance by scale", figures.spectrum_figure(found))
    yield Text(wording.read_spectrum(found))


def _outlook(found: Diagnosis, prepared: Prepared) -> Blocks:
    yield Heading("What follows?")
    yield from outlook.outlook(prepared, found.forecast)


def _fan(found: Diagnosis) -> Blocks:
    yield Figure("How a shock fades", figures.fan_figure(found.half_life))
    yield Text(wording.read_fan(found))


def _main_tests(found: Diagnosis) -> Blocks:
    if results := context.main_tests(found):
        yield Heading("The wavelet tests, beside ADF and KPSS")
        table = wording.main_table(results, found.alpha)
        yield Table("The main tests", table, wording.FORMATS, downloads=False)
        yield Note(wording.read_main_tests(found, results))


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
