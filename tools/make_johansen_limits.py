"""Write the table of ``johansen_limits``. It takes a few minutes."""

import numpy as np

from wavecore.checks import Floats
from wavecore.cointegration.johansen_limits import TABLE
from wavecore.cointegration.panel import MAX_SERIES
from wavecore.cointegration.reduced_rank import CASES, STATISTICS, Johansen
from wavecore.inference.sampling import draw_statistics

NOBS = 1000
DRAWS = {3: 200_000, MAX_SERIES: 20_000}
"""Up to each number of trends. Few trends give skewed statistics, which need more draws."""


def limit_moments(count: int, draws: int, rng: np.random.Generator) -> Floats:
    """Mean, deviation and skewness (moment, case, statistic, trends).

    Each path is used at two step sizes, which removes the error of order 1/T.
    """

    def draw(size: int) -> Floats:
        fine = rng.standard_normal((size, count, NOBS))
        paths = fine, fine[..., ::2] + fine[..., 1::2]
        statistics = np.array([[Johansen(case).under_null(x) for case in CASES] for x in paths])
        return np.moveaxis(statistics, 2, 0)

    sample = draw_statistics(draw, draws, count * NOBS // 8)
    mean, deviation = sample.mean(axis=0), sample.std(axis=0)
    moments = np.array([mean, deviation, np.mean(((sample - mean) / deviation) ** 3, axis=0)])
    return 2 * moments[:, 0] - moments[:, 1]


def main() -> None:
    rng = np.random.default_rng(0)
    moments = np.empty((3, len(CASES), len(STATISTICS), 0))
    for count, draws in DRAWS.items():
        more = limit_moments(count, draws, rng)[..., moments.shape[-1] :]
        moments = np.concatenate([moments, more], axis=-1)
    lines = ["trend,statistic,trends,mean,deviation,skewness"]
    for i, (trend, case) in enumerate(CASES.items()):
        if case.free and not case.restricted:
            # With one trend, and that deterministic, the limit is χ² with one degree of freedom.
            moments[:, i, :, 0] = np.sqrt([[1], [2], [8]])
        for j, statistic in enumerate(STATISTICS):
            for trends, row in enumerate(moments[:, i, j].T, 1):
                lines.append(",".join([trend, statistic, str(trends), *(f"{x:.5f}" for x in row)]))
    TABLE.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
