"""The lessons, the game and the glossary, in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from wavecore.teaching.lessons import lessons

_DRAWN = "plots => JSON.stringify(plots.map(plot => plot.data))"


class Player:
    """A lesson's moving figure, in the app or in a saved file."""

    def __init__(self, page):
        self.page = page
        self.slider = page.locator(".player input")
        self.sentence = page.locator(".player [aria-live]")
        self.plots = page.locator(".player .js-plotly-plot")
        expect(page.locator(".player-box").last.locator(".trace").first).to_be_attached()

    def drawn(self):
        """The numbers behind its charts, as text."""
        return self.plots.evaluate_all(_DRAWN)

    def hold_at(self, share):
        """Drag the slider to a share of its length, and keep the mouse button down."""
        box = self.slider.bounding_box()
        height = box["y"] + box["height"] / 2
        now = self.slider.evaluate("slider => slider.value / slider.max")
        self.page.mouse.move(box["x"] + 8 + now * (box["width"] - 16), height)
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + 8 + share * (box["width"] - 16), height, steps=4)


def test_the_figure_moves_before_release_and_the_address_then_shares_it(app):
    player = Player(app.open("lessons?lesson=1&growth=0.1&seed=3").page)
    before = player.drawn()
    player.hold_at(1)
    expect(player.sentence).to_contain_text("random walk with drift")
    dragged = player.drawn()
    assert dragged != before and "root=0.8" in app.page.url

    app.page.mouse.up()
    expect(app.page).to_have_url(re.compile(r"root=1\.0&growth=0\.1&seed=3"))
    app.page.reload()
    assert Player(app.page).drawn() == dragged
    app.settle().page.go_back()
    expect(player.sentence).to_contain_text("The half-life is 3.1 periods")


def test_a_lesson_refuses_a_bad_link_follows_the_keyboard_and_gives_feedback(app):
    app.open("lessons?lesson=3&level=2&position=1000000000").shows("its values are from 1 to 64")
    player = Player(app.page)
    slider = app.main.get_by_role("slider", name="Position of the wavelet")
    for _ in range(3):
        slider.press("ArrowRight")
    expect(player.sentence).to_contain_text("At period 31, the later half")
    expect(app.page).to_have_url(re.compile("position=31"))
    expect(slider).to_be_focused()
    app.settle().nudge("Level", "ArrowRight")
    expect(player.sentence).to_contain_text(re.compile("At period 31, .* Level 3"))

    app.main.get_by_text("They all rise").click()
    app.main.get_by_text("Was I right?").click()
    app.shows("Not quite").main.get_by_role("button", name="Play").click()
    expect(player.sentence).not_to_contain_text("At period 31,")


@pytest.mark.parametrize("screen", [(1366, 768), (390, 844)], ids=["laptop", "phone"])
def test_a_lesson_opens_with_its_question_and_picture_on_the_first_screen(app, screen):
    app.page.set_viewport_size(dict(zip(("width", "height"), screen, strict=True)))
    requests = []
    app.page.on("request", lambda request: requests.append(request.url))
    app.page.goto(f"{app.url}/lessons")
    for number, lesson in list(lessons().items())[:3]:
        if number > 1:
            app.main.get_by_role("button", name=f"Next: {lesson.label}.").click()
        expect(app.main.get_by_role("heading", name=lesson.question)).to_be_in_viewport()
        expect(app.page).to_have_url(re.compile(f"lesson={number}&"))
        expect(app.main.get_by_role("group", name=lesson.title)).to_be_visible()
        player = Player(app.page)
        for part in player.slider, player.plots.first, player.sentence:
            expect(part).to_be_in_viewport(ratio=0.99)
    assert [url for url in requests if not url.startswith((app.url, "blob:", "data:"))] == []


def test_a_saved_lesson_moves_with_no_network(app, tmp_path):
    shown = Player(app.open("lessons?lesson=4&root=0.9").page).drawn()
    saved = app.download("Save for a lecture", tmp_path)
    assert saved.name == "Lesson 4 - Energy by scale.html"

    requests, errors = [], []
    app.page.goto("about:blank")
    app.page.context.set_offline(True)
    app.page.on("request", lambda request: requests.append(request.url))
    app.page.on("pageerror", lambda error: errors.append(error))
    app.page.on("console", lambda message: message.type == "error" and errors.append(message))
    app.page.goto(saved.as_uri())
    player = Player(app.page)
    assert player.drawn() == shown
    player.hold_at(1)
    expect(player.sentence).to_contain_text("does not reject")
    assert player.drawn() != shown
    assert requests == [saved.as_uri()]

    app.page.mouse.up()
    player.plots.first.hover()
    with app.page.expect_download() as started:
        app.page.get_by_role("button", name="Save as SVG").first.click()
    assert "Share of the energy" in started.value.path().read_text(encoding="utf-8")
    assert errors == []


def test_the_game_keeps_score_and_the_glossary_searches(app):
    app.open("game?game=5").click("Stationary").shows("Right.").click("Next round")
    app.click("Random walk").shows("of 2")
    app.go("Glossary").main.get_by_role("textbox").fill("pitman")
    app.page.keyboard.press("Enter")
    expect(app.shows("best possible test").main).not_to_contain_text("Bandwidth")
