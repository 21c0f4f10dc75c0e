"""How slowly shocks fade, as a fractional order of integration that prints in words."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from wavecore.answers.persistence import wording
from wavecore.answers.persistence.verdict import Verdict, judge
from wavecore.docstrings import shared_options
from wavecore.series.memory import Memory, margin
from wavecore.series.seasonal_adjustment import SeasonOption


@dataclass(frozen=True, eq=False, repr=False)
class LongMemory(Memory):
    """What ``long_memory`` returns. It is true if long memory is ``named``."""

    notes: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """d and its 95% interval, for each number of frequencies that was tried."""
        rows = {m: (d, d - margin(m), d + margin(m)) for m, d in self.estimates.items()}
        table = pd.DataFrame.from_dict(rows, "index", columns=["estimate", "lower", "upper"])
        return table.rename_axis("frequencies")

    def to_dict(self) -> dict[str, Any]:
        """Plain values, ready for JSON."""
        return {name: getattr(self, name) for name in ("estimate", "lower", "upper", "named")}

    def __repr__(self) -> str:
        return " ".join([wording.memory_sentence(self), *self.notes])


def memory_of(verdict: Verdict) -> LongMemory:
    """The memory of the series behind a verdict."""
    steps = (step.text for step in wording.steps_taken(verdict) if step.kind != "blocks")
    return LongMemory(**vars(verdict.memory), notes=(*verdict.series.notes, *steps))


@shared_options
def long_memory(
    y: Any,
    *,
    trend: str = "c",
    transform: str = "level",
    season: SeasonOption = "auto",
    spikes: str = "auto",
) -> LongMemory:
    """Estimate the fractional order of integration d, which is 0 for noise and 1 for a walk.

    Between the two lies long memory: shocks fade, but far more slowly than in an autoregression.
    The series is stationary if d is below 0.5.

    Parameters
    ----------
    $y
    $trend_or_auto
    $transform
    $season
    $spikes

    Returns
    -------
    LongMemory
        ``estimate`` is d, from the lowest T^0.65 frequencies, and ``lower`` to ``upper`` is its
        95% interval. ``named`` says whether the series shows long memory: the intervals from
        fewer and from more frequencies also lie between 0 and 1, those estimates differ by less
        than 0.2, and there are no clear breaks. ``to_frame()`` has all three estimates.

    References
    ----------
    Shimotsu and Phillips (2005) and Shimotsu (2010), for the exact local Whittle estimator.

    Examples
    --------
    >>> import numpy as np, wavecore
    >>> found = wavecore.long_memory(np.random.default_rng(1).normal(size=500).cumsum())
    >>> found.lower < 1 < found.upper, found.named
    (True, False)
    """
    return memory_of(judge(y, trend=trend, transform=transform, season=season, spikes=spikes))
