"""Figures of a panel: its rank tests, gaps and trends, and its tied pairs."""

from typing import Any

import numpy as np
import pandas as pd

from wavecore.answers.ties.diagnosis import PanelDiagnosis
from wavecore.answers.ties.grades import NO_TIE, PERHAPS, TIED
from wavecore.answers.ties.groups import short_labels
from wavecore.checks import Floats
from wavecore.cointegration.correction_result import ErrorCorrection
from wavecore.cointegration.result import RankResult
from wavecore.figures.grids import pair_grid
from wavecore.figures.series import column_lines, series_figure
from wavecore.figures.theme import (
    BLUE,
    GREY,
    ORANGE,
    faded,
    line,
    on_axis,
    stacked,
    styled,
    time_title,
)
from wavecore.inference.result import state_pvalue

USUAL_BAND = [0.05, 0.95]
"""A gap's usual band holds it on nine dates in ten."""

_MOST_PAIRS_IN_WORDS = 45
_ALONE = "if alone"


def plot(result: Any) -> Any:
    """For the rank tests, the diagnosis, the model, the pairs, the windows and a date's sides."""
    if isinstance(result, ErrorCorrection):
        return gap_figure(result.gaps.set_axis(list(result.panel.names[: result.rank]), axis=1))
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
    if isinstance(result, pd.DataFrame) and {"start", "rank"} <= set(result):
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


def eigenvalue_figure(eigenvalues: Floats, unrelated: Floats) -> Any:
    """The ascending eigenvalues, against the range that unrelated series give."""
    order = np.arange(1, len(eigenvalues) + 1)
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
    traces = [usual, _dots(order, eigenvalues, "These series", BLUE, "circle")]
    values = np.concatenate([eigenvalues, low, high])
    margin = 0.08 * np.ptp(values)
    axes = {
        "xaxis": {"dtick": 1},
        "yaxis": {"range": [values.min() - margin, values.max() + margin]},
    }
    return styled(traces, "Eigenvalue, smallest first", "Scaled eigenvalue", 320, **axes)


def _gap_traces(gap: pd.Series, legend: bool) -> list[dict[str, Any]]:
    low, high = gap.quantile(USUAL_BAND)
    ends = list(on_axis(gap.index[[0, -1]]))
    band = {
        "type": "scatter",
        "x": [*ends, *ends[::-1]],
        "y": [low, low, high, high],
        "mode": "none",
        "fill": "toself",
        "fillcolor": faded(GREY, 0.2),
        "name": "Usual band (9 dates in 10)",
        "hoverinfo": "skip",
        "showlegend": legend,
    }
    marker = {"color": ORANGE, "size": 12, "symbol": "diamond"}
    last = line(gap.iloc[-1:], "Last date", mode="markers", marker=marker, showlegend=legend)
    return [band, line(gap, "Gap", BLUE, line={"width": 1.6}, showlegend=False), last]


def gap_figure(gaps: pd.DataFrame, unit: str = "") -> Any:
    """Each gap, under the name of its first series, with its usual band and its last value."""
    axis = {"zeroline": True, "zerolinecolor": GREY, "zerolinewidth": 1}
    labels = short_labels(list(gaps))[0]
    titles = [f"Gap of {label}, {unit}" if unit else f"Gap of {label}" for label in labels]
    strips = [(x, _gap_traces(gaps.iloc[:, k], legend=k == 0)) for k, x in enumerate(titles)]
    if len(strips) == 1:
        return styled(strips[0][1], time_title(gaps.index), titles[0], 260, yaxis=axis)
    return stacked(strips, panel_height=120, yaxis=axis | {"nticks": 4})


def drawn_trends(model: ErrorCorrection) -> pd.DataFrame:
    """The common trends. A single one is shown as that of the series with the largest share."""
    return model.common_trends if model.shares is None else model.permanent[[model.shares.idxmax()]]


def trend_figure(model: ErrorCorrection) -> Any:
    """The common trends over the series that they belong to, all in standard deviations."""
    frame, trends = model.panel.frame(), drawn_trends(model)
    standard = (frame - frame.mean()) / frame.std()
    trends = (trends - frame[trends.columns].mean()) / frame[trends.columns].std()
    names = [f"Trend of {label}" for label in short_labels(list(trends))[0]]
    thin = {"line": {"width": 1}, "legendgroup": "series"}
    series = [
        line(standard.iloc[:, k], "The series", GREY, **thin, showlegend=k == 0)
        for k in range(model.panel.count)
    ]
    drawn = column_lines(trends.set_axis(["Common trend"] if len(names) == 1 else names, axis=1))
    return styled([*series, *drawn], time_title(frame.index), "Standard deviations", 240)


def pairs_figure(pairs: pd.DataFrame) -> Any:
    """A cell for each pair, which says whether it is tied."""
    pairs = pairs.set_index(["First", "Second"])
    grades = pairs["Grade"].mask((pairs["Grade"] == NO_TIE) & (pairs["Alone"] != NO_TIE), _ALONE)
    words, key = (
        {TIED: f"<b>{TIED}</b>", PERHAPS: "perhaps", NO_TIE: "–"},
        "–: no tie found. If alone: it would pass as the only pair",
    )
    if len(pairs) > _MOST_PAIRS_IN_WORDS:
        words, key = words | {PERHAPS: "?", _ALONE: "–"}, f"–: {NO_TIE}. ?: {PERHAPS}"
    shades = grades.map({TIED: 0.8, PERHAPS: 0.4, _ALONE: 0.12}).fillna(0.0)
    return pair_grid(shades, grades.replace(words), key)


def rolling_figure(windows: pd.DataFrame, count: int) -> Any:
    """The rank of each window at its last date, with a mark for its grade."""
    ranks = windows["rank"].astype(float)
    traces = [line(ranks, "Rank", GREY, line={"shape": "hvh", "width": 1}, showlegend=False)]
    marks = {TIED: (ORANGE, "diamond"), PERHAPS: (ORANGE, "diamond-open"), NO_TIE: (BLUE, "circle")}
    for grade, graded in ranks.dropna().groupby(windows["grade"], sort=False):
        colour, symbol = marks.get(str(grade), (GREY, "square"))
        name = str(grade).capitalize()
        traces.append(_dots(on_axis(graded.index), graded.to_numpy(), name, colour, symbol))
    x = f"Last {(time_title(windows.index) or 'date').lower()} of the window"
    axis = {"range": [-0.3, count + 0.3], "dtick": 1 if count <= 10 else 2}
    return styled(traces, x, "Long-run relations", 280, yaxis=axis, showlegend=True)
