"""A file of finished cells, from which an interrupted study resumes.

It is JSON Lines: a header, then one object a cell. Lines are only ever added.
"""

import json
import os
from collections.abc import Iterable
from pathlib import Path

from wavecore.errors import InputError
from wavecore.simulation.cells import Cell, Outcome

HEADER = {"format": "wavecore-study", "version": 1}


def rules_of(cell: Cell) -> int:
    """A number that rises whenever a correction to a test changes this cell's result.

    A stored outcome counts only under the same number, so that no table mixes two rules.
    """
    if cell.test == "combined":
        return 3
    short_sample_nulls = ("adf", "dfgls", "ers", "ng_perron", "phillips_perron")
    changed = (
        cell.test == "kpss"
        or cell.options.get("method") == "packet"
        or (cell.test == "zivot_andrews" and cell.process.n < 500)
        or (
            cell.test in (*short_sample_nulls, "fan_gencay", "fan_gencay_drift")
            and cell.process.n < 100
        )
    )
    return 2 if changed else 1


class Checkpoint:
    """``outcomes`` by the cells' keys. With no path, they are kept in memory only."""

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self.path = None if path is None else Path(path)
        self.outcomes: dict[str, Outcome] = {}
        self._rules: dict[str, int] = {}
        if self.path is None:
            return
        try:
            content = self.path.read_bytes() if self.path.exists() else b""
        except OSError as error:
            raise InputError(f"Cannot read {self.path}: {error.strerror}.") from error
        if not content:
            self._append(json.dumps(HEADER))
            return
        first, *lines = content.decode(errors="replace").splitlines()
        if first != json.dumps(HEADER):
            raise InputError(
                f"{self.path} is not a checkpoint that this version of Wavecore can read, so it "
                "is left as it is. Name another file."
            )
        for line in lines:
            try:
                entry = json.loads(line)
                key = json.dumps(entry.pop("cell"), sort_keys=True)
                rules = entry.pop("rules", 1)
                self.outcomes[key], self._rules[key] = Outcome(**entry), rules
            except (ValueError, KeyError, TypeError, AttributeError):
                continue  # A line cut short by the interruption: its cell runs again.

    def drop_outdated(self, cells: Iterable[Cell]) -> list[Cell]:
        """Forget, and return, the cells whose outcomes came from another version of their test."""
        stored = {cell.key: cell for cell in cells if cell.key in self._rules}
        outdated = [cell for key, cell in stored.items() if self._rules[key] != rules_of(cell)]
        for cell in outdated:
            del self.outcomes[cell.key], self._rules[cell.key]
        return outdated

    def missing(self, cells: Iterable[Cell]) -> list[Cell]:
        """The cells still to run, each once."""
        return list({cell.key: cell for cell in cells if cell.key not in self.outcomes}.values())

    def record(self, cell: Cell, outcome: Outcome) -> None:
        self.outcomes[cell.key] = outcome
        entry = {"cell": json.loads(cell.key), "rules": rules_of(cell)} | outcome._asdict()
        self._append("\n" + json.dumps(entry))

    def _append(self, text: str) -> None:
        if self.path is None:
            return
        try:
            with self.path.open("a", encoding="utf-8") as file:
                file.write(text)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(
                f"Cannot write {self.path}: {error.strerror}. Name a file in a writable folder."
            ) from error
