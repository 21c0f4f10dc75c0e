"""The second screen: the relation as an equation, its gap, who adjusts, and the common trend."""

from wavecore.analyses.blocks import (
    Blocks,
    Caution,
    Code,
    Explanation,
    Figure,
    Heading,
    Methods,
    Note,
    Text,
    change,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.cointegration import figures, tables, tie_wording
from wavecore.analyses.cointegration.settings import CointegrationSettings
from wavecore.analyses.cointegration.tie_wording import Reading
from wavecore.analyses.controls import Choice
from wavecore.analyses.python import call
from wavecore.answers.ties.candidate import tie_model
from wavecore.answers.ties.diagnosis import PanelDiagnosis
from wavecore.answers.ties.grades import TIED
from wavecore.cointegration.correction_result import ErrorCorrection
from wavecore.data.preparation import Prepared

MOST_TRENDS_DRAWN = 3


def _model(found: PanelDiagnosis, chosen: CointegrationSettings) -> ErrorCorrection:
    """The answer's own model, unless the user has asked for another rank or left-hand series."""
    weighed, panel = found.weighed, found.panel
    first = chosen.dependent if chosen.dependent in panel.names else None
    if found.model is not None and not chosen.shown_rank:
        if first in (None, found.model.panel.names[0]) or first not in weighed.members:
            return found.model
        names, rank = weighed.members, found.model.rank
    else:
        names, rank = panel.names, min(chosen.shown_rank or 1, panel.count - 1)
    trim = not chosen.shown_rank
    return cached(
        tie_model, panel, names, weighed.model_trend, rank, found.seed, first=first, trim=trim
    )


def blocks(
    found: PanelDiagnosis, prepared: Prepared, chosen: CointegrationSettings, answer: Code
) -> Blocks:
    """The model's blocks. Their Python goes on from the ``answer``'s."""
    model = _model(found, chosen)
    reading = Reading.of(model, prepared)
    yield Heading("What ties them" if found.grade == TIED else "What ties them, if anything does")
    if chosen.shown_rank:
        undo = change("Use the rank found", CointegrationSettings, shown_rank=None)
        text = f"This model has the rank that you chose, {model.rank}, and all the series."
        if found.model is None:
            yield Caution(f"{text} No tie was found, so it may be spurious.", actions=[undo])
        else:
            yield Note(text, [undo])
    for position in range(model.rank):
        yield Text(model.equation(position, "log " if reading.logs else ""))
    yield from _left_out(found, model)
    yield Note(reading.equation_note())
    yield Figure("The gap", figures.gap_figure(reading.gaps(), reading.gap_unit))
    yield from map(Text, reading.gap_sentences())
    yield Heading("Who adjusts")
    yield Text(reading.adjustment_sentences())
    yield tables.model_table(model)
    yield Note(tie_wording.table_note(model))
    if model.panel.count - model.rank <= MOST_TRENDS_DRAWN:
        yield Figure("The common trend", figures.trend_figure(model))
        yield Note(reading.trend_sentence())
    names = found.weighed.members if not chosen.shown_rank else found.panel.names
    label = "Series on the left of the equation"
    yield Choice(CointegrationSettings, "dependent", label, names, value=model.panel.names[0])
    yield Explanation(tie_wording.EXPLAINED)
    options = {key: model.settings[key] for key in ("rank", "trend", "lags")}
    series = f"found.series[{list(model.panel.names)!r}]"
    fit = call("error_correction", series, **options, rng=model.seed)
    yield Code(f"found = {answer.source}\nmodel = {fit}\nfound, model", answer.data)
    yield Methods(tie_wording.methods(model))


def _left_out(found: PanelDiagnosis, model: ErrorCorrection) -> Blocks:
    absent = [name for name in found.panel.names if name not in model.panel.names]
    if absent:
        rank = model.rank + len(found.weighed.alone)
        keep = change("Keep all the series", CointegrationSettings, shown_rank=rank)
        yield Note(tie_wording.left_out(absent, found.weighed.alone), [keep])
