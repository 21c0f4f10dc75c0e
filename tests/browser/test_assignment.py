"""An assignment from start to marks: the lecturer, a student, and the lecturer again."""

import docx
import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.driver import App
from wavecore.export import saved
from wavecore.notebook.own_data import truth


def fill(app, label, text):
    box = app.main.get_by_role("textbox", name=label, exact=True).last
    box.fill(text)
    box.blur()
    return app.settle()


def tick(app, label):
    app.main.get_by_test_id("stRadio").get_by_text(label, exact=True).last.click()
    return app.settle()


def menu(app, label, item):
    app.main.get_by_role("button", name=label).click()
    app.page.get_by_role("menuitem", name=item).click()
    return app.settle()


def download(app, label, folder):
    with app.page.expect_download() as started:
        app.page.get_by_role("button", name=label).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def words(path):
    return "\n".join(paragraph.text for paragraph in docx.Document(path).paragraphs)


def write_assignment(app, folder):
    cell = "Cell 1: Unit root, Series 1 (simulated)"
    menu(fill(app.open("notebook"), "Title", "Week 1"), "Assignment", "Add a student's own data")
    fill(app.click("Add a question"), "Question", r"Is $\rho = 1$ **here**?")
    expect(app.main.locator('[class*="st-key-preview-"] .katex')).to_have_count(1)
    tick(app, "Multiple choice").choose("Check it against", cell)
    app.shows("Choices: A random walk · Stationary").choose("Hide until it is answered", cell)
    app.page.keyboard.press("Escape")
    fill(app.click("Add a question"), "Question", "What is half of 1?")
    fill(tick(app, "A number"), "The right number", "0.5")
    menu(app.click("Done").shows("The result is hidden"), "Assignment", "Hand it out…")
    return download(app, "Save the handout", folder)


def answer(app, handout, folder):
    app.open("report").upload(handout).go("My notebook").shows("not a secure exam")
    fill(app.shows("Type your name"), "Your name or student number", "=17")
    expect(app.main.locator(".js-plotly-plot")).to_have_count(1)
    expect(app.main.get_by_role("button", name="Edit")).to_have_count(0)
    hidden = words(app.download("Word", folder))
    own = saved.load(handout.read_bytes()).notebook.cells[0].own
    tick(app, truth(own, "=17")).click("Commit to this answer").shows("Right.")
    fill(app, "Your answer", "0,7").click("Commit to this answer").shows("The answer is: 0.5")
    expect(app.main).not_to_contain_text("The result is hidden")
    returned = download(app, "Save to hand in", folder)
    headline = saved.load(returned.read_bytes()).notebook.cells[0].result.headline
    assert headline not in hidden and "The result is hidden" in hidden
    app.shows(headline)
    return returned


@pytest.mark.long
def test_a_lecturer_sets_an_assignment_a_student_answers_and_it_is_marked(app, browser, tmp_path):
    handout = write_assignment(app, tmp_path)
    with browser.new_context(viewport=app.page.viewport_size) as context:
        returned = answer(App(context.new_page(), app.url), handout, tmp_path)
    (bad := tmp_path / "essay.txt").write_text("The dog ate it.")
    app.open("marks").upload(returned, bad).shows("1 file marked, 1 not").shows("essay.txt")
    sheet = openpyxl.load_workbook(app.download("Save the spreadsheet", tmp_path), data_only=True)
    name, total, _, first, typed, second, *_ = (cell.value for cell in sheet["Marks"][2])
    assert (name, total, first, typed, second) == ("=17", 1, 1, "0,7", 0)
