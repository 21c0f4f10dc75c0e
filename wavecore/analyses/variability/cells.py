"""The blocks of the Variability analysis."""

from typing import Any

from wavecore.analyses import common
from wavecore.analyses.blocks import (
    Action,
    Answer,
    Blocks,
    Caution,
    Figure,
    Fold,
    Methods,
    Note,
    Problem,
    Text,
    change,
)
from wavecore.analyses.cache import cached, call_key, is_cached
from wavecore.analyses.controls import Choice, Row, Toggle
from wavecore.analyses.running import HEAVY_SECONDS, heavy
from wavecore.analyses.variability import figures, folds, wording
from wavecore.analyses.variability.settings import STEPS, VariabilitySettings
from wavecore.analyses.variability.tested import LEVELS, Tested, series_to_test
from wavecore.analyses.workspace import Workspace
from wavecore.answers.variability import wording as readings
from wavecore.answers.variability.cautions import find_cautions
from wavecore.answers.variability.periods import find_path
from wavecore.data.conversion import coarser_frequencies
from wavecore.data.preparation import Prepared
from wavecore.data.wording import counted
from wavecore.stationarity import garch
from wavecore.stationarity.bootstrap import every_level, every_panel
from wavecore.stationarity.requirements import (
    MAX_LEVEL,
    MAX_OBSERVATIONS,
    TooStill,
    checked,
    default_levels,
)

_AS_IT_IS = "as_it_is"


def cells(work: Workspace) -> Blocks:
    chosen = work.settings(VariabilitySettings)
    yield common.series_row(work, _step_choice(work, chosen))
    step = None if chosen.as_it_is else chosen.step
    tested = cached(series_to_test, work.data, work.preparation, step, chosen.frequency)
    prepared, y = tested.prepared, tested.prepared.series
    yield from common.describe(work, prepared)
    try:
        levels = chosen.levels or default_levels(len(y), chosen.wavelet)
        series = checked(y, chosen.wavelet, range(1, levels + 1))
    except TooStill as error:
        yield Problem(str(error), _coarser(prepared))
        return
    path = cached(find_path, series.values)

    picture = Figure("The series", figures.periods_figure(prepared, path), selects_dates=True)

    # The periods cost nothing, so they are shown while a long test waits for its button.
    seconds = 2 * folds.run_seconds(len(y), chosen.draws)
    waits = seconds > HEAVY_SECONDS and not is_cached(call_key(every_panel, y, **chosen.options))
    if waits:
        yield Text(readings.read_path(path, series))
        yield Note(wording.WAITING, _coarser(prepared, " for a quicker test"))
        yield picture
    found = yield from heavy("Run the tests", seconds, every_panel, y, **chosen.options)
    bursts, long_enough = None, len(y) >= garch.MIN_OBSERVATIONS
    if long_enough and found.overall.rejects(chosen.alpha):
        bursts = cached(every_level, y, null="garch", **chosen.options)
    yield Answer(*readings.read_answer(found, bursts, path, chosen.alpha))
    if not waits:
        yield picture
    yield from _steps_taken(work, tested)

    for title, sentence in find_cautions(found).items():
        yield Caution(sentence, title)
    yield Note(readings.NOT_A_UNIT_ROOT_TEST)
    yield Methods(wording.methods(found, chosen))
    if path.turbulent:
        yield Fold("When was it calm, and when turbulent?", folds.periods(path, series))
    yield Fold("Which swings have changed?", folds.levels(found, prepared, chosen))
    if long_enough:
        yield Fold("Is it more than passing bursts explain?", folds.bursts(prepared, chosen))
    if len(found.levels) > 1:
        contrasts = folds.contrasts(found, prepared, chosen)
        yield Fold("Have fast and slow swings changed alike?", contrasts)
    yield Fold("How smooth should the line be?", folds.spans(found, chosen), exported=False)


def advanced(work: Workspace) -> Blocks:
    kind = VariabilitySettings
    levels = {None: "Automatic"} | {level: str(level) for level in range(1, MAX_LEVEL + 1)}
    coarser = coarser_frequencies(work.preparation.frequency or work.data.frequency)
    frequencies = {None: "As prepared"} | {name: name.capitalize() for name in coarser}
    yield Row(
        [
            common.wavelet_choice(kind),
            Choice(kind, "levels", "Levels", levels, term="Level"),
            Choice(kind, "frequency", "Frequency, for this page", frequencies),
        ]
    )
    draws = common.draws_choice(kind, (199, 499, 999, 4999))
    yield Row([common.alpha_choice(kind), draws, common.seed_number(kind)])
    span = work.settings(kind).span
    yield Toggle(kind, "fix_span", f"Use my span ({span}) in the tests", term="Span")


def _step_choice(work: Workspace, chosen: VariabilitySettings) -> Choice:
    def store(step: str) -> dict[str, Any]:
        return {"as_it_is": True} if step == _AS_IT_IS else {"as_it_is": False, "step": step}

    has_no_step = work.preparation.transform not in (*LEVELS, "auto")
    return Choice(
        VariabilitySettings,
        "step",
        "Test",
        STEPS | {_AS_IT_IS: "The series as it is"},
        value=_AS_IT_IS if chosen.as_it_is or has_no_step else chosen.step,
        store=store,
        disabled=has_no_step,
        help="The test needs a fixed mean, so a series that trends or wanders is taken to its "
        "changes. This choice affects no other page.",
    )


def _coarser(prepared: Prepared, reason: str = "") -> list[Action]:
    return [
        change(f"Use {target} data{reason}", VariabilitySettings, frequency=target)
        for target in coarser_frequencies(prepared.frequency)[:1]
    ]


def _steps_taken(work: Workspace, tested: Tested) -> Blocks:
    """What was done to the series, and what was not done that it needs."""
    prepared = tested.prepared
    if tested.wandering and not tested.stepped:
        cure = change("Test its changes", VariabilitySettings, as_it_is=False, step="auto")
        cures = [cure] if prepared.transform in LEVELS else []
        yield Caution(tested.wandering.reason, "The result may mislead", cures)
    if count := figures.count_off_chart(prepared):
        yield Note(f"The chart cuts off {counted(count, 'spike')}, to keep the rest legible.")
    yield from common.stretch_notes(work, prepared)
    if sentence := wording.own_steps(tested):
        own = f"Use {tested.shared.frequency} data"
        can_undo = tested.converted and len(tested.shared.frame) <= MAX_OBSERVATIONS
        yield Note(sentence, [change(own, VariabilitySettings, frequency=None)] if can_undo else [])
