"""Where the app listens, and what happens when that port is taken.

A browser keeps a user's notebooks under the exact address at which they were written. So a second
launch opens the Wavecore that is running, and a move to another port is never silent.
"""

import errno
import http.client
import json
import os
import socket
import sys
import webbrowser
from contextlib import closing

from wavecore.errors import InputError

USUAL_PORT = 8501
_PORTS_TO_TRY = 100
_EVERYWHERE = {"0.0.0.0": "127.0.0.1", "::": "::1"}
"""The addresses that mean every network, and where this computer reaches each itself."""


def with_port(address: str, port: int) -> str:
    return f"[{address}]:{port}" if ":" in address else f"{address}:{port}"


def url(address: str, port: int) -> str:
    return f"http://{with_port(socket.gethostname() if address in _EVERYWHERE else address, port)}"


def answers(address: str, port: int) -> bool:
    try:
        socket.create_connection((_EVERYWHERE.get(address, address), port), timeout=0.3).close()
    except OSError:
        return False
    return True


def is_free(address: str, port: int) -> bool:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port), family=family).close()
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            return False
        if error.errno == errno.EACCES and port >= 1024:  # Windows reserves ranges of ports.
            return False
        remedy = "Choose a --port from 1024 up."
        if error.errno != errno.EACCES:
            remedy = "--address must be one of this computer's own, or 0.0.0.0 for all of them."
        reason = (error.strerror or str(error)).partition(" (while")[0]
        raise InputError(f"Cannot listen on {address}, port {port}: {reason}. {remedy}") from error
    # On macOS and Windows, one can bind beside a program that listens on every address.
    return not answers(address, port)


def running_version(address: str, port: int) -> str | None:
    """The version of the Wavecore on this port, or None if another program holds it."""
    host = _EVERYWHERE.get(address, address)
    try:
        with closing(http.client.HTTPConnection(host, port, timeout=5)) as connection:
            connection.request("GET", "/wavecore.json")
            return str(json.loads(connection.getresponse().read(1000))["wavecore"])
    except (OSError, http.client.HTTPException, ValueError, LookupError, TypeError):
        return None


def find_port(address: str, wanted: int | None) -> tuple[int, str | None]:
    """The port to use, and the version of the Wavecore that already runs there, if one does."""
    ports = [wanted] if wanted else range(USUAL_PORT, USUAL_PORT + _PORTS_TO_TRY)
    for port in ports:
        if is_free(address, port):
            return port, None
        if version := running_version(address, port):
            return port, version
    raise InputError(
        f"Port {ports[0]} is in use by another program, or by an older Wavecore. Stop that, or "
        "choose another --port."
    )


def moved(port: int) -> str:
    return (
        f"Another program, or an older Wavecore, holds the usual port {USUAL_PORT}, so this one "
        f"uses port {port}. A browser keeps notebooks apart for each port, so those from before "
        "do not show here. They are not lost: stop that program and start Wavecore again. Before "
        "you do, save any new work to a file."
    )


def open_browser(address: str) -> None:
    """Unless there is no screen, where a text browser would take over the terminal."""
    if sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"} & os.environ.keys():
        webbrowser.open(address)
