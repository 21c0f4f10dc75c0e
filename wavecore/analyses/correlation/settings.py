"""The choices of the Correlation analysis."""

from dataclasses import dataclass

from wavecore import checks
from wavecore.analyses.panels import check_parts
from wavecore.errors import InputError
from wavecore.wavelets.filters import WAVELETS
from wavecore.wavelets.transforms import MAX_LEVEL


@dataclass(frozen=True)
class CorrelationSettings:
    """None means automatic, except that with no ``split`` date nothing is compared.

    ``shown_level`` is the scale of the grid of pairs. ``pair`` names the two series on the map,
    which are otherwise the first two.
    """

    wavelet: str = "la8"
    levels: int | None = None
    shown_level: int = 1
    window: int | None = None
    split: str | None = None
    pair: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        checks.choice("wavelet", self.wavelet, WAVELETS)
        checks.choice("levels", self.levels, (None, *range(1, MAX_LEVEL + 1)))
        checks.whole("The level shown", self.shown_level, 1, MAX_LEVEL)
        check_parts(self.window, self.split)
        named = isinstance(self.pair, list | tuple) and all(isinstance(x, str) for x in self.pair)
        if not named or len(self.pair) not in (0, 2):
            raise InputError("The pair on the map must be a list of two column names.")
        object.__setattr__(self, "pair", tuple(self.pair))
