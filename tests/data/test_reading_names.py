"""Names in awkward places, and words and footnotes among numbers, with made-up values."""

import pytest

from tests.data.files import contents, read, said


def names(head, width=2, dates=("2011-01", "2011-02", "2011-03", "2011-04"), **options):
    rows = (f"{date}{f',{n}.5' * width}" for n, date in enumerate(dates))
    data = read("\n".join([head, *rows]), **options)
    assert len(data.frame) == len(dates) and not data.text_cells and not data.questions
    return list(data.frame)


@pytest.mark.parametrize("stamp", ["2013-08-09", "9 Aug 2013", "2013-08-09 14:30", "2010-12"])
@pytest.mark.parametrize("title", ["", "Stocks\nLast changed:\n", ",Stocks of grain\n"])
def test_a_date_of_last_update_does_not_hide_the_names(stamp, title):
    assert names(f"{title}{stamp},North,South") == ["North", "South"]


def test_names_beside_a_date_in_other_tables():
    days = ("2011-01-03", "2011-01-04", "2011-01-05", "2011-01-06")
    assert names("2011-01-07,North", 1, days) == ["North"]
    assert names("2011-01-07,North", 1, days[::-1]) == ["North"]
    assert names("2013-08-09,North,South", 2, ("2001", "2002", "2003")) == ["North", "South"]
    assert names("2013-08-09,North,South\n,tonnes,tonnes") == ["North", "South"]
    assert names(",Stocks\n2011-01-02,North", 1, days, names_in=2) == ["North"]
    across = read("2013-08-09,2001,2002,2003\nNorth,1.5,2,3\nSouth,4,5.5,6")
    assert list(across.frame) == ["North", "South"]


def test_text_in_the_first_row_of_data_is_no_name():
    data = read("Date,a,b\n2011-01,closed,closed\n2011-02,1.5,2\n2011-03,2,3\n2011-04,3,4")
    assert list(data.frame) == ["a", "b"]


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        (",Debt of firms,Debt of homes\nPeriod,Q:F:1,Q:H:1", ["Debt of firms", "Debt of homes"]),
        (",Wages,Prices\n,Per cent,Index\nDate,v4169097,v4169098", ["Wages", "Prices"]),
        (",Arland,Borland\n,AR.GDP.1,BO.GDP.1", ["Arland", "Borland"]),
        ("Title,Cash rate,Bond yield\nDate,FIRMMCRT,FCMYGBAG", ["Cash rate", "Bond yield"]),
        (",Seasonally adjusted,Seasonally adjusted\nDate,GDPC1,PCEC96", ["GDPC1", "PCEC96"]),
        (",Output,Prices\nDate,GDP,CPI", ["GDP", "CPI"]),
    ],
)
def test_descriptions_name_the_series_in_place_of_codes(head, expected):
    assert names(head) == expected


@pytest.mark.parametrize(
    ("head", "third"),
    [
        (",Loads,,Growth,\n,(t),,on the year,\nMonth,All,Rail,All,Rail", "Growth on the year"),
        (",Loads,,Growth,\n,(t),,on the year,\n,All,Rail,All,Rail", "Growth on the year"),
        (",Loads,,Growth,\n,,,on the year,\nMonth,All,Rail,All,Rail", "Growth on the year"),
        (",Growth,,Loads,\n,on the year,,,\nMonth,All,Rail,All,Rail", "Loads"),
        (
            ",Loads,,Growth,\n,by land,,over the,\n,(t),,last year,\nMonth,All,Rail,All,Rail",
            "Growth over the last year",
        ),
        (
            ",Loads,Loads,Growth,Growth\n,(t),(t),on the year,on the year\nMonth,All,Rail,All,Rail",
            "Growth on the year",
        ),
        (",Loads,,Growth,\n,Weight,,Yearly,\nMonth,All,Rail,All,Rail", "Growth, Yearly"),
    ],
)
def test_names_keep_their_middle_rows(head, third):
    assert names(head, 4)[2:] == [f"{third}, All", f"{third}, Rail"]


def years(*cells, after=""):
    rows = (f"{2001 + n};{cell};{n}" for n, cell in enumerate(cells))
    return "\n".join(["Year;x;y", *rows, after])


@pytest.mark.parametrize("word", ["N/E", "closed", "s/d", "н/д", "Bank holiday", "#DIV!"])
def test_a_word_that_recurs_among_numbers_is_a_missing_value(word):
    data = read(years(1.5, word, 2, word, word, 3))
    assert contents(data)["x"] == [1.5, None, 2, None, None, 3] and not data.text_cells
    assert f"“{word}” was read as a missing value in 3 cells" in said(data)


def test_a_series_that_starts_late_behind_a_word_is_kept():
    assert contents(read(years(*["n.y.a."] * 9, 1.5, 2)))["x"][-3:] == [None, 1.5, 2]


def test_a_rare_word_is_missing_if_the_legend_or_the_user_says_so():
    assert read(years(1.5, "np", 2)).text_cells
    assert not read(years(1.5, "np", 2, after="np = not published")).text_cells
    data = read(years(1.5, "np", -1, 2), missing="np,-1")
    assert contents(data)["x"] == [1.5, None, None, 2] and not data.text_cells


@pytest.mark.parametrize("word", ["nil", "trace", "<0.1", "unch"])
def test_a_word_that_stands_for_a_value_remains_text(word):
    assert len(read(years(1.5, word, 2, word, word, 3)).text_cells["x"]) == 3


@pytest.mark.parametrize("cell", ["98,821)", "98,82 1)", "98,82a)", "98,82¹⁾", "98,82 1) 2)"])
def test_a_footnote_s_mark_is_taken_off_a_number(cell):
    data = read(years("97,5", cell, "99,5"))
    assert contents(data)["x"] == [97.5, 98.82, 99.5] and not data.questions


@pytest.mark.parametrize("cell", ["(1,234", "1.234 %)"])
def test_no_question_is_asked_about_a_cell_that_is_no_number(cell):
    data = read(years(1, cell, 3))
    assert not data.questions and data.text_cells["x"].tolist() == [cell]
