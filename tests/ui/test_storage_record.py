"""What is handed to the browser, and what the server makes of its answer."""

import json
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

from tests.classroom import own_table
from tests.conftest import ROOT
from wavecore.analyses import cache
from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.data.preparation import Preparation
from wavecore.data.uploads import File, read_files
from wavecore.export import saved
from wavecore.notebook.keeping import keep
from wavecore.notebook.model import Notebook
from wavecore.ui.charts import ViewSettings
from wavecore.ui.storage import controls, record
from wavecore.ui.storage.documents import Document, join, pack, unpack
from wavecore.ui.storage.link import Link, Reply
from wavecore.ui.storage.record import Contents, Printing

RECORD_1 = Path(__file__).with_name("browser-record-1.json")
"""The first release's record of a tab, with its parts as text. Never rewrite it."""


def contents():
    table = own_table(1)[:40].astype(object)
    table.iloc[5, 0] = "-"
    upload, data = read_files([File("mine.csv", table.to_csv().encode())])
    settings = {Preparation: Preparation(column="student1b")}
    return Contents(data, settings, upload, ViewSettings("svg"), printing=Printing("Li", "Letter"))


def reply(written=None, **header):
    """What a browser says to a new session, if it holds the ``written`` work."""
    document = Document("work")
    if written:
        document.rewrite(*written)
        header = {"work": document.for_browser() | {"origin": "own"}} | header
    usual = {"order": 0, "wantedWork": "own", "wantedNotebook": None, "isPersistent": False}
    usual |= {"problem": "", "earlier": [], "rescued": [], "notebooks": []}
    return pack(usual | header, document.parts)


def page(key, link):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=300).switch_page(f"pages/{key}.py")
    app.session_state["link"] = link
    app.run()
    assert not app.exception, app.exception[0].value
    return app


def answered(key, message, **about):
    return page(key, Link(waits=True, reply=Reply("", len(message), bytearray(message)), **about))


def warnings(app):
    return " ".join(warning.value for warning in app.warning).replace("\\", "")


def test_a_record_of_the_first_release_opens_whole():
    stored = json.loads(RECORD_1.read_bytes())
    index, parts = stored["index"], {name: x.encode() for name, x in stored["parts"].items()}
    (opened, notices), (file,) = record.read(index, parts), record.read_upload(index, parts).files
    assert opened.data.frame["student1b"].tolist() == own_table(1)["student1b"][:40].tolist()
    assert opened.settings[Preparation].column == "student1b" and opened.view.image == "svg"
    text, kept = join(index, parts).notebook.cells
    assert (text.text, kept.work.data.name, notices) == ("Shocks fade.", "other", [])
    assert file.content.startswith(b"date,student1a") and file.name == "mine.csv"
    assert [guess.option for guess in file.guesses if guess.question] == ["dash"]


def test_files_and_their_open_questions_come_back_as_they_were():
    written = record.write(before := contents())
    opened, _ = record.read(*written)
    assert record.read_upload(*written) == before.upload and opened.printing == before.printing
    assert opened.data.questions == before.data.questions != ()


@pytest.mark.parametrize("key", EXAMPLES)
def test_restored_data_are_equal_and_need_not_be_sent_again(key):
    written = record.write(Contents(load_example(key), {Preparation: EXAMPLES[key].preparation}))
    opened, _ = record.read(*written)
    assert (opened.data.frame.index == load_example(key).frame.index).all()
    assert record.write(opened)[0]["datasets"] == written[0]["datasets"]


def test_a_changed_setting_sends_one_small_part_and_each_message_has_its_own_order():
    link, before = Link(), contents()
    link.work.rewrite(*record.write(before))
    first, _ = unpack(link.message())
    link.work.rewrite(*record.write(replace(before, settings={}), link.work.parts))
    second, parts = unpack(link.message())
    assert list(parts) == [link.work.index["outline"]]
    assert [header["documents"][0]["order"] for header in (first, second)] == [1, 2]


def test_data_that_are_too_large_are_named_and_the_settings_kept(monkeypatch):
    large = Dataset(pd.DataFrame({"a": 0.125}, range(1, 50_000)), "undated", name="large")
    monkeypatch.setattr(saved, "MAX_BYTES", 100_000)
    opened, _ = record.read(*record.write(replace(contents(), data=large, settings={})))
    assert (opened.lost, opened.view.image) == ("large", "svg")


def test_one_changed_digit_is_noticed_and_the_damaged_work_is_not_written_over():
    value = str(own_table(1).iloc[0, 1]).encode()
    message = reply(record.write(contents())).replace(value, value[::-1])
    app = answered("glossary", message)
    assert "could not be restored" in warnings(app) or "cannot be read" in warnings(app)
    assert app.session_state["chosen"][Dataset].name != "mine.csv"
    assert app.session_state["link"].work.id != unpack(message)[0]["work"]["id"]


def test_one_unreadable_setting_is_named_and_blocks_nothing_else(monkeypatch):
    outline = saved.outline

    def with_a_bad_setting(*arguments):
        whole, datasets = outline(*arguments)
        whole["work"]["settings"]["unit_root"]["alpha"] = "high"
        return whole, datasets

    with monkeypatch.context() as patch:
        patch.setattr(saved, "outline", with_a_bad_setting)
        index, parts = record.write(contents())
    app = answered("glossary", reply((index | {"view": 7}, parts)))
    assert "alpha" in warnings(app)
    assert app.session_state["chosen"][Preparation].column == "student1b"


def test_no_result_is_drawn_until_the_browser_answers_or_the_user_goes_on(monkeypatch):
    monkeypatch.setattr(controls, "PATIENCE_SECONDS", 0)
    app = page("energy", Link(waits=True))
    assert not app.main.markdown and "has not yet said" in warnings(app)
    app.button[0].click().run()
    assert app.main.markdown and "does not keep your work" in warnings(app)
    assert not app.get("bidi_component")


@pytest.mark.parametrize(
    ("message", "said"),
    [
        (b"nonsense", "could not be restored"),
        (reply(work={"origin": "gone"}), "no longer holds that work"),
        (reply(rescued=[{"key": "", "kind": "work", "name": "big"}]), "“big” could not be kept"),
    ],
    ids=["damaged", "gone", "unstored"],
)
def test_an_example_takes_the_place_of_work_only_with_a_warning(message, said):
    app = answered("glossary", message)
    assert said in warnings(app) and load_example("gdp").name in warnings(app)
    assert said in warnings(app.switch_page("pages/data.py").run())
    assert not app.session_state["link"].documents, "the example would be stored"


def test_work_from_a_newer_release_is_refused_with_the_remedy(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(saved, "VERSION", saved.VERSION + 1)
        written = record.write(contents())
    assert "Update Wavecore" in warnings(answered("glossary", reply(written)))


def test_the_data_set_aside_while_a_cell_is_changed_are_the_ones_stored():
    app = answered("glossary", reply(record.write(contents())))
    other = Workspace(Dataset(own_table(2)[:40], "quarterly", name="other"))
    (link := app.session_state["link"]).shelf.add(Notebook("", (keep("energy", other),)))
    app.switch_page("pages/notebook.py").run()
    next(button for button in app.button if button.label == "Change").click().run()
    assert app.session_state["chosen"][Dataset].name == "other"
    again = answered("glossary", reply((link.work.index, link.work.parts)))
    assert again.session_state["chosen"][Dataset].name == "mine.csv"
    assert "You were changing a cell" in warnings(again)


def test_forgetting_drops_this_browsers_results_and_no_others():
    def results_of(browser, number):
        before = set(cache._results)
        written = record.write(Contents(Dataset(own_table(number), "quarterly"), {}))
        return answered("energy", reply(written), browser=browser), set(cache._results) - before

    (app, own), (_, others) = results_of("one", 801), results_of("another", 802)
    assert own and others
    app.session_state["link"].is_open = False  # No browser is there to confirm it.
    next(x for x in app.sidebar.button if x.label.startswith("Yes")).click().run()
    assert not any(map(cache.is_cached, own)) and all(map(cache.is_cached, others))
    assert app.session_state["chosen"][Dataset] is load_example("gdp")
