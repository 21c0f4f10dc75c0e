"""Blocks that the two pages with a map by time and scale share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import pandas as pd

from wavecore.analyses.blocks import Figure, Table
from wavecore.analyses.cache import cached
from wavecore.answers.maps.subject import ScaleMap
from wavecore.answers.maps.wording import THROUGHOUT, patch_rows
from wavecore.errors import InputError
from wavecore.figures.series import Mark
from wavecore.inference.result import format_pvalue

Map = TypeVar("Map", bound=ScaleMap)


@dataclass(frozen=True, eq=False)
class WideFigure(Figure):
    """A figure that takes more than half of a ``Beside``."""

    width: float = 1.6


def try_map(function: Callable[..., Map], *series: pd.Series) -> tuple[Map | None, str]:
    """The map, or why there is none. A series too short for one still gets the rest of its page."""
    try:
        return cached(function, *series), ""
    except InputError as error:
        return None, str(error)


def patch_marks(found: ScaleMap | None, label: str) -> list[Mark]:
    """The dates of the patches that the answer names, to shade on the series."""
    if found is None:
        return []
    named = found.patches.iloc[:2]
    passing = named[named["share of dates"] < THROUGHOUT]
    return [Mark(label, patch["start"], patch["end"]) for _, patch in passing.iterrows()]


def patch_table(found: ScaleMap) -> Table:
    return Table("Patches", patch_rows(found), {"p": format_pvalue})
