"""Write gretl_textbook.json from gretl, on the unemployment rate that statsmodels ships.

Run as ``python -m tests.unitroot.make_gretl_textbook``.
"""

import json
import subprocess
import tempfile
from pathlib import Path

from statsmodels.datasets import macrodata

TERMS = {"n": ("--nc", ""), "c": ("--c", "const"), "ct": ("--ct", "const time")}
OPENING = """
open data.csv --quiet
setobs 4 1959:1
genr time
series dy = diff(y)
bundle out
out.statistics = {nobs(y), mean(y), median(y), min(y), max(y), sd(y), skewness(y), kurtosis(y)}
normtest y --jbera --quiet
out.normality_pvalue = $pvalue
out.correlogram = vec(corrgm(y, 23))
"""
REGRESSION = """
adf 14 y {flag} --test-down=AIC --quiet
out.{trend}_aic = {{$test, $pvalue}}
adf 14 y {flag} --test-down=BIC --quiet
out.{trend}_bic = {{$test, $pvalue}}
ols dy y(-1) dy(-1 to -4) {terms} --quiet
out.{trend}_terms = vec($coeff ~ $stderr)
out.{trend}_fit = {{$T, $rsq, $sigma, $dw}}
"""

if __name__ == "__main__":
    script = OPENING + "".join(
        REGRESSION.format(flag=flag, terms=terms, trend=trend)
        for trend, (flag, terms) in TERMS.items()
    )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        y = macrodata.load_pandas().data["unemp"].rename("y")
        y.to_csv(folder / "data.csv", index=False)
        (folder / "run.inp").write_text(f'{script}bwrite(out, "{folder / "out.json"}")\n')
        subprocess.run(["gretlcli", "-b", "run.inp"], cwd=folder, check=True, capture_output=True)
        written = json.loads((folder / "out.json").read_text())
    results = {key: x["data"] if isinstance(x, dict) else x for key, x in sorted(written.items())}
    Path(__file__).with_name("gretl_textbook.json").write_text(json.dumps(results) + "\n")
