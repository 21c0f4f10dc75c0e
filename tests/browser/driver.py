"""A server on loopback, and a browser that uses it as a person would."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from playwright.sync_api import TimeoutError as TimedOut
from playwright.sync_api import expect

ROOT = Path(__file__).resolve().parents[2]
expect.set_options(timeout=60_000)
# Streamlit closes an open list at any scroll. A fold that is still sliding open scrolls, and so
# does the focus on a box at the window's edge. The browser reports a scroll in the next frame.
COME_TO_REST = """async (element) => {
  const frame = () => new Promise(requestAnimationFrame);
  const moves = (animation) =>
    animation.playState === "running" && animation.effect.target.contains(element);
  do await frame(); while (document.getAnimations().some(moves));
  element.scrollIntoView({ block: "center", behavior: "instant" });
  await frame();
  await frame();
}"""

# Counts the page's runs, and notes when the latest one started or ended.
WATCH_RUNS = """() => {
  if (window.runs) return runs.changes;
  window.runs = { changes: 0, since: performance.now(), idle: 0 };
  const note = () => Object.assign(runs, { since: performance.now(), idle: 0 }).changes++;
  const watched = { subtree: true, attributeFilter: ["data-test-script-state"] };
  new MutationObserver(note).observe(document, watched);
  return 0;
}"""
# No signal says that no further run is coming. So the page must stay still for a moment, and for
# three idle turns of the browser, which take longer on a busy machine.
IS_AT_REST = f"""(call) => {{
  ({WATCH_RUNS})();
  if (runs.call !== call) Object.assign(runs, {{ call, since: performance.now(), idle: 0 }});
  const state = document.querySelector('[data-testid="stApp"]')?.dataset.testScriptState;
  if (state !== "notRunning" || document.body.textContent.includes("has not yet said whether")) {{
    return false;
  }}
  requestIdleCallback(() => runs.idle++, {{ timeout: 500 }});
  return runs.idle >= 3 && performance.now() - runs.since > 120;
}}"""
WINDOW = {"width": 1366, "height": 768}
WAVECORE = [sys.executable, "-m", "wavecore", "--no-browser", "--port"]


def find_chromium(*, whole=False):
    """Unless a ``whole`` browser is wanted, the shell without windows, which costs a third less."""
    names = ["chromium", "chromium-browser", "google-chrome", "chrome"]
    names += ["/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"]
    names += [r"C:\Program Files\Google\Chrome\Application\chrome.exe"]
    names.insert(len(names) if whole else 0, "chromium-headless-shell")
    return os.environ.get("WAVECORE_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def launch(playwright, *, whole=False):
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    # Without a graphics card, Chromium would emulate one, at great cost.
    return playwright.chromium.launch(
        executable_path=find_chromium(whole=whole), args=[*quiet, "--disable-gpu"]
    )


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serve(command=None, cwd=ROOT, env=None, port=None):
    """Start a fresh server, and yield its process with the address as ``.url``.

    ``command`` is given the port as its last argument. With no ``port``, a free one is taken.
    """
    command, port = command or WAVECORE, port or free_port()
    environment = os.environ | {"STREAMLIT_SERVER_HEADLESS": "true"} | (env or {})
    # Streamlit prints a page's traceback on standard output, where a benchmark prints its table.
    process = subprocess.Popen([*command, str(port)], cwd=cwd, env=environment, stdout=2)
    process.url = f"http://127.0.0.1:{port}"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        for _ in range(1200):
            try:
                direct.open(f"{process.url}/_stcore/health", timeout=2).close()
                break
            except OSError:
                assert process.poll() is None, "the server stopped"
                time.sleep(0.1)
        yield process
    finally:
        with suppress(psutil.NoSuchProcess):
            for child in psutil.Process(process.pid).children(recursive=True)[::-1]:
                with suppress(psutil.NoSuchProcess):
                    child.kill()
        process.kill()
        process.wait()


class App:
    """One user's tab. ``page`` is Playwright's, and ``main`` the page's body."""

    def __init__(self, page, url):
        self.page, self.url = page, url
        self.main = page.get_by_test_id("stMain")
        page.set_default_timeout(60_000)

    def settle(self):
        """Wait until the script has stopped and stayed stopped, and check that it did not fail."""
        self.page.wait_for_function(IS_AT_REST, arg=time.time(), polling=30, timeout=180_000)
        expect(self.main.locator("h1")).to_be_visible()
        expect(self.page.get_by_test_id("stException")).to_have_count(0, timeout=1000)
        return self

    @contextmanager
    def delayed_run(self):
        """Settle after an action that reaches the server only after a pause, if at all."""
        before = self.page.evaluate(WATCH_RUNS)
        yield
        with suppress(TimedOut):
            changed = "before => window.runs?.changes !== before"
            self.page.wait_for_function(changed, arg=before, polling=30, timeout=3000)
        self.settle()

    def open(self, address=""):
        """Load an address. The new session brings back this tab's work."""
        self.page.goto(f"{self.url}/{address}")
        return self.settle()

    def go(self, label):
        """Follow the menu, which keeps the session."""
        self.page.get_by_test_id("stSidebar").get_by_role("link", name=label).click()
        expect(self.page).to_have_title(f"{label} · Wavecore")
        return self.settle()

    def click(self, label):
        self.main.get_by_role("button", name=label).first.click()
        return self.settle()

    def expand(self, label):
        self.main.locator("summary").filter(has_text=label).first.click()
        return self.settle()

    def choose(self, label, option):
        """Pick an option of a select box."""
        return self.pick(self.main.get_by_role("combobox", name=label).first, option).settle()

    def pick(self, box, option):
        box.evaluate(COME_TO_REST)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        return self

    def upload(self, *paths):
        with self.delayed_run():
            self.main.locator("input[type=file]").first.set_input_files(list(paths))
            expect(self.main).to_contain_text(Path(paths[0]).suffix)
        return self

    def chart(self, name):
        """The figure that a page showed under this name."""
        key = "".join(c if c.isascii() and (c.isalnum() or c in "_-") else "-" for c in name)
        return self.main.locator(f".st-key-{key} .js-plotly-plot")

    def drawn(self, name):
        """The numbers behind a figure, as text."""
        plot = self.chart(name)
        expect(plot.locator(".main-svg").first).to_be_visible()
        return plot.evaluate("plot => JSON.stringify(plot.data)")

    def nudge(self, label, key):
        """Move a slider with an arrow key."""
        with self.delayed_run():
            self.main.get_by_role("slider", name=label).first.press(key)
        return self

    def tab(self, label):
        self.main.get_by_role("tab", name=label).click()
        return self

    def download(self, label, folder):
        with self.page.expect_download() as started:
            self.main.get_by_role("button", name=label).first.click()
        started.value.save_as(path := folder / started.value.suggested_filename)
        return path

    def shows(self, text):
        expect(self.main).to_contain_text(text)
        return self

    def screenshot(self, path):
        """The whole page, which scrolls inside its own frame."""
        size = self.page.viewport_size
        height = self.main.evaluate("element => element.scrollHeight")
        self.page.set_viewport_size({"width": size["width"], "height": height})
        self.page.wait_for_timeout(1500)
        self.page.screenshot(path=path)
        self.page.set_viewport_size(size)
