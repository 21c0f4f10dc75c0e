"""Progress of long work, without a callback in every signature.

Loops run through ``steps``. Whoever wants to see them wraps the call in ``watching``. Loops
nest: an inner loop fills the current step of the outer one.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass
class _Watch:
    """A listener, and the part of the whole that the innermost running loop fills."""

    listener: Callable[[float], None]
    start: float = 0.0
    width: float = 1.0


_watch: ContextVar[_Watch | None] = ContextVar("watch", default=None)


@contextmanager
def watching(listener: Callable[[float], None]) -> Iterator[None]:
    """Call ``listener`` with the share of the work done. It may raise to stop the work."""
    token = _watch.set(_Watch(listener))
    try:
        yield
    finally:
        _watch.reset(token)


def pulse() -> None:
    """Report no advance, so that a listener can stop work that is only waiting."""
    if watch := _watch.get():
        watch.listener(watch.start)


def steps(items: Collection[T]) -> Iterator[T]:
    """Yield ``items``, reporting each as an equal step."""
    watch = _watch.get()
    if watch is None:
        yield from items
        return
    start, width = watch.start, watch.width
    try:
        for position, item in enumerate(items):
            watch.start, watch.width = start + width * position / len(items), width / len(items)
            watch.listener(watch.start)
            yield item
    finally:
        watch.start, watch.width = start, width
