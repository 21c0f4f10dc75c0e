"""Tables on a page."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from wavecore.ui.text import literal


def table(
    frame: pd.DataFrame,
    name: str,
    *,
    formats: Mapping[str, Callable[[Any], str]] | None = None,
    sortable: bool = False,
) -> None:
    """Show ``frame`` without its index. ``name`` must be unique on the page.

    ``formats`` write the numbers of some columns for display. A ``sortable`` table scrolls, and
    suits many rows.
    """
    formats = formats or {}
    if sortable:
        shown = frame.style.format(dict(formats), na_rep="", precision=4) if formats else frame
        st.dataframe(shown, hide_index=True, placeholder="", alt=name)
        return
    cells = {
        literal(column): [_cell(value, formats.get(column)) for value in values]
        for column, values in frame.items()
    }
    st.table(pd.DataFrame(cells), border="horizontal", hide_index=True, alt=name)


def _cell(value: Any, write: Callable[[Any], str] | None) -> str:
    if pd.isna(value):
        return ""
    if write:
        return literal(write(value))
    return literal(f"{value:.4g}" if isinstance(value, float) else value)
