"""The notebook's part of an analysis page: Keep, and the bar for changing a kept cell."""

from typing import Any

import streamlit as st

from wavecore.locations import asset_text
from wavecore.notebook.keeping import keep, kept_in, twin
from wavecore.ui import state
from wavecore.ui.menu import script
from wavecore.ui.notebook import state as book


def use_styles() -> None:
    st.html(f"<style>{asset_text('notebooks/style.css')}</style>")


def scroll_to(key: str) -> None:
    """Show the container with this key. Streamlit keeps the last page's place on a new one."""
    line = f"document.querySelector('.st-key-{key}').scrollIntoView()"
    st.container(key="scroll").html(f"<script>{line}</script>", unsafe_allow_javascript=True)


def keep_place(analysis: str) -> Any:
    """The place for ``show_keep``, which is filled once it is known whether there is a result."""
    use_styles()
    place = st.container(key="keep", width="content")
    cell = book.changing()
    if cell and cell.analysis == analysis:
        with st.container(horizontal=True, vertical_alignment="center", key="changing"):
            if cell.locked:
                st.markdown("Try what you like here: the assignment's cell stays as it is.")
            else:
                st.markdown(f"You are changing cell {book.number(cell)} of your notebook.")
            st.space("stretch")
            if not cell.locked and st.button("Update the cell", type="primary"):
                book.update_changed()
                st.switch_page(script("notebook"))
            if st.button("Back to the assignment" if cell.locked else "Cancel"):
                book.stop_changing()
                st.switch_page(script("notebook"))
            scroll_to("changing")
    return place


def show_keep(place: Any, analysis: str, *, has_result: bool) -> None:
    if kept := twin(book.notebook(), keep(analysis, state.workspace())):
        hint = f"This result is cell {book.number(kept)}. Open My notebook."
        place.page_link(script("notebook"), label="Kept", icon=":material/check:", help=hint)
        return
    hint = "Add this result to My notebook. Later choices will not change it."
    place.button(
        "Keep",
        icon=":material/bookmark_add:",
        help=hint if has_result else "There is no result to keep yet.",
        disabled=not has_result,
        on_click=_keep,
        args=(analysis,),
    )


def _keep(analysis: str) -> None:
    cell = kept_in(book.notebook(), analysis, state.workspace())
    if not twin(book.notebook(), cell) and book.add(cell):
        st.toast(f"Kept as cell {book.number(cell)} of My notebook.", icon=":material/check:")
