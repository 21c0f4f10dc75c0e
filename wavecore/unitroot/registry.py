"""The list of tests. The pages, the simulation lab and the report offer whatever stands here."""

from dataclasses import fields
from typing import Any

from wavecore import checks
from wavecore.errors import InputError
from wavecore.unitroot.adf import ADF
from wavecore.unitroot.base import UnitRootTest
from wavecore.unitroot.dfgls import DFGLS
from wavecore.unitroot.ers import ERS
from wavecore.unitroot.fan_gencay import FanGencay
from wavecore.unitroot.fan_gencay_drift import FanGencayDrift
from wavecore.unitroot.kpss import KPSS
from wavecore.unitroot.ng_perron import NgPerron
from wavecore.unitroot.phillips_perron import PhillipsPerron
from wavecore.unitroot.scaling_ratio import ScalingRatio
from wavecore.unitroot.variance_ratio import VarianceRatio
from wavecore.unitroot.zivot_andrews import ZivotAndrews

TESTS: dict[str, type[UnitRootTest]] = {
    "variance_ratio": VarianceRatio,
    "scaling_ratio": ScalingRatio,
    "fan_gencay": FanGencay,
    "adf": ADF,
    "dfgls": DFGLS,
    "phillips_perron": PhillipsPerron,
    "ers": ERS,
    "ng_perron": NgPerron,
    "kpss": KPSS,
    "zivot_andrews": ZivotAndrews,
    "fan_gencay_drift": FanGencayDrift,
}
"""Each key, with "_test" added, is the name of the test's public function."""


def routine_tests(trend: str) -> dict[str, UnitRootTest]:
    """The tests that a diagnosis runs, with their default options, where they allow ``trend``."""
    return {
        key: test(trend) for key, test in TESTS.items() if test.routine and trend in test.trends
    }


def option_names(key: str) -> list[str]:
    """The options of a test's statistic, as its public function names them."""
    kind = TESTS[checks.choice("test", key, TESTS)]
    return [field.metadata.get("option", field.name) for field in fields(kind) if field.init]


def build_test(key: str, **options: Any) -> UnitRootTest:
    """A test from its key and the keywords of its public function, less those for resampling."""
    known = option_names(key)
    if unknown := sorted(set(options) - set(known)):
        raise InputError(
            f"The {TESTS[key].label} test has no option {unknown[0]!r}. It has {', '.join(known)}."
        )
    names = dict(zip(known, (f.name for f in fields(TESTS[key]) if f.init), strict=True))
    return TESTS[key](**{names[option]: value for option, value in options.items()})
