import io
from dataclasses import replace

import docx
import numpy as np
import openpyxl
import pytest
from arch.unitroot import ADF, KPSS

import wavecore
from wavecore.analyses.blocks import Code, Note, Table, Wait
from wavecore.analyses.unit_root.settings import SingleTestSettings, UnitRootSettings
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import load_example
from wavecore.data.preparation import Preparation
from wavecore.export.formats import FORMATS
from wavecore.export.notebook import table_document
from wavecore.notebook.keeping import keep
from wavecore.notebook.model import Notebook, PaperTable
from wavecore.notebook.paper_table import gathered, paper_table

MACRO = load_example("gdp")
TABLE = PaperTable("Table & co", ("adf", "kpss"))


def kept(column, *settings, data=MACRO, **preparation):
    return keep("unit_root", Workspace.of(data, Preparation(column, **preparation), *settings))


def document(*cells, table=TABLE, details=False):
    return table_document(Notebook("", (*cells, table)), table, details=details)


def part(*cells, table=TABLE):
    return document(*cells, table=table).parts[0]


GDP = kept("Real GDP", transform="log")


@pytest.mark.parametrize(
    ("cell", "terms"), [(GDP, "ct"), (kept("Unemployment", UnitRootSettings("c")), "c")]
)
def test_statistics_and_stars_are_those_of_arch(cell, terms):
    row = part(cell).every(Table)[0].frame.iloc[0]
    y = MACRO.frame[cell.work.preparation.column]
    y = np.log(y) if cell is GDP else y
    assert (row["T"], row["Terms"]) == (203, {"c": "c", "ct": "c, t"}[terms])
    for form, series, trend in (("Levels", y, terms), ("First differences", y.diff()[1:], "c")):
        for label, test in (("ADF", ADF), ("KPSS", KPSS)):
            entry, _, lags = row[f"{form}\n{label}"].replace("−", "-").partition(" ")
            outside = test(series, lags=int(lags.strip("()")), trend=trend)
            assert float(entry.rstrip("*")) == pytest.approx(outside.stat, abs=0.005)
            assert entry.count("*") == sum(outside.pvalue <= x for x in (0.01, 0.05, 0.1))


def test_a_table_gathers_the_cells_since_the_table_before_it():
    first, second, leading, other = PaperTable(), PaperTable(), PaperTable(), kept("Inflation")
    notebook = Notebook("", (leading, GDP, keep("energy", GDP.work), first, other, second))
    assert gathered(notebook, first) == [GDP]
    assert gathered(notebook, second) == [other]
    assert gathered(notebook, leading) == [GDP, other]


def test_rows_are_told_apart_and_never_repeated():
    revised = replace(MACRO, frame=MACRO.frame**2, name="Revised")
    at_ten_percent = kept("Real GDP", UnitRootSettings(alpha=0.1), transform="log")
    cells = GDP, at_ten_percent, kept("Real GDP", data=revised, transform="log")
    names = part(*cells, kept("Real GDP", end="1983")).every(Table)[0].frame["Series"]
    assert names.tolist() == [
        "Real GDP, log, 1959–2009 (US real GDP)",
        "Real GDP, log, 1959–2009 (Revised)",
        "Real GDP, 1959–1983",
    ]


def test_a_seasonal_series_gets_the_numbers_of_its_cell_and_of_its_python():
    frame = MACRO.frame[["Unemployment"]].add(np.resize([2, 0, -2, 0], 203), axis=0)
    data = replace(MACRO, frame=frame)
    left_in = kept("Unemployment", UnitRootSettings(season=None), data=data)
    found = document(kept("Unemployment", data=data), left_in, details=True).parts[0]
    shown, numbers = (table.frame for table in found.every(Table))
    in_the_cell = wavecore.diagnose(frame["Unemployment"], trend="auto").tests["kpss"].statistic
    assert numbers["Statistic"][1] == in_the_cell != numbers["Statistic"][5]
    assert f"pattern was taken out of “{shown['Series'][0]}”." in found.every(Note)[0].text
    names = {"wavecore": wavecore, "y": frame["Unemployment"]}
    exec(found.every(Code)[0].source.replace("{\n", "results = {\n"), names)
    assert names["results"]["Levels, KPSS"].statistic == in_the_cell


def test_a_cells_own_options_are_used_and_stated():
    found = part(kept("Unemployment", SingleTestSettings("adf", lags=7)))
    assert found.every(Table)[0].frame["Levels\nADF"][0].endswith("(7)")
    assert "ADF has lags = 7" in found.every(Note)[0].text


def test_what_cannot_be_computed_is_explained_and_stops_nothing_else():
    table = PaperTable(tests=("adf", "dfgls"), differences=False)
    negative, no_terms = (
        kept("Inflation", transform="log"),
        kept("Inflation", UnitRootSettings("n")),
    )
    found = part(negative, no_terms, GDP, table=table)
    assert "Logs need positive values" in found.problems[0]
    assert [entry == "n/a" for entry in found.every(Table)[0].frame.iloc[:, -2]] == [True, False]
    assert "n/a: " in found.every(Note)[0].text
    assert "Keep a result on the Unit root page" in part().problems[0]


def test_heavy_resampling_waits_for_a_button():
    cell = kept("Real GDP", SingleTestSettings(method="sieve"), UnitRootSettings(draws=99_999))
    table = PaperTable()
    assert isinstance(next(paper_table(Notebook("", (cell, table)), table)), Wait)


def test_each_format_holds_the_entries_and_the_note():
    entries = [str(x) for x in part(GDP).every(Table)[0].frame.iloc[0]]
    note = part(GDP).every(Note)[0].text
    assert "except for KPSS" in note and "1%, 5% and 10%" in note

    word = docx.Document(io.BytesIO(FORMATS[".docx"].write(document(GDP))))
    assert [cell.text for cell in word.tables[0].rows[-1].cells] == entries
    assert [cell.text for cell in word.tables[0].rows[0].cells][4:6] == [
        "Levels",
        "First differences",
    ]
    assert note in [paragraph.text for paragraph in word.paragraphs]

    book = openpyxl.load_workbook(io.BytesIO(FORMATS[".xlsx"].write(document(GDP, details=True))))
    shown, numbers = book.worksheets
    assert [str(cell.value) for cell in shown[2]] == entries and shown["A4"].value == note
    assert numbers["D2"].value == pytest.approx(float(entries[3][1:5]) * -1, abs=0.005)

    latex = FORMATS[".tex"].write(document(GDP)).decode()
    assert r"\caption{Table \& co}" in latex and r"1\%, 5\% and 10\%" in latex
    assert r"\multicolumn{2}{l}{Levels} & \multicolumn{2}{l}{First differences}" in latex
    assert r"$-$6.97$^{***}$ (1)" in latex
