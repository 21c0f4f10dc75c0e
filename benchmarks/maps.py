"""The maps by time and scale, beside pycwt, and their memory on a very long series."""

import io
from contextlib import redirect_stdout
from functools import partial

import numpy as np

from benchmarks.measure import Figure, peak_megabytes, seconds
from wavecore.answers.maps.coherence import wavelet_coherence
from wavecore.answers.maps.power import wavelet_power
from wavecore.answers.maps.subject import MOST_DATES
from wavecore.wavelets.morlet import scales_for

NOBS, DRAWS = 1800, 99


def run() -> list[Figure]:
    import pycwt

    x, y = np.random.default_rng(0).normal(size=(2, 100_000))
    pair, last_row = (x[:NOBS], y[:NOBS]), len(scales_for(NOBS)) - 1

    def theirs() -> None:
        draws = {"mc_count": DRAWS, "progress": False, "cache": False}
        with redirect_stdout(io.StringIO()):
            pycwt.wct(*pair, dt=1, dj=1 / 8, s0=2, J=last_row, **draws)

    ours = seconds(lambda: wavelet_coherence(*pair, draws=DRAWS))
    name = f"Coherence of {NOBS:,} points with {DRAWS} draws"
    figures = [Figure(name, ours, "pycwt", seconds(theirs, repeats=1), 1 / 25)]
    for name, work in (
        ("power", lambda nobs: wavelet_power(x[:nobs], draws=DRAWS)),
        ("coherence", lambda nobs: wavelet_coherence(x[:nobs], y[:nobs], draws=DRAWS)),
    ):
        long, usual = (peak_megabytes(partial(work, nobs)) for nobs in (len(x), MOST_DATES))
        title = f"Memory for the {name} of {len(x):,} points"
        figures.append(Figure(title, long, f"{MOST_DATES:,} points", usual, 1.2, "MB"))
    return figures
