import json
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests import awkward
from wavecore import Dataset, InputError, read_table
from wavecore.analyses.blocks import Answer, Table
from wavecore.analyses.unit_root.settings import UnitRootSettings
from wavecore.analyses.workspace import Workspace
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.export import saved
from wavecore.export.marks import mark_files
from wavecore.export.notebook import table_document
from wavecore.export.report import report, saved_kinds
from wavecore.export.saved import load, save
from wavecore.export.tables import as_text
from wavecore.notebook.model import CELL_KINDS, MAX_CELLS, Kept, Notebook, Question, Unreadable
from wavecore.notebook.own_data import own_dataset
from wavecore.notebook.paper_table import table_result
from wavecore.notebook.results import computed

# Each was written by its own format, and must open for good: never regenerate them.
VERSION_1 = Path(__file__).with_name("analysis_version_1.json").read_bytes()
VERSION_2 = Path(__file__).with_name("analysis_version_2.json").read_bytes()
VERSION_3 = Path(__file__).with_name("analysis_version_3.json").read_bytes()
ODD = Dataset(pd.DataFrame({"a": [np.inf, -np.inf, np.nan, 0.1 + 0.2]}, range(1, 5)), "undated")
DATASETS = [
    ODD,
    Dataset(awkward.table(), "quarterly", descriptions={"$a$": "in $"}),
    read_table(b"year,x\n1650,1\n1651,oops\n1652,3\n1653,4\n1654,5\n"),
    read_table(b"time,x\n2020-01-01 00:00,1\n2020-01-01 00:30,2\n2020-01-01 01:00,3\n"),
]


@pytest.mark.parametrize(
    "work",
    [
        *map(Workspace, DATASETS),
        *(Workspace.of(load_example(key), x.preparation) for key, x in EXAMPLES.items()),
    ],
)
def test_an_analysis_comes_back_whole(work):
    opened = load(save(work)).work
    np.testing.assert_array_equal(opened.data.frame, work.data.frame)
    assert list(opened.data.frame.index) == list(work.data.frame.index)
    assert all(opened.settings(kind) == work.settings(kind) for kind in saved_kinds().values())
    assert {k: dict(x) for k, x in opened.data.text_cells.items()} == {
        k: dict(x) for k, x in work.data.text_cells.items()
    }
    assert save(opened) == save(work)


def finding(answer):
    """If one of these changes, the notes on upgrading must say so."""
    pinned = ("p-value", "p-value, no change", "Order of integration")
    return answer.verdict, *(x for name, x in dict(answer.numbers).items() if name in pinned)


def test_version_1_opens_whole_and_gives_its_verdicts_and_numbers():
    (work, notebook), stored = load(VERSION_1), json.loads(VERSION_1)
    for name, fields in stored["settings"].items():
        opened = asdict(work.settings(saved_kinds()[name]))
        assert json.loads(json.dumps(opened)).items() >= fields.items()
    assert json.loads(save(work))["datasets"][0].items() >= stored["data"].items()
    assert notebook.is_empty
    notice, *parts = report(work).parts
    assert "Wavecore 1.0.0 saved this" in notice.blocks[0].text
    assert len(parts) == 4 and not any(part.problems for part in parts)
    unit_root, _, variability, cointegration = (part.every(Answer)[0] for part in parts)
    assert finding(unit_root) == ("cannot tell", "0.282", "1")
    assert finding(variability) == ("no change found", "0.230")
    assert cointegration.verdict == "perhaps tied"  # B follows A, but 1.1 found no tie.
    table = next(x for x in parts[0].every(Table) if x.name == "Unit-root tests")
    assert as_text(table.frame, table.formats)[2][:2] == ["Variance ratio", "1.563"]


def test_version_1_keeps_its_own_rules_for_gaps_and_repeated_quotes():
    chosen = load(changed(VERSION_1, ["settings", "preparation"], {})).work.preparation
    assert (chosen.gaps, chosen.stale) == ("refuse", "keep")


def holds(whole, part):
    """Whether one piece of JSON has all that another has. A later release may add keys."""
    if isinstance(part, dict):
        return all(holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def test_version_2_opens_whole_and_gives_its_verdicts_and_numbers():
    (work, notebook), stored = load(VERSION_2), json.loads(VERSION_2)
    del stored["written_by"], stored["version"]
    assert holds(json.loads(save(work, notebook)), stored)
    assert set(map(type, notebook.cells)) == set(CELL_KINDS.values())
    assert notebook.cells[-1] == Question("Do shocks fade?", "Not in A.")
    assert notebook.cells[1].work.data is work.data and len(stored["datasets"]) == 2
    found = [computed(notebook.cells[number], heavy=True) for number in (1, 2, 6, 7)]
    assert list(map(finding, found[:3])) == [
        ("cannot tell", "0.282", "1"),
        ("stationary", "0.002", "0"),
        ("no change found", "0.230"),
    ]
    assert found[3].verdict == "perhaps tied"
    (table,) = table_document(notebook, notebook.cells[3]).parts[0].every(Table)
    assert table.frame["Levels\nVariance ratio"][0] == "1.563"


def test_version_3_opens_whole_and_gives_its_stored_verdicts_and_its_marks():
    opened, stored = load(VERSION_3), json.loads(VERSION_3)
    notebook = opened.notebook
    del stored["written_by"], stored["version"], stored["work"]["first_saved_by"]
    assert not opened.notices and holds(json.loads(save(*opened)), stored)
    kept = [cell for cell in notebook.cells if isinstance(cell, Kept)]
    assert len(kept) == 4 and all(cell.result.verdict for cell in kept)
    assert [finding(computed(x, heavy=True)) for x in kept] == [finding(x.result) for x in kept]
    table = notebook.find("table")
    assert table_result(notebook, table).numbers == table.result.numbers
    assert own_dataset(kept[0].own, notebook.student).frame.equals(kept[0].work.data.frame)
    (script,) = mark_files([("returned.json", VERSION_3)]).scripts
    assert (script.student, script.scores) == ("Student 17", (2.0, 0.0, None))


def changed(content, path, value):
    stored = place = json.loads(content)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return json.dumps(stored).encode()


def in_version_1(*path, to):
    return changed(VERSION_1, path, to)


def in_cells(*path, to):
    return changed(VERSION_2, ["notebook", "cells", *path], to)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"date,x\n2020,1\n", "not a saved Wavecore analysis"),
        (VERSION_1[:-200], "damaged"),
        (VERSION_2[:-200], "damaged"),
        (b'{"format": "wavecore-analysis", "version": 2, "work": ' + b"[" * 10**5, "damaged"),
        (in_version_1("version", to=saved.VERSION + 1), "newer Wavecore"),
        (in_version_1("data", "columns", 0, "values", to=[1, 2]), "one number for each row"),
        (in_version_1("data", "columns", 0, "values", 3, to="1,5"), "one number for each row"),
        (in_version_1("data", "dates", 0, to="2999-01-01"), "time order"),
        (in_cells(to=[{"kind": "text"}] * (MAX_CELLS + 1)), "at most 200 cells"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_damaged_and_newer_files_get_a_message(content, message):
    with pytest.raises(InputError, match=message):
        load(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (in_version_1("settings", "unit_root", "alpha", to="high"), "“unit_root.alpha” cannot be"),
        (in_version_1("settings", "unit_root", "draws", to=10**12), "99,999"),
        (in_version_1("settings", "energy", "colour", to=1), "no setting “colour”"),
        (in_version_1("settings", "preparation", "column", to="z"), "column “z”"),
        (in_cells(0, "kind", to="script"), "kind cannot be"),
        (in_cells(0, "text", to="x" * 20_001), "at most 20,000 characters"),
        (in_cells(1, "analysis", to="tarot"), "analysis cannot be"),
        (in_cells(1, "data", to=2), "does not hold"),
        (in_cells(2, "data", to=0), "column “Noise"),
        (in_cells(4, "data", to=None), "does not hold"),
        (in_version_1("settings", "single_test", "d", to=np.nan), "not finite"),
        (in_cells(9, "settings", "local_power", "orders", to=[10**400]), "not finite"),
        (in_cells(3, to=7), "kind cannot be"),
        (in_cells(1, "settings", "unit_root", "colour", to="teal"), "no setting “colour”"),
        (changed(VERSION_3, ["notebook", "student"], "\ud800"), "student cannot be “?”"),
        (changed(VERSION_2, ["notebook", "title"], ["x"]), "title cannot be"),
        (changed(VERSION_2, ["work", "settings", "tarot"], {"cards": 3}), "“tarot”"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_one_unreadable_part_is_named_and_blocks_nothing_else(content, message):
    opened, stored = load(content), json.loads(content)
    (notice,) = opened.notices
    assert message in notice
    cells = opened.notebook.cells
    assert len(cells) == len(stored.get("notebook", {"cells": []})["cells"])
    assert sum(isinstance(cell, Unreadable) for cell in cells) <= 1
    again = save(*opened)
    assert save(*load(again)) == again


def test_an_unreadable_setting_takes_its_default_is_told_once_and_stays_in_the_file():
    stored = json.loads(VERSION_1)
    stored["settings"]["unit_root"] |= {"alpha": "high", "seed": 7, "colour": "teal"}
    opened = load(json.dumps(stored).encode())
    assert opened.work.settings(UnitRootSettings).alpha == 0.05
    assert opened.work.settings(UnitRootSettings).seed == 7
    assert len(opened.notices) == 2
    again = load(save(*opened))
    assert not again.notices
    assert json.loads(save(*again))["work"]["unread"] == [
        {"place": ["settings", "unit_root", "alpha"], "content": '"high"'},
        {"place": ["settings", "unit_root", "colour"], "content": '"teal"'},
    ]


def test_a_setting_that_an_older_version_set_aside_is_read_again():
    stored = json.loads(save(Workspace(ODD)))
    del stored["work"]["settings"]["unit_root"]["seed"]
    stored["work"]["unread"] = [{"place": ["settings", "unit_root", "seed"], "content": "7"}]
    work = load(json.dumps(stored).encode()).work
    assert work.settings(UnitRootSettings).seed == 7
    assert json.loads(save(work))["work"]["unread"] == []


def test_an_unreadable_cell_is_saved_as_it_came_with_its_data():
    opened = load(in_cells(2, "analysis", to="tarot"))
    cell = opened.notebook.cells[2]
    stored = json.loads(save(Workspace(ODD), Notebook("", (cell,))))
    stored["notebook"]["cells"][0]["analysis"] = load(VERSION_2).notebook.cells[2].analysis
    (mended,) = load(json.dumps(stored).encode()).notebook.cells
    whole = load(VERSION_2).notebook.cells[2]
    assert mended.work.chosen == whole.work.chosen
    assert mended.work.data.frame.equals(whole.work.data.frame)


def test_a_damaged_table_stops_only_what_uses_it_and_stays_in_the_file():
    opened = load(changed(VERSION_2, ["datasets", 0, "dates", 0], "2999-01-01"))
    assert opened.notebook.cells[-1] == Question("Do shocks fade?", "Not in A.")
    assert isinstance(opened.notebook.cells[1], Unreadable)
    assert isinstance(opened.notebook.cells[2], Kept)
    assert "the pages show an example" in opened.notices[0]
    again = load(save(*opened))
    assert isinstance(again.notebook.cells[1], Unreadable) and b"2999-01-01" in save(*again)


def test_an_oversized_file_is_neither_opened_nor_written(monkeypatch):
    with pytest.raises(InputError, match="larger than 50 MB"):
        load(VERSION_2 + b" " * saved.MAX_BYTES)
    opened = load(VERSION_2)
    monkeypatch.setattr(saved, "MAX_BYTES", len(VERSION_2) // 2)
    with pytest.raises(InputError, match="can be opened again"):
        save(*opened)


def places(value, path=()):
    """The path to each value in some JSON. Of a list only the first item is taken."""
    children = {}
    if isinstance(value, dict | list):
        children = value if isinstance(value, dict) else dict(enumerate(value[:1]))
    for key, child in children.items():
        yield (*path, key)
        yield from places(child, (*path, key))


def test_any_wrong_value_opens_or_is_named():
    cells = json.loads(VERSION_3)["notebook"]["cells"]
    targets = [(VERSION_1, path) for path in places(json.loads(VERSION_1))]
    for number in (0, 1, 2, 7):
        paths = places(cells[number], ("notebook", "cells", number))
        targets += [(VERSION_3, path) for path in paths if len(path) < 6]
    targets += [(VERSION_3, (part, "unread")) for part in ("work", "notebook")]
    refused = 0
    for content, path in targets:
        for value in (None, "x", -1, 10**400, [], {}, [[1]], True):
            try:
                opened = load(changed(content, path, value))
            except InputError:
                refused += 1
            else:
                refused += bool(opened.notices)
                save(*opened)
    assert refused > 600
