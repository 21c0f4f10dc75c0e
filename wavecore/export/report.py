"""The report: each chosen analysis of the data in use."""

from dataclasses import dataclass

from wavecore import checks
from wavecore.analyses.blocks import Note
from wavecore.analyses.datasets import data_name
from wavecore.analyses.registry import ANALYSES, settings_kinds
from wavecore.analyses.workspace import Workspace
from wavecore.export.document import Document, Part, run_part
from wavecore.notebook.origin import Origin, origin_note
from wavecore.progress import steps


@dataclass(frozen=True)
class ReportSettings:
    """``sections`` are keys of analyses. With None, each analysis says whether it belongs."""

    sections: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        for section in self.sections or ():
            checks.choice("A section", section, ANALYSES)


def saved_kinds() -> dict[str, type]:
    """Each kind of settings in a saved file, under its key."""
    return settings_kinds() | {"report": ReportSettings, "origin": Origin}


def sections(work: Workspace) -> list[str]:
    chosen = work.settings(ReportSettings).sections
    if chosen is None:
        return [key for key, analysis in ANALYSES.items() if analysis.reported(work)]
    return [key for key in ANALYSES if key in chosen]


def report(work: Workspace) -> Document:
    parts = [run_part(ANALYSES[key], work) for key in steps(sections(work))]
    if note := origin_note(work):
        parts.insert(0, Part("", [Note(note)]))
    return Document(data_name(work.data), parts)
