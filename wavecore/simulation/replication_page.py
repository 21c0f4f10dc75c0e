"""The replication page of the manual."""

from collections.abc import Mapping
from textwrap import fill

import pandas as pd

from wavecore.simulation.cells import Outcome
from wavecore.simulation.replication import STANDARD_ERRORS, Preset, compare

_METHOD = (
    "A cell is one rejection rate from a paper's table, for a test at the 5% level. It agrees if "
    f"our rate is within {STANDARD_ERRORS} standard errors of the two simulations together, plus "
    "the table's rounding. Our standard error includes the noise of any simulated critical value, "
    "and we take the paper's noise to be the same for each replication. The cells are a selection "
    "from the tables, chosen before they were first run. They are listed with their replications "
    "in `wavecore/simulation/published/`."
)
_READINGS = (
    "The papers leave some details of their simulations open. Each reading below was adopted "
    "after a gap had been seen. It either follows the paper's text or was checked on further "
    "cells, and none changes a default of the app."
)
_GAPS = (
    "The figures in these notes that are not in a table come from smaller trial simulations, which "
    "the command does not rerun."
)


def read_comparison(table: pd.DataFrame) -> str:
    """How well one table reproduces."""
    worst = table.loc[table["gap"].abs().idxmax()]
    return (
        f"{table['within'].sum()} of {len(table)} cells are within simulation error. The largest "
        f"gap is {worst['gap']:+.3f}: {worst['ours']:.3f} against a published "
        f"{worst['published']:g}."
    )


def _markdown(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def _summary(presets: Mapping[str, Preset], tables: Mapping[str, pd.DataFrame]) -> str:
    rows = [
        [
            presets[key].title,
            presets[key].about,
            str(len(table)),
            str(table["within"].sum()),
            f"{max(table['gap'], key=abs):+.3f}",
        ]
        for key, table in tables.items()
    ]
    return _markdown(["Table", "What it shows", "Cells", "Agree", "Largest gap"], rows)


def _disagreeing(table: pd.DataFrame) -> str:
    rows = [
        [x.test, x.process, f"{x.published:g}", f"{x.ours:.3f}", f"{x.allowed:.3f}"]
        for x in table[~table["within"]].itertuples()
    ]
    return _markdown(["Test", "Process", "Published", "Ours", "Gap allowed"], rows)


def _further_checks(further: Mapping[str, Preset], outcomes: Mapping[str, Outcome]) -> list[str]:
    tables = {key: compare(preset, outcomes) for key, preset in further.items()}
    every = pd.concat(tables.values())
    count = (
        f"To check the readings, {len(every)} further cells were added, and "
        f"{every['within'].sum()} of them agree. They are not part of the count above."
    )
    parts = [fill(count, 100), _summary(further, tables)]
    if not every["within"].all():
        parts += ["These further cells do not agree:", _disagreeing(every)]
    return parts


def replication_page(
    presets: Mapping[str, Preset],
    outcomes: Mapping[str, Outcome],
    further: Mapping[str, Preset] | None = None,
) -> str:
    """Markdown: a line for each table, the readings, then every cell that does not reproduce."""
    tables = {key: compare(preset, outcomes) for key, preset in presets.items()}
    every = pd.concat(tables.values())
    parts = [
        "# Replication",
        fill(
            f"{every['within'].sum()} of {len(every)} cells from {len(tables)} published tables "
            "reproduce within simulation error. The command `wavecore replicate --output "
            "docs/validation/replication.md` reruns them and writes this page. To see every "
            "cell of one table, use the Simulation lab page or "
            "`wavecore study --preset nielsen-3`.",
            100,
        ),
        fill(_METHOD, 100),
        _summary(presets, tables),
        "## How the papers were read",
        fill(_READINGS, 100),
        *(fill(preset.reading, 100) for preset in presets.values() if preset.reading),
        *(_further_checks(further, outcomes) if further else []),
        "## What does not reproduce",
        fill(_GAPS, 100),
    ]
    for key, table in tables.items():
        if table["within"].all():
            continue
        parts += [
            f"### {presets[key].title}",
            fill(presets[key].cause or "The cause is not known.", 100),
            _disagreeing(table),
        ]
    return "\n\n".join(parts) + "\n"
