"""MathML as one of Word's own equations (Office Math, or OMML), which can be edited there."""

from collections.abc import Sequence
from typing import Any
from xml.etree.ElementTree import Element

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

_SCRIPTS = {
    "msub": ("sSub", "e", "sub"),
    "msup": ("sSup", "e", "sup"),
    "msubsup": ("sSubSup", "e", "sub", "sup"),
    "munderover": ("sSubSup", "e", "sub", "sup"),
    "munder": ("limLow", "e", "lim"),
    "mover": ("limUpp", "e", "lim"),
}
"""Word's element, and its name for each of MathML's children."""
_COMBINING = "\u0302\u0302\u0303\u0303\u0305\u0307\u0308\u20d7\u030c\u0306\u0301\u0300"
_ACCENTS = dict(zip("^ˆ~˜¯˙¨→ˇ˘´`", _COMBINING, strict=True))
_LARGE, _INTEGRALS = "∑∏∐⋃⋂∫∬∭∮", "∫∬∭∮"
_ENDS_A_TERM = set("+−-±=<>≤≥≠≈∼→⇒,;")
_BETWEEN, _BARS = _ENDS_A_TERM | set("*∗×·/"), set("|‖")
_LIMITS = ("lim", "max", "min", "sup", "inf", "plim")
_OPENING, _CLOSING = set("([{|‖⟨"), set(")]}|‖⟩")
_STYLES = {"normal": "p", "bold": "b", "bold-italic": "bi"}
_THIN_SPACE, _WIDE_SPACE = "\u2009", "\u2003"
_NOTHING = "\u200b"
"""Word draws a dotted box where a part is empty."""


def _m(name: str, *children: Any, **properties: object) -> Any:
    """An element. Each keyword becomes a child of its properties, in the order given."""
    element = OxmlElement(f"m:{name}")
    if properties:
        values = (OxmlElement(f"m:{key}", {qn("m:val"): str(x)}) for key, x in properties.items())
        element.append(_m(f"{name}Pr", *values))
    element.extend(children)
    return element


def _run(text: str, **properties: object) -> Any:
    letters = OxmlElement("m:t", {qn("xml:space"): "preserve"})
    letters.text = text
    font = OxmlElement("w:rPr")
    font.append(OxmlElement("w:rFonts", {qn(x): "Cambria Math" for x in ("w:ascii", "w:hAnsi")}))
    return _m("r", font, letters, **properties)


def _part(name: str, *nodes: Element) -> Any:
    return _m(name, *(_row(nodes) or [_run(_NOTHING)]))


def _sign(node: Element) -> str:
    return (node.text or "") if node.tag in ("mo", "mi") else ""


def _large_sign(node: Element) -> str:
    sign = _sign(node[0] if node.tag in _SCRIPTS else node)
    return sign if sign and sign in _LARGE else ""


def _term_length(nodes: Sequence[Element]) -> int:
    """What a sum or an integral governs: all up to the next plus or relation outside brackets."""
    depth = 0
    for place, node in enumerate(nodes):
        sign = _sign(node[0] if node.tag in _SCRIPTS else node)
        depth += (sign in _OPENING) - (sign in _CLOSING)
        if depth < 0 or (depth == 0 and place and sign in _ENDS_A_TERM):
            return place
    return len(nodes)


def _large(node: Element, governed: Sequence[Element]) -> Any:
    sign, limits = _large_sign(node), list(node)[1:]
    below = limits[:1] if node.tag not in ("msup", "mover") else []
    above = limits[len(below) :]
    look = {"chr": sign, "limLoc": "subSup" if sign in _INTEGRALS else "undOvr"}
    look |= {"subHide": str(int(not below)), "supHide": str(int(not above))}
    parts = _m("sub", *_row(below)), _m("sup", *_row(above)), _part("e", *governed)
    return _m("nary", *parts, **look)


def _fenced(opening: str, inner: Sequence[Element], closing: str) -> Any:
    return _m("d", _part("e", *inner), begChr=opening, endChr=closing)


def _row(nodes: Sequence[Element]) -> list[Any]:
    found, rest = [], list(nodes)
    while rest:
        node = rest.pop(0)
        is_tall = len(rest) > 1 and (rest[0].tag == "mtable" or rest[0].get("linethickness") == "0")
        if _large_sign(node):
            length = _term_length(rest)
            found.append(_large(node, rest[:length]))
            del rest[:length]
        elif _sign(node) in _BARS and _sign(node) in (signs := list(map(_sign, rest))):
            length = signs.index(_sign(node))
            found.append(_fenced(_sign(node), rest[:length], _sign(node)))
            del rest[: length + 1]
        elif node.tag in ("msub", "munder") and node[0].text in _LIMITS:
            length = _term_length(rest)
            name = _m("limLow", _m("e", _run(node[0].text or "", sty="p")), _part("lim", node[1]))
            found.append(_m("func", _m("fName", name), _part("e", *rest[:length])))
            del rest[:length]
        elif _sign(node) in _OPENING and is_tall and _sign(rest[1]) in _CLOSING:
            found.append(_fenced(_sign(node), [rest.pop(0)], _sign(rest.pop(0))))
        elif _sign(node) in _BETWEEN and not (rest and (found or _sign(node) in "+−-±")):
            # LibreOffice shows an error for an operator with nothing on one side, as in t^*.
            found.append(_run(_sign(node), nor=1))
        else:
            found += _converted(node)
    return found


def _marked(node: Element) -> Any:
    """A base with an accent, a line or a brace over or under it. Otherwise None."""
    sign, side = _sign(node[1]), "top" if node.tag == "mover" else "bot"
    if sign in ("―", "‾", "_"):
        return _m("bar", _part("e", node[0]), pos=side)
    if sign in ("⏞", "⏟"):
        other = "bot" if side == "top" else "top"
        return _m("groupChr", _part("e", node[0]), chr=sign, pos=side, vertJc=other)
    if sign in _ACCENTS and side == "top":
        return _m("acc", _part("e", node[0]), chr=_ACCENTS[sign])
    return None


def _matrix(table: Element) -> Any:
    widest = max(table, key=len, default=table)
    columns = (_m("mc", count=1, mcJc=cell.get("columnalign", "center")) for cell in widest)
    padding = [Element("mtd")] * len(widest)
    rows = [[*row, *padding][: len(widest)] for row in table]
    cells = (_m("mr", *(_part("e", *cell) for cell in row)) for row in rows)
    return _m("m", _m("mPr", _m("mcs", *columns)), *cells)


def _converted(node: Element) -> list[Any]:
    children, text = list(node), node.text or ""
    match node.tag:
        case "mi" | "mo" if text in _BARS:
            return [_run(text, nor=1)]
        case "mi" | "mo" | "mn":
            is_word = len(text) > 1 and text.isalpha()
            style = _STYLES.get(node.get("mathvariant", "normal" if is_word else ""))
            look = {"sty": style} if style else {}
            return [_run(text + _THIN_SPACE if is_word else text or _NOTHING, **look)]
        case "mtext":
            return [_run(text, nor=1)]
        case "mspace":
            width = node.get("width", "")
            space = _THIN_SPACE if width.startswith("0") else _WIDE_SPACE
            return [_run(space)] if width[:1].isdigit() else []
        case "mfrac":
            kind = "noBar" if node.get("linethickness") == "0" else "bar"
            return [_m("f", _part("num", children[0]), _part("den", children[1]), type=kind)]
        case "msqrt":
            return [_m("rad", _m("deg"), _part("e", *children), degHide=1)]
        case "mroot":
            return [_m("rad", _part("deg", children[1]), _part("e", children[0]))]
        case "menclose":
            return [_m("borderBox", _part("e", *children))]
        case "mphantom":
            return [_m("phant", _part("e", *children), show=0)]
        case "mtable" if any(map(len, node)):
            return [_matrix(node)]
        case "mover" | "munder" if (marked := _marked(node)) is not None:
            return [marked]
        case tag if tag in _SCRIPTS:
            name, *parts = _SCRIPTS[tag]
            return [_m(name, *map(_part, parts, children))]
    if children and children[0].get("form") == "prefix":
        closing = _sign(children.pop()) if children[-1].get("form") == "postfix" else ""
        return [_fenced(_sign(children[0]), children[1:], closing)]
    return _row(children)


def equation(root: Element) -> Any:
    """The element to put in a paragraph. A displayed formula is centred on a line of its own."""
    formula = _m("oMath", *_row(list(root)))
    return _m("oMathPara", formula) if root.get("display") == "block" else formula
