"""The analysis as a Jupyter notebook that holds its own data.

Users' text appears only inside Python string literals, never in Markdown.
"""

import json
from collections.abc import Sequence
from textwrap import fill

import pandas as pd

from wavecore.data.preparation import Prepared
from wavecore.report.analysis import Analysis
from wavecore.report.data import data_name
from wavecore.report.document import Section
from wavecore.timeline import iso_dates
from wavecore.version import __version__


def _listed(values: Sequence[object]) -> str:
    lines = fill(", ".join(map(repr, values)), 92, break_on_hyphens=False, break_long_words=False)
    return "[\n        " + lines.replace("\n", "\n        ") + "\n    ]"


def _data(prepared: Prepared) -> str:
    frame, index = prepared.frame, prepared.frame.index
    columns = "".join(f"    {k!r}: {_listed(x.tolist())},\n" for k, x in frame.items())
    source = f"frame = pd.DataFrame({{\n{columns}}})\n"
    if isinstance(index, pd.DatetimeIndex):
        dates = iso_dates(index)
        source += f'frame.index = pd.to_datetime({_listed(dates)}, format="ISO8601")\n'
    return (
        source
        + f"print({' '.join([prepared.label + ':', prepared.extent + '.', *prepared.notes])!r})"
    )


def notebook(analysis: Analysis, sections: Sequence[Section]) -> bytes:
    about = f"{data_name(analysis.data)}. {analysis.data.credit}".strip()
    cells = [
        (
            "markdown",
            f"# Wavecore analysis\n\nMade with Wavecore {__version__}. Run it where Wavecore is "
            "installed, and it gives the same numbers as the app. The prepared data are inside.",
        ),
        ("code", f"import pandas as pd\nimport wavecore\n\nprint({about!r})"),
    ]
    loaded = None
    for section in sections:
        if section.data is None or not section.code:
            continue
        cells.append(("markdown", f"## {section.title}\n\n{section.methods}"))
        if (source := _data(section.data)) != loaded:
            cells.append(("code", loaded := source))
        first = "y = frame.iloc[:, 0].copy()\n" * (section.data.frame.shape[1] == 1)
        cells += [("code", first + code) for code in section.code]
    content = {
        "nbformat": 4,
        "nbformat_minor": 5,
        "metadata": {
            "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}
        },
        "cells": [
            {"cell_type": kind, "id": f"cell-{k}", "metadata": {}, "source": source}
            | ({"outputs": [], "execution_count": None} if kind == "code" else {})
            for k, (kind, source) in enumerate(cells)
        ],
    }
    return json.dumps(content, indent=1).encode()
