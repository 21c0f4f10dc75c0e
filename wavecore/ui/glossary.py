"""The glossary, which also feeds the tooltips."""

import tomllib
from functools import cache

from wavecore.locations import ASSETS


@cache
def glossary() -> dict[str, str]:
    """Each term with its definition, in Markdown."""
    return tomllib.loads((ASSETS / "glossary.toml").read_text(encoding="utf-8"))


def tip(term: str) -> str:
    """A tooltip for a control."""
    return glossary()[term]
