"""The details of the Variability analysis, each of which a page shows folded."""

from typing import Any

import pandas as pd

from wavecore.analyses.blocks import (
    Beside,
    Blocks,
    Code,
    Explanation,
    Figure,
    Note,
    Table,
    Text,
    notes,
)
from wavecore.analyses.controls import Choice, Number, Row, Several
from wavecore.analyses.python import call
from wavecore.analyses.running import heavy
from wavecore.analyses.variability import figures, wording
from wavecore.analyses.variability.settings import VariabilitySettings
from wavecore.answers.variability import wording as readings
from wavecore.answers.variability.doubts import Quotes
from wavecore.answers.variability.evidence import Evidence
from wavecore.data.preparation import Prepared
from wavecore.stationarity.bootstrap import Bootstrap, Panel, every_level


def run_seconds(nobs: int, draws: int) -> float:
    """A rough fit to timings of one null's test on four levels."""
    return draws * (1.2e-6 * nobs + 1.3e-9 * nobs**2)


def _code(y: pd.Series, chosen: VariabilitySettings, **options: Any) -> Code:
    return Code(call("second_order_stationarity_test", **chosen.options | options), y.to_frame())


def periods(frame: pd.DataFrame, prepared: Prepared) -> Blocks:
    table = wording.periods_table(frame, prepared.frequency)
    yield Table("Calm and turbulent periods", table, {wording.SIZE: "{:.1f}".format})
    yield Note(wording.PERIODS)


def levels(found: Bootstrap, y: pd.Series, chosen: VariabilitySettings) -> Blocks:
    yield Text(
        "Each grey dot is the size of one swing, on a log scale. If nothing changed, the blue "
        "line would stay level, mostly inside the band."
    )
    yield Figure("Variability by level", figures.panels_figure(found, found.levels))
    yield Text(readings.read_panels(found.levels, found.series.frequency, chosen.alpha))
    yield Table("Variability tests", wording.panels_table(found), wording.FORMATS)
    yield notes([*wording.method_notes(found), readings.NOT_A_UNIT_ROOT_TEST])
    yield Explanation(
        r"Each level's MODWT coefficients are squared, logged and lined up with the dates, then "
        r"smoothed by a running median with weights $1/\sqrt{1+|k|}$. A rise of 1.4 means swings "
        "twice as large. Stationary series drawn from a fitted ARMA model go through the same "
        "steps, the choice of span included (Bašta 2015). The overall p-value compares the "
        "smallest p-value of all levels with its own distribution in those draws."
    )
    yield _code(y, chosen, weights="all")


def _against_bursts(y: pd.Series, options: dict[str, Any]) -> Bootstrap:
    return every_level(Quotes.of_column(y).live, null="garch", **options)


def bursts(evidence: Evidence, y: pd.Series, chosen: VariabilitySettings) -> Blocks:
    found = evidence.bursts
    if found is None:
        seconds = run_seconds(len(y), chosen.draws)
        found = yield from heavy("Test against bursts", seconds, _against_bursts, y, chosen.options)
    yield Text(
        "In market data one large move tends to follow another, and then calm returns. Such "
        "bursts are enough to make the first test reject. Here the same smooths are compared with "
        "series that have bursts of their own."
    )
    figure = figures.panels_figure(found, found.levels, "with passing bursts")
    yield Figure("Variability against passing bursts", figure)
    yield Text(readings.read_bursts(found, chosen.alpha))
    yield notes([f"The p-values are from {found.overall.distribution.source}.", *found.model.notes])
    yield Explanation(
        r"The shocks of the fitted ARMA model get a variance "
        r"$\sigma_t^2=\omega+\alpha e_{t-1}^2+\beta\sigma_{t-1}^2$ with $\alpha+\beta<1$, so that "
        "every burst fades. The draws reuse the data's own standardised shocks. A long burst and a "
        "lasting change look alike, so this test has much less power than the first."
    )
    yield _code(y, chosen, weights="all", null="garch")


def contrasts(found: Bootstrap, y: pd.Series, chosen: VariabilitySettings) -> Blocks:
    yield Text(
        "If all swings shrink alike, only the variance has changed. If one level moves against "
        "another, so has the series' persistence."
    )
    panels = found.contrasts
    keys = [key for key in chosen.contrasts if key in panels]
    if chosen.contrasts and not keys:  # The series is too short for the levels chosen.
        keys = [(1, len(found.levels))]
    names = {key: readings.panel_name(x, found.series.frequency) for key, x in panels.items()}
    yield Several(VariabilitySettings, "contrasts", "Contrasts", names, value=tuple(keys))
    if shown := [panels[key] for key in keys]:
        yield Figure("Contrasts between levels", figures.panels_figure(found, shown))
        yield Text(readings.read_panels(shown, found.series.frequency, chosen.alpha))
        yield Note("Contrasts take no part in the overall p-value.")
        yield _contrasts_code(shown, y, chosen)


def _contrasts_code(shown: list[Panel], y: pd.Series, chosen: VariabilitySettings) -> Code:
    options = {name: value for name, value in chosen.options.items() if name != "levels"}
    test = call("second_order_stationarity_test", "y, weights=w, statistic=s", **options)
    weights = [dict(panel.weights) for panel in shown]
    return Code(f"[{test}\n for w in {weights} for s in ('sd', 'spearman')]", y.to_frame())


def spans(found: Bootstrap, chosen: VariabilitySettings) -> Blocks:
    kind, widest = VariabilitySettings, len(found.series.values) | 1
    span, level = min(chosen.span, widest), min(chosen.span_level, len(found.levels))
    yield Row(
        [
            Number(
                kind, "span", "Span", 3, widest, 2, slider=True, term="Span", value=span, width=3
            ),
            Choice(kind, "span_level", "Level", range(1, len(found.levels) + 1), value=level),
        ]
    )
    yield Beside(
        [
            Figure("Smooth at your span", figures.span_figure(found, level, span)),
            Figure("Cross-validation", figures.criterion_figure(found, level, span)),
        ]
    )
    yield Text(
        "A short span follows the noise, and a long one irons out real change. Cross-validation "
        "picks the span that best predicts coefficients it has not seen. To use your own span in "
        "the tests, turn that on under Advanced."
    )
