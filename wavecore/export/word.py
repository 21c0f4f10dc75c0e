"""A document as a Word file. Text goes in as plain runs, so users' names stay text."""

import io
import re
from datetime import date
from typing import Any

import pandas as pd
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Inches, Pt

from wavecore.analyses.blocks import (
    Answer,
    Block,
    Caution,
    Figure,
    Heading,
    Note,
    Problem,
    Subject,
    Table,
    Text,
)
from wavecore.export.document import Document, UserText
from wavecore.export.layout import Captioned, laid_out, methods, sources
from wavecore.export.tables import as_text
from wavecore.export.word_file import SMALL, add_field, clean, new_file
from wavecore.export.word_tables import add_table, text_width
from wavecore.export.word_text import add_markdown
from wavecore.version import __version__

_TALLEST_INCHES = 7.5


def _paragraph(file: Any, text: str, lead: str = "", style: str | None = None) -> Any:
    paragraph = file.add_paragraph(style=style)
    if lead:
        paragraph.add_run(clean(lead) + " ").bold = True
    paragraph.add_run(clean(text))
    return paragraph


def _caption(file: Any, block: Captioned, more: str = "") -> Any:
    """Its number is a field, so Word renumbers it in a paper, and can list it or refer to it."""
    paragraph = file.add_paragraph(f"{block.label} ", "Caption")
    add_field(paragraph, rf"SEQ {block.label} \* ARABIC", block.number)
    paragraph.add_run(clean(f". {block.caption} {more}".rstrip()))
    return paragraph


def _table(file: Any, table: Table, block: Captioned) -> None:
    spacing = _caption(file, block).paragraph_format
    spacing.keep_with_next, spacing.space_before, spacing.space_after = True, Pt(6), Pt(4)
    rows = [list(map(clean, row)) for row in as_text(table.frame, table.formats)]
    add_table(file, rows, list(map(pd.api.types.is_numeric_dtype, table.frame.dtypes)))
    file.add_paragraph(style=SMALL).paragraph_format.space_after = 0


def _figure(file: Any, figure: Figure, block: Captioned) -> None:
    from wavecore.export.word_figures import picture  # Matplotlib is slow to import.

    drawn, paragraph = picture(figure.figure), file.add_paragraph()
    shape = paragraph.add_run().add_picture(io.BytesIO(drawn.png))
    scale = min(Pt(text_width(file)) / shape.width, Inches(_TALLEST_INCHES) / shape.height)
    shape.width, shape.height = int(shape.width * scale), int(shape.height * scale)
    shape._inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
    shape._inline.docPr.set("descr", clean(block.description))
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    spacing = paragraph.paragraph_format
    spacing.keep_with_next, spacing.space_after = True, Pt(2)
    _caption(file, block, drawn.key)


def _block(file: Any, block: Block, heading: str) -> None:
    match block:
        case Subject():
            detail = f"{block.detail}." if block.detail else ""
            lead = "" if heading.endswith(block.title) else f"{block.title}."
            _paragraph(file, detail, lead, SMALL).paragraph_format.keep_with_next = True
        case Answer():
            _paragraph(file, block.detail, block.headline)
        case Heading():
            file.add_heading(clean(block.text), 2)
        case Text():
            _paragraph(file, block.text)
        case UserText(markdown=True) if block.text.strip():
            add_markdown(file, block.text)
        case UserText():
            # An answer that is still empty leaves room to write in.
            for text in re.split(r"\n\s*\n", block.text.strip()) if block.text else ["\n" * 3]:
                _paragraph(file, text)
        case Note():
            _paragraph(file, block.text, style=SMALL)
        case Caution():
            _paragraph(file, block.text, f"{block.title or 'Caution'}.")
        case Problem():
            _paragraph(file, block.text, "Not computed.")
        case Captioned(Table() as table):
            _table(file, table, block)
        case Captioned(Figure() as figure):
            _figure(file, figure, block)


def to_word(document: Document) -> bytes:
    file = new_file(document)
    if document.title:
        file.add_heading(clean(document.title), 0)
        if document.author:
            _paragraph(file, document.author)
        _paragraph(file, f"Made with Wavecore {__version__} on {date.today()}.", style=SMALL)
    for part in laid_out(document).parts:
        if part.title:
            file.add_heading(clean(part.title), 1)
        for block in part.blocks:
            _block(file, block, part.title)
        if part.preparation:
            _paragraph(file, part.preparation, "Preparation.", SMALL)
    data = [f"{source.name}. {source.about}" for source in sources(document)]
    closing = {"Data": data, "Methods": methods(document), "References": document.references}
    for heading, paragraphs in closing.items():
        if paragraphs:
            file.add_heading(heading, 1)
        for text in paragraphs:
            _paragraph(file, text)
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()
