"""The arguments of each public function, and the attributes, keys and columns of its result.

To freeze a release's names, run this file with that release on the path:
python tests/released_names.py > tests/released_names_<version>.json
"""

import inspect
import json

import numpy as np
import pandas as pd

import wavecore

PANEL = pd.DataFrame(np.random.default_rng(0).normal(size=(140, 3)).cumsum(axis=0)).add_prefix("y")
OTHER_CALLS = {
    "read_table": lambda: wavecore.read_table(PANEL.to_csv(index=False).encode()),
    "simulate": lambda: wavecore.simulate(n=50),
    "run_study": lambda: wavecore.run_study("adf", replications=50, executor=1),
    "local_power": lambda: wavecore.local_power("variance_ratio", [0, 5], n=50),
    "plot": lambda: wavecore.plot(PANEL).data[0].y,
    "wavelet_correlation": lambda: wavecore.wavelet_correlation(PANEL["y0"], PANEL["y1"]),
    "correlation_before_and_after": lambda: wavecore.correlation_before_and_after(PANEL, 70),
    "rank_before_and_after": lambda: wavecore.rank_before_and_after(PANEL, 70, draws=99)[0],
    "rolling_rank": lambda: wavecore.rolling_rank(PANEL, window=130, draws=99),
}


def names(key):
    function = getattr(wavecore, key)
    found = [f"{name}=" for name in inspect.signature(function).parameters]
    if key in OTHER_CALLS:
        result = OTHER_CALLS[key]()
    else:
        result = function(PANEL if found[0] == "frame=" else PANEL["y0"])
    if isinstance(result, pd.DataFrame | np.ndarray):
        return found + [f"[{column}]" for column in getattr(result, "columns", ())]
    found += [f".{name}" for name in dir(result) if not name.startswith("_")]
    for name in ("settings", "details", "tests"):
        if hasattr(held := getattr(result, name, None), "keys"):
            found += [f".{name}[{each}]" for each in held]
    if hasattr(result, "to_dict"):
        found += [f".to_dict()[{each}]" for each in result.to_dict()]
    return found


if __name__ == "__main__":
    functions = [key for key in wavecore.__all__ if key[0].islower()]
    print(json.dumps({key: " ".join(names(key)) for key in functions}, indent=1))
