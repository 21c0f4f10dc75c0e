"""The user's work and notebooks outlive the session, in a real browser."""

import json
import random
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.driver import find_chromium
from tests.browser.site import CELLS, HOLDS, Site, Tab
from tests.classroom import own_table
from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.export import saved
from wavecore.notebook.model import Notebook, Question

EXAMPLE = "Real GDP"
PLANT = """async (dump) => {
  sessionStorage.setItem("wavecore", dump.session);
  const opening = indexedDB.open("wavecore", 1);
  opening.onupgradeneeded = () => ["records", "parts", "facts"].forEach((name) => {
    const store = opening.result.createObjectStore(name);
    for (const [key, value] of Object.entries(dump[name])) {
      store.put(name === "parts" ? new TextEncoder().encode(value) : value, key);
    }
  });
  await new Promise((done) => (opening.onsuccess = done));
}"""


@pytest.fixture(scope="module")
def site(browser):
    with ExitStack() as running:
        yield Site(running)


@pytest.fixture(scope="module")
def context(browser):
    """Shared for its cache of Streamlit's scripts, which cost more to load than most tests do."""
    with browser.new_context(viewport={"width": 1280, "height": 900}) as shared:
        yield shared


@pytest.fixture
def tab(context, site):
    """In a browser that holds nothing of the site."""
    tools = context.new_cdp_session(page := context.new_page())
    kinds = "cookies,indexeddb,local_storage"
    tools.send("Storage.clearDataForOrigin", {"origin": site.url, "storageTypes": kinds})
    tools.send("Storage.overrideQuotaForOrigin", {"origin": site.url})
    yield Tab(page, site.url)
    for each in context.pages:
        each.close()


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


@pytest.mark.long
def test_data_and_settings_survive_a_reload_a_disconnection_and_a_restart(tab, site, file):
    tab.open("data")
    assert len(tab.runs()) == 1, "a new browser was asked for its work"
    tab.load(file(1)).go("Energy")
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


@pytest.mark.long
def test_tabs_keep_their_own_work_on_plain_http_and_after_the_browser_closes(
    browser, site, file, tmp_path
):
    url = site.url.replace("127.0.0.1", "classroom.test")
    flags = ["--host-resolver-rules=MAP classroom.test 127.0.0.1", "--no-proxy-server"]
    flags.append("--disable-gpu")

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
        second.reload().shows("file4.csv.")
        assert len(second.stored()["records"]) == 2

    with launch() as context:
        third = Tab(context.new_page(), url).open("data")
        third.shows("a copy of your work on “file4.csv”")
        third.in_sidebar("Earlier data", "file3.csv · ").shows("file3.csv.")


@pytest.mark.long
def test_unfinished_text_is_offered_back_until_the_user_decides(tab, site, tmp_path):
    work = Workspace(Dataset(own_table(5), "quarterly", name="five"))
    notebook = Notebook("My essay", (Question("Do shocks fade?"), Question("How fast?")))
    (path := tmp_path / "essay.json").write_bytes(saved.save(work, notebook))
    tab.open("report").main.locator("input[type=file]").first.set_input_files(path)
    tab.shows("Opened").go("My notebook")
    undo = tab.main.get_by_role("button", name="Undo").first
    expect(undo).to_be_disabled()
    answers = tab.main.get_by_role("textbox", name="Your answer")
    answers.first.fill("They do.")
    answers.last.click()
    expect(undo).to_be_enabled()
    # The first edit ends the notice of the opening, which must not take the cursor with it.
    tab.settle()
    expect(answers.last).to_be_focused(timeout=5000)
    # Text that an input method is still composing is never sent, however long the pause.
    unfinished = {"text": "Within a ye", "selectionStart": 11, "selectionEnd": 11}
    tab.page.context.new_cdp_session(tab.page).send("Input.imeSetComposition", unfinished)
    expect(answers.last).to_have_value("Within a ye")
    tab.reload().shows("How fast?").shows("You were still typing")
    expect(answers.first).to_have_value("They do.")

    go_offline(tab.click("Add text"), site)
    later = Tab(tab.page.context.new_page(), site.url)
    tab.shows("You were still typing").page.close()
    expect(later.open("notebook").main.locator("code")).to_have_text("Within a ye")
    later.click("Add it to my notebook").has_stored("Within a ye").reload().has_text("Within a ye")
    expect(later.main).not_to_contain_text("You were still typing")


@pytest.mark.long
def test_new_and_open_add_a_notebook_and_only_delete_removes_one(tab, site):
    tab.page.add_init_script("navigator.storage.persist = async () => !(window.asked = true)")
    tab.open("notebook").write("My paper").shows("has not agreed to keep them for good")
    assert tab.page.evaluate("window.asked")
    tab.click("New").write("A letter").reload().has_text("A letter")
    tab.entry("My paper").get_by_role("button", name="Open").click()
    go_offline(tab.has_text("My paper").settle(), site)
    assert "My paper" not in tab.click("Undo").page.evaluate(CELLS)
    tab.reload().click("Redo").has_text("My paper")

    tab.entry("A letter").get_by_role("button", name="Delete").click()
    assert all(record["index"]["parts"] for record in tab.settle().stored()["records"])
    tab.page.get_by_role("button", name="Yes, delete it").click()
    tab.until(lambda: any(x["index"].get("deleted") for x in tab.stored()["records"]))
    expect(tab.reload().entry("Untitled")).to_contain_text("My paper")


def test_an_older_tab_catches_up_and_cannot_bring_older_text_back(tab, site):
    context = tab.page.context
    older = Tab(context.new_page(), site.url).open("notebook")
    tab.open("notebook").write("First")
    older.has_text("First").settle().write("Second")
    tab.has_text("Second").shows("First")

    older.page.evaluate("Object.defineProperty(document, 'hidden', { value: true })")
    tab.settle().write("Third")
    older.page.get_by_text("Show every detail").click()
    assert "Third" not in older.settle().page.evaluate(CELLS)
    tab.page.close()
    Tab(context.new_page(), site.url).open("notebook").has_text("Third")


def test_two_tabs_that_edit_at_once_keep_both_versions_and_say_so(tab, site):
    tab.open("notebook").write("Shared")
    other = Tab(tab.page.context.new_page(), site.url).open("notebook")
    other.page.evaluate("Object.defineProperty(document, 'hidden', {value: 1, configurable: true})")
    tab.write("Mine")
    other.write("Theirs").page.evaluate(
        "delete document.hidden; document.dispatchEvent(new Event('visibilitychange'))"
    )
    other.shows("changed here and in another tab at once").has_text("Theirs")
    tab.settle().has_text("Mine").entry("second version").get_by_role("button").first.click()
    tab.has_text("Theirs").has_text("Shared")


def test_all_that_release_1_1_left_in_a_browser_opens(tab, site):
    tab.page.goto(f"{site.url}/_stcore/health")
    tab.page.evaluate(PLANT, json.loads(Path(__file__).with_name("left-by-1.1.json").read_bytes()))
    tab.open("notebook").has_text("A second notebook.").shows("A second notebook. Still typ")
    tab.settle().entry("Essay").get_by_role("button", name="Open").click()
    tab.has_text("Shocks *fade*, at $5 a time.").has_text("student1b").settle().write("Added")
    tab.reload().has_text("Added").has_text("Shocks *fade*")
    expect(tab.entry("")).to_contain_text(["Essay", "Notes"])
    tab.page.keyboard.press("Escape")
    tab.go("Energy").has_series("student1b").go("Data").shows("mine.csv.")


@pytest.mark.long
def test_no_text_is_lost_in_a_random_use_of_the_app(tab, site):
    """``test_random_use.py`` makes far more steps, and also loses and delays messages."""
    rng, tabs, written = random.Random(0), [tab.open("notebook")], []
    steps = ["write"] * 4 + ["new", "reload", "tab", "close", "offline"]
    for step in ["write", *rng.sample(steps, len(steps))]:
        one = rng.choice(tabs).settle()
        if step == "write":
            written.append(f"word{len(written)}")
            one.write(written[-1])
        elif step == "new" and one.page.evaluate(CELLS):
            one.click("New")
        elif step == "reload":
            one.reload()
        elif step == "offline":
            go_offline(one, site)
        elif step in ("tab", "close"):
            tabs.append(Tab(one.page.context.new_page(), site.url).open("notebook"))
            if step == "close":
                tabs.remove(one)
                one.page.close()
    last = tabs[-1].settle()
    indexes = [record["index"] for record in last.stored()["records"]]
    present = [index["versions"][index["at"]]["names"]["outline"] for index in indexes]
    assert all(last.page.evaluate(HOLDS, [word, present]) for word in written)


def test_forgetting_needs_a_second_click_and_empties_every_tab(tab, site, file):
    tab.open("notebook").write("Private").go("Data").load(file(6))
    other = Tab(tab.page.context.new_page(), site.url).open("data").shows("file6.csv.")
    other.page.get_by_role("button", name="Forget my data").click()
    assert len(other.settle().stored()["records"]) == 3
    other.page.get_by_role("button", name="Yes, delete them").click()
    for each in tab, other:
        each.shows("are forgotten").settle().heard.clear()
    assert tab.stored() == {"records": [], "parts": []}
    assert not [x for x in tab.page.context.cookies() if x["name"] == "wavecore-browser"]
    tab.go("Data").shows(EXAMPLE).reload().shows(EXAMPLE)
    assert not tab.was_sent("student6")


def test_a_click_during_a_slow_step_is_followed_after_it_and_not_beside_it(tab, site):
    tab.page.goto(f"{site.url}/energy?slow")
    tab.shows("A slow step").go("Unit root").shows("Order of integration")


def test_with_storage_off_the_page_says_so_and_an_open_tab_keeps_its_work(tab, site, file):
    refuse = "IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError'); }"
    tab.page.add_init_script(refuse)
    tab.open("data").shows("does not let Wavecore store anything").load(file(7))
    tab.go("My notebook").click("Add text").main.get_by_label("Text", exact=True).fill("In memory")
    go_offline(tab.go("Data"), site)
    tab.shows("file7.csv.").shows("does not let Wavecore store anything")
    expect(tab.go("My notebook").has_text("In memory").main).not_to_contain_text("still typing")


def test_work_too_large_to_keep_is_named_before_and_after_a_reload(tab, file):
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(2000, 8))).add_prefix("wide")
    tab.open("data").load(file(8, table)).shows("too large to keep")
    tab.reload().shows("Your latest work on “file8.csv” could not be kept")
    tab.load(file(9))
    expect(tab.main).not_to_contain_text("could not be kept")


def test_a_full_storage_is_reported_and_older_work_does_not_pass_for_the_latest(tab, site, file):
    tools = tab.page.context.new_cdp_session(tab.page)
    tools.send("Storage.overrideQuotaForOrigin", {"origin": site.url, "quotaSize": 250_000})
    table = pd.DataFrame(np.random.default_rng(1).normal(size=(1400, 8))).add_prefix("wide")
    tab.open("data").load(file(10)).load(file(11, table)).shows("storage is full")
    tab.settle().go("My notebook").click("Add text")
    tab.main.get_by_label("Text", exact=True).fill("Hm")
    tab.go("Data").reload().shows("“file11.csv” could not be kept").shows("file10.csv.")
    # The text is in the notebook if that still fitted, and is offered back if not.
    tab.go("My notebook").shows("Hm").shows("“file11.csv” could not be kept")


def test_damaged_work_is_left_as_it_is_and_only_an_old_copy_is_pruned(tab, file):
    tab.open("data").load(file(12))
    (damaged,) = tab.stored("parts.put(new Uint8Array(9), record.index.outline)")["records"]
    tab.reload().shows("could not be restored").load(file(14))
    assert damaged in tab.stored()["records"]

    tab.stored("""
        const copy = (id, changes) => records.put({ ...record, id, ...changes }, id);
        const daysAgo = (days) => Date.now() - days * 864e5;
        copy("old copy", { changed: daysAgo(31) });
        copy("recent copy", { changed: daysAgo(29) });
        copy("only copy", { changed: daysAgo(31), index: { ...record.index, work: ["x"] } });
    """)
    tab.choose("Series", "student14b")
    left = {record["id"] for record in tab.stored()["records"]}
    assert "old copy" not in left and {"recent copy", "only copy"} < left
