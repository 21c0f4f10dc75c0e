"""The list of notebooks and their versions. ``tests/browser`` has them in a real browser."""

import pytest
from streamlit.testing.v1 import AppTest

from tests.conftest import ROOT
from wavecore.analyses import running
from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.data.examples import load_example
from wavecore.errors import InputError
from wavecore.export import saved
from wavecore.notebook.model import Notebook, Writing
from wavecore.ui.storage import history as histories
from wavecore.ui.storage.documents import Document
from wavecore.ui.storage.history import History
from wavecore.ui.storage.link import Link
from wavecore.ui.storage.shelf import Shelf

PAPER = Notebook("Paper", (Writing(text="Mine"),))


def written(*texts):
    history = History()
    for text in texts:
        history.edit(text, Notebook("Essay", (Writing(text=text),)))
    return history


def reloaded(history):
    return History(Document.received(history.document.for_browser(), history.document.parts))


def undone(history):
    history.go_to(history.neighbour(-1), lambda notebook: notebook)
    return history


def test_undo_and_redo_outlive_a_reload_and_an_undone_version_stays_stored():
    history = reloaded(undone(reloaded(written("one", "two", "three"))))
    assert history.notebook.cells[0].text == "two"
    assert history.read(history.neighbour(1)).cells[0].text == "three"
    history.edit("four", Notebook("Essay", (Writing(text="four"),)))
    history = undone(reloaded(history))
    assert history.notebook.cells[0].text == "two"
    assert history.read(history.neighbour(1)).cells[0].text == "four"
    assert history.read(3).cells[0].text == "three"


def test_the_oldest_versions_go_but_never_the_one_before_the_present(monkeypatch):
    history = written(*map(str, range(60)))
    assert [version.label for version in history.versions] == list(map(str, range(10, 60)))
    assert len(history.document.parts) == 50 + 1
    monkeypatch.setattr(histories, "MOST_EARLIER_BYTES", 0)
    assert [version.label for version in written("a", "b", "c").versions] == ["b", "c"]


def test_an_edit_that_could_not_be_opened_again_is_refused(monkeypatch):
    history = written("short")
    monkeypatch.setattr(saved, "MAX_BYTES", 15_000)
    with pytest.raises(InputError, match="too large to keep"):
        history.edit("long", Notebook("", (Writing(text="x" * 15_000),)))
    assert reloaded(history).notebook.cells[0].text == "short"


def test_a_computed_answer_is_stored_but_counts_as_no_edit():
    history = reloaded(written("one"))
    stamp = history.document.stamp
    history.amend(PAPER)
    assert reloaded(history).notebook == PAPER and history.document.stamp == stamp


def test_a_damaged_notebook_is_left_alone_and_a_copy_of_its_last_good_version_opens():
    history, shelf = written("one", "two"), Shelf()
    del history.document.parts[history.versions[-1].names["outline"]]
    shelf.take([], history.document.for_browser(), history.document.parts)
    assert shelf.notebook.cells[0].text == "one" and "could not be opened" in shelf.warning
    assert history.document.id not in [document.id for document in shelf.documents]


@pytest.fixture(autouse=True)
def no_report_preview(monkeypatch):
    """It would run every analysis on each file that is opened."""
    monkeypatch.setattr(running, "summary", lambda blocks: ())


class User:
    def __init__(self, page):
        self.app = AppTest.from_file(ROOT / "app.py", default_timeout=300)
        self.app.session_state["link"] = link = Link(is_open=False)
        self.shelf = link.shelf
        self.shelf.add(PAPER)
        self.app.switch_page(f"pages/{page}.py").run()

    @property
    def titles(self):
        return [entry.title for entry in self.shelf.entries()]

    @property
    def data(self):
        return self.app.session_state["chosen"][Dataset].name

    def press(self, label, place=0):
        assert not [x for x in self.app.button if x.label == label][place].click().run().exception
        return self

    def upload(self, content):
        self.app.file_uploader[0].set_value(("saved.json", content, "application/json")).run()
        assert not self.app.exception
        return self


def test_new_keeps_the_last_notebook_and_delete_asks_first():
    user = User("notebook").press("New")
    assert user.shelf.notebook.is_empty and user.titles == ["Paper"]
    assert user.press("Delete").press("Keep it").titles == ["Paper"]
    assert user.press("Open", 1).shelf.notebook == PAPER
    assert user.press("New").press("Delete").press("Yes, delete it").titles == []


def test_a_version_1_file_leaves_the_notebook_and_the_data_can_be_brought_back():
    user = User("report").upload((ROOT / "tests/export/analysis_version_1.json").read_bytes())
    assert user.data == "Three walks" and user.shelf.notebook == PAPER
    assert any("computed anew" in text.value for text in user.app.markdown)
    assert user.press("Back to my data").data == "US real GDP"


def test_a_refused_file_changes_nothing_and_a_good_one_joins_the_list(monkeypatch):
    user = User("report")
    whole = saved.save(Workspace(load_example("nile")), Notebook("Handout", (Writing(),)))
    monkeypatch.setattr(saved, "MAX_BYTES", len(whole))
    refusals = {
        "damaged": whole[:-50],
        "newer Wavecore": whole.replace(b'"version":%d' % saved.VERSION, b'"version":9', 1),
        "larger than": whole + b" ",
    }
    for reason, content in refusals.items():
        assert reason in user.upload(content).app.error[0].value
        assert (user.data, user.titles) == ("US real GDP", ["Paper"])
    assert user.upload(whole).titles == ["Handout", "Paper"]
