"""Seeded random edits, tabs, reloads and restarts, against the rule that no stored text disappears.

Both real ends take part: the script on Chromium's IndexedDB, and the server's ``Link``. The
test carries their messages in place of Streamlit, so it can lose and delay them. For a longer run,
set WAVECORE_RANDOM_SEEDS to a number of seeds.
"""

import base64
import os
import random
import re

import pytest

from wavecore.notebook.model import Notebook, Writing
from wavecore.ui.storage.documents import digest
from wavecore.ui.storage.link import Link, script

ADDRESS = "http://127.0.0.1:1/"  # Playwright answers for it, so nothing is connected to.
STEPS = 120
DELIVER = """async (message) => {
  const storage = await import("./storage.js");
  window.said ??= [];
  const data = message && Uint8Array.from(atob(message), (letter) => letter.charCodeAt(0));
  if (data) storage.default({ data, setTriggerValue: (...event) => said.push(event) });
  await storage.inTurn(() => {});
  return said.splice(0);
}"""


def words(*notebooks):
    return {word for book in notebooks for word in re.findall(r"word\d+", repr(book.cells))}


def all_words(history):
    return words(*map(history.read, range(len(history.versions))))


class Tab:
    def __init__(self, context):
        self.page = context.new_page()
        self.reload()

    def reload(self):
        self.page.goto(ADDRESS)
        self.restart()

    def restart(self):
        self.link, self.on_the_way, self.unconfirmed = Link(waits=True), [], set()
        self.settle()

    def send(self):
        message = base64.b64encode(self.link.message()).decode()
        self.on_the_way += self.page.evaluate(DELIVER, message)

    def hear(self):
        events, self.on_the_way = self.on_the_way + self.page.evaluate(DELIVER, None), []
        for event, said in events:
            if event == "lacks":
                self.link.held = set()
            else:
                self.link.hear(said)
                self.link.receive()
        return bool(events)

    def settle(self):
        for _ in range(10):
            self.send()
            if not self.hear():
                assert not self.link.is_waiting
                return
        pytest.fail("the two ends never agree")


class User:
    """``stored`` are the words that reached the browser. The user removes some on purpose."""

    def __init__(self, context, rng):
        self.context, self.rng, self.tabs, self.count = context, rng, [Tab(context)], 0
        self.stored, self.undone, self.deleted = set(), set(), set()

    def step(self):
        tab, actions = self.rng.choice(self.tabs), [self.edit] * 8
        actions += [self.choose, self.new, self.undo, self.delete, self.open_tab, self.close_tab]
        self.rng.choice([*actions, Tab.reload, Tab.restart])(tab)
        if tab in self.tabs:
            self.carry(tab, self.rng.choice(["lost", "unanswered", "late", "all", "all"]))

    def carry(self, tab, how):
        if how == "all" or tab.link.is_waiting:
            tab.settle()
        elif how == "lost":
            tab.link.message()
            return
        else:
            tab.send()
            is_incomplete = any(event == "lacks" for event, _ in tab.on_the_way)
            if how == "unanswered":
                tab.on_the_way.clear()
            if is_incomplete:
                return
        self.stored |= tab.unconfirmed

    def edit(self, tab):
        self.count += 1
        history, word = tab.link.shelf.open, f"word{self.count}"
        history.edit("the new cell", history.notebook.added(Writing(text=word)))
        tab.unconfirmed.add(word)

    def choose(self, tab):
        if entries := tab.link.shelf.entries():
            tab.link.shelf.choose(self.rng.choice(sorted(entries, key=lambda x: x.title)).id)

    def new(self, tab):
        tab.link.shelf.add(Notebook())

    def undo(self, tab):
        history = tab.link.shelf.open
        if (place := history.neighbour(-1)) is not None:
            self.undone |= words(history.notebook) - words(history.read(place))
            history.go_to(place, lambda notebook: notebook)

    def delete(self, tab):
        if (history := tab.link.shelf.open).versions and self.rng.random() < 0.5:
            self.deleted |= all_words(history)
            tab.link.shelf.delete(history.document.id)

    def open_tab(self, tab):
        if len(self.tabs) < 3:
            self.tabs.append(Tab(self.context))

    def close_tab(self, tab):
        if len(self.tabs) > 1:
            self.tabs.remove(tab)
            tab.page.close()


def respond(route):
    if route.request.url.endswith(".js"):
        route.fulfill(body=script(), content_type="text/javascript")
    else:
        route.fulfill(body="<!doctype html>", content_type="text/html")


@pytest.mark.parametrize("seed", range(int(os.environ.get("WAVECORE_RANDOM_SEEDS", "1"))))
def test_no_stored_text_disappears_and_every_tab_catches_up(browser, seed):
    with browser.new_context() as context:
        context.route("**/*", respond)
        user = User(context, random.Random(seed))
        for _ in range(STEPS):
            user.step()
        for tab in user.tabs * 2:
            user.carry(tab, "all")

        visit, histories = Tab(context), {}
        for entry in visit.link.shelf.entries():
            visit.link.shelf.choose(entry.id)
            visit.settle()
            histories[entry.id] = visit.link.shelf.open
    owed = user.stored - user.deleted
    assert len(owed) > 10
    assert owed - user.undone <= words(*(history.notebook for history in histories.values()))
    assert owed <= set().union(*map(all_words, histories.values()))
    for shown in (tab.link.shelf.open for tab in user.tabs if tab.link.shelf.open.versions):
        assert shown.notebook == histories[shown.document.id].notebook


def test_large_data_that_are_refused_do_not_shut_out_a_notebook(browser):
    refuse_large_parts = """const put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = function (value, key) {
      if (value.length > 100_000) throw new DOMException("", "QuotaExceededError");
      return put.call(this, value, key);
    };"""
    with browser.new_context() as context:
        context.route("**/*", respond)
        context.add_init_script(refuse_large_parts)
        tab, large = Tab(context), bytes(200_000)
        tab.link.work.rewrite({"name": "large.csv"}, {digest(large): large})
        tab.link.shelf.add(Notebook("Essay"))
        tab.settle()
        assert tab.link.problem == "full"
        tab.reload()
        assert tab.link.shelf.notebook.title == "Essay"
        assert [each["name"] for each in tab.link.rescued] == ["large.csv"]
