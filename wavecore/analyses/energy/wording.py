"""The sentence that reads each figure of the Energy analysis."""

import numpy as np
import pandas as pd

from wavecore.analyses.blocks import Answer
from wavecore.analyses.energy.settings import EnergySettings
from wavecore.answers.maps.power import WaveletPower
from wavecore.answers.maps.wording import read_power
from wavecore.inference.result import format_pvalue
from wavecore.series.detrending import TRENDS
from wavecore.simulation.energy_profile import DATA, NOISE, WALK, EnergyProfile, ScaleProfile
from wavecore.wavelets.filters import WAVELETS

EXPLAINED = (
    "**The map** slides a short wave of each length along the series' shocks, and shows how "
    "strongly they answer to it. A twentieth of any map looks strong by chance, so only whole "
    "patches are tested. A patch is a *cycle* if it also stands out when the shocks keep their "
    "dates and sizes, and only their signs are drawn anew. Otherwise it is a *burst*. Grey cells "
    "are too near an end, or stale.\n\n"
    r"**The dots** are the terms of $\|y\|^2=\sum_j\|W_j\|^2+\|V_J\|^2$ over their total, as in "
    "Fan and Gençay's Figures 7 and 8, from the fastest level (w1) to what remains (v)."
)


def _resemblance(value: float, noise: float, walk: float) -> str:
    position = (value - noise) / (walk - noise)
    if position > 0.85:
        return "like a random walk, or a series that is slow to return"
    return "like white noise" if position < 0.15 else "between white noise and a random walk"


def _slow_share(profile: EnergyProfile) -> tuple[pd.Series, str]:
    """Each column's share of the energy beyond the two fastest levels, and where those end."""
    split = min(2, len(profile.scales) - 1)
    return profile.shares.iloc[split:].sum(), profile.scales[split - 1].partition("–")[2]


def answer(profile: EnergyProfile, found: WaveletPower | None) -> Answer:
    """What the map shows or, for a series that has none, which reference it resembles."""
    slow, limit = _slow_share(profile)
    numbers = {f"Energy in swings over {limit}": f"{slow[DATA]:.0%}"}
    looks = f"This series looks {_resemblance(slow[DATA], slow[NOISE], slow[WALK])}."
    if found is None:
        return Answer(looks, "", numbers)
    headline, detail = read_power(found)
    if found.patches.empty:
        return Answer(headline, looks, numbers)
    patch = found.patches.iloc[0]
    strength = {"Size of those swings": f"{patch['size']:.1f} × the usual"}
    strength["p, against a steady series"] = format_pvalue(patch["pvalue"])
    return Answer(headline, detail, strength)


def read_shares(profile: EnergyProfile) -> str:
    slow, limit = _slow_share(profile)
    return (
        f"The dots split the energy of the series itself, its sum of squares, by speed: "
        f"{slow[DATA]:.0%} lies in swings over {limit}, against {slow[NOISE]:.0%} for simulated "
        f"white noise and {slow[WALK]:.0%} for simulated random walks."
    )


def map_key(found: WaveletPower) -> str:
    subject = "changes" if found.changes else "values"
    return (
        f"The map is of the series' {subject}. Outlined patches are larger than its own shocks "
        "give in random order, so a burst of volatility counts, as well as a cycle."
    )


def spectrum_table(profile: ScaleProfile) -> pd.DataFrame:
    headings = ["Level", "Swings of", "Variance", "Lower 95%", "Upper 95%", "Degrees of freedom"]
    return profile.spectrum.reset_index().set_axis(headings, axis=1)


def read_cumulative(profile: EnergyProfile) -> str:
    return (
        f"The largest {profile.needed:,} of the {profile.nobs:,} wavelet coefficients hold 95% of "
        "the energy. A random walk needs only a few; white noise needs more than half."
    )


def read_ratios(profile: EnergyProfile) -> str:
    kept, ratio = profile.scaling_energy.iloc[1], profile.fractional_ratio.iloc[1]
    if np.isnan(ratio[DATA]):
        return "Smoothing once removes all of this series' energy, so it has no fractional ratio."
    return (
        f"Smoothing once keeps {kept[DATA]:.1%} of the energy (white noise {kept[NOISE]:.0%}, a "
        f"random walk {kept[WALK]:.1%}). The fractional ratio there is {ratio[DATA]:.2f} (white "
        f"noise {ratio[NOISE]:.2f}, a random walk {ratio[WALK]:.2f}). A high ratio is the "
        "evidence that the scaling-ratio test uses against a unit root."
    )


def read_spectrum(profile: ScaleProfile) -> str:
    peak = profile.spectrum["scale"].loc[profile.spectrum["variance"].idxmax()]
    if profile.slope is None:
        return f"Only swings of {peak} are measured. Choose more levels to see a slope."
    if profile.slope > 1.3:
        kind = "faster than a random walk's, which suggests a trend or a very smooth path"
    else:
        kind = _resemblance(profile.slope, -1, 1)
    return (
        f"Power is highest in swings of {peak}. Each doubling of their length multiplies it by "
        f"about {2**profile.slope:.1f} (white noise 0.5, a random walk 2): {kind}."
    )


def read_components(profile: ScaleProfile) -> str:
    names = [*(f"swings of {scale}" for scale in profile.spectrum["scale"]), "the slowest part"]
    widest = names[int(profile.components.std().argmax())]
    return (
        f"The panels add up to the series, less what was removed first. Most of the movement is in "
        f"{widest}. Each panel has its own vertical scale, and the series is mirrored at its ends."
    )


def methods(profile: EnergyProfile, settings: EnergySettings, found: WaveletPower | None) -> str:
    shares = (
        f"With {TRENDS[settings.trend]} removed, the energy of {profile.nobs:,} observations was "
        f"split by scale using the discrete wavelet transform and the {WAVELETS[settings.wavelet]} "
        f"filter, beside the means of {profile.replications} simulated series of each kind. The "
        "wavelet variance was estimated from the MODWT coefficients unaffected by the boundary, "
        "with chi-squared intervals, following Percival and Walden (2000)."
    )
    if found is None:
        return shares
    return (
        f"Power by time and scale was measured with the Morlet wavelet, as in Torrence and Compo "
        f"(1998), on the residuals of an ARMA(1, 1) fitted to the "
        f"{'changes' if found.changes else 'series'}. Following Maraun, Kurths and Holschneider "
        "(2007), whole patches were tested: each against the largest patch in each of "
        f"{found.draws} random orderings of those residuals, at 5%. A patch was called a cycle if "
        f"it also stood out among copies with the residuals' signs flipped. {shares}"
    )
