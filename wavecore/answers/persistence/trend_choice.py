"""Which deterministic terms a series calls for, with the reason in words."""

from dataclasses import dataclass
from typing import Any

from wavecore.answers.persistence import wording
from wavecore.answers.persistence.drift import AUTO, Drift
from wavecore.answers.persistence.treatment import treat

__all__ = ["AUTO", "TrendSuggestion", "suggest_trend"]


@dataclass(frozen=True)
class TrendSuggestion:
    trend: str
    reason: str

    @classmethod
    def of(cls, drift: Drift | None) -> "TrendSuggestion":
        return cls("ct" if drift else "c", wording.trend_reason(drift))


def suggest_trend(y: Any) -> TrendSuggestion:
    """A trend if the series drifts, or keeps close to a sloping line; otherwise a constant."""
    return TrendSuggestion.of(treat(y, transform="level", season=None, spikes=AUTO).drift)
