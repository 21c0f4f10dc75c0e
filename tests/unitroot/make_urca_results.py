"""Write urca_results.json from R's urca, on the unemployment rate that statsmodels ships.

Run as ``python -m tests.unitroot.make_urca_results``.
"""

import json
from pathlib import Path

from statsmodels.datasets import macrodata

from tests.outside import run_r

SCRIPT = """
library(urca)
row <- function(test, trend, lags, fit) list(
    test = test, trend = trend, lags = lags, statistic = unname(fit@teststat[1])
)
# Its P-test with a trend is left out: it changes when a line is added to the series.
out <- list(
    row("adf", "n", 4, ur.df(y, "none", 4)),
    row("adf", "c", 4, ur.df(y, "drift", 4)),
    row("adf", "ct", 4, ur.df(y, "trend", 4)),
    row("dfgls", "c", 4, ur.ers(y, "DF-GLS", "constant", 4)),
    row("dfgls", "ct", 4, ur.ers(y, "DF-GLS", "trend", 4)),
    row("ers", "c", 1, ur.ers(y, "P-test", "constant", 1)),
    row("kpss", "c", 4, ur.kpss(y, "mu", use.lag = 4)),
    row("kpss", "ct", 4, ur.kpss(y, "tau", use.lag = 4)),
    row("zivot_andrews", "c", 2, ur.za(y, "intercept", 2)),
    row("zivot_andrews", "ct", 2, ur.za(y, "both", 2))
)
"""

if __name__ == "__main__":
    results = run_r(SCRIPT, macrodata.load_pandas().data["unemp"])
    Path(__file__).with_name("urca_results.json").write_text(json.dumps(results) + "\n")
