"""Write the table of ``short_samples``. It takes about ten minutes.

Run it after changing a routine test's statistic or default options.
"""

from wavecore.limits import MIN_TEST_OBSERVATIONS
from wavecore.unitroot.base import LimitTest
from wavecore.unitroot.registry import TESTS
from wavecore.unitroot.short_samples import PROBABILITIES, TABLE, TABLE_DRAWS, simulate_quantiles

# Default lags and bandwidths move in steps, which matter in short samples, so every length below
# 100 has its own row. Longer samples are interpolated.
LENGTHS = (*range(MIN_TEST_OBSERVATIONS, 100), 100, 110, 125, 150, 175, 200, 250, 300, 400, 499)


def main() -> None:
    lines = [",".join(["test", "trend", "observations", *(f"{p:g}" for p in PROBABILITIES)])]
    for kind in TESTS.values():
        if not (kind.routine and issubclass(kind, LimitTest)):
            continue
        for trend in kind.trends:
            for nobs in (length for length in LENGTHS if length < kind.limit_from):
                quantiles = simulate_quantiles(kind(trend), nobs, TABLE_DRAWS)
                numbers = (f"{x:.4g}" for x in quantiles)
                lines.append(",".join([kind.__name__, trend, str(nobs), *numbers]))
    TABLE.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
