"""What a saved file brings besides its work: who wrote it, and the parts that cannot be read."""

from dataclasses import dataclass, field

from wavecore.analyses.workspace import Workspace
from wavecore.version import __version__


@dataclass(frozen=True)
class Unread:
    """A part of a file that this version cannot read, as JSON, with the keys that lead to it.

    It is saved again, so that nothing is lost. The ``notice`` is not, so that it is given once.
    """

    place: tuple[str, ...]
    content: str
    notice: str = field(default="", compare=False)


@dataclass(frozen=True)
class Origin:
    """One of a workspace's settings: the other ``version`` that saved the table called ``data``."""

    version: str = ""
    data: str = ""
    unread: tuple[Unread, ...] = ()


def computed_anew(version: str) -> str:
    return (
        f"Wavecore {version} saved this without its answers. They were computed anew by "
        f"{__version__}, and may differ from those seen then."
    )


def origin_note(work: Workspace) -> str:
    """For a report on data and settings that another version saved. Otherwise it is empty."""
    origin = work.settings(Origin)
    if origin.version in ("", __version__) or origin.data != work.data.name:
        return ""
    return computed_anew(origin.version)
