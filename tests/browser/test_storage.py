"""The user's work outlives the session, in a real browser."""

import sys
import time
from contextlib import ExitStack, closing, contextmanager

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.browser.driver import App, find_chromium, serve
from tests.browser.relay import Relay
from tests.classroom import own_table
from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.export import saved
from wavecore.notebook.model import Notebook, Question

# With small limits, a small file is too large, and ordinary work comes back in several pieces.
# Figures are left out, since loading Plotly would take most of the time. With "?slow" in the
# address, the first one takes a while and cannot be interrupted.
LAUNCHER = """
import sys
import time
import streamlit
from streamlit.web import cli
from wavecore.export import saved
from wavecore.ui.storage import browser as storage
saved.MAX_BYTES, storage.PIECE_BYTES = 2**18, 2**13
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
EXAMPLE = "Real GDP"
RECORDS = """change => new Promise((resolve) => {
  const opening = indexedDB.open("wavecore");
  opening.onsuccess = () => {
    const transaction = opening.result.transaction(["records", "parts"], "readwrite");
    const [records, parts] = ["records", "parts"].map((name) => transaction.objectStore(name));
    const [all, names] = [records.getAll(), parts.getAllKeys()];
    all.onsuccess = () => all.result.forEach((record) => eval(change));
    transaction.oncomplete = () => resolve({ records: all.result, parts: names.result });
  };
})"""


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
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, "it never happened"
            self.page.wait_for_timeout(50)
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

    @contextmanager
    def losing_its_session(self):
        """What happens inside must end the session. The tab must get a new one with no click."""
        before = self.runs()[-1]
        self.heard.clear()
        yield
        self.until(lambda: set(self.runs()) - {before})
        self.settle()


@pytest.fixture(scope="module")
def site(browser):
    with ExitStack() as running:
        yield Site(running)


@pytest.fixture
def tab(browser, site):
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        yield Tab(context.new_page(), site.url)


@pytest.fixture
def file(tmp_path):
    def write(number, table=None):
        path = tmp_path / f"file{number}.csv"
        (own_table(number) if table is None else table).to_csv(path)
        return path

    return write


def go_offline(tab, site):
    """This server drops a session as soon as it is disconnected, so any absence is a long one."""
    socket = tab.socket
    with tab.losing_its_session(), site.cable.unplugged():
        tab.until(socket.is_closed)


def test_data_and_settings_survive_a_reload_a_disconnection_and_a_restart(tab, site, file):
    tab.open("data").load(file(1)).go("Energy")
    value = str(own_table(1).iloc[7, 0])
    tab.heard.clear()
    tab.choose("Series", "student1b").has_series("student1b")
    assert len(tab.runs()) == 1 and not tab.was_sent(f"{value},"), "the data were sent again"

    tab.heard.clear()
    tab.reload().has_series("student1b")
    assert not tab.was_sent(EXAMPLE) and not tab.was_sent("a copy of your work")
    assert len(tab.runs()) > 2, "the work came in one piece"

    go_offline(tab, site)
    tab.has_series("student1b")
    assert not tab.was_sent(EXAMPLE)
    tab.choose("Series", "student1a").has_series("student1a")

    with tab.losing_its_session():
        site.restart()
    tab.has_series("student1a")
    assert not tab.was_sent(EXAMPLE)
    assert len(tab.stored()["records"]) == 1 and tab.page.url == f"{site.url}/energy"


def test_tabs_keep_their_own_work_on_plain_http_and_after_the_browser_closes(
    browser, site, file, tmp_path
):
    url = site.url.replace("127.0.0.1", "classroom.test")
    flags = ["--host-resolver-rules=MAP classroom.test 127.0.0.1", "--no-proxy-server"]

    def launch():
        return browser.browser_type.launch_persistent_context(
            tmp_path / "profile", executable_path=find_chromium(), args=flags
        )

    with launch() as context:
        first = Tab(context.new_page(), url).open("data").load(file(3))
        assert not first.page.evaluate("isSecureContext")
        # Like a duplicated tab, a window opened by a page gets a copy of its sessionStorage.
        with context.expect_page() as opened:
            first.page.evaluate("void window.open(location.href)")
        second = Tab(opened.value, url).shows("a copy of your work on “file3.csv”").settle()
        second.load(file(4))
        first.reload().shows("file3.csv.")
        expect(first.main).not_to_contain_text("a copy")
        assert len(second.stored()["records"]) == 2

    with launch() as context:
        third = Tab(context.new_page(), url).open("data")
        third.shows("a copy of your work on “file4.csv”")
        third.in_sidebar("Earlier work", "Open a copy here").shows("file3.csv.")


def test_the_notebook_survives_a_reload_and_unfinished_text_is_offered_back(tab, tmp_path):
    work = Workspace(Dataset(own_table(5), "quarterly", name="five"))
    notebook = Notebook("My essay", (Question("Do shocks fade?"), Question("How fast?")))
    (path := tmp_path / "essay.json").write_bytes(saved.save(work, notebook))
    tab.open("report").main.locator("input[type=file]").first.set_input_files(path)
    tab.shows("Opened").go("My notebook")
    answers = tab.main.get_by_role("textbox", name="Your answer")
    answers.first.fill("They do.")
    answers.last.click()
    tab.settle()
    # Text that an input method is still composing is never sent, however long the pause.
    unfinished = {"text": "Within a ye", "selectionStart": 11, "selectionEnd": 11}
    tab.page.context.new_cdp_session(tab.page).send("Input.imeSetComposition", unfinished)
    tab.reload().shows("How fast?").shows("You were still typing")
    expect(answers.first).to_have_value("They do.")
    expect(tab.main.locator("code")).to_have_text("Within a ye")


def test_forgetting_needs_a_second_click_and_empties_every_tab(tab, site, file):
    tab.open("data").load(file(6))
    other = Tab(tab.page.context.new_page(), site.url).open("data").shows("file6.csv.")
    other.page.get_by_role("button", name="Forget my data").click()
    assert len(other.settle().stored()["records"]) == 2
    other.page.get_by_role("button", name="Yes, delete them").click()
    for each in tab, other:
        each.shows("are forgotten").settle().heard.clear()
    assert tab.stored() == {"records": [], "parts": []}
    tab.go("Data").shows(EXAMPLE).reload().shows(EXAMPLE)
    assert not tab.was_sent("student6")


def test_a_click_during_a_slow_step_is_followed_after_it_and_not_beside_it(tab, site):
    tab.page.goto(f"{site.url}/energy?slow")
    tab.shows("A slow step").go("Unit root").shows("as I(1)")


def test_with_storage_off_the_page_says_so_and_an_open_tab_keeps_its_work(tab, site, file):
    refuse = "IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError'); }"
    tab.page.add_init_script(refuse)
    tab.open("data").shows("does not let Wavecore store anything").load(file(7))
    go_offline(tab, site)
    tab.shows("file7.csv.").shows("does not let Wavecore store anything")


def test_work_too_large_to_keep_is_named_before_and_after_a_reload(tab, file):
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(2000, 8))).add_prefix("wide")
    tab.open("data").load(file(8, table)).shows("too large to keep")
    tab.reload().shows("Your latest work on “file8.csv” could not be kept")
    tab.load(file(9))
    expect(tab.main).not_to_contain_text("could not be kept")


def test_a_full_storage_is_reported_and_older_work_does_not_pass_for_the_latest(tab, site, file):
    tools = tab.page.context.new_cdp_session(tab.page)
    tools.send("Storage.overrideQuotaForOrigin", {"origin": site.url, "quotaSize": 100_000})
    table = pd.DataFrame(np.random.default_rng(1).normal(size=(1200, 8))).add_prefix("wide")
    tab.open("data").load(file(10)).load(file(11, table)).shows("storage is full")
    tab.settle().reload().shows("“file11.csv” could not be kept").shows("file10.csv.")


def test_damaged_work_is_left_as_it_is_and_only_an_old_copy_is_pruned(tab, file):
    tab.open("data").load(file(12))
    (damaged,) = tab.stored("parts.put(new Uint8Array(9), record.index.datasets[0])")["records"]
    tab.reload().shows("could not be restored").load(file(14))
    assert damaged in tab.stored()["records"]

    tab.stored("""
        const old = { ...record, used: Date.now() - 31 * 864e5, changed: 1 };
        records.put({ ...old, id: "old copy" }, "old copy");
        records.put({ ...old, id: "recent copy", used: record.used - 29 * 864e5 }, "recent copy");
        records.put({ ...old, id: "only copy", index: { ...old.index, work: ["x"] } }, "only copy");
    """)
    tab.choose("Series", "student14b")
    left = {record["id"] for record in tab.stored()["records"]}
    assert "old copy" not in left and {"recent copy", "only copy"} < left
