"""The notebook's pages without a browser. ``tests/browser/test_notebook.py`` has the journeys."""

from pathlib import Path

from streamlit.testing.v1 import AppTest

from wavecore import Dataset
from wavecore.analyses.registry import ANALYSES
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import load_example
from wavecore.data.preparation import Preparation
from wavecore.export import saved
from wavecore.notebook import model
from wavecore.notebook.keeping import keep
from wavecore.notebook.model import Notebook, Question, Writing
from wavecore.notebook.results import with_result
from wavecore.ui.notebook import cells as notebook_cells

ROOT = Path(__file__).resolve().parents[2]
NILE = with_result(keep("energy", Workspace(load_example("nile"))))
VERSION_1 = (ROOT / "tests" / "export" / "analysis_version_1.json").read_bytes()


class User:
    def __init__(self, page, *cells):
        self.app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=300).run()
        self.app.switch_page("pages/glossary.py").run()
        self.chosen[Notebook] = Notebook("", cells)
        self.go(page)

    @property
    def chosen(self):
        return self.app.session_state["chosen"]

    @property
    def cells(self):
        return self.chosen[Notebook].cells

    def go(self, page):
        assert not self.app.switch_page(f"pages/{page}.py").run().exception
        return self

    def button(self, label):
        return next(x for x in self.app.button if x.label.startswith(label))

    def press(self, label):
        assert not self.button(label).click().run().exception
        return self

    def upload(self, content):
        self.app.file_uploader[0].set_value(("saved.json", content, "application/json")).run()
        assert not self.app.exception
        return self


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


def test_starting_afresh_and_opening_an_example_can_be_undone():
    user = User("notebook", NILE).press("New")
    assert user.cells == ()
    assert len(user.press("Open this example").cells) > 10
    assert user.press("Undo").press("Undo").cells == (NILE,)


def test_a_version_1_file_leaves_the_notebook_and_can_be_undone():
    user = User("report", NILE).upload(VERSION_1)
    assert user.chosen[Dataset].name == "Three walks" and user.cells == (NILE,)
    assert user.press("Undo").chosen[Dataset].name == "US real GDP"


def test_a_refused_file_changes_nothing(monkeypatch):
    user = User("report", NILE)
    before = user.chosen.copy()
    whole = saved.save(NILE.work.changed(Preparation, start="1900"), Notebook("New", (Writing(),)))
    monkeypatch.setattr(saved, "MAX_BYTES", len(whole))
    refusals = {
        "damaged": whole[:-50],
        "newer Wavecore": whole.replace(b'"version":3', b'"version":4'),
        "larger than": whole + b" ",
    }
    for reason, content in refusals.items():
        assert reason in user.upload(content).app.error[0].value
        assert user.chosen == before and "US real GDP" in user.app.main.caption[0].value
    assert user.upload(whole).chosen[Notebook].title == "New"
    assert user.press("Undo").cells == (NILE,)


def test_a_file_too_large_to_save_is_refused_in_words(monkeypatch):
    user = User("notebook", NILE)
    monkeypatch.setattr(saved, "MAX_BYTES", 1000)
    assert "can be opened again" in user.press("Save").app.error[0].value


def test_cells_past_the_time_limit_wait_for_a_button(monkeypatch):
    monkeypatch.setattr(notebook_cells, "PAGE_SECONDS", -1)
    user = User("notebook", NILE, Question())
    assert not user.app.text_area
    assert user.press("Compute the remaining cells (2 of 2)").app.text_area
