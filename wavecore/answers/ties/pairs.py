"""Which pairs of series are tied, with the false discovery rate held down."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.persistence.trend_choice import AUTO
from wavecore.answers.ties.model_choice import choose_model
from wavecore.checks import Seed
from wavecore.cointegration.dynamics import choose_dynamics
from wavecore.cointegration.panel import Panel, as_panel
from wavecore.cointegration.volatility import volatility_weights
from wavecore.cointegration.wild import WILD_DRAWS, early_pvalue
from wavecore.docstrings import shared_options
from wavecore.errors import InputError
from wavecore.limits import MAX_DRAWS
from wavecore.progress import steps
from wavecore.series.detrending import TRENDS

ENOUGH_LARGER = 20
"""Drawing stops once this many draws exceed the statistic."""


def _test_pair(
    pair: Panel, trend: str, most_draws: int, rng: np.random.Generator
) -> tuple[float, float]:
    """The statistic and the p-value of rank 0, with draws only for as long as they matter."""
    values = pair.standardised(trend)[0]
    weights = volatility_weights(values)
    model = choose_dynamics(pair, trend, weights)
    statistic = model.traces(pair, weights)[0]
    limits = {"most": most_draws, "enough": ENOUGH_LARGER}
    return statistic, early_pvalue(model, values, 0, statistic, weights, rng=rng, **limits)


@shared_options
def cointegrated_pairs(
    frame: Any, *, trend: str = AUTO, alpha: float = 0.05, rng: Seed = 0
) -> pd.DataFrame:
    """Test every pair of 2 to 20 series for a tie, with the test of ``diagnose_panel``.

    Parameters
    ----------
    $frame
    $trend_or_auto
    alpha : float
        The false discovery rate: the accepted share of false ties among those found.
    $rng

    Returns
    -------
    pandas.DataFrame
        One row for each pair: ``First``, ``Second``, ``Statistic``, ``p``, ``Adjusted p`` and
        ``Tied``. A pair that cannot be tested has no p-value. "auto" terms are chosen once, for
        the whole panel.

    References
    ----------
    Benjamini and Hochberg (1995), for the adjustment. Besag and Clifford (1991), for stopping the
    draws early.

    Examples
    --------
    >>> shocks = np.random.default_rng(0).normal(size=(200, 3))
    >>> frame = pd.DataFrame(shocks[:, :2].cumsum(axis=0), columns=["a", "b"])
    >>> pairs = cointegrated_pairs(frame.assign(c=frame["a"] + shocks[:, 2]))
    >>> pairs.loc[pairs["Tied"], ["First", "Second"]].to_numpy().tolist()
    [['a', 'c']]
    """
    from scipy.stats import false_discovery_control

    checks.choice("trend", trend, [*TRENDS, AUTO])
    alpha, panel = checks.significance(alpha), as_panel(frame)
    if trend == AUTO:
        trend = choose_model(panel, trend).model.trend
    generator, pairs = checks.generator(rng), list(combinations(range(panel.count), 2))
    # The adjustment multiplies the smallest p-value by the number of pairs.
    most_draws = int(np.clip(len(pairs) / alpha, WILD_DRAWS, MAX_DRAWS))
    rows = []
    for first, second in steps(pairs):
        names = panel.names[first], panel.names[second]
        pair = Panel(panel.values[[first, second]], names, panel.index)
        try:
            rows.append((*names, *_test_pair(pair, trend, most_draws, generator)))
        except InputError:
            rows.append((*names, np.nan, np.nan))
    table = pd.DataFrame(rows, columns=["First", "Second", "Statistic", "p"])
    adjusted = false_discovery_control(table["p"].fillna(1.0))
    table["Adjusted p"] = np.where(table["p"].isna(), np.nan, adjusted)
    return table.assign(Tied=adjusted <= alpha + 1e-12)
