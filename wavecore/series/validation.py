"""What every test asks of a series."""

from typing import Any

import numpy as np

from wavecore.checks import Floats
from wavecore.errors import InputError
from wavecore.limits import MIN_TEST_OBSERVATIONS
from wavecore.observations import Observations, as_observations


def testable(y: Any) -> Observations:
    """Check that ``y`` is one series, long enough, and neither constant nor an exact line."""
    series = as_observations(y)
    series.require(MIN_TEST_OBSERVATIONS, "a test")
    series.require_variation()
    if np.ptp(np.diff(series.values)) <= 16 * np.spacing(np.abs(series.values).max()):
        raise InputError(
            f"{series.subject} is an exact straight line from {series.place(0)} to "
            f"{series.place(-1)}, so it has no shocks to test. If it is a counter or a year, "
            "choose another column."
        )
    return series


def standardise(y: Floats, trend: str) -> Floats:
    """Rescale, and centre if a mean is fitted, so that units and level cost no digits."""
    if trend != "n":
        y = y - y.mean(axis=-1, keepdims=True)
    return y / np.abs(y).max(axis=-1, keepdims=True)


def too_regular(series: Observations, test: str) -> InputError:
    """The refusal for a series that leaves a statistic undefined."""
    return InputError(
        f"{series.subject} is too regular for the {test} test: it hardly ever changes, or it "
        "follows an exact pattern with no random part. Choose another column or date range, or "
        "a coarser frequency."
    )
