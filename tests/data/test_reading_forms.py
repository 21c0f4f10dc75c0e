"""Each way of writing dates, numbers and text, with made-up values."""

import io

import numpy as np
import pandas as pd
import pytest

from wavecore.data.reading import read_table
from wavecore.errors import InputError

MONTHS = ["2019-11-01", "2019-12-01", "2020-01-01", "2020-02-01"]
QUARTERS = ["2019-07-01", "2019-10-01", "2020-01-01", "2020-04-01"]
YEARS = ["2018-01-01", "2019-01-01", "2020-01-01", "2021-01-01"]
DAYS = ["2020-12-10", "2020-12-11", "2020-12-14", "2020-12-15"]
VALUES = [1.5, 2.25, -3.5, 4.75]


def read(text, **options):
    return read_table(io.StringIO(text), **options)


def dates(data):
    return [when.date().isoformat() for when in data.frame.index]


def table(labels, values=VALUES, heading="When"):
    rows = zip(labels, values, strict=True)
    return f"{heading}\tx\n" + "".join(f"{label}\t{value}\n" for label, value in rows)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("2020-12-10|2020-12-11|2020-12-14|2020-12-15", DAYS),
        ("2020/12/10|2020/12/11|2020/12/14|2020/12/15", DAYS),
        ("10/12/2020|11/12/2020|14/12/2020|15/12/2020", DAYS),
        ("12/10/20|12/11/20|12/14/20|12/15/20", DAYS),
        ("10.12.2020|11.12.2020|14.12.2020|15.12.2020", DAYS),
        ("Dec 10, 2020|Dec 11, 2020|Dec 14, 2020|Dec 15, 2020", DAYS),
        ("10 Dec 20|11 Dec 20|14 Dec 20|15 Dec 20", DAYS),
        ("10dec2020|11dec2020|14dec2020|15dec2020", DAYS),
        ("10. Dezember 2020|11. Dezember 2020|14. Dezember 2020|15. Dezember 2020", DAYS),
        ("Thu, December 10th, 2020|Fri, December 11th, 2020|Dec 14 2020|2020-12-15", DAYS),
        ("2020年12月10日|2020年12月11日|2020年12月14日|2020年12月15日", DAYS),
        ("20201210|20201211|20201214|20201215", DAYS),
        ("44175|44176|44179|44180", DAYS),
        ("|".join(f"{day} 00:00:00-05:00" for day in DAYS), DAYS),
        ("|".join(f"{day}T16:00:00.000Z" for day in DAYS), DAYS),
        ("2019-11|2019-12|2020-01|2020-02", MONTHS),
        ("2019M11|2019M12|2020M01|2020m2", MONTHS),
        ("2019-M11|2019-M12|2020-M01|2020-M02", MONTHS),
        ("2019 NOV|2019 DEC|2020 JAN|2020 FEB", MONTHS),
        ("2019Nov|2019Dec|2020Jan|2020Feb", MONTHS),
        ("Nov-19|Dec-19|Jan-20|Feb-20", MONTHS),
        ("19-Nov|19-Dec|20-Jan|20-Feb", MONTHS),
        ("nov. 2019|déc. 2019|janv. 2020|févr. 2020", MONTHS),
        ("11/2019|12/2019|01/2020|02/2020", MONTHS),
        ("11.2019|12.2019|01.2020|02.2020", MONTHS),
        ("2019:11|2019:12|2020:01|2020:02", MONTHS),
        ("201911|201912|202001|202002", MONTHS),
        ("2019.11|2019.12|2020.01|2020.02", MONTHS),
        ("2019.833|2019.917|2020|2020.083", MONTHS),
        ("2019 Nov|Dec|2020 Jan|Feb", MONTHS),
        ("2019-11-29|2019-12-31|2020-01-31|2020-02-28", MONTHS),
        ("2019Q3|2019Q4|2020Q1|2020Q2", QUARTERS),
        ("2019-Q3|2019 Q4|2020q1|2020:Q2", QUARTERS),
        ("Q3 2019|Q4 2019|Q1 2020|Q2 2020 (p)", QUARTERS),
        ("3Q19|4Q19|1Q20|2Q20", QUARTERS),
        ("2019-T3|2019-T4|2020-T1|2020-T2", QUARTERS),
        ("2019:3|2019:4|2020:1|2020:2", QUARTERS),
        ("2019.5|2019.75|2020|2020.25", QUARTERS),
        ("2019.3|2019.4|2020.1|2020.2", QUARTERS),
        ("2019 III|2019 IV|2020 I|2020 II", QUARTERS),
        ("3. Quartal 2019|4. Quartal 2019|1. Quartal 2020|2. Quartal 2020", QUARTERS),
        ("Sep-2019|Dec-2019|Mar-2020|Jun-2020", QUARTERS),
        ("2018|2019|2020|2021", YEARS),
        ("2018|2019|2020 p|2021*", YEARS),
        ("2018 [YR2018]|2019 [YR2019]|2020 [YR2020]|2021 [YR2021]", YEARS),
        ("2018/19|2019/20|2020/21|2021/22", YEARS),
        ("31.12.2018|31.12.2019|31.12.2020|31.12.2021", YEARS),
        ("1661|1662|1663|1664", ["1661-01-01", "1662-01-01", "1663-01-01", "1664-01-01"]),
        ("2019-S2|2020-S1|2020-S2|2021-S1", ["2019-07-01", YEARS[2], "2020-07-01", YEARS[3]]),
        (
            "2020-W52|2020-W53|2021-W01|2021-W02",
            ["2020-12-21", "2020-12-28", "2021-01-04", "2021-01-11"],
        ),
    ],
)
def test_dates(written, expected):
    data = read(table(written.split("|")))
    assert dates(data) == expected
    assert data.frame["x"].tolist() == VALUES
    assert not data.questions


@pytest.mark.parametrize(
    ("heading", "written", "expected"),
    [
        ("Year\tQuarter", "2019 3|2019 4|2020 1|2020 2", QUARTERS),
        ("Jahr\t", "2019 Q3| Q4|2020 Q1| Q2", QUARTERS),
        ("month\tyear", "11 2019|12 2019|1 2020|2 2020", MONTHS),
        ("Year\tPeriod", "2019 M11|2019 M12|2020 M01|2020 M02", MONTHS),
        ("\t", "2019 November|2019 Dezember|2020 Januar|2020 Februar", MONTHS),
        ("year\tmonth\tday", "2020 12 10|2020 12 11|2020 12 14|2020 12 15", DAYS),
    ],
)
def test_dates_in_several_columns(heading, written, expected):
    data = read(table(written.replace(" ", "\t").split("|"), heading=heading))
    assert dates(data) == expected
    assert data.frame.to_dict("list") == {"x": VALUES}


@pytest.mark.parametrize(
    ("heading", "form"),
    [("Time", "%Y-%m-%d %H:%M"), ("Time", "%m/%d/%Y %I:%M %p"), ("Date\tTime", "%d.%m.%Y\t%H:%M")],
)
def test_times_of_day(heading, form):
    times = pd.date_range("2021-03-15 11:30", periods=4, freq="30min")
    data = read(table(times.strftime(form), heading=heading))
    assert data.frequency == "intraday"
    assert data.frame.index.tolist() == times.tolist()


def test_clock_changes_do_not_repeat_an_hour():
    times = pd.date_range("2021-10-31", periods=4, freq="h", tz="UTC")
    data = read(table(times.tz_convert("Europe/Berlin")))
    assert data.frame.index.tolist() == times.tz_localize(None).tolist()


@pytest.mark.parametrize(("first", "last"), [(1953, 2023), (1871, 2015), (1926, 1990)])
def test_two_digit_years_keep_their_order(first, last):
    months = pd.date_range(str(first), str(last), freq="MS")
    text = table(months.strftime("%b-%y"), np.arange(len(months)) / 8)
    assert read(text).frame.index.tolist() == months.tolist()
    assert read(text, century=1700).frame.index[0].year == 1700 + first % 100


def test_a_tie_between_day_and_month_is_a_question():
    text = table(["01/02/2024", "01/03/2024", "01/04/2024", "01/05/2024"])
    (question,) = read(text).questions
    assert question.option == "date_order"
    assert "2 January 2024 or 1 February 2024" in question.question
    assert question.question in read(text).notes
    answered = read(text, date_order="dmy")
    assert (answered.frequency, answered.questions) == ("monthly", ())


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%y-%m-%d"])
def test_the_calendar_settles_day_and_month(form):
    months = pd.date_range("2018", periods=30, freq="MS")
    data = read(table(months.strftime(form), np.arange(30) / 4))
    assert data.frame.index.tolist() == months.tolist()
    assert not data.questions


def test_dates_half_converted_by_a_spreadsheet():
    days = pd.bdate_range("2020-03-02", periods=40)
    written = [day.strftime("%Y-%d-%m" if day.day <= 12 else "%d/%m/%Y") for day in days]
    data = read(table(written, np.arange(40) / 4))
    assert data.frame.index.tolist() == days.tolist()
    assert "swapped back" in " ".join(data.notes)


@pytest.mark.parametrize(
    "written", ["2020-02-27|2020-02-28|2020-02-30|2020-03-02", "13/1/20|14/1/20|1/15/20|1/16/20"]
)
def test_an_impossible_date_is_named(written):
    with pytest.raises(InputError, match=r"in row \d is not a real date"):
        read(table(written.split("|")))


@pytest.mark.parametrize("form", ["wk {}", "{}-Jan"])
def test_dates_in_an_unknown_form_raise_a_question(form):
    data = read(table([form.format(n) for n in (17, 16, 15, 14)]))
    assert data.frequency == "undated"
    assert form.format(17) in data.questions[0].question


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("1,5|2,25|-3,5|4", [1.5, 2.25, -3.5, 4]),
        ("1,234.5|2,000|12,345,678|999", [1234.5, 2000, 12345678, 999]),
        ("1.234,5|2.000|12.345.678|999", [1234.5, 2000, 12345678, 999]),
        ("1 234,5|2\xa0000|3\u202f000,25|1,234", [1234.5, 2000, 3000.25, 1.234]),
        ("1'234.5|12,34,567.5|+3|−4", [1234.5, 1234567.5, 3, -4]),
        ("987|995|1,012|1,040", [987, 995, 1012, 1040]),
        ("1.5%|-2 %|0.25%|3%", [1.5, -2, 0.25, 3]),
        ("1.5K|2.25M|1.1B|12", [1500, 2.25e6, 1.1e9, 12]),
        ("1.2 p|1.3 b|1.4 bu|1.5(P)", [1.2, 1.3, 1.4, 1.5]),
        ("$1,200.50|(3.5)|4,00 €|-$2", [1200.5, -3.5, 4, -2]),
        ("1e-3|1.5E+3|.5|5.", [0.001, 1500, 0.5, 5]),
        ("1.5|inf|-Inf|2", [1.5, np.inf, -np.inf, 2]),
    ],
)
def test_numbers(written, expected):
    data = read(table(MONTHS, written.split("|")))
    assert data.frame["x"].tolist() == expected
    assert not data.questions


@pytest.mark.parametrize(
    "mark", [".", "..", ":", ": u", "ND", "NA", "n/a", "null", "#N/A N/A", "NaN", "-", "…", ""]
)
def test_missing_marks(mark):
    data = read(table(MONTHS, [1.5, mark, 2.5, 3.5]))
    assert data.frame["x"].isna().tolist() == [False, True, False, False]
    assert not data.text_cells


@pytest.mark.parametrize("cell", ["oops", "1.2.3", "12O", "1,23,4", "#VALUE!", "3 apples", "<0.1"])
@pytest.mark.parametrize("position", [0, 2, 3])
def test_text_among_numbers_is_kept_and_named(cell, position):
    values = [cell if at == position else value for at, value in enumerate(VALUES)]
    data = read(table(DAYS, values))
    assert data.text_cells["x"].to_dict() == {pd.Timestamp(DAYS[position]): cell}
    assert any(cell in note and DAYS[position] in note for note in data.notes)


def test_another_column_settles_the_decimal_mark():
    data = read('Date,a,b\n2020-01,"12,410","1,97%"\n2020-02,"12,500","0,73%"\n')
    assert data.frame["a"].tolist() == [12.41, 12.5]


def test_a_tie_between_decimal_marks_is_a_question():
    text = table(MONTHS, ["12,410", "12,500", "13,250", "11,875"])
    assert "12410 or 12.410" in read(text).questions[0].question
    assert read(text, decimal=",").frame["x"].iloc[0] == 12.41
    assert read(text, decimal=".").frame["x"].iloc[0] == 12410


@pytest.mark.parametrize("rows", ["2020-01,1,5\n2020-02,2,5\n", "2020-01,999.5\n2020-02,1,002.5\n"])
def test_an_unquoted_comma_in_a_number_is_refused(rows):
    with pytest.raises(InputError, match="more cells than there are headings"):
        read("Date,x\n" + rows)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((code, "Österreich 日本") for code in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        ("utf-16-le", "Ελλάδα"),
        ("utf-16-be", "Россия"),
        ("cp1252", "Dépenses à Genève (€)"),
        ("cp1252", "Größe"),
        ("cp1250", "Wartość sprzedaży"),
        ("mac_roman", "Dépenses réelles"),
        ("cp1251", "Валовой внутренний продукт"),
        ("cp1253", "Ακαθάριστο εγχώριο προϊόν"),
        ("cp932", "国内総生産の推移"),
        ("gb18030", "国内生产总值"),
    ],
)
def test_encodings(encoding, name):
    data = read_table(table(MONTHS).replace("x", name).encode(encoding))
    assert data.frame.to_dict("list") == {name: VALUES}


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n", "\n\n"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ", "    ", " , "])
def test_separators_and_line_ends(separator, end):
    data = read_table(table(MONTHS).replace("\t", separator).replace("\n", end).encode())
    assert data.frame.to_dict("list") == {"x": VALUES}
    assert dates(data) == MONTHS


def test_a_stray_quotation_mark_swallows_no_rows():
    data = read('Date,x\n2020-01,1\n2020-02,"2\n2020-03,3\n2020-04,4\n')
    assert data.frame["x"].tolist() == [1, 2, 3, 4]
