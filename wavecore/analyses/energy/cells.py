"""The blocks of the Energy analysis."""

from dataclasses import replace

from wavecore.analyses import common
from wavecore.analyses.blocks import (
    Beside,
    Blocks,
    Code,
    Explanation,
    Figure,
    Fold,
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
from wavecore.analyses.maps import WideFigure, patch_marks, patch_table, try_map
from wavecore.analyses.python import call, detrending
from wavecore.analyses.workspace import Workspace
from wavecore.answers.maps.power import wavelet_power
from wavecore.answers.persistence.trend_choice import AUTO, suggest_trend
from wavecore.data.preparation import Prepared
from wavecore.figures.maps import power_figure
from wavecore.simulation.energy_profile import EnergyProfile, energy_profile, scale_profile


def cells(work: Workspace) -> Blocks:
    prepared = yield from common.choose_series(work)
    chosen = work.settings(EnergySettings)
    if chosen.trend == AUTO:
        chosen = replace(chosen, trend=cached(suggest_trend, prepared.series).trend)
    profile = cached(energy_profile, prepared.series, chosen.trend, chosen.wavelet, chosen.levels)
    dots = Figure("Energy by scale", figures.dot_chart(profile.shares, profile.scales))
    found, obstacle = try_map(wavelet_power, prepared.series)
    yield wording.answer(profile, found)
    if found is None:
        yield dots
        yield notes([wording.read_shares(profile), obstacle, *profile.notes])
    else:
        yield Beside([WideFigure("Power by time and scale", power_figure(found)), dots])
        yield notes([wording.map_key(found), *found.notes, wording.read_shares(profile)])
    yield from common.picture(work, prepared, patch_marks(found, "Strong swings"))
    yield Explanation(wording.EXPLAINED)
    split = call("energy_decomposition", wavelet=chosen.wavelet, levels=chosen.levels)
    mapping = "" if found is None else f"print({call('wavelet_power')})\n"
    yield Code(mapping + detrending(chosen.trend, profile.nobs) + split, prepared.frame)
    yield Methods(" ".join([wording.methods(profile, chosen, found), *profile.notes]))
    if found is not None and len(found.patches) > 2:
        yield Fold("All the patches", [patch_table(found)])
    yield Fold("The series, scale by scale", _by_scale(prepared, chosen))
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


def _by_scale(prepared: Prepared, chosen: EnergySettings) -> Blocks:
    scales = cached(scale_profile, prepared.series, chosen.trend, chosen.wavelet, chosen.levels)
    yield Figure("Wavelet power spectrum", figures.spectrum_figure(scales.spectrum))
    yield Text(wording.read_spectrum(scales))
    yield Table("Wavelet variance", wording.spectrum_table(scales))
    titles = [*scales.spectrum["scale"], "Anything slower"]
    yield Figure("The series split by scale", figures.components_figure(scales.components, titles))
    yield Text(wording.read_components(scales))
    yield Explanation(
        "The wavelet variance of a level is the mean square of its MODWT coefficients, leaving out "
        "those at the boundary. The interval is chi-squared, with one degree of freedom for every "
        "$2^j$ coefficients, so it widens at the slow scales."
    )
    split = call("modwt", "[*y, *y[::-1]]", wavelet=chosen.wavelet, levels=len(scales.spectrum))
    variance = call("wavelet_variance", wavelet=chosen.wavelet, levels=chosen.levels)
    panels = f"panels = {split}.multiresolution().iloc[: len(y)]\n"
    yield Code(detrending(chosen.trend) + panels + variance, prepared.frame)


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
