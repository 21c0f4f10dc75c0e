"""The blocks of the Cointegration analysis: the answer, its picture, and the list of details."""

from wavecore.analyses import common, panels
from wavecore.analyses.blocks import (
    Answer,
    Blocks,
    Caution,
    Code,
    Fold,
    Link,
    Methods,
    Note,
    Text,
    change,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.cointegration import folds, parts, wording
from wavecore.analyses.cointegration.settings import ORDERS, CointegrationSettings
from wavecore.analyses.controls import Choice, Number, Row, Toggle
from wavecore.analyses.python import call
from wavecore.analyses.running import HEAVY_SECONDS, heavy
from wavecore.analyses.workspace import Workspace
from wavecore.answers.ties.cautions import rank_cautions
from wavecore.answers.ties.diagnosis import PanelDiagnosis, diagnose_panel
from wavecore.cointegration import johansen
from wavecore.cointegration import reduced_rank as error_correction
from wavecore.cointegration.panel import as_panel
from wavecore.cointegration.variance_ratio import LARGEST_D1, LARGEST_ORDER
from wavecore.data.preparation import Preparation, Prepared
from wavecore.errors import InputError
from wavecore.wavelets.correlation import average_correlation
from wavecore.wavelets.filters import WAVELETS


def cells(work: Workspace) -> Blocks:
    prepared = yield from panels.choose_panel(work)
    if prepared is None:
        return
    chosen = work.settings(CointegrationSettings)
    seconds = folds.rank_seconds(prepared.frame.shape, chosen.draws)
    picture = [
        panels.panel_picture(prepared, chosen.one_scale),
        *common.stretch_notes(work, prepared),
    ]
    if seconds > HEAVY_SECONDS:
        # The answer may wait for a button, and the series should be seen before it is pressed.
        yield from picture
        picture = []
    try:
        panel = cached(as_panel, prepared.frame)
        found = yield from heavy("Find the rank", seconds, diagnose_panel, panel, **chosen.options)
    except InputError:
        yield from picture
        raise
    short_run = _short_run(prepared, found.rank)
    yield Answer(found.headline, found.evidence if found.rank else f"{found.evidence} {short_run}")
    yield from picture
    yield from _cautions(prepared, found)
    if found.rank:
        yield Text(short_run)
    scale = Toggle(CointegrationSettings, "one_scale", "Draw them on one scale")
    yield Row([scale, Link("correlation", "Short-run correlation"), Link("data", "Other data")])
    yield Code(call("diagnose_panel", "frame", **chosen.options), prepared.frame)
    yield Methods(wording.methods(found))
    yield Fold("How many relations, and do the other tests agree?", folds.ranks(found, chosen))
    yield Fold("Does each series wander?", folds.integration(found))
    yield Fold("What drives them, and what ties them?", folds.structure(found, chosen))
    if panel.count > 2:
        yield Fold("Which pairs are tied?", folds.pairs(found, chosen))
    yield Fold("Is one series tied to the rest?", folds.residual(found, chosen))
    yield Fold("When were they tied?", parts.rolling(prepared, chosen))
    yield Fold(
        "Before and after a date", parts.around(prepared, chosen), exported=chosen.split is not None
    )
    if work.data.frame.shape[1] > 2:
        yield Fold(
            "Compare groups of columns", parts.groups(work), exported=chosen.groups is not None
        )
    yield Fold("Examples, and your own CDS files", panels.examples(), exported=False)


def _short_run(prepared: Prepared, rank: int) -> str:
    try:
        by_scale = cached(average_correlation, prepared.frame, levels=1)
    except InputError:
        return ""
    return wording.short_run(by_scale.iloc[0], prepared.frame.shape[1], tied=rank > 0)


def _cautions(prepared: Prepared, found: PanelDiagnosis) -> Blocks:
    answer = found.answer
    if found.trend_caution:
        cure = change("Allow for a constant alone", CointegrationSettings, trend="c")
        yield Caution(found.trend_caution, actions=[cure])
    for text in cached(rank_cautions, found.panel, answer.relations, found.alpha, answer.settings):
        yield Caution(text)
    if prepared.transform not in ("level", "log"):
        yield Caution(
            "Cointegration is about levels, and these are changes or growth rates.",
            actions=[change("Use the levels", Preparation, transform="auto")],
        )


def advanced(work: Workspace) -> Blocks:
    kind = CointegrationSettings
    draws = common.draws_choice(kind, (None, 499, 999, 4999, 9999, 49_999))
    yield Row(
        [common.trend_choice(kind), common.alpha_choice(kind), draws, common.seed_number(kind)]
    )
    yield Note("The choices below change the tests beside the answer, and not the answer itself.")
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
    cases = {key: case.label for key, case in error_correction.CASES.items()}
    yield Choice(kind, "johansen_trend", "Johansen's case", {None: "As for the answer"} | cases)
    statistics = {key: name.capitalize() for key, name in error_correction.STATISTICS.items()}
    rules = {rule: f"By {name}" for rule, name in error_correction.LAG_RULES.items()}
    lags = {count: str(count) for count in range(johansen.MAX_LAGS + 1)}
    yield Row(
        [
            Choice(kind, "johansen_statistic", "Johansen's statistic", statistics),
            Choice(kind, "johansen_lags", "Johansen's lags", rules | lags, term="Lags"),
            Choice(kind, "johansen_method", "Johansen's p-values", wording.JOHANSEN_METHODS),
        ]
    )
