"""Every figure, as Plotly and as Word would draw it, and ``wavecore.plot``."""

import plotly.graph_objects as go
import pytest

import wavecore
from tests.export.redrawn import assert_redrawn
from wavecore.analyses.blocks import Beside, Figure, Section, Subject
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.data.preparation import Preparation, prepare
from wavecore.export.figures import caption
from wavecore.figures.series import Mark, data_figure
from wavecore.figures.theme import GREY


def figures(blocks):
    for block in blocks:
        if isinstance(block, Section | Beside):
            yield from figures(block.blocks)
        elif isinstance(block, Figure):
            yield block.figure


@pytest.mark.parametrize("key", ANALYSES)
def test_plotly_accepts_each_figure_and_matplotlib_redraws_it(key):
    work = Workspace.of(load_example("gdp"), EXAMPLES["gdp"].preparation)
    drawn = list(figures(ANALYSES[key].cells(work)))
    assert drawn
    for figure in drawn:
        go.Figure(figure.to_dict())  # This raises on any property that Plotly does not know.
        assert_redrawn(figure)


def test_a_logged_series_keeps_its_units_and_shows_its_gap_and_what_was_left_out():
    data, name = load_example("cds"), "Country I 5Y (simulated)"
    prepared = prepare(data, Preparation(name, transform="log"))
    peak = prepared.series.idxmax()
    figure = data_figure(prepared, [Mark("Outlier", peak, point=True)])
    unused, used, spike, ring = figure.data
    assert figure.layout.yaxis.type == "log" and max(used.y) == data.frame[name][peak]
    assert (spike.name, list(spike.x)) == ("Spike set aside", ["2010-11-15"])
    assert (unused.name, unused.line.color) == ("Not used", GREY)
    assert [shape.name for shape in figure.layout.shapes] == ["Gap"]
    assert list(ring.y) == [data.frame[name][peak]]


def test_an_exported_figure_is_named_after_its_subject_and_keeps_names_as_text():
    found = caption("The series", Subject("<b>Italy</b>, log, 2009–2012", source="Source: a/b.csv"))
    assert found["filename"] == "the-series-b-italy-b-log-2009-2012"
    assert found["title"] == "The series: &lt;b&gt;Italy&lt;/b&gt;, log, 2009–2012"
    assert found["source"] == ["Source: a/b.csv"]


PANEL = wavecore.simulate("system_b", n=240, root=1.0)
Y, X = PANEL.iloc[:, 0], PANEL.iloc[:, 1]
RESULTS = {
    "simulate": lambda: PANEL,
    "read_table": lambda: wavecore.read_table(b"year,x\n2001,1\n2002,5\n2003,2\n"),
    "local_power": lambda: wavecore.local_power("variance_ratio", [0, 10], n=50),
    "run_study": lambda: wavecore.run_study("adf", root=[1, 0.5], replications=50, executor=1),
    "wavelet_correlation": lambda: wavecore.wavelet_correlation(X, Y),
    "wavelet_coherence": lambda: wavecore.wavelet_coherence(X, Y, draws=99),
    "rank_before_and_after": lambda: wavecore.rank_before_and_after(PANEL, 120),
    "correlation_before_and_after": lambda: wavecore.correlation_before_and_after(PANEL, 120),
}
OF_A_PANEL = ("rank", "panel", "cointegrat", "correlation", "screen", "bounds", "correction")


@pytest.mark.parametrize(
    "name", [name for name in wavecore.__all__ if name[0].islower() and name != "plot"]
)
def test_plot_draws_the_result_of_every_public_function(name):
    data = PANEL if any(word in name for word in OF_A_PANEL) else Y
    result = RESULTS[name]() if name in RESULTS else getattr(wavecore, name)(data)
    figure = wavecore.plot(result)
    assert isinstance(figure, go.Figure) and len(figure.data[-1].x)


@pytest.mark.parametrize("result", ["text", None, {"a": "b"}, []])
def test_plot_refuses_what_is_no_result(result):
    with pytest.raises(wavecore.InputError, match="no figure for"):
        wavecore.plot(result)
