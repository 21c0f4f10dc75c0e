"""Read SPSS's .sav and .zsav files."""

import io
import marshal
import re
import sys
from datetime import datetime, timedelta
from typing import Any

_ORIGIN = datetime(1582, 10, 14)
_DATE_FORMATS = r"[AEJS]?DATE|DATETIME|YMDHMS|QYR|MOYR|WKYR"


def _texts(values: list[Any], form: str, labels: dict[Any, str]) -> tuple[list[str], bool]:
    """A variable's values as text, and whether they are numbers."""
    values = [None if value != value else value for value in values]
    if labels and all(value in labels for value in values if value is not None):
        return [labels.get(value, "") for value in values], False
    if any(isinstance(value, str) for value in values):
        return [value or "" for value in values], False
    if re.match(_DATE_FORMATS, form):
        moments = (value and _ORIGIN + timedelta(seconds=round(value)) for value in values)
        return [str(moment or "") for moment in moments], False
    return ["NA" if value is None else repr(value).removesuffix(".0") for value in values], True


def sheets(read_sav: Any, data: bytes, cells: int, characters: int) -> list[tuple[Any, ...]] | str:
    _, about = read_sav(io.BytesIO(data), metadataonly=True, output_format="dict")
    most_rows = cells // max(about.number_columns, 1)
    if (about.number_rows or 0) > most_rows:
        return f"The SPSS file has more than the limit of {cells:,} cells."
    table, about = read_sav(
        io.BytesIO(data),
        output_format="dict",
        disable_datetime_conversion=True,
        row_limit=most_rows + 1,  # A file need not state its length.
    )
    columns, numeric = [], []
    for name, values in table.items():
        if len(values) > most_rows:
            return f"The SPSS file has more than the limit of {cells:,} cells."
        labels = about.variable_value_labels.get(name, {})
        texts, numbers = _texts(list(values), about.original_variable_types[name] or "", labels)
        # "Define date and time" adds YEAR_, QUARTER_, MONTH_ and DATE_.
        columns.append([about.column_names_to_labels[name] or "", name.rstrip("_"), *texts])
        numeric.append(numbers)
    if sum(sum(map(len, column)) for column in columns) > characters:
        return f"The SPSS file has more than the limit of {characters:,} characters of text."
    if not columns:
        return "The SPSS file holds no variables."
    texts = [text.replace("\x00", "") for row in zip(*columns, strict=True) for text in row]
    typed = bytes(numeric) * len(columns[0])
    return [("", True, len(columns), "\x00".join(texts), typed, set(), ["Read as SPSS data."])]


def main(most_cells: int, most_characters: int) -> None:
    from pyreadstat import read_sav

    output = sys.stdout.buffer
    output.write(b"+")
    output.flush()
    marshal.dump(sheets(read_sav, sys.stdin.buffer.read(), most_cells, most_characters), output)


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
