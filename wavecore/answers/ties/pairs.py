"""Which pairs of series are tied, with the false discovery rate held down."""

from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.persistence.drift import AUTO
from wavecore.answers.ties.grades import NO_TIE, PERHAPS, TIED, WITH_A_TIE
from wavecore.answers.ties.integration import OwnVerdicts
from wavecore.answers.ties.preparation import make_ready
from wavecore.answers.ties.rule import TERMS, weigh
from wavecore.answers.ties.ways import make_plan
from wavecore.checks import Seed
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.limits import MAX_DRAWS
from wavecore.progress import steps
from wavecore.series.seasonal_adjustment import SeasonOption

NOT_TESTED = "not tested"


@shared_options
def cointegrated_pairs(
    frame: Any,
    *,
    trend: str = AUTO,
    alpha: float = 0.05,
    rng: Seed = 0,
    transform: str = "level",
    season: SeasonOption = "auto",
    spikes: str = "auto",
) -> pd.DataFrame:
    """Grade every pair of 2 to 20 series by the rule of ``diagnose_panel``.

    Parameters
    ----------
    $frame
    $trend_or_auto
    alpha : float
        The false discovery rate: the accepted share of false ties among those found.
    $rng
    transform : {"level", "log", "auto"}
        As in ``diagnose_panel``: one choice for all the series.
    $season
    $spikes

    Returns
    -------
    pandas.DataFrame
        One row for each pair: ``First``, ``Second``, the main search's ``Statistic``, ``p`` and
        ``Adjusted p``, whether it is ``Tied``, and its ``Grade``. ``Alone`` is the grade that it
        would get if it were the only pair tested. A pair that cannot be tested has no p-value.

    References
    ----------
    Benjamini and Hochberg (1995), for the adjustment. Besag and Clifford (1991), for stopping the
    draws early.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> shocks = np.random.default_rng(0).normal(size=(200, 3))
    >>> frame = pd.DataFrame(shocks[:, :2].cumsum(axis=0), columns=["a", "b"])
    >>> pairs = cointegrated_pairs(frame.assign(c=frame["a"] + shocks[:, 2]))
    >>> pairs.loc[pairs["Tied"], ["First", "Second"]].to_numpy().tolist()
    [['a', 'c']]
    """
    from scipy.stats import false_discovery_control

    checks.choice("trend", trend, TERMS)
    panel = make_ready(frame, transform, season, spikes).panel
    pairs = list(combinations(range(panel.count), 2))
    plan = make_plan(panel.select(pairs[0]), alpha, None, rng)
    # The adjustment multiplies the smallest p-value by the number of pairs.
    draws = int(np.clip(len(pairs) / plan.alpha, plan.draws, MAX_DRAWS))
    plan, own = replace(plan, draws=draws, comparisons=len(pairs)), OwnVerdicts(panel, plan.alpha)
    rows, strongest = [], []
    for positions in steps(pairs):
        pair = panel.select(positions)
        try:
            found = weigh(pair, trend, plan, own)
        except InputError:
            rows.append((*pair.names, np.nan, np.nan, NOT_TESTED))
            strongest.append(1.0)
        else:
            rows.append((*pair.names, found.main.statistic, found.main.pvalues[0], found.grade))
            strongest.append(min(found.support.values()) if found.grade in WITH_A_TIE else 1.0)
    table = pd.DataFrame(rows, columns=["First", "Second", "Statistic", "p", "Alone"])
    alone, adjusted = table.pop("Alone"), false_discovery_control(table["p"].fillna(1.0))
    tied = (alone == TIED) & (adjusted <= plan.alpha + 1e-12)
    perhaps = false_discovery_control(strongest) <= plan.alpha + 1e-12
    grades = alone.mask(alone.isin(WITH_A_TIE), NO_TIE).mask(perhaps, PERHAPS).mask(tied, TIED)
    table["Adjusted p"] = np.where(table["p"].isna(), np.nan, adjusted)
    table.attrs["notes"] = panel.notes
    return table.assign(Tied=tied, Grade=grades, Alone=alone)
