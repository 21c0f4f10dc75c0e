"""What makes a row of results one document: numbers, captions, and nothing said twice."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from html import unescape
from typing import Any

from wavecore.analyses.blocks import (
    Answer,
    Block,
    Caution,
    Code,
    Figure,
    Methods,
    Subject,
    Table,
    Text,
)
from wavecore.analyses.datasets import data_name
from wavecore.data.dataset import Dataset
from wavecore.data.gaps import span_label
from wavecore.data.labels import described
from wavecore.data.wording import listed
from wavecore.export.document import Document, Part

_SENTENCE_END = re.compile(r"(?<!\bal\.)(?<=[.?!])\s+(?=[A-Z“])")
_LONGEST_LEAD, _LONGEST_SOURCE, _MOST_NAMED = 40, 180, 12
_JUST_THE_DATA = ("The series", "The data")
_KINDS = {"heatmap": "Heat map", "bar": "Bar chart"}


@dataclass(frozen=True, eq=False)
class Captioned(Block):
    """A figure or a table in its place. A figure's ``description`` is its alternative text."""

    block: Figure | Table
    label: str
    number: int
    caption: str
    description: str = ""


@dataclass(frozen=True)
class Source:
    name: str
    about: str
    reading: str


def _closed(text: str) -> str:
    return text if text.endswith((".", "?", "!")) else f"{text}."


def _caption(name: str, subject: Subject | None) -> str:
    """What is shown, of what, and in which unit."""
    if subject is None:
        return _closed(name)
    if name.endswith("?"):
        return _closed(f"{name} {subject.title}")
    # After "Figure 5.", a title such as "3 series" would read as part of the number.
    is_enough = name in _JUST_THE_DATA and not subject.title[:1].isdigit()
    sentences = [subject.title if is_enough else f"{name}: {subject.title}"]
    if " · " in subject.detail.partition(", from ")[0]:
        sentences.append(f"Unit of the data: {subject.detail.partition(' · ')[0]}")
    return " ".join(map(_closed, sentences))


def _series_used(part: Part) -> dict[str, Dataset]:
    """The columns that the part's results come from, each with its table."""
    frames = (code.data for code in part.every(Code) if code.data is not None)
    names = [name for frame in frames for name in frame]
    return {name: part.data for name in names if part.data and name in part.data.frame}


def _named(series: dict[str, Dataset]) -> list[str]:
    """A few series, with what their file says of them. Equal words are given once."""
    groups: dict[str, list[str]] = {}
    for name, data in series.items() if len(series) <= _MOST_NAMED else ():
        groups.setdefault(", ".join(x for x in described(data, name) if x != name), []).append(name)
    lists = {words: listed(names, len(names), _MOST_NAMED) for words, names in groups.items()}
    return [f"{names}: {words}" if words else names for words, names in lists.items()]


def _credit(part: Part, subject: Subject) -> list[str]:
    """For a subject's first figure: the series that its title only counts, and the source."""
    series = _series_used(part)
    is_counted = len(series) > 1 and not all(name in subject.title for name in series)
    names = "; ".join(_named(series)) if is_counted else ""
    source, *credit = _SENTENCE_END.split(subject.source)
    if len(subject.source) <= _LONGEST_SOURCE:  # A longer credit stands under "Data".
        source = " ".join([source, *credit])
    return [_closed(x) for x in (names and f"The series are {names}", source) if x]


def _plain(markup: object) -> str:
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", str(markup))).split())


def _description(figure: Any, caption: str, finding: str) -> str:
    """The kind of chart, its axes and its lines, for someone who cannot see it."""
    layout = figure.layout.to_plotly_json()
    kinds = (_KINDS[trace.type] for trace in figure.data if trace.type in _KINDS)
    sentences = [f"{next(kinds, 'Chart')}. {caption}"]
    for axis, name in ("xaxis", "Across"), ("yaxis", "Up"):
        if title := layout.get(axis, {}).get("title", {}).get("text"):
            sentences.append(f"{name}: {_plain(title)}")
    names = [_plain(x.name) for x in figure.data if x.name and x.showlegend is not False]
    if names:
        sentences.append(f"It shows: {'; '.join(list(dict.fromkeys(names))[:_MOST_NAMED])}")
    return " ".join(map(_closed, filter(None, [*sentences, finding])))


def _captioned(part: Part, counts: Counter[str]) -> Iterable[Block]:
    subject, is_first, finding = None, False, ""
    for block in part.blocks:
        if isinstance(block, Subject):
            subject, is_first = block, True
        elif isinstance(block, Answer):
            finding = block.headline
        if not isinstance(block, Figure | Table):
            yield block
            continue
        label = "Figure" if isinstance(block, Figure) else "Table"
        counts[label] += 1
        caption, description = _caption(block.name, subject), ""
        if isinstance(block, Figure):
            description = _description(block.figure, caption, finding)
            if subject and is_first:
                caption = " ".join([caption, *_credit(part, subject)])
            is_first, finding = False, ""
        yield Captioned(block, label, counts[label], caption, description)


def _said_once(part: Part, said: dict[str, str]) -> Iterable[Block]:
    """Advice that an earlier part gave is cut. ``said`` has each sentence, with that part's title.

    A block's first sentence and any with a number are findings about this part, and so they stay.
    """
    earlier = dict(said)
    for block in part.blocks:
        if not isinstance(block, Text | Caution | Answer):
            yield block
            continue
        text = block.detail if isinstance(block, Answer) else block.text
        first, *rest = sentences = _SENTENCE_END.split(text)
        said |= {sentence: part.title for sentence in sentences if sentence not in said}
        kept = [x for x in rest if x not in earlier or re.search(r"(?<!I\()\d", x)]
        if isinstance(block, Answer):
            yield replace(block, detail=" ".join([first, *kept]))
        elif isinstance(block, Text) and not kept and earlier.get(first):
            lead = first if len(first) <= _LONGEST_LEAD else ""
            kept = [f"As under “{earlier[first]}”."] if rest or not lead else []
            pointer = " ".join([lead, *kept]).strip()
            yield replace(block, text=min(pointer, block.text, key=len))
        else:
            yield replace(block, text=" ".join([first, *kept]))


def laid_out(document: Document) -> Document:
    """With ``Captioned`` in place of each figure and table, and each piece of advice once."""
    counts, said = Counter[str](), dict[str, str]()
    parts = [replace(part, blocks=list(_said_once(part, said))) for part in document.parts]
    parts = [replace(part, blocks=list(_captioned(part, counts))) for part in parts]
    return replace(document, parts=parts)


def methods(document: Document) -> list[str]:
    """One paragraph for each way of working. One that differs only in part gives only that part."""
    paragraphs, said = [], set[str]()
    titled = {x.text: part.title for part in document.parts[::-1] for x in part.every(Methods)}
    for text in document.methods:
        sentences = _SENTENCE_END.split(text)
        new = [sentence for sentence in sentences if sentence not in said]
        if len(new) > len(sentences) / 2 or not titled[text]:
            paragraphs.append(text)
        else:
            paragraphs.append(" ".join([f"For “{titled[text]}” the method is as above.", *new]))
        said.update(sentences)
    return paragraphs


def sources(document: Document) -> list[Source]:
    """One entry for each file, although each kept cell holds its own columns of it."""
    files: dict[tuple[str, str], tuple[Dataset, dict[str, Dataset]]] = {}
    for part in document.parts:
        if data := part.data:
            extent = (
                f"{data.frequency.capitalize()}, {span_label(data.frame.index, data.frequency)}"
            )
            files.setdefault((data_name(data), extent), (data, {}))[1].update(_series_used(part))
    found = []
    for (name, extent), (data, series) in files.items():
        sentences = filter(None, [extent, "; ".join(_named(series)), data.credit])
        found.append(Source(name, " ".join(map(_closed, sentences)), " ".join(data.notes)))
    return found
