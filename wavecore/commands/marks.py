"""Mark the notebooks that students returned, and write one spreadsheet."""

import argparse
from collections.abc import Iterator, Sequence
from glob import glob
from pathlib import Path

from wavecore.commands.running import write_file
from wavecore.data.wording import counted
from wavecore.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="saved files, folders or zips")
    parser.add_argument(
        "--key", metavar="FILE", help="your own notebook; default: the keys that most files hold"
    )
    parser.add_argument(
        "--output", metavar="FILE", default="marks.xlsx", help="default: marks.xlsx; or a .csv"
    )


def _paths(names: Sequence[str]) -> Iterator[Path]:
    from wavecore.export.marks import is_clutter

    for name in names:
        # The shells of Windows leave *.json to the program.
        for path in map(Path, [name] if Path(name).exists() else sorted(glob(name)) or [name]):
            if not path.is_dir():
                yield path
                continue
            for inner in sorted(path.rglob("*")):
                if inner.is_file() and not is_clutter(inner.relative_to(path).as_posix()):
                    yield inner


def _content(path: Path) -> bytes | InputError:
    from wavecore.export.marks import MAX_UNPACKED

    try:
        if path.stat().st_size > MAX_UNPACKED:
            return InputError("It is too large to be a saved notebook.")
        return path.read_bytes()
    except OSError as error:
        return InputError(f"It cannot be opened: {error.strerror}.")


def run(args: argparse.Namespace) -> int:
    from wavecore.export import saved
    from wavecore.export.marks import mark_files, marks_workbook
    from wavecore.export.tables import to_csv

    ending = Path(args.output).suffix.lower()
    if ending not in (".xlsx", ".csv"):
        raise InputError("End --output in .xlsx or .csv.")
    key = None
    if args.key:
        if isinstance(content := _content(Path(args.key)), InputError):
            raise InputError(f"The key {args.key} was not read. {content}")
        key = saved.load(content).notebook
    own = {Path(name).resolve() for name in (args.output, args.key) if name}
    paths = {path.resolve(): path for path in _paths(args.files) if path.resolve() not in own}
    marks = mark_files(((str(path), _content(path)) for path in paths.values()), key)
    for name, reason in marks.unmarked:
        print(f"Not marked: {name}. {reason}")
    if not marks.scripts:
        raise InputError("No file could be marked. Name the .json files that the students saved.")
    print(f"Marked {counted(len(marks.scripts), 'file')}.")
    write_file(args.output, to_csv(marks.to_frame()) if ending == ".csv" else marks_workbook(marks))
    return 0
