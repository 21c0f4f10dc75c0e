"""The choices of the Energy analysis."""

from dataclasses import dataclass

from wavecore import checks
from wavecore.answers.persistence.trend_choice import AUTO
from wavecore.series.detrending import TRENDS
from wavecore.wavelets.filters import WAVELETS
from wavecore.wavelets.transforms import MAX_LEVEL


@dataclass(frozen=True)
class EnergySettings:
    trend: str = "c"
    wavelet: str = "haar"
    levels: int | None = None

    def __post_init__(self) -> None:
        checks.choice("trend", self.trend, [*TRENDS, AUTO])
        checks.choice("wavelet", self.wavelet, WAVELETS)
        checks.choice("levels", self.levels, (None, *range(1, MAX_LEVEL + 1)))
