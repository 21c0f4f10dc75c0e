"""How closely several series move together at each scale, and when."""

from wavecore.analyses.correlation import cells, figures
from wavecore.analyses.correlation.settings import CorrelationSettings
from wavecore.analyses.workspace import Analysis, only_on_request

ANALYSIS = Analysis(
    key="correlation",
    label="Correlation",
    question="When are these series in step?",
    icon="compare_arrows",
    settings={"correlation": CorrelationSettings},
    cells=cells.cells,
    advanced=cells.advanced,
    reported=only_on_request,
    plot=figures.plot,
    reads="panel",
)
