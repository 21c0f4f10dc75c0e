"""Names, units and numbers, from the file to the chart."""

import numpy as np
import pandas as pd
import pytest

import wavecore
from wavecore.amounts import amount
from wavecore.analyses import common, preparing
from wavecore.analyses.blocks import Fold, Note, Section
from wavecore.analyses.controls import Row
from wavecore.analyses.workspace import Workspace
from wavecore.data.labels import Label, label_of
from wavecore.data.preparation import Preparation, prepare
from wavecore.export.saved import load, save
from wavecore.figures.series import data_figure


def table(descriptions, values=None):
    values = np.geomspace(5e11, 2e13, 40) if values is None else values
    years = pd.date_range("1980", periods=len(values), freq="YS", name="date")
    frame = pd.DataFrame(dict.fromkeys(descriptions, values), years)
    return wavecore.Dataset(frame, "annual", descriptions=descriptions)


ARLAND = table({"Arland": "GDP (current US$) · ARL · NY.GDP.MKTP.CD"})


@pytest.mark.parametrize(
    ("heading", "description", "name", "unit"),
    [
        ("Arland", "GDP (current US$) · ARL · NY.GDP", "Arland, GDP", "current US$"),
        ("Spain 5Y (bp)", "PX_MID · Mid", "Spain 5Y", "bp"),
        ("Debt", "Percent of GDP", "Debt", "percent of GDP"),
        ("XY10_N.B", "Ten-year yield · X/XY10_N.B · Percent", "Ten-year yield", "percent"),
        ("GDP", "Gross Domestic Product, Billions of Euros, Quarterly", "GDP", "billions of euros"),
        ("Population, total", "Arland · ARL", "Population, total", ""),
        ("Korea (Rep.)", "1A", "Korea (Rep.)", ""),
    ],
)
def test_the_name_and_the_unit_are_read_from_the_file(heading, description, name, unit):
    assert label_of(table({heading: description}), heading) == Label(name, unit)


def test_series_that_differ_only_in_their_unit_keep_different_names():
    data = table({"GDP (current US$)": "", "GDP (constant US$)": ""})
    assert [str(label_of(data, name)) for name in data.frame] == list(data.frame)


@pytest.mark.parametrize(
    ("value", "unit", "written"),
    [
        (2e13, "", "20 trillion"),
        (999_600, "", "1 million"),
        (20_000, "", "20,000"),
        (0.00123456, "", "0.00123"),
        (0, "bp", "0 bp"),
        (-4.25, "percent of GDP", "−4.25% of GDP"),
        (1.5, "percentage points", "1.5 percentage points"),
        (2500, "millions of euros", "2.5 billion euros"),
        (104.2, "2015=100", "104"),
    ],
)
def test_numbers_read_as_people_write_them(value, unit, written):
    assert amount(value, unit) == written


@pytest.mark.parametrize("transform", ["level", "log"])
def test_the_axis_has_the_name_the_unit_and_ticks_in_words(transform):
    axis = data_figure(prepare(ARLAND, Preparation(transform=transform))).layout.yaxis
    assert axis.title.text.startswith("Arland, GDP<br>current US&#36;")
    assert dict(zip(axis.tickvals, axis.ticktext, strict=True))[2e13] == "20 trillion"


def test_no_code_stands_under_the_chart():
    (section,) = [x for x in preparing.cells(Workspace.of(ARLAND)) if type(x) is Section]
    assert not [block for block in section.blocks if isinstance(block, Note)]


def test_a_corrected_name_and_unit_reach_the_chart_and_survive_saving():
    work = Workspace.of(ARLAND)
    for label, text in (("Name on charts", "Output"), ("Unit", "crowns")):
        (fold,) = [x for x in preparing.cells(work) if isinstance(x, Fold)]
        boxes = {x.label: x for row in fold.blocks if isinstance(row, Row) for x in row.items}
        work = work.changed(Preparation, **boxes[label].store(text))
    work = work.changed(Preparation, **work.preparation.ruling("gaps", "drop", ["Arland"]))
    opened = load(save(work)).work
    assert opened.preparation == work.preparation
    prepared = prepare(opened.data, opened.preparation)
    assert data_figure(prepared).layout.yaxis.title.text == "Output<br>crowns"
    subject = common.subject(opened, prepared)
    assert subject.title == "Output, 1980–2019" and subject.detail.startswith("crowns")
