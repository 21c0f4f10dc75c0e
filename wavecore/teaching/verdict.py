"""The scene about the verdict: two explanations, their odds, and the four grades."""

from collections import Counter
from functools import lru_cache

import numpy as np

from wavecore.answers.grades import CANNOT_TELL, CLEAR_ODDS, LEANS, STATIONARY, UNIT_ROOT
from wavecore.answers.persistence.odds import Weighing
from wavecore.answers.persistence.spectrum import BAND, spectrum_by_scale
from wavecore.answers.persistence.verdict import Verdict, judge
from wavecore.answers.persistence.wording import odds_phrase
from wavecore.checks import Floats
from wavecore.figures.theme import BLUE, GREY, ORANGE, PURPLE
from wavecore.inference.result import state_pvalue
from wavecore.teaching.scene import (
    SHARES,
    Chart,
    Scene,
    axis,
    band,
    curve,
    dots,
    margin_note,
    share_bars,
    stationary_or_walks,
)

_SERIES, _DRAWS = 60, 199
_LABELS = {STATIONARY: "Stationary<br>or leans", CANNOT_TELL: "Cannot tell", UNIT_ROOT: "Unit root"}
_DOUBTFUL_ROOT = 0.9


@lru_cache(maxsize=64)
def _doubtful(n: int, seed: int) -> int:
    """The series to draw: at a root that is hard to judge, one that both families fit well."""
    series = stationary_or_walks(_SERIES, n, _DOUBTFUL_ROOT, seed)
    most_even = np.argsort([abs(Weighing.of(y, "c").log_ratio) for y in series])[:10]

    def misfit(position: int) -> float:
        table = spectrum_by_scale(judge(series[position]))
        return float(
            np.log(table["observed"] ** 2 / table["walk"] / table["stationary"]).abs().max()
        )

    return int(min(most_even, key=misfit))


def coarse_grade(y: Floats) -> str:
    """The verdict's grade, with "leans stationary" counted as "stationary".

    Clear odds of stationarity then settle it, without the costly p-value.
    """
    if Weighing.of(y, "c").odds > CLEAR_ODDS:
        return STATIONARY
    grade = judge(y, draws=_DRAWS, season=None).grade
    return STATIONARY if grade == LEANS else grade


@lru_cache(maxsize=64)
def _grade_shares(root: float, n: int, seed: int) -> dict[str, float]:
    found = Counter(map(coarse_grade, stationary_or_walks(_SERIES, n, root, seed)))
    return {grade: found[grade] / _SERIES for grade in _LABELS}


def _explanations(judged: Verdict) -> Chart:
    """The series' variance by scale, with what each family's best model expects, on a log scale."""
    table = spectrum_by_scale(judged)
    scales, names = np.arange(len(table)), table["scale"].str.removesuffix(" periods").tolist()
    logs = np.log10(table.filter(regex="^(observed|walk|stationary)").clip(lower=0.001))
    traces = []
    for model, colour, dash in (("walk", ORANGE, "dash"), ("stationary", BLUE, "solid")):
        traces += band("", scales, logs[f"{model}_lower"], logs[f"{model}_upper"], colour)
        traces.append(curve(model.capitalize(), logs[model], colour, x=scales, dash=dash))
    traces.append(dots("Data", scales, logs["observed"], PURPLE))
    return Chart(
        f"Variance by speed, and the best two models ({BAND:.0%} ranges)",
        [trace | {"hoverinfo": "skip"} for trace in traces],
        axis("Length of the cycles, in periods", tickvals=scales.tolist(), ticktext=names),
        axis("Share of the variance", tickvals=[-2, -1, 0], ticktext=["1%", "10%", "100%"]),
    )


def verdict(root: float, n: int, seed: int) -> Scene:
    y = stationary_or_walks(_SERIES, n, root, seed)[_doubtful(n, seed)]
    judged, shares = judge(y), _grade_shares(root, n, seed)
    bars = share_bars("", {_LABELS[k]: x for k, x in shares.items()}, [BLUE, GREY, ORANGE])
    kind = "true walks" if root == 1 else "stationary series with this root"
    sentence = (
        f"For this series the odds are {odds_phrase(judged.odds)} "
        f"({state_pvalue(judged.pvalue)}), so its grade is “{judged.grade}”. Of {_SERIES} {kind}, "
        f"{shares[CANNOT_TELL]:.0%} get “cannot tell” and {shares[UNIT_ROOT]:.0%} get “unit root”. "
        f"{margin_note(_SERIES)}"
    )
    return Scene(
        [_explanations(judged)],
        [
            Chart("The simulated series", [curve("", y - y.mean(), PURPLE, width=1.5)]),
            Chart(
                f"The grades of {_SERIES} such series",
                [bars],
                {"tickangle": 0},
                SHARES | {"range": [0, 1.25]},
            ),
        ],
        sentence,
    )
