"""The choices of the Cointegration analysis, and the keywords that they give each function."""

from dataclasses import dataclass
from typing import Any

from wavecore import checks
from wavecore.analyses.panels import check_parts
from wavecore.answers.persistence.drift import AUTO
from wavecore.answers.ties.findings import FADING, PLAIN
from wavecore.answers.ties.groups import MAX_GROUPS
from wavecore.answers.ties.rule import TERMS
from wavecore.cointegration.panel import MAX_SERIES
from wavecore.cointegration.variance_ratio import RankRatio
from wavecore.data.preparation import Preparation
from wavecore.errors import InputError

ORDERS = {"one": "1 (unit roots)", "given": "Given", "estimate": "Estimated"}
LAGS = {FADING: "Flexible lags", PLAIN: "Plain lags"}


@dataclass(frozen=True)
class CointegrationSettings:
    """None means automatic, except that ``wavelet=None`` is Nielsen's test.

    ``trend``, ``lags``, ``alpha``, ``draws`` and ``seed`` serve the answer, and the filters, orders
    and Johansen's options the tests beside it. ``d`` counts only if ``order`` is "given".
    ``shown_rank`` is the rank of the error-correction model, and ``dependent`` the series on the
    left of an equation. Each of ``groups`` is a tuple of column names. ``split`` is the date of the
    before-and-after comparison, if any.
    """

    trend: str = AUTO
    alpha: float = 0.05
    wavelet: str | None = "haar"
    wavestrap_wavelet: str | None = None
    d1: float = 0.1
    order: str = "one"
    d: float = 1.0
    johansen_trend: str | None = None
    johansen_statistic: str = "trace"
    johansen_lags: int | str = "hq"
    johansen_method: str = "simulated"
    draws: int | None = None
    seed: int = 0
    shown_rank: int | None = None
    dependent: str | None = None
    groups: tuple[tuple[str, ...], ...] | None = None
    one_scale: bool = True
    window: int | None = None
    split: str | None = None
    lags: str = FADING

    def __post_init__(self) -> None:
        checks.choice("order", self.order, ORDERS)
        checks.choice("trend", self.trend, TERMS)
        checks.choice("lags", self.lags, LAGS)
        RankRatio("c", self.wavelet, self.d1, self.d)
        checks.significance(self.alpha)
        checks.generator(self.seed)
        check_parts(self.window, self.split)
        if self.shown_rank is not None:
            checks.whole("The rank shown", self.shown_rank, 0, MAX_SERIES)
        if self.groups is not None:
            if not isinstance(self.groups, list | tuple) or len(self.groups) > MAX_GROUPS:
                raise InputError(f"groups must be at most {MAX_GROUPS} lists of column names.")
            groups = tuple(Preparation(columns=group).columns for group in self.groups)
            object.__setattr__(self, "groups", groups)

    @property
    def drawing(self) -> dict[str, Any]:
        """The keywords that say how to draw."""
        return {"rng": self.seed} if self.draws is None else {"draws": self.draws, "rng": self.seed}

    @property
    def grading(self) -> dict[str, Any]:
        """The keywords that the pairs and the windows share. The page has dealt with spikes."""
        return {"trend": self.trend, "alpha": self.alpha, "rng": self.seed, "spikes": "keep"}

    @property
    def options(self) -> dict[str, Any]:
        """The keywords of ``diagnose_panel``."""
        return self.grading | self.drawing | ({} if self.lags == FADING else {"lags": self.lags})

    def other_options(self, trend: str) -> dict[str, dict[str, Any]]:
        """The keywords of each test beside the answer, given the terms that the answer used."""
        shared = {"trend": trend, "alpha": self.alpha} | self.drawing
        d = {"one": 1.0, "given": self.d, "estimate": "estimate"}[self.order]
        ratio = shared | {"wavelet": self.wavelet, "d": d, "d1": self.d1}
        resampling = {"method": "wavestrap", "wavestrap_wavelet": self.wavestrap_wavelet}
        johansen = {
            "trend": self.johansen_trend or trend,
            "statistic": self.johansen_statistic,
            "lags": self.johansen_lags,
            "method": self.johansen_method,
        }
        return {"wavelet": ratio, "wavestrap": ratio | resampling, "johansen": shared | johansen}
