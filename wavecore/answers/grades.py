"""The four grades of a verdict."""

STATIONARY = "stationary"
LEANS = "leans stationary"
CANNOT_TELL = "cannot tell"
UNIT_ROOT = "unit root"
GRADES = (STATIONARY, LEANS, CANNOT_TELL, UNIT_ROOT)
TREATED_AS_STATIONARY = (STATIONARY, LEANS)

CLEAR_ODDS = 3.0
"""Odds between 1/3 and 3 are "not worth more than a bare mention" (Kass and Raftery 1995)."""
DECISIVE_ODDS = 100.0
"""Odds beyond this are "decisive" on the same scale."""


def grade_of(odds: float, *, rejected: bool) -> str:
    """The grade, from the odds of stationarity and whether a unit root is rejected."""
    if rejected:
        return STATIONARY
    if odds > CLEAR_ODDS:
        return LEANS
    return UNIT_ROOT if odds < 1 / CLEAR_ODDS else CANNOT_TELL
