"""Write a report on a data file or a saved analysis, or export a saved notebook."""

import argparse
from dataclasses import fields, replace
from pathlib import Path

from wavecore.analyses.blocks import Answer
from wavecore.analyses.registry import ANALYSES, settings_kinds
from wavecore.analyses.workspace import Workspace
from wavecore.answers.persistence.trend_choice import AUTO
from wavecore.commands.options import add_series_arguments, dataset_from, given, preparation_from
from wavecore.commands.running import write_file
from wavecore.data.preparation import Preparation
from wavecore.data.reading.sheets import load as load_bytes
from wavecore.errors import InputError
from wavecore.export import saved
from wavecore.export.document import PAPERS, Document, UserText
from wavecore.export.formats import FORMATS, Format
from wavecore.export.notebook import notebook_document
from wavecore.export.report import ReportSettings, report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_series_arguments(parser)
    group = parser.add_argument_group("the report")
    group.add_argument("--columns", nargs="+", metavar="NAME", help="a panel, for cointegration")
    group.add_argument("--sections", nargs="+", choices=ANALYSES)
    group.add_argument(
        "--details", action="store_true", help="for a saved notebook: add each cell's details"
    )
    group.add_argument("--author", metavar="NAME", help="default: a saved notebook's own")
    group.add_argument("--paper", choices=PAPERS, default="A4", help="default: A4")
    endings = ", ".join(f"{ending} ({kind.label})" for ending, kind in FORMATS.items())
    group.add_argument(
        "--output", metavar="FILE", help=f"default: NAME-report.html here; may end in {endings}"
    )


def _format(output: str) -> Format:
    ending = Path(output).suffix.lower()
    if ending in ("", ".htm"):
        ending = ".html"
    if ending not in FORMATS:
        raise InputError(
            f"A report cannot be written as {ending}. End --output in {', '.join(FORMATS)}."
        )
    return FORMATS[ending]


def _with_options(work: Workspace, args: argparse.Namespace, **defaults: str) -> Workspace:
    """Each shared option reaches every analysis that has it."""
    shared = defaults | given(args, "trend", "alpha", "draws", "seed")
    work = work.changed(Preparation, **vars(preparation_from(args, work.preparation)))
    work = work.changed(Preparation, **given(args, "columns"))
    for kind in settings_kinds().values():
        own = {field.name: shared[field.name] for field in fields(kind) if field.name in shared}
        if own.get("trend") == AUTO and not getattr(kind, "takes_auto_trend", True):
            del own["trend"]
        work = work.changed(kind, **own)
    return work.changed(ReportSettings, sections=tuple(args.sections)) if args.sections else work


def _document(args: argparse.Namespace, kind: Format) -> Document:
    content = load_bytes(args.file, limit=saved.MAX_BYTES)[0]
    if not saved.is_saved(content):
        return report(_with_options(Workspace(dataset_from(args)), args, trend="c"))
    work, notebook = opened = saved.load(content)
    for notice in opened.notices:
        print(notice)
    if args.sections or not notebook.cells:
        return report(_with_options(work, args))
    changes = preparation_from(args, work.preparation) != work.preparation
    if changes or given(args, "columns", "trend", "alpha", "draws", "seed"):
        raise InputError(
            "This file holds a notebook, whose cells keep their own settings. Leave the options "
            "out to export it, or add --sections for a report on the data saved with it."
        )
    return notebook_document(notebook, details=args.details or kind.in_full)


def run(args: argparse.Namespace) -> int:
    output = args.output or f"{Path(args.file).stem}-report.html"
    if Path(output).resolve() == Path(args.file).resolve():
        raise InputError("The report would replace its own data. Choose another --output.")
    kind = _format(output)
    document = _document(args, kind)
    document = replace(document, author=args.author or document.author, paper=args.paper)
    problems = [problem for part in document.parts for problem in part.problems]
    if problems and not any(part.every(Answer) or part.every(UserText) for part in document.parts):
        raise InputError(problems[0])
    write_file(output, kind.write(document))
    for problem in dict.fromkeys(problems):
        print(f"One part was not computed. {problem}")
    return 0
