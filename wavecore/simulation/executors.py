"""Where a study's cells run: in this process, in local workers, or on a Dask cluster."""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    wait,
)
from contextlib import contextmanager, suppress
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias

from wavecore import checks
from wavecore.errors import InputError
from wavecore.progress import pulse, steps
from wavecore.simulation.cells import Cell, Outcome, run_cell
from wavecore.simulation.checkpoint import Checkpoint

if TYPE_CHECKING:
    from distributed import Client

Where: TypeAlias = "Executor | Client | str | int | None"

LOG = logging.getLogger("wavecore")
MAX_WORKERS = 256
_CONNECT_SECONDS = 10
_MOST_SUBMITTED = 1024
_CHECK_SECONDS = 2.0
"""How long no cell may finish before a cluster is asked whether it has workers."""
_GOING_ON = "The cluster is at work, and the study goes on."


class WorkersLostError(InputError):
    """The workers went away before the study was finished."""


class _Cluster(Executor):
    """A Dask client as an executor that can tell why nothing finishes."""

    def __init__(self, client: "Client") -> None:
        self.client = client

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self.client.get_executor(pure=False).submit(fn, *args, **kwargs)

    def hindrance(self) -> str:
        """What is being waited for, if anything. A closed cluster raises ``OSError``."""
        if self.client.status != "running":
            raise ConnectionError("The client is not connected.")
        address = self.client.scheduler.address
        try:
            if self.client.sync(self.client.scheduler.ncores, callback_timeout=_CONNECT_SECONDS):
                return ""
        except TimeoutError:
            return f"Waiting for the Dask scheduler at {address}, which does not answer."
        return (
            f"Waiting for a worker to join the Dask cluster at {address}, which has none. Start "
            f"one with: dask worker {address}"
        )


def _start_worker(owner: int) -> None:
    """Give way to other work, and end with the process that asked, even if that is killed."""
    import psutil

    def follow() -> None:
        with suppress(psutil.NoSuchProcess):
            psutil.Process(owner).wait()
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(10)


class _LocalPool(Executor):
    """A loky pool whose work cannot be cancelled, only ended with its workers.

    loky fails on a cancelled future when it shuts down, and would then leave the workers running.
    """

    def __init__(self, pool: Executor) -> None:
        self.pool = pool

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future = self.pool.submit(fn, *args, **kwargs)
        future.cancel = lambda: False  # type: ignore[method-assign]
        return future


@contextmanager
def local_pool(workers: int) -> Iterator[Executor]:
    """Workers of low priority, which end with the block and need no ``__main__`` guard."""
    from loky import ProcessPoolExecutor

    single = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    pool = ProcessPoolExecutor(
        workers, initializer=_start_worker, initargs=(os.getpid(),), env=single
    )
    try:
        yield _LocalPool(pool)
    finally:
        pool.shutdown(kill_workers=True)


def usable_cores() -> int:
    from loky import cpu_count

    return int(cpu_count())


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A cluster needs Dask. In the Wavecore folder, run: pip install ".[dask]"'
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"No Dask scheduler answered at {address!r}. Check that it runs, and give its address "
            "as tcp://host:port."
        ) from error
    with client:
        yield _Cluster(client)


@contextmanager
def open_executor(where: Where, cells: int) -> Iterator[Executor | None]:
    """The caller's executor or Dask client, a cluster or its address, or a number of local workers.

    None is yielded where the calling process should do the work itself.
    """
    where = getattr(where, "scheduler_address", where)
    if isinstance(where, Executor):
        yield where
    elif "distributed" in sys.modules and isinstance(where, sys.modules["distributed"].Client):
        yield _Cluster(where)
    elif isinstance(where, str):
        with _cluster(where) as executor:
            yield executor
    else:
        wanted = usable_cores() if where is None else where
        workers = min(checks.whole("The number of workers", wanted, 1, MAX_WORKERS), cells)
        if workers <= 1:
            yield None
            return
        with local_pool(workers) as pool:
            yield pool


def run_cells(
    cells: Sequence[Cell],
    executor: Executor | None,
    finished: Checkpoint,
    say: Callable[[str], object] = LOG.warning,
) -> None:
    """Record each outcome as it arrives. Stopping cancels the cells not yet begun.

    ``say`` is told what is being waited for, whenever that changes.
    """
    if executor is None:
        for cell in steps(cells):
            finished.record(cell, run_cell(cell))
        return
    waiting, running = iter(cells), dict[Future[Outcome], Cell]()
    try:
        for _ in steps(cells):
            with _losses_explained(executor):
                for cell in islice(waiting, _MOST_SUBMITTED - len(running)):
                    running[executor.submit(run_cell, cell)] = cell
                future = _next_done(running, executor, say)
                outcome = future.result()
            finished.record(running.pop(future), outcome)
    finally:
        for future, cell in running.items():
            if not future.cancel() and future.done() and not future.exception():
                finished.record(cell, future.result())


def _next_done(
    running: Collection[Future[Outcome]], executor: Executor, say: Callable[[str], object]
) -> Future[Outcome]:
    said, due = "", time.monotonic() + _CHECK_SECONDS
    while not (done := wait(running, 0.25, FIRST_COMPLETED).done):
        pulse()
        if isinstance(executor, _Cluster) and time.monotonic() > due:
            hindrance, due = executor.hindrance(), time.monotonic() + _CHECK_SECONDS
            if hindrance != said:
                say(hindrance or _GOING_ON)
            said = hindrance
    if said:
        say(_GOING_ON)
    return done.pop()


@contextmanager
def _losses_explained(executor: Executor) -> Iterator[None]:
    """Put into words the many ways in which a pool or a cluster says that it is gone."""
    losses: tuple[type[BaseException], ...] = (BrokenExecutor, CancelledError)
    cause = "A worker was stopped, perhaps for lack of memory"
    if isinstance(executor, _Cluster):
        from distributed import KilledWorker
        from distributed.client import ClosedClientError

        losses += (OSError, KilledWorker, ClosedClientError)
        cause = "The Dask cluster closed, or its workers were stopped"
    try:
        yield
    except losses as error:
        raise WorkersLostError(
            f"{cause}, so the study is not finished. Check the workers, and run it again."
        ) from error
