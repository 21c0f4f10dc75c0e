"""The sentence that reads each figure of the Correlation analysis."""

import pandas as pd

from wavecore.analyses.blocks import Answer
from wavecore.answers.maps.coherence import WaveletCoherence
from wavecore.answers.maps.wording import read_coherence
from wavecore.answers.ties.wording import named
from wavecore.data.wording import listed
from wavecore.timeline import date_label
from wavecore.wavelets.filters import WAVELETS

CLOSE, SIZEABLE, LOOSE = 0.7, 0.5, 0.3
"""Correlations at which one series explains a half, a quarter and a tenth of another's variance."""

LEVEL = 0.05
"""The chance of calling any scale changed when none has. It is shared among the scales."""

EXPLAINED = (
    "**The map** shows the squared wavelet coherence: the share of two series' movement that is "
    "common, near each date and at each length of swing, allowing for a lag. Its patches are "
    "tested against copies with the signs of one series' shocks drawn anew, so a shared crisis "
    "alone does not pass for a link. A lead is no proof of a cause.\n\n"
    "**The correlation** of a scale is that of the series' MODWT coefficients over the whole "
    "sample, with no lag. The filter takes differences by itself, so wandering levels give no "
    "spurious correlation. The intervals allow for changing volatility."
)
MAP_KEY = (
    "Outlined patches are larger than unrelated series give. Arrows point right where the two "
    "move together and left where they move oppositely; point at one to read who leads."
)


def _headline(average: pd.DataFrame, pairs: pd.DataFrame, found: WaveletCoherence | None) -> str:
    positive, negative = average["sign"] > 0, average["sign"] < 0
    # The map of one pair speaks for the panel only if that pair is all of it.
    patches = found.patches if found is not None and len(pairs) == 1 else None
    seen = set() if patches is None else set(patches["direction"])
    if positive.any() and negative.any():
        return "These series move together at some scales, and in opposite directions at others."
    if (positive.any() or "together" in seen) and (negative.any() or "opposite" in seen):
        return "These series move together at some times or scales, and oppositely at others."
    if negative.any():
        return "These series tend to move in opposite directions."
    if pairs.iloc[:, 0].min() < -LOOSE and pairs.iloc[:, 0].max() > LOOSE:
        return "Some of these series move together, and others in opposite directions."
    if not positive.any():
        if patches is not None and seen:
            how = "with a lag" if patches["leader"].iloc[0] else "at some times or scales"
            return f"These series are linked, but only {how}."
        if average["correlation"].abs().median() >= SIZEABLE:
            return "These series look correlated, but that rests on too few swings to be sure."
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


def answer(average: pd.DataFrame, pairs: pd.DataFrame, found: WaveletCoherence | None) -> Answer:
    """Whether the series move together, when the mapped pair did, and the end scales' numbers.

    ``average`` is the table of ``signed_correlation``.
    """
    name = "Correlation" if len(pairs) == 1 else "Average correlation"
    numbers = {
        f"{name}, {row['scale']}": f"{row['correlation']:z.2f}".replace("-", "−")
        for _, row in average.iloc[[0, -1]].iterrows()
    }
    detail = "" if found is None else " ".join(read_coherence(found)).strip()
    return Answer(_headline(average, pairs, found), detail, numbers)


def chance_note(average: pd.DataFrame) -> str:
    """Why the headline passes over an interval that leaves out zero, if it does."""
    excludes_zero = (average["lower"] > 0) | (average["upper"] < 0)
    if not (excludes_zero & (average["sign"] == 0)).any():
        return ""
    return f"Among {len(average)} scales, an interval that just misses zero can be chance."


def read_pairs(correlations: pd.Series) -> str:
    return (
        f"In swings of {correlations.name}, {named(correlations.idxmax())} have the highest "
        f"correlation ({correlations.max():.2f}), and {named(correlations.idxmin())} the lowest "
        f"({correlations.min():.2f}). For one pair's intervals, choose just those two series."
    )


def read_rolling(paths: pd.DataFrame, frequency: str) -> str:
    fastest = paths.iloc[:, 0].dropna()
    low, high = (date_label(when, frequency) for when in (fastest.idxmin(), fastest.idxmax()))
    return (
        f"In swings of {fastest.name}, the correlation runs from {fastest.min():.2f}, in the "
        f"window that ends at {low}, to {fastest.max():.2f}, in the one that ends at {high}. The "
        "windows overlap, so this is a description and not a series of tests. One large shock "
        "lifts the line for as long as it stays in the window."
    )


def read_around(compared: pd.DataFrame, when: str) -> str:
    changed = compared[compared["p"] <= LEVEL / len(compared)]
    rose = changed["after"] > changed["before"]
    sentences = [
        f"From {when}, the correlation is clearly {word} in swings of "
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


def methods(wavelet: str, count: int, found: WaveletCoherence | None) -> str:
    averaged = ", averaged over all pairs of series" if count > 2 else ""
    correlation = (
        "Comovement was measured by the wavelet correlation of Whitcher, Guttorp and Percival "
        f"(2000){averaged}, from the MODWT coefficients of the {WAVELETS[wavelet]} filter that are "
        "unaffected by the boundary. The 95% intervals use Fisher's z, with a standard error from "
        "the block jackknife of Künsch (1989)."
    )
    if found is None:
        return correlation
    return (
        f"{correlation} The coherence of one pair's {'changes' if found.changes else 'values'} by "
        "time and scale follows Grinsted, Moore and Jevrejeva (2004). Following Maraun, Kurths and "
        "Holschneider (2007), whole patches were tested: each against the largest patch in each of "
        f"{found.draws} copies with the signs of one series' shocks flipped at random, at 5%."
    )
