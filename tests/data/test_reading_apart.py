"""Workbooks, R files and SPSS files, which are opened in a process of their own."""

import bz2
import gzip
import io
import lzma
import time
from datetime import date
from pathlib import Path

import openpyxl
import pandas as pd
import psutil
import pytest

from tests.data.files import contents, said, workbook, written
from wavecore import InputError, read_table
from wavecore.data.reading import isolation, packing
from wavecore.progress import watching

R_FILES = Path(__file__).with_name("r_files")
X, Y = [1.5, 2.25, None, 4, 5.125, 6], [11, 12, 13, 14, 15, 16]
BOTH = {"x": X, "y": Y}
ROWS = [["Year", "x"], [2001, 1.5], [2002, 2.5], [2003, 3.5]]
BOOK = workbook(Data=ROWS)


@pytest.fixture(scope="module")
def opened():
    pytest.importorskip("rdata")
    return isolation.open_apart(isolation.R_DATA, packing.unpacked(R_OBJECTS))


R_OBJECTS = (R_FILES / "objects.rda").read_bytes()


@pytest.mark.parametrize(
    ("name", "first", "frequency", "expected"),
    [
        ("frame", "2020-01-06", "business-daily", BOTH),
        ("panel", "2001-01-01", "annual", {"Côte": X[:3], "Dale": X[3:]}),
        (
            "quarterly, same_quarters",
            "1990-07-01",
            "quarterly",
            {"quarterly": X, "same_quarters": Y},
        ),
        ("monthly", "1999-11-01", "monthly", BOTH),
        ("nested$data", "1999-11-01", "monthly", BOTH),
        ("trading", "1", "undated", BOTH),
        ("by_day", "2020-01-06", "business-daily", BOTH),
        ("by_month", "2000-01-01", "monthly", BOTH),
        ("extensible", "2020-01-06", "business-daily", BOTH),
        ("tokyo", "2020-01-01", "monthly", BOTH),
        ("no_zone", "2020-01-01", "monthly", BOTH),
        ("years_down", "2001-01-01", "annual", BOTH),
        ("maturities", "1", "undated", {"1": X, "5": Y}),
    ],
)
def test_r_s_objects(name, first, frequency, expected, opened, monkeypatch):
    monkeypatch.setattr(isolation, "open_apart", lambda *_: opened)  # One process serves all.
    data = read_table(R_OBJECTS, sheet=name)
    assert (contents(data), data.frequency) == (expected, frequency)
    assert str(data.frame.index[0])[:10] == first and not data.questions
    assert data.descriptions == ({"x": "Price of tea, €"} if name == "frame" else {})


def test_r_s_functions_and_formulas_are_passed_over(opened):
    assert {"action", "formula"}.isdisjoint(sheet[0] for sheet in opened) and len(opened) == 14


@pytest.mark.parametrize("name", ["monthly.rds", "old_text.rda"])
def test_r_s_other_forms_of_file(name):
    pytest.importorskip("rdata")
    assert contents(read_table(R_FILES / name)) == BOTH


@pytest.fixture
def spss(tmp_path):
    library = pytest.importorskip("pyreadstat")

    def write(columns, **options):
        library.write_sav(pd.DataFrame(columns), tmp_path / "data.sav", **options)
        return (tmp_path / "data.sav").read_bytes()

    return write


def test_an_spss_panel_with_labels_dates_and_a_code_for_missing(spss):
    days = [date(2001, month, 1) for month in (1, 4, 7)]
    file = spss(
        {"country": [1, 1, 1, 2, 2, 2], "when": days * 2, "x": [1.5, 2.25, -9, 4, 5.125, 6]},
        variable_value_labels={"country": {1: "Côte", 2: "Dale"}},
        variable_format={"when": "QYR8"},
        missing_ranges={"x": [-9]},
        compress=True,
    )
    data = read_table(file)
    assert contents(data) == {"Côte": X[:3], "Dale": X[3:]} and data.frequency == "quarterly"


def test_spss_s_own_date_variables(spss):
    calendar = {"YEAR_": [2001, 2001, 2002], "QUARTER_": [3, 4, 1]}
    written_out = {"DATE_": ["Q3 2001", "Q4 2001", "Q1 2002"]}
    data = read_table(spss({"x": X[3:]} | calendar | written_out, column_labels={"x": "Sales"}))
    assert contents(data) == {"x": X[3:]} and data.descriptions == {"x": "Sales"}
    assert str(data.frame.index[0].date()) == "2001-07-01"


def test_r_and_spss_keep_to_the_limit_on_cells(spss, monkeypatch):
    pytest.importorskip("rdata")
    monkeypatch.setattr(isolation, "MAX_WORKBOOK_CELLS", 10)
    for file in (R_OBJECTS, spss({"x": Y, "y": Y})):
        with pytest.raises(InputError, match="limit of 10 cells"):
            read_table(file)


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_every_compression_keeps_to_the_limit_on_size(pack, monkeypatch):
    monkeypatch.setattr(packing, "MAX_UNPACKED_BYTES", 2000)
    with pytest.raises(InputError, match="unpacks to more"):
        read_table(pack(b"RDX3\nX\n" + bytes(3000)))


@pytest.mark.parametrize("corner", ["XFD1048576", "Z200000", "XFD3", "A1048576"])
def test_a_stray_cell_is_left_out_and_named(corner):
    book = openpyxl.Workbook()
    for row in [*ROWS, *([year, 4.5] for year in range(2004, 2030))]:
        book.active.append(row)
    book.active[corner] = 7
    data = read_table(written(book.save))
    assert data.frame.shape == (29, 1) and f"far from the table, in {corner}." in said(data)


def test_a_stray_cell_in_an_old_workbook():
    import xlwt

    sheet = (book := xlwt.Workbook()).add_sheet("Data")
    for row, cells in enumerate(ROWS, 2):
        sheet.write(row, 1, cells[0])
        sheet.write(row, 2, cells[1])
    sheet.write(29_999, 199, "x")
    data = read_table(written(book.save))
    assert contents(data) == {"x": [1.5, 2.5, 3.5]} and "in GR30000." in said(data)


def test_a_vast_open_document_sheet_is_refused_with_its_last_cell():
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow

    book, sheet = OpenDocumentSpreadsheet(), Table(name="Data")
    for rows, columns, value in ((1, 1, 1), (999_998, 1, None), (1, 701, 2)):
        sheet.addElement(row := TableRow(numberrowsrepeated=rows))
        row.addElement(TableCell(numbercolumnsrepeated=columns))
        row.addElement(TableCell(valuetype="float", value=value) if value else TableCell())
    book.spreadsheet.addElement(sheet)
    with pytest.raises(InputError, match="reaches to ZZ1000000"):
        read_table(written(book.write))


def test_a_sheet_that_is_too_large_is_refused_with_its_last_cell():
    book = openpyxl.Workbook()
    for step in range(1, 201):
        book.active.cell(90 * step, 2 * step, 1)
    with pytest.raises(InputError, match=r"5,000,000 cells.*OJ18000"):
        read_table(written(book.save))


@pytest.fixture
def library(tmp_path, monkeypatch):
    """Put a stand-in in place of the workbook library."""
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    return (tmp_path / "python_calamine.py").write_text


@pytest.mark.parametrize("fault", ["ImportError('DLL load failed')", "OSError('DLL load failed')"])
def test_a_library_that_does_not_load_is_not_blamed_on_the_file(library, fault):
    library(f"raise {fault}")
    with pytest.raises(
        InputError, match=r"did not load.*DLL load failed.*python-calamine"
    ) as error:
        read_table(BOOK)
    assert "damaged" not in str(error.value)


def test_memory_is_capped_without_the_help_of_the_system(library, monkeypatch):
    # Taken while loading, before Linux's own cap is set.
    library("import time; held = b'x' * 120_000_000; time.sleep(60)")
    monkeypatch.setattr(isolation, "MEMORY", 100_000_000)
    with pytest.raises(InputError, match=r"limit of 0\.1 GB"):
        read_table(BOOK)


def test_time_is_capped(library, monkeypatch):
    library("import time; time.sleep(60)")
    monkeypatch.setattr(isolation, "SECONDS", 0.2)
    with pytest.raises(InputError, match=r"limit of 0\.2 seconds"):
        read_table(BOOK)


def test_a_click_ends_the_process_that_opens_a_workbook(library):
    library("import time; time.sleep(60)")
    before, start = set(psutil.Process().children()), time.monotonic()

    def click(share):
        raise KeyboardInterrupt

    with watching(click), pytest.raises(KeyboardInterrupt):
        read_table(io.BytesIO(BOOK))
    assert set(psutil.Process().children()) <= before and time.monotonic() - start < 50
