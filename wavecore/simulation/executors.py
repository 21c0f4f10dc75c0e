"""Where a study's cells run: in this process, in local workers, or on a Dask cluster."""

import os
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager, suppress
from itertools import islice

from wavecore import checks
from wavecore.errors import InputError
from wavecore.progress import pulse, steps
from wavecore.simulation.cells import Cell, Outcome, run_cell
from wavecore.simulation.checkpoint import Checkpoint

MAX_WORKERS = 256
_CONNECT_SECONDS = 10
_MOST_SUBMITTED = 1024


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


@contextmanager
def local_pool(workers: int) -> Iterator[Executor]:
    """Workers of low priority, which end with the block and need no ``__main__`` guard."""
    from loky import ProcessPoolExecutor

    single = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    pool = ProcessPoolExecutor(
        workers, initializer=_start_worker, initargs=(os.getpid(),), env=single
    )
    try:
        yield pool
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
        yield client.get_executor(pure=False)


@contextmanager
def open_executor(where: Executor | str | int | None, cells: int) -> Iterator[Executor | None]:
    """The caller's executor, a cluster's address, or a number of local workers.

    None is yielded where the calling process should do the work itself.
    """
    if isinstance(where, Executor):
        yield where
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
) -> None:
    """Record each outcome as it arrives. Stopping cancels the cells not yet begun."""
    if executor is None:
        for cell in steps(cells):
            finished.record(cell, run_cell(cell))
        return
    waiting, running = iter(cells), dict[Future[Outcome], Cell]()
    try:
        for _ in steps(cells):
            for cell in islice(waiting, _MOST_SUBMITTED - len(running)):
                running[executor.submit(run_cell, cell)] = cell
            while not (done := wait(running, 0.25, FIRST_COMPLETED).done):
                pulse()
            future = done.pop()
            finished.record(running.pop(future), future.result())
    finally:
        for future, cell in running.items():
            if not future.cancel() and future.done() and not future.exception():
                finished.record(cell, future.result())
