"""Plain text on a page. Labels, alerts and tables render Markdown, so users' text passes here."""

from collections.abc import Iterable, Mapping
from html import escape

import streamlit as st

from wavecore.export.markdown import literal


def say(sentence: str) -> None:
    """A plain sentence, such as the reading of a figure."""
    st.markdown(literal(sentence))


def notes(sentences: Iterable[str]) -> None:
    """Small print."""
    if text := " ".join(sentences):
        st.caption(literal(text))


def answer(headline: str, detail: str = "", numbers: Mapping[str, str] | None = None) -> None:
    """A page's answer, set apart. The words carry it, never a colour."""
    with st.container(border=True, gap="xsmall"):
        if headline:
            st.markdown(f"#### {literal(headline)}", anchors=False)
        if detail:
            say(detail)
        if numbers:
            cells = (
                f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>"
                for name, value in numbers.items()
            )
            st.html(f'<dl class="numbers">{"".join(cells)}</dl>')


def caution(sentence: str, title: str = "") -> None:
    lead = f"**{literal(title)}.** " if title else ""
    st.warning(lead + literal(sentence), icon=":material/warning:")


def refusal(error: Exception | str) -> None:
    st.error(literal(error), icon=":material/error:")
