"""A phone, 390 pixels wide, used with a finger."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import COME_TO_REST, App

OVERFLOWING = """tables => tables.filter(table =>
  [table, ...table.querySelectorAll("div, table")].some(x => x.scrollWidth > x.clientWidth + 1)
).length"""


@pytest.fixture(scope="module")
def phone(browser, server):
    size = {"width": 390, "height": 800}
    context = browser.new_context(viewport=size, has_touch=True, is_mobile=True)
    yield App(context.new_page(), server.url).open("variability")
    context.close()


def swipe(page, x, y, across, up):
    session = page.context.new_cdp_session(page)
    for step in range(11):
        point = {"x": x + across * step / 10, "y": y - up * step / 10}
        kind = "touchMove" if step else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        page.wait_for_timeout(30)
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_a_swipe_over_a_chart_scrolls_the_page_and_cuts_no_dates(phone):
    chart = phone.chart("The series")
    chart.evaluate(COME_TO_REST)
    box = chart.locator(".nsewdrag").bounding_box()
    before = phone.main.evaluate("main => main.scrollTop")
    swipe(phone.page, box["x"] + 30, box["y"] + box["height"] - 10, across=80, up=150)
    assert phone.settle().main.evaluate("main => main.scrollTop") > before + 50
    expect(phone.main.get_by_role("textbox", name="From")).to_have_value("")
    header = phone.page.get_by_test_id("stHeader")
    expect(header).not_to_have_css("background-color", "rgba(0, 0, 0, 0)")


def test_a_wide_table_is_not_clipped(phone):
    tables = phone.expand("Which swings have changed?").main.get_by_test_id("stTable")
    expect(tables.first).to_be_visible()
    assert tables.evaluate_all(OVERFLOWING) == 0


def test_the_from_box_cuts_the_sample(phone):
    box = phone.main.get_by_role("textbox", name="From")
    box.fill("1990")
    box.press("Enter")
    phone.shows("1990Q2 to 2009Q3")
