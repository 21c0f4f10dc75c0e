"""File formats, limits, and the publishers' own files where they are at hand."""

import gzip
import io
import json
import re
import tomllib
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from tests.data.files import archive, contents, said, workbook, written
from wavecore import InputError, read_table
from wavecore.data.reading import packing, sheets

CSV = b"date,x\n2020-01-01,1.234\n2020-02-01,2.345\n2020-03-01,3.456\n"
FRAME = pd.read_csv(io.BytesIO(CSV), parse_dates=["date"])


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


def gretl(about, *rows, kind="time-series", names="x", after=""):
    variables = "".join(f'<variable name="{name}"\n label="All of {name}"\n/>' for name in names)
    lines = "".join(row if row.startswith("<") else f"<obs>{row} </obs>\n" for row in rows)
    return (
        f'<?xml version="1.0"?>\n<gretldata {about} type="{kind}"><variables>{variables}'
        f"</variables><observations>{lines}</observations>{after}</gretldata>"
    ).encode()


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
    "gretl": lambda: gretl('frequency="12" startobs="2020:01"', "1.234", "2.345", "3.456"),
    "gretl, packed": lambda: gzip.compress(FORMATS["gretl"]()),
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


@pytest.mark.parametrize("name", ["xlsx", "xls", "dta 114", "dta 118", "gzip", "gretl"])
def test_a_file_cut_short_is_refused(name, capfd):
    data = FORMATS[name]()
    with pytest.raises(InputError, match="damaged"):
        read_table(data[: len(data) // 2])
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
        (b"gretl-purebin\0", "gretl.*CSV"),
        (gzip.compress(gzip.compress(CSV)), "packed more than once"),
        (None, "Give the path"),
        ("no such file.csv", "cannot be opened"),
    ],
)
def test_other_things_are_named(data, message):
    with pytest.raises(InputError, match=message):
        read_table(data)


@pytest.mark.parametrize(
    ("about", "last"),
    [
        ('frequency="1" startobs="1990"', "1992-01-01"),
        ('frequency="4" startobs="1990.3"', "1991-01-01"),
        ('frequency="52" startobs="1990/01/03"', "1990-01-17"),
        ('frequency="5" startobs="1990-01-04"', "1990-01-08"),
        ('frequency="7" startobs="1990-01-05"', "1990-01-07"),
    ],
)
def test_gretl_s_calendars(about, last):
    data = read_table(gretl(about, "1.5 4", "NA 5", "2.5 6", names="xy"))
    assert contents(data) == {"x": [1.5, None, 2.5], "y": [4, 5, 6]}
    assert str(data.frame.index[-1].date()) == last and data.descriptions["y"] == "All of y"


def test_gretl_s_dated_rows_skip_holidays():
    rows = (f'<obs label="1990-01-0{day}">{day}.5</obs>' for day in (2, 4, 5))
    data = read_table(gretl('frequency="5" startobs="1990-01-02"', *rows))
    assert data.frame.index.day.tolist() == [2, 4, 5]


def test_gretl_s_panels_and_cross_sections():
    rows, about = ("1.5", "2", "3", "4.5", "5", "6"), 'frequency="3" startobs="1:1"'
    years = '<panel-info time-frequency="1" time-start="2001"/>'
    panel = read_table(gretl(about, *rows, kind="stacked-time-series", after=years))
    assert contents(panel) == {"Member 1": [1.5, 2, 3], "Member 2": [4.5, 5, 6]}
    assert panel.frame.index[0].year == 2001
    section = read_table(gretl('frequency="1" startobs="1"', *rows, kind="cross-section"))
    assert (section.frequency, section.frame.shape) == ("undated", (6, 1))


def test_the_tables_of_an_archive_are_joined_as_if_unpacked():
    files = {"m.csv": CSV, "q.csv": b"date,y\n2020Q1,7\n2020Q2,8", "notes.txt": "Made up."}
    data = read_table(archive(**files))
    assert contents(data) == {"x": [1.234, 2.345, 3.456, None], "y": [7, None, None, 8]}
    assert "and not “notes.txt”" in said(data) and "frequencies differ" in said(data)
    assert list(read_table(archive(**files), sheet="q.csv").frame) == ["y"]


def test_a_gzip_file_in_an_archive_is_read_too():
    data = read_table(archive(a=gzip.compress(CSV), b=b"date,y\n2020Q1,7\n2020Q2,8"))
    assert list(data.frame) == ["x", "y"]


def test_a_fault_in_one_table_of_an_archive_is_reported_with_its_name():
    with pytest.raises(InputError, match=r"In “b”: .* same date: 2002"):
        read_table(archive(a=CSV, b="Year,y\n2001,1\n2002,2\n2002,3\n2003,4"))


def test_the_limit_on_bytes_is_that_of_the_upload_box():
    settings = tomllib.loads((Path(__file__).parents[2] / ".streamlit/config.toml").read_text())
    # The box counts a megabyte as a million bytes.
    with pytest.raises(InputError, match="limit of 50 MB"):
        read_table(bytes(settings["server"]["maxUploadSize"] * 10**6 + 1))


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: archive(data=data)])
def test_a_packed_file_has_the_larger_limit(pack, monkeypatch):
    data = pack(CSV + b"\n" * 2000)
    assert sheets.load(data, limit=1000)[0] == data
    monkeypatch.setattr(sheets, "MAX_BYTES", 1000)
    assert len(read_table(data).frame) == 3
    monkeypatch.setattr(packing, "MAX_UNPACKED_BYTES", 2000)
    with pytest.raises(InputError, match="unpacks to more"):
        read_table(data)


def test_limit_on_a_text_that_a_workbook_repeats():
    import xlsxwriter

    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        book.add_worksheet().write_column(0, 0, ["word " * 6000] * 4000)
    with pytest.raises(InputError, match="limit of 100,000,000 characters"):
        read_table(file.getvalue())


def test_a_table_with_very_long_lines():
    values = ",".join(["1234.5678"] * 12_000)
    lines = ["Date," + ",".join(f"series {n}" for n in range(12_000))]
    lines += [f"{year},{values}" for year in (2001, 2002, 2003)]
    assert read_table("\n".join([*lines, ""]).encode()).frame.shape == (3, 12_000)


def test_limit_on_cells_of_text():
    with pytest.raises(InputError, match="20,000,000 cells"):
        read_table(b"1," * 5000 + b"\n1,2" * 5000)


def summary(series, frequency):
    series = series.dropna()
    ends = [None if frequency == "undated" else str(at.date()) for at in series.index]
    return {
        "n": len(series),
        "first_date": ends[0],
        "last_date": ends[-1],
        "first_value": series.iloc[0],
        "last_value": series.iloc[-1],
        "frequency": None if frequency == "undated" else frequency,
    }


def test_the_publishers_files(shared):
    folder = shared / "downloads"
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        data = read_table(folder / name)
        found = summary(data.frame[expected["series"]], data.frequency)
        assert found == {key: expected[key] for key in found}, name
        assert not data.questions, name
        assert not data.text_cells, name


def test_the_awkward_layouts(shared):
    folder = shared / "layouts"
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        data = read_table(folder / name)
        if [guess.option for guess in data.questions] == ["dash"]:
            data = read_table(folder / name, dash="zero")
        # A series is given by its name, by "CODE (name)", or as the only one.
        wanted = re.sub(r"^\w+ \((.*)\)$", r"\1", expected["series"])
        if wanted not in data.frame:
            parts = expected.get("name_has", [] if data.frame.shape[1] == 1 else [wanted])
            (wanted,) = (name for name in data.frame if all(part in name for part in parts))
        series = data.frame[wanted]
        found = summary(series, data.frequency)
        expected["frequency"] = expected.get("or_frequency", expected["frequency"])
        assert found == {key: expected[key] for key in found}, name
        assert not data.questions and not data.text_cells, name
        assert all(words in said(data) for words in expected.get("notes_have", ())), name
