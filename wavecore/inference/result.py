"""The result that every test returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any

from wavecore.inference.distributions import Null, Tail

LEVELS = (0.01, 0.05, 0.1)


def format_pvalue(pvalue: float) -> str:
    """Write a p-value. Far in the tail no method here is accurate, so it stops at "< 0.0001"."""
    if pvalue < 0.0001:
        return "< 0.0001"
    return f"{pvalue:.4f}" if pvalue < 0.001 else f"{pvalue:.3f}"


def state_pvalue(pvalue: float) -> str:
    """A p-value for a sentence: "p = 0.032" or "p < 0.0001"."""
    text = format_pvalue(pvalue)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


@dataclass(frozen=True, eq=False, repr=False)
class TestResult:
    """A statistic and its null ``distribution``, which gives the p-value and critical values.

    ``settings`` are those actually used. ``details`` holds what only some tests have, such as
    a break date.
    """

    __test__ = False  # Its name would otherwise make pytest collect it.

    name: str
    statistic: float
    distribution: Null
    nobs: int
    null_hypothesis: str
    alternative_hypothesis: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)

    @property
    def pvalue(self) -> float:
        return float(self.distribution.pvalue(self.statistic))

    @property
    def critical_values(self) -> dict[float, float]:
        return {alpha: self.distribution.critical_value(alpha) for alpha in LEVELS}

    @property
    def tail(self) -> Tail:
        return self.distribution.tail

    def rejects(self, alpha: float = 0.05) -> bool:
        """Whether the null hypothesis is rejected at level ``alpha``."""
        return self.pvalue <= alpha + 1e-12

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, ready for JSON."""
        return {
            "name": self.name,
            "statistic": self.statistic,
            "pvalue": self.pvalue,
            "critical_values": {str(level): x for level, x in self.critical_values.items()},
            "tail": self.tail,
            "nobs": self.nobs,
            "null_hypothesis": self.null_hypothesis,
            "alternative_hypothesis": self.alternative_hypothesis,
            "settings": dict(self.settings),
            "notes": list(self.notes),
        }

    def describe_settings(self) -> str:
        """The settings on one line."""
        return ", ".join(
            f"{name} = {value:g}" if isinstance(value, float) else f"{name} = {value}"
            for name, value in self.settings.items()
        )

    def _rows(self) -> list[tuple[str, str]]:
        side = {"left": "below", "right": "above", "both": "beyond ±"}[self.tail]
        bounds = ", ".join(f"{x:.4f} ({level:.0%})" for level, x in self.critical_values.items())
        return [
            ("Null", self.null_hypothesis),
            ("Alternative", self.alternative_hypothesis),
            ("Statistic", f"{self.statistic:.4f}"),
            ("p-value", f"{format_pvalue(self.pvalue)}, from {self.distribution.source}"),
            ("Rejects", f"{side} {bounds}"),
            ("Observations", f"{self.nobs:,}"),
            ("Settings", self.describe_settings()),
            *(("Note", note) for note in self.notes),
        ]

    def __repr__(self) -> str:
        return "\n".join([self.name, *(f"  {label:<13}{text}" for label, text in self._rows())])

    def _repr_html_(self) -> str:
        rows = "".join(
            f'<tr><th>{label}</th><td style="text-align:left">{escape(text)}</td></tr>'
            for label, text in self._rows()
        )
        return f'<table class="tex2jax_ignore"><caption>{escape(self.name)}</caption>{rows}</table>'
