"""The open notebook in the session: every edit, with undo and redo."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from wavecore.data.uploads import Upload
from wavecore.errors import InputError
from wavecore.export.saved import Saved
from wavecore.notebook.assignment import with_commits
from wavecore.notebook.keeping import changed_to, reopened
from wavecore.notebook.model import Cell, Kept, Notebook
from wavecore.notebook.origin import origin_note
from wavecore.ui import state
from wavecore.ui.storage import browser as storage
from wavecore.ui.storage.history import History
from wavecore.ui.storage.record import SetAside
from wavecore.ui.storage.shelf import Shelf
from wavecore.ui.text import literal


@dataclass(frozen=True)
class Notice:
    """What was just done. It stands until the notebook's next edit changes the ``stamp``.

    Its ``place`` is that of a deleted cell, or else the top. It may have a ``button``.
    """

    text: str
    stamp: str
    place: int | None = None
    button: tuple[str, Callable[[], None]] | None = None


@dataclass(frozen=True)
class Desk:
    """What surrounds the notebook and is never saved. Cells are named by their ids.

    ``writing`` is the cell whose text is being edited. ``changing`` is the kept cell that is open
    on its analysis' page.
    """

    writing: str = ""
    changing: str = ""
    answers_only: bool = False
    notice: Notice | None = None


def shelf() -> Shelf:
    return storage.link().shelf


def history() -> History:
    return shelf().open


def notebook() -> Notebook:
    return shelf().notebook


def desk() -> Desk:
    return state.settings(Desk)


def _stamp() -> str:
    return f"{history().document.id} {history().document.stamp}"


def _announce(text: str, **about: Any) -> None:
    state.update(Desk, notice=Notice(text, _stamp(), **about))


def notice() -> Notice | None:
    latest = desk().notice
    return latest if latest and latest.stamp == _stamp() else None


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        st.toast(literal(error), icon=":material/error:", duration="long")


def edit(label: str, change: Callable[[Notebook], Notebook], *, continues: bool = False) -> bool:
    """Make one edit that can be undone, and say whether it was made."""
    with _refusing():
        history().edit(label, change(notebook()), continues=continues)
        return True
    return False


def record(change: Callable[[Notebook], Notebook]) -> None:
    """Store something that is not the user's edit, such as a cell's first answer."""
    with _refusing():
        history().amend(change(notebook()))


def edit_cell(cell_id: str, **fields: Any) -> None:
    """By its id, since one click can both end the typing in a cell and do something else."""
    if cell := notebook().find(cell_id):
        label = f"the edit of cell {number(cell)}"
        edit(label, lambda book: book.updated(replace(cell, **fields)))


def _only_adds(before: str, after: str) -> bool:
    letters = iter(after)
    return all(letter in letters for letter in before)


def type_into(cell_id: str, field: str, text: str) -> None:
    """Text arrives at every pause in the typing. While it only grows, it is undone in one step."""
    if cell := notebook().find(cell_id):
        typed: dict[str, Any] = {field: text}
        label, before = f"the typing in cell {number(cell)}", getattr(cell, field)
        continues = history().last_edit == label and _only_adds(before, text)
        edit(label, lambda book: book.updated(replace(cell, **typed)), continues=continues)


def number(cell: Cell) -> int:
    return notebook().position(cell) + 1


def add(*cells: Cell, after: Cell | None = None) -> bool:
    label = "the new cell" if len(cells) == 1 else f"the {len(cells)} new cells"
    return edit(label, lambda book: book.added(*cells, after=after))


def delete(cell_id: str) -> None:
    if cell := notebook().find(cell_id):
        place = notebook().position(cell)
        if edit(f"the deletion of cell {place + 1}", lambda book: book.without(cell)):
            _announce(f"Cell {place + 1} was deleted.", place=place, button=("Undo", _undelete))


def _undelete() -> None:
    """For the button beside the notice, which typing leaves on the page."""
    if notice():
        undo()
    else:
        st.toast("You have typed since. Press Undo at the top, once for each step back.")


def move(cell_id: str, place: int) -> None:
    if cell := notebook().find(cell_id):
        edit("the move", lambda book: book.moved(cell, place))


def can_go() -> tuple[bool, bool]:
    """Whether there is anything to undo, and to redo."""
    return history().neighbour(-1) is not None, history().neighbour(1) is not None


def _go(step: int, verb: str) -> None:
    own, before = history(), notebook()
    if (place := own.neighbour(step)) is not None:
        label = own.versions[max(place, own.at)].label
        with _refusing():
            own.go_to(place, lambda restored: with_commits(restored, before))
            st.toast(f"{verb} {literal(label)}.", icon=":material/history:")


def undo() -> None:
    _go(-1, "Undid")


def redo() -> None:
    _go(1, "Redid")


def restore(place: int) -> None:
    """Bring back one of the stored versions, as a new edit."""
    if edit("the return to a version", lambda book: with_commits(history().read(place), book)):
        _announce("An earlier version is back.", button=("Undo", _undelete))


def _add_notebook(new: Notebook) -> str:
    """Returns a sentence that says where the open one went."""
    stop_changing()
    before = notebook()
    shelf().add(new)
    name = f"“{before.title}”" if before.title else "The one that you had"
    return "" if before.is_empty else f"{name} is still in your list, under Open."


def start_new(new: Notebook, text: str) -> None:
    with _refusing():
        _announce(f"{text} {_add_notebook(new)}")


def choose(key: str) -> None:
    stop_changing()
    with _refusing():
        shelf().choose(key)


def _in_use() -> SetAside:
    return SetAside(state.workspace(), state.settings(Upload))


def _use(aside: SetAside) -> None:
    if aside.work:
        state.use_workspace(aside.work)
        state.use_settings(aside.upload)


def open_saved(opened: Saved) -> None:
    """Use a file's data and settings, and add its notebook if it has one."""
    stop_changing()
    before, sentences = _in_use(), ["Opened. Every page now shows this analysis."]
    if not opened.notebook.is_empty:
        sentences += ["Its cells are in My notebook.", _add_notebook(opened.notebook)]
    elif not notebook().is_empty:
        sentences.append("The file has no notebook, so yours stays as it was.")
    state.use_workspace(opened.work)
    shelf().warning = " ".join(opened.notices)
    if opened.notebook.is_empty:
        sentences.append(origin_note(opened.work))

    def go_back() -> None:
        _use(before)
        _announce("The data and settings that you had are back in use.")

    _announce(" ".join(filter(None, sentences)), button=("Back to my data", go_back))


def changing() -> Kept | None:
    """The cell that is open on its analysis' page."""
    cell = notebook().find(desk().changing)
    return cell if isinstance(cell, Kept) else None


def start_changing(cell: Kept) -> None:
    """Put a cell's data and settings in use, and set aside those that were."""
    stop_changing()
    before, work = _in_use(), reopened(cell, state.workspace())
    _use(SetAside(work, before.upload if work.data is state.dataset() else Upload()))
    state.use_settings(replace(before, lent=work.data))
    state.update(Desk, changing=cell.id)


def stop_changing() -> None:
    """Bring back what was set aside, unless the user has loaded other data since."""
    if state.dataset() is (aside := state.settings(SetAside)).lent:
        _use(aside)
    state.use_settings(SetAside())
    state.update(Desk, changing="")


def update_changed() -> None:
    if cell := changing():
        label = f"the change of cell {number(cell)}"
        edit(label, lambda book: book.updated(changed_to(cell, state.workspace())))
    stop_changing()
