"""What every test asks of a series."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from wavecore.checks import Floats
from wavecore.errors import InputError
from wavecore.limits import MIN_TEST_OBSERVATIONS
from wavecore.observations import Observations, as_observations
from wavecore.series.explosion import explosive_root


def _is_straight(values: Floats) -> bool:
    """Whether every step is the same, up to rounding error."""
    return bool(np.ptp(np.diff(values)) <= 16 * np.spacing(np.abs(values).max()))


@dataclass(frozen=True, eq=False)
class Testable(Observations):
    """A series that is long enough, and neither constant nor an exact line.

    It is checked when it is made, so whatever receives one need not check it again.
    """

    __test__ = False  # Its name would otherwise make pytest collect it.

    def __post_init__(self) -> None:
        self.require(MIN_TEST_OBSERVATIONS, "a test")
        self.require_variation()
        if _is_straight(self.values):
            raise InputError(
                f"{self.subject} is an exact straight line from {self.place(0)} to "
                f"{self.place(-1)}, so it has no shocks to test. If it is a counter or a year, "
                "choose another column."
            )
        # A regression on the previous value would then have nothing but an end point to go on.
        if _is_straight(self.values[1:-1]):
            raise InputError(
                f"{self.subject} is too regular to test: from {self.place(1)} to "
                f"{self.place(-2)} it is constant or an exact straight line, and only its first or "
                "last value departs from that. Choose another column or date range."
            )


def testable(y: Any) -> Testable:
    """``y`` as one series that can be tested. One that was checked before is passed on."""
    if isinstance(y, Testable):
        return y
    series = as_observations(y)
    return Testable(**{field.name: getattr(series, field.name) for field in fields(series)})


def standardise(y: Floats, trend: str) -> Floats:
    """Rescale, and centre if a mean is fitted, so that units and level cost no digits."""
    if trend != "n":
        y = y - y.mean(axis=-1, keepdims=True)
    return y / np.abs(y).max(axis=-1, keepdims=True)


def too_regular(series: Observations, test: str) -> InputError:
    """The refusal for a series that leaves a statistic undefined."""
    if root := explosive_root(series.values):
        return InputError(
            f"{series.subject} is explosive: each change is about {root:.3g} times the one before, "
            f"which swamps the shocks that the {test} test needs. Check the data, or take logs."
        )
    return InputError(
        f"{series.subject} is too regular for the {test} test: it hardly ever changes, or it "
        "follows an exact pattern with no random part. Choose another column or date range, or "
        "a coarser frequency."
    )
