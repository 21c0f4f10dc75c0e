"""One run of the bootstrap, which serves any number of levels and contrasts."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats, Seed
from wavecore.inference.distributions import SampledNull
from wavecore.inference.result import TestResult
from wavecore.inference.sampling import batch_sizes
from wavecore.lazy import cached_property
from wavecore.observations import Observations, as_observations
from wavecore.series.validation import standardise
from wavecore.stationarity import garch
from wavecore.stationarity.arma import Arma, choose_arma
from wavecore.stationarity.garch import Garch
from wavecore.stationarity.requirements import check_effort, checked, default_levels
from wavecore.stationarity.smoother import Smoother
from wavecore.stationarity.statistics import STATISTICS, TAILS, Scales, Weights, statistics
from wavecore.wavelets.filters import get_filter

NULLS = {
    "arma": (
        "The series is stationary: its variance and autocorrelations are the same at all dates.",
        "Its variance or its autocorrelations change over time.",
    ),
    "garch": (
        "The series is stationary, though its volatility may come in passing bursts.",
        "Its variance or its autocorrelations change by more than such bursts explain.",
    ),
}
"""Each null's hypothesis, and its alternative."""
TIED_SHARE = 0.05
"""Data count as tied if one value makes up more of them than this."""
_BAND_POINTS, _BAND_DRAWS = 300, 2000


@dataclass(frozen=True, eq=False)
class Panel:
    """A weighted sum of smooths, in logs of the series' squared units, and its two tests.

    ``band`` holds the 5% and 95% points of stationary series' sums, moved to the same mean.
    """

    weights: Weights
    smooth: pd.Series
    band: pd.DataFrame
    tests: dict[str, TestResult]

    @property
    def smallest_pvalue(self) -> float:
        return min(test.pvalue for test in self.tests.values())


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """The ``panels`` of one series, judged against the same draws of ``model``."""

    series: Observations
    scales: Scales
    model: Arma | Garch
    panels: tuple[Panel, ...]

    @property
    def levels(self) -> tuple[Panel, ...]:
        """The panels of one level each."""
        return tuple(panel for panel in self.panels if len(panel.weights) == 1)

    @property
    def contrasts(self) -> dict[tuple[int, ...], Panel]:
        """The panels of two levels each, under (fast level, slow level)."""
        return {tuple(panel.weights): panel for panel in self.panels if len(panel.weights) == 2}

    def points(self, level: int, span: int | None = None) -> pd.Series:
        """One level's log-squared coefficients on their dates, or their smooth over ``span``."""
        smoother = self.smoother(level)
        values = smoother.z if span is None else smoother.smooth(span)[0]
        index = self.series.index[self.scales.times(level)]
        return pd.Series(values[0] + log_units(self.series), index)

    def smoother(self, level: int) -> Smoother:
        """The series' own log-squared coefficients of one level, less ``log_units``."""
        return self.scales.smoothers(_standard(self.series), [level])[level]

    @cached_property
    def overall(self) -> TestResult:
        """The smallest p-value of the levels' tests, against its distribution in the same draws."""
        tests = [test for panel in self.levels for test in panel.tests.values()]
        pvalues = np.array([_each_against_the_rest(test) for test in tests])
        # Among series with the same smallest p-value, the others' geometric mean decides.
        smallest = pvalues.min(axis=0) + 1e-3 * np.exp(np.log(pvalues).mean(0)) / pvalues.shape[1]
        first = tests[0]
        shared = {k: x for k, x in first.settings.items() if k not in ("statistic", "spans")}
        return TestResult(
            "Second-order stationarity, all levels",
            float(smallest[0]),
            SampledNull(smallest[1:], "left", first.distribution.source),
            first.nobs,
            first.null_hypothesis,
            first.alternative_hypothesis,
            settings=shared | {"weights": "all", "levels": len(self.levels)},
            notes=first.notes,
            null_is_stationarity=True,
        )


def _each_against_the_rest(test: TestResult) -> Floats:
    """The p-value of the data, then of each draw, all ranked together."""
    assert isinstance(test.distribution, SampledNull)
    pooled = np.append(test.statistic, test.distribution.draws)
    count = len(pooled)
    return (SampledNull(pooled, test.tail, "").pvalue(pooled) * (count + 1) - 1) / count


def _standard(series: Observations) -> Floats:
    return standardise(series.values, "c")[None]


def _has_ties(values: Floats) -> bool:
    """Whether one value recurs often, as in coarsely rounded data or unchanged quotes."""
    return bool(
        np.unique(values.round(9), return_counts=True)[1].max() > max(2, TIED_SHARE * len(values))
    )


def _draw(model: Arma | Garch, values: Floats, count: int, rng: np.random.Generator) -> Floats:
    """``count`` series from the model, with the data's ties if they have any."""
    from scipy.special import ndtr

    draws = model.draw(count, len(values), rng)
    if not _has_ties(values):
        return draws
    # A running median of tied data jumps between a few values. Against smooth draws those jumps
    # would pass for changes in variability, so each draw takes the data's value at its quantile.
    if isinstance(model, Arma):
        ranks = (ndtr(draws / np.sqrt(model.variance)) * len(values)).astype(int)
    else:
        ranks = draws.argsort(axis=-1).argsort(axis=-1)
    return np.sort(values)[ranks.clip(max=len(values) - 1)]


def _describe_draws(model: Arma | Garch, values: Floats, draws: int) -> str:
    source = f"{draws:,} draws of {'a Gaussian' if isinstance(model, Arma) else 'an'} {model.name}"
    return f"{source}, given the data's own tied values" if _has_ties(values) else source


def _fit(series: Observations, null: str, max_order: int | None) -> Arma | Garch:
    if checks.choice("null", null, NULLS) == "arma":
        return choose_arma(_standard(series)[0], max_order)
    series.require(garch.MIN_OBSERVATIONS, "a model of bursts")
    return garch.fit_garch(_standard(series)[0], max_order)


def _levels(y: Any, wavelet: str, levels: int | None) -> range:
    return range(1, (levels or default_levels(len(as_observations(y).values), wavelet)) + 1)


def every_level(y: Any, wavelet: str, levels: int | None, **options: Any) -> Bootstrap:
    """Each level by itself, which is all that the overall p-value needs."""
    each = _levels(y, wavelet, levels)
    return run_bootstrap(y, [{level: 1.0} for level in each], wavelet, **options)


def every_panel(y: Any, wavelet: str, levels: int | None, **options: Any) -> Bootstrap:
    """Every level and every contrast of two, from one run."""
    each = _levels(y, wavelet, levels)
    panels = [{level: 1.0} for level in each]
    panels += [{fast: -1.0, slow: 1.0} for fast, slow in combinations(each, 2)]
    return run_bootstrap(y, panels, wavelet, **options)


def run_bootstrap(
    y: Any,
    panels: Sequence[Weights],
    wavelet: str = "haar",
    span: int | None = None,
    max_order: int | None = None,
    draws: int = 499,
    rng: Seed = 0,
    null: str = "arma",
) -> Bootstrap:
    """Test each set of weights. Every draw is smoothed as the data were, span search included."""
    levels = sorted({level for weights in panels for level in weights})
    series, generator = checked(y, wavelet, levels), checks.generator(rng)
    values, nobs = _standard(series), len(series.values)
    draws = check_effort(draws, nobs, span, max_order)
    scales, model = Scales(nobs, get_filter(wavelet).name, span), _fit(series, null, max_order)
    observed = scales.weighted_sums(values, panels)
    shown = [np.unique(np.linspace(0, q.shape[1] - 1, _BAND_POINTS, dtype=int)) for q in observed]
    sample: list[Floats] = []
    paths: list[list[Floats]] = [[] for _ in panels]
    # Batches shrink with the square of the length, to keep the progress bar moving.
    for size in batch_sizes(draws, nobs * (1 + nobs // 500)):
        sums = scales.weighted_sums(_draw(model, values[0], size, generator), panels)
        if size * len(sample) < _BAND_DRAWS:
            for kept, q, points in zip(paths, sums, shown, strict=True):
                kept.append(q[:, points] - q.mean(axis=-1, keepdims=True))
        sample.append(np.stack([statistics(q) for q in sums], axis=1))
    drawn, source = np.concatenate(sample), _describe_draws(model, values[0], draws)
    spans = {j: int(x.smooth(span)[1][0]) for j, x in scales.smoothers(values, levels).items()}
    common = {"wavelet": scales.wavelet, "model": model.name, "draws": draws}
    common |= checks.seed_setting(rng)
    if isinstance(model, Garch):
        common |= {"null": null, "garch_alpha": model.alpha, "garch_beta": model.beta}

    def panel(position: int) -> Panel:
        weights, q = panels[position], observed[position][0]
        own = {"weights": dict(weights), "spans": {level: spans[level] for level in weights}}
        found = statistics(q)
        tests = {
            key: TestResult(
                f"Second-order stationarity, {name}",
                float(found[k]),
                SampledNull(drawn[:, position, k], TAILS[k], source),
                nobs,
                *NULLS[null],
                settings={"statistic": key} | own | common,
                notes=model.notes,
                null_is_stationarity=True,
            )
            for k, (key, name) in enumerate(STATISTICS.items())
        }
        q = q + sum(weights.values()) * log_units(series)
        index = series.index[scales.times(*weights)]
        limits = q.mean() + _band(np.concatenate(paths[position]))
        band = pd.DataFrame(limits.T, index[shown[position]], ["lower", "upper"])
        return Panel(weights, pd.Series(q, index), band, tests)

    return Bootstrap(series, scales, model, tuple(map(panel, range(len(panels)))))


def _band(paths: Floats) -> Floats:
    """The 5% and 95% points at each date. Sorting is several times quicker than ``np.quantile``."""
    outside = len(paths) // 20
    return np.sort(paths.T, axis=-1)[:, [outside, -1 - outside]].T


def log_units(series: Observations) -> float:
    """What takes a log-squared coefficient of the standardised series back to the series' units."""
    return float(2 * np.log(np.ptp(series.values) / np.ptp(_standard(series))))
