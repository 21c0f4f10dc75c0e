"""What Matplotlib draws for Word and Jupyter is what the Plotly figure holds."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest
from matplotlib import dates
from matplotlib.image import imread

from wavecore.export import figure_text
from wavecore.export.word_figures import picture
from wavecore.figures.series import series_figure
from wavecore.figures.theme import BLUE, ORANGE, styled

YEARS = pd.date_range("2000", periods=5, freq="YS")


def colour_at(drawn, x, y):
    """The pixel at a point of the data, as #RRGGBB."""
    drawn.drawing.savefig(file := io.BytesIO(), format="png", dpi=drawn.drawing.dpi)
    pixels = imread(io.BytesIO(file.getvalue()))
    across, up = drawn.drawing.axes[0].transData.transform((x, y))
    red, green, blue = (255 * pixels[len(pixels) - 1 - int(up), int(across), :3]).round()
    return f"#{int(red):02X}{int(green):02X}{int(blue):02X}"


def ticks(axis):
    return [label.get_text() for label in axis.get_ticklabels()]


def test_each_line_has_its_values_dates_and_name():
    frame = pd.DataFrame({"Chad": [1.0, 3, 2, 5, 4], "$Peru$": [2.0, 2, 3, 1, 0]}, YEARS)
    drawing = picture(series_figure(frame, "GDP")).drawing
    for line, name in zip(drawing.axes[0].lines, frame, strict=True):
        assert line.get_ydata().tolist() == frame[name].tolist()
        assert [when.year for when in dates.num2date(line.get_xdata())] == YEARS.year.tolist()
    assert [x.get_text() for x in drawing.legends[0].texts] == ["Chad", r"\$Peru\$"]
    assert drawing.axes[0].get_ylabel() == "GDP"


def test_large_numbers_are_written_out_on_both_axes():
    trace = {"type": "scatter", "x": [0, 4e10], "y": [1e10, 5e10]}
    panel = picture(styled([trace])).drawing.axes[0]
    for axis in panel.xaxis, panel.yaxis:
        assert "20 billion" in ticks(axis) and not axis.get_offset_text().get_text()


def test_a_band_fills_the_room_between_its_two_lines():
    edge = {"type": "scatter", "x": [0, 1], "mode": "lines", "line": {"width": 0}}
    upper = edge | {"y": [2, 3], "fill": "tonexty", "fillcolor": ORANGE}
    drawn = picture(styled([edge | {"y": [1, 0]}, upper]))
    assert [colour_at(drawn, 0.5, y) for y in (0.3, 1.4, 2.7)] == ["#FFFFFF", ORANGE, "#FFFFFF"]


def test_a_heat_map_has_its_cells_in_place_and_its_scale_in_words():
    heat = {"type": "heatmap", "x": [0, 1], "y": [1, 2], "z": [[0, 1], [1, 1]]}
    heat["colorscale"] = [[0, BLUE], [1, ORANGE]]
    heat["colorbar"] = {"tickvals": [0, 1], "ticktext": ["None", "All"]}
    drawn = picture(styled([heat], yaxis={"range": [2.5, 0.5]}))
    assert [colour_at(drawn, *at) for at in ((0, 1), (1, 1), (0, 2))] == [BLUE, ORANGE, ORANGE]
    panel = drawn.drawing.axes[0]
    assert panel.yaxis_inverted() and ticks(panel.child_axes[0].yaxis) == ["None", "All"]


def test_named_rows_keep_their_order_and_a_panel_above_does_not_repeat_the_dates():
    heat = {"type": "heatmap", "x": [0, 1], "y": ["A", "B"], "z": [[0, 1], [1, 1]]}
    gap = {"type": "scatter", "x": [0, 1, None], "y": ["A", "A", None]}
    above = {"type": "scatter", "x": [0, 1], "y": [5, 6], "yaxis": "y2"}
    rows = {"type": "category", "categoryarray": ["B", "A"], "domain": [0, 0.8]}
    figure = styled([heat, gap, above], yaxis=rows, yaxis2={"domain": [0.8, 1]})
    lower, upper = picture(figure).drawing.axes
    assert ticks(lower.yaxis) == ["B", "A"] and lower.lines[0].get_ydata()[:2].tolist() == [1, 1]
    assert ticks(lower.xaxis) and not ticks(upper.xaxis)


def test_arrows_point_as_plotlys_do_clockwise_from_straight_up():
    marker = {"symbol": "arrow", "angle": [0, 90, -90]}
    trace = {"type": "scatter", "mode": "markers", "x": [0, 1, 2], "y": [0, 0, 0], "marker": marker}
    (arrows,) = picture(styled([trace])).drawing.axes[0].collections
    tips = np.array([path.vertices[0] for path in arrows.get_paths()])
    assert np.sign(tips.round(6)).tolist() == [[0, 1], [1, 0], [-1, 0]]


def chinese():
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")  # Matplotlib's word for drawing a box.
        frame = pd.DataFrame({"中国": [1.0, 2], "日本 GDP": [2.0, 1]})
        drawn = picture(series_figure(frame, "中国"))
    return drawn, [text.get_text() for text in drawn.drawing.legends[0].texts]


def test_chinese_names_are_drawn_with_an_installed_font():
    if not any(ord("国") in figure_text._letters(path) for path in figure_text._font_files()):
        pytest.skip("no font for Chinese is installed")
    drawn, names = chinese()
    assert names == ["中国", "日本 GDP"] and not drawn.key


def test_without_such_a_font_they_are_numbered_for_the_caption(monkeypatch):
    monkeypatch.setattr(figure_text, "_font_files", list)
    drawn, names = chinese()
    assert names == ["[1]", "[2] GDP"] and drawn.key == "In the figure, [1] is 中国; [2] is 日本."
