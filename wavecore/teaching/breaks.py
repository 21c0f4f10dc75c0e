"""The scene about breaks, which pass for a unit root, and about walks, which pass for breaks."""

from functools import lru_cache

import numpy as np

from wavecore.answers.persistence.breaks import find_breaks
from wavecore.answers.persistence.verdict import judge
from wavecore.checks import Floats
from wavecore.figures.theme import BLUE, GREY, ORANGE, RED
from wavecore.series.break_dates import SHIFTS, broken_fit, explained_shares
from wavecore.teaching.scene import (
    ALPHA,
    SHARES,
    Chart,
    Scene,
    curve,
    level_line,
    margin_note,
    share_bars,
    stationary_or_walks,
)
from wavecore.unitroot.registry import build_test

_SERIES, _NOBS, _ROOT, _DRAWS = 60, 120, 0.5, 99
_ADF, _HINDSIGHT, _WAVECORE = "ADF", "ADF, less the<br>best shift", "Wavecore's<br>verdict"


def _best_shift(y: Floats) -> Floats:
    """The two means that fit best, as one would draw them with hindsight."""
    (shares,) = explained_shares(y, SHIFTS, others=[[]], roots=[0.0])
    return broken_fit(y, SHIFTS, [int(shares.argmax())])


def _called_stationary(series: Floats) -> dict[str, float]:
    adf = build_test("adf", lags="bic")

    def rejected(y: Floats) -> float:
        return float(np.mean(adf.null(_NOBS).pvalue(adf.statistic(y)) <= ALPHA))

    verdicts = [judge(y, draws=_DRAWS, season=None).stationary for y in series]
    return {
        _ADF: rejected(series),
        _HINDSIGHT: rejected(np.array([y - _best_shift(y) for y in series])),
        _WAVECORE: float(np.mean(verdicts)),
    }


@lru_cache(maxsize=16)
def _walks(seed: int) -> tuple[Floats, dict[str, float]]:
    """The walk to draw, which one shift fits typically well, and how all of them are judged."""
    walks = stationary_or_walks(_SERIES, _NOBS, 1.0, seed)
    fits = [_best_shift(y).var() / y.var() for y in walks]
    return walks[np.argsort(fits)[_SERIES // 2]], _called_stationary(walks)


def breaks(shift: float, seed: int) -> Scene:
    step = shift * (np.arange(_NOBS) >= _NOBS // 2)
    series = stationary_or_walks(_SERIES, _NOBS, _ROOT, seed) + step
    right, (walk, wrong) = _called_stationary(series), _walks(seed)
    found = find_breaks(series[0])
    shifted = [curve("", series[0], BLUE, width=1.5)]
    title = "A simulated stationary series"
    if found:
        shifted.append(curve("", found.fitted, ORANGE))
        title += f", and the {'clear' if found.clear else 'possible'} break found"
    lines = [curve("", walk, RED, width=1.5), curve("", _best_shift(walk), GREY, dash="dash")]
    bars = [
        share_bars("Stationary, with the shift", right, BLUE, striped=True),
        share_bars("Random walks", wrong, RED),
    ]
    rates = Chart(
        "How often each says “stationary”",
        bars,
        {"tickangle": 0},
        SHARES,
        shapes=[level_line(ALPHA)],
    )
    return Scene(
        [rates],
        [Chart(title, shifted), Chart("A simulated walk, and its best “shift”", lines)],
        f"ADF recognises {right[_ADF]:.0%} of {_SERIES} such stationary series. Taking "
        f"out the best shift first gives {right[_HINDSIGHT]:.0%}, but also passes "
        f"{wrong[_HINDSIGHT]:.0%} of walks. Wavecore recognises {right[_WAVECORE]:.0%}, and passes "
        f"{wrong[_WAVECORE]:.0%} of walks. {margin_note(_SERIES)}",
    )
