"""Whether a series has a unit root."""

from wavecore.analyses.unit_root import cells, figures
from wavecore.analyses.unit_root.settings import SingleTestSettings, UnitRootSettings
from wavecore.analyses.unit_root.textbook import TextbookSettings
from wavecore.analyses.workspace import Analysis

ANALYSIS = Analysis(
    key="unit_root",
    label="Unit root",
    question="Does this series have a unit root?",
    icon="timeline",
    settings={
        "unit_root": UnitRootSettings,
        "single_test": SingleTestSettings,
        "textbook": TextbookSettings,
    },
    cells=cells.cells,
    advanced=cells.advanced,
    plot=figures.plot,
)
