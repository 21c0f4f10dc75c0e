"""Set Wavecore up in .venv and run it. Needs Python 3.11 or later and nothing else.

python start.py             open the app
python start.py test        run the tests (further arguments go to pytest)
python start.py check       run the linters and the type checker
python start.py benchmark   measure speed and memory
python start.py docs        build the manual as a web site

Options of the app, such as --port 8600, are passed on.
If you have no Python, install uv and run: uv run start.py
"""

# uv reads the next lines, and fetches a Python for which every library has been built.
# /// script
# requires-python = ">=3.11,<3.15"
# ///

from __future__ import annotations  # So that an old Python gets as far as the advice.

import hashlib
import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PINS = "requirements.txt"
ADVISED_PYTHON = "3.13"
"""Every library has wheels for it on every supported system. tools/check_platforms.py checks so."""

# In the order of collection, the slow browser tests start early and short files fill the end.
_IN_PARALLEL = ["-n=auto", "--maxprocesses=4", "--dist=loadfile", "--no-loadscope-reorder"]
_TASKS = {
    "test": [["-m", "pytest", *_IN_PARALLEL]],
    "check": [
        ["-m", "ruff", "check"],
        ["-m", "ruff", "format", "--check"],
        ["-m", "mypy"],
        ["-c", "from importlinter.cli import lint_imports_command as run; run()"],
    ],
    "benchmark": [["-m", "benchmarks"]],
    "docs": [["-m", "sphinx", "-W", "--keep-going", "-q", "-j", "auto", "docs", "site"]],
}
# What pip says, and what that means for the user. The first match counts.
_CAUSES = {
    r"No space left|Errno 28|WinError 112|Disk quota": (
        "The disk is full. Wavecore needs about 1.5 GB. Free some space, and run this again."
    ),
    r"Long Path|WinError 206": (
        r"This folder's path is too long for Windows. Move it to a short one, such as C:\wavecore."
    ),
    r"Permission denied|WinError (5|32)\b": (
        "A file in .venv is in use or cannot be written. Stop Wavecore if it is running, or move "
        "this folder to one of your own, and run this again."
    ),
    r"CERTIFICATE_VERIFY_FAILED": (
        "The certificate of the package index was not accepted. Check this computer's date. If "
        "your network inspects secure connections, ask for its certificate file and name it in "
        "the variable PIP_CERT, or install on another network."
    ),
    r"ProxyError": "The proxy did not let pip through. Check the variable HTTPS_PROXY.",
}
_NO_INDEX = "The package index did not answer. Check the internet connection, and run this again."
_NO_WHEELS = r"No matching distribution|ResolutionImpossible"


def python(*arguments: str) -> int:
    """Run the environment's Python, and return its exit status."""
    return subprocess.call([str(PYTHON), *arguments], cwd=ROOT)


def _ask(code: str) -> str:
    """What this code prints in the environment, or nothing if the environment is broken."""
    try:
        return subprocess.run([str(PYTHON), "-c", code], capture_output=True, text=True).stdout
    except OSError:
        return ""


def pip_install(*arguments: str) -> str:
    """Install wheels only, since users have no compiler. Return pip's complaint, if it fails."""
    options = ["--quiet", "--disable-pip-version-check", "--no-input", "--only-binary=:all:"]
    command = [str(PYTHON), "-m", "pip", "install", *options, *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")
    if done.returncode == 0:
        return ""
    return (done.stdout + done.stderr).strip() or f"pip ended with status {done.returncode}."


def make_environment() -> None:
    print("Making a Python environment in .venv ...", flush=True)
    if not os.access(ROOT, os.W_OK):
        sys.exit(f"Wavecore cannot write to {ROOT}. Move the folder to one of your own.")
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(
            "Could not make .venv; Python's message is above. If it names ensurepip, first run: "
            "sudo apt install python3-venv"
        )


def ranges() -> list[str]:
    """The versions that the package accepts."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return list(project["dependencies"])


def which_python(version: str, platform: str) -> str:
    """Advice for a user whose Python cannot run Wavecore."""
    wanted, for_uv = f"Python {ADVISED_PYTHON}", ADVISED_PYTHON
    if platform in ("win-arm64", "win32"):
        wanted += ' in the version called "Windows installer (64-bit)"'
        for_uv = f"cpython-{ADVISED_PYTHON}-windows-x86_64-none"
        if platform == "win-arm64":
            wanted += ", which also runs on ARM computers,"
    elif version == ADVISED_PYTHON:
        return "Wavecore needs 64-bit Windows, macOS 12 or later, or a Linux from 2019 or later."
    return (
        f"Install {wanted} from python.org, and run start.py with it. Or install uv, and run: "
        f"uv run --python {for_uv} start.py"
    )


def _this_python() -> tuple[str, str]:
    return sysconfig.get_python_version(), sysconfig.get_platform()


def _installed_python() -> tuple[str, ...]:
    code = "import sysconfig as s; print(s.get_python_version(), s.get_platform())"
    return tuple(_ask(code).split())


def lacks_wheels(*arguments: str) -> str:
    """Install. Return pip's complaint if this Python has no wheels; exit for any other cause."""
    complaint = pip_install(*arguments)
    if not complaint:
        return ""
    causes = [cause for sign, cause in _CAUSES.items() if re.search(sign, complaint)]
    # pip finds "no matching distribution" offline too, so ask for one that every index has.
    if not causes and pip_install("--dry-run", "--ignore-installed", "--retries=1", "pip"):
        causes = [_NO_INDEX]
    if not causes and re.search(_NO_WHEELS, complaint):
        return complaint
    causes.append("pip's message is above. Run this again; if it fails again, delete .venv first.")
    sys.exit(f"{complaint}\n\nThe installation failed. {causes[0]}")


def _install_from(name: str) -> None:
    complaint = lacks_wheels("-r", name)
    if complaint and name == PINS:
        print("The tested versions are not built for this computer. Taking others ...", flush=True)
        complaint = lacks_wheels(*ranges())
    if complaint and name == PINS and _installed_python() != _this_python():
        make_environment()  # The user has followed the advice below.
        _install_from(name)
    elif complaint:
        version, platform = _this_python()
        sys.exit(
            f"{complaint}\n\nA library that Wavecore needs is not built for Python {version} on "
            f"{platform}. {which_python(version, platform)}"
        )


def install(name: str) -> None:
    """Install one requirements file, unless this very version of it was installed before."""
    wanted = hashlib.sha256((ROOT / name).read_bytes()).hexdigest()
    stamp = VENV / f"{name}.installed"
    if stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print(f"Installing {name}. This takes a few minutes, once ...", flush=True)
    _install_from(name)
    stamp.write_text(wanted, encoding="ascii")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file runs before anything checks it)
        version, platform = _this_python()
        advice = which_python(version, platform)
        sys.exit(f"Wavecore needs Python 3.11 or later, and this is {version}. {advice}")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    task = arguments[0] if arguments and not arguments[0].startswith("-") else None
    if task is not None and task not in _TASKS:
        sys.exit(f"There is no task called {task!r}.\n\n{__doc__}")
    if "True" not in _ask("import importlib.util as u; print(bool(u.find_spec('pip')))"):
        make_environment()
    install(PINS)
    if task is None:
        return python("-m", "wavecore", "app", *arguments)
    install("requirements-docs.txt" if task == "docs" else "requirements-dev.txt")
    statuses = [python(*command, *arguments[1:]) for command in _TASKS[task]]
    if task == "docs" and not any(statuses):
        print(f"The manual is at {ROOT / 'site' / 'index.html'}")
    return next(filter(None, statuses), 0)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
