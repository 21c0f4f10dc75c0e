"""Which of a table's series are worth testing together."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from wavecore.answers.ties.groups import maturity_groups

SMALL_TABLE = 8
"""A table with no more columns than this is taken to have been put together as one panel."""

SUGGESTED = 5
"""From a larger table, as many series as the rank's error rates were measured on."""

LEAST_SPAN = 0.7
"""A series is passed over if it leaves less than this share of the first pair's common span."""

MOST_TRIED = 24
MOST_ROWS = 2000


def _likeness(frame: pd.DataFrame) -> pd.DataFrame:
    """The rank correlation of each pair's changes, scaled down by the share of dates they lack."""
    changes = frame.iloc[:: -(-len(frame) // MOST_ROWS)].diff()
    ranks = changes.rank(pct=True)
    centred = (ranks - ranks.mean()).fillna(0.0).to_numpy()
    products = 12 * centred.T @ centred / len(centred)
    np.fill_diagonal(products, 0.0)
    return pd.DataFrame(products, frame.columns, frame.columns)


def suggest_panel(
    frame: pd.DataFrame, anchor: str | None, span: Callable[[Sequence[str]], int]
) -> tuple[str, ...]:
    """The series whose changes are most like those of ``anchor``, and that share its dates.

    With no anchor, the group forms around the series that is most like its nearest others. If
    the names give maturities, it keeps to one. ``span`` gives the usable observations of some
    columns together, or 0 if they cannot be tested.
    """
    likeness = _likeness(frame)
    if anchor is None:
        nearest = np.sort(likeness.to_numpy(), axis=1)[:, 1 - SUGGESTED :]
        anchor = frame.columns[nearest.sum(axis=1).argmax()]
    same_maturity = (group for group in maturity_groups(frame.columns) if anchor in group)
    names = list(next(same_maturity, frame.columns))
    candidates = likeness.loc[names, anchor].drop(anchor).sort_values(ascending=False).index
    size = len(names) if len(names) <= SMALL_TABLE else SUGGESTED
    chosen, least = [anchor], 1.0
    for name in candidates[:MOST_TRIED]:
        if len(chosen) < size and (rows := span([*chosen, name])) >= least:
            least = LEAST_SPAN * rows if len(chosen) == 1 else least
            chosen.append(name)
    if len(chosen) == 1:
        # Testing this pair then says what is wrong with it.
        chosen.append(candidates[0])
    return tuple(name for name in frame.columns if name in chosen)
