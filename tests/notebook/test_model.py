from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from wavecore import Dataset, InputError
from wavecore.analyses.blocks import (
    Answer,
    Caution,
    Figure,
    Fold,
    Heading,
    Link,
    Methods,
    Note,
    Problem,
    Table,
    Text,
    Wait,
)
from wavecore.analyses.cointegration.settings import CointegrationSettings
from wavecore.analyses.energy.settings import EnergySettings
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import load_example
from wavecore.data.preparation import Preparation
from wavecore.notebook import model
from wavecore.notebook.brief import abridged, in_brief
from wavecore.notebook.keeping import keep, other_columns, reopened, repeated, twin
from wavecore.notebook.model import NO_DATA, Kept, Notebook, PaperTable, Question, Writing

GDP = Workspace.of(
    load_example("gdp"),
    Preparation("Real GDP", start="1980", transform="log"),
    UnitRootSettings(trend="ct"),
    EnergySettings(wavelet="d4"),
)
WALKS = np.random.default_rng(0).normal(size=(300, 400)).cumsum(axis=0)
LARGE = Dataset(pd.DataFrame(WALKS, range(1, 301)).add_prefix("x"), "undated", simulated=True)


def test_cells_are_added_moved_updated_and_removed_by_identity():
    first, alike, last = Writing("a"), Writing("a"), Question("b")
    notebook = Notebook().added(first, last).added(alike, after=first)

    def ids(book):
        return [cell.id for cell in book.cells]

    assert ids(notebook) == [first.id, alike.id, last.id]
    assert ids(notebook.without(alike)) == [first.id, last.id]
    assert ids(notebook.moved(last, -1)) == [last.id, first.id, alike.id]
    assert ids(notebook.moved(first, 9)) == [alike.id, last.id, first.id]
    assert notebook.updated(replace(alike, text="x")).cells == (first, Writing("a", "x"), last)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Notebook("", (Writing(),) * (model.MAX_CELLS + 1)), "at most 200 cells"),
        (lambda: Notebook("x" * (model.MAX_TITLE + 1)), "at most 200 characters"),
        (lambda: Question(answer="x" * (model.MAX_TEXT + 1)), "at most 20,000 characters"),
        (lambda: PaperTable(tests=("adf", "adf")), "same test twice"),
        (lambda: Kept("astrology", GDP), "unit_root"),
    ],
)
def test_each_limit_is_named(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_kept_cell_holds_its_own_settings_and_shares_a_small_table():
    cell = keep("unit_root", GDP)
    assert cell.work.data is GDP.data
    assert cell.work.settings(UnitRootSettings).trend == "ct"
    assert EnergySettings not in cell.work.chosen
    assert keep("local_power", GDP).work.data is NO_DATA


def test_from_a_large_table_a_cell_takes_only_the_columns_it_names():
    work = Workspace.of(
        LARGE,
        Preparation("x7", ("x1", "x2"), minus="x3"),
        CointegrationSettings(groups=(("x1", "x9"),)),
    )
    assert list(keep("energy", work).work.data.frame) == ["x3", "x7"]
    assert keep("energy", work).work.data is keep("unit_root", work).work.data
    assert list(keep("cointegration", work).work.data.frame) == ["x1", "x2", "x3", "x9"]


def test_a_suggested_panel_is_written_into_the_cell():
    columns = keep("cointegration", GDP).work.preparation.columns
    assert "Real GDP" in columns and len(columns) > 1


def test_a_twin_has_the_same_settings_and_the_same_values():
    notebook = Notebook("", (keep("energy", GDP), keep("unit_root", GDP)))
    other_page = GDP.changed(EnergySettings, wavelet="haar")
    assert twin(notebook, keep("unit_root", other_page)) is notebook.cells[1]
    assert twin(notebook, keep("energy", other_page)) is None
    revised = replace(GDP, data=replace(GDP.data, frame=GDP.data.frame + 1))
    assert twin(notebook, keep("energy", revised)) is None


def test_reopening_leaves_the_settings_of_other_analyses_alone():
    now = Workspace.of(load_example("nile"), Preparation("Nile flow"), EnergySettings(levels=2))
    work = reopened(keep("unit_root", GDP), now)
    assert work.data is GDP.data and work.preparation.start == "1980"
    assert work.settings(EnergySettings) == EnergySettings(levels=2)
    simulation = reopened(keep("local_power", GDP), now)
    assert (simulation.data, simulation.preparation) == (now.data, now.preparation)


def test_repeating_changes_nothing_but_the_columns():
    cell, elsewhere = keep("unit_root", GDP), load_example("nile")
    assert "Real GDP" not in other_columns(cell, elsewhere)
    copies = repeated(cell, ["Unemployment", "Inflation"], elsewhere)
    assert [x.work.preparation for x in copies] == [
        replace(GDP.preparation, column=name) for name in ("Unemployment", "Inflation")
    ]
    assert copies[1].work.settings(UnitRootSettings).trend == "ct"
    (panel,) = repeated(keep("cointegration", GDP), ["Unemployment", "Inflation"], elsewhere)
    assert panel.work.preparation.columns == ("Unemployment", "Inflation")


def test_a_cell_from_a_large_table_repeats_while_that_table_is_in_use():
    cell = keep("energy", Workspace(LARGE))
    assert other_columns(cell, GDP.data) == []
    assert len(other_columns(cell, LARGE)) == 399
    np.testing.assert_array_equal(repeated(cell, ["x5"], LARGE)[0].work.data.frame, WALKS[:, [5]])


def test_a_brief_shows_the_answer_and_computes_nothing_past_the_first_fold():
    reached = []

    def stream():
        yield from [Link("data", "x"), Wait("Run", 9), Answer("Yes"), Figure("a", None)]
        yield from [Figure("b", None), Caution("Look.", "A break"), Fold("More", [])]
        reached.append("the end")
        yield Text("Last")

    *shown, fold = in_brief(stream())
    assert [type(block) for block in shown] == [Wait, Answer, Figure, Note]
    assert (shown[-1].text, fold.title) == ("Beware: A break.", "Details and 1 caution")
    assert not reached
    assert [type(block) for block in fold.blocks] == [Figure, Caution, Fold, Text]


def test_a_brief_shows_why_there_is_no_answer():
    def stream():
        raise InputError("Too short.")
        yield

    assert list(in_brief(stream())) == [Problem("Too short.", ())]


def test_an_answer_without_a_figure_shows_the_table_from_its_first_fold():
    table = Table("All", pd.DataFrame())
    stream = [Answer("Three wander"), Fold("The table", [table, Text("More")]), Fold("Other", [])]
    _, shown, details = in_brief(stream)
    assert shown is table and [type(block) for block in details.blocks] == [Text, Fold]


def test_an_export_in_brief_keeps_the_answer_its_picture_and_every_caution():
    shown = [Answer("Yes"), Figure("a", None), Note("Logs were taken.")]
    later = [Heading("Why?"), Figure("b", None), Text("Because"), Caution("Look."), Methods("So")]
    assert list(abridged(shown + later)) == shown + later[-2:]


def test_a_brief_keeps_an_essential_table_and_drops_the_methods_of_what_it_cuts():
    shown = [Answer("Yes"), Figure("a", None)]
    cut = [Heading("More"), Figure("b", None), Methods("Of b")]
    model = [Table("Model", pd.DataFrame(), essential=True), Note("Errors are in brackets.")]
    assert list(abridged(shown + cut + model)) == shown + model
    assert list(in_brief(shown + cut + model))[:3] == [*shown, model[0]]
