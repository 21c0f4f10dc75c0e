import io
import zipfile
from datetime import UTC, datetime, timedelta

import docx
import pandas as pd
import pytest

from tests import awkward
from wavecore.analyses.blocks import Answer, Caution, Figure, Methods, Subject, Table, Text
from wavecore.export.document import Document, Part, UserText
from wavecore.export.word import to_word
from wavecore.figures.series import series_figure

ADVICE = "Treat it as I(1). Model its changes, and test for cointegration before any regression."


def opened(document):
    return docx.Document(io.BytesIO(to_word(document)))


def text_of(paragraph):
    """With the values of its fields, which python-docx leaves out."""
    return "".join(paragraph._p.xpath(".//w:t/text()"))


def test_a_word_file_holds_text_tables_and_pictures_and_keeps_names_as_text():
    blocks = [
        UserText("First\x00 *thought*.\n\n{ INCLUDEPICTURE x }"),
        Answer("It fades.", awkward.NAMES[0]),
        Table("Names", pd.DataFrame({"Name": awkward.NAMES, "Value": 0.5})),
        Figure("The series", series_figure(awkward.table(), r"$\bad{$")),
        Methods("As in Nielsen (2008)."),
    ]
    content = to_word(Document(awkward.NAMES[1], [Part("Unit root", blocks)]))
    file = docx.Document(io.BytesIO(content))
    texts = [paragraph.text for paragraph in file.paragraphs]
    assert {"First  *thought*.", "{ INCLUDEPICTURE x }", f"It fades. {awkward.NAMES[0]}"} < {*texts}
    assert texts[0] == awkward.NAMES[1] and texts[-1].startswith("Nielsen, M. Ø. (2008)")
    assert [cell.text for cell in file.tables[0].columns[0].cells] == ["Name", *awkward.NAMES]
    assert len(file.inline_shapes) == 1
    fields = file.element.xpath("//w:fldSimple/@w:instr | //w:instrText")
    assert fields == [r"SEQ Table \* ARABIC", r"SEQ Figure \* ARABIC"]
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert b"External" not in archive.read("word/_rels/document.xml.rels")


def country(name, share):
    detail = "current US$ · 55 annual observations, from gdp.csv"
    series = pd.DataFrame({name: [1e10, 3e10]}, pd.to_datetime(["2000", "2001"]))
    blocks = [
        Subject(f"{name}, GDP", detail, "Source: gdp.csv."),
        Answer("It has a unit root."),
        Figure("The series", series_figure(series, "GDP")),
        Text(ADVICE),
        Caution(f"The sample is short. The power is {share}%. A longer span of time helps."),
        Table("Tests", pd.DataFrame({"p": [0.5]})),
        Methods(f"We used the ADF test. It had a trend. Its level was 5%. {name} had 2 lags."),
    ]
    return Part(name, blocks)


@pytest.fixture(scope="module")
def paper():
    parts = [country("Chad", 6), country("Peru", 11)]
    return opened(Document("Growth", parts, author="Li Wei", paper="Letter"))


def test_figures_and_tables_are_numbered_and_their_captions_say_what_the_data_are(paper):
    assert [text_of(x) for x in paper.paragraphs if x.style.name == "Caption"] == [
        "Figure 1. Chad, GDP. Unit of the data: current US$. Source: gdp.csv.",
        "Table 1. Tests: Chad, GDP. Unit of the data: current US$.",
        "Figure 2. Peru, GDP. Unit of the data: current US$. Source: gdp.csv.",
        "Table 2. Tests: Peru, GDP. Unit of the data: current US$.",
    ]
    first, second = paper.element.xpath("//wp:docPr/@descr")
    assert "Chad, GDP" in first and "Peru, GDP" in second and "It has a unit root." in second


def test_advice_and_methods_stand_once_and_each_finding_stays(paper):
    text = "\n".join(map(text_of, paper.paragraphs))
    for advice in "Model its changes", "A longer span of time helps", "We used the ADF test":
        assert text.count(advice) == 1
    for finding in "Treat it as I(1).", "The sample is short.", "The power is", "had 2 lags":
        assert text.count(finding) == 2
    assert "As under “Chad”." in text


def test_the_file_has_its_author_date_paper_and_page_numbers_and_is_of_todays_word(paper):
    about, page = paper.core_properties, paper.sections[0]
    assert about.author == paper.paragraphs[1].text == "Li Wei"
    assert abs(about.created - datetime.now(UTC)) < timedelta(hours=1)
    assert (page.page_width.inches, page.page_height.inches) == (8.5, 11)
    assert round(opened(Document("", [])).sections[0].page_height.mm) == 297
    assert page.footer.paragraphs[0]._p.xpath("w:fldSimple/@w:instr") == ["PAGE"]
    assert paper.settings.element.xpath("//*[@w:name='compatibilityMode']/@w:val") == ["15"]
    assert all(shape.width.inches < 6.501 for shape in paper.inline_shapes)


def test_sentences_in_the_last_of_many_columns_go_under_their_row():
    remark = "Used the longest usable stretch, because the series has a gap."
    frame = pd.DataFrame({name: [1, 2] for name in "abcdefg"} | {"Note": [remark, ""]})
    (table,) = opened(Document("", [Part("", [Table("Screen", frame)])])).tables
    assert [row.cells[-1].text for row in table.rows] == ["g", "1", remark, "2"]
