"""Figures on a page."""

from collections.abc import Callable
from typing import Any, ParamSpec

import streamlit as st

from wavecore.ui.cache import cached

P = ParamSpec("P")


def chart(name: str, draw: Callable[P, Any], *args: P.args, **kwargs: P.kwargs) -> None:
    """Show ``draw(*args, **kwargs)``, cached. ``name`` must be unique on the page.

    It describes the figure to screen readers and names its download.
    """
    config = {
        "displaylogo": False,
        "modeBarButtonsToRemove": ["select2d", "lasso2d", "zoomIn2d", "zoomOut2d", "autoScale2d"],
        "toImageButtonOptions": {"format": "png", "filename": name, "scale": 2},
    }
    st.plotly_chart(cached(draw, *args, **kwargs), key=name, alt=name, config=config)
