"""Freeze MacKinnon's (1996) finite-sample p-values, which EViews prints, from R's urca.

python -m tests.notebook.make_mackinnon_pvalues
"""

import json
from pathlib import Path

from tests.outside import run_r

SCRIPT = """
grid <- expand.grid(t = seq(-5, 1, 0.5), n = c(20, 40, 100, 250), trend = c("nc", "c", "ct"),
                    stringsAsFactors = FALSE)
grid$p <- round(mapply(urca::punitroot, grid$t, grid$n, grid$trend), 5)
grid$trend[grid$trend == "nc"] <- "n"
out <- as.list(grid)
"""

if __name__ == "__main__":
    found = json.dumps(run_r(SCRIPT, [0]), separators=(",", ":"))
    Path(__file__).with_name("mackinnon_pvalues.json").write_text(found + "\n")
