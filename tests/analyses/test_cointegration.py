"""The Cointegration and Correlation analyses, as streams of blocks."""

import ast
import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from scipy.signal import lfilter

import wavecore
from wavecore.analyses.blocks import (
    Answer,
    Caution,
    Checks,
    Code,
    Figure,
    Fold,
    Note,
    Problem,
    Section,
    Table,
    Text,
)
from wavecore.analyses.cointegration.figures import gap_figure
from wavecore.analyses.cointegration.settings import CointegrationSettings
from wavecore.analyses.cointegration.wording import read_pairs
from wavecore.analyses.correlation.settings import CorrelationSettings
from wavecore.analyses.panels import suggested_columns
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.running import guarded
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.data.preparation import Preparation
from wavecore.export.document import Document, run_part
from wavecore.export.jupyter import to_jupyter
from wavecore.export.notebook import notebook_document
from wavecore.inference.result import format_pvalue
from wavecore.notebook.keeping import keep
from wavecore.notebook.model import Notebook

QUICK = CointegrationSettings(draws=99)
SHOCKS = np.random.default_rng(0).normal(size=(200, 13))


def example(key, **settings):
    return Workspace.of(load_example(key), EXAMPLES[key].preparation, replace(QUICK, **settings))


def monthly(values, names):
    index = pd.date_range("2000", periods=len(values), freq="MS")
    return wavecore.Dataset(pd.DataFrame(values, index, list(names)), "monthly")


def unfolded(blocks):
    for block in guarded(blocks):
        yield from unfolded(block.blocks) if type(block) is Section else [block]


def shown(work, kind, key="cointegration"):
    """The blocks of one kind that a page draws while its folds are closed."""
    return [block for block in unfolded(ANALYSES[key].cells(work)) if isinstance(block, kind)]


def applied(work, action):
    ((kind, fields),) = action.changes.items()
    return work.changed(kind, **fields)


def said(work):
    return " ".join(block.text for block in shown(work, Text | Note | Caution))


def evaluated(code):
    *statements, last = ast.parse(code.source).body
    names = {"wavecore": wavecore, "frame": code.data}
    exec(ast.unparse(ast.Module(statements, [])), names)
    return eval(ast.unparse(last), names)


def table(part, name):
    return next(block.frame for block in part.every(Table) if block.name == name)


@pytest.fixture(scope="module")
def danish():
    work = example("danish", johansen_lags=20, window=53, shown_rank=1)
    work = work.changed(Preparation, columns=work.preparation.columns[:3])
    return run_part(ANALYSES["cointegration"], work)


def test_the_jupyter_export_runs_all_that_the_methods_describe(danish):
    cells = json.loads(to_jupyter(Document("Danish", [danish])))["cells"]
    source = "".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    for call in (
        "diagnose_panel(",
        "diagnose(",
        "cointegrated_pairs(",
        "rolling_rank(",
        "error_correction(",
    ):
        assert f"wavecore.{call}" in source
    assert "test='fan_gencay'" in source and "test='engle_granger'" in source


def test_the_python_leaves_out_a_refused_test_and_repeats_the_page(danish):
    assert "20 lags" in next(x.text for x in danish.every(Caution) if "Johansen" in x.title)
    assert not any("johansen_rank" in code.source for code in danish.every(Code))
    (found, model), others, residual, *_, pairs, _ = map(evaluated, danish.every(Code))
    ranks, errors = table(danish, "Rank tests"), table(danish, "Error-correction model")
    assert list(errors["Error of α"].dropna()) == list(model.adjustment_errors.iloc[:, 0])
    assert list(ranks["Main search p"]) == [test.pvalue for test in found.answer.tests]
    assert list(ranks["Wavestrap p"]) == [test.pvalue for test in others["wavestrap"].tests]
    assert list(table(danish, "Pairs")["p"]) == list(pairs["p"])
    assert list(table(danish, "Residual tests")["p"]) == [x.pvalue for x in residual.values()]


def test_a_series_has_the_same_p_value_here_as_on_the_unit_root_page():
    # One series trends and the other does not, and the panel's draws and seed are its own.
    data = monthly(
        np.column_stack([(SHOCKS[:, 0] + 0.5).cumsum(), np.roll(SHOCKS[:, 1], 100).cumsum()]), "ab"
    )
    work = Workspace.of(data, replace(QUICK, seed=7, window=199))
    rows = table(run_part(ANALYSES["cointegration"], work), "Orders of integration")
    assert rows["Allowing for"].nunique() == 2
    for name, pvalue in zip(rows["Series"], rows["Unit-root p"], strict=True):
        answer = shown(work.changed(Preparation, column=name), Answer, "unit_root")[0]
        assert format_pvalue(pvalue) in " ".join(answer.numbers.values())


def test_the_pairs_are_shown_in_words(danish):
    figure = next(x.figure for x in danish.every(Figure) if x.name == "Tied pairs")
    assert len(figure.data[1].text) == 3
    assert set(figure.data[1].text) <= {"<b>tied</b>", "perhaps", "if alone", "–"}


def test_a_pair_that_would_pass_only_by_itself_is_mentioned():
    pairs = pd.DataFrame({"First": list("aab"), "Second": list("bcc"), "p": [0.03, 0.4, 0.6]})
    pairs = pairs.assign(Grade="no tie found", Alone="no tie found")
    assert "alone" not in read_pairs(pairs, 0.05, 0)
    pairs.loc[0, "Alone"] = "tied"
    assert "If tested alone, 1 pair would pass" in read_pairs(pairs, 0.05, 0)


def test_no_tie_comes_with_the_short_run_and_before_the_picture():
    data = monthly((2 * SHOCKS[:, :1] + SHOCKS[:, 1:4]).cumsum(axis=0), "abc")
    answer, picture = shown(Workspace.of(data, QUICK), Answer | Figure)
    assert answer.headline.startswith("No long-run tie") and picture.name == "The series"
    assert "In the short run they do move together (correlation 0.8" in said(
        Workspace.of(data, QUICK)
    )


def test_the_series_that_costs_the_span_is_named_with_a_button():
    values = SHOCKS[:, :3].cumsum(axis=0)
    values[:90, 1] = np.nan
    work = Workspace.of(monthly(values, "abc"), Preparation(columns=tuple("abc")), QUICK)
    (note,) = (note for note in shown(work, Note) if note.actions)
    assert "“b”" in note.text and note.actions[0].label == "Without b: 90 more months"
    assert note.actions[0].changes == {Preparation: {"columns": ("a", "c")}}


def test_a_doubtful_drift_is_a_check_whose_click_applies_it_and_can_be_undone():
    # Moody's Aaa and Baa yields have no trend, but the weighted test of drift finds one.
    work = example("moodys")
    answer, strip = shown(work, Answer | Checks)
    assert answer.verdict == "tied" and "With a drift" in [check.label for check in strip.checks]
    drifting = applied(work, strip.actions["drift"])
    assert "the series drift" in said(drifting)
    (undo,) = (note.actions[0] for note in shown(drifting, Note) if note.actions)
    assert applied(drifting, undo).chosen == work.chosen


def following():
    """A price that stands 20% above the one that it follows on the last date."""
    gap = lfilter([0.02], [1, -0.5], SHOCKS[:, 1])
    gap[-1] = np.log(1.2)
    logs = 0.05 * SHOCKS[:, :1].cumsum(axis=0) + np.column_stack([gap, np.zeros(200)])
    prices = Preparation(transform="log", spikes="keep")
    return Workspace.of(monthly(100 * np.exp(logs), ["Italy", "Spain"]), prices, QUICK)


def test_the_second_screen_gives_the_equation_the_gap_and_the_table():
    work = following()
    text = said(work)
    assert re.search(r"log Italy = .* × log Spain", text) and "“one for one”" in text
    assert re.search(r"“Italy” is (19|20|21)% above its usual relation to “Spain”, outside", text)
    assert re.search(r"Half of such a gap closes in [\d.]+ months?", text)
    assert [x.name for x in shown(work, Figure)] == ["The series", "The gap", "The common trend"]
    assert [x.name for x in shown(work, Table)] == ["Error-correction model"]
    assert "Spain = " in said(work.changed(CointegrationSettings, dependent="Spain"))


def test_the_models_table_reaches_a_kept_cell_and_the_report():
    work = following().changed(CointegrationSettings, window=199)
    document = notebook_document(Notebook("Spreads", (keep("cointegration", work),)))
    (part,) = document.parts
    assert list(table(part, "Error-correction model")["Term"]) == ["Italy", "Spain", "Constant"]


def test_a_long_equation_loses_the_series_that_it_does_not_need_until_they_are_asked_for():
    values = SHOCKS[:, :6].cumsum(axis=0)
    values[:, 4] = values[:, 2] + SHOCKS[:, 6]
    work = Workspace.of(monthly(values, "abcdef"), QUICK)
    (model,) = shown(work, Table)
    assert {"c", "e"} <= set(model.frame["Term"]) and len(model.frame) < 6
    (keep_all,) = (note.actions[0] for note in shown(work, Note) if note.actions)
    assert len(shown(applied(work, keep_all), Table)[0].frame) == 7


def test_the_bounds_test_is_offered_only_when_the_orders_differ():
    def titles(values):
        work = Workspace.of(monthly(values, "ab"), QUICK)
        return " ".join(fold.title for fold in shown(work, Fold))

    walks = SHOCKS[:, 1:3].cumsum(axis=0) + np.arange(200)[:, None] ** 1.5 / 30
    assert "bounds test" not in titles(walks)
    assert "bounds test" in titles(np.column_stack([walks[:, 0], SHOCKS[:, 3]]))


def test_clearing_the_box_of_series_clears_them_all():
    work = example("danish")
    box = next(ANALYSES["cointegration"].cells(work)).items[0]
    row, answer = ANALYSES["cointegration"].cells(work.changed(Preparation, **box.store(())))
    assert row.items[0].value == () and answer.headline == "Choose at least two series."


def test_the_suggestion_comes_from_the_data_and_is_stated():
    changes = SHOCKS[:, 1:].copy()
    changes[:, 6:] += 2 * SHOCKS[:, :1]
    values = changes.cumsum(axis=0)
    values[:150, 7] = np.nan
    data = monthly(values, "abcdefghijkl")
    assert suggested_columns(data, Preparation()) == tuple("gijkl")
    assert "a" in suggested_columns(data, Preparation("a"))
    assert shown(Workspace.of(data, QUICK), Note)[0].text.startswith("Suggested: the series whose")


@pytest.mark.parametrize("key", ["cointegration", "correlation"])
def test_a_refused_panel_is_still_drawn(key):
    data = monthly(np.column_stack([SHOCKS[:, 0].cumsum(), np.ones(200)]), "ab")
    picture, problem = shown(Workspace.of(data), Figure | Problem, key)
    assert picture.name == "The series" and "“b” is constant" in problem.text


@pytest.mark.parametrize("key", ["cointegration", "correlation"])
def test_one_series_is_not_enough(key):
    assert "two or more series" in shown(example("nile"), Answer, key)[0].headline


def test_groups_and_the_two_sides_of_a_date_are_reported_when_chosen():
    values = SHOCKS[:, :3].cumsum(axis=0)
    values[:, 1] = values[:, 0] + SHOCKS[:, 3]
    chosen = replace(QUICK, groups=(("a", "b"), ("a", "c")), split="2008-05", window=199)
    work = Workspace.of(monthly(values, "abc"), Preparation(columns=("a", "b")), chosen)
    part = run_part(ANALYSES["cointegration"], work)
    assert list(table(part, "Ranks by group")["Relations"]) == [1, 0]
    assert list(table(part, "Rank before and after")["Part"]) == [
        "Before May 2008",
        "From May 2008",
    ]
    assert any("windows overlap" in text.text for text in part.every(Text))


def test_euro_yields_came_apart_in_the_crisis(shared):
    data = wavecore.read_table(shared / "data" / "euro_10y_yields_monthly.csv")
    years = Preparation(columns=("Germany", "Portugal", "Spain"), start="2001", end="2014")
    part = run_part(
        ANALYSES["correlation"], Workspace.of(data, years, CorrelationSettings(split="2008"))
    )
    assert any("correlation is clearly lower" in text.text for text in part.every(Text))


def test_every_figure_is_valid_and_every_result_can_be_plotted(danish):
    work = example("gdp").changed(CorrelationSettings, split="1984")
    correlation = run_part(ANALYSES["correlation"], work)
    assert not correlation.problems and not danish.problems
    for block in (*danish.every(Figure), *correlation.every(Figure)):
        assert go.Figure(block.figure.to_dict()).data
    frame = work.data.frame[list(work.preparation.columns)]
    codes = (*correlation.every(Code), *danish.every(Code))
    results = [evaluated(code) for code in codes if code.source.startswith("wavecore.")]
    results += evaluated(next(iter(danish.every(Code))))
    for result in (*results, wavecore.rank_before_and_after(frame, "1984", draws=99)):
        assert wavecore.plot(result).data


def test_a_lone_gap_keeps_its_series_whole_name():
    figure = gap_figure(pd.DataFrame({"Country A 5Y": SHOCKS[:, 0]}))
    assert figure.layout.yaxis.title.text == "Gap of Country A 5Y"
