"""A user's Markdown as Word's own headings, lists, tables, links and equations."""

import re
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Pt
from docx.text.run import Run
from markdown_it.tree import SyntaxTreeNode as Node

from wavecore.export.formatting import parse
from wavecore.export.formulas import as_typed, mathml
from wavecore.export.word_equations import equation
from wavecore.export.word_file import CODE, LINK, clean
from wavecore.export.word_tables import add_table, element

_EMPHASIS = {"em": "italic", "strong": "bold", "s": "strike"}
_DEEPEST_LIST = 3
"""Word has styles for three levels."""


def add_markdown(file: Any, text: str) -> None:
    for node in parse(clean(text)).children:
        _block(file, node)


def _block(file: Any, node: Node, style: str | None = None, depth: int = 0) -> None:
    match node.type:
        case "heading":
            _words(file.add_heading(level=int(node.tag[1]) - 1), node)
        case "bullet_list" | "ordered_list":
            _list(file, node, depth + 1)
        case "blockquote":
            for child in node.children:
                _block(file, child, "Quote", depth)
        case "fence":
            file.add_paragraph(style=style).add_run(node.content.rstrip(), CODE)
        case "math_block":
            _formula(file.add_paragraph(style=style), node.content, display=True)
        case "table":
            _table(file, node)
        case "hr":
            borders = element("pBdr")
            borders.append(element("bottom", val="single", sz=4))
            file.add_paragraph()._p.get_or_add_pPr().append(borders)
        case _:
            _words(file.add_paragraph(style=style), node)


def _list(file: Any, node: Node, depth: int) -> None:
    level = "" if depth == 1 else f" {min(depth, _DEEPEST_LIST)}"
    is_numbered = node.type == "ordered_list"
    style = ("List Number" if is_numbered else "List Bullet") + level
    counter = _new_counter(file, style, int(node.attrs.get("start", 1))) if is_numbered else None
    for item in node.children:
        paragraph, rest = file.add_paragraph(style=style), item.children
        if counter is not None:
            paragraph._p.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = counter
        if rest and rest[0].type == "paragraph":
            _words(paragraph, rest[0])
            rest = rest[1:]
        for child in rest:
            _block(file, child, f"List Continue{level}", depth)


def _new_counter(file: Any, style: str, start: int) -> int:
    """Without one of its own, a list would go on from the last list's number."""
    numbering = file.part.numbering_part.element
    usual = numbering.num_having_numId(file.styles[style].element.pPr.numPr.numId.val)
    counter = numbering.add_num(usual.abstractNumId.val)
    counter.add_lvlOverride(0).add_startOverride(start)
    return int(counter.numId)


def _table(file: Any, node: Node) -> None:
    cells = [row.children for group in node.children for row in group.children]

    def fill(paragraph: Any, row: int, column: int) -> None:
        _words(paragraph, cells[row][column], ("bold",) if row == 0 else ())
        for run in paragraph.runs:
            run.font.size = Pt(9)

    # The widths follow from the text, where one of LaTeX's commands is about one letter.
    texts = [[re.sub(r"\\\w+", "x", cell.children[0].content) for cell in row] for row in cells]
    add_table(file, texts, ["right" in str(cell.attrs.get("style")) for cell in cells[0]], fill)
    file.add_paragraph().paragraph_format.space_after = 0


def _formula(paragraph: Any, source: str, *, display: bool) -> None:
    if (root := mathml(source, display=display)) is None:
        paragraph.add_run(as_typed(source, display=display), CODE)
    else:
        paragraph._p.append(equation(root))


def _words(paragraph: Any, parent: Node, emphasis: tuple[str, ...] = ()) -> None:
    for node in parent.children:
        if node.type in ("text", "code_inline"):
            run = paragraph.add_run(clean(node.content), CODE if node.type != "text" else None)
            for name in emphasis:
                setattr(run.font, name, True)
        elif node.type.endswith("break"):
            paragraph.add_run().add_break()
        elif node.type.startswith("math"):
            _formula(paragraph, node.content, display=False)
        elif node.type == "link":
            _link(paragraph, node, emphasis)
        else:
            more = (_EMPHASIS[node.type],) if node.type in _EMPHASIS else ()
            _words(paragraph, node, emphasis + more)


def _link(paragraph: Any, node: Node, emphasis: tuple[str, ...]) -> None:
    before, link = len(paragraph._p), element("hyperlink")
    address = str(node.attrs["href"])
    link.set(qn("r:id"), paragraph.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, True))
    _words(paragraph, node, emphasis)
    link.extend(paragraph._p[before:])
    for run in link.findall(qn("w:r")):
        Run(run, paragraph).style = LINK
    paragraph._p.append(link)
