"""The sentences that read an error-correction model, in the data's own names and units."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wavecore.amounts import amount
from wavecore.analyses.cointegration.figures import USUAL_BAND, drawn_trends
from wavecore.analyses.panels import alike
from wavecore.answers.ties.wording import dynamics, looks_stationary, named
from wavecore.cointegration.correction_result import ADJUSTS, TREND, WIDENS, ErrorCorrection
from wavecore.data.preparation import Prepared
from wavecore.data.transformation import unit_after
from wavecore.inference.result import state_pvalue
from wavecore.timeline import FREQUENCIES, date_label, duration_label

EXPLAINED = (
    r"The model is $\Delta y_t=\alpha\,(\beta' y_{t-1}+\text{terms})+\text{past changes}"
    r"+\varepsilon_t$. The gap is $\beta' y_t+\text{terms}$, and $\alpha$ says how each series "
    r"answers it. A series with $\alpha=0$ does not adjust, so the others follow it. The half-life "
    "comes from the whole system's response to a typical shock to the gap. The common trend is "
    "what is left of a series once the gap has closed. The errors allow for changing volatility, "
    "and are widened until they cover 95% of the model's bootstrap copies."
)
COMPARABLE = 4.0
"""A slope further than this factor from 1 reflects the units, so "one for one" is not read."""

MOST_READ = 3
"""Of more gaps than this, only the one furthest from its usual level is put into words."""


def half_life_label(periods: float, frequency: str) -> str:
    if periods < 1:
        return f"under {duration_label(1, frequency)}"
    return duration_label(periods, frequency) if np.isfinite(periods) else "too long to measure"


@dataclass(frozen=True, eq=False)
class Reading:
    """A model with what its sentences need to know of the data. ``unit`` is the first series'."""

    model: ErrorCorrection
    logs: bool
    frequency: str
    unit: str
    alike: bool

    @classmethod
    def of(cls, model: ErrorCorrection, prepared: Prepared) -> "Reading":
        units = {prepared.labels[name].unit for name in model.panel.names[: model.rank]}
        unit = unit_after("difference", units.pop()) if len(units) == 1 else ""
        return cls(model, prepared.transform == "log", prepared.frequency, unit, alike(prepared))

    @property
    def gap_unit(self) -> str:
        return "%" if self.logs else self.unit

    def gaps(self) -> pd.DataFrame:
        """Each gap under the name of its first series, in percent if the series are in logs."""
        gaps = self.model.gaps.set_axis(list(self.model.panel.names[: self.model.rank]), axis=1)
        return pd.DataFrame(100 * np.expm1(gaps)) if self.logs else gaps

    def equation_note(self) -> str:
        model = self.model
        note = "Standard errors are in brackets."
        if TREND in model.terms.index:
            note += f" Time counts {FREQUENCIES[self.frequency].unit}s from the first date."
        tests, single = model.one_for_one, model.rank == model.panel.count - 1
        comparable = tests["slope"].between(1 / COMPARABLE, COMPARABLE).any() and single
        if not (comparable or self.alike):
            return note
        if model.rank > 1:
            kept = [
                x for x, p in zip(model.panel.names, tests["p-value"], strict=False) if p > 0.05
            ]
            which = f"not rejected for {named(kept)}" if kept else "rejected for every relation"
            return f"{note} “One for one”, that the slopes add up to 1, is {which}."
        slope, _, pvalue = tests.iloc[0]
        subject = "The slope is" if single else "The slopes add up to"
        outcome = "is rejected" if pvalue <= 0.05 else "is not rejected"
        return (
            f"{note} {subject} {amount(slope)}: “one for one” {outcome} ({state_pvalue(pvalue)})."
        )

    def gap_sentences(self) -> list[str]:
        gaps = self.gaps()
        positions = list(range(self.model.rank))
        if len(positions) > MOST_READ:
            positions = [int(np.argmax(gaps.iloc[-1].abs() / gaps.std()))]
        when = date_label(gaps.index[-1], self.frequency)
        first, *others = (self._gap(gaps, position) for position in positions)
        return [f"At the end ({when}), {first}", *others]

    def _gap(self, gaps: pd.DataFrame, position: int) -> str:
        model, gap = self.model, gaps.iloc[:, position]
        low, high = gap.quantile(USUAL_BAND)
        last, right = gap.iloc[-1], model.panel.names[model.rank :]
        size = amount(abs(last), self.gap_unit, digits=2)
        place = "within" if low <= last <= high else "outside"
        return (
            f"“{gap.name}” is {size} {'above' if last > 0 else 'below'} its usual relation to "
            f"{named(right) if len(right) < 3 else 'the others'}, {place} the usual band. "
            f"{self._closing(position)}"
        )

    def _closing(self, position: int) -> str:
        estimate, lower, upper = self.model.half_lives.iloc[position]
        if np.isinf(estimate):
            return "The model does not close half of such a gap within the length of the sample."
        if upper < 1:
            return f"Half of such a gap closes in {half_life_label(upper, self.frequency)}."
        low = duration_label(lower, self.frequency)
        span = f"{low} or more"
        if np.isfinite(upper):
            high = duration_label(upper, self.frequency)
            span = f"{low.removesuffix(high[high.index(' ') :])} to {high}"
        typical = duration_label(estimate, self.frequency)
        return f"Half of such a gap closes in {typical} (95% interval: {span})."

    def adjustment_sentences(self) -> str:
        model = self.model
        roles = {
            role: list(names) for role, names in model.roles.groupby(model.roles).groups.items()
        }
        sentences = []
        if followers := roles.get(ADJUSTS):
            verb = "moves" if len(followers) == 1 else "move"
            sentences.append(f"{named(followers)} {verb} in answer to a gap.")
        if wideners := roles.get(WIDENS):
            sentences.append(f"At first, the answer of {named(wideners)} widens the gap.")
        if model.leader is not None:
            leads = "it leads"
            if not model.lead_is_clear:
                leads = "it may lead, though the data do not rule out that it adjusts as much"
            sentences.append(f"“{model.leader}” shows no such answer, so {leads}.")
        elif len(sentences) == 0:
            sentences.append("The data cannot tell which series adjusts, so no leader is named.")
        elif (model.adjustment_pvalues <= 0.05).all():
            sentences.append("So none of them leads.")
        else:
            sentences.append("The data cannot tell whether the rest adjust too, or lead.")
        return " ".join(sentences)

    def trend_sentence(self) -> str:
        names = list(drawn_trends(self.model))
        if len(names) == 1:
            return (
                f"Their common trend is where “{names[0]}” would stand once every gap had closed."
            )
        return (
            f"The trends that {named(self.model.panel.names)} share are where {named(names)} would "
            "stand once every gap had closed. Any mix of them is a trend too."
        )


def left_out(absent: Sequence[str], alone: Sequence[str]) -> str:
    sentences = []
    if stationary := [name for name in absent if name in alone]:
        sentences.append(f"Left out, because {looks_stationary(stationary)}.")
    if unneeded := [name for name in absent if name not in alone]:
        sentences.append(f"Left out, because the tie holds without them: {named(unneeded)}.")
    return " ".join(sentences)


def table_note(model: ErrorCorrection) -> str:
    return (
        "The gap is the sum of each term times its weight β. The adjustment α is a series' change "
        f"in one period, for a gap of 1. {model.model.case.label}; {dynamics(model.model)}; "
        f"{model.nobs:,} observations."
    )


def methods(model: ErrorCorrection) -> str:
    return (
        f"An error-correction model of rank {model.rank} was estimated as in Johansen (1995), with "
        f"{dynamics(model.model)} (by Hannan and Quinn's criterion) and the same weights. Its "
        "standard errors allow for changing volatility, and were widened to the coverage of "
        f"{model.draws:,} draws of a wild bootstrap. They take the rank and the choice of series "
        "as given. The common trends are those of Gonzalo and Granger (1995)."
    )
