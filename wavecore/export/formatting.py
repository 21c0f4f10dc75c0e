"""Users' Markdown and formulas as a tree, and that tree as safe Markdown again.

Every renderer writes this one tree. A page and Jupyter each have a Markdown of their own, with
images and HTML, so neither is given the text as it was typed.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode as Node
from mdit_py_plugins.dollarmath import dollarmath_plugin

_CURRENCY, _DOLLAR = re.compile(r"\b(US|HK|NZ|AU|CA|NT|SG)\$"), "\ufdd0"
"""The sign in "US$" starts no formula. During parsing it is a character that no text may hold."""
_NOT_MATHS = re.compile(
    r"\\(href|url|includegraphics|require|style|class|cssId|html\w+|[gex]?def|let|\w*newcommand)\b"
)
"""Commands that reach outside a formula. One that uses them is shown as code."""


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return url.lower().startswith(("http://", "https://", "mailto:"))


@cache
def _parser() -> MarkdownIt:
    parser = _Parser("commonmark", {"html": False, "breaks": True})
    # People indent paragraphs, and write "[1]: Smith" in a list of sources.
    parser.enable(["table", "strikethrough"]).disable(["code", "reference"])
    refused = ("allow_labels", "allow_space", "allow_digits", "allow_blank_lines")
    return parser.use(dollarmath_plugin, double_inline=True, **dict.fromkeys(refused, False))


def _tamed(token: Token) -> Token:
    token.content = token.content.replace(_DOLLAR, "$")
    if token.type == "image":
        return Token("text", "", 0, content=f"![{token.content}]({token.attrs['src']})")
    if token.type.startswith("math") and _NOT_MATHS.search(token.content):
        token.type, token.info = "fence" if token.block else "code_inline", ""
    elif token.type.startswith("heading"):
        # The document's title and its parts' headings stand above these.
        token.tag = f"h{min(int(token.tag[1]) + 2, 6)}"
    token.children = token.children and list(map(_tamed, token.children))
    return token


def _split_at_formulas(opening: Token, inline: Token, closing: Token) -> Iterator[Token]:
    """A formula between double dollars stands alone, even with no blank line before it."""

    def stands_alone(token: Token) -> bool:
        return token.type == "math_inline_double" and token.level == 0

    for are_formulas, group in groupby(inline.children or (), stands_alone):
        tokens = list(group)
        if are_formulas:
            yield from (Token("math_block", "math", 0, content=x.content) for x in tokens)
        elif shown := [place for place, x in enumerate(tokens) if x.type != "softbreak"]:
            yield from (opening, inline.copy(children=tokens[shown[0] : shown[-1] + 1]), closing)


def tokens(text: str) -> list[Token]:
    """``parse`` as a flat list, which is what markdown-it's own renderer takes."""
    source = _CURRENCY.sub(rf"\1{_DOLLAR}", text.replace(_DOLLAR, ""))
    stream, found = map(_tamed, _parser().parse(source)), list[Token]()
    for token in stream:
        if token.type == "paragraph_open":
            found += _split_at_formulas(token, next(stream), next(stream))
        else:
            found.append(token)
    return found


def parse(text: str) -> Node:
    """The tree of a user's Markdown. HTML and images stay text, and a line break stays one."""
    return Node(tokens(text))


def _fence(code: str, shortest: int) -> str:
    return "`" * max([shortest, *(len(run) + 1 for run in re.findall("`+", code))])


def _formula(source: str) -> str:
    """The same formula, in which no other parser can see a tag, a link, a table or its end."""
    same = {"<": r"\lt ", ">": r"\gt ", "|": r"\vert ", r"\|": r"\Vert ", "](": "]{}("}
    same |= {"$": r"\char36 ", r"\$": r"\char36 ", "`": "'"}
    line = re.sub(r"\\.|\]\(|[<>|$`]", lambda x: same.get(x[0], x[0]), " ".join(source.split()))
    return line + "{}" if line.endswith((" ", "\\")) else line


@dataclass(frozen=True)
class MarkdownWriter:
    """Writes a tree as Markdown again, with all its words passed through ``escape``."""

    escape: Callable[[str], str]

    def blocks(self, parent: Node) -> str:
        is_tight = any(node.type == "paragraph" and node.hidden for node in parent.children)
        only_lists = all(node.type.endswith("list") for node in parent.children[1:])
        return ("\n" if is_tight and only_lists else "\n\n").join(map(self.block, parent.children))

    def block(self, node: Node) -> str:
        match node.type:
            case "heading":
                return "#" * int(node.tag[1]) + " " + self.words(node).replace("  \n", " ")
            case "bullet_list" | "ordered_list":
                return "\n".join(map(self.item, node.children))
            case "blockquote":
                return "> " + self.blocks(node).replace("\n", "\n> ")
            case "fence":
                fence = _fence(node.content, 3)
                return f"{fence}\n{node.content.rstrip()}\n{fence}"
            case "math_block":
                return f"$$\n{_formula(node.content)}\n$$"
            case "table":
                return self.table(node)
            case "hr":
                return "___"
        return self.words(node).strip()

    def item(self, node: Node) -> str:
        marker = f"{node.info}{node.markup} "
        return marker + self.blocks(node).replace("\n", "\n" + " " * len(marker))

    def table(self, node: Node) -> str:
        rows = [row.children for group in node.children for row in group.children]
        rules = {"text-align:right": "--:", "text-align:center": ":-:"}
        lines = [[re.sub(r"(?<!\\)\|", r"\\|", self.words(cell)) for cell in row] for row in rows]
        lines.insert(1, [rules.get(str(cell.attrs.get("style")), "---") for cell in rows[0]])
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)

    def words(self, parent: Node) -> str:
        return "".join(map(self.inline, parent.children))

    def inline(self, node: Node) -> str:
        match node.type:
            case "text":
                return self.escape(re.sub(r"[\r\n]", " ", node.content))
            case "softbreak" | "hardbreak":
                return "  \n"
            case "em" | "strong" | "s":
                return node.markup + self.words(node) + node.markup
            case "code_inline":
                fence = _fence(node.content, 1)
                return f"{fence} {' '.join(node.content.splitlines())} {fence}"
            case "math_inline" | "math_inline_double":
                return f"${_formula(node.content)}$"
            case "link":
                address = str(node.attrs["href"]).replace("$", "%24")
                return f"[{self.words(node)}](<{address}>)"
        return self.words(node)
