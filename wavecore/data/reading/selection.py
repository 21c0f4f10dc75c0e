"""Choose what to read: the sheet of a workbook that holds the data, or the files of an archive."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import PurePosixPath

from wavecore.checks import whole
from wavecore.data.dataset import Dataset, Guess
from wavecore.data.joining import MAX_FILES, join
from wavecore.data.reading.assembly import read_grid
from wavecore.data.reading.grid import Grid
from wavecore.data.reading.packing import archive_files, require_unpacked_size, unpacked
from wavecore.data.reading.record import MAX_CELLS, ReadingError, Record
from wavecore.data.reading.sheets import Sheet, open_sheets
from wavecore.data.wording import listed, quoted
from wavecore.errors import InputError

_SHEETS_TRIED = 6
_ALL_FILES = "*"


def read_content(data: bytes, sheet: str | int | None, record: Record) -> Dataset:
    """Read the sheet or packed file that ``sheet`` names, or else what holds the data."""
    data = unpacked(data)
    if files := archive_files(data):
        return _read_archive(files, sheet, record)
    return _read_file(data, sheet, record)


def _read_file(data: bytes, sheet: str | int | None, record: Record) -> Dataset:
    try:
        sheets = open_sheets(data, record)
        names = [each.name for each in sheets]
        candidates = _likeliest(sheets) if sheet is None else [sheets[_position(names, sheet)]]
    except InputError as error:
        raise ReadingError(str(error), tuple(record.guesses.values())) from None
    return _read_best(candidates, sheets, record)


def _read_archive(
    files: Mapping[str, Callable[[], bytes]], wanted: str | int | None, record: Record
) -> Dataset:
    """Join the files that hold dated series, as if each had been given by itself."""
    names = list(files)
    if wanted is not None and wanted != _ALL_FILES:
        names = [names[_position(names, wanted)]]
    if len(files) > 1:
        choices = {_ALL_FILES: "All files, joined"} | {name: name for name in files}
        record.decide("sheet", names[0] if len(names) == 1 else _ALL_FILES, choices)
    own = tuple(record.guesses.values())
    if len(names) > MAX_FILES:
        raise ReadingError(
            f"The archive holds {len(names)} files, and at most {MAX_FILES} can be joined. Choose "
            "one of them, or unpack it and choose several.",
            own,
        )
    read, failures, size = {}, [], 0
    for name in names:
        try:
            content = unpacked(files[name]())
            require_unpacked_size(size := size + len(content))
            read[name] = _read_file(content, None, Record(record.options))
        except InputError as error:
            guesses = error.guesses if isinstance(error, ReadingError) else ()
            guesses = tuple(guess for guess in guesses if guess.option != "sheet")
            failures.append(ReadingError(f"In {quoted(name)}: {error}", own + guesses))
            if _is_fault_in_table(error, guesses):
                raise failures[-1] from None
        if sum(data.frame.size for data in read.values()) > MAX_CELLS:
            raise ReadingError(
                f"The archive's files hold over {MAX_CELLS:,} values. Choose one.", own
            )
    if not read:
        raise failures[0]
    used = [name for name in read if read[name].frequency != "undated"]
    used = used or [max(read, key=lambda name: read[name].frame.size)]
    dataset = join([replace(read[name], name=PurePosixPath(name).name) for name in used])
    notes = []
    if others := [quoted(name) for name in files if name not in used]:
        taken = listed(map(quoted, used), len(used))
        notes.append(f"Read {taken} from the archive, and not {listed(others, len(others))}.")
    inner = {guess.option: guess for guess in dataset.guesses if guess.option != "sheet"}
    return replace(dataset, notes=(*notes, *dataset.notes), guesses=(*own, *inner.values()))


def _position(names: list[str], wanted: str | int) -> int:
    if not isinstance(wanted, str):
        return whole("sheet", wanted, 0, len(names) - 1)
    if wanted in names:
        return names.index(wanted)
    offer = f"Its sheets are {listed(map(quoted, names), len(names), 10)}."
    raise InputError(
        f"The file has no sheet {quoted(wanted)}. {offer if names[0] else 'It is a single table.'}"
    )


def _is_fault_in_table(error: InputError, guesses: Iterable[Guess]) -> bool:
    """A fault in a dated table is for the user to see, not a reason to read something else."""
    dated = any(guess.option == "dates_in" and guess.value != "none" for guess in guesses)
    return (dated and "no numbers" not in str(error)) or "limit" in str(error)


def _likeliest(sheets: list[Sheet]) -> list[Sheet]:
    """Visible sheets before hidden; those of about the largest size in order, then by size."""
    ample = max((sheet.size for sheet in sheets if sheet.visible), default=0) / 2
    return sorted(sheets, key=lambda s: (not s.visible, -min(s.size, ample)))[:_SHEETS_TRIED]


def _read_best(candidates: list[Sheet], sheets: list[Sheet], start: Record) -> Dataset:
    """The first candidate that has dates; failing that, the first that has numbers."""
    undated, failure = None, None
    for sheet in candidates:
        record = start.copy()
        if len(sheets) > 1:
            others = [quoted(other.name) for other in sheets if other is not sheet]
            record.decide("sheet", sheet.name, {other.name: other.name for other in sheets})
            record.note(f"Read sheet {quoted(sheet.name)}, and not {listed(others, len(others))}.")
        try:
            dataset = read_grid(Grid.from_cells(sheet.cells(record)), record)
        except InputError as error:
            failure = failure or ReadingError(str(error), tuple(record.guesses.values()))
            if sheet is candidates[0] and _is_fault_in_table(error, record.guesses.values()):
                break
            continue
        notes, guesses = tuple(record.notes), tuple(record.guesses.values())
        dataset = replace(dataset, notes=notes, guesses=guesses, cautions=record.cautions)
        if dataset.frequency != "undated":
            return dataset if undated is None or dataset.frame.size > 9 else undated
        undated = undated or dataset
    if undated is None:
        raise failure or InputError("The file holds no table.")
    return undated
