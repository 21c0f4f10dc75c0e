"""Freeze pycwt's power, coherence and phase of two made-up pairs, at every twentieth date.

Run with pycwt installed. Its smoothing over scales is set to our five rows; its default is ten.

Periods under 4 are cut off at the Nyquist frequency, and so depend a little on the number of
zeros that pad the series. At a length of 110, both programs pad the fastest octave to 128.
"""

import json
from importlib.metadata import version
from pathlib import Path

import numpy as np

EVERY = 20


def case(nobs, rows, compared):
    import pycwt

    time = np.arange(nobs) - np.array([[0], [3]])
    noise = np.random.default_rng(0).normal(size=(2, nobs))
    x, y = (noise + 2 * np.sin(2 * np.pi * time / 20) * (abs(time - 150) < 70)).round(3)
    wavelet = pycwt.Morlet(6)
    wavelet.deltaj0 = 5 / 16
    grid = {"dt": 1, "dj": 1 / 8, "s0": 2, "J": rows - 1, "wavelet": wavelet}
    first, scales, frequencies, cone, *_ = pycwt.cwt(x - x.mean(), **grid)
    second = pycwt.cwt(y - y.mean(), **grid)[0]
    # pycwt's own phase is that of the unsmoothed product, so its smoothing is applied here.
    cross = wavelet.smooth(first * second.conj() / scales[:, None], 1, 1 / 8, scales)
    maps = {
        "power": abs(first) ** 2 / scales[:, None],
        "coherence": pycwt.wct(x, y, sig=False, **grid)[0],
        "phase": np.angle(cross),
    }
    return {
        name: cells[slice(*compared), ::EVERY].round(5).tolist() for name, cells in maps.items()
    } | {
        "pair": [x.tolist(), y.tolist()],
        "rows": compared,
        "periods": (1 / frequencies).round(8).tolist(),
        "cone": cone.round(5).tolist(),
    }


if __name__ == "__main__":
    cases = {"the fastest octave": case(110, 31, (0, 8)), "the others": case(300, 42, (8, 42))}
    results = {"version": version("pycwt"), "every": EVERY, "cases": cases}
    Path(__file__).with_name("pycwt_results.json").write_text(json.dumps(results, separators=",:"))
