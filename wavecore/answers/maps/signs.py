"""At which scales a correlation is clearly positive or negative, allowing for their number."""

import pandas as pd

from wavecore.answers.maps.patches import LEVEL
from wavecore.wavelets.correlation import average_correlation


def signed_correlation(frame: pd.DataFrame, wavelet: str, levels: int | None) -> pd.DataFrame:
    """The table of ``average_correlation``, with a ``sign`` of 1 or −1 where that is clear.

    Of seven 95% intervals, one often misses zero by chance. So a sign counts only if most scales
    show it, or one still does when the 5% is shared among them all.
    """
    table = average_correlation(frame, wavelet=wavelet, levels=levels)
    confidence = 1 - LEVEL / len(table)
    strict = average_correlation(frame, wavelet=wavelet, levels=levels, confidence=confidence)
    signs = pd.Series(0, table.index)
    for sign, end in ((1, "lower"), (-1, "upper")):
        clear = sign * table[end] > 0
        if clear.mean() > 0.5 or (sign * strict[end] > 0).any():
            signs[clear] = sign
    return table.assign(sign=signs)
