"""Write outside_results.json from gretl and R's urca, on the Danish data that statsmodels ships.

Run as ``python -m tests.cointegration.make_outside_results``.
"""

import json
import re
import subprocess
import tempfile
from pathlib import Path

from wavecore.data.examples import load_example

GRETL_CASES = {"n": "--nc", "c": "--rc", "drift": "", "ct": "--crt", "quadratic": "--ct"}
URCA_CASES = {"c": "const", "drift": "none", "ct": "trend"}


def output(command, script, folder):
    (folder / "script").write_text(script)
    done = subprocess.run([*command, "script"], cwd=folder, capture_output=True, check=True)
    return done.stdout.decode()


def numbers(text, tag):
    return [float(x) for x in re.search(rf"^{tag}:([^;]*);", text, re.M)[1].split()]


def gretl(folder, trend, lags):
    shown = {"statistics": "vec($test)", "pvalues": "vec($pvalue)"}
    lines = ["set echo off", "open data.csv --quiet", "setobs 4 1974:1"]
    lines += [f"johansen {lags + 1} m y b d {GRETL_CASES[trend]} --silent --asy"]
    lines += [f'printf "{tag}:%18.10f;\\n", {source}' for tag, source in shown.items()]
    text = output(["gretlcli", "-b"], "\n".join(lines) + "\n", folder)
    return {"trend": trend, "lags": lags} | {tag: numbers(text, tag) for tag in shown}


def urca(folder, trend, lags):
    script = f"""
    data <- read.csv("data.csv")
    fit <- urca::ca.jo(data, "trace", "{URCA_CASES[trend]}", {lags + 1}, "transitory")
    cat("trace:", sprintf("%.10f", rev(fit@teststat)), ";\\n")
    cat("vector:", sprintf("%.10f", fit@V[1:4, 1]), ";\\n")
    """
    text = output(["Rscript"], script, folder)
    return {"trend": trend, "lags": lags} | {tag: numbers(text, tag) for tag in ("trace", "vector")}


def gretl_lags(folder):
    script = "set echo off\nopen data.csv --quiet\nsetobs 4 1974:1\n"
    script += 'var 5 m y b d --lagselect --silent\nprintf "best:%4d;\\n", iminc($test)\n'
    best = numbers(output(["gretlcli", "-b"], script, folder), "best")[-3:]
    return dict(zip(("aic", "bic", "hq"), (int(order) - 1 for order in best), strict=True))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        frame = load_example("danish").frame.set_axis(list("mybd"), axis=1)
        frame.to_csv(folder / "data.csv", index=False)
        results = {
            "gretl": [gretl(folder, trend, lags) for trend in GRETL_CASES for lags in (0, 1, 3)],
            "urca": [urca(folder, trend, 1) for trend in URCA_CASES],
            "gretl_lags_up_to_4": gretl_lags(folder),
        }
    Path(__file__).with_name("outside_results.json").write_text(json.dumps(results) + "\n")
