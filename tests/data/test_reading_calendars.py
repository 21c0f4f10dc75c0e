"""Fiscal years, tables of months by years, foreign months and weeks, with made-up values."""

import pandas as pd
import pytest

from tests.data.files import contents, read, said
from wavecore.timeline import date_label

ENGLISH = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def values(count, start=0):
    return [100.5 + n for n in range(start, start + count)]


def matrix(years, parts, corner="Year"):
    size = len(parts)
    return [[corner, *parts], *([year, *values(size, n * size)] for n, year in enumerate(years))]


def turned(rows):
    return list(zip(*rows, strict=True))


def long(years, parts, once=False):
    cells = [(year if not (once and n) else "", x) for year in years for n, x in enumerate(parts)]
    return [["Year", "Month", "x"], *([*c, v] for c, v in zip(cells, values(99), strict=False))]


def from_month(first):
    return ENGLISH[first - 1 :] + ENGLISH[: first - 1]


def assert_one_run(data, first, count):
    """The values count up from 100.5 over consecutive dates."""
    assert data.frame.iloc[:, 0].tolist() == values(count) and data.frame.shape[1] == 1
    assert date_label(data.frame.index[0], data.frequency) == first
    steps = data.frame.index.diff()[1:]
    assert steps.max() < 1.2 * steps.min()


SPANS = ["1999-00", "2000-01", "2001-02"]
QUARTERS = ["Apr-Jun", "Jul-Sep", "Oct-Dec", "Jan-Mar"]
FISCAL = {
    "April across": (matrix(SPANS, from_month(4)), "Apr 1999", 36),
    "July down": (turned(matrix(["2010/11", "2011/12"], from_month(7), "")), "Jul 2010", 24),
    "years in full": (matrix(["2010–2011", "2011–2012"], from_month(10)), "Oct 2010", 24),
    "FY": (matrix(["FY2010-11", "FY2011-12"], from_month(4)), "Apr 2010", 24),
    "quarters": (matrix(SPANS, QUARTERS), "1999Q2", 12),
    "a row a month": (long(SPANS, from_month(4)), "Apr 1999", 36),
    "the year written once": (long(SPANS, from_month(7), once=True), "Jul 1999", 36),
    "numbered months": (long(SPANS, [*range(4, 13), 1, 2, 3]), "Apr 1999", 36),
}


@pytest.mark.parametrize("name", FISCAL)
@pytest.mark.parametrize("newest_first", [False, True])
def test_months_after_december_belong_to_the_next_year(name, newest_first):
    (head, *body), first, count = FISCAL[name]
    if newest_first and name != "the year written once":
        body = body[::-1]
    data = read(csv([head, *body]))
    assert_one_run(data, first, count)
    assert not data.questions and "fiscal years" in said(data)


@pytest.mark.parametrize(("first", "guess"), [(4, "Apr 2015"), (10, "Oct 2014")])
def test_a_fiscal_year_written_as_one_number_is_a_question(first, guess):
    file = csv(matrix([2015, 2016, 2017], from_month(first)))
    assert_one_run(read(file), guess, 36)
    assert [question.option for question in read(file).questions] == ["fiscal_year"]
    for answer, year in (("starts", 2015), ("ends", 2014)):
        data = read(file, fiscal_year=answer)
        assert data.frame.index[0].year == year and not data.questions


def test_numbered_quarters_of_fiscal_years_come_with_a_warning():
    data = read(csv(matrix(SPANS, ["Q1", "Q2", "Q3", "Q4"])))
    assert "does not say when it starts" in data.cautions[0]


def test_months_in_alphabetical_order_are_no_fiscal_year():
    head, *rows = turned(matrix([2001, 2002], ENGLISH))
    assert_one_run(read(csv(turned([head, *sorted(rows)]))), "Jan 2001", 24)


@pytest.mark.parametrize(
    ("parts", "below", "first"),
    [
        (ENGLISH, [["Total", 1, 2, 3]], "Jan 2001"),
        (ENGLISH, [["Change on the year"], ["Dec", 1, 2, 3]], "Jan 2001"),
        (ENGLISH, [[f"Q{n}", 1, 2, 3] for n in range(1, 5)], "Jan 2001"),
        (range(1, 13), [], "Jan 2001"),
        (["I", "II", "III", "IV"], [["Year", 1, 2, 3]], "2001Q1"),
    ],
)
def test_months_down_and_years_across(parts, below, first):
    data = read(csv([["Price of tea"], *turned(matrix([2001, 2002, 2003], parts, "")), *below]))
    assert_one_run(data, first, 3 * len(parts))
    assert list(data.frame) == ["Price of tea"] and not data.questions


def test_each_round_of_months_is_a_series():
    tea, salt = (turned(matrix([2001, 2002, 2003], ENGLISH, ""))[1:] for _ in range(2))
    salt = [(month, *(-x for x in rest)) for month, *rest in salt]
    expected = {"Tea": values(36), "Salt": [-x for x in values(36)]}
    sections = [["", 2001, 2002, 2003], ["Tea"], *tea, ["Salt"], *salt]
    keyed = [["Good", "Month", 2001, 2002, 2003]]
    keyed += [["Tea", *row] for row in tea] + [["Salt", *row] for row in salt]
    assert contents(read(csv(sections))) == contents(read(csv(keyed))) == expected


LANGUAGES = {
    "Malay, short": "Jan Feb Mac Apr Mei Jun Jul Ogo Sep Okt Nov Dis",
    "Tagalog": "Enero Pebrero Marso Abril Mayo Hunyo Hulyo Agosto Setyembre Oktubre Nobyembre "
    "Disyembre",
    "Romanian, short": "Ian Feb Mar Apr Mai Iun Iul Aug Sep Oct Noi Dec",
    "Turkish": "OCAK ŞUBAT MART NİSAN MAYIS HAZİRAN TEMMUZ AĞUSTOS EYLÜL EKİM KASIM ARALIK",
    "Czech": "leden únor březen duben květen červen červenec srpen září říjen listopad prosinec",
    "Croatian": "siječanj veljača ožujak travanj svibanj lipanj srpanj kolovoz rujan listopad "
    "studeni prosinac",
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_months_in_other_languages(language):
    months, years = LANGUAGES[language].split(), [2001, 2002, 2003]
    labels = [f"{month} {year}" for year in years for month in months]
    beside = list(zip(labels, values(36), strict=True))
    tables = (beside, beside[::-1], long(years, months), matrix(years, months))
    for rows in (*tables, turned(tables[-1])):
        assert_one_run(read(csv(rows)), "Jan 2001", 36)


def test_twelve_unknown_words_that_turn_with_the_year_are_months_with_a_warning():
    words = "Ionawr Chwefror Mawrth Ebrill Mai Mehefin Gorffennaf Awst Medi Hydref Tachwedd Rhagfyr"
    labels = [f"{word} {year}" for year in (2001, 2002, 2003) for word in words.split()][2:]
    data = read(csv(zip(labels, values(34), strict=True)))
    assert_one_run(data, "Mar 2001", 34)
    assert "read as months" in data.cautions[0]


@pytest.mark.parametrize("last", ["Total", "YTD"])
def test_a_summary_after_november_is_not_december(last):
    data = read(csv(matrix([2001, 2002], [*ENGLISH[:11], last])))
    assert len(data.frame) == 22 and "Only 11 months" in data.cautions[0]


@pytest.mark.parametrize(
    "form",
    ["{y}-{w:02}", "{y}/{w}", "{y}{w:02}", "{w}/{y}", "KW {w} {y}", "{y} week {w}", "W{w:02}-{y}"],
)
def test_numbered_weeks(form):
    weeks = pd.date_range("2015-02-02", periods=70, freq="7D").isocalendar()
    labels = [form.format(y=y, w=w) for y, w in zip(weeks.year, weeks.week, strict=True)]
    data = read(csv([["Period", "x"], *zip(labels, values(70), strict=True)]))
    assert_one_run(data, "2015-02-02", 70)
    assert "numbered weeks" in said(data)


def test_a_heading_tells_a_few_weeks_from_months():
    assert read("Week,x\n2015-02,1.5\n2015-03,2\n2015-04,3").frequency == "weekly"


def test_america_s_weeks_start_on_sunday():
    data = read("Year,Week,x\n2014,52,100.5\n2014,53,101.5\n2015,1,102.5\n2015,2,103.5")
    assert_one_run(data, "2014-12-21", 4)


@pytest.mark.parametrize("remark", ["see note", "*", "(1)", "new survey"])
@pytest.mark.parametrize("row", [5, 13, 36])
@pytest.mark.parametrize("once", [False, True])
def test_a_remark_in_the_year_column_loses_no_row(remark, row, once):
    rows = long([2001, 2002, 2003], ENGLISH, once)
    rows[row][0] = remark
    assert_one_run(read(csv(rows)), "Jan 2001", 36)


def test_a_summary_beside_a_month_is_no_remark():
    rows = [*long([2001, 2002], ENGLISH, once=True), ["Change on the year", "Jan", 3.5]]
    assert_one_run(read(csv(rows)), "Jan 2001", 24)
