"""File formats, limits, and the publishers' own files where they are at hand."""

import gzip
import io
import json
import zipfile
from datetime import date

import openpyxl
import pandas as pd
import pytest

from wavecore import InputError, read_table
from wavecore.data.reading import record, sheets

CSV = b"date,x\n2020-01-01,1.234\n2020-02-01,2.345\n2020-03-01,3.456\n"
FRAME = pd.read_csv(io.BytesIO(CSV), parse_dates=["date"])


def workbook(**named_rows):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in named_rows.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def archive(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return file.getvalue()


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


def old_workbook(file):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    sheet.write(0, 1, "x")
    for row, (when, value) in enumerate(FRAME.itertuples(index=False), 1):
        sheet.write(row, 0, when, xlwt.easyxf(num_format_str="mmm-yy"))
        sheet.write(row, 1, value)
    book.save(file)


def xml_workbook():
    cell = '<Cell ss:Index="{}"><Data ss:Type="String">{}</Data></Cell>'
    lines = (line.split(",") for line in CSV.decode().split())
    rows = "".join(f"<Row>{cell.format(1, a)}{cell.format(3, b)}</Row>" for a, b in lines)
    return f'<?xml version="1.0"?><Workbook><Table>{rows}</Table></Workbook>'.encode()


FORMATS = {
    "xlsx": lambda: written(lambda file: FRAME.to_excel(file, index=False, engine="openpyxl")),
    "ods": lambda: written(lambda file: FRAME.to_excel(file, index=False, engine="odf")),
    "xls": lambda: written(old_workbook),
    "dta 114": lambda: written(lambda file: FRAME.to_stata(file, convert_dates={"date": "tm"})),
    "dta 118": lambda: written(
        lambda file: FRAME.astype({"x": "float32"}).to_stata(file, version=118)
    ),
    "html": lambda: FRAME.to_html(index=False).encode(),
    "xml": xml_workbook,
    "gzip": lambda: gzip.compress(CSV),
    "zip": lambda: archive(readme="Words about the data. " * 50, data=CSV),
}


@pytest.mark.parametrize("name", FORMATS)
def test_formats_are_told_by_content(name, tmp_path):
    path = tmp_path / "misnamed.csv"
    path.write_bytes(FORMATS[name]())
    data = read_table(path)
    assert data.frame.to_dict("list") == {"x": [1.234, 2.345, 3.456]}
    assert data.frame.index.tolist() == FRAME["date"].tolist()
    assert (data.frequency, data.name) == ("monthly", "misnamed.csv")
    # In a table of text cells, nothing says whether 1.234 is a thousand or one.
    asked = ["decimal"] if name in ("html", "xml") else []
    assert [guess.option for guess in data.questions] == asked


@pytest.mark.parametrize("name", ["xlsx", "xls", "dta 114", "dta 118", "gzip"])
def test_a_file_cut_short_is_refused(name, capfd):
    data = FORMATS[name]()
    with pytest.raises(InputError, match="damaged"):
        read_table(data[: len(data) // 3])
    assert capfd.readouterr().err == ""


def test_the_sheet_with_the_data_is_found_and_another_can_be_chosen():
    data = workbook(
        About=[["Made up"], ["Version", 2], ["Pages", 3]],
        Annual=[["Year", "y"], [2001, 1], [2002, 2]],
        Monthly=[["Date", "x"], *([date(2020, month, 1), month / 8] for month in range(1, 13))],
    )
    found = read_table(data)
    assert list(found.frame) == ["x"]
    assert list(found.guesses[0].choices) == ["About", "Annual", "Monthly"]
    assert list(read_table(data, sheet="Annual").frame) == ["y"]
    assert list(read_table(data, sheet=1).frame) == ["y"]


def test_a_fault_in_the_data_sheet_does_not_lead_to_another_sheet():
    data = workbook(
        Data=[["Year", "x"], [2001, 1], [2002, 2], [2002, 3], [2003, 4]],
        Other=[["Year", "y"], [2001, 1], [2002, 2]],
    )
    with pytest.raises(InputError, match="same date: 2002"):
        read_table(data)


def test_true_numbers_in_a_workbook_ignore_the_decimal_mark_of_its_text():
    data = workbook(Data=[["Year", "x"], [2001, 1.234], [2002, "2,5"], [2003, "1.000,5"]])
    assert read_table(data).frame["x"].tolist() == [1.234, 2.5, 1000.5]


def test_merged_cells_in_a_web_table():
    page = """<table><tr><th rowspan=2>Year<th colspan="2">Italy<sup>1</sup><th>Spain
    <tr><th>Bid<th>Ask<th>Bid<tr><td>2001<td>1<td>2<td>3<tr><td>2002<td>4<td>5&nbsp;<td>6</table>"""
    expected = {"Italy, Bid": [1, 4], "Italy, Ask": [2, 5], "Spain, Bid": [3, 6]}
    assert read_table(page.encode()).frame.to_dict("list") == expected


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"%PDF-1.7 ...", "a PDF document"),
        (b'{"observations": [1, 2]}', "is JSON"),
        (b"<!DOCTYPE html><html>Error 404</html>", "web page"),
        (bytes(range(256)), "neither text nor"),
        (None, "Give the path"),
        ("no such file.csv", "cannot be opened"),
    ],
)
def test_other_things_are_named(data, message):
    with pytest.raises(InputError, match=message):
        read_table(data)


def test_limit_on_bytes_packed_or_not(monkeypatch):
    with pytest.raises(InputError, match="limit of 50 MB"):
        read_table(bytes(record.MAX_BYTES + 1))
    monkeypatch.setattr(sheets, "MAX_BYTES", 2**20)
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_table(gzip.compress(b"1\n" * 2**20))
    monkeypatch.setattr(sheets, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more"):
        read_table(archive(**{"xl/workbook.xml": b" " * 2**21}))


@pytest.mark.parametrize("corner", ["Z200000", "XFD1048576"])
def test_limit_on_a_workbook_s_cells(corner):
    book = openpyxl.Workbook()
    book.active["A1"], book.active[corner] = 1, 2
    with pytest.raises(InputError, match="5,000,000 cells"):
        read_table(written(book.save))


def test_limit_on_cells_of_text():
    with pytest.raises(InputError, match="20,000,000 cells"):
        read_table(b"1," * 5000 + b"\n1,2" * 5000)


def test_the_publishers_files(shared):
    folder = shared / "downloads"
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        data = read_table(folder / name)
        series = data.frame[expected["series"]].dropna()
        ends = [None if data.frequency == "undated" else str(at.date()) for at in series.index]
        found = {
            "n": len(series),
            "first_date": ends[0],
            "last_date": ends[-1],
            "first_value": series.iloc[0],
            "last_value": series.iloc[-1],
            "frequency": None if data.frequency == "undated" else data.frequency,
        }
        assert found == {key: expected[key] for key in found}, name
        assert not data.questions, name
        assert not data.text_cells, name
