"""Where a series' energy lies, by time and scale."""

from wavecore.analyses.energy import cells, figures
from wavecore.analyses.energy.settings import EnergySettings
from wavecore.analyses.workspace import Analysis

ANALYSIS = Analysis(
    key="energy",
    label="Energy",
    question="When did it swing, and how fast?",
    icon="equalizer",
    settings={"energy": EnergySettings},
    cells=cells.cells,
    advanced=cells.advanced,
    plot=figures.plot,
)
