"""The report as one HTML file that needs no network."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date

from wavecore.figures.theme import TOOLBAR
from wavecore.locations import ASSETS
from wavecore.report.analysis import SETTINGS, Analysis
from wavecore.report.data import data_name, read_dataset
from wavecore.report.document import Section
from wavecore.report.methods import references
from wavecore.version import __version__


def render(analysis: Analysis, sections: Sequence[Section]) -> bytes:
    from jinja2 import Environment, StrictUndefined
    from plotly.offline import get_plotlyjs

    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string((ASSETS / "report.html").read_text(encoding="utf-8"))
    paragraphs = [section.methods for section in sections if section.methods]
    used = [name for name in SETTINGS if name == "preparation" or name in analysis.sections]
    page = template.render(
        name=data_name(analysis.data),
        source=read_dataset(analysis.data)[1],
        reading=analysis.data.notes,
        sections=sections,
        methods=paragraphs,
        references=references(" ".join(paragraphs)),
        settings={name: asdict(getattr(analysis, name)) for name in used},
        version=__version__,
        today=date.today(),
        toolbar=TOOLBAR,
        plotly=get_plotlyjs(),
    )
    return page.encode(errors="replace")
