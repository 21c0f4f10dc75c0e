"""Pages take turns.

Python runs one thread at a time, and thirty pages that fight for it take about twice as long in
all as thirty in a queue. A page that outlasts its turn carries on beside the next, so slow work
never blocks the queue.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

TURN_SECONDS = 1.0

_changed = threading.Condition()
_queue: list[object] = []
_ends = 0.0


@contextmanager
def turn() -> Iterator[None]:
    global _ends
    ticket = object()
    with _changed:
        _queue.append(ticket)
        while _queue[0] is not ticket:
            if _queue[1] is ticket and time.monotonic() >= _ends:
                del _queue[0]
            else:
                _changed.wait(TURN_SECONDS / 4)
        _ends = time.monotonic() + TURN_SECONDS
    try:
        yield
    finally:
        with _changed:
            if _queue and _queue[0] is ticket:
                del _queue[0]
                _ends = time.monotonic() + TURN_SECONDS
                _changed.notify_all()
