"""Run the benchmarks, or those named, and print a Markdown table. A missed goal exits with 1."""

import os
import sys
from importlib import import_module

NAMES = (
    "unit_roots",
    "scaling",
    "variability",
    "cointegration",
    "local_power",
    "maps",
    "mess",
    "overview",
    "first_page",
    "classroom",
)

if __name__ == "__main__":
    # Before NumPy loads: ours and the baselines all get one thread.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"There is no benchmark {unknown.pop()!r}. There are {', '.join(NAMES)}.")
    print("| What | Ours | Baseline | Ratio | Goal | Met |\n" + "| --- " * 6 + "|")
    missed = False
    for name in sys.argv[1:] or NAMES:
        for figure in import_module(f"benchmarks.{name}").run():
            print(figure.row(), flush=True)
            missed |= not figure.met
    sys.exit(int(missed))
