"""The blocks of the Energy analysis."""

from dataclasses import replace

from wavecore.analyses import common
from wavecore.analyses.blocks import (
    Answer,
    Blocks,
    Code,
    Explanation,
    Figure,
    Fold,
    Heading,
    Link,
    Methods,
    Table,
    Text,
    notes,
)
from wavecore.analyses.cache import cached
from wavecore.analyses.controls import Choice, Row
from wavecore.analyses.energy import figures, wording
from wavecore.analyses.energy.settings import EnergySettings
from wavecore.analyses.python import call, detrending
from wavecore.analyses.workspace import Workspace
from wavecore.answers.persistence.trend_choice import AUTO, suggest_trend
from wavecore.data.preparation import Prepared
from wavecore.simulation.energy_profile import EnergyProfile, energy_profile, scale_profile


def cells(work: Workspace) -> Blocks:
    prepared = yield from common.choose_series(work)
    chosen = work.settings(EnergySettings)
    if chosen.trend == AUTO:
        chosen = replace(chosen, trend=cached(suggest_trend, prepared.series).trend)
    profile = cached(energy_profile, prepared.series, chosen.trend, chosen.wavelet, chosen.levels)
    yield Answer(*wording.read_shares(profile))
    yield Figure("Energy by scale", figures.dot_chart(profile.shares, profile.scales))
    yield Text(
        "A series' energy is its sum of squares. Wavelets split it among cycles of different "
        "lengths, from the fastest (w1) to the slowest that remain (v)."
    )
    yield notes(wording.profile_notes(profile, chosen))
    yield Explanation(
        r"The discrete wavelet transform keeps the energy: $\|y\|^2=\sum_j\|W_j\|^2+\|V_J\|^2$. "
        "Each dot is one term over the total, as in Fan and Gençay's Figures 7 and 8."
    )
    split = call("energy_decomposition", wavelet=chosen.wavelet, levels=chosen.levels)
    yield Code(detrending(chosen.trend, profile.nobs) + split, prepared.frame)
    yield Methods(wording.methods(chosen))
    yield from common.picture(work, prepared)
    yield Fold("How does the power grow with the length of the cycle?", _spectrum(prepared, chosen))
    yield Fold("When was the power there?", _over_time(prepared, chosen), exported=False)
    yield Fold("The ratios behind the unit-root tests", _ratios(profile), exported=False)
    yield Link("unit_root", "Next: test this series for a unit root")


def advanced(work: Workspace) -> Blocks:
    levels = {None: "Automatic"} | {level: str(level) for level in range(1, 13)}
    yield Row(
        [
            common.trend_choice(EnergySettings, "Remove first"),
            common.wavelet_choice(EnergySettings),
            Choice(EnergySettings, "levels", "Levels", levels, term="Level"),
        ]
    )


def _spectrum(prepared: Prepared, chosen: EnergySettings) -> Blocks:
    scales = cached(scale_profile, prepared.series, chosen.trend, chosen.wavelet, chosen.levels)
    yield Figure("Wavelet power spectrum", figures.spectrum_figure(scales.spectrum))
    yield Text(wording.read_spectrum(scales))
    yield Table("Wavelet variance", wording.spectrum_table(scales))
    yield Explanation(
        "The wavelet variance of a level is the mean square of its MODWT coefficients, leaving out "
        "those at the boundary. The interval is chi-squared, with one degree of freedom for every "
        "$2^j$ coefficients, so it widens at the slow scales."
    )
    variance = call("wavelet_variance", wavelet=chosen.wavelet, levels=chosen.levels)
    yield Code(detrending(chosen.trend) + variance, prepared.frame)


def _over_time(prepared: Prepared, chosen: EnergySettings) -> Blocks:
    scales = cached(scale_profile, prepared.series, chosen.trend, chosen.wavelet, chosen.levels)
    yield Figure("Power over time and scale", figures.power_map(scales))
    yield Text(wording.read_power(scales, prepared.frequency))
    yield Heading("The series, split by scale")
    titles = [*scales.spectrum["scale"], "Anything slower"]
    yield Figure("The series split by scale", figures.components_figure(scales.components, titles))
    yield Text(wording.read_components(scales))
    split = call("modwt", "[*y, *y[::-1]]", wavelet=chosen.wavelet, levels=len(scales.spectrum))
    source = f"{detrending(chosen.trend)}{split}.multiresolution().iloc[: len(y)]"
    yield Code(source, prepared.frame)


def _ratios(profile: EnergyProfile) -> Blocks:
    yield Figure("Cumulative energy", figures.cumulative_figure(profile))
    yield Text(wording.read_cumulative(profile))
    kept = figures.ratio_figure(profile.scaling_energy, "Share of energy kept")
    yield Figure("Scaling energy", kept)
    fractional = figures.ratio_figure(profile.fractional_ratio, "Fractional ratio")
    yield Figure("Fractional ratio", fractional)
    yield Text(wording.read_ratios(profile))
    yield Explanation(
        r"As in Trokić's Figure 1: the share kept is $\|V_m\|^2/\|y\|^2$, and the fractional "
        r"ratio is $\|V_m\|^2/\|\Delta_+^{-d}V_m\|^2$ with $d=0.1$. A fractional sum amplifies "
        "slow movement, so the ratio is low for a random walk."
    )
