"""A whole panel at a glance, with the unit-root verdict for every column."""

from wavecore.analyses.screen import cells, figures
from wavecore.analyses.screen.settings import ScreenSettings
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.analyses.workspace import Analysis, only_on_request

ANALYSIS = Analysis(
    key="screen",
    label="Screen all columns",
    question="What is in this panel?",
    icon="checklist",
    settings={"screen": ScreenSettings, "unit_root": UnitRootSettings},
    cells=cells.cells,
    advanced=cells.advanced,
    reads="table",
    reported=only_on_request,
    plot=figures.plot,
)
