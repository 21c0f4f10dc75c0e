"""Write strucchange_results.json: Bai and Perron's dates, by R's strucchange.

The series are the Nile that statsmodels ships, strucchange's own US real interest rate (Garcia and
Perron 1996), and simulated ones. Run as ``python -m tests.unitroot.make_strucchange_results``.
"""

import json
import subprocess
from pathlib import Path

import numpy as np
from statsmodels.datasets import nile

from tests.montecarlo import arma


def numbers_from_r(program):
    done = subprocess.run(
        ["Rscript", "-"],
        input=f"suppressMessages(library(strucchange))\n{program}",
        text=True,
        capture_output=True,
        check=True,
    )
    return [float(word) for word in done.stdout.split()]


def simulated():
    """Each series' name, values, formula and number of breaks."""
    time = np.arange(240)
    for seed, (levels, starts) in enumerate(
        [([0, 3], [90]), ([0, 3, -1], [70, 170]), ([0, 3, -1, 2.5], [50, 120, 190])]
    ):
        means = np.array(levels)[np.searchsorted(starts, time, "right")]
        for root in (0.0, 0.4):
            noise = arma(1, 240, root, seed=seed)[0]
            yield f"simulated, {len(starts)} shifts, root {root}", means + noise, "1", len(starts)
    for starts, slopes in (([110], [0.4, 0.1]), ([80, 160], [0.1, 0.5, 0.1])):
        path = np.array(slopes)[np.searchsorted(starts, time, "right")].cumsum()
        noise = arma(1, 240, 0, seed=len(starts))[0]
        yield f"simulated, {len(starts)} bends", path + noise, "t", len(starts)


def dated(values, formula, count):
    """R counts from 1 and gives each old stretch's last: our position of the new one's first."""
    found = numbers_from_r(
        f"y <- c({','.join(map(repr, map(float, values)))}); t <- seq_along(y)\n"
        f"fit <- breakpoints(y ~ {formula}, h = 0.1)\n"
        f"cat(breakpoints(fit, breaks = {count})$breakpoints)"
    )
    return list(map(int, found))


if __name__ == "__main__":
    real = [
        ("Nile", nile.load_pandas().data["volume"].to_numpy(), "1", 1),
        ("US real rate", numbers_from_r('data("RealInt"); cat(RealInt)'), "1", 2),
    ]
    results = {name: dated(*case) for name, *case in (*real, *simulated())}
    Path(__file__).with_name("strucchange_results.json").write_text(json.dumps(results) + "\n")
