"""The user's notebook in the session: every edit, with undo and redo."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from wavecore.analyses.workspace import Workspace
from wavecore.data.dataset import Dataset
from wavecore.data.uploads import Upload
from wavecore.errors import InputError
from wavecore.export.saved import Saved
from wavecore.notebook.keeping import keep, reopened
from wavecore.notebook.model import Cell, Kept, Notebook
from wavecore.ui import state
from wavecore.ui.text import literal

UNDO_STEPS = 50


@dataclass(frozen=True)
class InUse:
    """The data and settings that the analysis pages show, with the files behind them."""

    work: Workspace
    upload: Upload


@dataclass(frozen=True)
class Step:
    """What stood before the edit called ``label``. It has ``in_use`` if the edit replaced that.

    A ``notice`` stands beside an Undo button until the next edit: in the ``place`` of a deleted
    cell, or else at the top.
    """

    label: str
    notebook: Notebook
    in_use: InUse | None = None
    notice: str = ""
    place: int | None = None


@dataclass(frozen=True)
class Desk:
    """What surrounds the notebook and is never saved. Cells are named by their ids.

    ``writing`` is the cell whose text is being edited. ``changing`` is the kept cell that is open
    on its analysis' page, where its data, ``lent``, have displaced ``set_aside``.
    """

    undo: tuple[Step, ...] = ()
    redo: tuple[Step, ...] = ()
    writing: str = ""
    changing: str = ""
    lent: Dataset | None = None
    set_aside: InUse | None = None
    answers_only: bool = False


def notebook() -> Notebook:
    return state.settings(Notebook)


def desk() -> Desk:
    return state.settings(Desk)


def _in_use() -> InUse:
    return InUse(state.workspace(), state.settings(Upload))


def _use(in_use: InUse) -> None:
    state.use_workspace(in_use.work)
    state.use_settings(in_use.upload)


def edit(label: str, change: Callable[[Notebook], Notebook], **about: Any) -> bool:
    """Make one edit that can be undone, and say whether it was made. ``about`` is for its Step."""
    before = notebook()
    try:
        after = change(before)
    except InputError as error:
        st.toast(literal(error), icon=":material/error:", duration="long")
        return False
    undo = (*desk().undo, Step(label, before, **about))
    state.update(Desk, undo=undo[-UNDO_STEPS:], redo=())
    state.use_settings(after)
    return True


def record(change: Callable[[Notebook], Notebook]) -> None:
    """Store something that is not the user's edit, such as a cell's first answer."""
    state.use_settings(change(notebook()))


def edit_cell(cell_id: str, **fields: Any) -> None:
    """By its id, since one click can both end the typing in a cell and do something else."""
    if cell := notebook().find(cell_id):
        label = f"the edit of cell {number(cell)}"
        edit(label, lambda book: book.updated(replace(cell, **fields)))


def type_into(cell_id: str, field: str, text: str) -> None:
    """Text arrives at every pause in the typing. While it only grows, it is undone in one step."""
    if cell := notebook().find(cell_id):
        typed: dict[str, Any] = {field: text}
        label, after = f"the typing in cell {number(cell)}", replace(cell, **typed)
        latest = latest_step()
        if latest and latest.label == label and text.startswith(getattr(cell, field)):
            state.use_settings(notebook().updated(after))
        else:
            edit(label, lambda book: book.updated(after))


def number(cell: Cell) -> int:
    return notebook().position(cell) + 1


def add(*cells: Cell, after: Cell | None = None) -> bool:
    label = "the new cell" if len(cells) == 1 else f"the {len(cells)} new cells"
    return edit(label, lambda book: book.added(*cells, after=after))


def delete(cell_id: str) -> None:
    if cell := notebook().find(cell_id):
        place = notebook().position(cell)
        notice = f"Cell {place + 1} was deleted."
        edit("the deletion", lambda book: book.without(cell), notice=notice, place=place)


def move(cell_id: str, place: int) -> None:
    if cell := notebook().find(cell_id):
        edit("the move", lambda book: book.moved(cell, place))


def _go_to(step: Step) -> Step:
    """Restore what stood at ``step``, and return the step that leads back."""
    back = Step(step.label, notebook(), _in_use() if step.in_use else None)
    state.use_settings(step.notebook)
    if step.in_use:
        _use(step.in_use)
    return back


def undo() -> None:
    if steps := desk().undo:
        state.update(Desk, undo=steps[:-1], redo=(*desk().redo, _go_to(steps[-1])))
        st.toast(f"Undid {steps[-1].label}.", icon=":material/undo:")
    else:
        st.toast("There is nothing to undo in this visit.")


def redo() -> None:
    if steps := desk().redo:
        state.update(Desk, redo=steps[:-1], undo=(*desk().undo, _go_to(steps[-1])))
        st.toast(f"Redid {steps[-1].label}.", icon=":material/redo:")


def latest_step() -> Step | None:
    """The last edit, unless the user has undone something since."""
    return desk().undo[-1] if desk().undo and not desk().redo else None


def undo_if_latest(step: Step) -> None:
    """For the button beside a notice, which typing leaves on the page."""
    if latest_step() is step:
        undo()
    else:
        st.toast("You have typed since. Press Undo at the top, once for each step back.")


def replace_notebook(new: Notebook, label: str, notice: str, **about: Any) -> None:
    stop_changing()
    if not notebook().is_empty:
        notice += " Undo brings back the notebook that you had, until you close or reload this tab."
    edit(label, lambda _: new, notice=notice, **about)


def open_saved(opened: Saved) -> None:
    """Use a file's data and settings, and its notebook if it has one."""
    stop_changing()
    label, in_use = "opening the file", _in_use()
    notice = "Opened. Every page now shows this analysis."
    if not opened.notebook.is_empty:
        notice += " Its cells are in My notebook."
        replace_notebook(opened.notebook, label, notice, in_use=in_use)
    else:
        if not notebook().is_empty:
            notice += " The file has no notebook, so yours stays as it was."
        edit(label, lambda book: book, notice=notice, in_use=in_use)
    state.use_workspace(opened.work)


def changing() -> Kept | None:
    """The cell that is open on its analysis' page."""
    cell = notebook().find(desk().changing)
    return cell if isinstance(cell, Kept) else None


def start_changing(cell: Kept) -> None:
    """Put a cell's data and settings in use, and set aside those that were."""
    stop_changing()
    before = _in_use()
    work = reopened(cell, before.work)
    _use(InUse(work, before.upload if work.data is before.work.data else Upload()))
    state.update(Desk, changing=cell.id, set_aside=before, lent=work.data)


def stop_changing() -> None:
    """Bring back what was set aside, unless the user has loaded other data since."""
    set_aside = desk().set_aside
    if set_aside and state.dataset() is desk().lent:
        _use(set_aside)
    state.update(Desk, changing="", set_aside=None, lent=None)


def update_changed() -> None:
    if cell := changing():
        edit_cell(cell.id, work=keep(cell.analysis, state.workspace()).work)
    stop_changing()
