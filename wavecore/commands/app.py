"""Start the app (the default)."""

import argparse
import os
from functools import partial

from wavecore import checks
from wavecore.commands import launching
from wavecore.commands.servers import MOST_SERVERS, serve_several
from wavecore.errors import InputError
from wavecore.version import __version__

_THIS_COMPUTER = "127.0.0.1"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, help="default: 8501, or the next free one")
    parser.add_argument(
        "--address",
        default=_THIS_COMPUTER,
        help="where to listen; the default serves this computer only, 0.0.0.0 a whole network",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--servers",
        type=int,
        default=1,
        metavar="N",
        help="for a class: run N servers behind nginx, best one for each core",
    )
    parser.add_argument(
        "--cluster", metavar="ADDRESS", help="a Dask scheduler for the Simulation lab's studies"
    )


def run(args: argparse.Namespace) -> int:
    wanted = None if args.port is None else checks.whole("--port", args.port, 1, 65535)
    servers = checks.whole("--servers", args.servers, 1, MOST_SERVERS)
    port, running = launching.find_port(args.address, wanted)
    url = launching.url(args.address, port)

    def announce(news: str) -> None:
        print(news, flush=True)
        if not args.no_browser:
            launching.open_browser(url)

    if running:
        _require_same_app(args, running, port)
        announce(f"Wavecore is already running at {url}. Your work is there.")
        return 0
    notice = "" if wanted or port == launching.USUAL_PORT else launching.moved(port)
    if args.cluster:
        os.environ["WAVECORE_CLUSTER"] = args.cluster
    if notice:
        os.environ["WAVECORE_NOTICE"] = notice  # The pages show it too.
        print(notice)
    where = f"at {url}" if servers == 1 else f"on {servers} servers at {url}"
    ready = partial(announce, f"Wavecore runs {where}. Keep this window open; Ctrl+C stops it.")
    if servers > 1:
        serve_several(servers, args.address, port, ready)
    else:
        from wavecore.ui.server import serve

        serve(args.address, port, ready)
    return 0


def _require_same_app(args: argparse.Namespace, running: str, port: int) -> None:
    """The running Wavecore will do, unless it could not be what was asked for."""
    if running != __version__:
        cause = f"Wavecore {running} is running on port {port}, and this is {__version__}."
    elif args.address != _THIS_COMPUTER or args.servers > 1 or args.cluster:
        cause = f"Wavecore is already running on port {port}, and cannot take new options."
    else:
        return
    raise InputError(f"{cause} Stop it with Ctrl+C in its window, and run this again.")
