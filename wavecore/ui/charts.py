"""Figures on a page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ParamSpec

import streamlit as st

from wavecore.figures.theme import TOOLBAR
from wavecore.ui import state
from wavecore.ui.cache import cached

P = ParamSpec("P")
IMAGES = {"png": "PNG", "svg": "SVG"}


@dataclass(frozen=True)
class ChartSettings:
    """``image`` is the format that the camera in a figure's toolbar saves."""

    image: str = "png"


def show_figure(name: str, figure: Any) -> None:
    """``name`` is unique on the page, describes the figure to screen readers and names its file."""
    image = {"format": state.settings(ChartSettings).image, "filename": name, "scale": 2}
    st.plotly_chart(figure, key=name, alt=name, config=TOOLBAR | {"toImageButtonOptions": image})


def chart(name: str, draw: Callable[P, Any], *args: P.args, **kwargs: P.kwargs) -> None:
    """Show ``draw(*args, **kwargs)``, cached."""
    show_figure(name, cached(draw, *args, **kwargs))
