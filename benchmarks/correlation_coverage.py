"""How often the intervals of a wavelet correlation hold the truth, in simulated pairs of walks.

Run as ``python -m benchmarks.correlation_coverage [PAIRS]``.
"""

import sys

import numpy as np
import pandas as pd

from benchmarks.map_alarms import volatility
from wavecore.answers.maps.signs import signed_correlation
from wavecore.wavelets.correlation import wavelet_correlation
from wavecore.wavelets.correlation_over_time import correlation_before_and_after

TRUTH, LEVELS = 0.5, [1, 3]
DESIGNS = ("steady", "crisis", "short crisis", "clusters", "fat tails")


def _row(nobs: int, design: str, count: int) -> list[float]:
    rng, rows = np.random.default_rng(21), []
    for _ in range(count):
        shocks = rng.standard_normal((3, nobs)) * volatility(design, rng, nobs)
        walks, row = (shocks[0] + shocks[1:]).cumsum(axis=-1), []
        for interval in ("gaussian", "robust"):
            found = wavelet_correlation(walks[0], walks[1], levels=3, interval=interval).loc[LEVELS]
            row += list((found["lower"] <= TRUTH) & (found["upper"] >= TRUTH))
        change = correlation_before_and_after(walks.T, int(0.45 * nobs), levels=3)
        rows.append([*row, *(change.loc[LEVELS, "p"] <= 0.05)])
    return list(100 * np.mean(rows, axis=0))


def _false_links(nobs: int, design: str, count: int) -> list[float]:
    """Of unrelated walks: how often any interval misses zero, and how often the page says so."""
    rng, rows = np.random.default_rng(21), []
    for _ in range(count):
        walks = (rng.standard_normal((2, nobs)) * volatility(design, rng, nobs)).cumsum(axis=-1)
        found = signed_correlation(pd.DataFrame(walks.T), "la8", None)
        rows.append([(found["lower"] * found["upper"] > 0).any(), found["sign"].any()])
    return list(100 * np.mean(rows, axis=0))


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 500
    headings = [f"{x}, level {j}" for x in ("Gaussian", "Robust", "Change") for j in LEVELS]
    print(f"| Length | Volatility | {' | '.join(headings)} |\n| ---: | --- |" + " ---: |" * 6)
    for nobs in (152, 436):
        for design in DESIGNS:
            shares = _row(nobs, design, count)
            print(f"| {nobs} | {design} | {' | '.join(f'{x:.0f}' for x in shares)} |", flush=True)
    print("\n| Length | Volatility | Some interval misses zero | The headline says so |")
    print("| ---: | --- | ---: | ---: |")
    for nobs, design in ((152, "steady"), (1800, "steady"), (1800, "clusters")):
        shares = _false_links(nobs, design, count)
        print(f"| {nobs:,} | {design} | {shares[0]:.0f} | {shares[1]:.0f} |", flush=True)
