"""A table in Word, set as journals set one: three rules, no shading, and raised stars."""

from collections.abc import Callable
from typing import Any

import numpy as np
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt

from wavecore.export.tables import STARRED, grouped

_LARGEST_FONT, _SMALLEST_FONT, _PADDING = 9.0, 7.0, 6.0
_LETTER = 0.56
"""A letter's usual width, as a share of the font's size."""
_BOLD = 1.25
_LONGEST_WORD, _EXTRA_LETTERS, _ROWS_KEPT_TOGETHER = 16, 5, 25
_MANY_COLUMNS, _PROSE = 7, 30


def element(name: str, /, **attributes: object) -> Any:
    return OxmlElement(f"w:{name}", {qn(f"w:{key}"): str(x) for key, x in attributes.items()})


def _longest_word(text: str) -> int:
    return min(max(map(len, text.split()), default=0), _LONGEST_WORD)


def _layout(rows: list[list[str]], width: float) -> tuple[float, np.ndarray]:
    """The font's size and the columns' widths, in points. Lines may break, but words may not."""
    names, *body = rows
    words = np.array([list(map(_longest_word, row)) for row in rows], dtype=float)
    words[0] *= _BOLD
    least = words.max(axis=0) + 1
    most = np.max([least, *([len(text) for text in row] for row in body)], axis=0)
    room = width - _PADDING * len(names)
    # The font shrinks first, so that there is some room to spare for the longer entries.
    wished = np.minimum(most, least + _EXTRA_LETTERS).sum()
    font = np.floor(2 * np.clip(room / (_LETTER * wished), _SMALLEST_FONT, _LARGEST_FONT)) / 2
    spare = max(room / (_LETTER * font) - least.sum(), 0)
    # Each column gains as many letters as the others, or fewer if it needs no more.
    gains = (np.minimum(most - least, limit) for limit in range(int(spare), -1, -1))
    letters = least + next(gain for gain in gains if gain.sum() <= spare)
    return font, room * letters / letters.sum() + _PADDING


def _rule(cell: Any, *sides: str) -> None:
    borders = element("tcBorders")
    borders.extend(element(side, val="single", sz=6) for side in sides)
    cell._tc.get_or_add_tcPr().append(borders)


def _paragraph(cell: Any, *, right: bool, held: bool) -> Any:
    paragraph = cell.paragraphs[0]
    spacing = paragraph.paragraph_format
    spacing.space_before = spacing.space_after = Pt(2)
    spacing.line_spacing, spacing.keep_with_next = 1, held
    if right:
        paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    return paragraph


def _write(paragraph: Any, text: str, font: float, *, bold: bool) -> None:
    if not text:  # An empty entry is as tall as its paragraph's mark.
        mark = element("rPr")
        mark.append(element("sz", val=int(2 * font)))
        paragraph._p.get_or_add_pPr().append(mark)
    starred = STARRED.fullmatch(text)
    for place, piece in enumerate(starred.groups("") if starred else [text]):
        run = paragraph.add_run(piece)
        run.font.size, run.font.bold, run.font.superscript = Pt(font), bold, place == 1


def _ends_in_prose(rows: list[list[str]]) -> bool:
    """Sentences in the last of many columns would get a word to a line, and so go below."""
    return len(rows[0]) >= _MANY_COLUMNS and any(len(row[-1]) > _PROSE for row in rows[1:])


def text_width(file: Any) -> float:
    """Points between the margins of the page."""
    page = file.sections[0]
    return float(page.page_width.pt - page.left_margin.pt - page.right_margin.pt)


def add_table(
    file: Any,
    rows: list[list[str]],
    on_the_right: list[bool],
    fill: Callable[[Any, int, int], None] | None = None,
) -> None:
    """``rows`` are the headings and entries as text.

    For more than text, ``fill`` writes each entry, given its paragraph, its row and its column.
    """
    remarks = [""] * len(rows)
    if not fill and _ends_in_prose(rows):
        rows, remarks = [row[:-1] for row in rows], ["", *(row[-1] for row in rows[1:])]
    groups, names = ([], rows[0]) if fill else grouped(rows[0])
    font, widths = _layout([names, *rows[1:]], text_width(file))
    table = file.add_table(0, len(names))
    table.autofit = False
    margins = element("tblCellMar")
    # Word counts in twentieths of a point.
    margins.extend(element(side, w=int(10 * _PADDING), type="dxa") for side in ("left", "right"))
    table._tbl.tblPr.find(qn("w:tblLayout")).addnext(margins)
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Pt(width)

    def new_row(is_heading: bool) -> list[Any]:
        row = table.add_row()
        marks = ["cantSplit", "tblHeader"] if is_heading else ["cantSplit"]
        row._tr.get_or_add_trPr().extend(map(element, marks))
        return list(row.cells)

    if groups:
        cells = new_row(is_heading=True)
        for group, count in groups:
            cell, cells = cells[0].merge(cells[count - 1]), cells[count:]
            _write(_paragraph(cell, right=False, held=True), group, font, bold=True)
            _rule(cell, "top")
    for number, texts in enumerate([names, *rows[1:]]):
        is_heading, is_last = number == 0, number == len(rows) - 1
        held = is_heading or (len(rows) <= _ROWS_KEPT_TOGETHER and not is_last)
        for column, cell in enumerate(new_row(is_heading)):
            paragraph = _paragraph(
                cell, right=on_the_right[column], held=held or bool(remarks[number])
            )
            if column and on_the_right[column - 1] and not on_the_right[column]:
                paragraph.paragraph_format.left_indent = Pt(_LETTER * font)  # Clear of the numbers.
            if fill:
                fill(paragraph, number, column)
            else:
                _write(paragraph, texts[column], font, bold=is_heading)
            if is_heading and not groups:
                _rule(cell, "top", "bottom")
            elif is_heading or (is_last and not remarks[number]):
                _rule(cell, "bottom")
        if remarks[number]:
            first, *_, last = new_row(is_heading=False)
            paragraph = _paragraph(cell := first.merge(last), right=False, held=held)
            paragraph.paragraph_format.left_indent = Pt(2 * font)
            _write(paragraph, remarks[number], font, bold=False)
            if is_last:
                _rule(cell, "bottom")
