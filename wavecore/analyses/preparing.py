"""The Data page's blocks: how to prepare a series, with its picture."""

import re
from collections.abc import Mapping

from wavecore.analyses import common
from wavecore.analyses.blocks import Blocks, Fold, Note, Section, change
from wavecore.analyses.cache import cached
from wavecore.analyses.controls import Choice, Control, Line, Row
from wavecore.analyses.workspace import Workspace
from wavecore.data.conversion import AGGREGATES, WEEKDAYS, coarser_frequencies
from wavecore.data.gaps import GAPS, SPIKES, STALE
from wavecore.data.labels import described, label_of
from wavecore.data.preparation import Preparation, prepare
from wavecore.data.settings import RULES


def cells(work: Workspace) -> Blocks:
    yield Row([common.column_choice(work), common.transform_choice(), *common.date_boxes(work)])
    yield Section("", _picture(work))
    yield Fold("Name, frequency, gaps and spreads", _more_choices(work))


def _picture(work: Workspace) -> Blocks:
    prepared = cached(prepare, work.data, work.preparation)
    yield common.subject(work, prepared)
    yield from common.picture(work, prepared)
    if work.preparation.transform == "auto" and prepared.transform == "log":
        undo = change("Undo logs", Preparation, transform="level")
        yield Note("Logs were taken, since this series moves by percentages.", [undo])
    shown = str(label_of(work.data, column := str(prepared.series.name))).lower()
    words = [x for x in described(work.data, column) if not set(_words(x)) <= set(_words(shown))]
    if words:
        yield Note(f"The file says of it: {' · '.join(words)}")


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text.lower())


def _more_choices(work: Workspace) -> Blocks:
    data, chosen = work.data, work.preparation
    targets = coarser_frequencies(data.frequency)
    if data.frequency == "weekly":
        targets = ("weekly", *targets)
    frequencies = {None: "As in the data"} | {name: name.capitalize() for name in targets}
    conversion = [Choice(Preparation, "frequency", "Frequency", frequencies)]
    if chosen.frequency:
        conversion.append(Choice(Preparation, "aggregate", "Take each period's", AGGREGATES))
    if chosen.frequency == "weekly":
        conversion.append(Choice(Preparation, "weekday", "Weeks end on", WEEKDAYS))
    column = chosen.column or data.frame.columns[0]
    others = {None: "Nothing"} | {name: name for name in data.frame.columns if name != column}
    spread = Choice(Preparation, "minus", "Subtract, for a spread", others, term="Spread")
    yield Row(_label_boxes(work, column))
    yield Row([*conversion, spread])
    yield Row(
        [
            _rule_choice(chosen, column, "gaps", "Gaps", GAPS, "Gaps"),
            _rule_choice(chosen, column, "stale", "Long runs of one repeated quote", STALE, None),
            _rule_choice(chosen, column, "spikes", "Lone spikes", SPIKES, "Spike"),
        ]
    )
    rules = {name: chosen.rule(name, column) for name in RULES}
    follow = any(row[0] != column for row in chosen.exceptions)
    if data.frame.shape[1] > 1 and (follow or any(getattr(chosen, x) != rules[x] for x in rules)):
        everywhere = change("Use them for every series", Preparation, exceptions=(), **rules)
        yield Note("These three rules are this series' own.", [everywhere])


def _rule_choice(
    chosen: Preparation,
    column: str,
    name: str,
    label: str,
    options: Mapping[str, str],
    term: str | None,
) -> Choice:
    """A rule for the series under study, and for any that is subtracted from it."""
    columns = [column, *filter(None, [chosen.minus])]
    return Choice(
        Preparation,
        name,
        label,
        options,
        term=term,
        value=chosen.rule(name, column),
        store=lambda rule: chosen.ruling(name, rule, columns),
    )


def _label_boxes(work: Workspace, column: str) -> list[Control]:
    """The series' name and unit. Emptying the name brings back the file's own."""
    chosen = work.preparation
    label = label_of(work.data, column, chosen.labels)
    return [
        Line(
            Preparation,
            "labels",
            "Name on charts",
            value=label.name,
            store=lambda name: chosen.naming(column, name or "", label.unit),
            width=2,
        ),
        Line(
            Preparation,
            "labels",
            "Unit",
            "Such as bp, % or billions of euros",
            value=label.unit,
            store=lambda unit: chosen.naming(column, label.name, unit or ""),
        ),
    ]
