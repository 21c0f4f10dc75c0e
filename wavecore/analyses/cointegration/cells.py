"""The blocks of the Cointegration analysis: the answer, its picture, the tie, and the details."""

from wavecore.analyses import common, panels
from wavecore.analyses.blocks import (
    Answer,
    Blocks,
    Caution,
    Checks,
    Code,
    Fold,
    Link,
    Methods,
    Note,
    Section,
    change,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.cointegration import folds, parts, tie, wording
from wavecore.analyses.cointegration.settings import LAGS, ORDERS, CointegrationSettings
from wavecore.analyses.controls import Choice, Number, Row, Toggle
from wavecore.analyses.python import call
from wavecore.analyses.running import HEAVY_SECONDS, heavy
from wavecore.analyses.workspace import Workspace
from wavecore.answers.persistence.drift import AUTO
from wavecore.answers.ties.cautions import GROWTH_IN_LEVELS
from wavecore.answers.ties.diagnosis import PanelDiagnosis, diagnose_panel
from wavecore.answers.ties.grades import GRADES, NO_TIE, PERHAPS, STATIONARY
from wavecore.cointegration import johansen, reduced_rank
from wavecore.cointegration.variance_ratio import LARGEST_D1, LARGEST_ORDER
from wavecore.data.preparation import Preparation, Prepared
from wavecore.errors import InputError
from wavecore.wavelets.correlation import average_correlation
from wavecore.wavelets.filters import WAVELETS


def cells(work: Workspace) -> Blocks:
    prepared = yield from panels.choose_panel(work)
    if prepared is None:
        return
    chosen, frame = work.settings(CointegrationSettings), prepared.frame
    seconds = folds.rank_seconds(frame.shape, chosen.draws)
    picture = [panels.panel_picture(prepared, chosen.one_scale and not panels.alike(prepared))]
    if seconds > HEAVY_SECONDS:
        # The answer may wait for a button, and the series should be seen before it is pressed.
        yield from picture
        picture = []
    try:
        found = yield from heavy("Find the rank", seconds, diagnose_panel, frame, **chosen.options)
    except InputError:
        yield from picture
        yield from common.stretch_notes(work, prepared)
        raise
    numbers = wording.numbers(found, prepared.frequency)
    yield Answer(found.headline, found.evidence, numbers, found.grade, GRADES)
    yield from picture
    yield _strip(found, chosen)
    yield from common.stretch_notes(work, prepared)
    yield from _cautions(work, prepared, found)
    yield Methods(wording.methods(found))
    code = Code(call("diagnose_panel", "frame", **chosen.options), frame)
    if found.model is not None or chosen.shown_rank:
        yield Section("", tie.blocks(found, prepared, chosen, code))
    else:
        yield code
    yield Fold("Eroğlu's wavelet test, and the other tests", folds.other_tests(found, chosen))
    if folds.orders_in_doubt(found):
        yield Fold("Does each series wander? The bounds test", folds.orders(found, chosen))
    else:
        yield Fold("Does each series wander?", folds.orders(found, chosen))
    if found.panel.count > 2:
        yield Fold("Which pairs are tied?", folds.pairs(found, prepared, chosen))
    yield Fold("When were they tied?", parts.over_time(prepared, chosen))
    if work.data.frame.shape[1] > 2:
        exported = chosen.groups is not None
        yield Fold("Compare groups of columns", parts.groups(work), exported=exported)
    yield Row([Link("correlation", "Short-run correlation"), Link("data", "Other data")])


def _strip(found: PanelDiagnosis, chosen: CointegrationSettings) -> Checks:
    """A click makes a search the main one, unless it is already."""
    actions = {
        check.kind: change(check.label, CointegrationSettings, **check.options)
        for check in found.checks
        if check.options and check.kind != chosen.lags
    }
    return Checks(found.checks, actions)


def _cautions(work: Workspace, prepared: Prepared, found: PanelDiagnosis) -> Blocks:
    chosen = work.settings(CointegrationSettings)
    if found.grade == PERHAPS:
        yield Note(wording.HOW_OFTEN_PERHAPS)
    if found.steps:
        yield Note(" ".join(found.steps))
    if chosen.trend != AUTO:
        undo = change("Let the data choose", CointegrationSettings, trend=AUTO)
        yield Note(f"You chose to allow for {wording.TERMS[chosen.trend]}.", [undo])
    if found.grade == NO_TIE:
        try:
            fastest = cached(average_correlation, found.series, levels=1).iloc[0]
        except InputError:
            pass
        else:
            yield Note(wording.short_run(fastest, found.panel.count))
    if prepared.transform not in ("level", "log"):
        yield Caution(
            "Cointegration is about levels, and these are changes or growth rates.",
            actions=[change("Use the levels", Preparation, transform=AUTO)],
        )
    for text in () if found.grade == STATIONARY else found.cautions:
        if text != GROWTH_IN_LEVELS:
            yield Caution(text)
        elif prepared.transform == "level":
            yield Caution(text, actions=[change("Take logs", Preparation, transform="log")])


def advanced(work: Workspace) -> Blocks:
    kind = CointegrationSettings
    draws = common.draws_choice(kind, (None, 499, 999, 4999, 9999, 49_999))
    terms = {AUTO: "What the data suggest"} | {k: x.capitalize() for k, x in wording.TERMS.items()}
    yield Row(
        [
            Choice(kind, "trend", "Allow for", terms, term="Deterministic terms"),
            Choice(kind, "lags", "Main search", LAGS, term="Lags"),
            common.alpha_choice(kind),
        ]
    )
    shown: dict[int | None, str] = {None: "As many as were found"}
    shown |= {rank: str(rank) for rank in range(1, len(panels.chosen_columns(work)))}
    relations = Choice(kind, "shown_rank", "Relations in the model", shown)
    yield Row([relations, draws, common.seed_number(kind)])
    yield Toggle(kind, "one_scale", "Draw series of unlike sizes on one scale")
    yield Note("The choices below change the published tests in the first fold, not the answer.")
    filters, resampling = WAVELETS | {None: "None (Nielsen's test)"}, {None: "The same, or Haar"}
    yield Row(
        [
            Choice(kind, "wavelet", "Wavelet filter", filters, term="Wavelet filter"),
            Choice(kind, "wavestrap_wavelet", "Wavestrap filter", resampling | WAVELETS),
        ]
    )
    given = work.settings(kind).order == "given"
    yield Row(
        [
            Number(
                kind, "d1", "Fractional order d₁", 0.01, LARGEST_D1, 0.05, term="Fractional order"
            ),
            Choice(kind, "order", "Order of integration", ORDERS, term="Order of integration"),
            Number(kind, "d", "Given d", 0.51, LARGEST_ORDER, 0.05, disabled=not given),
        ]
    )
    cases = {key: case.label for key, case in reduced_rank.CASES.items()}
    yield Choice(kind, "johansen_trend", "Johansen's case", {None: "As for the answer"} | cases)
    statistics = {key: name.capitalize() for key, name in reduced_rank.STATISTICS.items()}
    rules = {rule: f"By {name}" for rule, name in reduced_rank.LAG_RULES.items()}
    lags = {count: str(count) for count in range(johansen.MAX_LAGS + 1)}
    yield Row(
        [
            Choice(kind, "johansen_statistic", "Johansen's statistic", statistics),
            Choice(kind, "johansen_lags", "Johansen's lags", rules | lags, term="Lags"),
            Choice(kind, "johansen_method", "Johansen's p-values", wording.JOHANSEN_METHODS),
        ]
    )
