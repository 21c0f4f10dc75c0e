"""An answer is only as firm as it is hard to overturn. All three questions check theirs alike."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any


@dataclass(frozen=True)
class Check:
    """Another defensible way to ask the same question, and what that way finds.

    ``kind`` names it for programs and ``label`` for people, such as "With a trend". ``finding``
    is its answer in a word or two, and ``detail`` a sentence on it. ``options`` holds the keywords
    that would make this way the main one, if any do.
    """

    kind: str
    label: str
    finding: str
    agrees: bool
    detail: str = ""
    pvalue: float | None = None
    options: Mapping[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def dissent(checks: Iterable[Check]) -> tuple[Check, ...]:
    """The checks that disagree. An answer is firm only if there are none; else it names them."""
    return tuple(check for check in checks if not check.agrees)
