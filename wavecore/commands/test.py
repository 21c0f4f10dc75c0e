"""Test one column of a file for a unit root, and print the diagnosis."""

import argparse
import json
from textwrap import fill

from wavecore.commands.options import add_series_arguments, dataset_from, given, preparation_from
from wavecore.data.preparation import Preparation, prepare
from wavecore.unitroot.diagnosis import diagnose


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_series_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")


def run(args: argparse.Namespace) -> int:
    dataset, preparation = dataset_from(args), preparation_from(args, Preparation())
    prepared = prepare(dataset, preparation)
    options = given(args, "trend", "alpha", "draws")
    diagnosis = diagnose(prepared.series, **options, rng=args.seed or 0)
    notes = [*dataset.notes, *prepared.notes]
    if args.json:
        data = {
            "column": prepared.series.name,
            "transform": preparation.transform,
            "frequency": prepared.frequency,
            "nobs": len(prepared.frame),
            "notes": notes,
        }
        print(json.dumps(data | diagnosis.to_dict(), indent=2))
    else:
        print(fill(" ".join([f"{prepared.label}: {prepared.extent}.", *notes]), 96), end="\n\n")
        print(diagnosis)
    return 0
