"""Test one column of a file for a unit root, and print the diagnosis."""

import argparse
import json
from textwrap import fill

import numpy as np

from wavecore.answers.persistence.diagnosis import diagnose_prepared
from wavecore.commands.options import add_series_arguments, dataset_from, given, preparation_from
from wavecore.data.preparation import Preparation, prepare


def _season(text: str) -> str | float | None:
    if text in ("auto", "none"):
        return None if text == "none" else text
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError("give auto, none or a period such as 12") from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_series_arguments(parser)
    parser.add_argument(
        "--season",
        type=_season,
        default="auto",
        help="to take out: auto (default), none or a period",
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")


def run(args: argparse.Namespace) -> int:
    dataset, preparation = dataset_from(args), preparation_from(args, Preparation())
    prepared = prepare(dataset, preparation)
    options = given(args, "trend", "alpha", "draws")
    series, typed = prepared.series, prepared.as_typed.iloc[:, 0]
    if prepared.transform == "log":
        # The diagnosis takes the logs itself, so that it can name them and never advises them.
        series, options["transform"] = prepared.levels.iloc[:, 0], "log"
        typed = series.where(typed == prepared.series, np.exp(typed))
    diagnosis = diagnose_prepared(series, typed, **options, season=args.season, rng=args.seed or 0)
    notes = [*dataset.notes, *dataset.cautions, *prepared.notes]
    if args.json:
        data = {
            "column": prepared.series.name,
            "transform": prepared.transform,
            "frequency": prepared.frequency,
            "nobs": prepared.nobs,
        }
        print(json.dumps(data | diagnosis.to_dict() | {"notes": notes}, indent=2))
    else:
        print(fill(" ".join([f"{prepared.label}: {prepared.extent}.", *notes]), 96), end="\n\n")
        print(diagnosis)
    return 0
