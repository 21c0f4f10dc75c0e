"""Check that start.py would find wheels on each kind of computer, or advise a Python that has them.

Run ``python -m tools.check_platforms``. It asks the package index through uv, and installs nothing.
"""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import start

SYSTEMS = {
    "Windows": "x86_64-pc-windows-msvc",
    "Windows on ARM": "aarch64-pc-windows-msvc",
    "Mac with Apple silicon": "aarch64-apple-darwin",
    "Mac with Intel": "x86_64-apple-darwin",
    "Linux": "x86_64-manylinux_2_28",
    "Linux on ARM": "aarch64-manylinux_2_28",
}
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
OLDEST_MACOS = "12.0"
NONE = "none"


def resolves(requirements: list[str], system: str, python: str) -> bool:
    command = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "--only-binary=:all:"]
    command += [f"--python-platform={system}", f"--python-version={python}", "-"]
    done = subprocess.run(
        command,
        input="\n".join(requirements),
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS},
    )
    if done.returncode and "No solution found" not in done.stderr:
        sys.exit(done.stderr)
    return done.returncode == 0


def route(system: str, python: str) -> str:
    """What start.py would install."""
    pins = (start.ROOT / start.PINS).read_text(encoding="utf-8").splitlines()
    if resolves(pins, system, python):
        return "pins"
    return "ranges" if resolves(start.ranges(), system, python) else NONE


def is_promised(name: str, python: str) -> bool:
    """What the manual promises. Windows on ARM is advised the Python for plain Windows."""
    return name != "Windows on ARM" and (name, python) != ("Mac with Intel", "3.15")


def main() -> int:
    print(f"| System | {' | '.join(PYTHONS)} |\n" + "| --- " * (1 + len(PYTHONS)) + "|")
    broken = []
    with ThreadPoolExecutor(len(PYTHONS)) as pool:
        for name, system in SYSTEMS.items():
            routes = dict(
                zip(PYTHONS, pool.map(route, [system] * len(PYTHONS), PYTHONS), strict=True)
            )
            print(f"| {name} | {' | '.join(routes.values())} |", flush=True)
            broken += [
                f"{name}, Python {python}"
                for python, found in routes.items()
                if found == NONE and is_promised(name, python)
            ]
    if broken:
        print(f"No wheels for: {'; '.join(broken)}.", file=sys.stderr)
    return int(bool(broken))


if __name__ == "__main__":
    sys.exit(main())
