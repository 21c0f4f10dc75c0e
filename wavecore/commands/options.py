"""The arguments of the commands that read a file and test one of its columns."""

import argparse

from wavecore.data.gaps import GAPS
from wavecore.data.preparation import TRANSFORMS, Preparation
from wavecore.series.detrending import TRENDS
from wavecore.unitroot.trend_choice import AUTO


def add_series_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a data file, as downloaded")
    parser.add_argument("--column", default="", metavar="NAME", help="default: the first series")
    parser.add_argument("--transform", choices=TRANSFORMS, default="level")
    parser.add_argument("--start", metavar="DATE", help="first date to use, such as 1990-01")
    parser.add_argument("--end", metavar="DATE", help="last date to use")
    parser.add_argument("--gaps", choices=GAPS, default="refuse", help="what to do about gaps")
    parser.add_argument(
        "--trend",
        choices=[*TRENDS, AUTO],
        default="c",
        help="no terms, a constant (default), a constant and a trend, or as the data suggest",
    )
    parser.add_argument("--alpha", type=float, default=0.05, help="significance level")
    parser.add_argument("--draws", type=int, default=999, help="draws of each bootstrap")
    parser.add_argument("--seed", type=int, default=0)


def preparation_from(args: argparse.Namespace) -> Preparation:
    return Preparation(
        args.column, start=args.start, end=args.end, transform=args.transform, gaps=args.gaps
    )
