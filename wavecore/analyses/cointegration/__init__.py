"""Whether several series move together in the long run."""

from wavecore.analyses.cointegration import cells, figures
from wavecore.analyses.cointegration.settings import CointegrationSettings
from wavecore.analyses.panels import panel_chosen
from wavecore.analyses.workspace import Analysis

ANALYSIS = Analysis(
    key="cointegration",
    label="Cointegration",
    question="Do these series move together?",
    icon="link",
    settings={"cointegration": CointegrationSettings},
    cells=cells.cells,
    advanced=cells.advanced,
    reported=panel_chosen,
    plot=figures.plot,
    reads="panel",
)
