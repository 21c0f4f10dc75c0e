"""Users' text in Markdown, for the pages and for Jupyter: either as typed, or formatted."""

import re
from collections.abc import Callable

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Streamlit finds links, emoji and arrows even in escaped text. An invisible joiner stops it.
_SPOTTED = re.compile(
    r"(?<=:)(?=[\w+-]+:|//)|(?<=www)(?=\.)|(?<=\w)(?=@)|(?<=\s[-<>~])(?=(?:->|[->=])\s)", re.I
)


def _escaped(text: str) -> str:
    return _PUNCTUATION.sub(r"\\\1", _SPOTTED.sub("\u2060", text))


def literal(text: object) -> str:
    """Markdown that shows ``text`` exactly as it is."""
    return re.sub(r"\s*[\r\n]\s*", "  \n", _escaped(str(text).strip()))


def paragraphs(text: str) -> str:
    """``literal`` for a longer text, in which a blank line starts a new paragraph."""
    return "\n\n".join(map(literal, re.split(r"\n\s*\n", text)))


def formatted(text: str) -> str:
    """A user's Markdown and formulas for ``st.markdown``, without HTML or images."""
    return _rewritten(text, _escaped)


def jupyter_literal(text: str) -> str:
    """``paragraphs`` for Jupyter."""
    return _set_apart(paragraphs(text))


def jupyter_formatted(text: str) -> str:
    """``formatted`` for Jupyter."""
    return _rewritten(text, lambda words: _set_apart(_escaped(words)))


def _rewritten(text: str, escape: Callable[[str], str]) -> str:
    from wavecore.export.formatting import MarkdownWriter, parse  # Few pages need the parser.

    return MarkdownWriter(escape).blocks(parse(text))


def _set_apart(escaped: str) -> str:
    """Jupyter looks for formulas even after it has drawn the Markdown.

    It finds none whose dollar signs and backslashes stand in elements of their own.
    """

    def apart(escape: re.Match[str]) -> str:
        return f"<span>&#{ord(escape[1])};</span>" if escape[1] in "$\\" else escape[0]

    return re.sub(r"\\(.)", apart, escaped)
