"""A document as one HTML file that needs no network."""

from datetime import date
from typing import Any

from wavecore.analyses.blocks import Answer, Figure, Subject
from wavecore.export.document import Document
from wavecore.export.figures import caption
from wavecore.export.layout import laid_out, methods, sources
from wavecore.export.tables import as_text, grouped
from wavecore.figures.theme import TOOLBAR
from wavecore.locations import asset_text
from wavecore.version import __version__


def _figure_json(block: Figure, subject: Subject | None) -> str:
    from plotly.io import to_json

    spec: dict[str, Any] = block.figure.to_dict()
    spec["layout"]["meta"] = caption(block.name, subject)
    return str(to_json(spec, validate=False))


def _formatted(text: str) -> str:
    """A user's Markdown as HTML. Its formulas are MathML, which needs no script and no font."""
    from markdown_it.renderer import RendererHTML
    from markdown_it.utils import OptionsDict

    from wavecore.export.formatting import tokens
    from wavecore.export.formulas import as_html

    def formula(found: Any, place: int, *_: Any) -> str:
        return as_html(found[place].content, display=found[place].type == "math_block")

    renderer = RendererHTML()
    rules: Any = dict.fromkeys(("math_block", "math_inline", "math_inline_double"), formula)
    renderer.rules |= rules
    options: Any = {"breaks": True, "xhtmlOut": False, "langPrefix": "code-", "highlight": None}
    return renderer.render(tokens(text), OptionsDict(options), {})


def to_html(document: Document) -> bytes:
    from jinja2 import Environment, StrictUndefined
    from plotly.offline import get_plotlyjs

    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string(asset_text("report.html"))
    scripts = []
    if any(part.every(Figure) for part in document.parts):
        scripts = [get_plotlyjs(), asset_text("figures.js")]
    page = template.render(
        document=laid_out(document),
        is_a=lambda block, name: any(kind.__name__ == name for kind in type(block).__mro__),
        Answer=Answer,
        Subject=Subject,
        as_text=as_text,
        grouped=grouped,
        figure_json=_figure_json,
        formatted=_formatted,
        methods=methods(document),
        sources=sources(document),
        version=__version__,
        today=date.today(),
        toolbar=TOOLBAR,
        scripts=scripts,
    )
    return page.encode(errors="replace")
