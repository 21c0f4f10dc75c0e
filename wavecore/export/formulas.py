"""A formula in LaTeX as MathML, which browsers draw and Word's equations are made from."""

import re
from html import escape, unescape
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

_ATTRIBUTES = {
    *("accent", "columnalign", "display", "displaystyle", "fence", "form", "linebreak"),
    *("linethickness", "mathvariant", "maxsize", "minsize", "stretchy", "width"),
}
"""Those that only shape a formula. The converter would also pass on links and styles."""
_SYNONYMS = {"{aligned}": "{align*}", "{gathered}": "{matrix}", "{equation}": "{matrix}"}
_NEEDED = dict.fromkeys(("mfrac", "mroot", "msub", "msup", "mover", "munder"), 2)
_NEEDED |= {"msubsup": 3, "munderover": 3}
"""The parts that an element must have."""
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def mathml(source: str, *, display: bool) -> Element | None:
    """None if the formula cannot be read, as with an unknown command. It is then shown as typed."""
    for name, known in _SYNONYMS.items():
        source = source.replace(name, known)
    source = re.sub(r"\\sim\b", "∼", source)  # The converter would give a plain tilde.
    if "\\\\" in source and r"\begin" not in source:
        source = rf"\begin{{matrix}}{source}\end{{matrix}}"
    try:
        root = convert_to_element(source, display="block" if display else "inline")
    except Exception:  # Its own errors have no common base, and bad input raises others too.
        return None
    for each in root.iter():
        if each.tag == "mi" and re.match(r"\\[a-zA-Z]", each.text or ""):
            return None
        each.text = each.text and NOT_IN_XML.sub("", unescape(each.text))
        each.tag = "mo" if each.text == "∼" else each.tag
        each.attrib = {name: x for name, x in each.attrib.items() if name in _ATTRIBUTES}
        if len(each) < _NEEDED.get(each.tag, 0):
            return None
    return root


def as_typed(source: str, *, display: bool) -> str:
    dollars = "$$" if display else "$"
    return dollars + source.strip() + dollars


def as_html(source: str, *, display: bool) -> str:
    root = mathml(source, display=display)
    if root is None:
        code = f"<code>{escape(as_typed(source, display=display))}</code>"
        return f"<p>{code}</p>" if display else code
    return tostring(root, encoding="unicode", short_empty_elements=False)
