"""Write waveslim_results.json from R's waveslim, on a simulated walk.

Run as ``python -m tests.wavelets.make_waveslim_results``.
"""

import json
from pathlib import Path

import numpy as np

from tests.outside import run_r

SCRIPT = """
library(waveslim)
filters <- c("haar", "d4", "d6", "d8", "d16", "la8", "la16", "la20")
out <- sapply(filters, simplify = FALSE, function(f) list(
    dwt = unname(unclass(dwt(y[1:32], f, 3))[1:4]),
    modwt = unname(unclass(modwt(y, f, 2))[1:3]),
    mra = unname(mra(y, f, 2, "modwt")),
    variance = wave.variance(brick.wall(modwt(y, f, 1), f))[1, 1]
))
"""

if __name__ == "__main__":
    y = np.random.default_rng(5).normal(size=37).cumsum().round(3)
    content = {"y": y.tolist(), "results": run_r(SCRIPT, y)}
    Path(__file__).with_name("waveslim_results.json").write_text(json.dumps(content) + "\n")
