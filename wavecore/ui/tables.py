"""Tables on a page."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from wavecore.report.tables import Formats, as_text, to_csv, to_excel, to_latex
from wavecore.ui.text import literal


def table(
    frame: pd.DataFrame,
    name: str,
    *,
    formats: Formats | None = None,
    sortable: bool = False,
    downloads: bool = True,
) -> None:
    """Show ``frame`` without its index. ``name`` must be unique on the page.

    ``formats`` write the numbers of some columns for display. A ``sortable`` table scrolls, and
    suits many rows.
    """
    if sortable:
        shown = frame.style.format(dict(formats), na_rep="", precision=4) if formats else frame
        st.dataframe(shown, hide_index=True, placeholder="", alt=name)
    else:
        head, *rows = ([literal(text) for text in row] for row in as_text(frame, formats))
        st.table(pd.DataFrame(rows, columns=head), border="horizontal", hide_index=True, alt=name)
    if not downloads:
        return
    files: dict[str, tuple[str, Callable[[], str | bytes]]] = {
        "CSV": ("csv", lambda: to_csv(frame)),
        "Excel": ("xlsx", lambda: to_excel(frame)),
        "LaTeX": ("tex", lambda: to_latex(frame, formats)),
    }
    with st.container(horizontal=True, horizontal_alignment="right", key=f"downloads {name}"):
        for label, (extension, content) in files.items():
            st.download_button(
                label,
                content,
                f"{name}.{extension}",
                key=f"{name}.{extension}",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
