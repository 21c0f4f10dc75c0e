"""One run of the ARMA bootstrap, which serves any number of levels and contrasts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavecore import checks
from wavecore.checks import Floats, Seed
from wavecore.errors import InputError
from wavecore.inference.distributions import SampledNull
from wavecore.inference.result import TestResult
from wavecore.inference.sampling import batch_sizes, check_draws
from wavecore.observations import Observations
from wavecore.series.validation import standardise, testable
from wavecore.stationarity.arma import MAX_ORDER, Arma, choose_arma
from wavecore.stationarity.smoother import Smoother
from wavecore.stationarity.statistics import STATISTICS, TAILS, ZERO, Scales, Weights, statistics
from wavecore.timeline import scale_label
from wavecore.wavelets.filters import get_filter
from wavecore.wavelets.transforms import require_level

MAX_OBSERVATIONS = 6000
MAX_LEVEL = 8
MAX_WORK = 999 * MAX_OBSERVATIONS**2
"""Draws times the square of the observations, to which the time is proportional."""
_BAND_POINTS, _BAND_DRAWS = 300, 2000
_HYPOTHESES = (
    "The series is stationary: its variance and autocorrelations are the same at all dates.",
    "Its variance or its autocorrelations change over time.",
)


def observations_needed(wavelet: str, level: int) -> int:
    """Cross-validation needs coefficients beyond those that it leaves out, at every date."""
    return get_filter(wavelet).boundary(level, "modwt") + max(2 ** (level + 1), 12)


def default_levels(nobs: int, wavelet: str) -> int:
    """As many levels as the length allows, up to four."""
    return max((j for j in range(1, 5) if observations_needed(wavelet, j) <= nobs), default=1)


@dataclass(frozen=True, eq=False)
class Panel:
    """A weighted sum of smooths, in logs of the series' squared units, and its two tests.

    ``band`` holds the 5% and 95% points of stationary series' sums, moved to the same mean.
    """

    weights: Weights
    smooth: pd.Series
    band: pd.DataFrame
    tests: dict[str, TestResult]


@dataclass(frozen=True, eq=False)
class Bootstrap:
    """The ``panels`` of one series, judged against the same draws of ``model``."""

    series: Observations
    scales: Scales
    model: Arma
    panels: tuple[Panel, ...]

    @property
    def levels(self) -> tuple[Panel, ...]:
        """The panels of one level each."""
        return tuple(panel for panel in self.panels if len(panel.weights) == 1)

    def points(self, level: int, span: int | None = None) -> pd.Series:
        """One level's log-squared coefficients on their dates, or their smooth over ``span``."""
        smoother = self.smoother(level)
        values = smoother.z if span is None else smoother.smooth(span)[0]
        index = self.series.index[self.scales.times(level)]
        return pd.Series(values[0] + log_units(self.series), index)

    def smoother(self, level: int) -> Smoother:
        """The series' own log-squared coefficients of one level, less ``log_units``."""
        return self.scales.smoothers(_standard(self.series), [level])[level]

    @property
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
            *_HYPOTHESES,
            settings=shared | {"weights": "all", "levels": len(self.levels)},
            notes=first.notes,
        )


def _each_against_the_rest(test: TestResult) -> Floats:
    """The p-value of the data, then of each draw, all ranked together."""
    assert isinstance(test.distribution, SampledNull)
    pooled = np.append(test.statistic, test.distribution.draws)
    count = len(pooled)
    return (SampledNull(pooled, test.tail, "").pvalue(pooled) * (count + 1) - 1) / count


def checked(y: Any, wavelet: str, levels: Sequence[int]) -> Observations:
    """Refuse a series that is too long, too short for a level, or mostly unchanged."""
    series, taps = testable(y), get_filter(wavelet)
    nobs = len(series.values)
    if nobs > MAX_OBSERVATIONS:
        raise InputError(
            f"{series.subject} has {nobs:,} observations, and this test takes at most "
            f"{MAX_OBSERVATIONS:,}. Convert it to a coarser frequency, or use a shorter span."
        )
    require_level(series, observations_needed(wavelet, max(levels)), taps, max(levels))
    for level, x in Scales(nobs, wavelet).coefficients(_standard(series), levels).items():
        if (share := np.mean(np.abs(x) < ZERO)) >= 0.45:
            raise InputError(
                f"{series.subject} shows no movement in cycles of "
                f"{scale_label(level, series.frequency)} at {share:.0%} of its dates, so the "
                "typical swing cannot be measured. Convert it to a coarser frequency, or use a "
                "span in which it moves."
            )
    return series


def _standard(series: Observations) -> Floats:
    return standardise(series.values, "c")[None]


def _has_ties(values: Floats) -> bool:
    """Whether one value recurs often, as in coarsely rounded data or unchanged quotes."""
    return bool(np.unique(values.round(9), return_counts=True)[1].max() > max(2, len(values) / 20))


def _with_values_of(values: Floats, draws: Floats) -> Floats:
    """Standard normal ``draws`` moved, quantile by quantile, onto the data's own values.

    A running median of tied data jumps between a few values. Against smooth draws, those jumps
    would pass for changes in variability.
    """
    from scipy.special import ndtr

    return np.sort(values)[(ndtr(draws) * len(values)).astype(int).clip(max=len(values) - 1)]


def _check_effort(draws: int, nobs: int, span: int | None, max_order: int | None) -> int:
    draws = check_draws(draws, nobs)
    if draws * nobs**2 > MAX_WORK:
        raise InputError(
            f"{draws:,} draws of {nobs:,} observations would take too long. Use at most "
            f"{MAX_WORK // nobs**2:,} draws, or a coarser frequency."
        )
    if span is not None and checks.whole("The span", span, 3, 2 * nobs + 1) % 2 == 0:
        raise InputError(f"The span must be odd, so that it has a centre: try {span + 1}.")
    if max_order is not None:
        checks.whole("max_order", max_order, 0, MAX_ORDER)
    return draws


def run_bootstrap(
    y: Any,
    panels: Sequence[Weights],
    wavelet: str = "haar",
    span: int | None = None,
    max_order: int | None = None,
    draws: int = 499,
    rng: Seed = 0,
) -> Bootstrap:
    """Test each set of weights. Every draw is smoothed as the data were, span search included."""
    levels = sorted({level for weights in panels for level in weights})
    series, generator = checked(y, wavelet, levels), checks.generator(rng)
    values, nobs = _standard(series), len(series.values)
    draws = _check_effort(draws, nobs, span, max_order)
    scales, model = Scales(nobs, get_filter(wavelet).name, span), choose_arma(values[0], max_order)
    observed = scales.weighted_sums(values, panels)
    shown = [np.unique(np.linspace(0, q.shape[1] - 1, _BAND_POINTS, dtype=int)) for q in observed]
    tied = _has_ties(values[0])
    sample: list[Floats] = []
    paths: list[list[Floats]] = [[] for _ in panels]
    # Batches shrink with the square of the length, to keep the progress bar moving.
    for size in batch_sizes(draws, nobs * (1 + nobs // 500)):
        batch = model.draw(size, nobs, generator)
        if tied:
            batch = _with_values_of(values[0], batch / np.sqrt(model.variance))
        sums = scales.weighted_sums(batch, panels)
        if size * len(sample) < _BAND_DRAWS:
            for kept, q, points in zip(paths, sums, shown, strict=True):
                kept.append(q[:, points] - q.mean(axis=-1, keepdims=True))
        sample.append(np.stack([statistics(q) for q in sums], axis=1))
    drawn, source = np.concatenate(sample), f"{draws:,} draws of a Gaussian {model.name}"
    source += ", given the data's own tied values" * tied
    spans = {j: int(x.smooth(span)[1][0]) for j, x in scales.smoothers(values, levels).items()}
    common = {"wavelet": scales.wavelet, "model": model.name, "draws": draws}
    common |= checks.seed_setting(rng)

    def panel(position: int) -> Panel:
        weights, q = panels[position], observed[position][0]
        own = {"weights": dict(weights), "spans": {level: spans[level] for level in weights}}
        tests = {
            key: TestResult(
                f"Second-order stationarity, {name}",
                float(statistics(q)[k]),
                SampledNull(drawn[:, position, k], TAILS[k], source),
                nobs,
                *_HYPOTHESES,
                settings={"statistic": key} | own | common,
                notes=model.notes,
            )
            for k, (key, name) in enumerate(STATISTICS.items())
        }
        q = q + sum(weights.values()) * log_units(series)
        index = series.index[scales.times(*weights)]
        limits = q.mean() + np.quantile(np.concatenate(paths[position]), [0.05, 0.95], axis=0)
        band = pd.DataFrame(limits.T, index[shown[position]], ["lower", "upper"])
        return Panel(weights, pd.Series(q, index), band, tests)

    return Bootstrap(series, scales, model, tuple(map(panel, range(len(panels)))))


def log_units(series: Observations) -> float:
    """What takes a log-squared coefficient of the standardised series back to the series' units."""
    return float(2 * np.log(np.ptp(series.values) / np.ptp(_standard(series))))
