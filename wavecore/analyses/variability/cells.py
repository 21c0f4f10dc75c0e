"""The blocks of the Variability analysis."""

from typing import Any

from wavecore.analyses import common
from wavecore.analyses.blocks import (
    Action,
    Answer,
    Blocks,
    Caution,
    Checks,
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
from wavecore.analyses.running import HEAVY_SECONDS, heavy, remedy_actions
from wavecore.analyses.variability import figures, folds, wording
from wavecore.analyses.variability.settings import STEPS, VariabilitySettings
from wavecore.analyses.variability.tested import LEVELS, Tested, series_to_test
from wavecore.analyses.workspace import Workspace
from wavecore.answers.variability import wording as readings
from wavecore.answers.variability.answer import GRADES, Variability
from wavecore.answers.variability.doubts import Quotes
from wavecore.answers.variability.evidence import Evidence, weigh
from wavecore.answers.variability.periods import find_path
from wavecore.data.conversion import coarser_frequencies
from wavecore.data.preparation import Prepared
from wavecore.data.wording import counted
from wavecore.stationarity import garch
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
    prepared, y = tested.prepared, tested.series
    yield from common.describe(work, prepared)
    quotes = Quotes.of_column(y)
    try:
        levels = chosen.levels or default_levels(len(quotes.live.values), chosen.wavelet)
        checked(quotes.live, chosen.wavelet, range(1, levels + 1))
    except TooStill as error:
        yield Problem(str(error), _coarser(prepared))
        return
    path = cached(find_path, quotes.live.values)
    periods = path.to_frame(y.index, quotes.stale)
    picture = Figure("The series", figures.periods_figure(prepared, periods), selects_dates=True)

    # The periods cost nothing, so they are shown while a long test waits for its button.
    arguments = y, tested.as_typed, chosen.alpha
    seconds = (3 if prepared.spikes else 2) * folds.run_seconds(len(y), chosen.draws)
    waits = seconds > HEAVY_SECONDS and not is_cached(call_key(weigh, *arguments, **chosen.options))
    if waits:
        yield Text(readings.read_path(path, quotes.live))
        yield picture
        yield from _steps_taken(work, tested, quotes)
        yield Note(wording.WAITING, _coarser(prepared, " for a quicker test"))
    evidence = yield from heavy("Run the tests", seconds, weigh, *arguments, **chosen.options)
    answer, found = Variability(evidence), evidence.found
    yield Answer(answer.headline, answer.detail, answer.numbers, answer.grade, GRADES)
    if not waits:
        yield picture
    keep = dict(zip(["spikes"], remedy_actions(prepared.spike_remedies), strict=False))
    yield Checks(answer.checks, keep)
    if not waits:
        yield from _steps_taken(work, tested, quotes)
    yield from _cautions(evidence)

    yield Methods(wording.methods(evidence, chosen))
    if len(periods) > 1:
        yield Fold("When was it calm, and when turbulent?", folds.periods(periods, prepared))
    yield Fold("Which swings have changed?", folds.levels(found, y, chosen))
    if len(quotes.live.values) >= garch.MIN_OBSERVATIONS:
        yield Fold("Is it more than passing bursts explain?", folds.bursts(evidence, y, chosen))
    if len(found.levels) > 1:
        yield Fold("Have fast and slow swings changed alike?", folds.contrasts(found, y, chosen))
    yield Fold("How smooth should the line be?", folds.spans(found, chosen), exported=False)


def _cautions(evidence: Evidence) -> Blocks:
    """The doubts that no check has settled."""
    if evidence.season and "season" not in evidence.variants:
        frequency = evidence.quotes.live.frequency
        yield Caution(readings.seasonal(evidence.season, frequency), "Seasonality")
    if evidence.heavy_share and evidence.rejects and evidence.bursts is None:
        yield Caution(readings.heavy_tails(evidence.heavy_share), "Heavy tails")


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


def _steps_taken(work: Workspace, tested: Tested, quotes: Quotes) -> Blocks:
    """What was done to the series, and what was not done that it needs."""
    prepared = tested.prepared
    if tested.wandering and not tested.stepped:
        cure = change("Test its changes", VariabilitySettings, as_it_is=False, step="auto")
        cures = [cure] if prepared.transform in LEVELS else []
        yield Caution(readings.no_fixed_mean(tested.wandering), "The result may mislead", cures)
    if count := figures.count_off_chart(prepared):
        yield Note(f"The chart cuts off {counted(count, 'value')}, to keep the rest legible.")
    if quotes.stale.any():
        yield Note(readings.stale(quotes))
    yield from common.stretch_notes(work, prepared)
    if sentence := wording.own_steps(tested):
        own = f"Use {tested.shared.frequency} data"
        can_undo = tested.converted and len(tested.shared.frame) <= MAX_OBSERVATIONS
        yield Note(sentence, [change(own, VariabilitySettings, frequency=None)] if can_undo else [])
