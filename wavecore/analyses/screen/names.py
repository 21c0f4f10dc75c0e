"""Short names for the rows of a panel."""

from collections.abc import Sequence
from itertools import takewhile

from wavecore.answers.ties.groups import short_labels

_LONG_BEGINNING = 3
"""Words. A shorter beginning, as in "Country A", is a part of each name."""


def short_names(names: Sequence[object]) -> tuple[list[str], str]:
    """The names without the words that all begin or end with, and those words."""
    words = [str(name).split() for name in names]
    places = zip(*(each[:-1] for each in words), strict=False)
    beginning = [place[0] for place in takewhile(lambda place: len(set(place)) == 1, places)]
    if len(names) < 2 or len(beginning) < _LONG_BEGINNING:
        beginning = []
    rests = [" ".join(each[len(beginning) :]) or "–" for each in words]
    ending = short_labels(rests)[1] if len(names) > 1 else ""
    shared = " … ".join(filter(None, (" ".join(beginning), ending)))
    return [rest.removesuffix(ending).rstrip(", ") for rest in rests], shared
