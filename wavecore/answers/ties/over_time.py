"""When series are tied: the rank in rolling windows, and on each side of a date."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.persistence.drift import AUTO
from wavecore.answers.ties.diagnosis import PanelDiagnosis, diagnose_ready
from wavecore.answers.ties.findings import FADING
from wavecore.answers.ties.integration import OwnVerdicts
from wavecore.answers.ties.pairs import NOT_TESTED
from wavecore.answers.ties.preparation import make_ready
from wavecore.answers.ties.rule import TERMS, weigh
from wavecore.answers.ties.ways import make_plan
from wavecore.checks import Seed
from wavecore.cointegration.panel import as_panel, observations_needed
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.progress import steps
from wavecore.series.seasonal_adjustment import SeasonOption
from wavecore.wavelets.windows import split_position, window_slices

MOST_WINDOWS = 20
WINDOW_DRAWS = 199


@shared_options
def rolling_rank(
    frame: Any,
    *,
    window: int | None = None,
    trend: str = AUTO,
    alpha: float = 0.05,
    draws: int | None = None,
    rng: Seed = 0,
    transform: str = "level",
    season: SeasonOption = "auto",
    spikes: str = "auto",
) -> pd.DataFrame:
    """Grade each of up to 20 overlapping windows by the rule of ``diagnose_panel``.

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
        ``alpha`` is below 0.025.
    $rng
    transform : {"level", "log", "auto"}
        As in ``diagnose_panel``: one choice for the whole sample.
    $season
    $spikes

    Returns
    -------
    pandas.DataFrame
        One row for each window, under its last date, with its ``start``, ``rank``, ``ties`` and
        ``grade``. The counts are missing where a window cannot be tested, as when a series stands
        still in it.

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
    checks.choice("trend", trend, TERMS)
    panel = make_ready(frame, transform, season, spikes).panel
    fewest, table = observations_needed(panel.count), panel.frame()
    window = max(panel.nobs // 2, fewest) if window is None else window
    parts = window_slices(panel.nobs, window, fewest, MOST_WINDOWS)
    plan = make_plan(panel, alpha, draws, rng, WINDOW_DRAWS)
    rows: list[tuple[int | None, int | None, str]] = []
    for part in steps(parts):
        try:
            within = as_panel(table.iloc[part])
            own = OwnVerdicts(within, plan.alpha, max(plan.draws, WINDOW_DRAWS))
            found = weigh(within, trend, plan, own)
            rows.append((found.rank, found.ties, found.grade))
        except InputError:
            rows.append((None, None, NOT_TESTED))
    starts, ends = np.array([(part.start, part.stop - 1) for part in parts]).T
    windows = pd.DataFrame(rows, panel.index[ends], ["rank", "ties", "grade"])
    windows.insert(0, "start", panel.index[starts])
    windows.attrs["notes"] = panel.notes
    return windows.astype({"rank": "Int64", "ties": "Int64"})


@shared_options
def rank_before_and_after(
    frame: Any,
    date: Any,
    *,
    trend: str = AUTO,
    alpha: float = 0.05,
    draws: int | None = None,
    rng: Seed = 0,
    transform: str = "level",
    season: SeasonOption = "auto",
    spikes: str = "auto",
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
    transform : {"level", "log", "auto"}
        As in ``diagnose_panel``: one choice for the whole sample.
    $season
    $spikes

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
    ready = make_ready(frame, transform, season, spikes)
    table, fewest = ready.panel.frame(), observations_needed(ready.panel.count)
    cut = split_position(table.index, date, fewest)
    parts = (as_panel(part) for part in steps((table.iloc[:cut], table.iloc[cut:])))
    sides = (replace(ready, panel=replace(part, notes=ready.panel.notes)) for part in parts)
    before, after = (diagnose_ready(side, trend, FADING, alpha, draws, rng) for side in sides)
    return before, after
