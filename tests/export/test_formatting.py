"""Markdown and formulas arrive as each format's own formatting, and nothing else gets through."""

import io
import json
import re

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import html
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from wavecore.export.document import Document, Part, UserText
from wavecore.export.formats import FORMATS
from wavecore.export.markdown import formatted

TEXT = r"""# Findings

GDP in US$, and in HK$, is **not** *stationary*: it costs $5 or $6, and $\hat\rho_1 < 1$ fails.
$$\sum_{t=1}^T \frac{a}{b} + 1$$
See [FRED](https://example.org/a) and `code`.

3. one
4. two
   - inner

Then:

1. again

| Test | $p$ |
|---|--:|
| ADF | 0.82 |
"""
HOSTILE = (
    "<img src=x.png onerror=alert(1)> <script>alert(1)</script> ![x](https://example.org/x.png) "
    r"[y](javascript:alert(1)) $\href{https://example.org}{z}$ $\text{<img src=x.png>}$"
)
# It stands for a page's or Jupyter's Markdown, which would draw anything.
PERMISSIVE = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)


def exported(text, ending, markdown=True):
    return FORMATS[ending].write(Document("", [Part("", [UserText(text, markdown)])]))


def in_word(text, **options):
    return docx.Document(io.BytesIO(exported(text, ".docx", **options)))


def in_html(text, **options):
    return html.fromstring(exported(text, ".html", **options)).xpath("//h1/following-sibling::*")[1]


def in_jupyter(text):
    return "".join(json.loads(exported(text, ".ipynb"))["cells"][-1]["source"])


def tags(page):
    return {element.tag for element in page.iter()}


def test_word_gets_its_own_headings_emphasis_lists_tables_and_links():
    file = in_word(TEXT)
    styles = {paragraph.text: paragraph.style.name for paragraph in file.paragraphs}
    assert styles["Findings"] == "Heading 2"
    assert (styles["one"], styles["inner"]) == ("List Number", "List Bullet 2")
    runs = [run for paragraph in file.paragraphs for run in paragraph.runs]
    assert [x.text for x in runs if x.bold or x.italic] == ["not", "stationary"]
    assert "GDP in US$, and in HK$, is not stationary: it costs $5 or $6" in file.paragraphs[1].text
    assert [x.url for each in file.paragraphs for x in each.hyperlinks] == ["https://example.org/a"]
    assert file.part.numbering_part.element.xpath("//w:startOverride/@w:val") == ["3", "1"]
    assert [cell.text for cell in file.tables[0].rows[1].cells] == ["ADF", "0.82"]


def outline(element):
    """An equation's structure, without its formatting."""
    name = element.tag.rpartition("}")[2]
    if name == "r":
        return "".join(element.itertext()).strip("\u2009\u200b")[:1]
    if name.endswith("Pr"):
        return "".join(x.values()[0] for x in element if x.tag.endswith(("}chr", "Chr")))
    inner = "".join(map(outline, element))
    return inner if name in ("oMath", "e") else f" {name}({inner})"


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (r"y_t^2", " sSubSup(y sub(t) sup(2))"),
        (r"\hat\rho<1", " acc(\u0302ρ)<1"),
        (r"\sum_{t=1}^T \frac{a}{b} + 1", " nary(∑ sub(t=1) sup(T) f( num(a) den(b)))+1"),
        (r"\sum (a+b)^2 = c", " nary(∑ sub() sup()(a+b sSup() sup(2)))=c"),
        (r"\sqrt{T}\sqrt[3]{x}", " rad( deg()T) rad( deg(3)x)"),
        (r"\left[ a \right)", " d([)a)"),
        (r"\begin{pmatrix}a&b\\c\end{pmatrix}", " d(() m( mr(ab) mr(c)))"),
    ],
)
def test_a_formula_is_one_of_words_equations(formula, expected):
    (equation,) = in_word(f"So ${formula}$.").element.xpath("//m:oMath")
    assert outline(equation) == expected


def test_a_formula_between_double_dollars_stands_alone_in_every_format():
    assert len(in_word(TEXT).element.xpath("//m:oMathPara")) == 1
    assert len(in_html(TEXT).xpath(".//math[@display='block']")) == 1
    assert "\n\n$$\n\\sum_{t=1}^T \\frac{a}{b} + 1\n$$\n\n" in in_jupyter(TEXT)


@pytest.mark.parametrize("formula", [r"\frac{a", r"\nonsense x", "x^", r"\left( a", "a_1_2"])
def test_a_formula_that_cannot_be_read_is_shown_as_typed(formula):
    assert in_word(f"${formula}$").paragraphs[0].text == f"${formula}$"
    assert in_html(f"${formula}$").text_content().strip() == f"${formula}$"


def test_html_has_formatting_and_mathml():
    page = in_html(TEXT)
    assert {"h3", "strong", "em", "ol", "ul", "table", "a", "code", "mfrac", "mover"} <= tags(page)
    assert page.xpath(".//math")[0].text_content() == "ρ^1<1"


@pytest.mark.parametrize("rewritten", [formatted, in_jupyter])
def test_a_page_and_jupyter_get_the_same_formatting_and_money_is_no_formula(rewritten):
    page = html.fromstring(PERMISSIVE.render(rewritten(TEXT)))
    assert {"h3", "strong", "em", "ol", "ul", "table", "a", "code"} <= tags(page)
    assert [x.text for x in page.find_class("inline")] == [r"\hat\rho_1 \lt  1", "p"]
    assert "US$, and in HK$" in page.text_content() and "$5 or $6" in page.text_content()


def test_html_images_and_scripts_stay_text_in_every_format():
    pages = [html.fromstring(PERMISSIVE.render(x(HOSTILE))) for x in (formatted, in_jupyter)]
    for page in in_html(HOSTILE), *pages:
        assert not {"img", "script", "a"} & tags(page) and not page.xpath(".//@href")
        assert "<script>alert(1)</script> ![x](https" in page.text_content()
    file = in_word(HOSTILE)
    assert not file.inline_shapes and not [x for x in file.part.rels.values() if x.is_external]


def test_text_from_older_files_stays_literal():
    assert in_html(TEXT, markdown=False).text == TEXT.strip()
    file = in_word(TEXT, markdown=False)
    assert file.paragraphs[0].text == "# Findings" and not file.element.xpath("//m:oMath")


PIECES = [*"$*_`|[]()<>!#-\\{}^&\n x1", "$$", "\n\n", "```", "<img src=x>", "![x](http://x)"]
PIECES += [r"\frac", r"\sum", r"\left(", r"\text{", r"\begin{cases}", "|-|-|\n", "1. ", "&#0;"]


@settings(max_examples=30)
@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_no_text_breaks_an_export_or_lets_an_image_through(text):
    in_word(text)
    assert not in_html(text).xpath(".//img")
    for reader in PERMISSIVE, MarkdownIt("commonmark"):  # The second one knows no formulas.
        assert not re.search("<img", reader.render(formatted(text)))
