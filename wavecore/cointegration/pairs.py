"""Which pairs of series are cointegrated, with the false discovery rate held down."""

import numpy as np
import pandas as pd

from wavecore.checks import Seed
from wavecore.cointegration.nulls import simulate_null
from wavecore.cointegration.panel import Panel
from wavecore.cointegration.variance_ratio import RankRatio
from wavecore.inference.distributions import SampledNull
from wavecore.inference.sampling import batch_sizes


def pair_draws(nobs: int) -> int:
    """The adjustment multiplies p-values by up to 190, so they need a fine grain."""
    return int(np.clip(10_000 * 5000 // nobs, 1000, 10_000)) - 1


def pairwise_tests(panel: Panel, test: RankRatio, rng: Seed = 0) -> pd.DataFrame:
    """Λ(0) for each pair, which treats its two series alike, and Benjamini–Hochberg p-values."""
    from scipy.stats import false_discovery_control

    values = test.observe(panel)[0]
    nobs, pairs = values.shape[-1], np.column_stack(np.triu_indices(panel.count, 1))
    statistics: list[float] = []
    for size in batch_sizes(len(pairs), 2 * nobs):
        batch = pairs[len(statistics) :][:size]
        statistics.extend(test.nested_traces(values[batch])[:, -1])
    sample = simulate_null(test, 2, nobs, pair_draws(nobs), rng)[:, -1]
    pvalues = SampledNull(sample, "right", "simulated pairs").pvalue(statistics)
    first, second = np.array(panel.names, dtype=object)[pairs.T]
    return pd.DataFrame(
        {
            "First": first,
            "Second": second,
            "Λ": statistics,
            "p": pvalues,
            "Adjusted p": false_discovery_control(pvalues),
        }
    )
