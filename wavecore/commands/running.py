"""What the commands that simulate or write files share."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from wavecore.errors import InputError
from wavecore.progress import watching
from wavecore.simulation.cells import Cell, Outcome
from wavecore.simulation.study import complete


def add_running_arguments(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="local processes; default: one a core")
    where.add_argument("--cluster", metavar="ADDRESS", help="a Dask scheduler: tcp://host:port")
    parser.add_argument("--output", metavar="FILE", help="default: print the result")
    parser.add_argument(
        "--checkpoint",
        metavar="FILE",
        help="where finished cells are kept; default: a file in this folder, until the run ends",
    )


def finish(cells: Sequence[Cell], args: argparse.Namespace, default: str) -> dict[str, Outcome]:
    """Run the cells, resuming from the checkpoint. The same command resumes after a stop."""
    checkpoint = args.checkpoint or default

    def show(share: float) -> None:
        if sys.stderr.isatty():
            print(f"\r{share:4.0%} done", end="\r", file=sys.stderr)

    try:
        with watching(show):
            return complete(cells, args.cluster or args.workers, checkpoint)
    except KeyboardInterrupt:
        print(f"Stopped. Run the same command to resume from {checkpoint}.", file=sys.stderr)
        raise


def write_file(path: str, content: bytes) -> None:
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Name a file in a writable folder."
        ) from error
    print(f"Wrote {path}")


def deliver(args: argparse.Namespace, text: str, default: str) -> None:
    """Print or write the result, and only then drop the checkpoint that nobody asked for."""
    if args.output:
        write_file(args.output, text.encode())
    else:
        print(text)
    if not args.checkpoint:
        Path(default).unlink(missing_ok=True)
