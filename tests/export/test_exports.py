import base64
import io
import zipfile
from html.parser import HTMLParser

import docx
import nbformat
import openpyxl
import pandas as pd
import pytest
from markdown_it import MarkdownIt
from nbclient import NotebookClient

from tests import awkward
from wavecore import Dataset
from wavecore.analyses.blocks import Answer, Code, Figure, Subject, Table
from wavecore.analyses.cointegration.settings import CointegrationSettings
from wavecore.analyses.unit_root.settings import SingleTestSettings, UnitRootSettings
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.data.preparation import Preparation
from wavecore.export import saved, tables
from wavecore.export.document import Document, references
from wavecore.export.formats import FORMATS
from wavecore.export.notebook import notebook_document
from wavecore.export.report import ReportSettings, report
from wavecore.notebook.keeping import keep
from wavecore.notebook.model import Notebook, PaperTable, Question, Writing
from wavecore.unitroot.registry import TESTS

WORK = Workspace.of(
    Dataset(awkward.table(), "quarterly", name=awkward.NAMES[0], simulated=True),
    Preparation(awkward.NAMES[-1], tuple(awkward.NAMES)),
    UnitRootSettings(seed=7),
    SingleTestSettings("scaling_ratio", "packet", level=2),
    CointegrationSettings(draws=499),
)
GDP = Workspace.of(load_example("gdp"), EXAMPLES["gdp"].preparation)
NAMED = pd.DataFrame({"=name": awkward.NAMES, "value": [-1.5, 0.1 + 0.2, None, 4, 5, 6]})
MARKUP = r"=1+1 </script><script>x()</script> <img src=x.png> ![x](x.png) \input{x} $a$ {{ 7 }}"


@pytest.fixture(scope="module")
def whole():
    return report(WORK)


@pytest.fixture(scope="module")
def marked_up():
    """A notebook from a file that has markup wherever a user can write."""
    frame = awkward.table().iloc[:, :1].set_axis([MARKUP], axis=1)
    data = Dataset(frame, "quarterly", (MARKUP,), MARKUP, MARKUP, descriptions={MARKUP: MARKUP})
    kept = keep("unit_root", Workspace(data))
    cells = Writing(MARKUP, MARKUP), kept, PaperTable(MARKUP), Question(MARKUP, MARKUP)
    return notebook_document(saved.load(saved.save(kept.work, Notebook(MARKUP, cells))).notebook)


def written(document, ending):
    return FORMATS[ending].write(document)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.scripts = [], "", []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        if self.cdata_elem:
            self.scripts.append(data)
        else:
            self.text += data


def test_the_report_is_whole_and_keeps_names_as_text(whole):
    page = Page(written(whole, ".html").decode())
    assert all(name in page.text for name in awkward.NAMES)
    assert "img" not in page.tags and "x()" not in page.scripts
    for part in ("(simulated)", "Wavecore 1.", "seed = 7", "Eroğlu, B. (2017)", "Rank tests"):
        assert part in page.text
    assert "Not computed" not in page.text


def test_every_test_has_its_reference():
    assert all(references(test.reference) for test in TESTS.values())


def run_in_jupyter(document):
    """What each code cell shows, under its source, with its spaces evened out."""
    book = nbformat.reads(written(document, ".ipynb").decode(), 4)
    nbformat.validate(book)
    NotebookClient(book, timeout=600).execute()
    return [
        (cell.source, " ".join(output["data"]["text/plain"].split()))
        for cell in book.cells
        for output in cell.get("outputs", ())
        if "text/plain" in output.get("data", ())
    ]


def test_jupyter_gives_the_numbers_of_a_report_and_of_a_notebook(whole):
    cells = keep("unit_root", GDP.changed(Preparation, end="1983")), PaperTable()
    kept = notebook_document(Notebook("", cells), details=True).parts
    outputs = run_in_jupyter(Document("Both", [*whole.parts, *kept]))

    def shown(call):
        return [text for source, text in outputs if call in source]

    def column(part, table, name):
        (found,) = (x for x in part.every(Table) if x.name == table)
        return [row[0] for row in tables.as_text(found.frame[[name]], found.formats)[1:]]

    unit_root, _, variability, panel = whole.parts
    for part, text in zip((unit_root, kept[0]), shown("wavecore.diagnose(y,"), strict=True):
        names, pvalues = (column(part, "Unit-root tests", name) for name in ("Test", "p-value"))
        for name, pvalue in zip(names, pvalues, strict=True):
            assert pvalue in text.partition("Null, and settings")[2].partition(name)[2][:30]
    assert 'say "hi" it\'s' in shown("wavecore.diagnose(y,")[0]

    overall = variability.every(Answer)[0].numbers["p-value, no change"]
    assert f"p-value {overall}, from 499 draws of a Gaussian" in shown("weights='all'")[0]

    for table, name, call in [
        ("Rank tests", "Main search p", "diagnose_panel"),
        ("Rank tests", "Eroğlu p", "johansen_rank"),
        ("Rank tests", "Wavestrap p", "johansen_rank"),
        ("Rank tests", "Johansen p", "johansen_rank"),
        ("Orders of integration", "Unit-root p", "diagnose(frame[name]"),
        ("Residual tests", "p", "residual_cointegration_test"),
    ]:
        assert all(pvalue in shown(call)[0] for pvalue in column(panel, table, name)), name
    assert len(shown("cointegrated_pairs")) == 1

    statistics = kept[1].every(Table)[1].frame["Statistic"]
    (in_table,) = shown("First differences, ADF")
    assert len(statistics) == 6 and all(f"Statistic {x:.4f}" in in_table for x in statistics)


def test_a_part_that_cannot_run_stops_no_other():
    data = Dataset(load_example("nile").frame.assign(Flat=1.0), "annual")
    parts = report(Workspace.of(data, Preparation(columns=("Nile flow", "Flat")))).parts
    assert [bool(part.problems) for part in parts] == [False, False, False, True]


def test_a_trending_series_is_turned_into_growth_for_its_variability():
    (part,) = report(GDP.changed(ReportSettings, sections=("variability",))).parts
    assert "log growth" in part.every(Subject)[0].title
    assert part.every(Code)[0].data.abs().max().item() < 5


def test_users_text_stays_text_in_html(marked_up):
    page = Page(written(marked_up, ".html").decode())
    assert page.text.count(MARKUP) > 10 and not {"img", "a", "iframe"} & set(page.tags)
    figures = sum(len(part.every(Figure)) for part in marked_up.parts)
    # Plotly, the saving of figures, each figure's numbers, and the script that draws them.
    assert page.tags.count("script") == 3 + figures


def test_users_text_stays_text_in_jupyter(marked_up):
    cells = nbformat.reads(written(marked_up, ".ipynb").decode(), 4).cells
    prose = "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    page = Page(MarkdownIt("commonmark").enable("table").render(prose))
    assert page.text.count(MARKUP) > 8 and not {"a", "script"} & set(page.tags)
    (figure,) = (cell for cell in cells if cell.get("attachments"))
    assert page.tags.count("img") == 1 and "](attachment:figure-1.png)" in figure.source
    assert base64.b64decode(figure.attachments["figure-1.png"]["image/png"])[1:4] == b"PNG"
    assert "$" not in prose, "Jupyter would draw a formula"
    names = {}
    for cell in [cell for cell in cells if cell.cell_type == "code"][:2]:
        exec(cell.source, names)
    assert list(names["frame"]) == [MARKUP]


def test_users_text_stays_text_in_word(marked_up):
    content = io.BytesIO(written(marked_up, ".docx"))
    texts = [x.text for x in docx.Document(content).paragraphs]
    assert texts.count(MARKUP) == 5 and f"Table . {MARKUP}." in texts  # Its number is a field.
    with zipfile.ZipFile(content) as archive:
        assert b"External" not in archive.read("word/_rels/document.xml.rels")


def test_users_text_stays_text_in_excel_and_latex(marked_up):
    book = openpyxl.load_workbook(io.BytesIO(written(marked_up, ".xlsx")))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert any(str(cell.value).startswith(MARKUP) for cell in cells)
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    latex = written(marked_up, ".tex").decode()
    assert r"\textbackslash{}input\{x\} \$a\$" in latex and r"\input" not in latex


def test_spreadsheets_hold_text_and_full_numbers():
    sheet = openpyxl.load_workbook(io.BytesIO(tables.workbook([Table("Names", NAMED)]))).active
    assert [(x.value, x.data_type) for x in sheet["A"]] == [
        (x, "s") for x in ["=name", *awkward.NAMES]
    ]
    assert [x.value for x in sheet["B"]][1:4] == [-1.5, pytest.approx(0.3), None]
    read = pd.read_csv(io.BytesIO(tables.to_csv(NAMED)))
    assert read["'=name"].tolist() == [name.replace("=", "'=") for name in awkward.NAMES]
    assert b"0.30000000000000004" in tables.to_csv(NAMED)


def test_latex_escapes_every_special_character():
    lines = tables.to_latex(NAMED).splitlines()
    assert lines[4].startswith(r"\textless{}script\textgreater{}")
    assert lines[6:9] == [r"\$a\$ &  \\", r"=1+1 & 4 \\", r"a\_b \& c\% & 5 \\"]
    assert len(lines) == 12
