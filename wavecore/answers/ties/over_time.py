"""When series are tied: the rank in rolling windows, and on each side of a date."""

from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.persistence.trend_choice import AUTO
from wavecore.answers.ties.diagnosis import (
    PanelDiagnosis,
    checked_draws,
    diagnose_panel,
)
from wavecore.answers.ties.model_choice import choose_model
from wavecore.checks import Seed
from wavecore.cointegration.dynamics import choose_dynamics
from wavecore.cointegration.panel import Panel, as_panel, observations_needed
from wavecore.cointegration.volatility import volatility_weights
from wavecore.cointegration.wild import early_pvalue
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.progress import steps
from wavecore.series.detrending import TRENDS
from wavecore.wavelets.windows import split_position, window_slices

MOST_WINDOWS = 20
WINDOW_DRAWS = 199


def _window_rank(
    panel: Panel, trend: str, alpha: float, draws: int, rng: np.random.Generator
) -> int:
    """The rank of ``diagnose_panel``, with no more draws than it takes to settle each test."""
    values = panel.standardised(trend)[0]
    weights = volatility_weights(values)
    model = choose_dynamics(panel, trend, weights)
    limits = {"most": draws, "enough": int(alpha * (draws + 1) + 1e-9)}
    for rank, observed in enumerate(model.traces(panel, weights)):
        if early_pvalue(model, values, rank, observed, weights, rng=rng, **limits) > alpha + 1e-12:
            return rank
    return panel.count


@shared_options
def rolling_rank(
    frame: Any,
    *,
    window: int | None = None,
    trend: str = AUTO,
    alpha: float = 0.05,
    draws: int | None = None,
    rng: Seed = 0,
) -> pd.DataFrame:
    """Find the rank of ``diagnose_panel`` in each of up to 20 overlapping windows.

    The windows share most of their data, so the path is a description, not a series of tests. A
    window is shorter than the sample, and finds fewer relations for that reason alone.

    Parameters
    ----------
    $frame
    window : int, optional
        The observations in each window. The default is half the sample.
    $trend_or_auto
    $alpha
    draws : int, optional
        The number of bootstrap draws for each rank and window: by default 199, or more if
        ``alpha`` is below 0.01.
    $rng

    Returns
    -------
    pandas.DataFrame
        One row for each window, under its last date, with its ``start`` and its ``rank``. The rank
        is missing where a window cannot be tested, as when a series stands still in it. "auto"
        terms are chosen once, on the whole sample.

    References
    ----------
    Hansen and Johansen (1999), on following a cointegrated model through the sample.

    Examples
    --------
    >>> shocks = np.random.default_rng(0).normal(size=(200, 3))
    >>> ranks = rolling_rank(shocks[:, :1].cumsum(axis=0) + shocks[:, 1:], window=198)
    >>> ranks["rank"].tolist()
    [1, 1, 1]
    """
    checks.choice("trend", trend, [*TRENDS, AUTO])
    alpha, generator, panel = checks.significance(alpha), checks.generator(rng), as_panel(frame)
    fewest = observations_needed(panel.count)
    window = max(panel.nobs // 2, fewest) if window is None else window
    parts = window_slices(panel.nobs, window, fewest, MOST_WINDOWS)
    usual = max(WINDOW_DRAWS, round(2 / alpha) - 1)
    draws = checked_draws(panel, usual if draws is None else draws, alpha)
    trend, table = choose_model(panel, trend).model.trend, panel.frame()
    ranks: list[int | None] = []
    for part in steps(parts):
        try:
            ranks.append(_window_rank(as_panel(table.iloc[part]), trend, alpha, draws, generator))
        except InputError:
            ranks.append(None)
    starts, ends = np.array([(part.start, part.stop - 1) for part in parts]).T
    columns = {"start": panel.index[starts], "rank": pd.array(ranks, "Int64")}
    return pd.DataFrame(columns, panel.index[ends])


@shared_options
def rank_before_and_after(
    frame: Any,
    date: Any,
    *,
    trend: str = AUTO,
    alpha: float = 0.05,
    draws: int | None = None,
    rng: Seed = 0,
) -> tuple[PanelDiagnosis, PanelDiagnosis]:
    """Run ``diagnose_panel`` on the observations before a date, and on those from it on.

    This is no test of the difference: ranks that differ by one can easily be chance.

    Parameters
    ----------
    $frame
    date : str, date or int
        The first date of the later part, or for undated series its number, counted from 1.
    $trend_or_auto
    $alpha
    draws : int, optional
        The number of bootstrap draws for each rank, as in ``diagnose_panel``.
    $rng

    Returns
    -------
    tuple of PanelDiagnosis
        The earlier part's diagnosis, and the later part's.

    References
    ----------
    Cavaliere, Rahbek and Taylor (2014), for the test of each part.

    Examples
    --------
    >>> shocks = np.random.default_rng(0).normal(size=(400, 3))
    >>> frame = shocks[:, :1].cumsum(axis=0) + shocks[:, 1:]
    >>> frame[200:, 1] += shocks[200:, 1].cumsum()
    >>> [part.rank for part in rank_before_and_after(frame, 201)]
    [1, 0]
    """
    panel = as_panel(frame)
    table, cut = panel.frame(), split_position(panel.index, date, observations_needed(panel.count))
    before, after = (
        diagnose_panel(part, trend=trend, alpha=alpha, draws=draws, rng=rng)
        for part in steps((table.iloc[:cut], table.iloc[cut:]))
    )
    return before, after
