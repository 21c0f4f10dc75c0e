"""Tell a file's format by its content, and open it as one or more sheets of cells."""

import io
import os
import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wavecore.data.reading import isolation
from wavecore.data.reading.decoding import NOT_A_TABLE, decode
from wavecore.data.reading.delimited import split_text
from wavecore.data.reading.gretl import BINARY_GRETL, gretl_cells
from wavecore.data.reading.grid import Cells
from wavecore.data.reading.markup import markup_tables
from wavecore.data.reading.packing import archive_files, compression
from wavecore.data.reading.record import MAX_BYTES, MAX_TABLES, MB, Record, require_size
from wavecore.data.wording import quoted
from wavecore.errors import InputError

Source: TypeAlias = str | os.PathLike[str] | IO[Any] | bytes

_OPENED_APART = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": isolation.WORKBOOK,
    rb"RD[XAB][23]\r?\n|[XB]\n[\x00-\x03]\x00": isolation.R_DATA,
    rb"A\s+[23]\s+\d{6}\s+(?:131840|197888)\s": isolation.R_DATA,  # An .rds file as text.
    rb"\$FL[23]@": isolation.SPSS,
}
_OTHER_FORMATS = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"PAR1": "a Parquet file",
    b"MATLAB 5": "a MATLAB file",
    b"New MicroTSP": "an EViews workfile",
}


@dataclass(frozen=True, eq=False)
class Sheet:
    """A worksheet, a table of a web page, or the whole of a text file (which has no name)."""

    name: str
    cells: Callable[[Record], Cells]
    size: int = 0
    """A rough count of its digits or numbers, to rank it among the file's other sheets."""
    visible: bool = True


def load(source: Source, limit: int = MAX_BYTES) -> tuple[bytes, str]:
    """The bytes and the name of a source, reading no further than the limit on size."""
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    name = Path(name).name if isinstance(name, str | os.PathLike) else "data"
    try:
        if isinstance(source, bytes | bytearray):
            data: bytes | str = bytes(source)
        elif isinstance(source, str | os.PathLike):
            with open(source, "rb") as file:
                data = file.read(limit + 1)
        elif hasattr(source, "read"):
            if getattr(source, "seekable", bool)():
                source.seek(0)
            data = source.read(limit + 1)
        else:
            raise InputError("Give the path of a file, or an open file.")
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error).rstrip(".")
        raise InputError(f"The file {quoted(name)} cannot be opened: {reason}.") from None
    content = data.encode(errors="replace") if isinstance(data, str) else data
    if len(content) > limit:
        raise InputError(
            f"The file is larger than the limit of {MAX_BYTES // MB} MB. Download fewer series or "
            "dates, or pack it as zip."
        )
    return content, name


def open_sheets(data: bytes, record: Record) -> list[Sheet]:
    """The sheets of a file of any supported format but an archive."""
    sheets = _open(data, record)
    if len(sheets) > MAX_TABLES:
        raise InputError(f"The file has over {MAX_TABLES} sheets. Save the one you need by itself.")
    return sheets


def _open(data: bytes, record: Record) -> list[Sheet]:
    if not data or data.isspace():
        raise InputError("The file is empty. Download or save it again.")
    if compression(data) or archive_files(data):
        raise InputError("The file is packed more than once. Unpack it first.")
    for signature, kind in _OPENED_APART.items():
        if re.match(signature, data):
            return _opened_apart(kind, data)
    if data.startswith(b"gretl-purebin"):
        raise InputError(BINARY_GRETL)
    if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", data):
        return [Sheet("", partial(_stata_cells, data))]
    for start, what in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise InputError(f"The file is {what}, which cannot be read as a table. {NOT_A_TABLE}")
    text = decode(data, record)
    if re.match(r'\s*(?:\{\s*"|\[\s*[\[{])', text[:1000]):
        raise InputError(f"The file is JSON, which cannot be read as a table. {NOT_A_TABLE}")
    if re.match(r"\s*<", text[:1000]) and re.search(r"<gretldata\s", text[:2000]):
        return [Sheet("", partial(gretl_cells, text))]
    if not re.match(r"(?i)\s*<(?:[?!]|html|table|head|meta|body|div|style|workbook)", text[:1000]):
        return [Sheet("", partial(split_text, text))]
    tables = [Cells.from_rows(rows) for rows in markup_tables(text)]
    if not tables:
        raise InputError(
            "The file is a web page or XML with no table in it; the download may have failed. "
            "Download the data as CSV or Excel."
        )
    return [
        Sheet(f"Table {number}", partial(_ready, cells, ()), len(cells.texts))
        for number, cells in enumerate(tables, 1)
    ]


def _ready(cells: Cells, notes: Sequence[str], record: Record) -> Cells:
    for note in notes:
        record.note(note)
    return cells


def _opened_apart(kind: isolation.Format, data: bytes) -> list[Sheet]:
    sheets = []
    for name, visible, width, texts, typed, merged, notes in isolation.open_apart(kind, data):
        flat = pc.split_pattern(pa.array([texts]), "\x00").flatten()
        widths, variables = np.full(len(flat) // width, width), kind is not isolation.WORKBOOK
        table = Cells(flat, widths, np.frombuffer(typed, bool), frozenset(merged), variables)
        numbers = pc.sum(pc.match_substring_regex(flat, r"^\W?\d")).as_py()
        sheets.append(Sheet(name, partial(_ready, table, notes), numbers, visible))
    return sheets


def _stata_cells(data: bytes, record: Record) -> Cells:
    try:
        with warnings.catch_warnings(action="ignore"):
            frame = pd.read_stata(io.BytesIO(data))
    except MemoryError:
        raise InputError("There is not enough memory to open the Stata file.") from None
    except Exception as error:  # The reader trusts the header, and fails in many ways.
        raise InputError(
            f"The Stata file cannot be opened: pandas reports {quoted(error, 200)}. If it is "
            "damaged or cut short, download it again. Or export the data from Stata as CSV."
        ) from None
    require_size(*frame.shape)
    record.note("Read as Stata data.")
    columns = [_as_text(str(name), frame[name]) for name in frame]
    if not columns:
        raise InputError("The Stata file holds no variables.")
    height = len(frame) + 1
    order = np.arange(height * len(columns)).reshape(len(columns), -1).T.ravel()
    numeric = np.tile([dtype.kind in "fi" for dtype in frame.dtypes], height)
    widths = np.full(height, len(columns))
    return Cells(pa.concat_arrays(columns).take(order), widths, numeric)


def _as_text(name: str, column: pd.Series) -> pa.Array:
    texts = pa.array(column.astype("string"), from_pandas=True).cast(pa.string()).fill_null("")
    whole = pc.replace_substring_regex(texts, r"^(-?\d+)\.0$", r"\1")
    return pa.concat_arrays([pa.array([name]), whole if column.dtype.kind == "f" else texts])
