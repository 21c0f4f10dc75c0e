"""Several copies of the app behind nginx, since one Python process uses one core for pages."""

import ctypes
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path

from wavecore.commands.launching import answers, with_port
from wavecore.errors import InputError
from wavecore.locations import asset_text

MOST_SERVERS = 32
_SECONDS_TO_STOP = 10
_PR_SET_PDEATHSIG = 1  # From Linux's prctl.h.


def _find_nginx() -> str:
    # Debian installs it in /usr/sbin, which is not on an ordinary user's path.
    found = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not found:
        raise InputError(
            "Several servers need nginx in front of them, and it is not installed. On Debian and "
            "Ubuntu, run: sudo apt install nginx-light. Or leave out --servers."
        )
    return found


def _log_option(nginx: str) -> list[str]:
    """Keeps nginx from trying the system's log. Before 1.19.5 it only warns that it cannot."""
    usage = subprocess.run([nginx, "-h"], capture_output=True, text=True).stderr
    return ["-e", "stderr"] if "-e filename" in usage else []


def _free_ports(count: int, public: int) -> list[int]:
    """Ports on loopback for the servers."""
    with ExitStack() as held:
        sockets = (socket.create_server(("127.0.0.1", 0)) for _ in range(count + 1))
        ports = [held.enter_context(each).getsockname()[1] for each in sockets]
    return [port for port in ports if port != public][:count]


def _configuration(listen: str, ports: Sequence[int]) -> str:
    from jinja2 import Template

    template = Template(asset_text("nginx.conf"), trim_blocks=True)
    return str(template.render(listen=listen, ports=ports))


def _exit_on_signals() -> None:
    """Closing the terminal sends SIGHUP, at which nginx would only read its settings again."""

    def leave(*_: object) -> None:
        for ending in endings:  # A second signal must not cut the cleaning up short.
            signal.signal(ending, signal.SIG_IGN)
        sys.exit(0)

    endings = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    for ending in endings:
        if signal.getsignal(ending) != signal.SIG_IGN:  # As it is under nohup.
            signal.signal(ending, leave)


def _end_with_parent() -> None:
    """Have Linux stop this child even if its parent is killed outright."""
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        process.kill()


def serve_several(count: int, address: str, port: int, on_ready: Callable[[], object]) -> None:
    """Serve until interrupted. A server that dies is started again; its users' pages reconnect."""
    nginx, ports = _find_nginx(), _free_ports(count, port)
    _exit_on_signals()
    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:

        def start(*command: str) -> subprocess.Popen[bytes]:
            tie = _end_with_parent if sys.platform == "linux" else None
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL, preexec_fn=tie)
            running.callback(_stop, process)
            return process

        def start_server(own: int) -> subprocess.Popen[bytes]:
            return start(sys.executable, "-m", "wavecore", "--no-browser", f"--port={own}")

        servers = {own: start_server(own) for own in ports}
        while not all(answers("127.0.0.1", own) for own in ports):
            if any(server.poll() is not None for server in servers.values()):
                raise InputError("A server did not start; its message is above.")
            time.sleep(0.1)
        configuration = _configuration(with_port(address, port), ports)
        Path(folder, "nginx.conf").write_text(configuration, "utf-8")
        proxy = start(nginx, "-p", folder + os.sep, "-c", "nginx.conf", *_log_option(nginx))
        while proxy.poll() is None and not answers(address, port):
            time.sleep(0.05)
        if proxy.poll() is None:
            on_ready()
        while proxy.poll() is None:
            time.sleep(1)
            servers |= {
                own: start_server(own) for own, x in servers.items() if x.poll() is not None
            }
        raise InputError("nginx stopped; its message is above.")
