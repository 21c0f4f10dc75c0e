"""The list of tests. The pages, the simulation lab and the report offer whatever stands here."""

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
