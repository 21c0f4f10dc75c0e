"""The check that Word's picture of a figure holds all that the figure does."""

import numpy as np
import pandas as pd
from matplotlib.collections import PathCollection, QuadMesh

from wavecore.export.figure_text import words
from wavecore.export.word_figures import picture


def _heights(panel):
    """For each thing drawn in a panel, its places along the vertical axis."""
    yield from (line.get_ydata() for line in panel.lines)
    yield from (patch.get_path().vertices[:, 1] for patch in panel.patches)
    yield [text.get_position()[1] for text in panel.texts]
    for each in panel.collections:
        if isinstance(each, PathCollection):
            yield each.get_offsets()[:, 1]
        elif not isinstance(each, QuadMesh):
            yield from (path.vertices[:, 1] for path in each.get_paths())


def _holds(drawn, values):
    drawn, values = (np.asarray(pd.to_numeric(pd.Series(list(x))), float) for x in (drawn, values))
    return np.isin(values[np.isfinite(values)].round(9), drawn.round(9)).all()


def _check_trace(trace, panels):
    if trace.type == "heatmap":
        meshes = [x for panel in panels for x in panel.collections if isinstance(x, QuadMesh)]
        cells = np.array(trace.z, float)
        assert any(np.array_equal(x.get_array().filled(np.nan), cells, True) for x in meshes)
    elif trace.type == "bar":
        lengths = trace.x if trace.orientation == "h" else trace.y
        bars = [group.datavalues for panel in panels for group in panel.containers]
        assert any(_holds(drawn, lengths) for drawn in bars)
    elif names := {value for value in trace.y if isinstance(value, str)}:
        ticks = {label.get_text() for panel in panels for label in panel.get_yticklabels()}
        assert set(map(words, names)) <= ticks
    else:
        drawn = [np.concatenate([[], *_heights(panel)]) for panel in panels]
        assert any(_holds(heights, trace.y) for heights in drawn), trace.name


def assert_redrawn(figure):
    """Each trace's values, each name in the legend, each annotation, and no bare power of ten."""
    drawing = picture(figure, dots_an_inch=30).drawing
    panels = drawing.axes
    legend = {text.get_text() for each in drawing.legends for text in each.texts}
    for trace in figure.data:
        _check_trace(trace, panels)
        if trace.showlegend and trace.name and len(trace.y):
            assert words(trace.name) in legend
    written = {text.get_text() for panel in panels for text in panel.texts}
    assert {words(note.text) for note in figure.layout.annotations} <= written
    assert not any(panel.yaxis.get_offset_text().get_text() for panel in panels)
