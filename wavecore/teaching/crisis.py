"""The scene about a shared crisis, which makes unrelated series look tied."""

import numpy as np

from wavecore.checks import Floats
from wavecore.cointegration.johansen import johansen_rank
from wavecore.cointegration.reduced_rank import Johansen
from wavecore.cointegration.variance_ratio import RankRatio, cointegration_rank
from wavecore.cointegration.volatility import volatility_weights
from wavecore.cointegration.wild import random_signs
from wavecore.figures.theme import COLOURS, GREEN, GREY, PURPLE, RED
from wavecore.inference.distributions import SampledNull
from wavecore.inference.result import state_pvalue
from wavecore.series.autoregression import arma_filter
from wavecore.series.detrending import detrend
from wavecore.teaching.scene import (
    ALPHA,
    SHARES,
    Chart,
    Scene,
    curve,
    level_line,
    margin_note,
    shaded,
    share_bars,
)

_PANELS, _SERIES, _NOBS = 150, 4, 200
_START, _END = 80, 110
_GAP_ROOT = 0.6
_WILD_DRAWS = 19
"""The fewest that allow a test at 5%. More would add a little power, and make a class wait."""


def _panels(turmoil: float, tied: bool, seed: int) -> Floats:
    """Walks as (panel, series, time). If ``tied``, the last is the first plus a gap that fades."""
    shocks = np.random.default_rng(seed).standard_normal((_PANELS, _SERIES, _NOBS))
    shocks[..., _START:_END] *= turmoil
    panels = np.cumsum(shocks, axis=-1)
    if tied:
        panels[:, -1] = panels[:, 0] + arma_filter(shocks[:, -1], _GAP_ROOT)
    return panels


def _typical(tied: bool, seed: int) -> int:
    """The panel to draw: the one with the median statistic in a crisis of middling size."""
    statistics = Johansen().statistic(_panels(4.0, tied, seed))[:, -1]
    return int(np.argsort(statistics)[_PANELS // 2])


def _protected_pvalue(panel: Floats, rng: np.random.Generator) -> float:
    """Of rank 0, by Johansen's test with weights and a wild bootstrap.

    With no relation and no lags there is nothing to fit: a copy is the changes, flipped and summed.
    """
    changes = np.diff(panel, prepend=0)
    copies = np.cumsum(changes * random_signs(_WILD_DRAWS, _NOBS, rng), axis=-1)
    model = Johansen()
    design = model.design(np.concatenate([[panel], copies]), volatility_weights(panel))
    traces = model.from_factor(np.linalg.cholesky(design @ design.mT), panel.shape, "trace")[:, -1]
    return float(SampledNull(traces[1:], "right", "").pvalue(traces[0]))


def crisis(turmoil: float, truth: str, seed: int) -> Scene:
    tied, rng = truth == "tied", np.random.default_rng([seed, 1])
    panels = _panels(turmoil, tied, seed)
    shown = panels[_typical(tied, seed)]
    # These two tests' null distributions depend on the shape alone, so they serve every panel.
    usual = johansen_rank(shown.T, lags=0, draws=1999)
    wavelet = cointegration_rank(shown.T, draws=1999)
    pvalues = {
        "Johansen": usual.tests[0].distribution.pvalue(Johansen().statistic(panels)[:, -1]),
        "Eroğlu": wavelet.tests[0].distribution.pvalue(RankRatio().statistic(panels)[:, -1]),
        "Protected": np.array([_protected_pvalue(panel, rng) for panel in panels]),
    }
    rates = {name: float(np.mean(values <= ALPHA)) for name, values in pvalues.items()}

    weights = usual.vectors.iloc[:, 0].to_numpy()
    relation = detrend(weights / np.linalg.norm(weights) @ shown, "c")
    turbulent = [shaded(_START, _END, GREY)]
    kind = "two of them tied" if tied else "all unrelated"
    series = Chart(
        f"{_SERIES} typical simulated series, {kind}",
        [curve("", values, COLOURS[k], width=1.6) for k, values in enumerate(shown)],
        marks={"Crisis": _START},
        shapes=turbulent,
    )
    picked = Chart(
        f"The weighted sum that Johansen's test picks ({state_pvalue(usual.tests[0].pvalue)})",
        [curve("", relation, PURPLE)],
        shapes=[*turbulent, level_line(0)],
    )
    bars = Chart(
        f"How often a tie is found, in {_PANELS} panels",
        [share_bars("", rates, GREEN if tied else RED)],
        y=SHARES,
        shapes=[level_line(ALPHA)],
    )
    fact = "Every panel has a real tie." if tied else "No panel has a tie, so 5% would be right."
    return Scene(
        [series, picked],
        [bars],
        f"{fact} Johansen's test finds one in {rates['Johansen']:.0%} of them, and Eroğlu's in "
        f"{rates['Eroğlu']:.0%}. Protected by weights and a wild bootstrap, Johansen's finds one "
        f"in {rates['Protected']:.0%}. {margin_note(_PANELS)}",
    )
