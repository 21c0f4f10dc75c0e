"""The ``wavecore`` command."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules

from wavecore import commands
from wavecore.commands.output import spell_out_missing_letters
from wavecore.errors import InputError
from wavecore.version import __version__


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command; with none, start the app. Bad input exits with status 2."""
    spell_out_missing_letters()
    parser = argparse.ArgumentParser(
        prog="wavecore", description="With no command, start the app and open it in a browser."
    )
    parser.add_argument("--version", action="version", version=f"wavecore {__version__}")
    choices = parser.add_subparsers(required=True, metavar="COMMAND")
    for _, name, _ in iter_modules(commands.__path__):
        module = import_module(f"wavecore.commands.{name}")
        if not hasattr(module, "run"):
            continue
        summary = (module.__doc__ or "").partition("\n")[0]
        command = choices.add_parser(name, help=summary, description=summary)
        module.add_arguments(command)
        command.set_defaults(command=module.run)
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "app")
    args = parser.parse_args(words)
    try:
        return args.command(args)
    except InputError as error:
        print(f"wavecore: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
