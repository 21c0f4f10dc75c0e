"""The page of any analysis."""

from wavecore.analyses.blocks import Fold
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.running import unprepared_picture
from wavecore.analyses.workspace import Workspace
from wavecore.ui import state
from wavecore.ui.blocks import Canvas
from wavecore.ui.notebook.keep import keep_place, show_keep
from wavecore.ui.shell import page
from wavecore.ui.work import progress


def analysis_page(key: str) -> None:
    analysis = ANALYSES[key]
    with page(key, analysis.question), progress():
        beside_title = keep_place(key)
        work, canvas = state.workspace(), Canvas(gives_way=True)
        finished = canvas.draw(analysis.cells(work))
        show_keep(beside_title, key, has_result=finished)
        if not finished and not canvas.has_figure:
            _draw_the_data(canvas, work)
        if analysis.advanced:
            canvas.draw([Fold("Advanced", analysis.advanced(work))])


def _draw_the_data(canvas: Canvas, work: Workspace) -> None:
    """Whatever stopped the analysis, the user should still see the series."""
    frame = work.data.frame
    name = work.preparation.column if work.preparation.column in frame else frame.columns[0]
    canvas.draw([unprepared_picture(frame[[name]])])
