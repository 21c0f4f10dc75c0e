"""The overview on a page: a table with small charts, and the clicks that open or sort it."""

from base64 import b64encode
from collections.abc import Collection, Sequence
from html import escape

import streamlit as st

from wavecore.analyses.blocks import Entry, Listing, ListingRow
from wavecore.data.preparation import Preparation
from wavecore.locations import asset_text
from wavecore.ui import state
from wavecore.ui.menu import link, script
from wavecore.ui.tables import table_downloads
from wavecore.ui.text import literal


def listen(columns: Sequence[str], key: str) -> None:
    """Follow clicks on the map whose rows show ``columns``, and on the table that comes after it.

    One listener serves them all, since hundreds of Streamlit buttons would take seconds to draw.
    A click names its column by number, so that no user's text travels through the page.
    """
    if st.session_state.pop("open series", False):
        st.switch_page(script("unit_root"))
    rows = state.dataset().frame.columns.get_indexer(list(columns)).tolist()
    listener = st.components.v2.component("overview", js=asset_text("overview/clicks.js"))
    listener(key=key, data=rows, on_clicked_change=lambda: _follow_click(key))


def _follow_click(key: str) -> None:
    clicked, columns = st.session_state[key].get("clicked"), state.dataset().frame.columns
    if not isinstance(clicked, dict):
        return
    action, value = clicked.get("action"), clicked.get("value", "")
    kind, orders = st.session_state.get("listing", (None, ()))
    if action == "sort" and value in orders:
        chosen = state.settings(kind)
        state.update(kind, order=value, reverse=chosen.order == value and not chosen.reverse)
    elif action == "tick" and value in range(len(columns)):
        ticked = set(state.settings(Preparation).columns) ^ {columns[int(value)]}
        state.update(Preparation, columns=tuple(each for each in columns if each in ticked))
    elif action == "open" and value in range(len(columns)):
        state.update(Preparation, column=columns[int(value)])
        st.session_state["open series"] = True


def show_listing(listing: Listing, key: str, *, live: bool) -> None:
    """Unless it is ``live``, its data need not be those in use, so nothing in it can be clicked."""
    ticked = state.settings(Preparation).columns if live else ()
    if live:
        st.session_state["listing"] = listing.kind, tuple(listing.headings)
        with st.container(horizontal=True, vertical_alignment="center"):
            hint = "Click a heading to sort, a name to open it, or tick several to compare."
            st.caption(
                literal(f"{hint} {len(ticked)} ticked." if ticked else hint), width="content"
            )
            if len(ticked) > 1:
                link("cointegration", "Do the ticked series move together?")
    head = "".join(_heading(listing, order, live) for order in listing.headings)
    body = "".join(_row(listing, row, ticked, live) for row in listing.rows)
    st.html(f"<style>{asset_text('overview/style.css')}</style>")
    st.html(
        f'<table class="listing" aria-label="{escape(listing.name)}">'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    )
    table_downloads(listing, key)


def _heading(listing: Listing, order: str, live: bool) -> str:
    text, sorting = escape(listing.headings[order]), ""
    if order == listing.order:
        sorting = f' aria-sort="{"descending" if listing.descending else "ascending"}"'
    if live:
        text = f'<button type="button" data-does="sort" value="{order}">{text}</button>'
    return f'<th scope="col"{sorting}>{text}</th>'


def _entry(entry: Entry) -> str:
    symbol = f'<i style="color:{entry.colour}">{entry.symbol}</i> ' if entry.symbol else ""
    remark = f"<small>{escape(entry.remark)}</small>" if entry.remark else ""
    return f"{symbol}{escape(entry.text)}{remark}"


def _row(listing: Listing, row: ListingRow, ticked: Collection[str], live: bool) -> str:
    name = _entry(row.name)
    picture = (
        f'<img alt="" src="data:image/svg+xml;base64,{b64encode(row.picture.encode()).decode()}">'
    )
    if live:
        button = (
            f'<button type="button" value="{state.dataset().frame.columns.get_loc(row.column)}"'
        )
        full, checked = escape(row.column), row.column in ticked
        name = (
            f'{button} data-does="tick" role="checkbox" aria-checked="{str(checked).lower()}" '
            f'aria-label="Compare {full}">{"✓" if checked else ""}</button>'
            f'{button} data-does="open" title="Open {full}">{name}</button>'
        )
        picture = f'{button} data-does="open" tabindex="-1" aria-hidden="true">{picture}</button>'
    # On a phone the headings stand over each entry, in their first word.
    labels = (heading.split()[0].rstrip(",") for heading in list(listing.headings.values())[2:])
    cells = "".join(
        f'<td data-label="{escape(label)}">{_entry(entry)}</td>'
        for label, entry in zip(labels, row.entries, strict=True)
    )
    return f'<tr><th scope="row"><div>{name}</div></th><td>{picture}</td>{cells}</tr>'
