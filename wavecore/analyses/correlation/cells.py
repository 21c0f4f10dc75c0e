"""The blocks of the Correlation analysis."""

from typing import Any

import pandas as pd

from wavecore.analyses import common, panels
from wavecore.analyses.blocks import (
    Beside,
    Blocks,
    Code,
    Explanation,
    Figure,
    Fold,
    Link,
    Methods,
    Section,
    Table,
    Text,
    notes,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.controls import Choice, Row
from wavecore.analyses.correlation import figures, wording
from wavecore.analyses.correlation.settings import CorrelationSettings
from wavecore.analyses.maps import WideFigure, patch_table, try_map
from wavecore.analyses.python import call
from wavecore.analyses.workspace import Workspace
from wavecore.answers.maps.coherence import WaveletCoherence, wavelet_coherence
from wavecore.answers.maps.signs import signed_correlation
from wavecore.answers.maps.wording import other_patches
from wavecore.data.preparation import Prepared
from wavecore.errors import InputError
from wavecore.figures.maps import coherence_figure
from wavecore.figures.series import Mark
from wavecore.inference.result import format_pvalue
from wavecore.timeline import date_label
from wavecore.wavelets.correlation import pair_correlations
from wavecore.wavelets.correlation_over_time import (
    correlation_before_and_after,
    rolling_correlation,
)

_TWO_PLACES = "{:.2f}".format


def cells(work: Workspace) -> Blocks:
    prepared = yield from panels.choose_panel(work)
    if prepared is None:
        return
    chosen, frame = work.settings(CorrelationSettings), prepared.frame
    options: dict[str, Any] = {"wavelet": chosen.wavelet, "levels": chosen.levels}
    try:
        average = cached(signed_correlation, frame, **options)
    except InputError:
        yield panels.panel_picture(prepared, one_scale=False)
        raise
    pairs = cached(pair_correlations, frame, **options)
    pair = chosen.pair if chosen.pair and set(chosen.pair) <= set(frame) else tuple(frame)[:2]
    found, obstacle = try_map(wavelet_coherence, *_under_their_names(prepared, pair))
    yield wording.answer(average, pairs, found)
    by_scale = Figure("Correlation by scale", figures.scale_figure(average, pairs))
    source = call("average_correlation", "frame", **options)
    if found is None:
        yield by_scale
        yield notes([obstacle, wording.chance_note(average)])
    else:
        title = "Coherence of {} and {}".format(*found.subject.names)
        yield Beside([WideFigure(title, coherence_figure(found)), by_scale])
        key = wording.MAP_KEY if len(found.patches) else ""
        yield notes([other_patches(found), key, *found.notes, wording.chance_note(average)])
        columns = f"frame[{pair[0]!r}], frame[{pair[1]!r}]"
        source = f"print({call('wavelet_coherence', columns)})\n{source}"
    onward = Link("cointegration", "Are they also tied in the long run?")
    yield Row([_pair_choice(pairs, pair), onward]) if len(pairs) > 1 else onward
    yield panels.panel_picture(prepared)
    yield from common.stretch_notes(work, prepared)
    yield Explanation(wording.EXPLAINED)
    yield Code(source, frame)
    yield Methods(wording.methods(chosen.wavelet, frame.shape[1], found))
    yield Fold("The numbers", _numbers(average, pairs, found, chosen))
    parts = [Section("", _rolling(prepared, chosen)), Section("", _around(prepared, chosen))]
    yield Fold("Did the correlation change?", parts)


def advanced(work: Workspace) -> Blocks:
    levels = {None: "Automatic"} | {level: str(level) for level in range(1, 13)}
    choice = Choice(CorrelationSettings, "levels", "Levels", levels, term="Level")
    yield Row([common.wavelet_choice(CorrelationSettings), choice])


def _under_their_names(prepared: Prepared, pair: tuple[str, ...]) -> list[pd.Series]:
    """A heading may be a bare code. It is kept only if the two names are the same."""
    names = [prepared.labels[column].name for column in pair]
    shown = zip(pair, pair if names[0] == names[1] else names, strict=True)
    return [prepared.frame[column].rename(name) for column, name in shown]


def _pair_choice(pairs: pd.DataFrame, pair: tuple[str, ...]) -> Choice:
    names = {each: " and ".join(each) for each in pairs.index}
    shown = pair if pair in names else pair[::-1]
    return Choice(CorrelationSettings, "pair", "Pair on the map", names, value=shown)


def _numbers(
    average: pd.DataFrame,
    pairs: pd.DataFrame,
    found: WaveletCoherence | None,
    chosen: CorrelationSettings,
) -> Blocks:
    if found is not None and len(found.patches):
        yield patch_table(found)
    headings = ["Correlation", "Lower 95%", "Upper 95%"]
    rows = average.drop(columns="sign").set_axis(["Swings of", *headings], axis=1)
    yield Table("Correlations", rows, dict.fromkeys(headings, _TWO_PLACES))
    if len(pairs) == 1:
        return
    scales, level = average["scale"].to_dict(), min(chosen.shown_level, len(average))
    yield Choice(CorrelationSettings, "shown_level", "Each pair, in swings of", scales, value=level)
    correlations = pairs[scales[level]]
    yield Figure("Correlation of each pair", figures.pairs_figure(correlations))
    yield Text(wording.read_pairs(correlations))
    yield Table("Pairs", pairs.reset_index(), dict.fromkeys(pairs, _TWO_PLACES), sortable=True)


def _rolling(prepared: Prepared, chosen: CorrelationSettings) -> Blocks:
    yield panels.window_choice(CorrelationSettings, prepared, "A quarter of the sample")
    options: dict[str, Any] = {"window": chosen.window, "wavelet": chosen.wavelet}
    paths = cached(rolling_correlation, prepared.frame, **options)
    yield Figure("Correlation in rolling windows", figures.rolling_figure(paths))
    yield Text(wording.read_rolling(paths, prepared.frequency))
    yield Code(call("rolling_correlation", "frame", **options), prepared.frame)


def _around(prepared: Prepared, chosen: CorrelationSettings) -> Blocks:
    yield panels.split_line(CorrelationSettings, prepared)
    if chosen.split is None:
        return
    options: dict[str, Any] = {"date": chosen.split, "wavelet": chosen.wavelet}
    compared = cached(correlation_before_and_after, prepared.frame, **options)
    first = compared.attrs["first date after"]
    when = date_label(first, prepared.frequency)
    yield Figure("Correlation before and after", figures.around_figure(compared, when))
    yield Text(wording.read_around(compared, when))
    rows = compared[["scale", "before", "after", "p"]].set_axis(
        ["Swings of", "Before", "After", "p of no change"], axis=1
    )
    formats = {"Before": _TWO_PLACES, "After": _TWO_PLACES, "p of no change": format_pvalue}
    yield Table("Before and after", rows, formats)
    yield panels.panel_picture(prepared, marks=[Mark(when, first)], name="The two parts")
    yield Code(call("correlation_before_and_after", "frame", **options), prepared.frame)
