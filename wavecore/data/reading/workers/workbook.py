"""Read Excel and OpenDocument workbooks.

The library builds the whole rectangle from A1 to a sheet's last cell, so stray cells far from the
table are taken out first.
"""

import io
import marshal
import re
import sys
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from typing import Any

_CHUNK = 2**22
_SHEET = r"xl/worksheets/[^/]*\.xml"
_FILLED_CELL = rb'<(?:\w+:)?c [^<>]{0,99}?\br="([A-Z]{1,3})(\d+)"[^<>/]{0,99}>'
_WHOLE_CELL = re.compile(_FILLED_CELL + rb".*?</(?:\w+:)?c>", re.DOTALL)
_SMALL_SHEET = 200_000
"""Cells in a rectangle that costs nothing to read whole."""
_MOST_STRAYS = 50
_FAR = 100
"""Empty rows or columns between a table and a stray cell."""


class RefusalError(Exception):
    pass


def _text(cell: object) -> str:
    if isinstance(cell, timedelta):
        # As the spreadsheet shows it: 1983:02:00 was typed as a year and a quarter.
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def _letters(column: int) -> str:
    return (_letters((column - 1) // 26) + chr(65 + (column - 1) % 26)) if column else ""


def _number(letters: bytes) -> int:
    return sum((letter - 64) * 26**at for at, letter in enumerate(letters[::-1]))


def _extent(rows: Counter[int], columns: Counter[int]) -> tuple[int, int]:
    """The last row and column of a sheet without its stray cells, given the cells in each."""
    ends = [max(rows, default=0), max(columns, default=0)]
    if ends[0] * ends[1] > _SMALL_SHEET:
        for axis, counts in enumerate((rows, columns)):
            places, beyond = sorted(counts), 0
            while len(places) > 1:
                last = places.pop()
                beyond += counts[last]
                if beyond > min(_MOST_STRAYS, counts.total() / 2):
                    break
                if last - places[-1] > _FAR or (axis and beyond < 3 and last > 2 * places[-1]):
                    ends[axis] = places[-1]
    return ends[0], ends[1]


def _stray_note(cells: list[str]) -> list[str]:
    named = ", ".join(cells[:3]) + (f" and {len(cells) - 3} more" if len(cells) > 3 else "")
    return [f"Left out what stands far from the table, in {named}."] if cells else []


def _pieces(archive: zipfile.ZipFile, pattern: str, end: bytes) -> Iterator[bytes]:
    """The XML of the archive's matching parts, in pieces that stop after a closing tag."""
    for name in filter(re.compile(pattern).fullmatch, archive.namelist()):
        with archive.open(name) as part:
            rest = b""
            while chunk := part.read(_CHUNK):
                whole, tag, unfinished = chunk.rpartition(end)
                if tag:
                    yield rest + whole + tag
                    rest = b""
                rest += unfinished


def _require_limits(archive: zipfile.ZipFile, most_cells: int, most_characters: int) -> None:
    """Refuse an xlsx file that exceeds a limit, without building its cells."""
    cells = characters = 0
    long_texts, count = {}, 0
    for piece in _pieces(archive, r"xl/sharedStrings\.xml", b"</si>"):
        for text in piece.split(b"</si>")[:-1]:
            if len(text) > 100:
                long_texts[b"%d" % count] = len(text)
            count += 1
    for piece in _pieces(archive, _SHEET, b"</c>"):
        cells += piece.count(b"</c>")
        if long_texts:
            used = re.findall(rb' t="s"[^<>]{0,99}><v>(\d+)', piece)
            characters += sum(long_texts.get(number, 0) for number in used)
        _require(cells, most_cells, "cells")
        _require(characters, most_characters, "characters of text")


def _require(count: int, limit: int, what: str, remark: str = "") -> None:
    if count > limit:
        raise RefusalError(f"The workbook has more than the limit of {limit:,} {what}.{remark}")


def _without_strays(archive: zipfile.ZipFile, most_cells: int) -> tuple[bytes, list[str]]:
    """An xlsx file without its stray cells, and their addresses. Nothing if it has none."""
    mended, strays = {}, []
    for name in filter(re.compile(_SHEET).fullmatch, archive.namelist()):
        numbers, letters = Counter[bytes](), Counter[bytes]()
        for piece in _pieces(archive, re.escape(name), b"row>"):
            cells = re.findall(_FILLED_CELL, piece)
            letters.update(column for column, _ in cells)
            numbers.update(row for _, row in cells)
        rows = Counter({int(row): count for row, count in numbers.items()})
        columns = Counter({_number(column): count for column, count in letters.items()})
        height, width = _extent(rows, columns)
        _require(height * width, most_cells, "cells", f" It reaches to {_letters(width)}{height}.")
        if (height, width) != (max(rows, default=0), max(columns, default=0)):
            xml, kept, start = archive.read(name), [], 0
            for cell in _WHOLE_CELL.finditer(xml):
                if int(cell[2]) > height or _number(cell[1]) > width:
                    kept.append(xml[start : cell.start()])
                    strays.append((cell[1] + cell[2]).decode())
                    start = cell.end()
            mended[name] = re.sub(rb"<(\w+:)?dimension [^<>]*/>", b"", b"".join(kept) + xml[start:])
    if not mended:
        return b"", []
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, mended.get(name) or archive.read(name))
    return file.getvalue(), strays


def _cropped(sheet: Any) -> tuple[int, int, list[str]]:
    """The size of a sheet in another format without its stray cells, and their addresses."""
    rows, columns, sparse = Counter[int](), Counter[int](), []
    for row, cells in enumerate(sheet.iter_rows(), 1):
        if cells.count("") < len(cells):
            left = sheet.end[1] + 2 - len(cells)
            filled = [column for column, cell in enumerate(cells, left) if cell != ""]
            rows[row] = len(filled)
            columns.update(filled)
            sparse.append((row, filled[-1]))
    height, width = _extent(rows, columns)
    return height, width, [f"{_letters(c)}{r}" for r, c in sparse if r > height or c > width]


def _open_document_reach(xml: bytes) -> tuple[int, int]:
    """The last row and column in use, on any sheet."""
    row = column = height = width = 0
    for tag in re.finditer(rb"<table:(table|table-row|(?:covered-)?table-cell)( [^<>]*)?>", xml):
        repeated = re.search(rb'-repeated="(\d{1,9})"', tag[0])
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"table":
            row = 0
        elif tag[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value-type" in tag[0]:
                height, width = max(height, row), max(width, column)
    return height, width


def sheets(library: Any, data: bytes, most_cells: int, most_characters: int) -> list[Any]:
    strays: list[str] = []
    if data.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        _require_limits(archive, most_cells, most_characters)
        mended, strays = _without_strays(archive, most_cells)
        data = mended or data
    try:
        book = library.CalamineWorkbook.from_filelike(io.BytesIO(data))
    except library.CalamineError:
        # The library gives up on a vast OpenDocument sheet, and then says only that it is none.
        if data.startswith(b"PK") and "content.xml" in archive.namelist():
            height, width = _open_document_reach(archive.read("content.xml"))
            last = f" It reaches to {_letters(width)}{height}; delete any stray cell there."
            _require(height * width, most_cells, "cells", last)
        raise
    found, count, characters = [], 0, 0
    for about in book.sheets_metadata:
        if about.typ != library.SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        height, width, own = sheet.end[0] + 1, sheet.end[1] + 1, list[str]()
        if height * width > most_cells - count:
            height, width, own = _cropped(sheet)
        count += height * width
        last = f" The sheet “{about.name}” reaches to {_letters(width)}{height}."
        _require(count, most_cells, "cells", last)
        rows = sheet.to_python(skip_empty_area=False, nrows=height)
        cells = [cell for row in rows for cell in row[:width]]
        characters += sum(len(cell) for cell in cells if isinstance(cell, str))
        _require(characters, most_characters, "characters of text")
        texts = "\x00".join(_text(cell).replace("\x00", "") for cell in cells)
        typed = bytes(isinstance(cell, float | int) for cell in cells)
        merged = {start[0] for start, end in sheet.merged_cell_ranges or () if end[1] > start[1]}
        visible = about.visible == library.SheetVisibleEnum.Visible
        found.append((about.name, visible, width, texts, typed, merged, _stray_note(strays + own)))
    if not found:
        raise RefusalError("Every sheet of the workbook is empty.")
    return found


def main(most_cells: int, most_characters: int, memory: int) -> None:
    import python_calamine

    output = sys.stdout.buffer
    output.write(b"+")
    output.flush()
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    data = sys.stdin.buffer.read()
    try:
        marshal.dump(sheets(python_calamine, data, most_cells, most_characters), output)
    except RefusalError as refusal:
        marshal.dump(str(refusal), output)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
