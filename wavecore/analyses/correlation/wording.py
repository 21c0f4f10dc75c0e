"""The sentence that reads each figure of the Correlation analysis."""

import pandas as pd

from wavecore.answers.ties.wording import named
from wavecore.data.wording import listed
from wavecore.timeline import date_label
from wavecore.wavelets.filters import WAVELETS

CLOSE, LOOSE = 0.7, 0.3
"""Correlations at which one series explains about a half, and a tenth, of another's variance."""

LEVEL = 0.05
"""The chance of calling any scale changed when none has. It is shared among the scales."""

EXPLAINED = (
    "The MODWT splits each series into cycles of different lengths. The wavelet correlation of a "
    "scale is the ordinary correlation of that scale's coefficients, leaving out those at the "
    "boundary. A wavelet filter takes differences by itself, so wandering levels give no spurious "
    "correlation. The intervals allow for changing volatility, and widen at the slow scales, which "
    "hold few cycles."
)


def _headline(average: pd.DataFrame, pairs: pd.DataFrame) -> str:
    positive, negative = average["lower"] > 0, average["upper"] < 0
    if positive.any() and negative.any():
        return "These series move together at some scales, and in opposite directions at others."
    if negative.any():
        return "These series tend to move in opposite directions."
    if pairs.iloc[:, 0].min() < -LOOSE and pairs.iloc[:, 0].max() > LOOSE:
        return "Some of these series move together, and others in opposite directions."
    if not positive.any():
        subject = "On average, these" if len(pairs) > 1 else "These"
        return f"{subject} series show no clear common movement."
    typical = average["correlation"][positive].median()
    how = "together"
    if typical >= CLOSE:
        how = "closely together"
    elif typical < LOOSE:
        how = "loosely together"
    if positive.all():
        return f"These series move {how}, at every scale measured."
    return f"These series move {how}, clearly so at {positive.sum()} of {len(average)} scales."


def read_scales(average: pd.DataFrame, pairs: pd.DataFrame) -> tuple[str, str]:
    """Whether the series move together, and how much at the fastest and the slowest scale."""
    ends = [
        f"{row.correlation:.2f} in cycles of {row.scale}"
        for row in average.iloc[[0, -1]].drop_duplicates().itertuples()
    ]
    subject = "Their correlation"
    if len(pairs) > 1:
        subject = f"The average correlation of the {len(pairs)} pairs"
    return _headline(average, pairs), (
        f"{subject} is {', and '.join(ends)}. Series can move together and still drift apart in "
        "the long run: that is a question of cointegration."
    )


def read_pairs(correlations: pd.Series) -> str:
    return (
        f"In cycles of {correlations.name}, {named(correlations.idxmax())} have the highest "
        f"correlation ({correlations.max():.2f}), and {named(correlations.idxmin())} the lowest "
        f"({correlations.min():.2f}). For one pair's intervals, choose just those two series."
    )


def read_rolling(paths: pd.DataFrame, frequency: str) -> str:
    fastest = paths.iloc[:, 0].dropna()
    low, high = (date_label(when, frequency) for when in (fastest.idxmin(), fastest.idxmax()))
    return (
        f"In cycles of {fastest.name}, the correlation runs from {fastest.min():.2f}, in the "
        f"window that ends at {low}, to {fastest.max():.2f}, in the one that ends at {high}. The "
        "windows overlap, so this is a description and not a series of tests. One large shock "
        "lifts the line for as long as it stays in the window."
    )


def read_around(compared: pd.DataFrame, when: str) -> str:
    changed = compared[compared["p"] <= LEVEL / len(compared)]
    rose = changed["after"] > changed["before"]
    sentences = [
        f"From {when}, the correlation is clearly {word} in cycles of "
        f"{listed(scales, len(scales))}."
        for word, scales in (("higher", changed["scale"][rose]), ("lower", changed["scale"][~rose]))
        if len(scales)
    ]
    if not sentences:
        sentences = [f"No scale shows a clear change in correlation at {when}."]
    if rose.any():
        sentences.append(
            "Correlations rise by themselves when a shared shock grows larger, so this is no proof "
            "of contagion."
        )
    sentences.append("The p-values hold for a date chosen from events, and not from these data.")
    return " ".join(sentences)


def methods(wavelet: str, count: int) -> str:
    averaged = ", averaged over all pairs of series" if count > 2 else ""
    return (
        "Comovement was measured by the wavelet correlation of Whitcher, Guttorp and Percival "
        f"(2000){averaged}, from the MODWT coefficients of the {WAVELETS[wavelet]} filter that are "
        "unaffected by the boundary. The 95% intervals use Fisher's z, with a standard error that "
        "is robust to changing volatility and to autocorrelation."
    )
