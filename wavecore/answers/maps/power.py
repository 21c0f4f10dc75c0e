"""When a series' swings were unusually strong, and at what scale."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.answers.maps import wording
from wavecore.answers.maps.patches import Mask, Patch, as_table, extent, numbered, weigh_map
from wavecore.answers.maps.subject import ScaleMap, mapped
from wavecore.checks import Floats, Seed
from wavecore.docstrings import shared_options
from wavecore.inference.sampling import check_draws
from wavecore.observations import as_observations
from wavecore.wavelets.energy import energy
from wavecore.wavelets.morlet import Plane, squared

_MA_COEFFICIENTS = np.linspace(-0.99, 0.99, 67)
_CYCLE_SHARE = 1 / 3
"""A patch is a cycle if this much of its weight also stands out among shocks of the same sizes."""


@dataclass(frozen=True, eq=False, repr=False)
class WaveletPower(ScaleMap):
    """``relative`` is the smoothed power over the usual for its period, which the p-values test."""

    power: pd.DataFrame
    relative: pd.DataFrame

    def __repr__(self) -> str:
        return " ".join(wording.read_power(self))


def shocks_of(values: Floats, live: Mask) -> Floats:
    """The residuals of an ARMA(1, 1) fitted to the live dates, with variance 1 on those.

    That model can have slow movement or a zigzag, but no cycle. A richer one would take a lasting
    cycle for part of the background.
    """
    from scipy.signal import lfilter

    def residuals(ma: float) -> Floats:
        filtered = lfilter([1.0], [1.0, ma], values)
        now, before = filtered[live], np.append(0, filtered[:-1])[live]
        found = now - np.clip(now @ before / energy(before), -1, 1) * before
        # Nothing comes before the first value, so its shock is unknown.
        found[0] = 0
        return found

    best = min(map(residuals, _MA_COEFFICIENTS), key=lambda x: float(energy(x)))
    shocks = np.zeros(len(values), np.float32)
    shocks[live] = (best - best.mean()) / best.std()
    return shocks


@shared_options
def wavelet_power(
    y: Any, *, changes: bool | str = "auto", draws: int = 199, rng: Seed = 0
) -> WaveletPower:
    """Map when a series' swings were unusually strong, and at what periods.

    The null is a steady series with no cycle: the series' own shocks, in random order. Both a
    cycle and a burst of volatility reject it, and most financial returns have such bursts. To tell
    the two apart, each patch is tested again with the shocks kept on their dates and their signs
    flipped. Stale stretches are left out.

    Parameters
    ----------
    $y
    changes : {"auto", True, False}
        Whether to map the changes. "auto" does so unless the series is clearly stationary.
    $draws
    $rng

    Returns
    -------
    WaveletPower
        ``power``, ``relative``, ``pvalues`` and ``inside`` are frames of period × date. ``power``
        is the squared Morlet coefficient over its scale, and ``relative`` is the smoothed power
        over the usual for that period. ``patches`` has a row for each patch that is not chance:
        its ``start`` and ``end``, its ``shortest``, ``longest`` and main ``period``, the ``size``
        of its swings over the usual, and its ``kind``, "cycle" or "burst". Printing the result
        reads it. A series of over 10,000 observations is first averaged in blocks.

    References
    ----------
    Torrence and Compo (1998), A practical guide to wavelet analysis. Liu, Liang and Weisberg
    (2007), for the division by scale. Maraun, Kurths and Holschneider (2007), for testing patches.

    Examples
    --------
    A cycle of 16 periods, planted in the middle of some noise.

    >>> time = np.arange(400)
    >>> cycle = np.sin(2 * np.pi * time / 16) * (abs(time - 200) < 80)
    >>> found = wavelet_power(1.5 * cycle + np.random.default_rng(0).normal(size=400))
    >>> found.patches.loc[1, "kind"], round(found.patches.loc[1, "period"])
    ('cycle', 16)
    """
    series = as_observations(y)
    subject = mapped([series], changes, series.notes)
    values, live = subject.values[0], subject.live[0]
    draws, generator = check_draws(draws, len(values)), checks.generator(rng)
    shocks, thin, full = shocks_of(values, live), Plane(len(values), thin=True), Plane(len(values))
    inside, observed = full.inside & live, np.log(thin.relative_power(shocks))

    def shuffled(count: int) -> Floats:
        copies = np.tile(shocks, (count, 1))
        copies[:, live] = generator.permuted(copies[:, live], axis=1)
        return np.log(thin.relative_power(copies))

    def flipped(count: int) -> Floats:
        signs = generator.choice(np.array([-1, 1], np.float32), (count, len(shocks)))
        return np.log(thin.relative_power(shocks * signs))

    pvalues, patches = weigh_map(thin, observed, shuffled, draws, inside)
    rhythms = weigh_map(thin, observed, flipped, draws, inside)[1] if patches else []
    rhythmic = numbered(rhythms, inside.shape) > 0
    relative = full.as_map(full.relative_power(shocks))
    coefficients = full.as_map(full.coefficients(values))

    def described(patch: Patch) -> dict[str, Any]:
        cycle = np.average(rhythmic, weights=patch.weights) >= _CYCLE_SHARE
        main = patch.cells & rhythmic if cycle else patch.cells
        # The coefficients turn at the cycle's own speed, whichever row they are in.
        turn = np.sum((coefficients[:, 1:] * coefficients[:, :-1].conj())[main[:, 1:]])
        return extent(patch, inside, full.periods * subject.block, subject.index) | {
            "period": 2 * np.pi / abs(np.angle(turn)) * subject.block,
            "size": float(np.sqrt(relative[patch.cells].mean())),
            "kind": "cycle" if cycle else "burst",
        }

    return WaveletPower(
        power=subject.frame(squared(coefficients), full.periods),
        relative=subject.frame(relative, full.periods),
        pvalues=subject.frame(pvalues, full.periods),
        inside=subject.frame(inside, full.periods),
        outlined=subject.frame(numbered(patches, inside.shape), full.periods),
        patches=as_table(list(map(described, patches)), ["period", "size", "kind"]),
        subject=subject,
        draws=draws,
    )
