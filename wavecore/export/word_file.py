"""An empty Word file, with its page, styles, page numbers and properties."""

from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Inches, Mm, Pt, RGBColor

from wavecore.export.document import PAPERS, Document
from wavecore.export.formulas import NOT_IN_XML
from wavecore.export.word_tables import element

SMALL, CODE, LINK = "Small print", "Code", "Hyperlink"
_LONGEST_PROPERTY = 255
_MODERN_WORD = "15"


def clean(text: str) -> str:
    return NOT_IN_XML.sub(" ", text)


def add_field(paragraph: Any, instruction: str, value: object) -> None:
    """A number that Word keeps up to date, and what it shows until then."""
    field = element("fldSimple", instr=instruction)
    field.append(paragraph.add_run(str(value))._r)
    paragraph._p.append(field)


def _add_styles(styles: Any) -> None:
    small = styles.add_style(SMALL, WD_STYLE_TYPE.PARAGRAPH)
    small.base_style, small.font.size = styles["Normal"], Pt(9)
    small.paragraph_format.space_after = Pt(3)
    code = styles.add_style(CODE, WD_STYLE_TYPE.CHARACTER).font
    code.name, code.size = "Courier New", Pt(9.5)
    link = styles.add_style(LINK, WD_STYLE_TYPE.CHARACTER, builtin=True).font
    link.underline, link.color.rgb = True, RGBColor(0x0B, 0x6B, 0xA8)
    caption = styles["Caption"]
    caption.font.bold, caption.font.color.rgb = False, RGBColor(0, 0, 0)


def _leave_the_template_behind(file: Any) -> None:
    """python-docx starts from a file of Word 2011, which opens in compatibility mode."""
    compatibility = file.settings.element.find(qn("w:compat"))
    compatibility.clear()
    word = "http://schemas.microsoft.com/office/word"
    mode = element("compatSetting", name="compatibilityMode", uri=word, val=_MODERN_WORD)
    compatibility.append(mode)
    stale = RELATIONSHIP_TYPE.THUMBNAIL, RELATIONSHIP_TYPE.EXTENDED_PROPERTIES
    relations = file.part.package.rels
    for key in [key for key, relation in relations.items() if relation.reltype in stale]:
        del relations[key]


def new_file(document: Document) -> Any:
    file = docx.Document()
    _leave_the_template_behind(file)
    _add_styles(file.styles)
    about = file.core_properties
    about.title = clean(document.title)[:_LONGEST_PROPERTY]
    about.author = about.last_modified_by = clean(document.author)[:_LONGEST_PROPERTY]
    about.created = about.modified = datetime.now(UTC)
    about.comments = ""
    page = file.sections[0]
    page.page_width, page.page_height = map(Mm, PAPERS[document.paper])
    page.left_margin = page.right_margin = Inches(1)
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    add_field(footer, "PAGE", 1)
    return file
