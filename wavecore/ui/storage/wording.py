"""What a page says when work was restored, or could not be restored or kept."""

from collections.abc import Mapping
from typing import Any

from wavecore.export import saved

_SAVE = "save it as a file under “Report and save”"
_RELOAD = "Load your file again on the Data page, or open a saved file under “Report and save”."

PROBLEMS = {
    "off": (
        "This browser does not let Wavecore store anything. After a reload your work is gone, and "
        f"an example is shown. Allow this site to store data, or {_SAVE} before you leave."
    ),
    "full": (
        "This browser's storage is full, so your latest work will not survive a reload. First "
        f"{_SAVE}. Then free some disk space, or delete notebooks that you no longer need."
    ),
    "silent": (
        "This browser did not answer, so this tab does not keep your work. "
        f"Reload the page to try again, or {_SAVE} before you leave."
    ),
}
SILENT = "This browser has not yet said whether it holds earlier work of yours."
FORGOTTEN = "Your data, settings and notebooks are forgotten. An example is in use."
NOT_FORGOTTEN = (
    "This tab is cleared, but the browser's storage could not be reached. To be sure that it holds "
    "nothing, clear this site's data in the browser's settings."
)
FILES_LOST = (
    "Your data were restored, but not the file they came from. To change how it is read, upload "
    "it again."
)
TYPED = "You were still typing this, so it is not in a notebook. It stays here until you decide."
CAUGHT_UP = "This notebook was changed in another tab. You now see those changes here too."
NOTEBOOK_GONE = (
    "This browser no longer holds that notebook. It may have been deleted in another tab."
)
KEPT = {
    True: "Your notebooks are kept in this browser. Save a file to use one anywhere else.",
    False: (
        "Your notebooks are kept in this browser, which has not agreed to keep them for good: it "
        "may clear them when space is short. Save a file of any that matters."
    ),
}
"""By whether the browser has granted persistent storage."""


def title(index: Mapping[str, Any]) -> str:
    """What a stored notebook is called."""
    opening = index.get("opening")
    return str(index.get("title") or (f"Untitled: {opening}" if opening else "Untitled"))


def deleted(index: Mapping[str, Any]) -> str:
    return f"The notebook “{title(index)}” was deleted in another tab."


def parted(index: Mapping[str, Any]) -> str:
    return (
        f"“{title(index)}” was changed here and in another tab at once. Nothing is lost: this tab "
        "goes on with a second version. Press Open in My notebook to see both."
    )


def not_opened(index: Mapping[str, Any], cause: str) -> str:
    return f"The notebook “{title(index)}” could not be opened, and is left as it is. {cause}"


def earlier_opened(index: Mapping[str, Any], cause: str) -> str:
    return f"{not_opened(index, cause)} A copy of an earlier version is open instead."


def notebook_lost(name: str) -> str:
    return f"The last changes to the notebook “{name or 'Untitled'}” could not be kept."


def change_cancelled(in_use: str) -> str:
    return (
        "You were changing a cell of your notebook. That cell is as it was, and this page now "
        f"shows “{in_use}”. Press Change on the cell to take it up again."
    )


def copied(name: str, when: str) -> str:
    return f"This tab starts from a copy of your work on “{name}”, last used on {when}."


def gone(in_use: str) -> str:
    return f"This browser no longer holds that work. The data in use are “{in_use}”. {_RELOAD}"


def not_restored(cause: str, in_use: str) -> str:
    return (
        f"The work stored in this browser could not be restored, and the data in use are "
        f"“{in_use}”. {_RELOAD} The cause: {cause}"
    )


def lost(name: str, in_use: str) -> str:
    shown = "an earlier state of it" if name == in_use else f"“{in_use}” instead"
    return (
        f"Your latest work on “{name}” could not be kept in this browser, so you see {shown}. "
        f"{_RELOAD}"
    )


def too_large(name: str) -> str:
    return (
        f"Your work on “{name}” is over {saved.MAX_BYTES / 2**20:g} MB, too large to keep in this "
        "browser, so it will not survive a reload or a long disconnection. Your notebooks are "
        "still kept. Load a file with fewer series or dates."
    )
