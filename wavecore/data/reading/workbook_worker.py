"""Run as a script: read a workbook from standard input and write its cells to standard output.

The workbook library ends the whole process when a damaged file, or one stray cell a million rows
down, asks for more memory than there is. So it runs here, where that costs the app nothing.
"""

import io
import marshal
import sys
from contextlib import suppress

TOO_LARGE = 3
_MEMORY = 3 * 2**30


def _text(cell: object) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def main(most_cells: int) -> int:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        height, width = sheet.end[0] + 1, sheet.end[1] + 1
        most_cells -= height * width
        if most_cells < 0:
            return TOO_LARGE
        cells = [cell for row in sheet.to_python(skip_empty_area=False) for cell in row]
        texts = "\x00".join(_text(cell).replace("\x00", "") for cell in cells)
        typed = bytes(isinstance(cell, float | int) for cell in cells)
        sheets.append((about.name, about.visible == SheetVisibleEnum.Visible, width, texts, typed))
    sys.stdout.buffer.write(marshal.dumps(sheets))
    return 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
