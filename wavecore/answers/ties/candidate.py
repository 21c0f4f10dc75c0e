"""The error-correction model of the ties that were found: its series, their order, its terms."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wavecore.checks import Floats
from wavecore.cointegration.correction_result import ErrorCorrection
from wavecore.cointegration.error_correction import error_correction
from wavecore.cointegration.panel import Panel
from wavecore.cointegration.reduced_rank import Johansen, best_lags
from wavecore.cointegration.restrictions import exclusion_pvalues
from wavecore.cointegration.volatility import volatility_weights
from wavecore.series.detrending import detrend

NEEDED = 0.05
"""The level at which a series, or a trend, is found to belong in the relations."""

MOST_SLOPES = 4
"""An equation with more series than this on its right loses those that it does not need."""

LARGE_PART = 0.3
"""A series may stand on the left if its part in the relations is this share of the largest."""


def _fit(panel: Panel, trend: str, rank: int) -> tuple[Floats, Floats]:
    """The relations' weights on the standardised series, and the tests of exclusion."""
    values = panel.standardised(trend)[0]
    weights = volatility_weights(values)
    model = Johansen(trend, best_lags(panel, trend, "hq", weights))
    factor = model.factor(panel, values, weights)
    vectors = model.relations(factor, panel.count)[1][-panel.count :, :rank]
    pvalues = exclusion_pvalues(model, factor, panel.count, panel.nobs - 1 - model.lags, rank)
    return vectors * values.std(axis=-1)[:, None], pvalues


def needs_trend(panel: Panel, rank: int) -> bool:
    """Whether the relations of drifting series need a trend of their own."""
    return bool(_fit(panel, "ct", rank)[1][0] <= NEEDED)


def _trimmed(panel: Panel, trend: str, rank: int, first: str | None) -> Panel:
    """The panel without the series that can be excluded, dropped one at a time."""
    while panel.count > rank + 1:
        pvalues = _fit(panel, trend, rank)[1][-panel.count :]
        pvalues[[name == first for name in panel.names]] = 0
        if pvalues.max() <= NEEDED:
            break
        panel = panel.select([k for k in range(panel.count) if k != pvalues.argmax()])
    return panel


def _left_first(panel: Panel, trend: str, rank: int, first: str | None, share: float) -> Panel:
    """Put first, in the user's order, series whose part is at least this ``share`` of any."""
    vectors, pvalues = _fit(panel, trend, rank)
    basis, needed = np.linalg.qr(vectors)[0], pvalues[-panel.count :] <= NEEDED
    left: list[int] = []
    for _ in range(rank):
        parts = np.linalg.norm(basis, axis=1)
        large = parts >= share * parts.max()
        position = int(np.argmax(large & needed if (large & needed).any() else large))
        if first in panel.names and not left:
            position = panel.names.index(first)
        left.append(position)
        direction = basis[position] / parts[position]
        basis = basis - np.outer(basis @ direction, direction)
    return panel.select([*left, *(k for k in range(panel.count) if k not in left)])


def tie_model(
    panel: Panel,
    names: Sequence[str],
    trend: str,
    rank: int,
    seed: int,
    *,
    first: str | None = None,
    trim: bool = True,
) -> ErrorCorrection:
    """The model of ``names``, with ``first`` or else a well-suited series on the left."""
    panel = replace(panel.select([panel.names.index(name) for name in names]), notes=())
    share = LARGE_PART
    if trim and panel.count - rank > MOST_SLOPES:
        panel = _trimmed(panel, trend, rank, first)
        # The largest part on the left makes the rest read as a blend, such as core and periphery.
        share = 1.0 if rank == 1 and panel.count > 2 else share
    return error_correction(_left_first(panel, trend, rank, first, share), rank, trend, rng=seed)


def narrowness(model: ErrorCorrection) -> float:
    """How many times as far the second-largest part of a relation ranges as its gap does."""
    ranges = detrend(model.panel.values, "ct").std(axis=-1)
    parts = np.sort(np.abs(model.relations.to_numpy()) * ranges[:, None], axis=0)
    return float(np.max(parts[-2] / model.gaps.to_numpy().std(axis=0)))
