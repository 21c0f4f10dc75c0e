"""One user in Chromium: the waits for a first chart, beside an earlier release in the same run."""

import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.measure import BASELINE, Figure, baseline_release
from tests.browser.driver import ROOT, WINDOW, App, launch, serve

USERS, COLD_STARTS = 7, 3
# The page itself notes the time, since Playwright looks only twice a second after a while.
_WHEN_DRAWN = """() => new Promise(function look(resolve) {
  const line = document.querySelector(".js-plotly-plot .scatterlayer path.js-line");
  if (line) requestAnimationFrame(() => setTimeout(() => resolve(Date.now() / 1000)));
  else setTimeout(look, 20, resolve);
})"""


def _new_tab(browser: Any) -> Any:
    """A tab with nothing cached, once its window has finished opening."""
    page = browser.new_context(viewport=WINDOW).new_page()
    page.wait_for_timeout(1000)
    return page


def _first_chart(page: Any, url: str) -> float:
    """The time at which the Unit root page has its chart."""
    page.goto(f"{url}/unit_root", wait_until="commit")
    return float(page.evaluate(_WHEN_DRAWN))


def _cold_start(browser: Any, folder: Path) -> float:
    page, start = _new_tab(browser), time.time()
    with page.context, serve(cwd=folder) as server:
        return _first_chart(page, server.url) - start


def _visit(browser: Any, url: str) -> tuple[float, float]:
    """The wait on arriving, and the wait on coming back from another page."""
    page, start = _new_tab(browser), time.time()
    with page.context:
        arriving = _first_chart(page, url) - start
        App(page, url).settle().go("Glossary")
        start = time.time()
        page.get_by_test_id("stSidebar").get_by_role("link", name="Unit root").click()
        return arriving, page.evaluate(_WHEN_DRAWN) - start


def run() -> list[Figure]:
    """The two versions take turns, so that a change in the machine's load meets both."""
    with sync_playwright() as playwright, baseline_release() as released:
        browser, folders = launch(playwright, whole=True), (ROOT, released)
        with ExitStack() as running:
            urls = [running.enter_context(serve(cwd=folder)).url for folder in folders]
            _, *visits = [[_visit(browser, url) for url in urls] for _ in range(1 + USERS)]
        colds = [[_cold_start(browser, folder) for folder in folders] for _ in range(COLD_STARTS)]

    def figure(name: str, pairs: list[list[float]], most: float | None = None) -> Figure:
        ours, before = map(median, zip(*pairs, strict=True))
        return Figure(f"First chart, {name}", ours, BASELINE, before, most)

    return [
        figure("in a new browser", [[each[0] for each in pair] for pair in visits], 0.7),
        figure("after a click in the menu", [[each[1] for each in pair] for pair in visits]),
        figure("from starting the server", colds),
    ]
