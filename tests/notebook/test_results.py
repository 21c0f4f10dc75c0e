"""A kept result stays what it was."""

from dataclasses import replace
from pathlib import Path

import pytest

from wavecore.analyses.blocks import Answer, Caution, Note, Problem, Section, Study, Wait
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import load_example
from wavecore.data.preparation import Preparation
from wavecore.export import saved
from wavecore.export.document import flatten
from wavecore.export.formats import FORMATS
from wavecore.export.notebook import notebook_document
from wavecore.notebook.keeping import changed_to, kept_in
from wavecore.notebook.model import Kept, Notebook, PaperTable, Result, Writing
from wavecore.notebook.results import Comparison
from wavecore.version import __version__

NILE = Workspace(load_example("nile"))
STORED = Result("0.9", "Unit root", "Then.", (("p-value", "0.30"),), "unit root")
SAME = Answer("Unit root", "Reworded.", {"p-value": "0.30", "New": "1"}, "unit root")


def compared(stored, *blocks):
    comparison = Comparison(stored)
    shown = list(flatten(comparison.blocks(blocks)))
    return [x.headline for x in shown if isinstance(x, Answer)], shown, comparison


def test_a_kept_answer_and_its_version_pass_through_the_file():
    cell = kept_in(Notebook(), "unit_root", NILE)
    assert cell.result.version == __version__ and cell.result.headline
    (opened,) = saved.load(saved.save(NILE, Notebook("", (cell,)))).notebook.cells
    assert (opened.id, opened.result) == (cell.id, cell.result)
    later = changed_to(cell, NILE.changed(Preparation, start="1920"))
    assert later.id == cell.id and later.result != cell.result


def test_an_answer_that_is_the_same_is_shown_once():
    headlines, shown, comparison = compared(STORED, SAME)
    assert headlines == ["Unit root"] and not comparison.needs_accepting
    assert not any(isinstance(x, Caution) for x in shown)


@pytest.mark.parametrize(
    "change", [{"headline": "Stationary"}, {"numbers": {"p-value": "0.29"}}, {"verdict": "other"}]
)
def test_an_answer_that_differs_stands_beside_the_kept_one(change):
    now = replace(SAME, **change)
    headlines, shown, comparison = compared(STORED, Section("", [now]), Answer("A later one"))
    assert headlines == [
        "As kept, Wavecore 0.9: Unit root",
        f"Now, Wavecore {__version__}: {now.headline}",
        "A later one",
    ]
    assert any(isinstance(x, Caution) for x in shown) and comparison.needs_accepting
    assert compared(comparison.now, now)[0] == [now.headline]


@pytest.mark.parametrize("obstacle", [Problem("Too short."), Wait("Run", 9)])
def test_the_kept_answer_is_shown_when_there_is_no_new_one(obstacle):
    headlines, _, comparison = compared(STORED, obstacle)
    assert headlines == ["As kept, Wavecore 0.9: Unit root"] and not comparison.needs_accepting


def test_a_stopped_study_is_not_stored():
    comparison = Comparison(None)
    list(comparison.blocks([Study("Run", ["one cell"]), SAME]))
    assert comparison.now is None


def test_an_older_file_says_who_wrote_it_in_each_export_even_after_saving_again():
    content = (Path(__file__).parents[1] / "export" / "analysis_version_2.json").read_bytes()
    notebook = saved.load(saved.save(*saved.load(content))).notebook
    computing = [x for x in notebook.cells if isinstance(x, Kept | PaperTable)]
    assert {cell.result for cell in computing} == {Result("1.0.0")}
    assert not any(x.markdown for x in notebook.cells if isinstance(x, Writing))
    document = notebook_document(replace(notebook, cells=notebook.cells[1:4:2]))
    said = (
        f"Wavecore 1.0.0 saved this without its answers. They were computed anew by {__version__}"
    )
    assert all(any(said in x.text for x in part.every(Note)) for part in document.parts)
    assert said.encode() in FORMATS[".html"].write(document)


def test_an_export_holds_both_answers():
    cell = replace(kept_in(Notebook(), "unit_root", NILE), result=STORED)
    (part,) = notebook_document(Notebook("", (cell,))).parts
    kept, now = part.every(Answer)
    assert kept.numbers == {"p-value": "0.30"} and now.headline.startswith("Now, Wavecore")
    assert part.every(Caution)[0].title == "This answer has changed"
