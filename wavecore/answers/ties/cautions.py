"""What could make a rank mislead, in words. Other ways of asking are checks: see ``strip``."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from wavecore.answers.ties.grades import NO_TIE, STATIONARY, TIED
from wavecore.answers.ties.integration import OwnVerdicts
from wavecore.answers.ties.model_choice import choose_model
from wavecore.answers.ties.preparation import logs_suit_all
from wavecore.answers.ties.rule import Evidence
from wavecore.answers.ties.wording import looks_stationary, named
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


GROWTH_IN_LEVELS = (
    "These series grow by percentages. Unless logs are taken, that can pass for a tie."
)
REVERSED_CHANGES = (
    "Each change echoes for a long time in later ones, as with noisy or stale quotes. Even this "
    "test can then find a relation that is not there. See whether a coarser frequency agrees."
)


def volatility_notes(panel: Panel, method: str) -> list[str]:
    """A warning if the p-values assume a steady volatility, and the data have none."""
    values = panel.standardised("c")[0]
    if method not in STEADY_METHODS or not is_unsteady(values):
        return []
    return [
        f"Turbulent periods are about {volatility_ratio(values):.1f} times as volatile as calm "
        "ones. These p-values assume a steady volatility, and then find relations that are not "
        'there. The wild bootstrap (method="wild") allows for it.'
    ]


def term_notes(panel: Panel, trend: str) -> list[str]:
    """Warnings that the deterministic terms do not suit the data."""
    notes = []
    steps = np.diff(panel.values).std(axis=-1)
    if trend == "n" and (np.abs(panel.values[:, 0]) > FAR_FROM_ZERO * steps).any():
        notes.append(
            "With no constant, the tests assume series that start near zero, and these do not. "
            "Allow for a constant."
        )
    if trend in ("ct", "quadratic"):
        return notes
    try:
        found = choose_model(panel, "ct")
    except InputError:
        # The variance ratio accepts some panels that no error-correction model fits.
        return notes
    if trend == "drift" and not (found.drifts or found.trending):
        notes.append(
            "This case assumes that the series drift, and they show no clear drift. Without one it "
            "finds false relations, for two series about twice as often as it should. Use the "
            'restricted constant (trend="c").'
        )
    if trend != "drift" and found.trending:
        notes.append(
            f"There is a steady rise or fall in {named(found.trending)}, which these settings do "
            "not allow for. Allow for a constant and a trend."
        )
    return notes


def _short_sample(panel: Panel, rank: int) -> list[str]:
    if rank >= panel.count - 1 or panel.nobs >= SHORT_SAMPLE * panel.count:
        return []
    return [
        f"{panel.nobs:,} observations are few for {panel.count} series, so the tests can easily "
        "miss a relation."
    ]


def stationary_dependent(panel: Panel) -> list[str]:
    """A warning if the first series, which a regression explains, is stationary by itself."""
    name = panel.names[0]
    # The quick exact test spares a study of thousands of panels most of the slower verdicts.
    worth_testing = variance_ratio_test(panel.values[0], trend="ct").rejects(QUICK_LEVEL)
    if not (worth_testing and OwnVerdicts(panel, 0.05).stationary(name)):
        return []
    return [
        f"{looks_stationary([name])}, so its residual is stationary whatever the other series do. "
        "This rejection is no evidence of a tie."
    ]


def _within_relations(panel: Panel, relations: Floats) -> list[str]:
    """The series that are nearly weighted sums of the relations, as a stationary one must be."""
    series = detrend(panel.values, "ct")
    basis = np.linalg.qr((relations.T @ series).T)[0]
    shares = energy(series @ basis) / energy(series)
    return [name for name, share in zip(panel.names, shares, strict=True) if share > MOSTLY]


def rank_cautions(
    panel: Panel, relations: Floats, alpha: float, settings: Mapping[str, Any]
) -> tuple[str, ...]:
    """What to beware of in a single test's rank. ``relations`` has a column for each one."""
    rank, cautions = relations.shape[1], []
    if rank == panel.count:
        cautions.append(
            f"Rank {rank} of {rank} is not cointegration. It says that every series is stationary "
            "by itself, so there is no wandering trend to share. If these are changes or growth "
            "rates, test the levels instead."
        )
    elif rank:
        own = OwnVerdicts(panel, alpha)
        if stationary := list(filter(own.stationary, _within_relations(panel, relations))):
            rest = " That may be all that the rank shows." if len(stationary) >= rank else ""
            cautions.append(
                f"{looks_stationary(stationary)}. A stationary series counts as a relation without "
                f"being tied to any other.{rest} Leave such series out, and test again."
            )
    if rank:
        cautions += volatility_notes(panel, settings["method"])
    if 0 < rank < panel.count and settings.get("fade", 0) >= SLOW_FADE:
        cautions.append(REVERSED_CHANGES)
    return (*cautions, *term_notes(panel, settings["trend"]), *_short_sample(panel, rank))


def answer_cautions(found: Evidence, *, logs: bool) -> tuple[str, ...]:
    """What to beware of in the graded answer, beyond what its checks say."""
    panel, cautions = found.panel, []
    if found.grade == STATIONARY:
        return ("If these are changes or growth rates, test their levels instead.",)
    if not logs and found.chosen.trending and logs_suit_all(panel.frame()):
        cautions.append(GROWTH_IN_LEVELS)
    if found.grade == TIED and (unsure := [x for x in found.stationary if x not in found.alone]):
        cautions.append(
            f"{looks_stationary(unsure)}, though not in the test of all the series together. To be "
            "sure of the tie, leave out such series and test again."
        )
    if broken := list(filter(found.own.stationary_between_breaks, panel.names)):
        cautions.append(
            f"Clear breaks, rather than a unit root, may explain {named(broken)}. These tests take "
            "breaks for wandering, so a break that series share can pass for a tie."
        )
    if twice := list(filter(found.own.twice_integrated, panel.names)):
        cautions.append(
            f"Even the changes of {named(twice)} seem to wander, as in an I(2) series. The tests "
            "assume I(1), and can then mislead. Try a real value or a growth rate instead."
        )
    if found.full_rank:
        wandering = [name for name in panel.names if name not in found.stationary]
        cautions.append(
            f"Johansen's test also rejects rank {panel.count - 1}, which would make every series "
            f"stationary. The unit-root verdict on {named(wandering)} does not bear that out, so "
            "at least one trend is kept."
        )
    if found.grade == TIED and found.main.model.fade >= SLOW_FADE and not found.ratio_rank:
        cautions.append(REVERSED_CHANGES)
    if found.trend != "ct" and (found.trend == "n" or found.chosen.trending):
        cautions += term_notes(panel, found.trend)
    if found.grade == NO_TIE:
        cautions += _short_sample(panel, found.rank)
    return tuple(cautions)
