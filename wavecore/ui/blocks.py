"""The one renderer of blocks for a page."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import streamlit as st

from wavecore.analyses.blocks import (
    Action,
    Answer,
    Beside,
    Block,
    Buttons,
    Caution,
    Checks,
    Code,
    Explanation,
    Figure,
    Fold,
    Heading,
    Link,
    Listing,
    Note,
    PageOnly,
    Problem,
    Section,
    SeriesMap,
    Study,
    Subject,
    Table,
    Text,
    Wait,
)
from wavecore.analyses.controls import Control, Row
from wavecore.analyses.python import series_line
from wavecore.analyses.running import guarded
from wavecore.data.preparation import Preparation
from wavecore.export.tables import prepared_csv, reading_source
from wavecore.ui import state, text
from wavecore.ui.charts import ViewSettings, show_figure
from wavecore.ui.controls import show_control
from wavecore.ui.menu import link, script
from wavecore.ui.overview import listen, show_listing
from wavecore.ui.studies import study
from wavecore.ui.tables import show_table
from wavecore.ui.text import literal
from wavecore.ui.turns import give_way

_CHECK_ICONS = {"Yes": "check", "No": "warning", "–": "remove"}


@dataclass
class Canvas:
    """Draws one analysis.

    ``scope`` keeps its keys apart from those of other analyses on the page. Unless it is ``live``
    it draws no control or button, since those change the settings in use. If it ``gives_way``,
    other users' answers go before the rest, once its own answer and a figure are drawn.
    """

    scope: str = ""
    live: bool = True
    subject: Subject | None = None
    gives_way: bool = False
    has_figure: bool = False
    has_answer: bool = False
    _keys: Counter[str] = field(default_factory=Counter)

    def draw(self, blocks: Iterable[Block]) -> bool:
        """Draw a stream, and return whether it ran to its end."""
        finished = True
        for block in guarded(blocks):
            if isinstance(block, Wait):
                if not self._pressed(block):
                    return False
            elif self.live or not isinstance(block, PageOnly):
                self._draw(block)
                finished &= not isinstance(block, Problem)
                if self.gives_way and self.has_answer and self.has_figure:
                    self.gives_way = False
                    give_way()
        return finished

    def key(self, name: str) -> str:
        """``name`` within this scope, numbered if it was used before."""
        self._keys[name] += 1
        repeat = f" {self._keys[name]}" if self._keys[name] > 1 else ""
        return f"{self.scope}{name}{repeat}"

    def _draw(self, block: Block) -> None:
        match block:
            case Subject():
                self.subject = block
                named = f"**{literal(block.title)}**"
                about = f"{named} · {literal(block.detail)}" if block.detail else named
                st.caption(about, help=literal(" ".join(block.notes)) or None, width="content")
            case Answer():
                self.has_answer = True
                text.answer(block.headline, block.detail, block.numbers)
            case Checks():
                self._checks(block)
            case Heading():
                st.markdown(f"#### {literal(block.text)}", anchors=False)
            case Text():
                text.say(block.text)
            case Note():
                self._note(block)
            case Caution():
                text.caution(block.text, block.title)
                self._buttons(block.actions)
            case Problem():
                text.refusal(block.text)
                self._buttons(block.actions)
            case SeriesMap() if self.live:
                self.has_figure = True
                show_figure(block.name, block.figure, self.subject, key=self.key("series map"))
                listen(block.columns, self.key("overview clicks"))
            case Listing():
                show_listing(block, self.key("listing"), live=self.live)
            case Figure():
                self.has_figure = True
                selects = block.selects_dates and self.live
                key = self.key(block.name)
                show_figure(block.name, block.figure, self.subject, key=key, selects_dates=selects)
            case Table():
                show_table(block, key=self.key(block.name))
            case Code():
                self._code(block)
            case Explanation():
                if box := self._opened("How it works", "compact"):
                    box.markdown(block.markdown)
            case Link():
                link(block.page, block.label)
            case Buttons():
                self._buttons(block.actions)
            case Control():
                show_control(block)
            case Row():
                with st.container(key=f"controls {self.key('row')}"):
                    self._side_by_side(block.items, "bottom")
            case Beside():
                self._side_by_side(block.blocks, "top")
            case Fold():
                self._fold(block)
            case Section():
                if block.title:
                    st.subheader(literal(block.title), anchor=False)
                self.draw(block.blocks)
            case Study():
                block.outcomes = study(block.label, block.cells, self.key(block.label))

    def _side_by_side(self, blocks: Sequence[Block], alignment: Literal["top", "bottom"]) -> None:
        widths = [0.75 if isinstance(x, Link) else getattr(x, "width", 1) for x in blocks]
        if widths:
            columns = st.columns(widths, vertical_alignment=alignment)
            for column, block in zip(columns, blocks, strict=True):
                with column:
                    self.draw([block])

    def _fold(self, fold: Fold) -> None:
        if (self.live or fold.exported) and (box := self._opened(fold.title)):
            with box:
                self.draw(fold.blocks)

    def _opened(self, title: str, kind: Literal["default", "compact"] = "default") -> Any:
        """Draw a fold, and return it if it is open. What a closed one holds costs nothing."""
        unfolded = state.settings(ViewSettings).unfolded
        key = self.key(f"fold {unfolded} {title}")
        box = st.expander(literal(title), unfolded, key=key, type=kind, on_change="rerun")
        return box if box.open else None

    def _pressed(self, wait: Wait) -> bool:
        slot, label = st.empty(), f"{wait.label} (roughly {wait.seconds:,.0f} seconds)"
        key = self.key(wait.label)
        if pressed := slot.button(label, key=key, type="primary", icon=":material/play_arrow:"):
            slot.empty()
        return pressed

    def _note(self, note: Note) -> None:
        if not (note.actions and self.live):
            text.notes([note.text])
            return
        key = self.key("note")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=key):
            if note.text:
                st.caption(literal(note.text), width="content")
            for action in note.actions:
                self._button(action)

    def _checks(self, strip: Checks) -> None:
        if not strip.checks:
            return
        key = self.key("checks")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=key):
            st.markdown(f"**{literal(strip.title)}**", width="content")
            for check in strip.checks:
                label = f"{check.label}: {check.finding}"
                icon = f":material/{_CHECK_ICONS[strip.agreement(check)]}:"
                hint = literal(check.detail) or None
                if self.live and (action := strip.actions.get(check.kind)):
                    self._button(replace(action, label=label, help=hint), icon)
                else:
                    colour: Literal["gray", "orange"] = "gray" if check.agrees else "orange"
                    st.badge(literal(label), icon=icon, color=colour, help=hint)

    def _buttons(self, actions: Sequence[Action]) -> None:
        if actions and self.live:
            with st.container(horizontal=True):
                for action in actions:
                    self._button(action)

    def _button(self, action: Action, icon: str | None = None) -> None:
        key = self.key(f"button {action.label}")
        label = literal(action.label)
        pressed = st.button(
            label, key=key, help=action.help, icon=icon, on_click=apply, args=(action,)
        )
        if pressed and action.page:
            st.switch_page(script(action.page))

    def _code(self, code: Code) -> None:
        if not (box := self._opened("Show the Python", "compact")):
            return
        with box:
            data = code.data
            source = f"import wavecore\n\n{code.source}"
            if data is not None:
                reading = reading_source(data, "prepared.csv") + series_line(data)
                source = f"import pandas as pd\nimport wavecore\n\n{reading}{code.source}"
            st.code(source, wrap_lines=True)
            if data is not None:
                st.download_button(
                    "Download prepared.csv",
                    lambda: prepared_csv(data),
                    "prepared.csv",
                    "text/csv",
                    key=self.key("prepared"),
                    on_click="ignore",
                )


def apply(action: Action) -> None:
    if action.data is not None:
        state.use(action.data, Preparation())
    for kind, fields in action.changes.items():
        state.update(kind, **fields)
