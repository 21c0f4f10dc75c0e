"""A chosen subset of the papers' cells: some that reproduce, and those of their tables that do not.

The subset is no sample, and its replications are cut for speed, which widens the allowance. The
count of cells that reproduce comes from ``wavecore replicate`` alone.
"""

from dataclasses import replace

import pytest

from wavecore.simulation.cells import Outcome
from wavecore.simulation.replication import compare, further_cells, presets
from wavecore.simulation.replication_page import replication_page
from wavecore.simulation.study import complete


def rerun(key, positions, replications):
    preset = presets()[key].scaled(replications)
    cells = tuple(
        replace(preset.cells[k], draws=min(preset.cells[k].draws, 199)) for k in positions
    )
    preset = replace(preset, cells=cells, published=tuple(preset.published[k] for k in positions))
    table = compare(preset, complete(cells, 1))
    if len(table) != len(cells):
        # Not an assertion, so that a cell which cannot run never passes for an expected failure.
        raise RuntimeError(f"A cell of {key} did not run.")
    return table


@pytest.mark.parametrize(
    ("key", "positions", "replications"),
    [
        ("nielsen-3", [0, 2, 4, 6, 7, 8], 4000),
        ("nielsen-7", [0, 2, 4, 5, 6, 8, 10], 4000),
        ("nielsen-9", [0, 1, 4, 5, 6], 400),
        ("nielsen-10", [0, 1, 4], 400),
        ("trokic-1", [0, 2, 3, 4, 5, 6, 9, 10, 12, 17, 18], 1000),
        ("trokic-2", [0, 2, 3], 1500),
        ("fan_gencay-1", [0, 1, 4, 6, 7], 2000),
        ("fan_gencay-8", [0, 2], 1000),
        ("basta-1", [0, 7, 9, 14], 150),
        ("basta-2", [3, 5], 150),
        ("eroglu-3", [0, 1, 4, 5, 7, 8], 1000),
        ("eroglu-4", [0, 1, 2, 4], 1000),
    ],
)
def test_a_chosen_subset_of_the_published_cells_reproduces(key, positions, replications):
    table = rerun(key, positions, replications)
    assert table["within"].all(), table.to_string()


@pytest.mark.xfail(
    strict=True, raises=AssertionError, reason="listed in docs/validation/replication.md"
)
@pytest.mark.parametrize(
    ("key", "position", "replications"),
    [
        ("nielsen-10", 5, 1000),
        ("trokic-1", 1, 10_000),
        ("trokic-1", 7, 1500),
        ("trokic-1", 15, 10_000),
        ("trokic-2", 8, 2000),
        ("basta-2", 1, 300),  # This table's other two failures take too long to show.
        ("eroglu-3", 2, 10_000),
    ],
)
def test_the_known_failures_of_those_tables_reproduce(key, position, replications):
    assert rerun(key, [position], replications)["within"].all()


def test_every_table_has_a_preset():
    counts = {"nielsen": range(1, 13), "trokic": range(1, 6), "fan_gencay": range(1, 9)}
    counts |= {"basta": (1, 2), "eroglu": (3, 4, 5)}
    assert list(presets()) == [f"{paper}-{k}" for paper, tables in counts.items() for k in tables]


def test_the_page_says_what_does_not_reproduce():
    preset = presets()["nielsen-1"]
    outcomes = {cell.key: Outcome(0.05, 0.0015) for cell in preset.cells}
    outcomes[preset.cells[0].key] = Outcome(0.2, 0.003)
    page = replication_page({"one": preset}, outcomes)
    assert "8 of 9 cells" in page and "+0.150" in page and "The cause is not known" in page


def test_the_page_counts_further_cells_apart():
    preset, further = presets()["nielsen-2"], further_cells()["nielsen-2"]
    outcomes = {
        cell.key: Outcome(rate, 0.003)
        for table in (preset, further)
        for cell, rate in zip(table.cells, table.published, strict=True)
    }
    outcomes[further.cells[0].key] = Outcome(0.123, 0.003)
    page = " ".join(replication_page({"one": preset}, outcomes, {"one": further}).split())
    assert "8 of 8 cells" in page and "6 further cells were added, and 5 of them agree" in page
    assert "0.123" in page
