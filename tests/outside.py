"""Running R, for the scripts that write the frozen outside results. No test needs R."""

import json
import subprocess


def run_r(script, y):
    """Run ``script`` with the series as ``y``, and return what it leaves in ``out``."""
    program = f"y <- c({','.join(map(repr, map(float, y)))})\n{script}\n"
    program += "cat(jsonlite::toJSON(out, digits = 14, auto_unbox = TRUE))\n"
    done = subprocess.run(
        ["Rscript", "-"], input=program, text=True, capture_output=True, check=True
    )
    return json.loads(done.stdout)
