"""Who leads within a patch of coherence, and by how long."""

from dataclasses import dataclass

import numpy as np

from wavecore.answers.maps.patches import Mask
from wavecore.checks import Floats
from wavecore.wavelets.morlet import ROWS_PER_OCTAVE, Complex, squared

_STANDARD_ERRORS = 3.0
"""More than the usual two, because a patch is picked for its high coherence."""
_SHORTEST_LEAD = 0.5
"""In observations. Less can come from the time of day at which two prices are taken."""
_NEARLY_AS_GOOD, _LEAST_UNSHARED = 0.9, 0.02
_CONSISTENT = 0.5
"""The least mean cosine between a patch's phases and those of a delay that describes them."""
_DECISIVE = 3.5
"""In standard errors: how strongly the other periods must favour one of several delays."""


@dataclass(frozen=True)
class Lead:
    """The second series repeats the first ``delay`` observations later, times ``sign``."""

    delay: float
    error: float
    sign: int
    agreement: float

    @property
    def direction(self) -> str:
        if self.agreement < _CONSISTENT:
            return "mixed"
        return "together" if self.sign > 0 else "opposite"

    @property
    def is_clear(self) -> bool:
        least = max(_STANDARD_ERRORS * self.error, _SHORTEST_LEAD)
        return self.direction != "mixed" and abs(self.delay) >= least


class _Phases:
    """The phases of some cells, summed by row, and how well a delay fits them."""

    def __init__(self, coherency: Complex, frequency: Floats, cells: Mask, periods: Floats) -> None:
        # A cell holds its duration times its bandwidth in independent observations.
        evidence = np.log(2) / ROWS_PER_OCTAVE / periods
        self.frequency, self.counts = frequency, evidence * cells.sum(axis=1)
        self.pull = evidence * np.sum(coherency, axis=1, where=cells)
        self.best_possible = evidence @ np.sum(np.abs(coherency), axis=1, where=cells)

    def fit(self, delays: Floats) -> Floats:
        """Positive where the series then move together, and negative where they are opposite."""
        return np.real(np.exp(-1j * np.outer(delays, self.frequency)) @ self.pull)


def find_lead(
    coherency: Complex, turns: Complex, cells: Mask, inside: Mask, periods: Floats
) -> Lead:
    """Fit one delay, and one sign, to all the phases in a patch's ``cells``.

    The angle of ``turns`` is how far the series' coefficients turn from one date to the next,
    which is the frequency of what they hold. A delay adds that angle for each date of its length.
    """
    rows = np.asarray(cells.any(axis=1))
    frequency = np.abs(np.angle(np.sum(turns, axis=1, where=cells)))
    own = _Phases(coherency, frequency, cells, periods)
    # A phase is the more precise, the nearer its coherence is to 1.
    precise = coherency / np.maximum(1 - squared(coherency), _LEAST_UNSHARED)
    steps = np.geomspace(periods[rows][0] / 200, 2 * periods[rows][-1], 2000)
    delays = np.concatenate([-steps[::-1], [0], steps])
    fits = _Phases(precise, frequency, cells, periods).fit(delays)
    heights = np.pad(np.abs(fits), 1)
    peaks = heights[1:-1] >= np.maximum(heights[:-2], heights[2:])
    peaks &= heights[1:-1] >= _NEARLY_AS_GOOD * heights.max()
    delays, fits = delays[peaks], fits[peaks]

    # A narrow patch fits again every half turn, with the other sign. The map's other periods, at
    # the patch's dates or at all dates, may settle which delay is meant. If not, take the
    # shortest, but read a phase as "together" until it is three eighths of a turn.
    def support(beside: Mask) -> Floats:
        others = _Phases(coherency, 2 * np.pi / periods, beside, periods)
        return others.fit(delays) * np.sign(fits) / np.sqrt(max(others.counts.sum(), 1) / 2)

    other_rows = inside & ~rows[:, None]
    supported = np.maximum(support(other_rows), support(other_rows & cells.any(axis=0)))
    if supported.max() > _DECISIVE:
        chosen = supported.argmax()
    else:
        chosen = np.argmin(np.abs(delays) * np.where(fits > 0, 1, 3))

    height = abs(own.fit(delays)[chosen])
    shared = min(height / own.counts.sum(), 1.0) ** 2
    error = np.sqrt((1 - shared) / (2 * shared * (own.counts @ frequency**2)))
    sign = 1 if fits[chosen] > 0 else -1
    return Lead(float(delays[chosen]), float(error), sign, float(height / own.best_possible))
