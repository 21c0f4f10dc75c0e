"""The glossary, which also feeds the tooltips."""

import tomllib
from functools import cache

from wavecore.locations import ASSETS


@cache
def glossary() -> dict[str, str]:
    """Each term with its definition, in Markdown."""
    terms: dict[str, str] = {}
    for topic in sorted((ASSETS / "glossary").glob("*.toml")):
        terms |= tomllib.loads(topic.read_text(encoding="utf-8"))
    return terms


def tip(term: str) -> str:
    """A tooltip for a control."""
    return glossary()[term]
