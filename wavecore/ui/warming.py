"""What a server does once, as it starts."""

import ctypes
import gc
import sys
from contextlib import suppress
from importlib import import_module

_M_ARENA_MAX = -8  # From glibc's malloc.h.


def share_memory_between_threads() -> None:
    """Each run of a page has a thread, and allocators keep what each thread has freed apart."""
    import pyarrow

    pyarrow.set_memory_pool(pyarrow.system_memory_pool())
    if sys.platform == "linux":
        with suppress(AttributeError):  # Not every C library has the setting.
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def warm_up() -> None:
    """Load what a first answer needs, and compute the first example's, while the browser opens."""
    from wavecore.analyses.blocks import Wait
    from wavecore.analyses.registry import ANALYSES
    from wavecore.analyses.running import guarded
    from wavecore.analyses.workspace import Workspace
    from wavecore.data.examples import DEFAULT_EXAMPLE, EXAMPLES, load_example
    from wavecore.errors import InputError
    from wavecore.ui.shell import limit_threads

    limit_threads()
    import_module("wavecore.ui.analysis_page")
    with suppress(InputError):  # The page will say what is wrong.
        work = Workspace.of(load_example(DEFAULT_EXAMPLE), EXAMPLES[DEFAULT_EXAMPLE].preparation)
        for block in guarded(ANALYSES["unit_root"].cells(work)):
            if isinstance(block, Wait):
                break
    # The libraries' objects stay for good, so no later collection needs to look at them.
    gc.freeze()
