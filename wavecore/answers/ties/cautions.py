"""What could make a rank mislead."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from wavecore.answers.ties import wording
from wavecore.answers.ties.integration import stationary_among
from wavecore.answers.ties.model_choice import choose_model
from wavecore.checks import Floats
from wavecore.cointegration.panel import Panel
from wavecore.cointegration.volatility import is_unsteady, volatility_ratio
from wavecore.errors import InputError
from wavecore.series.detrending import detrend
from wavecore.unitroot.variance_ratio import variance_ratio_test
from wavecore.wavelets.energy import energy

STEADY_METHODS = ("simulated", "asymptotic", "wavestrap")
"""The sources of p-values that take volatility to be the same throughout."""

FAR_FROM_ZERO = 10
"""A walk from zero starts about one step away, so ten steps are no accident."""

SLOW_FADE = 0.65
"""With an MA root of −0.7 the benchmark finds false relations in 13% of panels, and more beyond."""

MOSTLY = 0.5
"""A series is named as stationary only if the relations explain this share of it. Otherwise the
5% of walks that reject a unit root by chance would raise the caution in a third of large panels."""

QUICK_LEVEL = 0.25
"""The share of random walks that pass the quick look for a stationary series."""

SHORT_SAMPLE = 40
"""Observations for each series. At this many, the benchmark's relations are found about three
times in four; with twice as many, nearly always."""


def volatility_notes(panel: Panel, method: str) -> list[str]:
    """A warning if the p-values assume a steady volatility, and the data have none."""
    values = panel.standardised("c")[0]
    if method in STEADY_METHODS and is_unsteady(values):
        return [wording.unsteady_note(volatility_ratio(values))]
    return []


def term_notes(panel: Panel, trend: str) -> list[str]:
    """Warnings that the deterministic terms do not suit the data."""
    notes = []
    steps = np.diff(panel.values).std(axis=-1)
    if trend == "n" and (np.abs(panel.values[:, 0]) > FAR_FROM_ZERO * steps).any():
        notes.append(wording.FAR_FROM_ZERO)
    if trend in ("ct", "quadratic"):
        return notes
    try:
        found = choose_model(panel, "ct")
    except InputError:
        # The variance ratio accepts some panels that no error-correction model fits.
        return notes
    if trend == "drift" and not (found.drifts or found.trending):
        notes.append(wording.NO_DRIFT)
    if trend != "drift" and found.trending:
        notes.append(wording.missed_trend(found.trending))
    return notes


def residual_cautions(panel: Panel, method: str) -> list[str]:
    """What to beware of when a residual test rejects. The dependent series is the first."""
    cautions, name = volatility_notes(panel, method), panel.names[0]
    # The quick exact test spares a study of thousands of panels most of the slower verdicts.
    worth_testing = variance_ratio_test(panel.values[0], trend="ct").rejects(QUICK_LEVEL)
    if worth_testing and stationary_among(panel, [name], alpha=0.05):
        cautions.insert(0, wording.stationary_dependent(name))
    return cautions


def _within_relations(panel: Panel, relations: Floats) -> list[str]:
    """The series that are nearly weighted sums of the relations, as a stationary one must be."""
    series = detrend(panel.values, "ct")
    basis = np.linalg.qr((relations.T @ series).T)[0]
    shares = energy(series @ basis) / energy(series)
    return [name for name, share in zip(panel.names, shares, strict=True) if share > MOSTLY]


def rank_cautions(
    panel: Panel, relations: Floats, alpha: float, settings: Mapping[str, Any]
) -> tuple[str, ...]:
    """Everything to beware of in a rank. ``relations`` has a column of weights for each one."""
    rank = relations.shape[1]
    cautions = []
    if rank == panel.count:
        cautions.append(wording.full_rank(panel.count))
    elif rank and (
        stationary := stationary_among(panel, _within_relations(panel, relations), alpha)
    ):
        cautions.append(wording.stationary_columns(stationary, rank))
    if rank:
        cautions += volatility_notes(panel, settings["method"])
    if 0 < rank < panel.count and settings.get("fade", 0) >= SLOW_FADE:
        cautions.append(wording.REVERSED_CHANGES)
    cautions += term_notes(panel, settings["trend"])
    if rank < panel.count - 1 and panel.nobs < SHORT_SAMPLE * panel.count:
        cautions.append(wording.short_sample(panel.nobs, panel.count))
    return tuple(cautions)
