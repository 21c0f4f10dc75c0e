import os

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import WINDOW, App, find_chromium, launch, serve
from tests.fred_server import fred_server


@pytest.fixture(scope="package")
def browser():
    """It ends with the package, since its event loop would stop other tests from starting one."""
    if not find_chromium():
        reason = "no Chromium found: install it, or set WAVECORE_CHROMIUM to its path"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server():
    with fred_server() as fred, serve(env=fred.env) as process:
        yield process


@pytest.fixture
def app(browser, server):
    """A new user of the server that the browser tests share."""
    context = browser.new_context(viewport=WINDOW)
    yield App(context.new_page(), server.url)
    context.close()
