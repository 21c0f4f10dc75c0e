"""The words in a figure that Matplotlib draws, in any script."""

import re
from dataclasses import dataclass, field
from functools import cache
from html import unescape
from typing import Any

import numpy as np
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

FONT = 8
_USUAL = "DejaVu Sans"
_LIKELY = re.compile("msyh|pingfang|hiragino|cjk|malgun|nirmala|unicode|notosans", re.IGNORECASE)
"""Font files with many scripts, on Windows, macOS and Linux. They are tried first."""
_UNFIT = re.compile("last.?resort|emoji", re.IGNORECASE)


def words(value: object) -> str:
    """Plotly's markup as plain text. Users' own angle brackets arrive escaped, so they stay."""
    plain = unescape(re.sub(r"<[^>]*>", "", str(value).replace("<br>", "\n")))
    # Matplotlib reads dollars as maths, and hides a label that starts with an underscore.
    return re.sub("^_", " _", plain.replace("$", r"\$"))


@cache
def _letters(path: str) -> frozenset[int]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return frozenset()
    return frozenset(font.get_charmap()) if font.scalable else frozenset()


@cache
def _font_files() -> list[str]:
    """Matplotlib's own list misses the fonts that were installed after its first use."""

    def rank(path: str) -> tuple[bool, bool, str]:
        return not _LIKELY.search(path), bool(re.search("bold|bd|serif", path.lower())), path

    return sorted((x for x in font_manager.findSystemFonts() if not _UNFIT.search(x)), key=rank)


@cache
def _family(path: str) -> str:
    font_manager.fontManager.addfont(path)
    return FT2Font(path).family_name


@dataclass
class Lettering:
    """The fonts that one figure needs. A word that no installed font has becomes a number."""

    families: list[str] = field(default_factory=lambda: [_USUAL])
    files: list[str] = field(default_factory=lambda: [font_manager.findfont(_USUAL)])
    numbered: dict[str, str] = field(default_factory=dict)

    @property
    def key(self) -> str:
        """For the caption, which a word processor can draw with the reader's fonts."""
        meanings = "; ".join(f"{number} is {word}" for word, number in self.numbered.items())
        return f"In the figure, {meanings}." if meanings else ""

    def drawable(self, value: Any) -> Any:
        """A figure's specification with every text in it made drawable."""
        if isinstance(value, str):
            return value if value.isascii() else re.sub(r"[^\x00-\x7f]+", self._word, value)
        if isinstance(value, dict):
            return {x: self.drawable(each) for x, each in value.items() if "hover" not in x}
        is_text = isinstance(value, np.ndarray) and value.dtype.kind in "OU"
        return list(map(self.drawable, value)) if is_text or type(value) in (list, tuple) else value

    def _word(self, match: re.Match[str]) -> str:
        word = match[0]
        if all(self._can_draw(ord(letter)) for letter in word if letter.isprintable()):
            return "".join(letter if letter.isprintable() else " " for letter in word)
        return self.numbered.setdefault(word, f"[{len(self.numbered) + 1}]")

    def _can_draw(self, letter: int) -> bool:
        if any(letter in _letters(path) for path in self.files):
            return True
        path = next((path for path in _font_files() if letter in _letters(path)), None)
        if path:
            self.files.append(path)
            self.families.append(_family(path))
        return path is not None
