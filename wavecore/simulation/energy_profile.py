"""A series' energy by scale, beside that of white noise and of a random walk."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats
from wavecore.inference.sampling import batch_sizes
from wavecore.series.detrending import TRENDS, detrend
from wavecore.series.validation import testable, too_regular
from wavecore.unitroot.ratio import Ratio
from wavecore.wavelets import dwt
from wavecore.wavelets.energy import (
    cumulative_energy,
    energy_decomposition,
    energy_shares,
    wavelet_variance,
)
from wavecore.wavelets.filters import get_filter
from wavecore.wavelets.transforms import decompose, modwt

DATA, NOISE, WALK = "Your series", "White noise (simulated)", "Random walk (simulated)"
FRACTIONAL_ORDER = 0.1
_MOST_POINTS = 400


@dataclass(frozen=True, eq=False)
class EnergyProfile:
    """Tables with a column each for ``DATA``, ``NOISE`` and ``WALK``.

    The simulated columns are means over ``replications`` series of the same length, treated
    alike. ``cumulative`` is indexed by the number of largest coefficients, and has a further
    column for the series' largest observations.
    """

    shares: pd.DataFrame
    scales: tuple[str, ...]
    cumulative: pd.DataFrame
    scaling_energy: pd.DataFrame
    fractional_ratio: pd.DataFrame
    needed: int
    """How many of the series' coefficients hold 95% of its energy."""
    nobs: int
    replications: int
    notes: tuple[str, ...]


def energy_profile(y: pd.Series, trend: str, wavelet: str, levels: int | None) -> EnergyProfile:
    """Fan and Gençay's Figures 7 and 8 and Trokić's Figure 1, for ``y`` less its ``trend``."""
    checks.choice("trend", trend, TRENDS)
    series, taps = testable(y), get_filter(wavelet)
    parts = decompose(series, wavelet, levels, "dwt")
    nobs, depth = parts.nobs, parts.levels
    counts = np.unique(np.geomspace(1, nobs, _MOST_POINTS).round().astype(int))

    def measure(x: Floats) -> list[Floats]:
        details, scaling = dwt.forward(detrend(x, trend), taps, depth)
        running = cumulative_energy(np.concatenate([*details, scaling], axis=-1))
        ratios = [
            Ratio(trend, FRACTIONAL_ORDER, None, wavelet, level)(x)
            / (nobs >> level) ** (2 * FRACTIONAL_ORDER)
            for level in range(depth + 1)
        ]
        needed = 1.0 + np.sum(running < 0.95, axis=-1)
        shares = energy_shares(details, scaling)
        return [shares, running[..., counts - 1], np.stack(ratios, axis=-1), needed]

    used = series.values[-nobs:]
    with np.errstate(divide="ignore", invalid="ignore"):
        measures = {DATA: measure(used)}
    if np.ptp(np.diff(used)) == 0:
        raise too_regular(series, "energy")
    replications, rng = int(np.clip(100_000 // nobs, 2, 400)), np.random.default_rng(0)
    batches: dict[str, list[list[Floats]]] = {NOISE: [], WALK: []}
    for size in batch_sizes(replications, nobs):
        shocks = rng.standard_normal((size, nobs))
        batches[NOISE].append(measure(shocks))
        batches[WALK].append(measure(np.cumsum(shocks, axis=-1)))
    for name, rows in batches.items():
        measures[name] = [np.concatenate(x).mean(axis=0) for x in zip(*rows, strict=True)]

    def table(position: int, index: object) -> pd.DataFrame:
        return pd.DataFrame({name: x[position] for name, x in measures.items()}, index=index)

    shares, cumulative = table(0, parts.names), table(1, counts)
    cumulative["Your series, untransformed"] = cumulative_energy(detrend(used, trend))[counts - 1]
    return EnergyProfile(
        shares=shares,
        scales=tuple(energy_decomposition(y, wavelet=wavelet, levels=depth)["scale"]),
        cumulative=cumulative,
        scaling_energy=shares.iloc[::-1].cumsum().iloc[::-1].reset_index(drop=True),
        fractional_ratio=table(2, range(depth + 1)),
        needed=int(measures[DATA][3]),
        nobs=nobs,
        replications=replications,
        notes=parts.notes,
    )


@dataclass(frozen=True, eq=False)
class ScaleProfile:
    """The MODWT's view: the spectrum, and the split by scale."""

    spectrum: pd.DataFrame
    slope: float | None
    """Of log₂ variance on the level: −1 for white noise, +1 for a random walk."""
    components: pd.DataFrame


def scale_profile(y: pd.Series, trend: str, wavelet: str, levels: int | None) -> ScaleProfile:
    """Describe ``y`` less its ``trend``, scale by scale."""
    series = testable(y)
    detrended = pd.Series(detrend(series.values, trend), y.index, name=y.name)
    spectrum = wavelet_variance(detrended, wavelet=wavelet, levels=levels)
    positive, slope = spectrum[spectrum["variance"] > 0], None
    if len(positive) > 1:
        weights = positive["dof"] ** 0.25
        slope = float(np.polyfit(positive.index, np.log2(positive["variance"]), 1, w=weights)[0])
    # Mirroring keeps the jump from the last value back to the first out of every panel.
    mirrored = np.concatenate([detrended, detrended.iloc[::-1]])
    split = modwt(mirrored, wavelet=wavelet, levels=len(spectrum)).multiresolution()
    components = split.iloc[: len(y)].set_axis(y.index)
    return ScaleProfile(spectrum, slope, components)
