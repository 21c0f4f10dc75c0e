"""The arguments of the commands that read a file and test one of its columns."""

import argparse
from dataclasses import replace
from typing import Any

from wavecore.answers.persistence.trend_choice import AUTO
from wavecore.data.conversion import AGGREGATES, TARGETS, WEEKDAYS
from wavecore.data.dataset import Dataset
from wavecore.data.gaps import GAPS, SPIKES, STALE
from wavecore.data.preparation import TRANSFORMS, Preparation
from wavecore.data.reading import read_table
from wavecore.series.detrending import TRENDS

_READING = {
    "sheet": "a sheet's name",
    "encoding": "such as cp1250",
    "delimiter": "such as ';'",
    "decimal": "'.' or ','",
    "dates_in": "a column letter, a row number or none",
    "names_in": "a row number, column letters or none",
    "date_order": "dmy, mdy or ymd",
    "century": "of the earliest two-digit year, such as 1900",
    "frequency": "the table to read from a file with several, such as annual",
    "missing": "a number that stands for a missing value, such as -999, or none",
    "dash": "what a dash stands for: missing or zero",
    "duplicates": "what to keep of a repeated date: first, last or mean",
}
_PREPARATION = (
    "column",
    "start",
    "end",
    "transform",
    "gaps",
    "stale",
    "spikes",
    "weekday",
    "aggregate",
    "minus",
)


def add_series_arguments(parser: argparse.ArgumentParser) -> None:
    """An option that is not given is None, so that it leaves a saved analysis alone."""
    parser.add_argument("file", metavar="FILE", help="a data file, as downloaded")
    parser.add_argument("--column", metavar="NAME", help="default: the first series")
    parser.add_argument(
        "--trend",
        choices=[*TRENDS, AUTO],
        help="no terms, a constant (default), a constant and a trend, or as the data suggest",
    )
    parser.add_argument("--alpha", type=float, help="significance level; default: 0.05")
    parser.add_argument("--draws", type=int, help="of each bootstrap; default: 999")
    parser.add_argument("--seed", type=int, help="default: 0")
    group = parser.add_argument_group("preparing the series")
    group.add_argument("--transform", choices=TRANSFORMS)
    group.add_argument("--start", metavar="DATE", help="first date to use, such as 1990-01")
    group.add_argument("--end", metavar="DATE", help="last date to use")
    group.add_argument("--gaps", choices=GAPS, help="what to do about gaps; default: longest")
    group.add_argument(
        "--stale", choices=STALE, help="long runs of one repeated quote; default: gap"
    )
    group.add_argument(
        "--spikes",
        choices=SPIKES,
        help="isolated wild values; default: auto, which sets them aside",
    )
    group.add_argument("--convert", choices=TARGETS, help="to a coarser frequency")
    group.add_argument("--aggregate", choices=AGGREGATES, help="each period's last value, or mean")
    group.add_argument("--weekday", choices=WEEKDAYS, metavar="DAY", help="default: Wednesday")
    group.add_argument("--minus", metavar="NAME", help="a column to subtract, for a spread")
    group = parser.add_argument_group("overriding how the file is read")
    for name, text in _READING.items():
        group.add_argument(f"--{name.replace('_', '-')}", metavar="X", help=text)


def given(args: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}


def dataset_from(args: argparse.Namespace) -> Dataset:
    return read_table(args.file, **given(args, *_READING))


def preparation_from(args: argparse.Namespace, start: Preparation) -> Preparation:
    changes = given(args, *_PREPARATION) | ({"frequency": args.convert} if args.convert else {})
    return replace(start, **changes)
