"""A document as a Jupyter notebook that holds its own data."""

import base64
import re
from collections.abc import Iterator, Sequence
from textwrap import fill
from typing import Any

import pandas as pd

from wavecore.analyses.blocks import (
    Answer,
    Caution,
    Code,
    Figure,
    Heading,
    Methods,
    Note,
    Problem,
    Subject,
    Table,
    Text,
)
from wavecore.analyses.python import series_line
from wavecore.export.document import Document, Part, UserText
from wavecore.export.layout import Captioned, laid_out
from wavecore.export.markdown import jupyter_formatted
from wavecore.export.markdown import jupyter_literal as literal
from wavecore.export.tables import as_text
from wavecore.timeline import iso_dates
from wavecore.version import __version__

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_DOTS_AN_INCH = 120
_MOST_ROWS = 200
"""A longer table is left to the code that computes it."""


def _listed(values: Sequence[object]) -> str:
    lines = fill(", ".join(map(repr, values)), 92, break_on_hyphens=False, break_long_words=False)
    return "[\n        " + lines.replace("\n", "\n        ") + "\n    ]"


def _frame_source(frame: pd.DataFrame) -> str:
    columns = "".join(f"    {name!r}: {_listed(x.tolist())},\n" for name, x in frame.items())
    source = f"frame = pd.DataFrame({{\n{columns}}})"
    if isinstance(frame.index, pd.DatetimeIndex):
        dates = _listed(iso_dates(frame.index))
        source += f'\nframe.index = pd.to_datetime({dates}, format="ISO8601")'
    return source


def _markdown_table(table: Table, caption: str) -> str:
    head, *rows = (
        "| " + " | ".join(literal(" ".join(text.split())) for text in row) + " |"
        for row in as_text(table.frame, table.formats)
    )
    rule = "|" + " --- |" * table.frame.shape[1]
    return "\n".join([caption, "", head, rule, *rows])


def _caption(block: Captioned) -> str:
    return f"**{block.label} {block.number}.** {literal(' '.join(block.caption.split()))}"


def _figure_cell(figure: Figure, block: Captioned) -> Any:
    """An attachment, unlike a cell's output, is still there after the notebook is run."""
    from nbformat.v4 import new_markdown_cell

    from wavecore.export.word_figures import picture

    drawn, name = picture(figure.figure, _DOTS_AN_INCH), f"figure-{block.number}.png"
    # Jupyter looks for formulas here too, and a link's text can hold no tags to stop it.
    description = re.sub(r"[^\w ,.:%-]+", " ", block.description)
    source = f"![{description}](attachment:{name})\n\n{_caption(block)} {literal(drawn.key)}"
    attached = {name: {"image/png": base64.b64encode(drawn.png).decode()}}
    return new_markdown_cell(source.strip(), attachments=attached)


def _cells(part: Part) -> Iterator[Any]:
    from nbformat.v4 import new_code_cell, new_markdown_cell

    if part.title:
        yield new_markdown_cell(f"## {literal(part.title)}")
    loaded = None
    for block in part.blocks:
        match block:
            case Heading():
                yield new_markdown_cell(f"### {literal(block.text)}")
            case Subject():
                about = " ".join([f"{block.title}: {block.detail}.", *block.notes, block.source])
                yield new_markdown_cell(literal(about))
            case Answer():
                yield new_markdown_cell(f"**{literal(block.headline)}** {literal(block.detail)}")
            case Text() | Note() | Caution() | Problem() | Methods() if block.text:
                yield new_markdown_cell(literal(block.text))
            case UserText():
                write = jupyter_formatted if block.markdown else literal
                yield new_markdown_cell(write(block.text))
            case Captioned(Table() as table) if len(table.frame) <= _MOST_ROWS:
                yield new_markdown_cell(_markdown_table(table, _caption(block)))
            case Captioned(Table()):
                yield new_markdown_cell(f"{_caption(block)} It is too long to show here.")
            case Captioned(Figure() as figure):
                yield _figure_cell(figure, block)
            case Code():
                if block.data is not None and not block.data.equals(loaded):
                    loaded = block.data
                    yield new_code_cell(_frame_source(loaded))
                yield new_code_cell(series_line(block.data) + block.source)


def to_jupyter(document: Document) -> bytes:
    import nbformat
    from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

    byline = f"{literal(document.author)}\n\n" if document.author else ""
    opening = (
        f"# {literal(document.title)}\n\n{byline}"
        f"Made with Wavecore {__version__}. Run it where Wavecore "
        "is installed, and it gives the same numbers as the app. The prepared data are inside."
    )
    cells = [
        new_markdown_cell(opening),
        new_code_cell("from math import inf, nan\n\nimport pandas as pd\nimport wavecore"),
        *(cell for part in laid_out(document).parts for cell in _cells(part)),
    ]
    authors = [{"name": document.author}] if document.author else []
    book = new_notebook(cells=cells, metadata={"kernelspec": _KERNEL, "authors": authors})
    return str(nbformat.writes(book)).encode(errors="replace")
