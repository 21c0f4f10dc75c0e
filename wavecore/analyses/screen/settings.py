"""The choices of the overview. Its tests take the Unit root page's settings."""

from dataclasses import dataclass

from wavecore import checks
from wavecore.answers.overview.moves import SPANS
from wavecore.answers.overview.views import VIEWS

ORDERS = (
    *("similar", "name", "last", "change", "low", "high", "correlation", "grade", "flags"),
    *("file", "half_life", "length", "gaps"),  # No heading offers these, but saved work has them.
)


@dataclass(frozen=True)
class ScreenSettings:
    """Only columns whose name ``contains`` this text are shown.

    ``view`` is what the map's colours stand for. The table gives changes over ``span``, and is
    sorted by ``order``, the other way round if ``reverse``.
    """

    contains: str | None = None
    order: str = "similar"
    reverse: bool = False
    view: str = "level"
    span: str = "auto"

    def __post_init__(self) -> None:
        checks.choice("order", self.order, ORDERS)
        checks.choice("view", self.view, VIEWS)
        checks.choice("span", self.span, ["auto", *SPANS])
