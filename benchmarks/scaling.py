"""How the transforms and the unit-root tests grow with the length of the series."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import wavecore
from benchmarks.measure import Figure, fresh_process, peak_megabytes, seconds
from wavecore.unitroot.registry import TESTS

_SHORT, _LONG = 20_000, 200_000
_TRANSFORMS = ("dwt", "modwt", "energy_decomposition", "wavelet_variance")


def run() -> list[Figure]:
    walk = np.random.default_rng(0).standard_normal(_LONG).cumsum()
    groups: dict[str, list[Callable[..., Any]]] = {
        "The four transforms": [getattr(wavecore, name) for name in _TRANSFORMS],
        f"The {len(TESTS)} unit-root tests": [getattr(wavecore, f"{key}_test") for key in TESTS],
        "The combined test, 99 draws": [partial(wavecore.combined_unit_root_test, draws=99)],
    }
    figures = []
    for name, functions in groups.items():

        def work(nobs: int, functions: list[Callable[..., Any]] = functions) -> None:
            for function in functions:
                function(walk[:nobs])

        for measure, unit in ((partial(seconds, repeats=5), "s"), (peak_megabytes, "MB")):
            short, long = (measure(partial(work, nobs)) for nobs in (_SHORT, _LONG))
            figures.append(
                Figure(f"{name}, T = {_LONG:,}", long, f"T = {_SHORT:,}", short, 15, unit)
            )
    code = "y = np.random.default_rng(0).standard_normal(10**6).cumsum()\n"
    code += "wavecore.modwt(y); wavecore.wavelet_variance(y); wavecore.diagnose(y, draws=99)"
    name = "A million observations: MODWT and `diagnose`, 99 draws"
    return [*figures, Figure(name, fresh_process(code)[1], "the limit", 2048, 1, "MB")]
