"""The public ``overview`` of a panel, and its result."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.overview.moves import SPANS, moves, spans_for, usual_span
from wavecore.answers.overview.quality import Quality, assess
from wavecore.answers.overview.sharing import Sharing, find_sharing
from wavecore.errors import InputError
from wavecore.series.stale import runs
from wavecore.timeline import infer_frequency

MOST_SERIES = 500
MOST_VALUES = 5_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Overview:
    """What ``overview`` found in a panel.

    Attributes
    ----------
    share : float
        The part of the series' movement that their first principal component carries.
    factor : pandas.Series or None
        That component's changes, added up over time. None if too few series follow it.
    groups : tuple of tuple
        The series that move together beyond the common factor, the largest group first.
    loners : tuple
        The series that follow neither the factor nor a group, the most independent first.
    order : tuple
        All the series, with similar ones next to each other.
    spikes, stale, gaps : pandas.DataFrame
        Which cells of ``frame`` are suspected typos, barely move, or lie in a gap.

    See Also
    --------
    overview : Makes this result.

    Examples
    --------
    >>> import wavecore
    >>> wavecore.overview({"a": [1, 2, 4], "b": [3, None, 2]}).to_frame()["last"].tolist()
    [4.0, 2.0]
    """

    frame: pd.DataFrame
    frequency: str
    quality: Quality
    sharing: Sharing

    @property
    def share(self) -> float:
        return self.sharing.share

    @property
    def factor(self) -> pd.Series | None:
        if self.sharing.steps is None:
            return None
        return pd.Series(self.sharing.steps.cumsum(), self.frame.index, name="Common factor")

    @property
    def groups(self) -> tuple[tuple[Any, ...], ...]:
        return tuple(tuple(self.frame.columns[group]) for group in self.sharing.groups)

    @property
    def loners(self) -> tuple[Any, ...]:
        return tuple(self.frame.columns[self.sharing.loners])

    @property
    def order(self) -> tuple[Any, ...]:
        return tuple(self.frame.columns[self.sharing.order])

    @property
    def spikes(self) -> pd.DataFrame:
        return self._like_frame(self.quality.spikes)

    @property
    def stale(self) -> pd.DataFrame:
        return self._like_frame(self.quality.stale)

    @property
    def gaps(self) -> pd.DataFrame:
        return self._like_frame(self.quality.gaps)

    def _like_frame(self, cells: np.ndarray) -> pd.DataFrame:
        return pd.DataFrame(cells, self.frame.index, self.frame.columns)

    def to_frame(self, span: str = "auto") -> pd.DataFrame:
        """A row for each series, with its ``change`` over ``span``.

        That is "period", "week", "month", "quarter", "year", "5 years", "10 years" or "all".
        ``percent`` is given for series in logs, ``size`` ranks the moves, ``correlation`` is with
        the other series' factor, and ``group`` counts from 1. ``nobs`` and ``stale`` count values,
        and ``spikes`` and ``gaps`` count occurrences.
        """
        index, quality = self.frame.index, self.quality
        if checks.choice("span", span, ["auto", *SPANS]) == "auto":
            span = usual_span(index)
        if span not in spans_for(index) and not isinstance(index, pd.DatetimeIndex):
            raise InputError("Without dates, span must be 'period' or 'all'.")
        numbers = {at: n for n, group in enumerate(self.sharing.groups, 1) for at in group}
        table = moves(index, quality, span).assign(
            correlation=self.sharing.correlations,
            group=pd.Series(numbers, dtype="Int64"),
            nobs=np.isfinite(quality.values).sum(axis=0),
            spikes=quality.spikes.sum(axis=0),
            stale=quality.stale.sum(axis=0),
            gaps=[len(runs(column)[0]) for column in quality.gaps.T],
        )
        return table.set_axis(self.frame.columns.rename("series"))

    def __repr__(self) -> str:
        shared = "no common factor" if self.factor is None else f"share {self.share:.0%}"
        counts = f"groups {len(self.groups)}, loners {len(self.loners)}"
        return f"<Overview of {self.frame.shape[1]} series: {shared}, {counts}>"


def overview(
    frame: Any, *, transform: str = "auto", spikes: str | Collection[Any] = "auto"
) -> Overview:
    """Survey many series: what they share, which stand apart, and which values are suspect.

    The series may start late, end early and have gaps. Nothing is filled in, and stale stretches
    count in no correlation. ``plot`` draws the result as one heat map.

    Parameters
    ----------
    frame : pandas.DataFrame or array_like
        Up to 500 series, one in each column, with time down the rows.
    transform : {"auto", "level", "log"}
        Whether changes are those of the values or of their logs. A series that is not positive
        stays in levels.
    spikes : {"auto", "keep"} or collection
        Whether suspected typos are set aside or used as typed, or the columns that keep theirs.
        They are flagged either way.

    Returns
    -------
    Overview
        With the common ``factor`` and its ``share``, the ``groups``, the ``loners``, the flags on
        the values, and ``to_frame`` for a table of last values and changes.

    References
    ----------
    Hotelling (1933), for principal components; Sokal and Michener (1958), for average linkage.

    Examples
    --------
    >>> import numpy as np, pandas as pd, wavecore
    >>> steps = np.random.default_rng(0).normal(size=(300, 6))
    >>> steps[:, :4] += 2 * steps[:, 5:]
    >>> found = wavecore.overview(pd.DataFrame(steps[:, :5].cumsum(axis=0), columns=list("abcde")))
    >>> round(found.share, 1), found.loners
    (0.7, ('e',))
    """
    checks.choice("transform", transform, ("auto", "level", "log"))
    try:
        table = pd.DataFrame(frame).astype(float)
    except (TypeError, ValueError):
        raise InputError(
            "A table of numbers is needed here, with a column for each series."
        ) from None
    checks.whole("The number of columns", table.shape[1], 1, MOST_SERIES)
    if len(table) < 2 or not np.isfinite(table.to_numpy()).any():
        raise InputError("An overview needs two rows or more, with values in them.")
    if table.size > MOST_VALUES:
        raise InputError(
            f"An overview takes at most {MOST_VALUES:,} values, and there are {table.size:,}. "
            "Choose fewer series or dates."
        )
    if isinstance(table.index, pd.PeriodIndex):
        table.index = table.index.to_timestamp()
    if not isinstance(table.index, pd.DatetimeIndex):
        numbered = (
            pd.api.types.is_numeric_dtype(table.index) and table.index.is_monotonic_increasing
        )
        table.index = table.index if numbered else pd.RangeIndex(1, len(table) + 1)
    elif table.index.hasnans or not table.index.is_unique:
        raise InputError("Each row needs a date of its own. Remove the missing or repeated dates.")
    table, kept = table.sort_index(), spikes
    if isinstance(spikes, str) or not isinstance(spikes, Collection):
        kept = table.columns if checks.choice("spikes", spikes, ("auto", "keep")) == "keep" else ()
    frequency = infer_frequency(table.index)
    quality = assess(table, frequency.endswith("daily"), transform, kept)
    return Overview(table, frequency, quality, find_sharing(quality.changes))
