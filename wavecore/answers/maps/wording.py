"""The sentences that read a map. They name only patches that are not chance."""

from typing import Any

import pandas as pd

from wavecore.answers.maps.spans import dates_label, length_label, lengths_label
from wavecore.answers.maps.subject import ScaleMap
from wavecore.timeline import FREQUENCIES

THROUGHOUT = 0.9
"""A patch that covers this share of the dates that can be read lasts "throughout"."""
_MOVED = {
    "together": "moved together",
    "opposite": "moved in opposite directions",
    "mixed": "were linked",
}


def periods_of(found: ScaleMap, patch: Any) -> str:
    return lengths_label(patch["shortest"], patch["longest"], found.subject.frequency)


def dates_of(found: ScaleMap, patch: Any) -> str:
    if patch["share of dates"] >= THROUGHOUT:
        return "throughout"
    return dates_label(patch["start"], patch["end"], found.subject.frequency)


def other_patches(found: ScaleMap) -> str:
    """How many patches come after the first, and where the next one lies."""
    more = len(found.patches) - 1
    if more < 1:
        return ""
    second = found.patches.iloc[1]
    place = f"swings of {periods_of(found, second)}, {dates_of(found, second)}"
    if more == 1:
        return f"One more patch stands out, in {place}."
    return f"{more} more patches stand out, the largest in {place}."


def _is_seasonal(found: ScaleMap, patch: Any) -> bool:
    """Whether a narrow, lasting patch lies at a year, or lies throughout at a half or a third."""
    year = FREQUENCIES[found.subject.frequency].per_year or 0
    lengths = [year, year / 2, year / 3] if patch["share of dates"] >= THROUGHOUT else [year]
    narrow = patch["longest"] < 2.5 * patch["shortest"] and patch["share of dates"] > 0.5
    return narrow and any(patch["shortest"] <= length <= patch["longest"] for length in lengths)


def read_power(found: ScaleMap) -> tuple[str, str]:
    """When and at what periods the swings were unusually strong, and whether that is a cycle."""
    if found.patches.empty:
        return (
            "No single cycle or burst of volatility stands out.",
            "The strong spots on the map are no larger than chance gives a steady series.",
        )
    patch = found.patches.iloc[0]
    if patch["kind"] == "burst":
        kind = "Larger shocks are enough to explain that: there is no clear sign of a cycle."
    else:
        length = length_label(patch["period"], found.subject.frequency)
        seasons = ", as the seasons would give" if _is_seasonal(found, patch) else ""
        kind = f"They follow a cycle of about {length}{seasons}."
    return (
        f"Swings of {periods_of(found, patch)} were unusually strong {dates_of(found, patch)}.",
        f"{kind} {other_patches(found)}".strip(),
    )


def lead_of(found: ScaleMap, patch: Any) -> str:
    if patch["direction"] == "mixed":
        return "No one direction or lead holds there"
    if not patch["leader"]:
        return "Neither clearly led"
    length = length_label(abs(patch["lead"]), found.subject.frequency)
    return f"“{patch['leader']}” led by about {length}"


def read_coherence(found: ScaleMap) -> tuple[str, str]:
    """When and at what periods two series moved together, and who led."""
    pair = " and ".join(f"“{name}”" for name in found.subject.names)
    if found.patches.empty:
        return f"No single stretch stands out from chance for {pair}.", ""
    patch = found.patches.iloc[0]
    # That other dates are not outlined does not show that the link was absent then.
    most = "" if patch["share of dates"] >= THROUGHOUT else " most clearly"
    seasons = "; the link may be no more than the seasons" if _is_seasonal(found, patch) else ""
    return (
        f"{pair} {_MOVED[patch['direction']]}{most} in swings of {periods_of(found, patch)}, "
        f"{dates_of(found, patch)}.",
        f"{lead_of(found, patch)}{seasons}.",
    )


def patch_rows(found: ScaleMap) -> pd.DataFrame:
    """The patches in words, under the numbers that the map gives them."""
    rows = []
    for number, patch in found.patches.iterrows():
        row = {"Patch": number, "Swings of": periods_of(found, patch)}
        row["When"] = dates_of(found, patch).removeprefix("from ")
        if "kind" in patch:
            row |= {"Kind": patch["kind"], "Size": f"{patch['size']:.1f} × the usual"}
        else:
            row |= {"Direction": patch["direction"], "Lead": lead_of(found, patch)}
        rows.append(row | {"p": patch["pvalue"]})
    return pd.DataFrame(rows)
