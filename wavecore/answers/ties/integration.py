"""Whether each series of a panel wanders, by the same verdict that it gets on its own."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from wavecore.answers.persistence.trend_choice import AUTO
from wavecore.answers.persistence.verdict import Verdict, judge
from wavecore.cointegration.memory import integration_orders
from wavecore.cointegration.panel import Panel
from wavecore.errors import InputError
from wavecore.progress import steps


def _own_verdict(panel: Panel, name: str, alpha: float) -> Verdict | None:
    """With the series' own terms, and the default draws and seed, whatever the panel's are."""
    try:
        return judge(panel.series(name), trend=AUTO, alpha=alpha)
    except InputError:
        return None


def stationary_among(panel: Panel, names: Collection[str], alpha: float) -> list[str]:
    """Those of ``names`` that are best treated as stationary."""
    verdicts = {name: _own_verdict(panel, name, alpha) for name in steps(names)}
    return [name for name, found in verdicts.items() if found and found.stationary]


def check_integration(panel: Panel, alpha: float) -> pd.DataFrame:
    """A row for each series: its terms, p-value, grade and order, and its estimated d."""
    rows: list[tuple[str, float, str, float, float]] = []
    for name, values in zip(steps(panel.names), panel.standardised("c")[0], strict=True):
        found = _own_verdict(panel, name, alpha)
        trend = found.trend if found else "c"
        d = integration_orders(values[None], trend)[0]
        if found:
            rows.append((trend, found.pvalue, found.grade, found.order, d))
        else:
            rows.append((trend, np.nan, "too regular to test", np.nan, d))
    return pd.DataFrame(rows, list(panel.names), ["trend", "p", "grade", "order", "d"])
