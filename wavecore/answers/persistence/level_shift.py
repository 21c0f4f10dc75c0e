"""Whether one shift in level explains a series."""

from dataclasses import dataclass

import numpy as np

from wavecore.answers.persistence.odds import Weighing, block_means, log_total
from wavecore.answers.persistence.spectral_models import models_for
from wavecore.checks import Floats
from wavecore.series.detrending import detrend

LEAST_GAIN = 6.5
"""The log likelihood by which a shift must beat every model without one. Twice this is about the
1% point of a search over dates (Andrews 1993). The scoreboard measures its false alarms."""
LEAST_ODDS = 3.0
"""The odds that the rest is stationary. Below them, the series may be a walk with one jump."""
TRIM = 0.1
"""The share of the sample at each end in which no shift is sought."""
FEWEST_OBSERVATIONS = 30


@dataclass(frozen=True)
class LevelShift:
    """The mean is ``before`` up to and including the position ``last``, and ``after`` from then."""

    last: int
    before: float
    after: float

    def means(self, nobs: int) -> Floats:
        return np.where(np.arange(nobs) <= self.last, self.before, self.after)


def _best_split(y: Floats) -> LevelShift:
    nobs, edge = len(y), int(TRIM * len(y))
    counts = np.arange(edge, nobs - edge + 1)
    explained = np.cumsum(detrend(y / np.ptp(y), "c"))[counts - 1] ** 2 / counts / (nobs - counts)
    count = int(counts[explained.argmax()])
    return LevelShift(count - 1, float(y[:count].mean()), float(y[count:].mean()))


def find_level_shift(y: Floats) -> LevelShift | None:
    """The shift after which, and before which, the series is stationary, if there clearly is one.

    It must explain the series better than a walk does, than a constant mean, and than a trend.
    """
    if len(y) < FEWEST_OBSERVATIONS:
        return None
    shift = _best_split(y)
    versions = (y, y - shift.means(len(y)), detrend(y, "ct"))
    changes = np.diff([block_means(version / np.ptp(y)) for version in versions])
    models = models_for(changes.shape[-1] + 1, "c")
    with np.errstate(divide="ignore", invalid="ignore"):
        scores = models.scores(changes @ models.basis)
        walk, walk_with_jump, _ = log_total(scores[:, : models.walks])
        constant, shifted, sloping = log_total(scores[:, models.walks :])
    needed = max(walk + LEAST_GAIN, constant + LEAST_GAIN, walk_with_jump + np.log(LEAST_ODDS))
    if not shifted > max(needed, sloping):
        return None
    # A walk with one turbulent spell also moves from one calm level to another.
    concentration = Weighing.of(versions[1], "c").concentration
    return shift if shifted - walk > LEAST_GAIN * concentration else None
