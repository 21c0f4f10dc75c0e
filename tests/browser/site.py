"""A server that can be restarted or cut off, and tabs that look into their browser's storage."""

import sys
import time
from contextlib import closing, contextmanager

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.browser.driver import App, serve
from tests.browser.relay import Relay

# With small limits, a small file is too large, and ordinary work comes back in several pieces.
# Figures are left out, since loading Plotly would take most of the time. With "?slow" in the
# address, the first one takes a while and cannot be interrupted.
LAUNCHER = """
import sys
import time
import streamlit
from streamlit.web import cli
from wavecore.export import saved
from wavecore.ui.storage import link
saved.MAX_BYTES, link.PIECE_BYTES = 2**18, 2**13
def chart(*figure, **options):
    steps = streamlit.session_state.setdefault("slow steps", [])
    assert steps != ["begun"], "two runs of one session overlap"
    if "slow" in streamlit.query_params and not steps:
        streamlit.text("A slow step")
        steps.append("begun")
        time.sleep(3)
        steps.append("ended")
streamlit.plotly_chart = chart
cli.main(["run", "app.py", "--server.disconnectedSessionTTL=0", "--server.port", sys.argv[1]])
"""
RECORDS = """change => new Promise((resolve) => {
  const opening = indexedDB.open("wavecore");
  opening.onsuccess = () => {
    const transaction = opening.result.transaction(["records", "parts"], "readwrite");
    const [records, parts] = ["records", "parts"].map((name) => transaction.objectStore(name));
    const [all, names] = [records.getAll(), parts.getAllKeys()];
    all.onsuccess = () => all.result.forEach((record) => eval(change));
    opening.result.close();
    transaction.oncomplete = () => resolve({ records: all.result, parts: names.result });
  };
})"""
HOLDS = """async ([text, names]) => {
  const result = (asked) => new Promise((done) => (asked.onsuccess = () => done(asked.result)));
  const database = await result(indexedDB.open("wavecore"));
  const store = database.transaction("parts").objectStore("parts");
  const parts = await (names ? Promise.all(names.map((name) => result(store.get(name))))
    : result(store.getAll()));
  database.close();
  return parts.some((part) => new TextDecoder().decode(part).includes(text));
}"""
CELLS = """() => [...document.querySelectorAll('[class*="st-key-cell-"]')]
  .flatMap((x) => [x.innerText, ...[...x.querySelectorAll("textarea")].map((box) => box.value)])
  .join(" ")"""


class Site:
    """A server that can be restarted, behind a cable that can be pulled."""

    def __init__(self, running):
        self._running, self._command = running, [sys.executable, "-c", LAUNCHER]
        self._process = running.enter_context(serve(self._command))
        self._port = int(self._process.url.rpartition(":")[2])
        self.cable = running.enter_context(closing(Relay(self._port)))
        self.url = f"http://127.0.0.1:{self.cable.port}"

    def restart(self):
        self._process.kill()
        self._process.wait()
        self._process = self._running.enter_context(serve(self._command, port=self._port))


class Tab(App):
    """``heard`` holds every message from the server."""

    def __init__(self, page, url):
        super().__init__(page, url)
        self.heard, self.socket = [], None
        page.on("websocket", self._listen)

    def _listen(self, socket):
        self.socket = socket
        socket.on("framereceived", self._hear)

    def _hear(self, frame):
        self.heard.append(frame)

    def was_sent(self, text):
        return any(text.encode() in frame for frame in self.heard)

    def runs(self):
        """The session's id, for each run of a page."""
        messages = map(ForwardMsg.FromString, self.heard)
        return [x.new_session.initialize.session_id for x in messages if x.HasField("new_session")]

    def stored(self, change=""):
        """The browser's records and the names of their parts. ``change`` runs on each record."""
        return self.page.evaluate(RECORDS, change)

    def until(self, condition):
        """Poll through the page, which lets Playwright deliver its events."""
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, f"it never happened on: {self.main.inner_text()}"
            self.page.wait_for_timeout(150)
        return self

    def reload(self):
        self.stored()  # This waits for any write that has begun.
        self.page.reload()
        return self.settle()

    def load(self, path):
        self.main.locator("input[type=file]").first.set_input_files(path)
        return self.shows(f"{path.name}.").settle()

    def has_series(self, name):
        return self.shows(f"{name}, ")

    def in_sidebar(self, opener, button):
        self.page.get_by_role("button", name=opener).click()
        self.page.get_by_role("button", name=button).click()
        return self

    def write(self, text):
        """Add a text cell, and hand its text over."""
        self.click("Add text").main.get_by_role("textbox", name="Text").last.fill(text)
        self.page.keyboard.press("Control+Enter")
        return self.has_stored(text).settle()

    def has_stored(self, text):
        return self.until(lambda: self.page.evaluate(HOLDS, [text, None]))

    def has_text(self, text):
        """In a cell, whether or not that is open for typing."""
        return self.until(lambda: text in self.page.evaluate(CELLS))

    def dialog(self):
        self.main.get_by_role("button", name="Open").first.click()
        expect(dialog := self.page.get_by_role("dialog")).to_contain_text("Your notebooks")
        self.settle()
        return dialog

    def entry(self, title):
        return self.dialog().locator('[class*="st-key-entry-"]').filter(has_text=title)

    @contextmanager
    def losing_its_session(self):
        """What happens inside must end the session. The tab must get a new one with no click."""
        before = self.runs()[-1]
        self.heard.clear()
        yield
        self.until(lambda: set(self.runs()) - {before})
        self.settle()
