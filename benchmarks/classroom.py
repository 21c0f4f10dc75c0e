"""Thirty users at once, each with their own file, beside an earlier release in the same run."""

import sys
from contextlib import ExitStack
from itertools import count, islice
from typing import Any

import numpy as np
import psutil

from benchmarks.measure import BASELINE, Figure, baseline_release
from tests.browser.driver import ROOT, serve
from tests.classroom import lesson
from wavecore.simulation.executors import usable_cores

USERS, ROUNDS = 30, 3
SERVERS = max(2, usable_cores())


class _Class:
    """Rounds of users at one address. Every user has new data, so no result is shared."""

    def __init__(self, server: Any) -> None:
        self.server, self.numbers = server, count()
        self.users: dict[str, list[Any]] = {}

    def round(self, name: str, size: int, *, unfolded: bool = False) -> None:
        numbers = list(islice(self.numbers, size))
        self.users.setdefault(name, []).extend(lesson(self.server.url, numbers, unfolded=unfolded))

    def percentile(self, name: str, waits: str, percent: int) -> float:
        pooled = [wait for user in self.users[name] for wait in getattr(user, waits)]
        return float(np.percentile(pooled, percent))

    def megabytes(self) -> float:
        """The resident memory of the largest server."""
        family = psutil.Process(self.server.pid).children()
        return float(max(process.memory_info().rss for process in family) / 2**20)


def run() -> list[Figure]:
    """The two versions take turns, so that a change in the machine's load meets both."""
    command = [sys.executable, "-m", "wavecore", "--no-browser", f"--servers={SERVERS}", "--port"]
    with baseline_release() as released, ExitStack() as running:
        both = [_Class(running.enter_context(serve(command, each))) for each in (ROOT, released)]
        for users in both:
            users.round("importing and compiling", SERVERS, unfolded=True)
        for name, size in [("alone", 1)] * 3 + [("class", USERS)] * ROUNDS:
            for users in both:
                users.round(name, size)
        for users in both:
            users.round("unfolded", USERS, unfolded=True)
        memory, memory_before = (users.megabytes() for users in both)

    def wait(title: str, name: str, waits: str, percent: int, most: float | None = None) -> Figure:
        ours, before = (users.percentile(name, waits, percent) for users in both)
        point = "median" if percent == 50 else f"{percent}th percentile"
        return Figure(f"{title}, {point}", ours, BASELINE, before, most)

    crowd = f"{USERS} users, {SERVERS} servers"
    return [
        wait(f"{crowd}: answer and figure", "class", "answers", 50),
        wait(f"{crowd}: answer and figure", "class", "answers", 95, most=1),
        wait(f"{crowd}: page as it opens", "class", "waits", 95),
        wait(f"{crowd}: page with every fold open", "unfolded", "waits", 95),
        wait("One user: answer and figure", "alone", "answers", 50),
        Figure("Memory of a server", memory, BASELINE, memory_before, 1, unit="MB"),
    ]
