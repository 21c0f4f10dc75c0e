"""Simulate the size and power of tests on a grid of processes."""

import argparse
import ast
import hashlib
from typing import Any

from wavecore.commands.running import add_running_arguments, deliver, finish
from wavecore.errors import InputError
from wavecore.simulation.cells import SCHEMES
from wavecore.simulation.processes import KINDS, STARTS
from wavecore.simulation.replication import compare, presets
from wavecore.simulation.study import grid_cells, study_table
from wavecore.simulation.trials import LABELS

_NUMBERS = ("root", "coefficient", "drift", "slope", "outlier_size", "outlier_share", "persistence")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument(
        "--test",
        action="append",
        nargs="+",
        metavar=("NAME", "OPTION=VALUE"),
        help=f"such as: --test adf trend=ct lags=4. Repeat for more. Names: {', '.join(LABELS)}",
    )
    what.add_argument("--preset", metavar="TABLE", help="a published table, such as nielsen-3")
    grid = parser.add_argument_group("the grid; each takes one or more values")
    grid.add_argument("--process", nargs="+", choices=KINDS, metavar="NAME", help=", ".join(KINDS))
    grid.add_argument("--n", nargs="+", type=int, help="observations")
    for name in _NUMBERS:
        grid.add_argument(f"--{name.replace('_', '-')}", nargs="+", type=float, metavar="X")
    grid.add_argument("--start", nargs="+", choices=STARTS)
    parser.add_argument("--replications", type=int, help="default: 2000, or the preset's own")
    parser.add_argument("--alpha", type=float, default=0.05, help="significance level")
    parser.add_argument("--scheme", choices=SCHEMES, default="full", help="for resampled tests")
    parser.add_argument("--draws", type=int, default=199, help="of each full bootstrap")
    parser.add_argument("--size-adjusted", action="store_true")
    parser.add_argument("--seed", type=int, default=0)
    add_running_arguments(parser)


def _option(word: str) -> tuple[str, Any]:
    name, equals, text = word.partition("=")
    if not equals:
        raise InputError(f"Write a test's option as name=value, not {word!r}. Repeat --test.")
    try:
        return name, ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return name, text


def run(args: argparse.Namespace) -> int:
    names = ("process", "n", "start", *_NUMBERS)
    grid = {name: values for name in names if (values := getattr(args, name))}
    if args.preset:
        if args.preset not in presets() or grid:
            raise InputError(f"A preset has its own grid, and is one of {', '.join(presets())}.")
        preset = presets()[args.preset]
        preset = preset if args.replications is None else preset.scaled(args.replications)
        cells = list(preset.cells)
    else:
        cells = grid_cells(
            [(name, dict(map(_option, words))) for name, *words in args.test],
            grid,
            replications=2000 if args.replications is None else args.replications,
            alpha=args.alpha,
            scheme=args.scheme,
            draws=args.draws,
            size_adjusted=args.size_adjusted,
            seed=args.seed,
        )
    digest = hashlib.sha256("".join(cell.key for cell in cells).encode()).hexdigest()
    default = f"wavecore-study-{digest[:8]}.jsonl"
    outcomes = finish(cells, args, default)
    table = compare(preset, outcomes) if args.preset else study_table(cells, outcomes)
    text = table.to_csv(index=False) if args.output else table.round(4).to_string(index=False)
    deliver(args, text, default)
    return 0
