from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import wavecore
from tests.messy import quotes
from tests.montecarlo import arma
from wavecore.analyses.blocks import (
    Answer,
    Caution,
    Checks,
    Code,
    Figure,
    Note,
    Problem,
    Subject,
    Wait,
)
from wavecore.analyses.controls import Control, Row
from wavecore.analyses.variability import ANALYSIS
from wavecore.analyses.variability.settings import VariabilitySettings
from wavecore.analyses.variability.tested import series_to_test
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.data.preparation import Preparation, prepare
from wavecore.export.document import run_part
from wavecore.inference.result import format_pvalue

QUICK = VariabilitySettings(draws=99, levels=2)


def example(key, **settings):
    return Workspace.of(load_example(key), EXAMPLES[key].preparation, replace(QUICK, **settings))


def daily(values):
    frame = pd.DataFrame({"a": values}, pd.bdate_range("1990", periods=len(values)))
    return Workspace.of(wavecore.Dataset(frame, "business-daily"), QUICK)


def of_kind(kind, blocks):
    return [block for block in blocks if isinstance(block, kind)]


def test_gdp_is_tested_in_growth_rates_and_both_questions_are_answered_before_the_picture():
    blocks = list(ANALYSIS.cells(example("gdp")))
    subject, answer, figure = of_kind(Subject | Answer | Figure, blocks)
    assert subject.title == "Real GDP, log growth, 1959–2009"
    assert answer.headline.startswith("The variability has changed") and "bursts" in answer.headline
    (shaded,) = figure.figure.to_plotly_json()["layout"]["shapes"]
    assert shaded["name"] == "Turbulent" and shaded["x1"].startswith("1984")
    assert any(
        "Growth rates are tested, because the series has a trend" in x.text
        for x in of_kind(Note, blocks)
    )


@pytest.mark.parametrize("settings", [{}, {"step": "difference"}, {"as_it_is": True}])
def test_the_step_to_changes_belongs_to_variability_alone(settings):
    work = example("tbill", **settings)
    blocks = list(ANALYSIS.cells(work))
    (row,) = of_kind(Row, blocks)
    (step,) = [x for x in of_kind(Control, row.items) if x.field == "step"]
    actions = [action for block in blocks for action in getattr(block, "actions", ())]
    assert step.kind is VariabilitySettings
    assert all(set(action.changes) == {VariabilitySettings} for action in actions)
    stepped = "changes" in of_kind(Subject, blocks)[0].title
    assert stepped != bool(settings.get("as_it_is"))
    assert prepare(work.data, work.preparation).transform == "level"


def test_a_wandering_series_tested_as_it_is_gets_a_caution_with_its_cure():
    caution = of_kind(Caution, ANALYSIS.cells(example("walk", as_it_is=True)))[0]
    assert "unit root" in caution.text
    assert caution.actions[0].changes[VariabilitySettings]["as_it_is"] is False


def test_the_shown_python_gives_the_pvalues_of_the_answer():
    part = run_part(ANALYSIS, example("gdp"))
    assert not part.problems
    constant, bursts, contrasts = (
        eval(code.source, {"wavecore": wavecore, "y": code.data.iloc[:, 0]})
        for code in part.every(Code)
    )
    numbers = part.every(Answer)[0].numbers
    assert numbers["p-value, no change"] == format_pvalue(constant.pvalue)
    assert numbers["p-value, only bursts"] == format_pvalue(bursts.pvalue)
    assert [test.settings["weights"] for test in contrasts] == [{1: -1, 2: 1}] * 2
    assert len(wavecore.plot(constant).layout.shapes) == 1


def test_a_long_series_shows_its_periods_while_the_tests_wait():
    shown = []
    for block in ANALYSIS.cells(example("cds", draws=499)):
        if isinstance(block, Wait):
            break
        shown.append(block)
    (figure,) = of_kind(Figure, shown)
    # The example is simulated with three bursts.
    assert len(figure.figure.to_plotly_json()["layout"]["shapes"]) == 3
    assert not of_kind(Answer, shown)


def test_a_series_too_long_for_the_test_is_converted_for_this_page():
    tested = series_to_test(daily(np.cumsum(arma(1, 7000, 0))).data, Preparation(), "auto", None)
    assert (tested.shared.frequency, tested.prepared.frequency) == ("business-daily", "weekly")


def test_a_series_that_often_stands_still_is_offered_a_coarser_frequency():
    work = daily(np.cumsum(arma(1, 600, 0)[0] * (np.arange(600) % 4 == 0)))
    (problem,) = of_kind(Problem, ANALYSIS.cells(work))
    cured = work.changed(VariabilitySettings, **problem.actions[0].changes[VariabilitySettings])
    assert of_kind(Answer, ANALYSIS.cells(cured))


def test_a_short_series_gets_the_first_answer_only():
    work = daily(arma(1, 44, 0)[0] * np.repeat([30, 1], 22))
    (answer,) = of_kind(Answer, ANALYSIS.cells(work))
    assert answer.headline == "The variability has changed." and "50 observations" in answer.detail


def test_a_huge_spike_that_is_kept_is_cut_off_the_chart_with_a_note():
    values = arma(1, 200, 0)[0]
    values[100] = 500
    blocks = list(ANALYSIS.cells(daily(values).changed(Preparation, spikes="keep")))
    assert of_kind(Figure, blocks)[0].figure.layout.yaxis.range[1] < 20
    assert any("cuts off 1 value" in note.text for note in of_kind(Note, blocks))


def shaded(blocks):
    """The first and last date of each shaded stretch, under its name."""
    spans = {}
    for shape in of_kind(Figure, blocks)[0].figure.layout.shapes:
        spans.setdefault(shape.name, []).append(pd.to_datetime([shape.x0, shape.x1]))
    return spans


def test_stale_quotes_are_marked_as_stale_and_only_the_crisis_as_turbulent():
    work = daily(quotes(500, stale=slice(60, 100), crisis=slice(300, 360)))
    blocks = list(ANALYSIS.cells(work.changed(Preparation, transform="log")))
    spans, place = shaded(blocks), work.data.frame.index.get_indexer
    assert set(spans) == {"Stale", "Turbulent"}
    np.testing.assert_allclose([place(x) for x in spans["Stale"]], [(60, 99)], atol=3)
    np.testing.assert_allclose([place(x) for x in spans["Turbulent"]], [(300, 359)], atol=8)
    assert any("stale, not calm" in note.text for note in of_kind(Note, blocks))


def test_filled_values_are_neither_observations_nor_a_calm():
    values = quotes(300)
    values[100:200] = np.nan
    blocks = list(ANALYSIS.cells(daily(values).changed(Preparation, gaps="interpolate")))
    (answer,) = of_kind(Answer, blocks)
    assert set(shaded(blocks)) == {"Gap"} and answer.numbers["Values tested"] == "198"
    assert answer.verdict == "no change found" and answer.verdict in answer.verdicts


def test_a_spike_is_set_aside_with_a_check_whose_click_keeps_it():
    values = quotes(200)
    values[120] *= 10
    work = daily(values)
    (strip,) = of_kind(Checks, ANALYSIS.cells(work))
    assert strip.checks[-1].label == "Spikes left in"
    kept = work.changed(Preparation, **strip.actions["spikes"].changes[Preparation])
    blocks = list(ANALYSIS.cells(kept))
    assert "spikes" not in [check.kind for check in of_kind(Checks, blocks)[0].checks]
    assert "Set the spike aside" in [
        x.label for note in of_kind(Note, blocks) for x in note.actions
    ]


def test_a_check_that_disagrees_softens_the_headline_and_is_named_in_it():
    # A season of fixed size hides that the shocks around it shrink.
    values = np.tile([30, -10, 5, -25], 50) + arma(1, 200, 0)[0] * np.repeat([3, 1], 100)
    frame = pd.DataFrame({"a": values}, pd.date_range("1960", periods=200, freq="QS"))
    blocks = list(ANALYSIS.cells(Workspace.of(wavecore.Dataset(frame, "quarterly"), QUICK)))
    (answer,), (strip,) = of_kind(Answer, blocks), of_kind(Checks, blocks)
    season = next(check for check in strip.checks if check.kind == "season")
    assert (season.finding, season.agrees) == ("changed", False)
    assert answer.verdict == "perhaps changed" and "may have changed: " in answer.headline
