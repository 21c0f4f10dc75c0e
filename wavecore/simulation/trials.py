"""Every test of the product in the one form that a study needs."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from wavecore import checks
from wavecore.answers.persistence.combined import combined_unit_root_test, pooled_copy, pooled_score
from wavecore.answers.variability.second_order import (
    ALL,
    check_weights,
    second_order_stationarity_test,
)
from wavecore.checks import Floats
from wavecore.cointegration.johansen import johansen_rank
from wavecore.cointegration.nulls import simulate_null
from wavecore.cointegration.residual import residual_cointegration_test
from wavecore.cointegration.variance_ratio import RankRatio, cointegration_rank
from wavecore.errors import InputError
from wavecore.inference.distributions import SampledNull, extremity
from wavecore.simulation.processes import Process
from wavecore.simulation.systems import SYSTEMS
from wavecore.stationarity.arma import choose_arma
from wavecore.stationarity.bootstrap import run_bootstrap
from wavecore.stationarity.statistics import STATISTICS, TAILS, Scales, statistics
from wavecore.unitroot.ratio import METHODS, RatioTest
from wavecore.unitroot.registry import TESTS, build_test

LARGE_SAMPLE = 2**14
NULL_DRAWS = 19_999
_PUBLIC: dict[str, Callable[..., Any]] = {
    "combined": combined_unit_root_test,
    "second_order_stationarity": second_order_stationarity_test,
    "cointegration_rank": cointegration_rank,
    "johansen_rank": johansen_rank,
    "residual_cointegration": residual_cointegration_test,
}
SYSTEM_TESTS = ("cointegration_rank", "johansen_rank", "residual_cointegration")
LABELS = {key: test.label for key, test in TESTS.items()} | {
    "combined": "Combined test",
    "second_order_stationarity": "Variability (Bašta)",
    "cointegration_rank": "Variance-ratio rank",
    "johansen_rank": "Johansen",
    "residual_cointegration": "Residual cointegration",
}
STATIONARY_NULLS = {key for key, test in TESTS.items() if not test.null_is_unit_root} | {
    "second_order_stationarity"
}
"""The tests whose null hypothesis is stationarity."""


@dataclass(frozen=True)
class Trial:
    """A test with its options set. A larger score is stronger evidence against the null.

    ``pvalue(y, draws, rng)`` is what a user with the one series ``y`` gets. Where the test has a
    batched form, ``scores`` gives a column of scores and ``bound(n, alpha)`` the usual critical
    score. ``copy_scores`` scores one resampled copy of one series.
    """

    pvalue: Callable[[Floats, int, np.random.Generator], float]
    resampled: bool = False
    scores: Callable[[Floats], Floats] | None = None
    bound: Callable[[int, float], float] | None = None
    copy_scores: Callable[[Floats, np.random.Generator], Floats] | None = None


def _resampled_ratio(test: RatioTest, method: str, from_zero: bool) -> Trial:
    def copy_scores(y: Floats, rng: np.random.Generator) -> Floats:
        return test.statistic(test.resampler(y, method, from_zero).draw(1, rng))

    return Trial(
        lambda y, draws, rng: test.run(y, method, draws, rng, from_zero).pvalue,
        resampled=True,
        scores=lambda y: test.statistic(y)[:, None],
        copy_scores=copy_scores,
    )


def _unit_root(key: str, options: dict[str, Any]) -> Trial:
    method, from_zero = "exact", False
    if issubclass(TESTS[key], RatioTest):
        method = checks.choice("method", options.pop("method", method), METHODS)
        from_zero = checks.choice("from_zero", options.pop("from_zero", from_zero), (False, True))
    test = build_test(key, **options)
    if isinstance(test, RatioTest) and method != "exact":
        return _resampled_ratio(test, method, from_zero)
    return Trial(
        lambda y, draws, rng: test.run(y).pvalue,
        scores=lambda y: extremity(test.statistic(y), test.tail)[:, None],
        bound=lambda n, alpha: float(extremity(test.null(n).critical_value(alpha), test.tail)),
    )


def _combined(options: dict[str, Any], alpha: float) -> Trial:
    return Trial(
        lambda y, draws, rng: combined_unit_root_test(y, draws=draws, rng=rng, **options).pvalue,
        resampled=True,
        scores=lambda y: np.array([[pooled_score(row, alpha, **options)] for row in y]),
        copy_scores=lambda y, rng: np.array([pooled_copy(y, rng, **options)]),
    )


def _second_order(options: dict[str, Any], nobs: int) -> Trial:
    if isinstance(weights := options["weights"], Mapping):
        # JSON and TOML write a level as text.
        options["weights"] = {int(k) if str(k).isdigit() else k: x for k, x in weights.items()}

    def pvalue(y: Floats, draws: int, rng: np.random.Generator) -> float:
        return second_order_stationarity_test(y, draws=draws, rng=rng, **options).pvalue

    if weights == ALL or options["null"] != "arma" or options["levels"] is not None:
        return Trial(pvalue, resampled=True)
    panels = [check_weights(options["weights"])]
    scales = Scales(nobs, options["wavelet"], options["span"])
    which = list(STATISTICS).index(checks.choice("statistic", options["statistic"], STATISTICS))

    def bare_pvalue(y: Floats, draws: int, rng: np.random.Generator) -> float:
        """The same number, without the cautions and periods that take much of the time."""
        found = run_bootstrap(
            y, panels, options["wavelet"], options["span"], options["max_order"], draws, rng
        )
        return found.panels[0].tests[options["statistic"]].pvalue

    def scores(y: Floats) -> Floats:
        return extremity(statistics(scales.weighted_sums(y, panels)[0])[:, [which]], TAILS[which])

    def copy_scores(y: Floats, rng: np.random.Generator) -> Floats:
        return scores(choose_arma(y, options["max_order"]).draw(1, nobs, rng))[0]

    return Trial(bare_pvalue, resampled=True, scores=scores, copy_scores=copy_scores)


def _system(key: str, options: dict[str, Any], process: Process) -> Trial:
    rank = SYSTEMS[process.process[-1]].null_rank
    trends, method = process.width - rank, options.get("method")
    resampled = method in ("wavestrap", "wild", "weighted")

    def pvalue(y: Floats, draws: int, rng: np.random.Generator) -> float:
        # With its default seed, a simulated null distribution is made once and remembered.
        result = _PUBLIC[key](y.T, **options, **({"draws": draws, "rng": rng} if resampled else {}))
        return (result if key == "residual_cointegration" else result.tests[rank]).pvalue

    if key != "cointegration_rank" or options["d"] == "estimate" or method == "wild":
        return Trial(pvalue, resampled)
    test = RankRatio(*(options[name] for name in ("trend", "wavelet", "d1", "d")))

    def bound(n: int, alpha: float) -> float:
        sample = simulate_null(test, trends, n - n % 2**test.ratio.level, NULL_DRAWS, 0)
        return SampledNull(sample[:, -1], "right", "").critical_value(alpha)

    def copy_scores(y: Floats, rng: np.random.Generator) -> Floats:
        copy = test.resampler(y, options["wavestrap_wavelet"]).draw(1, rng)
        return test.nested_traces(copy)[:, trends - 1]

    return Trial(
        pvalue, resampled, lambda y: test.statistic(y)[:, [trends - 1]], bound, copy_scores
    )


def _with_defaults(key: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords of a public function, less those that the study itself sets."""
    defaults = {
        name: parameter.default
        for name, parameter in inspect.signature(_PUBLIC[key]).parameters.items()
        if parameter.kind is parameter.KEYWORD_ONLY and name not in ("draws", "rng", "alpha")
    }
    if unknown := sorted(set(options) - set(defaults)):
        raise InputError(f"{key} has no option {unknown[0]!r}. It has {', '.join(defaults)}.")
    return defaults | dict(options)


def build_trial(key: str, options: Mapping[str, Any], process: Process, alpha: float) -> Trial:
    """The test ``key`` with the keywords of its public function, for draws of ``process``."""
    checks.choice("test", key, LABELS)
    if (key in SYSTEM_TESTS) != (process.design is not None):
        needs = "a system of series" if key in SYSTEM_TESTS else "a single series"
        raise InputError(
            f"The test {key!r} needs {needs}, which the process {process.process!r} is not. "
            "Choose another test or process."
        )
    if key in TESTS:
        return _unit_root(key, dict(options))
    if key == "combined":
        return _combined(_with_defaults(key, options), alpha)
    if key == "second_order_stationarity":
        return _second_order(_with_defaults(key, options), process.n)
    return _system(key, _with_defaults(key, options), process)
