"""Where a series' energy lies, by scale."""

import streamlit as st

from wavecore.figures import energy as figures
from wavecore.figures.series import series_figure
from wavecore.report import energy as reading
from wavecore.report.python import call, detrending
from wavecore.simulation.energy_profile import energy_profile, scale_profile
from wavecore.ui.charts import chart
from wavecore.ui.controls import Controls
from wavecore.ui.glossary import tip
from wavecore.ui.shell import cell, link, page
from wavecore.ui.tables import table
from wavecore.ui.text import answer, notes, say
from wavecore.ui.widgets import TREND_LABELS, how_it_works, series_bar, show_python, wavelet_select
from wavecore.ui.work import compute

with page("energy", "Is the movement fast or slow?"):
    prepared = series_bar()
    top = st.container()
    controls = Controls(reading.EnergySettings)
    with st.expander("Advanced"):
        left, middle, right = st.columns(3)
        controls.select(
            "trend", "Remove first", TREND_LABELS, at=left, help=tip("Deterministic terms")
        )
        wavelet_select(controls, at=middle)
        levels = {None: "Automatic"} | {level: str(level) for level in range(1, 13)}
        controls.select("levels", "Levels", levels, at=right, help=tip("Level"))
    chosen = controls.value
    arguments = prepared.series, chosen.trend, chosen.wavelet, chosen.levels
    options = {"wavelet": chosen.wavelet, "levels": chosen.levels}
    profile = compute(energy_profile, *arguments)
    with top:
        answer(*reading.read_shares(profile))
        chart("The series", series_figure, prepared.frame, prepared.label, 220)

    with cell("Energy by scale"):
        st.markdown(
            "A series' *energy* is its sum of squares. Wavelets split it among cycles of "
            "different lengths, from the fastest (w1) to the slowest that remain (v)."
        )
        chart("Energy dot chart", figures.dot_chart, profile)
        notes(reading.profile_notes(profile, chosen))
        how_it_works(
            r"The discrete wavelet transform keeps the energy: $\|y\|^2=\sum_j\|W_j\|^2+\|V_J\|^2$."
            " Each dot is one term over the total, as in Fan and Gençay's Figures 7 and 8."
        )
        used = detrending(chosen.trend, profile.nobs)
        show_python(used + call("energy_decomposition", **options), prepared)

    with cell("Power spectrum"):
        scales = compute(scale_profile, *arguments)
        chart("Wavelet power spectrum", figures.spectrum_figure, scales)
        say(reading.read_spectrum(scales))
        with st.expander("The numbers", type="compact"):
            table(reading.spectrum_table(scales), "Wavelet variance")
        how_it_works(
            "The wavelet variance of a level is the mean square of its MODWT coefficients, "
            "leaving out those at the boundary. The interval is chi-squared, with one degree of "
            "freedom for every $2^j$ coefficients, so it widens at the slow scales."
        )
        show_python(detrending(chosen.trend) + call("wavelet_variance", **options), prepared)

        st.subheader("When was the power there?", anchor=False)
        chart("Power over time and scale", figures.power_map, scales)
        say(reading.read_power(scales, prepared.frequency))

        st.subheader("The series, split by scale", anchor=False)
        chart("The series split by scale", figures.components_figure, scales)
        say(reading.read_components(scales))
        split = call("modwt", "[*y, *y[::-1]]", **options | {"levels": len(scales.spectrum)})
        split += ".multiresolution().iloc[: len(y)]"
        show_python(detrending(chosen.trend) + split, prepared)

    with cell("How few numbers tell the story?"):
        chart("Cumulative energy", figures.cumulative_figure, profile)
        say(reading.read_cumulative(profile))

    with cell("The two ratios behind the tests"):
        chart(
            "Scaling energy", figures.ratio_figure, profile.scaling_energy, "Share of energy kept"
        )
        chart(
            "Fractional ratio", figures.ratio_figure, profile.fractional_ratio, "Fractional ratio"
        )
        say(reading.read_ratios(profile))
        how_it_works(
            r"As in Trokić's Figure 1: the share kept is $\|V_m\|^2/\|y\|^2$, and the fractional "
            r"ratio is $\|V_m\|^2/\|\Delta_+^{-d}V_m\|^2$ with $d=0.1$. A fractional sum amplifies "
            "slow movement, so the ratio is low for a random walk."
        )
    link("unit_root", "Next: test this series for a unit root")
