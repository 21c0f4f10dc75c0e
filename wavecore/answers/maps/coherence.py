"""When two series moved together, at what scale, and which one led."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.maps import wording
from wavecore.answers.maps.lead import find_lead
from wavecore.answers.maps.patches import Patch, as_table, extent, numbered, weigh_map
from wavecore.answers.maps.subject import ScaleMap, mapped
from wavecore.checks import Floats, Seed
from wavecore.docstrings import shared_options
from wavecore.inference.sampling import check_draws
from wavecore.observations import as_observations
from wavecore.series.autoregression import lagged_products
from wavecore.series.seasonality import find_season
from wavecore.wavelets.correlation import paired
from wavecore.wavelets.morlet import Complex, Plane, squared

_MOST_LAGS = 3
"""With more, the draws would ring with any strong cycle, and hide one that the series share."""
_NEARLY_ONE = 0.9999


@dataclass(frozen=True, eq=False, repr=False)
class WaveletCoherence(ScaleMap):
    """``coherence`` is squared, from 0 to 1. ``phase``, in radians, is positive where x leads."""

    coherence: pd.DataFrame
    phase: pd.DataFrame

    def __repr__(self) -> str:
        return " ".join([*wording.read_coherence(self), wording.other_patches(self)]).strip()


def _autoregression(values: Floats, season: int | None) -> Floats:
    """The lag polynomial that AIC picks, by Yule and Walker's equations, so that it is stable.

    It reaches back over a ``season``, because unrelated series may each have their own.
    """
    from scipy.linalg import solve_toeplitz

    nobs, most = len(values), _MOST_LAGS if season is None else season + 1
    products = lagged_products(np.pad(values, most), most)[0]
    fits = [np.ones(1)]
    for lags in range(1, most + 1):
        fits.append(np.append(1, -solve_toeplitz(products[:lags], products[1 : lags + 1])))
    return min(fits, key=lambda fit: nobs * np.log(fit @ products[: len(fit)]) + 2 * len(fit))


def _strength(coherency: Complex) -> Floats:
    """The coherence, stretched so that a step near 1 counts for more than one near 0."""
    return -np.log1p(-np.minimum(squared(coherency), _NEARLY_ONE))


@shared_options
def wavelet_coherence(
    x: Any, y: Any, *, changes: bool | str = "auto", draws: int = 199, rng: Seed = 0
) -> WaveletCoherence:
    """Map when two series moved together, at what periods, and which one led.

    The null is that they are unrelated. Its draws flip the signs of the shocks of ``y`` at random,
    which keeps its autocorrelation and its dates of turmoil. A shared crisis is therefore not
    taken for a link. Stale stretches are left out.

    Parameters
    ----------
    x, y : array_like or pandas.Series
        Two series without gaps, oldest value first. Dated series are cut to their common span.
    changes : {"auto", True, False}
        Whether to map the changes of both. "auto" does so unless both are clearly stationary.
    $draws
    $rng

    Returns
    -------
    WaveletCoherence
        ``coherence``, ``phase``, ``pvalues`` and ``inside`` are frames of period × date.
        ``patches`` has a row for each patch that is not chance: its ``start`` and ``end``, its
        ``shortest`` and ``longest`` period, its mean ``coherence``, its ``direction``
        ("together", "opposite" or "mixed"), the ``lead`` of x in observations, and the name of the
        ``leader`` if that is clear. Printing the result reads it. Series of over 10,000
        observations are first averaged in blocks.

    References
    ----------
    Grinsted, Moore and Jevrejeva (2004), Application of the cross wavelet transform and wavelet
    coherence to geophysical time series. Maraun, Kurths and Holschneider (2007), for testing
    patches.

    Examples
    --------
    The second series repeats the first three periods later, with some noise.

    >>> x, noise = np.random.default_rng(0).normal(size=(2, 300))
    >>> found = wavelet_coherence(x, np.roll(x, 3) + noise / 2)
    >>> found.patches.loc[1, "leader"], round(found.patches.loc[1, "lead"])
    ('x', 3)
    """
    from scipy.signal import lfilter

    table = paired(x, y)
    columns = [replace(as_observations(table.iloc[:, k]), index=table.index) for k in (0, 1)]
    subject = mapped(columns, changes, table.attrs["notes"])
    first, second = subject.values / subject.values.std(axis=-1, keepdims=True)
    draws, generator = check_draws(draws, len(first)), checks.generator(rng)
    thin, full = Plane(len(first), thin=True), Plane(len(first))
    season = find_season(second, columns[1]) if subject.block == 1 else None
    inside, polynomial = full.inside & subject.all_live, _autoregression(second, season)
    shocks, with_first = lfilter(polynomial, [1.0], second), thin.coherency(first.astype("f4"))

    def flipped(count: int) -> Floats:
        signs = generator.choice([-1, 1], (count, len(shocks)))
        return _strength(with_first(lfilter([1.0], polynomial, shocks * signs).astype("f4")))

    observed = _strength(with_first(second.astype("f4")))
    pvalues, patches = weigh_map(thin, observed, flipped, draws, inside)
    coherency = full.as_map(full.coherency(first)(second))
    coherence = np.minimum(squared(coherency), 1)
    waves = [full.as_map(full.coefficients(values)) for values in (first, second)]
    turns = np.pad(sum(w[:, 1:] * w[:, :-1].conj() for w in waves), [(0, 0), (1, 0)])

    def described(patch: Patch) -> dict[str, Any]:
        lead = find_lead(coherency, turns, patch.cells, inside, full.periods)
        return extent(patch, inside, full.periods * subject.block, subject.index) | {
            "coherence": float(coherence[patch.cells].mean()),
            "direction": lead.direction,
            "lead": lead.delay * subject.block,
            "leader": subject.names[int(lead.delay < 0)] if lead.is_clear else "",
        }

    own_columns = ["coherence", "direction", "lead", "leader"]
    return WaveletCoherence(
        coherence=subject.frame(coherence, full.periods),
        phase=subject.frame(np.angle(coherency), full.periods),
        pvalues=subject.frame(pvalues, full.periods),
        inside=subject.frame(inside, full.periods),
        outlined=subject.frame(numbered(patches, inside.shape), full.periods),
        patches=as_table(list(map(described, patches)), own_columns),
        subject=subject,
        draws=draws,
    )
