"""The speed of the rank tests and of the graded answer.

``benchmarks.ranks`` prints the error rates design by design, with those of the other methods.
"""

import numpy as np

import wavecore
from benchmarks.measure import Figure, fresh_process, seconds
from benchmarks.panels import Design
from wavecore.answers.ties.diagnosis import diagnose_panel
from wavecore.cointegration.error_correction import error_correction
from wavecore.cointegration.variance_ratio import RankRatio
from wavecore.inference.wavestrap import Wavestrap


def run() -> list[Figure]:
    return [*wavestrap_speed(), *answer_speed()]


def answer_speed() -> list[Figure]:
    panel = Design(count=8, rank=3, volatility="crisis").draw(np.random.default_rng(0))
    graded = seconds(lambda: diagnose_panel(panel).verdict)
    whole = seconds(lambda: str(diagnose_panel(panel)))
    model = seconds(lambda: error_correction(panel, 3).to_frame())
    return [
        Figure("diagnose_panel, 8 series of 436: the graded answer", graded, "the limit", 1, 1),
        Figure("The same, with all its tests", whole, "the limit", 2, 1),
        Figure("error_correction, the same panel, with its errors", model, "the limit", 1, 1),
    ]


def wavestrap_speed() -> list[Figure]:
    rng, test = np.random.default_rng(0), RankRatio()
    panel = rng.standard_normal((8, 436)).cumsum(axis=1)

    def loop() -> None:
        directions = test.eigen(panel)[1] @ test.ratio.detrended(panel)
        for trends in range(1, 9):
            copies = Wavestrap(directions[:trends], "c", "haar")
            for _ in range(999):
                test.statistic(copies.draw(1, rng))

    ours = seconds(lambda: wavecore.cointegration_rank(panel.T, method="wavestrap"))
    code = "y = np.random.default_rng(0).normal(size=(5000, 20)).cumsum(axis=0)\n"
    code += "wavecore.cointegration_rank(y, method='wavestrap')"
    return [
        Figure(
            "Rank wavestrap, 8 series of 436, 999 draws",
            ours,
            "a loop over ranks and draws",
            seconds(loop, 1),
            1 / 10,
        ),
        Figure(
            "The same, 20 series of 5,000, new process",
            fresh_process(code)[1],
            "the limit",
            500,
            1,
            "MB",
        ),
    ]
