"""Starting the Streamlit server."""

import os
import sys
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

import streamlit as st
from starlette.middleware import Middleware
from starlette.responses import JSONResponse
from starlette.routing import Route

from wavecore.locations import APP_FOLDER
from wavecore.ui.front_end import FrontEnd
from wavecore.ui.warming import share_memory_between_threads, warm_up
from wavecore.version import __version__


def serve(address: str, port: int, on_ready: Callable[[], object]) -> None:
    """Serve the app until interrupted. Its other settings stand beside ``app.py``."""

    @asynccontextmanager
    async def lifespan(_: st.App) -> AsyncIterator[None]:
        threading.Thread(target=on_ready, daemon=True).start()
        # No daemon: a thread that is cut off inside compiled code aborts the process at Ctrl+C.
        threading.Thread(target=warm_up, daemon=False).start()
        yield

    share_memory_between_threads()
    identity = Route("/wavecore.json", lambda _: JSONResponse({"wavecore": __version__}))
    script = APP_FOLDER / "app.py"
    sys.argv = [os.fspath(script)]  # Streamlit looks for its settings beside this file.
    app = st.App(script, lifespan=lifespan, routes=[identity], middleware=[Middleware(FrontEnd)])
    # Wavecore prints the address itself. Streamlit would ask an outside service for it.
    quiet = {"server.headless": True, "logger.hideWelcomeMessage": True}
    app.run(config={"server.address": address, "server.port": port, **quiet})
