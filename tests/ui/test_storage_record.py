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
from wavecore.errors import InputError
from wavecore.export import saved
from wavecore.notebook.keeping import keep
from wavecore.notebook.model import Notebook, Writing
from wavecore.ui.charts import ViewSettings
from wavecore.ui.storage import browser as storage
from wavecore.ui.storage import controls as storage_controls
from wavecore.ui.storage import record as records
from wavecore.ui.storage.record import Contents, Record

RECORD_1 = Path(__file__).with_name("browser-record-1.json")
"""The first release's record of ``contents()``, with its parts as text. Never rewrite it."""


def contents():
    table = own_table(1)[:40].astype(object)
    table.iloc[5, 0] = "-"
    upload, data = read_files([File("mine.csv", table.to_csv().encode())])
    kept = keep("energy", Workspace(Dataset(own_table(2)[:40], "quarterly", name="other")))
    notebook = Notebook("Essay", (Writing("Findings", "Shocks fade."), kept))
    settings = {Preparation: Preparation(column="student1b")}
    return Contents(data, settings, notebook, upload, ViewSettings("svg"))


def answer(record, **header):
    header = {"origin": "own", "index": record.index, "problem": "", "unstored": ""} | header
    return records.pack(header, record.parts)


def page(key, request):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=300).switch_page(f"pages/{key}.py")
    app.session_state["link"] = storage.Link(request)
    app.run()
    assert not app.exception, app.exception[0].value
    return app


def answered(key, message):
    return page(key, storage.Request(received=bytearray(message), is_answered=True))


def warnings(app):
    return " ".join(warning.value for warning in app.warning).replace("\\", "")


def test_a_record_of_the_first_release_opens_whole():
    stored = json.loads(RECORD_1.read_bytes())
    record = Record(stored["index"], {name: x.encode() for name, x in stored["parts"].items()})
    opened, (file,) = records.read(record), records.read_upload(record).files
    assert opened.data.frame["student1b"].tolist() == own_table(1)["student1b"][:40].tolist()
    assert opened.settings[Preparation].column == "student1b" and opened.view.image == "svg"
    text, kept = opened.notebook.cells
    assert (text.text, kept.work.data.name) == ("Shocks fade.", "other")
    assert file.content.startswith(b"date,student1a") and file.name == "mine.csv"
    assert [guess.option for guess in file.guesses if guess.question] == ["dash"]


def test_files_and_their_open_questions_come_back_as_they_were():
    record = records.write(before := contents())
    assert records.read_upload(record) == before.upload
    assert records.read(record).data.questions == before.data.questions != ()


@pytest.mark.parametrize("key", EXAMPLES)
def test_restored_data_are_equal_and_need_not_be_sent_again(key):
    record = records.write(Contents(load_example(key), {Preparation: EXAMPLES[key].preparation}))
    opened = records.read(record)
    assert (opened.data.frame.index == load_example(key).frame.index).all()
    assert records.write(opened) == record


def test_an_edit_changes_one_small_part_and_only_the_notebook_counts_as_work():
    first = records.write(before := contents())
    setting = records.write(replace(before, settings={}), first)
    text = records.write(replace(before, notebook=replace(before.notebook, title="New")), first)
    for record in setting, text:
        assert set(record.parts) - set(first.parts) == {record.index["outline"]}
    assert setting.index["work"] == first.index["work"] != text.index["work"]


def test_the_notebook_is_kept_when_the_data_in_use_are_too_large(monkeypatch):
    large = Dataset(pd.DataFrame({"a": 0.125}, range(1, 50_000)), "undated", name="large")
    first, too_large = records.write(contents()), replace(contents(), data=large, settings={})
    monkeypatch.setattr(saved, "MAX_BYTES", 100_000)
    assert records.write(too_large) is None
    opened = records.read(records.write_what_fits(too_large, None))
    assert (opened.lost, opened.notebook.title) == ("large", "Essay")

    heavy = Notebook(cells=(keep("energy", Workspace(large)),))
    opened = records.read(records.write_what_fits(replace(too_large, notebook=heavy), first))
    assert (opened.lost, opened.data.name, opened.notebook.title) == ("large", "mine.csv", "Essay")


def test_one_changed_digit_is_noticed():
    value = str(own_table(2).iloc[0, 0]).encode()
    header, parts = records.unpack(answer(records.write(contents())).replace(value, value[::-1]))
    with pytest.raises(InputError, match="damaged"):
        records.read(Record(header["index"], parts))


def test_no_result_is_drawn_until_the_browser_answers_or_the_user_goes_on(monkeypatch):
    monkeypatch.setattr(storage_controls, "PATIENCE_SECONDS", 0)
    app = page("energy", storage.Request())
    assert not app.main.markdown and "has not yet said" in warnings(app)
    app.button[0].click().run()
    assert app.main.markdown and "does not keep your work" in warnings(app)
    assert not app.get("bidi_component")


@pytest.mark.parametrize(
    ("message", "said"),
    [
        (b"nonsense", "could not be restored"),
        (answer(Record({}, {}), origin="gone"), "no longer holds that work"),
        (answer(Record({}, {}), unstored="big.csv"), "“big.csv” could not be kept"),
    ],
)
def test_an_example_takes_the_place_of_work_only_with_a_warning(message, said):
    app = answered("energy", message)
    assert said in warnings(app) and load_example("gdp").name in warnings(app)
    assert said in warnings(app.switch_page("pages/data.py").run())
    assert app.session_state["link"].record is None, "the example would be stored"


def test_work_from_a_newer_release_is_refused_with_the_remedy(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(saved, "VERSION", saved.VERSION + 1)
        record = records.write(contents())
    assert "Update Wavecore" in warnings(answered("energy", answer(record)))


def test_text_still_being_typed_is_offered_back_unless_the_notebook_has_it():
    record = records.write(contents())
    assert answered("glossary", answer(record, typed="Shocks")).code[0].value == "Shocks"
    assert not answered("glossary", answer(record, typed="Shocks fade.")).code


def test_the_data_set_aside_while_a_cell_is_changed_are_the_ones_stored():
    app = answered("notebook", answer(records.write(contents())))
    next(button for button in app.button if button.label == "Change").click().run()
    assert app.session_state["chosen"][Dataset].name == "other"
    again = answered("energy", answer(app.session_state["link"].record))
    assert again.session_state["chosen"][Dataset].name == "mine.csv"
    assert "You were changing a cell" in warnings(again)


def test_forgetting_drops_this_browsers_results_and_no_others():
    def results_of(browser, number):
        before = set(cache._results)
        record = records.write(Contents(Dataset(own_table(number), "quarterly"), {}))
        return answered("energy", answer(record, browser=browser)), set(cache._results) - before

    (app, own), (_, others) = results_of("one", 801), results_of("another", 802)
    assert own and others
    next(x for x in app.sidebar.button if x.label.startswith("Yes")).click().run()
    assert not any(map(cache.is_cached, own)) and all(map(cache.is_cached, others))
    assert app.session_state["chosen"][Dataset] is load_example("gdp")
