"""What columns' names say about which of them belong together."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from wavecore.cointegration.panel import MAX_SERIES

MAX_GROUPS = 12
_LONGEST_LABEL = 30
_MATURITY = re.compile(r"(?<![\d.])(\d{1,3})[ _-]?(y|yrs?|years?|m|mo|months?)(?![a-z])", re.I)


def _months(name: str) -> int | None:
    found = _MATURITY.search(name)
    return None if found is None else int(found[1]) * (12 if found[2][0] in "yY" else 1)


def maturity_groups(names: Iterable[str]) -> tuple[tuple[str, ...], ...]:
    """Columns that name the same maturity ("5Y", "10 years"), shortest first, if several do."""
    by_maturity = defaultdict(list)
    for name in names:
        if months := _months(name):
            by_maturity[months].append(name)
    groups = [tuple(group) for _, group in sorted(by_maturity.items())]
    groups = [group for group in groups if 2 <= len(group) <= MAX_SERIES][:MAX_GROUPS]
    return tuple(groups) if len(groups) > 1 else ()


def labelled_groups(groups: Iterable[tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    """Each group under a label of its own."""
    labelled = {}
    for position, names in enumerate(groups):
        label = _group_label(names, position)
        labelled[f"{label} ({position + 1})" if label in labelled else label] = names
    return labelled


def _group_label(names: Sequence[str], position: int) -> str:
    """A group's maturity if it has one, or else its number."""
    months, *others = {_months(name) for name in names}
    if others or not months:
        return f"Group {position + 1}"
    return f"{months}M" if months % 12 else f"{months // 12}Y"


def _split_ending(names: Sequence[str]) -> tuple[list[str], str]:
    """The names without the last words that they all share, and those words."""
    words, shared = [name.split() for name in names], 0
    while len(names) > 1 and all(
        len(each) > shared + 1 and each[-shared - 1] == words[0][-shared - 1] for each in words
    ):
        shared += 1
    short = [" ".join(each[: len(each) - shared]) for each in words]
    if not shared or len(set(short)) < len(short):
        return list(names), ""
    return short, " ".join(words[0][-shared:])


def short_labels(names: Sequence[str]) -> tuple[list[str], str]:
    """Names short enough for an axis or a legend, and the ending that they shared."""
    short, ending = _split_ending(names)
    half = _LONGEST_LABEL // 2
    cut = [x if len(x) <= _LONGEST_LABEL else f"{x[:half]}…{x[1 - half :]}" for x in short]
    return cut if len(set(cut)) == len(cut) else short, ending
