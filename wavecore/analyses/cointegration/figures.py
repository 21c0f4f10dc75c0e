"""Figures of a panel: its rank tests, trends and relations, and its tied pairs."""

from typing import Any

import numpy as np
import pandas as pd

from wavecore.analyses.cointegration.tables import NOT_TIED, TIED, pair_readings
from wavecore.answers.ties.diagnosis import PanelDiagnosis
from wavecore.answers.ties.groups import short_labels
from wavecore.answers.ties.structure import Combinations
from wavecore.checks import Floats
from wavecore.cointegration.result import RankResult
from wavecore.figures.grids import grid_figure, pair_grid
from wavecore.figures.series import series_figure
from wavecore.figures.theme import BLUE, GREY, ORANGE, faded, line, stacked, styled, time_title
from wavecore.inference.result import state_pvalue

_MOST_PAIRS_IN_WORDS = 45


def plot(result: Any) -> Any:
    """For the rank tests, the diagnosis, the pairs, the windows and the two sides of a date."""
    if isinstance(result, RankResult):
        return rank_figure(result)
    if isinstance(result, PanelDiagnosis):
        return rank_figure(result.answer)
    if isinstance(result, tuple) and [type(each) for each in result] == [PanelDiagnosis] * 2:
        sides = zip(("Before", "After"), result, strict=True)
        panels = [(side, _rank_marks(each.answer, side == "Before")) for side, each in sides]
        return stacked(panels, columns=2, panel_height=240, xaxis={"dtick": 1})
    if isinstance(result, pd.DataFrame) and {"First", "Second", "Tied"} <= set(result):
        return pairs_figure(result)
    if isinstance(result, pd.DataFrame) and set(result) == {"start", "rank"}:
        return rolling_figure(result, int(result["rank"].fillna(0).max()) + 1)
    return None


def _dots(x: Any, y: Any, name: str, colour: str, symbol: str, **options: Any) -> dict[str, Any]:
    marker = {"color": colour, "symbol": symbol, "size": 13}
    return {
        "type": "scatter",
        "mode": "markers",
        "x": x,
        "y": y,
        "name": name,
        "marker": marker,
    } | options


def _rank_marks(result: RankResult, legend: bool = True) -> list[dict[str, Any]]:
    table = result.to_frame()
    ratios = table["statistic"] / table["critical value"]
    bar = f"Critical value at {100 * result.alpha:g}%"
    level = pd.Series(1.0, [-0.4, len(table) - 0.6])
    traces = [line(level, bar, GREY, line={"dash": "dash"}, showlegend=legend)]
    rejected = np.array([test.rejects(result.alpha) for test in result.tests])
    kinds = (("Rejected", rejected, ORANGE, "diamond"), ("Not rejected", ~rejected, BLUE, "circle"))
    for name, rows, colour, symbol in kinds:
        hover = [state_pvalue(p).replace("<", "&lt;") for p in table["p-value"][rows]]
        x, y = np.flatnonzero(rows), ratios.to_numpy()[rows]
        traces.append(_dots(x, y, name, colour, symbol, hovertext=hover, showlegend=legend))
    return traces


def rank_figure(result: RankResult) -> Any:
    """Each null rank's statistic, as a multiple of its critical value."""
    x, y = "Null hypothesis: the number of long-run relations", "Statistic ÷ critical value"
    return styled(_rank_marks(result), x, y, 290, xaxis={"dtick": 1})


def volatility_figure(volatility: pd.Series) -> Any:
    """The volatility that the series share, as a multiple of its median."""
    return series_figure((volatility / volatility.median()).to_frame(), "Shared volatility", 220)


def eigenvalue_figure(eigenvalues: Floats, unrelated: Floats, rank: int) -> Any:
    """The ascending eigenvalues, against the range that unrelated series give."""
    order, trends = np.arange(1, len(eigenvalues) + 1), len(eigenvalues) - rank
    low, middle, high = unrelated
    usual = {
        "type": "bar",
        "x": order,
        "y": high - low,
        "base": low,
        "width": 0.35,
        "name": "Unrelated series (simulated, 90% range)",
        "marker": {"color": faded(GREY, 0.3)},
        "customdata": middle,
        "hovertemplate": "Median %{customdata:.3f}<extra>Unrelated series</extra>",
    }
    traces = [
        usual,
        _dots(order[:trends], eigenvalues[:trends], "Common trends", BLUE, "circle"),
        _dots(order[trends:], eigenvalues[trends:], "Long-run relations", ORANGE, "diamond"),
    ]
    values = np.concatenate([eigenvalues, low, high])
    margin = 0.08 * np.ptp(values)
    axes = {
        "xaxis": {"dtick": 1},
        "yaxis": {"range": [values.min() - margin, values.max() + margin]},
    }
    return styled(traces, "Eigenvalue, smallest first", "Scaled eigenvalue", 320, **axes)


def paths_figure(paths: pd.DataFrame, relations: bool) -> Any:
    """Each trend or relation in a strip of its own."""
    colour = ORANGE if relations else BLUE
    strips = [
        (str(name), [line(path, name, colour, line={"width": 1.5}, showlegend=False)])
        for name, path in paths.items()
    ]
    axis = {"nticks": 4, "zeroline": True, "zerolinecolor": GREY, "zerolinewidth": 1}
    return stacked(strips, panel_height=110, yaxis=axis)


def weights_figure(sums: Combinations) -> Any:
    """Each series' weight in each sum, shaded by how much it contributes."""
    labels, ending = short_labels(list(sums.weights.index))
    text = sums.weights.map(lambda x: f"{x:.2f}" if 0.005 <= abs(x) < 100 else f"{x:.2g}")
    return grid_figure(sums.shares.to_numpy(), text.to_numpy(), labels, list(text), y=ending)


def pairs_figure(pairs: pd.DataFrame) -> Any:
    """A cell for each pair, which says whether it is tied."""
    pairs, words, key = pairs.set_index(["First", "Second"]), {TIED: f"<b>{TIED}</b>"}, None
    if len(pairs) > _MOST_PAIRS_IN_WORDS:
        words, key = words | {NOT_TIED: "–"}, f"A dash means {NOT_TIED}"
    return pair_grid(0.8 * pairs["Tied"], pair_readings(pairs).replace(words), key)


def rolling_figure(windows: pd.DataFrame, count: int) -> Any:
    """The rank of each window, at the window's last date."""
    ranks = windows["rank"].astype(float)
    trace = line(ranks, "Rank", mode="lines+markers", line={"shape": "hvh"}, marker={"size": 8})
    x = f"Last {(time_title(windows.index) or 'date').lower()} of the window"
    axis = {"range": [-0.3, count + 0.3], "dtick": 1 if count <= 10 else 2}
    return styled([trace], x, "Long-run relations", 280, yaxis=axis)
