"""An analysis: data, their preparation, and the settings of each question asked of them."""

from dataclasses import dataclass, field

from wavecore import checks
from wavecore.data.dataset import Dataset
from wavecore.data.preparation import Preparation
from wavecore.report.cointegration import CointegrationSettings
from wavecore.report.energy import EnergySettings
from wavecore.report.unit_root import SingleTestSettings, UnitRootSettings
from wavecore.report.variability import VariabilitySettings

SECTIONS = {
    "unit_root": "Unit root",
    "energy": "Energy",
    "variability": "Variability",
    "cointegration": "Cointegration",
}


@dataclass(frozen=True)
class ReportSettings:
    """None takes every section, but cointegration only if a panel was chosen."""

    sections: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        for section in self.sections or ():
            checks.choice("A section", section, SECTIONS)


SETTINGS: dict[str, type] = {
    "preparation": Preparation,
    "energy": EnergySettings,
    "unit_root": UnitRootSettings,
    "single_test": SingleTestSettings,
    "variability": VariabilitySettings,
    "cointegration": CointegrationSettings,
    "report": ReportSettings,
}
"""The fields of an analysis besides its data. Saved files hold these names, and their fields'."""


@dataclass(frozen=True)
class Analysis:
    data: Dataset
    preparation: Preparation = field(default_factory=Preparation)
    energy: EnergySettings = field(default_factory=EnergySettings)
    unit_root: UnitRootSettings = field(default_factory=UnitRootSettings)
    single_test: SingleTestSettings = field(default_factory=SingleTestSettings)
    variability: VariabilitySettings = field(default_factory=VariabilitySettings)
    cointegration: CointegrationSettings = field(default_factory=CointegrationSettings)
    report: ReportSettings = field(default_factory=ReportSettings)

    @property
    def sections(self) -> tuple[str, ...]:
        if self.report.sections is not None:
            return tuple(key for key in SECTIONS if key in self.report.sections)
        panel = len(self.preparation.columns) > 1
        return tuple(key for key in SECTIONS if panel or key != "cointegration")
