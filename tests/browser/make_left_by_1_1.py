"""Freeze what Wavecore 1.1 leaves in a browser: python -m tests.browser.make_left_by_1_1 FOLDER.

FOLDER holds that release. Two tabs write a notebook each, on made-up data, and the second is left
in the middle of a word. The file must never be made again with a later release.
"""

import json
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driver import App, launch, serve
from tests.classroom import own_table

DUMP = """async () => {
  const result = (asked) => new Promise((done) => (asked.onsuccess = () => done(asked.result)));
  const database = await result(indexedDB.open("wavecore"));
  const dump = { session: sessionStorage.getItem("wavecore") };
  for (const name of database.objectStoreNames) {
    const store = database.transaction(name).objectStore(name);
    const [keys, values] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
    const plain = (value) => (name === "parts" ? new TextDecoder().decode(value) : value);
    dump[name] = Object.fromEntries(keys.map((key, place) => [key, plain(values[place])]));
  }
  return dump;
}"""


def write(app, title, text):
    app.main.get_by_role("textbox", name="Title").fill(title)
    app.page.keyboard.press("Enter")
    app.settle().click("Add text").main.get_by_role("textbox", name="Text").last.fill(text)
    app.page.keyboard.press("Control+Enter")
    app.settle()


def main(release):
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(cwd=release, env={"PYTHONPATH": release}) as server,
        sync_playwright() as playwright,
    ):
        own_table(1)[:40].to_csv(path := Path(folder, "mine.csv"))
        context = launch(playwright).new_context()
        first = App(context.new_page(), server.url).open("data").upload(path)
        first.go("Energy").choose("Series", "student1b").click("Keep").go("My notebook")
        write(first, "Essay", "Shocks *fade*, at $5 a time.")
        second = App(context.new_page(), server.url).open("notebook").click("New")
        write(second, "Notes", "A second notebook.")
        second.page.keyboard.type(" Still typ")
        second.page.evaluate("dispatchEvent(new Event('pagehide'))")
        dump = json.dumps(second.page.evaluate(DUMP), indent=1)
    Path(__file__).with_name("left-by-1.1.json").write_text(dump + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
