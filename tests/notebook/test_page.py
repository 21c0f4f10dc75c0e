"""The notebook's pages without a browser. ``tests/browser/test_notebook.py`` has the journeys."""

from dataclasses import replace
from pathlib import Path

from streamlit.testing.v1 import AppTest

from wavecore import Dataset
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import load_example
from wavecore.data.preparation import Preparation
from wavecore.export import saved
from wavecore.notebook import assignment, model
from wavecore.notebook.keeping import keep
from wavecore.notebook.model import Notebook, PaperTable, Question, Result, Unreadable, Writing
from wavecore.notebook.own_data import OwnData
from wavecore.notebook.results import with_result
from wavecore.ui.notebook import cells as notebook_cells

ROOT = Path(__file__).resolve().parents[2]
NILE = with_result(keep("energy", Workspace(load_example("nile"))))


class User:
    def __init__(self, page, *cells):
        self.app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=300).run()
        self.app.switch_page("pages/glossary.py").run()
        self.app.session_state["link"].shelf.add(Notebook("", cells))
        self.go(page)

    @property
    def chosen(self):
        return self.app.session_state["chosen"]

    @property
    def cells(self):
        return self.app.session_state["link"].shelf.notebook.cells

    def go(self, page):
        assert not self.app.switch_page(f"pages/{page}.py").run().exception
        return self

    def button(self, label):
        return next(x for x in self.app.button if x.label.startswith(label))

    def press(self, label):
        assert not self.button(label).click().run().exception
        return self

    def set(self, kind, label, value):
        widget = next(x for x in getattr(self.app, kind) if x.label == label)
        assert not widget.set_value(value).run().exception
        return self

    @property
    def words(self):
        shown = [*self.app.markdown, *self.app.caption, *self.app.warning, *self.app.error]
        return " ".join(x.value for x in shown).replace("\\", "")


def test_every_analysis_can_be_shown_as_a_kept_cell():
    work = Workspace(load_example("danish"))
    user = User("notebook", *(keep(key, work) for key in ANALYSES))
    while any(x.label.startswith("Compute the remaining") for x in user.app.button):
        user.press("Compute the remaining")
    assert not user.app.error
    assert sum(x.label == "Delete" for x in user.app.button) == len(ANALYSES)


def test_only_a_result_can_be_kept_and_only_while_there_is_room(monkeypatch):
    user = User("energy", Writing())
    monkeypatch.setattr(model, "MAX_CELLS", 1)
    assert "at most 1 cells" in user.press("Keep").app.toast[0].value and len(user.cells) == 1
    user.chosen[Preparation] = Preparation("Inflation", transform="log")
    assert user.go("energy").button("Keep").disabled


def test_cancelling_a_change_restores_the_data_in_use_and_leaves_the_cell():
    user = User("notebook", NILE)
    before = user.chosen[Dataset], user.chosen[Preparation]
    assert user.press("Change").chosen[Dataset] is NILE.work.data
    user.chosen[Preparation] = Preparation(start="1900")
    user.go("energy").press("Cancel")
    assert (user.chosen[Dataset], user.chosen[Preparation]) == before and user.cells == (NILE,)


def test_growing_text_is_undone_in_one_step_and_erased_text_comes_back():
    user = User("notebook", Question("Why?"))
    for text in ("Be", "Because", ""):
        user.app.text_area[0].set_value(text).run()
    assert user.press("Undo").app.text_area[0].value == "Because"
    assert user.press("Undo").cells[0].answer == ""
    assert user.press("Redo").cells[0].answer == "Because"


def test_a_file_too_large_to_save_is_refused_in_words(monkeypatch):
    user = User("notebook", NILE)
    monkeypatch.setattr(saved, "MAX_BYTES", 1000)
    assert "can be opened again" in user.press("Save").app.error[0].value


def test_cells_past_the_time_limit_wait_for_a_button(monkeypatch):
    monkeypatch.setattr(notebook_cells, "PAGE_SECONDS", -1)
    user = User("notebook", NILE, Question())
    assert not user.app.text_area
    assert user.press("Compute the remaining cells (2 of 2)").app.text_area


def test_keeping_stores_the_answer_and_drawing_stores_one_that_is_missing():
    user = User("energy").press("Keep")
    assert user.cells[0].result.headline
    assert User("notebook", replace(NILE, result=None)).cells[0].result == NILE.result


def test_a_changed_answer_stands_beside_the_kept_one_until_it_is_accepted():
    old = Result("0.9", "It was so.")
    user = User("notebook", replace(NILE, result=old))
    assert "As kept, Wavecore 0.9: It was so." in user.words and NILE.result.headline in user.words
    assert user.cells[0].result == old
    assert "It was so" not in user.press("Accept the new answer").words
    assert user.cells[0].result == NILE.result
    assert user.press("Undo").cells[0].result == old


def test_an_older_files_cell_and_table_say_so_until_they_are_accepted():
    old, cell = Result("1.1.0"), keep("unit_root", NILE.work)
    user = User("notebook", replace(cell, result=old), PaperTable(tests=("adf",), result=old))
    assert user.words.count("Wavecore 1.1.0 saved this without its answers") == 2
    assert "1.1.0" not in user.press("Accept this answer").press("Accept this answer").words


def test_an_unreadable_cell_shows_its_words_and_can_be_repaired():
    rescued = Writing("", "My essay")
    user = User(
        "notebook", Unreadable("{}", "No colour.", "My essay", None, rescued, id=rescued.id)
    )
    assert "No colour." in user.words and "My essay" in user.words
    assert user.press("Use the rest of it").cells == (rescued,)


def test_a_lecturer_types_choices_and_picks_the_right_one():
    user = User("notebook").press("Add a question").set("text_area", "Question", "Which?")
    assert "two choices" in user.set("radio", "The answer is", "choice").words
    user.set("text_area", "Choices, one on each line", "One\n\nTwo\n")
    user.set("selectbox", "The right choice", "Two").set("selectbox", "Check it against", None)
    (question,) = user.cells
    assert (question.options, question.key, question.source) == (["One", "Two"], "Two", "")
    assert "Give an answer first" in user.press("Done").press("Commit").words
    assert "The answer is: Two" in user.set("radio", "Your answer", "One").press("Commit").words


def test_a_student_cannot_commit_without_a_name_nor_undo_a_commit():
    own = assignment.own_cell(Notebook(), OwnData(length=60))
    blank = assignment.handout(Notebook("", (own, Question("Why?", hides=(own.id,)))))
    user = User("notebook", *blank.cells).set("text_area", "Your answer", "So.")
    assert "Type your name at the top first" in user.press("Commit").words
    user.set("text_input", "Your name or student number", "17").press("Commit")
    assert user.press("Undo").cells[1].committed and "hidden until" not in user.words
