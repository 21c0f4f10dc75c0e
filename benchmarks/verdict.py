"""The combined test's size and power, as the methods page prints them. About ten minutes.

python -m benchmarks.verdict
"""

import numpy as np
from scipy.signal import lfilter

from wavecore import combined_unit_root_test
from wavecore.simulation.executors import local_pool, usable_cores
from wavecore.unitroot.combined import PARTS

SERIES, DRAWS, SEED = 2000, 499, 2026
SAMPLES = [(128, "c"), (60, "c"), (100, "c"), (436, "c"), (128, "ct")]
PROCESSES = {
    **{f"walk, MA {ma:g}": (1.0, 0.0, ma) for ma in (-0.8, -0.5, 0.0, 0.5, 0.8)},
    "walk, AR 0.5 and MA -0.8": (1.0, 0.5, -0.8),
    **{f"stationary, root {root:g}": (root, 0.0, 0.0) for root in (0.9, 0.8, 0.5, 0.0)},
}
"""The root, and the errors' AR and MA coefficients."""
_RUN_IN = 200


def rates(name: str, nobs: int, trend: str) -> str:
    """The rejection rate at 5%, and in brackets that of the resampled rule alone."""
    root, ar, ma = PROCESSES[name]
    rng = np.random.default_rng([SEED, nobs, list(PROCESSES).index(name)])
    errors = lfilter([1, ma], [1, -ar], rng.standard_normal((SERIES, _RUN_IN + nobs)))
    counts = np.zeros(2)
    for y in lfilter([1], [1, -root], errors)[:, _RUN_IN:]:
        result = combined_unit_root_test(y, trend=trend, draws=DRAWS, rng=rng)
        parts = (result.details[key].rejects(0.05 * share) for key, (_, share) in PARTS.items())
        counts += result.rejects(), any(parts)
    return "{:.3f} ({:.2f})".format(*counts / SERIES)


if __name__ == "__main__":
    print("| Process |", " | ".join(f"T = {nobs}, {trend}" for nobs, trend in SAMPLES), "|")
    print("| --- " * (1 + len(SAMPLES)) + "|")
    with local_pool(usable_cores()) as pool:
        rows = {name: [pool.submit(rates, name, *x) for x in SAMPLES] for name in PROCESSES}
        for name, cells in rows.items():
            print(f"| {name} |", " | ".join(cell.result() for cell in cells), "|", flush=True)
