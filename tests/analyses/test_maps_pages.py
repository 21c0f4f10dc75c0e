"""The Energy and Correlation analyses, as streams of blocks."""

import json

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import wavecore
from benchmarks.map_alarms import planted
from wavecore.analyses.blocks import Answer, Code, Figure, Note, Table
from wavecore.analyses.correlation.settings import CorrelationSettings
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.workspace import Workspace
from wavecore.answers.maps.coherence import wavelet_coherence
from wavecore.answers.maps.signs import signed_correlation
from wavecore.data.preparation import Preparation
from wavecore.export.document import run_part
from wavecore.export.word_figures import to_png

SHOCKS = np.random.default_rng(0).normal(size=(3, 512))


def page(key, rows, *settings, names="abc"):
    index = pd.date_range("1980", periods=np.shape(rows)[1], freq="MS")
    frame = pd.DataFrame(np.transpose(rows), index, list(names)[: len(rows)])
    work = Workspace.of(wavecore.Dataset(frame, "monthly"), *settings)
    part = run_part(ANALYSES[key], work)
    assert not part.problems
    return part


def answer(part):
    return part.every(Answer)[0]


def test_energy_says_something_else_of_each_walk_and_marks_it_on_the_series():
    for first in (120, 360):
        sizes = np.where((np.arange(512) >= first) & (np.arange(512) < first + 48), 5, 1)
        part = page("energy", [(SHOCKS[0] * sizes).cumsum()])
        series = next(block for block in part.every(Figure) if block.name == "The series")
        marked = pd.Timestamp(series.figure.layout.shapes[0].x0)
        assert abs(marked.year - (1980 + first // 12)) <= 2
        assert f"from {marked:%B %Y} to" in answer(part).headline
    steady = answer(page("energy", [SHOCKS[0].cumsum()]))
    assert steady.headline.startswith("No single cycle") and "random walk" in steady.detail


def test_energy_names_the_seasons():
    found = answer(page("energy", [2 * np.sin(np.arange(512) * np.pi / 6) + SHOCKS[0]]))
    assert found.headline.endswith("throughout.")
    assert "about 12 months, as the seasons would give" in found.detail


@pytest.mark.parametrize("key", ["energy", "correlation"])
def test_a_series_too_short_for_a_map_gets_the_rest_of_the_page(key):
    rows = SHOCKS[:2, :24].cumsum(axis=1)
    frame = pd.DataFrame(rows.T, columns=["a", "b"])
    part = run_part(ANALYSES[key], Workspace.of(wavecore.Dataset(frame, "undated")))
    assert answer(part).headline and "at least 32" in " ".join(x.text for x in part.every(Note))


def test_a_lagged_link_is_not_headed_as_no_common_movement():
    found = answer(page("correlation", planted(np.random.default_rng(0), 3, 8)))
    assert found.headline == "These series are linked, but only with a lag."
    assert "“a” led by about" in found.detail


def test_unrelated_series_get_no_link_in_the_headline_or_the_map():
    found = answer(page("correlation", SHOCKS[1:].cumsum(axis=1)))
    assert "no clear common" in found.headline and found.detail.startswith("No single stretch")


def test_the_chosen_pair_is_mapped_and_its_names_stay_text():
    rows = [SHOCKS[0], SHOCKS[1], np.roll(SHOCKS[1], 2) + SHOCKS[2] / 2]
    names = ("a", "<b>b", "c")
    chosen = CorrelationSettings(pair=["c", "<b>b"])
    part = page("correlation", rows, Preparation(columns=names), chosen, names=names)
    assert "“<b>b” led by about 2 months" in answer(part).detail
    assert part.every(Table)[0].frame["Direction"][0] == "together"
    assert "<b>" not in json.dumps(part.every(Figure)[0].figure.data[-1].hovertext)
    code = part.every(Code)[0]
    printed = []
    exec(code.source, {"wavecore": wavecore, "frame": code.data, "print": printed.append})
    assert repr(printed[0]).startswith(answer(part).detail)
    with pytest.raises(wavecore.InputError, match="two column names"):
        CorrelationSettings(pair=("a",))


def test_a_long_map_is_small_and_valid_and_word_can_draw_it():
    x, noise = np.random.default_rng(0).normal(size=(2, 1800))
    days = pd.bdate_range("2005", periods=1800)
    found = wavelet_coherence(pd.Series(x, days), pd.Series(x + noise / 2, days), draws=99)
    figure = ANALYSES["correlation"].plot(found)
    assert len(figure.to_json()) < 100_000
    assert go.Figure(figure.to_dict()).data and to_png(figure).startswith(b"\x89PNG")


@pytest.mark.parametrize("name", ["us_bill_bond", "brent_wti"])
def test_one_turbulent_episode_does_not_hide_that_a_real_pair_moves_closely(shared, name):
    data = wavecore.read_table(shared / "systems" / f"{name}.csv")
    found = answer(run_part(ANALYSES["correlation"], Workspace.of(data)))
    assert found.headline == "These series move closely together, at every scale measured."


def test_one_interval_in_several_that_just_misses_zero_makes_no_headline():
    def has_one(walks):
        found = signed_correlation(pd.DataFrame(walks.T), "la8", None)
        return (found["lower"] * found["upper"] > 0).sum() == 1 and not found["sign"].any()

    pairs = np.random.default_rng(0).normal(size=(30, 2, 512)).cumsum(axis=-1)
    part = page("correlation", next(filter(has_one, pairs)))
    assert "no clear common" in answer(part).headline
    assert any("can be chance" in note.text for note in part.every(Note))
