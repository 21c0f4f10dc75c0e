"""Thirty users at once, each with a file of their own, over repeated rounds."""

import time

import numpy as np
import psutil

from benchmarks.measure import Figure
from tests.browser.driver import serve
from tests.classroom import User, lesson

USERS, ROUNDS = 30, 8


def run() -> list[Figure]:
    with serve() as server:

        def waits(first: int, count: int) -> list[float]:
            users = lesson(server.url, range(first, first + count))
            return [wait for user in users for wait in user.waits]

        def one_by_one(first: int) -> list[float]:
            return [wait for number in range(first, first + 3) for wait in waits(number, 1)]

        waits(1000, 1)
        alone, together, memory = one_by_one(1001), [], []
        for number in range(ROUNDS):
            together += waits(USERS * number, USERS)
            memory.append(psutil.Process(server.pid).memory_info().rss / 2**20)
        with User(server.url) as busy:
            busy.choose("simulation_lab", "Table", "Bašta (2015), Table 2: Power")
            busy.press("simulation_lab", "Rerun the table")
            time.sleep(5)
            beside = one_by_one(1004)
            busy.visit("glossary")
    (usual, worst), (lone, lone_worst) = (np.percentile(x, [50, 95]) for x in (together, alone))
    return [
        Figure(f"{USERS} users: median wait for a page", usual, "one user", lone),
        Figure(f"{USERS} users: 95th percentile", worst, "one user", lone_worst),
        Figure(
            f"Server memory after round {ROUNDS}",
            memory[-1],
            f"round {ROUNDS - 3}",
            memory[-4],
            1.1,
            "MB",
        ),
        Figure(
            "Mean wait beside another user's study",
            float(np.mean(beside)),
            "no study",
            float(np.mean(alone)),
            2,
        ),
    ]
