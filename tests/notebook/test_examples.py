"""The examples' keys and texts state results. Each test holds one notebook to what it states."""

from dataclasses import replace
from functools import cache

import pytest

from wavecore.analyses.blocks import Answer, Table
from wavecore.export import saved
from wavecore.export.notebook import notebook_document, table_document
from wavecore.notebook import assignment
from wavecore.notebook.checking import facts, fault, needs_commit
from wavecore.notebook.examples import example_notebooks
from wavecore.notebook.keeping import repeated
from wavecore.notebook.model import Kept, PaperTable
from wavecore.notebook.numbers import read_number
from wavecore.notebook.results import computed
from wavecore.simulation.cds import CDS_RANKS, cds_columns


@cache
def built(number):
    return assignment.with_student(example_notebooks()[number - 1].build(), "17")


def kept(number):
    return [cell for cell in built(number).cells if isinstance(cell, Kept)]


def results(cells):
    return [computed(cell, heavy=True) for cell in cells]


def said(result):
    return " ".join([result.headline, result.detail, *(": ".join(x) for x in result.numbers)])


def pvalues(result):
    return [read_number(x).readings[0] for name, x in result.numbers if "p-value" in name]


def table(notebook):
    for question in notebook.questions:
        notebook = notebook.updated(replace(question, committed=True))
    cell = next(cell for cell in notebook.cells if isinstance(cell, PaperTable))
    return table_document(notebook, cell).parts[0].every(Table)[0].frame


@pytest.mark.parametrize("number", [1, 2, 3])
def test_each_is_a_handout_whose_questions_are_ready(number):
    notebook = saved.load(saved.save(kept(number)[0].work, built(number))).notebook
    assert notebook.is_handout and len(notebook.cells) == len(built(number).cells)
    assert sum(map(needs_commit, notebook.questions)) >= 4
    for question in notebook.questions:
        assert not question.answer and not fault(notebook, question)
        assert all(map(notebook.find, question.hides))
        if question.source and question.form == "choice":
            assert facts(notebook, notebook.find(question.source))[question.fact].choices == (
                question.choices
            )


def test_the_first_exercise_prints_no_verdict_before_the_student_commits():
    parts = notebook_document(built(1)).parts
    assert not any(part.every(Answer) or part.every(Table) or part.problems for part in parts)


def test_the_first_exercise_gives_the_results_that_it_states():
    _, gdp, growth, nile, later_nile = results(kept(1))
    assert pvalues(gdp)[0] > 0.05 > max(pvalues(growth)[0], pvalues(later_nile)[0])
    assert gdp.verdict == "cannot tell" and "odds" in said(gdp).lower()
    assert "1898" in said(nile) or "1899" in said(nile)
    assert later_nile.verdict == "stationary"
    in_logs = table(built(1)).iloc[1]
    assert "*" in in_logs["Levels\nKPSS"] and "*" not in in_logs["Levels\nADF"]
    assert in_logs["Order"] == "I(1)"


def test_the_gdp_notebook_gives_the_results_that_it_states():
    unit_root, whole, before, after = results(kept(2))
    assert unit_root.verdict == "stationary"
    constant, bursts = pvalues(whole)
    assert constant < 0.05 < bursts and "1984" in said(whole)
    assert before.verdict == after.verdict == "no change found"


def test_the_cds_study_gives_the_results_that_it_states():
    first, _, *groups = kept(3)
    unit_root, tied, loose, correlated = results([first, *groups])
    assert (unit_root.verdict, tied.verdict, loose.verdict) == ("unit root", "tied", "no tie found")
    assert dict(tied.numbers)["Long-run relations"] == str(CDS_RANKS["5Y"])
    assert "move together" in said(correlated)
    more = repeated(first, cds_columns("5Y")[1:4], first.work.data)
    assert (table(built(3).added(*more, after=first))["Order"] == "I(1)").sum() >= 3
    truth = built(3).cells[-1].text
    assert all(f"{CDS_RANKS[f'{years}Y']} at {years} years" in truth for years in (5, 10))
    assert f"{CDS_RANKS['1Y']} long-run relations at 1 year" in truth
