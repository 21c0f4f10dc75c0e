"""The Variability page's tables, notes and methods. Its readings are in the core."""

import pandas as pd

from wavecore.analyses.blocks import Formats
from wavecore.analyses.variability.settings import VariabilitySettings
from wavecore.analyses.variability.tested import Tested
from wavecore.answers.variability.evidence import Evidence
from wavecore.answers.variability.wording import panel_name
from wavecore.inference.result import format_pvalue
from wavecore.stationarity import garch
from wavecore.stationarity.bootstrap import Bootstrap
from wavecore.stationarity.requirements import MAX_OBSERVATIONS
from wavecore.timeline import date_label
from wavecore.wavelets.filters import WAVELETS

FORMATS: Formats = {
    "sd": "{:.2f}".format,
    "p (sd)": format_pvalue,
    "Spearman": "{:.2f}".format,
    "p (Spearman)": format_pvalue,
}
SIZE = "Size of shocks (usual = 1)"
WAITING = "So far this is a description. The tests say whether it is more than chance."
PERIODS = (
    "The sample is cut where the mean size of the shocks changes clearly, and each piece is "
    "judged against the usual size. The dates are estimates, and take no part in the p-values."
)


def own_steps(tested: Tested) -> str:
    """What this page did to the series that the others do not, and why."""
    done = []
    if tested.converted:
        too_long = len(tested.shared.frame) > MAX_OBSERVATIONS
        reason = f", as the test takes at most {MAX_OBSERVATIONS:,} values" if too_long else ""
        done.append(f"The data are made {tested.prepared.frequency}{reason}.")
    if tested.stepped:
        step = "Growth rates" if tested.prepared.transform == "log_growth" else "Differences"
        reason = ""
        if tested.wandering:
            fault = "has a trend" if tested.wandering.has_trend else "may have a unit root"
            reason = f", because the series {fault}"
        done.append(f"{step} are tested{reason}.")
    return " ".join([*done, "The other analyses are not affected."]) if done else ""


def periods_table(periods: pd.DataFrame, frequency: str) -> pd.DataFrame:
    rows = [
        (date_label(first, frequency), date_label(last, frequency), state.capitalize(), size)
        for first, last, state, size in periods.itertuples(index=False)
    ]
    return pd.DataFrame(rows, columns=["From", "To", "State", SIZE])


def panels_table(found: Bootstrap) -> pd.DataFrame:
    rows = []
    for panel in found.panels:
        sd, spearman = panel.tests.values()
        spans = ", ".join(map(str, sd.settings["spans"].values()))
        numbers = sd.statistic, sd.pvalue, spearman.statistic, spearman.pvalue
        rows.append([panel_name(panel, found.series.frequency), *numbers, spans])
    return pd.DataFrame(rows, columns=["Panel", *FORMATS, "Spans"])


def method_notes(found: Bootstrap) -> list[str]:
    span = found.scales.span
    spans = "by cross-validation" if span is None else f"fixed at {span}"
    return [
        "sd measures how far the smooth moves, and Spearman how steadily it rises or falls. The "
        "band is for one date at a time, so brief exits from it are no evidence.",
        f"{WAVELETS[found.scales.wavelet]} MODWT; spans {spans}; p-values from "
        f"{found.overall.distribution.source}.",
        *found.model.notes,
    ]


def methods(evidence: Evidence, chosen: VariabilitySettings) -> str:
    found = evidence.found
    span = f"a span of {chosen.span}" if chosen.fix_span else "a cross-validated span"
    text = (
        "The null of second-order stationarity was tested as in Bašta (2015). The log-squared "
        f"{WAVELETS[chosen.wavelet]} MODWT coefficients of levels 1 to {len(found.levels)} were "
        f"smoothed by a weighted running median with {span}. Each smooth's standard deviation and "
        f"two-sided Spearman correlation with time were compared with {chosen.draws:,} draws (seed "
        f"{chosen.seed}) of a stationary model chosen by AICc. The overall p-value "
        "refers the smallest of these p-values to its distribution in the same "
        f"{found.overall.distribution.source}."
    )
    if len(found.series.values) >= garch.MIN_OBSERVATIONS:
        text += (
            " To allow for passing bursts of volatility, the test was repeated with shocks from a "
            "fitted GARCH(1, 1) model of Bollerslev (1986), driven by its resampled standardised "
            "residuals."
        )
    if evidence.quotes.stale.any():
        text += " Stretches of stale quotes were left out."
    return (
        f"{text} Calm and turbulent periods were dated by a penalised partition of the absolute "
        "residuals of an AR(2)."
    )
