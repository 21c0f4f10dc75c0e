"""The main path in Firefox and in WebKit, the engine of Safari.

Run with: python start.py test -m other_browsers tests/test_other_browsers.py
"""

import base64
import io
import os
import shutil
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path

import docx
import pytest
from selenium import webdriver
from selenium.common import exceptions
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from tests.browser.driver import WINDOW, serve
from wavecore.data.examples import load_example

pytestmark = pytest.mark.other_browsers

# MiniBrowser asks where to save a download, in a window that no driver can reach. So in WebKit
# the page fetches what the link points to.
CATCH_DOWNLOAD = """HTMLAnchorElement.prototype.click = async function () {
  const reader = new FileReader();
  reader.onload = () => (window.caught = reader.result.split(",")[1]);
  reader.readAsDataURL(await (await fetch(this.href)).blob());
};"""


def program(*names, required=False):
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        (pytest.fail if required and os.environ.get("CI") else pytest.skip)(f"needs {names[0]}")
    return found


@contextmanager
def firefox(downloads):
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr", "firefox")
    options.add_argument("-headless")
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(downloads))
    with webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver"))) as driver:

        def download(press):
            press()
            WebDriverWait(driver, 120).until(
                lambda _: [x.suffix for x in downloads.iterdir() if x.stat().st_size] == [".docx"]
            )
            return next(downloads.glob("*.docx")).read_bytes()

        yield driver, download


@contextmanager
def webkit(downloads):
    path, xvfb = program("WebKitWebDriver", required=True), program("Xvfb", required=True)
    with ExitStack() as running:
        command = [xvfb, "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1400x900x24"]
        screen = running.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        running.callback(screen.terminate)
        # Without a graphics card, WebKit would emulate one.
        env = {
            "DISPLAY": f":{int(screen.stdout.readline())}",
            "WEBKIT_DISABLE_COMPOSITING_MODE": "1",
        }
        options = webdriver.WebKitGTKOptions()
        options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser")))
        options.add_argument("--automation")
        service = webdriver.WebKitGTKService(path, env=os.environ | env)
        driver = running.enter_context(webdriver.WebKitGTK(options, service))

        def download(press):
            driver.execute_script(CATCH_DOWNLOAD)
            press()
            caught = WebDriverWait(driver, 120).until(
                lambda _: driver.execute_script("return window.caught")
            )
            return base64.b64decode(caught)

        yield driver, download


class Tab:
    def __init__(self, driver):
        self.driver = driver
        passing = [exceptions.StaleElementReferenceException, exceptions.NoSuchElementException]
        passing += [exceptions.ElementClickInterceptedException]
        self.wait = WebDriverWait(driver, 180, 0.5, passing)

    def until(self, condition):
        try:
            return self.wait.until(condition)
        except exceptions.TimeoutException:
            pytest.fail(f"The page stays at: {self.driver.find_element(By.TAG_NAME, 'body').text}")

    def find(self, path):
        return self.until(lambda driver: driver.find_element(By.XPATH, path))

    def shows(self, text):
        self.find(f"//*[@data-testid='stMain'][contains(., '{text}')]")
        self.find("//*[@data-test-script-state='notRunning']")

    def click(self, kind, label):
        path = f"//{kind}[not(@disabled)][.//p[. = '{label}']]"
        self.until(lambda driver: driver.find_element(By.XPATH, path).click() is None)

    def has_chart(self):
        self.until(lambda driver: driver.find_element(By.CSS_SELECTOR, ".scatterlayer .js-line"))


@pytest.fixture(scope="module")
def server():
    with serve() as process:
        yield process


@pytest.mark.parametrize("browser", [firefox, webkit])
def test_upload_answer_keep_reload_and_export(browser, server, tmp_path):
    load_example("nile").frame.set_axis(["My river"], axis=1).to_csv(tmp_path / "river.csv")
    (downloads := tmp_path / "downloads").mkdir()
    with browser(downloads) as (driver, download):
        driver.set_window_size(**WINDOW)
        tab = Tab(driver)
        driver.get(f"{server.url}/data")
        tab.find("//input[@type='file']").send_keys(str(tmp_path / "river.csv"))
        tab.shows("In use: river.csv")

        tab.click("a", "Unit root")
        tab.shows("Does this series have a unit root?")
        tab.has_chart()
        answer = tab.find("//*[@data-testid='stMain']//h4").text
        tab.click("button", "Keep")
        tab.shows("Kept")

        tab.click("a", "My notebook")
        tab.shows("Word")
        # On a busy machine, WebKit can take seconds to finish writing to its storage.
        tab.until(lambda _: "notebook" in driver.execute_script("return sessionStorage.wavecore"))
        driver.refresh()
        tab.shows("My river")
        tab.has_chart()

        word = docx.Document(io.BytesIO(download(lambda: tab.click("button", "Word"))))
    assert answer and answer in "\n".join(paragraph.text for paragraph in word.paragraphs)
    assert word.inline_shapes
