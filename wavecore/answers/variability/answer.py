"""The evidence on changing variability, checked, graded and put into words."""

from dataclasses import dataclass

from wavecore.answers.checks import Check, dissent
from wavecore.answers.variability import wording
from wavecore.answers.variability.evidence import Evidence
from wavecore.inference.result import format_pvalue, state_pvalue
from wavecore.lazy import cached_property
from wavecore.stationarity import garch

CHANGED, BURSTS = "changed", "changed, perhaps in passing bursts"
PERHAPS, NO_CHANGE = "perhaps changed", "no change found"
GRADES = (CHANGED, BURSTS, PERHAPS, NO_CHANGE)

_VARIANTS = {
    "spikes": ("Spikes left in", "with the spikes left in"),
    "season": ("Season taken out", "with the season taken out"),
}
"""The label of each variant's check, and how a sentence names it."""


@dataclass(frozen=True, eq=False)
class Variability:
    """The answer to "Has the variability changed?". It is firm only if every check agrees."""

    evidence: Evidence

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        evidence = self.evidence
        variants = (self._variant(kind, pvalue) for kind, pvalue in evidence.variants.items())
        return (*self._bursts(), self._shocks(), *variants)

    @property
    def grade(self) -> str:
        against = {check.kind for check in dissent(self.checks)}
        if against - {"bursts"}:
            return PERHAPS
        if not self.evidence.rejects:
            return NO_CHANGE
        return BURSTS if against else CHANGED

    @property
    def headline(self) -> str:
        if self.grade == NO_CHANGE:
            return "No clear change in variability."
        if self.grade == BURSTS:
            return "The variability has changed, but passing bursts could explain it."
        if self.grade == CHANGED:
            if self.evidence.bursts is None:
                return "The variability has changed."
            return "The variability has changed, by more than passing bursts explain."
        kind = next(check.kind for check in dissent(self.checks) if check.kind != "bursts")
        if kind == "shocks" and self.evidence.rejects:
            reason = "the test finds a change, but no period stands out"
        elif kind == "shocks":
            reason = "a period stands out, but the test finds no clear change"
        else:
            but = "but not" if self.evidence.rejects else "but only"
            reason = f"the test finds a change, {but} {_VARIANTS[kind][1]}"
        return f"The variability may have changed: {reason}."

    @property
    def detail(self) -> str:
        """What happened, and then the limit of the evidence."""
        evidence = self.evidence
        found, story = evidence.found, wording.read_path(evidence.path, evidence.quotes.live)
        if not evidence.rejects:
            if self.grade == PERHAPS:
                return story
            limit = "That does not prove it constant: a small or brief change can go unseen."
            if any(panel.smallest_pvalue <= evidence.alpha for panel in found.levels):
                return f"{limit} One level alone has a small p-value, as often happens by chance."
            return limit
        if not evidence.path.changes:
            story = wording.read_clearest(found, evidence.alpha)
        if evidence.bursts is None:
            return (
                f"{story} It takes {garch.MIN_OBSERVATIONS} observations to ask whether passing "
                "bursts explain this."
            )
        if self.grade == BURSTS:
            return f"{story} A lasting change is not ruled out: it looks much like a long burst."
        return story

    @property
    def numbers(self) -> dict[str, str]:
        evidence = self.evidence
        numbers = {"p-value, no change": format_pvalue(evidence.found.overall.pvalue)}
        if evidence.bursts is not None:
            numbers["p-value, only bursts"] = format_pvalue(evidence.bursts.overall.pvalue)
        path, count = evidence.path, len(evidence.quotes.live.values)
        if path.turbulent and path.steady_ratio is None:
            share = sum(period.stop - period.start for period in path.turbulent) / count
            largest = max(period.size for period in path.turbulent)
            numbers["Turbulent"] = f"{share:.0%} of the time"
            numbers["Most turbulent period"] = f"{wording.times(largest)} times the usual"
        return numbers | {"Values tested": f"{count:,}"}

    def _bursts(self) -> list[Check]:
        if (bursts := self.evidence.bursts) is None:
            return []
        more = bursts.overall.rejects(self.evidence.alpha)
        finding = "still changed" if more else "no clear change"
        detail = wording.read_bursts(bursts, self.evidence.alpha)
        label, pvalue = "Allowing for bursts", bursts.overall.pvalue
        return [Check("bursts", label, finding, more, detail, pvalue, {"null": "garch"})]

    def _shocks(self) -> Check:
        changes = self.evidence.path.changes
        return Check(
            "shocks",
            "Size of the shocks",
            "changed" if changes else "no clear change",
            changes == self.evidence.rejects,
            "A second method, which looks for dates at which the mean size of the shocks changes.",
        )

    def _variant(self, kind: str, pvalue: float) -> Check:
        rejects, (label, words) = pvalue <= self.evidence.alpha, _VARIANTS[kind]
        finding = "changed" if rejects else "no clear change"
        detail = f"The same test {words} gives {state_pvalue(pvalue)}."
        return Check(kind, label, finding, rejects == self.evidence.rejects, detail, pvalue)
