import io
from dataclasses import replace
from pathlib import Path

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from arch.unitroot import ADF, KPSS

import wavecore
from wavecore.analyses.blocks import Caution, Code, Note, Table, Wait
from wavecore.analyses.unit_root.settings import SingleTestSettings, UnitRootSettings
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import load_example
from wavecore.data.preparation import Preparation
from wavecore.export.formats import FORMATS
from wavecore.export.notebook import table_document
from wavecore.notebook.keeping import keep
from wavecore.notebook.model import Notebook, PaperTable, Result
from wavecore.notebook.paper_table import paper_table, table_result
from wavecore.notebook.table_rows import gathered
from wavecore.unitroot.mackinnon import finite_sample_null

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
            if test is ADF:
                assert outside.lags == ADF(series, trend=trend, method="bic", max_lags=14).lags
            assert float(entry.rstrip("*")) == pytest.approx(outside.stat, abs=0.005)
            assert entry.count("*") == sum(outside.pvalue <= x for x in (0.01, 0.05, 0.1))


def test_pvalues_are_near_mackinnons_for_the_samples_length():
    outside = pd.read_json(Path(__file__).with_name("mackinnon_pvalues.json"))
    ours = [finite_sample_null(x.trend, x.n).pvalue(x.t) for x in outside.itertuples()]
    errors = (outside["p"] - ours).abs()
    assert errors[outside["p"] < 0.12].max() < 0.001
    assert (errors * outside["n"] ** 0.5).max() < 0.2


def shown(*cells, **options):
    found = part(*cells, table=replace(TABLE, **options))
    return found.every(Table)[0].frame, found.every(Note)[0].text


def simulated(**columns):
    frame = pd.DataFrame(columns)
    return wavecore.Dataset(frame.set_axis(frame.index + 1), "undated", simulated=True)


def test_the_default_rule_finds_noise_stationary_where_the_modified_aic_does_not():
    draws = np.random.default_rng(0).normal(size=(12, 60))
    data = simulated(**{f"Noise {number}": x for number, x in enumerate(draws)})
    cells = [kept(name, UnitRootSettings("c"), data=data) for name in data.frame]
    frame, note = shown(*cells, tests=("adf",))
    assert frame.columns[-1] == "Order" and set(frame["Order"]) == {"I(0)"}
    assert "Schwarz" in note and "MacKinnon" in note and "simulated for short" not in note
    frame, note = shown(*cells, tests=("adf",), lags="maic")
    assert {"I(1)†", "unclear†"} & set(frame["Order"]) and "I(2)" not in "".join(frame["Order"])
    assert "† Wavecore's verdict" in note and "MacKinnon" not in note
    assert "differ from the textbooks' large-sample ones, for ADF (at 5%" in note


@pytest.mark.parametrize("order", [0, 1, 2])
def test_the_last_column_mostly_gives_the_true_order_with_or_without_the_differences(order):
    draws = np.random.default_rng(2).normal(size=(20, 200))
    for _ in range(order):
        draws = draws.cumsum(axis=1)
    data = simulated(**{f"y{number}": x for number, x in enumerate(draws)})
    cells = [kept(name, data=data) for name in data.frame]
    found = shown(*cells, tests=("adf",))[0]["Order"]
    # With the trend chosen from the data about 2 in 20 are false alarms, give or take 1.3.
    assert (found.str.rstrip("†") == f"I({order})").sum() >= 14
    assert found.equals(shown(*cells, tests=("adf",), differences=False)[0]["Order"])


def test_what_all_the_names_share_is_said_once():
    labels = (("Real GDP", "US, output", ""), ("Real investment", "Firms, output", ""))
    frame, note = shown(*(kept(column, labels=labels) for column, *_ in labels))
    assert frame["Series"].tolist() == ["US, 1959–2009", "Firms, 1959–2009"]
    assert "Each series is “output”." in note


def test_fixed_lags_reach_only_the_tests_that_regress_on_lagged_changes():
    frame, note = shown(GDP, lags=4)
    assert frame["Levels\nADF"][0].endswith("(4)") and not frame["Levels\nKPSS"][0].endswith("(4)")
    assert "Schwarz" not in note


def test_rows_are_logged_alike_but_for_rates_and_the_users_own_choice():
    cells = [kept(x, transform="auto") for x in ("Real GDP", "Unemployment", "T-bill rate")]
    cells.append(kept("Real investment", transform="level"))
    frame, note = shown(*cells)
    assert [", log" in name for name in frame["Series"]] == [True, True, False, False]
    assert "Logs were taken of “Unemployment" in note
    frame, _ = shown(*cells, logs_alike=False)
    assert [", log" in name for name in frame["Series"]] == [True, False, False, False]


@pytest.mark.parametrize("spikes", ["auto", "keep"])
def test_a_spike_is_warned_of_and_dated_in_the_note(spikes):
    frame = MACRO.frame.copy()
    frame.loc["1980-01-01", "Real GDP"] *= 10
    found = part(kept("Real GDP", data=replace(MACRO, frame=frame), transform="log", spikes=spikes))
    assert found.every(Caution)[0].title == "Spikes in the data"
    assert "1980" in found.every(Note)[0].text
    assert (found.every(Table)[0].frame["Order"][0] == "I(1)") == (spikes == "auto")
    assert not part(GDP).every(Caution)


def test_the_note_names_a_break_that_the_tests_do_not_allow_for():
    _, note = shown(kept("Nile flow", data=load_example("nile")))
    assert "The verdict on “Nile flow, 1871–1970”" in note and "shift" in note


def test_the_python_gives_the_tables_pvalues():
    found = document(kept("Unemployment", start="1995"), details=True).parts[0]
    code = found.every(Code)[0]
    names = {"wavecore": wavecore, "y": code.data.iloc[:, 0]}
    exec(code.source.replace("{\n", "results = {\n"), names)
    pvalues = [result.pvalue for result in names["results"].values()]
    assert pvalues == found.every(Table)[1].frame["p-value"].tolist()


def test_entries_that_another_version_stored_are_shown_beside_todays():
    now = table_result(Notebook("", (GDP, TABLE)), TABLE)
    *same, (name, order) = now.numbers
    unchanged = replace(TABLE, result=replace(now, version="0.9"))
    assert len(part(GDP, table=unchanged).every(Table)) == 1
    stored = Result("0.9", now.headline, numbers=(*same, (name, "I(2)")))
    changes = part(GDP, table=replace(TABLE, result=stored)).every(Table)[1].frame
    assert changes.to_numpy().tolist() == [[name, "I(2)", order]]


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
