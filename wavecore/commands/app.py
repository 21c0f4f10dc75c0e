"""Start the app (the default)."""

import argparse
import os

from wavecore import checks


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, help="default: 8501, or the next free one")
    parser.add_argument(
        "--address",
        default="127.0.0.1",
        help="where to listen; the default serves this computer only, 0.0.0.0 a whole network",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--cluster", metavar="ADDRESS", help="a Dask scheduler for the Simulation lab's studies"
    )


def run(args: argparse.Namespace) -> int:
    from wavecore.ui.server import serve

    port = None if args.port is None else checks.whole("--port", args.port, 1, 65535)
    if args.cluster:
        os.environ["WAVECORE_CLUSTER"] = args.cluster
    serve(args.address, port, open_browser=not args.no_browser)
    return 0
