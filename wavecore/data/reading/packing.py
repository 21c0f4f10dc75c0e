"""Unpack compressed files and zip archives, within the limit on size."""

import io
import re
import zipfile
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

import pyarrow as pa

from wavecore.data.reading.gretl import BINARY_GRETL
from wavecore.data.reading.record import MAX_TABLES, MAX_UNPACKED_BYTES, MB
from wavecore.data.wording import quoted
from wavecore.errors import InputError
from wavecore.progress import pulse

_METHODS = {
    rb"\x1f\x8b": "gzip",
    rb"BZh\d1AY&SY": "bz2",
    rb"\xfd7zXZ\x00": "lzma",
    rb"\(\xb5/\xfd": "zstd",
}
_CHUNK = 2**22
_AGAIN = "If it is damaged or cut short, download or save it again."


def compression(data: bytes) -> str:
    """The method by which a file is compressed, if it is."""
    return next((name for start, name in _METHODS.items() if re.match(start, data)), "")


def unpacked(data: bytes) -> bytes:
    """The content of a compressed file, and any other file as it is."""
    if not (method := compression(data)):
        return data
    if method == "zstd":
        return _unpack(lambda: pa.CompressedInputStream(pa.BufferReader(data), method))
    # Imported only now, since Python can be built without bz2 and lzma.
    return _unpack(lambda: import_module(method).open(io.BytesIO(data)))


def archive_files(data: bytes) -> dict[str, Callable[[], bytes]]:
    """A way to unpack each file of a zip archive. Nothing for any other format."""
    if not data.startswith(b"PK\x03\x04"):
        return {}
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except Exception as error:
        raise InputError(
            f"The workbook or archive has no readable list of contents ({quoted(error)}). {_AGAIN}"
        ) from None
    members, names = archive.infolist(), set(archive.namelist())
    require_unpacked_size(sum(member.file_size for member in members))
    if "word/document.xml" in names:
        raise InputError("The file is a Word document. Copy its table, and paste the cells.")
    if {"[Content_Types].xml", "content.xml", "xl/workbook.xml"} & names:
        return {}
    if names == {"data.xml", "data.bin"}:
        raise InputError(BINARY_GRETL)
    members = [m for m in members if m.file_size and not m.filename.startswith("__MACOSX")]
    if any(member.flag_bits & 1 for member in members):
        raise InputError("The archive is protected by a password. Unpack it first.")
    if not 0 < len(members) <= MAX_TABLES:
        raise InputError(
            f"The archive holds {len(members):,} files, and from 1 to {MAX_TABLES} can be read. "
            "Unpack it, and choose the files you need."
        )
    return {m.filename: partial(_unpack, partial(archive.open, m)) for m in members}


def require_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The file unpacks to more than the limit of {MAX_UNPACKED_BYTES // MB} MB. Download "
            "fewer series or dates, or save the sheet you need as CSV."
        )


def _unpack(opener: Callable[[], Any]) -> bytes:
    content = io.BytesIO()
    with _attempt(opener) as file:
        while chunk := _attempt(partial(file.read, _CHUNK)):
            content.write(chunk)
            require_unpacked_size(content.tell())
            pulse()
    return content.getvalue()


def _attempt(step: Callable[[], Any]) -> Any:
    try:
        return step()
    except (ImportError, NotImplementedError) as error:
        raise InputError(
            f"This Python cannot undo the file's compression ({quoted(error)}). Unpack it first."
        ) from None
    except MemoryError:
        raise InputError("There is not enough memory to unpack the file.") from None
    except Exception as error:  # Each compression method has exceptions of its own.
        raise InputError(f"The file cannot be unpacked ({quoted(error)}). {_AGAIN}") from None
