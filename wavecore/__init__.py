"""Wavelet and variance-ratio tests for unit roots, changing variance and cointegration.

The names in ``__all__`` are public and stay compatible. Everything else is internal.
"""

from wavecore.analyses.plotting import plot
from wavecore.answers.maps.coherence import wavelet_coherence
from wavecore.answers.maps.power import wavelet_power
from wavecore.answers.overview.panel import Overview, overview
from wavecore.answers.persistence.breaks import find_breaks
from wavecore.answers.persistence.combined import combined_unit_root_test
from wavecore.answers.persistence.diagnosis import diagnose
from wavecore.answers.persistence.forecast import forecast
from wavecore.answers.persistence.half_life import half_life
from wavecore.answers.persistence.long_memory import long_memory
from wavecore.answers.persistence.screening import screen
from wavecore.answers.ties.diagnosis import diagnose_panel
from wavecore.answers.ties.over_time import rank_before_and_after, rolling_rank
from wavecore.answers.ties.pairs import cointegrated_pairs
from wavecore.answers.ties.single_tests import (
    bounds_test,
    cointegration_rank,
    johansen_rank,
    residual_cointegration_test,
)
from wavecore.answers.variability.second_order import second_order_stationarity_test
from wavecore.cointegration.error_correction import error_correction
from wavecore.data.dataset import Dataset
from wavecore.data.reading import read_table
from wavecore.errors import InputError
from wavecore.inference.result import TestResult
from wavecore.simulation.local_power import local_power
from wavecore.simulation.processes import simulate
from wavecore.simulation.study import run_study
from wavecore.unitroot.adf import adf_test
from wavecore.unitroot.dfgls import dfgls_test
from wavecore.unitroot.ers import ers_test
from wavecore.unitroot.fan_gencay import fan_gencay_test
from wavecore.unitroot.fan_gencay_drift import fan_gencay_drift_test
from wavecore.unitroot.kpss import kpss_test
from wavecore.unitroot.ng_perron import ng_perron_test
from wavecore.unitroot.phillips_perron import phillips_perron_test
from wavecore.unitroot.scaling_ratio import scaling_ratio_test
from wavecore.unitroot.variance_ratio import variance_ratio_test
from wavecore.unitroot.zivot_andrews import zivot_andrews_test
from wavecore.version import __version__
from wavecore.wavelets.correlation import average_correlation, wavelet_correlation
from wavecore.wavelets.correlation_over_time import (
    correlation_before_and_after,
    rolling_correlation,
)
from wavecore.wavelets.energy import energy_decomposition, wavelet_variance
from wavecore.wavelets.transforms import dwt, modwt

__all__ = [
    "Dataset",
    "InputError",
    "Overview",
    "TestResult",
    "__version__",
    "adf_test",
    "average_correlation",
    "bounds_test",
    "cointegrated_pairs",
    "cointegration_rank",
    "combined_unit_root_test",
    "correlation_before_and_after",
    "dfgls_test",
    "diagnose",
    "diagnose_panel",
    "dwt",
    "energy_decomposition",
    "error_correction",
    "ers_test",
    "fan_gencay_drift_test",
    "fan_gencay_test",
    "find_breaks",
    "forecast",
    "half_life",
    "johansen_rank",
    "kpss_test",
    "local_power",
    "long_memory",
    "modwt",
    "ng_perron_test",
    "overview",
    "phillips_perron_test",
    "plot",
    "rank_before_and_after",
    "read_table",
    "residual_cointegration_test",
    "rolling_correlation",
    "rolling_rank",
    "run_study",
    "scaling_ratio_test",
    "screen",
    "second_order_stationarity_test",
    "simulate",
    "variance_ratio_test",
    "wavelet_coherence",
    "wavelet_correlation",
    "wavelet_power",
    "wavelet_variance",
    "zivot_andrews_test",
]
