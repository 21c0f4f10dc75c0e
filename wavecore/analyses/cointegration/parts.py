"""The rank in parts of the data: in windows, on each side of a date, and in groups of columns."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd

from wavecore.analyses import panels
from wavecore.analyses.blocks import (
    Blocks,
    Caution,
    Code,
    Figure,
    Fold,
    Methods,
    Note,
    Section,
    Text,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.cointegration import figures, tables, wording
from wavecore.analyses.cointegration.folds import rank_seconds
from wavecore.analyses.cointegration.settings import CointegrationSettings
from wavecore.analyses.controls import Row, Several
from wavecore.analyses.python import call
from wavecore.analyses.running import heavy
from wavecore.analyses.workspace import Workspace
from wavecore.answers.ties.diagnosis import PanelDiagnosis, diagnose_panel, run_other_tests
from wavecore.answers.ties.groups import MAX_GROUPS, labelled_groups, maturity_groups
from wavecore.answers.ties.over_time import (
    MOST_WINDOWS,
    WINDOW_DRAWS,
    rank_before_and_after,
    rolling_rank,
)
from wavecore.cointegration.result import RankResult
from wavecore.data.preparation import Prepared
from wavecore.errors import InputError
from wavecore.figures.series import Mark
from wavecore.progress import steps
from wavecore.timeline import date_label

Groups = Sequence[tuple[str, ...]]


def over_time(prepared: Prepared, chosen: CointegrationSettings) -> Blocks:
    window = panels.window_choice(CointegrationSettings, prepared, "Half the sample")
    yield Row([window, panels.split_line(CointegrationSettings, prepared)])
    if chosen.split is not None:
        yield Section("", _around(prepared, chosen))
    yield Section("", _rolling(prepared, chosen))


def _rolling(prepared: Prepared, chosen: CointegrationSettings) -> Blocks:
    frame, (nobs, count) = prepared.frame, prepared.frame.shape
    options: dict[str, Any] = {"window": chosen.window} | chosen.grading
    seconds = MOST_WINDOWS * rank_seconds((chosen.window or nobs // 2, count), WINDOW_DRAWS)
    ranks = yield from heavy("Test the windows", seconds, rolling_rank, frame, **options)
    yield Figure("Rank in rolling windows", figures.rolling_figure(ranks, count))
    yield Text(wording.read_rolling(ranks, prepared.frequency))
    yield Code(call("rolling_rank", "frame", **options), frame)
    yield Methods(wording.ROLLING_METHODS)


def _around(prepared: Prepared, chosen: CointegrationSettings) -> Blocks:
    frame = prepared.frame
    options: dict[str, Any] = {"date": chosen.split} | chosen.grading | chosen.drawing
    seconds = rank_seconds(frame.shape, chosen.draws)
    both = yield from heavy("Test both parts", seconds, rank_before_and_after, frame, **options)
    first = frame.index[both[0].panel.nobs]
    when = date_label(first, prepared.frequency)
    yield Text(wording.read_around(*both, when))
    yield panels.panel_picture(prepared, marks=[Mark(when, first)], name="The two parts")
    parts = {f"Before {when}": both[0], f"From {when}": both[1]}
    yield tables.table("Rank before and after", tables.parts_table(parts, "Part"))
    yield Code(call("rank_before_and_after", "frame", **options), frame)


def _with_group(groups: Groups, position: int, names: tuple[str, ...]) -> Mapping[str, Any]:
    edited = [*groups[:position], names, *groups[position + 1 :]]
    return {"groups": tuple(group for group in edited if group)}


def _group_boxes(groups: Groups, columns: pd.Index) -> Blocks:
    """A box for each group, and an empty one that starts another."""
    boxes = [*labelled_groups(groups).items(), ("New group", ())][:MAX_GROUPS]
    for position, (label, names) in enumerate(boxes):
        store = partial(_with_group, groups, position)
        yield Several(CointegrationSettings, "groups", label, columns, value=names, store=store)


def diagnose_groups(
    frames: Mapping[str, pd.DataFrame], options: Mapping[str, Any]
) -> dict[str, PanelDiagnosis | str]:
    """Under each group's label, its diagnosis, or why it has none."""
    compared: dict[str, PanelDiagnosis | str] = {}
    for label, frame in steps(frames.items()):
        try:
            compared[label] = diagnose_panel(frame, **options)
        except InputError as error:
            compared[label] = str(error)
    return compared


def groups(work: Workspace) -> Blocks:
    chosen, columns = work.settings(CointegrationSettings), work.data.frame.columns
    sets = chosen.groups
    if sets is None or not all(set(group) <= set(columns) for group in sets):
        sets = maturity_groups(columns)
    yield Note("Each set of columns, such as one maturity, is tested over its own common span.")
    yield Section("", _group_boxes(sets, columns))
    frames = {}
    for label, names in labelled_groups(sets).items():
        try:
            frames[label] = panels.prepare_panel(work.data, work.preparation, names).frame
        except InputError as error:
            yield Caution(str(error), f"Not tested: {label}")
    seconds = sum(rank_seconds(frame.shape, chosen.draws) for frame in frames.values())
    compared = yield from heavy(
        "Compare the groups", seconds, diagnose_groups, frames, chosen.options
    )
    found = {label: x for label, x in compared.items() if isinstance(x, PanelDiagnosis)}
    for label, reason in compared.items():
        if isinstance(reason, str):
            yield Caution(reason, f"Not tested: {label}")
    if found:
        yield tables.table("Ranks by group", tables.parts_table(found, "Group"))
        yield Text(wording.read_groups({label: each.rank for label, each in found.items()}))
        yield Fold("Every group's tests", _group_tests(found, chosen))
        for label in found:
            yield Code(call("diagnose_panel", "frame", **chosen.options), frames[label])


def _group_tests(found: Mapping[str, PanelDiagnosis], chosen: CointegrationSettings) -> Blocks:
    rows = {}
    for label, each in steps(found.items()):
        others = cached(run_other_tests, each.panel, chosen.other_options(each.trend))
        ran = {key: result for key, result in others.items() if isinstance(result, RankResult)}
        rows[label] = tables.rank_table(each, ran)
    together = pd.concat(rows, names=["Group"]).reset_index(level=0).reset_index(drop=True)
    yield tables.table("Rank tests by group", together)
