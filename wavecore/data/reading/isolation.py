"""Open workbooks, R files and SPSS files in a separate process, with limits on time and memory.

Their libraries can end the whole process on a damaged file, or ask for any amount of memory. In a
process of their own that costs the app nothing, and a user's click can stop them.
"""

import marshal
import os
import re
import subprocess
import sys
import time
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from wavecore.data.reading.record import MAX_WORKBOOK_CELLS, MAX_WORKBOOK_CHARACTERS
from wavecore.data.wording import quoted
from wavecore.errors import InputError
from wavecore.progress import pulse

SECONDS = 120
MEMORY = 1_500_000_000
_LOOK_EVERY = 0.05
_OUT_OF_MEMORY = r"memory allocation|MemoryError|limit exceeded|PyObject pointer is null"


@dataclass(frozen=True)
class Format:
    """``script`` is in `workers`. ``way_out`` tells a user how to do without it."""

    noun: str
    script: str
    library: str
    way_out: str


WORKBOOK = Format(
    "workbook",
    "workbook",
    "python-calamine",
    "Copy the table to a new workbook, or use CSV.",
)
R_DATA = Format("R file", "r_data", "rdata", "In R, export the data as CSV with write.csv.")
SPSS = Format("SPSS file", "spss", "pyreadstat", "In SPSS, export the data as CSV.")


def open_apart(kind: Format, data: bytes) -> list[tuple[Any, ...]]:
    """The sheets that the format's script finds, or an error that says what stopped it."""
    status, output, errors = _run(kind, data)
    lines = [line for line in errors.splitlines() if line.strip() and not line.startswith("note:")]
    said = quoted(lines[-1], 200) if lines else f"status {status}"
    if not output:
        raise InputError(
            f"The library that reads {kind.noun}s did not load ({said}). Nothing is wrong with "
            f"your file. Install it with “pip install --force-reinstall {kind.library}”, or do "
            f"without it: {kind.way_out}"
        )
    if status and re.search(_OUT_OF_MEMORY, errors):
        raise _too_large(kind)
    if status and not lines:
        raise InputError(f"The system stopped the {kind.noun}'s reader ({said}). {kind.way_out}")
    if status and "password" in lines[-1].lower():
        raise InputError(f"The {kind.noun} is protected by a password. Save a copy without one.")
    if status:
        raise InputError(
            f"The {kind.noun} cannot be opened: {kind.library} reports {said}. If it is damaged "
            f"or cut short, download it again. {kind.way_out}"
        )
    found = marshal.loads(output[1:])
    if isinstance(found, str):
        raise InputError(f"{found} {kind.way_out}")
    return found


def _too_large(kind: Format) -> InputError:
    stray = " One stray cell far from the table can do that; Ctrl+End goes to the last cell."
    return InputError(
        f"Opening the {kind.noun} takes more than the limit of {MEMORY / 1e9:g} GB of memory."
        f"{stray if kind is WORKBOOK else ''} {kind.way_out}"
    )


def _run(kind: Format, data: bytes) -> tuple[int, bytes, str]:
    script = Path(__file__).with_name("workers") / f"{kind.script}.py"
    limits = map(str, (MAX_WORKBOOK_CELLS, MAX_WORKBOOK_CHARACTERS, MEMORY))
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", str(script), *limits],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    except OSError as error:
        raise InputError(
            f"The system would not start the program that reads {kind.noun}s: "
            f"{error.strerror or error}. {kind.way_out}"
        ) from None
    with ThreadPoolExecutor(1) as pool:
        talk = pool.submit(process.communicate, data)
        try:
            _watch(kind, process, talk)
        finally:
            for member in _family(process):
                with suppress(psutil.Error):
                    member.kill()
        output, errors = talk.result()
    return process.returncode, output, errors.decode(errors="replace")


def _watch(kind: Format, process: subprocess.Popen[bytes], talk: Future[Any]) -> None:
    """Wait for the process. Only Linux can cap its memory, so it is also measured as it runs."""
    deadline = time.monotonic() + SECONDS
    while wait([talk], _LOOK_EVERY).not_done:
        pulse()
        if time.monotonic() > deadline:
            raise InputError(
                f"Opening the {kind.noun} takes more than the limit of {SECONDS} seconds. "
                f"{kind.way_out}"
            )
        with suppress(psutil.Error):
            uses = [member.memory_info() for member in _family(process)]
            # On Windows `private` also counts what has been paged out.
            if sum(getattr(use, "private", use.rss) for use in uses) > MEMORY:
                raise _too_large(kind)


def _family(process: subprocess.Popen[bytes]) -> list[psutil.Process]:
    """The running process. On Windows a virtual environment's Python starts the real one."""
    if process.poll() is None:
        with suppress(psutil.Error):
            own = psutil.Process(process.pid)
            return [*own.children(), own] if sys.platform == "win32" else [own]
    return []
