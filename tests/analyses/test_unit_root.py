"""The Unit root analysis, as the blocks that a page draws."""

import numpy as np
import pandas as pd
import pytest

import wavecore
from tests.montecarlo import arma
from wavecore.analyses.blocks import (
    Answer,
    Beside,
    Caution,
    Checks,
    Code,
    Figure,
    Fold,
    Note,
    Section,
    Table,
    Text,
)
from wavecore.analyses.unit_root import ANALYSIS, context
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import load_example
from wavecore.data.preparation import Preparation
from wavecore.figures.nulls import null_figure
from wavecore.series.autoregression import arma_filter

NOISE = arma(1, 160, 0)[0]
SEASONAL_GDP = 100 * np.exp(0.01 * (np.cumsum(NOISE + 1) + np.tile([3, -1, 0, -2], 40)))


def uploaded(values, frequency="QS"):
    dates = pd.date_range("1970", periods=len(values), freq=frequency, name="date")
    data = wavecore.read_table(pd.DataFrame({"value": values}, dates).to_csv().encode())
    return Workspace.of(data, Preparation(transform="auto"))


def shown(blocks):
    """The blocks outside the folds."""
    for block in blocks:
        if isinstance(block, Section | Beside) and not isinstance(block, Fold):
            yield from shown(block.blocks)
        else:
            yield block


def page(work, kind):
    return [block for block in shown(ANALYSIS.cells(work)) if isinstance(block, kind)]


def buttons(work):
    actions = [x for note in page(work, Note) for x in note.actions]
    for strip in page(work, Checks):
        actions += strip.actions.values()
    return {x.label: x for x in actions}


def press(work, label):
    for kind, fields in buttons(work)[label].changes.items():
        work = work.changed(kind, **fields)
    return work


def test_the_answer_and_its_picture_come_before_all_else():
    answer, picture, *rest = page(uploaded(SEASONAL_GDP), Answer | Figure | Caution | Table)
    assert answer.headline == "Unit root: shocks may never fade."
    assert answer.detail.count(". ") == 1 and answer.numbers["Half-life"] == "may never fade"
    assert [trace.name for trace in picture.figure.data][1:] == ["Trend", "Without its season"]
    assert max(picture.figure.data[2].y) == pytest.approx(SEASONAL_GDP.max(), rel=0.05)
    assert [x.name for x in rest] == ["Variance by scale", "What may come next", "The main tests"]
    assert list(rest[-1].frame["Test"]) == [
        "Fan–Gençay",
        "Variance ratio",
        "Scaling ratio",
        "ADF",
        "KPSS",
    ]


@pytest.mark.parametrize(
    ("undo", "redo"),
    [
        ("Undo logs", "Take logs"),
        ("Leave the season in", "Take the season out"),
        ("Drop the trend", "Allow for a trend"),
    ],
)
def test_one_click_undoes_each_step_and_one_brings_it_back(undo, redo):
    work = uploaded(SEASONAL_GDP)
    undone = press(work, undo)
    assert undo not in buttons(undone)
    assert page(undone, Answer) != page(work, Answer) == page(press(undone, redo), Answer)


def test_the_nile_shift_is_in_the_answer_and_on_the_picture_and_each_side_can_be_tested():
    work = Workspace.of(load_example("nile"))
    answer, picture = page(work, Answer | Figure)[:2]
    assert "1898" in answer.headline
    assert [shape.x0[:4] for shape in picture.figure.layout.shapes] == ["1898", "1896"]
    for label, nobs in (("Test the part before", 28), ("Test the part after", 72)):
        assert len(page(press(work, label), Code)[0].data) == nobs


def test_a_spike_and_a_turbulent_spell_are_marked():
    sizes = np.where(abs(np.arange(160) - 70) < 20, 4, 1)
    values = np.cumsum(NOISE * sizes) + 40 * (np.arange(160) == 140)
    figure = page(uploaded(values), Figure)[0].figure
    assert [shape.name for shape in figure.layout.shapes] == ["Turbulent"]
    (ring,) = (x for x in figure.data if x.name == "Spike set aside")
    assert str(ring.x[0]).startswith("2005-01")


def test_the_code_shown_gives_the_answer_shown():
    work = press(uploaded(SEASONAL_GDP), "Leave the season in")
    answer, code = page(work, Answer | Code)
    exec(code.source, names := {"wavecore": wavecore, "y": code.data.iloc[:, 0]})
    found = names["found"]
    assert found.headline == answer.headline and f"{found.pvalue:.3f}" == answer.numbers["p-value"]


def test_a_typo_is_named_in_the_answer_and_one_click_leaves_it_in():
    values = 100 * np.exp(0.01 * np.cumsum(NOISE + 1))
    clean = page(uploaded(values), Answer)[0]
    values[80] *= 100
    work = uploaded(values)
    answer, strip = page(work, Answer | Checks)
    assert answer.verdict == clean.verdict == "unit root"
    assert "with the spike at 1990Q1 set aside" in answer.headline
    check = strip.checks[0]
    assert (check.label, check.agrees) == ("With the spike left in", False)
    kept = press(work, strip.actions["spikes"].label)
    answer, strip = page(kept, Answer | Checks)
    assert answer.verdict == check.finding != "unit root"
    assert "without spikes it seems to have a unit root" in answer.headline
    assert page(press(kept, strip.actions["spikes"].label), Answer) == page(work, Answer)


def test_a_click_on_the_trend_check_gives_what_the_check_found():
    work = uploaded(np.cumsum(NOISE - NOISE.mean()))
    (check,) = (x for x in page(work, Checks)[0].checks if x.kind == "trend")
    pressed = press(work, "With a trend")
    assert page(pressed, Answer)[0].verdict == check.finding
    assert "Without a trend" in buttons(pressed)


def test_each_of_three_stretches_can_be_tested_and_nothing_below_speaks_of_a_walk():
    work = uploaded(NOISE + np.repeat([0, 5, -2], [50, 60, 50]))
    answer = page(work, Answer)[0]
    assert answer.headline == "Stationary around two shifts in level, after 1982Q2 and 1997Q2."
    assert answer.numbers["Odds"].endswith("for stationarity")
    labels = [label for label in buttons(work) if label.startswith("Test ")]
    assert labels[1] == "Test 1982Q3 to 1997Q2"
    assert [len(page(press(work, x), Code)[0].data) for x in labels] == [50, 60, 50]
    assert "count most for stationarity" in page(work, Text)[0].text
    assert "Zivot–Andrews" in list(page(work, Table)[0].frame["Test"])


def test_the_steps_and_their_buttons_stand_in_one_note():
    values = SEASONAL_GDP * np.where(np.arange(160) == 70, 10, 1)
    (note,) = (x for x in page(uploaded(values), Note) if x.actions)
    assert [x.label for x in note.actions][1:] == [
        "Undo logs",
        "Leave the season in",
        "Drop the trend",
    ]
    assert "1987Q3" in note.text


def test_an_explosive_series_gets_an_answer_and_its_picture_and_no_tests():
    blocks = page(uploaded(np.abs(arma_filter(NOISE[:90], 1.5))), Answer | Figure | Table | Fold)
    assert [type(block) for block in blocks] == [Answer, Figure]
    assert blocks[0].headline.startswith("Explosive") and blocks[0].numbers["Root"] == "1.5"


def test_what_the_test_allows_for_raises_no_warning_and_no_fading_fan_stands_under_a_unit_root():
    sizes, jump = np.where(np.arange(160) < 50, 3, 1), 15 * (np.arange(160) == 120)
    work = uploaded(np.cumsum(0.8 + jump + arma(1, 160, 0, seed=3)[0] * sizes))
    answer, strip = page(work, Answer | Checks)
    assert answer.numbers["Order of integration"] == "1" and not page(work, Caution)
    assert "outliers" in [check.kind for check in strip.checks]
    assert "How long do shocks last?" not in [fold.title for fold in page(work, Fold)]
    assert "How long do shocks last?" in [fold.title for fold in page(uploaded(NOISE), Fold)]


def test_closed_folds_compute_nothing(monkeypatch):
    calls = []
    monkeypatch.setattr(context, "false_alarm_rates", lambda *args: calls.append(args) or {})
    fold = page(uploaded(np.cumsum(NOISE[:77])), Fold)[0]
    assert not calls
    assert list(fold.blocks) and len(calls) == 1


def test_a_statistic_off_the_scale_is_an_arrow_with_its_value_and_no_line():
    far, near = (wavecore.kpss_test(y, lags=1) for y in (np.arange(160) + NOISE, NOISE))
    arrow, mark = (null_figure(result).data[-1] for result in (far, near))
    assert list(arrow.text) == [f"{far.statistic:.4g}: off the scale"]
    assert "lines" not in arrow.mode and arrow.marker.symbol == "triangle-right"
    assert list(mark.x) == [near.statistic] * 2
