"""Printing where the encoding lacks a letter, as it does on Windows when output goes to a file."""

import codecs
import io
import sys
import unicodedata

_PLAIN = {"−": "-", "–": "-", "—": "-", "“": '"', "”": '"', "‘": "'", "’": "'", "′": "'"}
_PLAIN |= {"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-", "×": "x", "·": "*", "→": "->"}
_PLAIN |= {"√": "sqrt", "∞": "infinity", "‖": "||", "½": "1/2", "²": "^2", "⁻": "^-", "✓": "yes"}


def _spelled(letter: str) -> str:
    """The letter in ASCII: "-" for "−", "g" for "ğ", "alpha" for "α", or else its code."""
    if letter in _PLAIN:
        return _PLAIN[letter]
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK") and " LETTER " in name:
        word = name.partition(" LETTER ")[2].split()[0].replace("LAMDA", "LAMBDA")
        return word.title() if letter.isupper() else word.lower()
    parts = unicodedata.normalize("NFKD", letter)
    bare = "".join(part for part in parts if not unicodedata.combining(part))
    return bare if bare.isascii() else letter.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


def spell_out_missing_letters() -> None:
    """Have both output streams write a stand-in for each letter that their encoding lacks.

    Forcing UTF-8 would not do, since PowerShell and other readers of a pipe would garble it.
    """
    codecs.register_error("wavecore.spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="wavecore.spell_out")
