import json
from dataclasses import replace

import docx
import pytest
from playwright.sync_api import expect

from tests.browser.site import Tab
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import load_example
from wavecore.export import saved
from wavecore.notebook.keeping import keep
from wavecore.notebook.model import Notebook, PaperTable, Question, Writing

MARKUP = "<img src=x.png onerror=alert(1)> ![x](x.png) <script>alert(1)</script> $a^2$ **b**"


def cell(app, number):
    return app.main.locator('[class*="st-key-cell-"]').nth(number - 1)


def press(app, number, label):
    cell(app, number).get_by_role("button", name=label).first.click()
    return app.settle()


def answer_box(app):
    return app.main.get_by_role("textbox", name="Your answer").first


def wait_until_stored(app, text):
    Tab(app.page, app.url).has_stored(text)


def words(path):
    return "\n".join(paragraph.text for paragraph in docx.Document(path).paragraphs)


def open_file(app, path):
    app.main.locator("input[type=file]").set_input_files(path)
    return app


@pytest.fixture
def handout(tmp_path):
    data = replace(load_example("nile"), name=MARKUP)
    cells = Writing(MARKUP, MARKUP), keep("energy", Workspace(data)), Question(MARKUP), PaperTable()
    path = tmp_path / "handout.json"
    path.write_bytes(saved.save(Workspace(data), Notebook(MARKUP, cells)))
    return path


@pytest.mark.long
def test_results_are_kept_repeated_changed_and_gathered(app, tmp_path):
    app.open("unit_root")
    title, button = app.main.locator("h1"), app.main.get_by_role("button", name="Keep")
    assert button.first.bounding_box()["y"] < title.bounding_box()["y"] + 30
    app.click("Keep").shows("Kept").choose("Series", "Real investment").go("My notebook")
    expect(cell(app, 1)).to_contain_text("Real GDP, log")

    press(app, 1, "Repeat")
    dialog = app.page.get_by_role("dialog")
    app.pick(dialog.get_by_role("combobox"), "Unemployment")
    dialog.locator("button", has_text="Add to the notebook").click()
    expect(cell(app, 2)).to_contain_text("Unemployment, ")

    press(app.settle(), 2, "Change").shows("You are changing cell 2")
    app.choose("Transformation", "Difference").click("Update the cell")
    expect(cell(app, 2)).to_contain_text("Unemployment, changes")
    press(app, 2, "More").page.get_by_role("menuitem", name="Move up").click()
    expect(cell(app, 1)).to_contain_text("Unemployment, changes")
    press(app.settle(), 2, "Delete").shows("Cell 2 was deleted")
    app.main.locator(".st-key-notice").get_by_role("button", name="Undo").click()
    expect(cell(app, 2)).to_contain_text("Real GDP, log")

    app.settle().click("Add a unit-root table")
    lines = app.download("Table for LaTeX", tmp_path).read_text(encoding="utf-8").splitlines()
    first, second = (line for line in lines if "1959–2009" in line)
    assert "Unemployment, changes" in first and "Real GDP, log" in second
    app.settle().go("Unit root").shows("Real investment, log")


@pytest.mark.long
def test_a_student_answers_a_handout_and_hands_it_in(app, handout, tmp_path):
    requests = []
    app.page.on("request", lambda request: requests.append(request.url))
    app.page.on("dialog", lambda dialog: requests.append("a script ran"))
    open_file(app.open("report"), handout).shows("Its cells are in My notebook").settle()
    app.go("My notebook")
    for number in (1, 2, 3):
        expect(cell(app, number)).to_contain_text(MARKUP)
    expect(app.main.locator("img, .katex")).to_have_count(0)

    # The click on Word is also what ends the typing.
    answer_box(app).fill("First thoughts")
    assert "First thoughts" in words(app.download("Word", tmp_path))

    # So is a click in the menu.
    answer_box(app.settle()).fill("On reflection")
    app.go("Report and save").go("My notebook")
    expect(answer_box(app)).to_have_value("On reflection")

    # A pause is enough for the text to be kept, and the typing goes on where it stopped.
    answer_box(app).fill("Second")
    wait_until_stored(app, "Second")
    app.page.keyboard.type(" thoughts")
    wait_until_stored(app, "Second thoughts")
    app.open("notebook")
    expect(answer_box(app)).to_have_value("Second thoughts")
    stored = json.loads(app.download("Save", tmp_path).read_bytes())
    assert stored["notebook"]["cells"][2]["answer"] == "Second thoughts"

    app.page.goto(app.settle().download("HTML", tmp_path).as_uri())
    expect(app.page.locator("h1")).to_have_text(MARKUP)
    expect(app.page.locator("figure .main-svg").first).to_be_visible()
    assert not [url for url in requests if "x.png" in url or url == "a script ran"]
