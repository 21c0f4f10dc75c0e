"""Simulated series that are seeded by a student's name or number."""

from dataclasses import dataclass

from wavecore import checks


@dataclass(frozen=True)
class OwnData:
    """The recipe. Cells with the same one share their data; ``number`` tells two draws apart."""

    process: str = "walk_or_not"
    length: int = 200
    number: int = 1

    def __post_init__(self) -> None:
        checks.whole("The length of a student's series", self.length, 50, 2000)
        checks.whole("The number of a student's series", self.number, 1, 999)
