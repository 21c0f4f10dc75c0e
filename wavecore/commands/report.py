"""Write an HTML report on a data file or a saved analysis."""

import argparse
from dataclasses import replace
from pathlib import Path

from wavecore.commands.options import add_series_arguments, dataset_from, given, preparation_from
from wavecore.commands.running import write_file
from wavecore.data.reading.sheets import load as load_bytes
from wavecore.errors import InputError
from wavecore.report import saved
from wavecore.report.analysis import SECTIONS, Analysis, ReportSettings
from wavecore.report.cointegration import CointegrationSettings
from wavecore.report.html import render
from wavecore.report.notebook import notebook
from wavecore.report.sections import build_sections
from wavecore.report.unit_root import UnitRootSettings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_series_arguments(parser)
    group = parser.add_argument_group("the report")
    group.add_argument("--columns", nargs="+", metavar="NAME", help="a panel, for cointegration")
    group.add_argument("--sections", nargs="+", choices=SECTIONS)
    group.add_argument(
        "--output", metavar="FILE", help="default: NAME-report.html here; .ipynb gives a notebook"
    )


def _analysis(args: argparse.Namespace) -> Analysis:
    content = load_bytes(args.file)[0]
    if saved.is_saved(content):
        start = saved.load(content)
    else:
        start = Analysis(
            dataset_from(args),
            unit_root=UnitRootSettings("c"),
            cointegration=CointegrationSettings("c"),
        )
    shared = given(args, "alpha", "draws", "seed")
    return replace(
        start,
        preparation=replace(preparation_from(args, start.preparation), **given(args, "columns")),
        unit_root=replace(start.unit_root, **shared, **given(args, "trend")),
        variability=replace(start.variability, **shared),
        cointegration=replace(start.cointegration, **shared, **given(args, "trend")),
        report=ReportSettings(tuple(args.sections)) if args.sections else start.report,
    )


def run(args: argparse.Namespace) -> int:
    output = args.output or f"{Path(args.file).stem}-report.html"
    if Path(output).resolve() == Path(args.file).resolve():
        raise InputError("The report would replace its own data. Choose another --output.")
    analysis = _analysis(args)
    sections = build_sections(analysis)
    problems = [section.problem for section in sections if section.problem]
    if problems and not any(section.code for section in sections):
        raise InputError(problems[0])
    write_file(output, (notebook if output.endswith(".ipynb") else render)(analysis, sections))
    for problem in dict.fromkeys(problems):
        print(f"One part was not computed. {problem}")
    return 0
