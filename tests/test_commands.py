import argparse
import io
import json
import sys
from importlib import import_module
from pathlib import Path

import docx
import numpy as np
import openpyxl
import pytest

import wavecore
from wavecore.analyses.workspace import Workspace
from wavecore.cli import main
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.export.saved import save
from wavecore.notebook.keeping import keep
from wavecore.notebook.model import Notebook, Question

# Each command's flags in the first release, with their choices.
RELEASED = json.loads(Path(__file__).with_name("released_flags.json").read_bytes())
NOTEBOOK = str(Path(__file__).with_name("export") / "analysis_version_2.json")


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    load_example("gdp").frame.to_csv("macro.csv", sep=";", decimal=",")
    return "macro.csv"


def test_test_prints_the_diagnosis(file, capsys, macro):
    words = ["test", file, "--column", "Real GDP", "--transform", "log", "--trend", "ct"]
    assert main(words) == 0
    assert "it as I(1)" in capsys.readouterr().out
    assert main([*words, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)["tests"]["combined"]["pvalue"]
    assert (
        printed == wavecore.diagnose(np.log(macro["realgdp"]), trend="ct").tests["combined"].pvalue
    )


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("cp1252", "-0.7 – Eroglu, alpha <= 5%, Café \\u4e2d"),
        ("ascii", "-0.7 - Eroglu, alpha <= 5%, Cafe \\u4e2d"),
        ("utf-8", "−0.7 – Eroğlu, α ≤ 5%, Café 中"),
    ],
)
def test_output_spells_out_what_its_encoding_lacks(file, monkeypatch, encoding, expected):
    monkeypatch.setattr(sys, "stderr", stream := io.TextIOWrapper(io.BytesIO(), encoding))
    assert main(["test", file, "--column", "−0.7 – Eroğlu, α ≤ 5%, Café 中"]) == 2
    stream.seek(0)
    assert expected in stream.read()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["test", "missing.csv"], "cannot be opened"),
        (["test", "macro.csv", "--column", "GNP"], "The columns are “Real GDP”"),
        (["test", "macro.csv", "--date-order", "xyz"], "date_order cannot be"),
        (["report", "macro.csv", "--column", "GNP"], "no column"),
        (["report", "macro.csv", "--output", "macro.csv"], "replace its own data"),
        (["report", "macro.csv", "--output", "r.pdf"], "cannot be written as .pdf"),
        (["report", NOTEBOOK, "--trend", "ct"], "cells keep their own settings"),
        (["study", "--preset", "nielsen-13"], "nielsen-12"),
        (["study", "--test", "adf", "kpss"], "name=value"),
    ],
)
def test_bad_input_exits_with_a_message(file, capsys, words, message):
    assert main(words) == 2
    assert message in capsys.readouterr().err


def test_report_takes_a_data_file_or_a_saved_analysis(file, tmp_path):
    assert (
        main(["report", file, "--columns", "Real GDP", "Real consumption", "--convert", "annual"])
        == 0
    )
    assert "2 series" in (tmp_path / "macro-report.html").read_text(encoding="utf-8")
    (tmp_path / "nile.json").write_bytes(
        save(Workspace.of(load_example("nile"), EXAMPLES["nile"].preparation))
    )
    assert main(["report", "nile.json", "--sections", "unit_root"]) == 0
    assert "after 1898" in (tmp_path / "nile-report.html").read_text(encoding="utf-8")


def test_the_trend_of_a_report_reaches_energy(file, tmp_path):
    assert main(["report", file, "--sections", "energy", "--trend", "ct"]) == 0
    assert "Energy: trend = ct" in (tmp_path / "macro-report.html").read_text(encoding="utf-8")


def test_a_report_is_written_in_the_format_that_its_name_asks_for(file):
    for name in ("r.xlsx", "r.tex", "r.docx", "r.ipynb"):
        assert main(["report", file, "--sections", "energy", "--output", name]) == 0
    assert openpyxl.load_workbook("r.xlsx").sheetnames == ["1 Wavelet variance"]
    assert r"\caption{Wavelet variance}" in Path("r.tex").read_text(encoding="utf-8")
    assert len(docx.Document("r.docx").tables) == 1
    assert json.loads(Path("r.ipynb").read_bytes())["nbformat"] == 4


def test_report_exports_a_saved_notebook(file):
    work = Workspace(load_example("nile"))
    cells = keep("energy", work), Question("Do shocks fade?", "They do.")
    Path("essay.json").write_bytes(save(work, Notebook("My essay", cells)))
    assert main(["report", "essay.json", "--output", "essay.docx"]) == 0
    texts = [paragraph.text for paragraph in docx.Document("essay.docx").paragraphs]
    assert texts[0] == "My essay" and "They do." in texts


@pytest.mark.parametrize("command", RELEASED)
def test_every_released_flag_and_choice_is_still_offered(command):
    parser = argparse.ArgumentParser()
    import_module(f"wavecore.commands.{command}").add_arguments(parser)
    offered = {flag: x.choices for x in parser._actions for flag in x.option_strings}
    for flag, choices in RELEASED[command].items():
        assert offered[flag] is None or set(choices) <= set(offered[flag]), flag


def test_each_released_option_of_a_report_reaches_its_settings(file, tmp_path):
    options = {"alpha": "0.1", "draws": "199", "seed": "4", "transform": "log", "start": "1970"}
    options |= {"end": "2005", "gaps": "drop", "aggregate": "mean", "weekday": "Friday"}
    options |= {"column": "Real GDP", "minus": "Real consumption", "trend": "ct"}
    reading = "--delimiter ; --decimal , --encoding utf-8 --dates-in A --names-in 1"
    words = [word for name, value in options.items() for word in (f"--{name}", value)]
    assert main(["report", file, *words, *reading.split(), "--sections", "unit_root"]) == 0
    settings = (tmp_path / "macro-report.html").read_text(encoding="utf-8").rpartition("<table>")[2]
    assert all(f"{name} = {value}" in settings for name, value in options.items())
