"""The published tests as users call them: the same numbers, with our cautions in their notes."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import Any, ParamSpec

from wavecore.answers.ties.cautions import rank_cautions, stationary_dependent, volatility_notes
from wavecore.cointegration import bounds, johansen, residual, variance_ratio
from wavecore.cointegration.panel import as_panel
from wavecore.cointegration.result import RankResult
from wavecore.inference.result import LEVELS, TestResult
from wavecore.lazy import cached_property

P = ParamSpec("P")
_COPIED = ("__name__", "__qualname__", "__doc__")
"""Not ``__module__``: the cache and worker processes must find each wrapper here, by its name."""


class CautionedRank(RankResult):
    """A rank result whose notes end with what could make it mislead."""

    @classmethod
    def of(cls, result: RankResult) -> "CautionedRank":
        return cls(result.tests, result.alpha, result.eigenvalues, result.vectors, result.panel)

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        """These test each series, so they wait to be read."""
        return rank_cautions(self.panel, self.relations, self.alpha, self.settings)

    @property
    def notes(self) -> tuple[str, ...]:
        return (*super().notes, *self.cautions)


def _with_cautions(test: Callable[P, RankResult]) -> Callable[P, CautionedRank]:
    @wraps(test, _COPIED)
    def cautioned(*args: P.args, **kwargs: P.kwargs) -> CautionedRank:
        return CautionedRank.of(test(*args, **kwargs))

    return cautioned


johansen_rank = _with_cautions(johansen.johansen_rank)
cointegration_rank = _with_cautions(variance_ratio.cointegration_rank)


@wraps(residual.residual_cointegration_test, _COPIED)
def residual_cointegration_test(frame: Any, **options: Any) -> TestResult:
    panel = as_panel(frame)
    result = residual.residual_cointegration_test(panel, **options)
    if not result.rejects(max(LEVELS)):
        return result
    used = result.settings
    cautions = stationary_dependent(panel.with_first(used["dependent"]))
    cautions += volatility_notes(panel, used["method"])
    return replace(result, notes=(*result.notes, *cautions))


@wraps(bounds.bounds_test, _COPIED)
def bounds_test(frame: Any, **options: Any) -> TestResult:
    result = bounds.bounds_test(frame, **options)
    if not result.rejects(max(LEVELS)):
        return result
    panel = as_panel(frame).with_first(result.settings["dependent"])
    return replace(result, notes=(*result.notes, *stationary_dependent(panel)))
