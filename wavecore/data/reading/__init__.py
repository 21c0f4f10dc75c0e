"""Read a file of time series as its publisher wrote it.

The steps, each in its own module:

1. Open the file as sheets of text cells: `selection`, `packing`, `sheets`, `decoding`, `delimited`,
   `markup`, `gretl`, and `isolation`, which runs the scripts in `workers`.
2. Classify every cell: `grid`, `numbers`, `dates`.
3. Find the time axis and the tables: `axes`, `sequences`, `month_names`, `times`, `fiscal`,
   `layout`, `blocks`, `repairs`.
4. Reshape them into named series: `columns`, `panel`, `matrix`, `naming`, `reshaping`, `assembly`.
5. Apply what the file says about itself (`legend`), and question an odd result (`doubts`).
"""

import re
from dataclasses import replace

from wavecore.checks import choice
from wavecore.data.dataset import Dataset
from wavecore.data.reading.delimited import DELIMITERS
from wavecore.data.reading.fiscal import FISCAL_YEARS
from wavecore.data.reading.legend import DASHES
from wavecore.data.reading.record import Record
from wavecore.data.reading.reshaping import DUPLICATES
from wavecore.data.reading.selection import read_content
from wavecore.data.reading.sheets import Source, load
from wavecore.data.reading.times import DATE_ORDERS
from wavecore.data.wording import quoted
from wavecore.errors import InputError
from wavecore.timeline import FREQUENCIES

__all__ = ["read_table"]

_PLACE = r"(?:[1-9][0-9]{0,6}|[A-Za-z]{1,3})"


def read_table(
    source: Source,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    dates_in: str | int | None = None,
    names_in: str | int | None = None,
    date_order: str | None = None,
    century: int | str | None = None,
    frequency: str | None = None,
    duplicates: str | None = None,
    missing: float | str | None = None,
    dash: str | None = None,
    fiscal_year: str | None = None,
) -> Dataset:
    """Read time series from a text, Excel, OpenDocument, Stata, SPSS, R or gretl file.

    The format and the layout are found from the content. Where the file allows two readings, or
    the result is hard to believe, the result's ``questions`` say so. Each keyword overrides one
    guess, and answers the question about it.

    Parameters
    ----------
    source : path, file object or bytes
        The file, which may be packed (zip, gzip, bzip2, xz). The dated tables in a zip are joined.
    sheet : str or int, optional
        The name of a sheet, an R object or a file in a zip archive, or its position from 0.
    encoding : str, optional
        The encoding of a text file, such as "cp1250".
    delimiter : str, optional
        What separates the columns: ",", ";", a tab, "|", one space, two spaces or "none".
    decimal : {".", ","}, optional
        The decimal mark.
    dates_in : str or int, optional
        Where the dates are: a column letter, a row number from 1, or "none".
    names_in : str or int, optional
        Where the names are, in the same way. They may be in several places: "A,C".
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order of day, month and year in dates such as 03/04/05.
    century : int or str, optional
        The century of the earliest two-digit year, such as 1900.
    frequency : str, optional
        Which table to read from a file that has several frequencies, such as "annual".
    duplicates : {"refuse", "first", "last", "mean"}, optional
        What to keep of different values for one date. By default the file is refused.
    missing : float or str, optional
        A number or word that stands for a missing value, such as -999; several, as "-99.99,N/E";
        or "none". By default, those that the file declares, and a word that recurs among numbers.
    dash : {"missing", "zero"}, optional
        What a single dash in place of a number stands for. By default, what the file's legend
        says, or else a missing value.
    fiscal_year : {"starts", "ends"}, optional
        Whether a fiscal year written as one number is the year in which it starts or ends.

    Returns
    -------
    Dataset
        Its ``frame`` has a column of floats for each series, oldest row first, and its ``notes``
        tell all that was done.

    Raises
    ------
    InputError
        If the file cannot be read or exceeds a limit. The message names the cause and a remedy.

    References
    ----------
    The gretl project (2022), gretldata.dtd, which defines the format of gdt files.

    Examples
    --------
    >>> data = read_table(b"Quarter;GDP\\n2020Q2;1.190,5\\n2020Q1;1.234,5\\n")
    >>> data.frequency, data.frame["GDP"].tolist()
    ('quarterly', [1234.5, 1190.5])
    >>> read_table(b"Year,x\\n2021,4\\n2022,-1\\n2023,6\\n", missing=-1).frame["x"].tolist()
    [4.0, nan, 6.0]
    """
    options = {
        "encoding": _matching("encoding", encoding, r"[\w -]{1,30}", "a name such as 'cp1252'"),
        "delimiter": choice("delimiter", delimiter, (None, *DELIMITERS)),
        "decimal": choice("decimal", decimal, (None, ".", ",")),
        "dates_in": _matching("dates_in", dates_in, f"none|{_PLACE}"),
        "names_in": _matching("names_in", names_in, f"none|{_PLACE}(?:,{_PLACE})*"),
        "date_order": choice("date_order", date_order, (None, *DATE_ORDERS)),
        "century": _matching("century", century, r"(?:1[0-9]|20)00", "a year such as 1900"),
        "frequency": choice("frequency", frequency, (None, *FREQUENCIES)),
        "duplicates": choice("duplicates", duplicates, (None, *DUPLICATES)),
        "missing": _matching(
            "missing", missing, r"[^,\n]{1,40}(?:,[^,\n]{1,40})*", "a number, a word or 'none'"
        ),
        "fiscal_year": choice("fiscal_year", fiscal_year, (None, *FISCAL_YEARS)),
        "dash": choice("dash", dash, (None, *DASHES)),
    }
    record = Record({name: value for name, value in options.items() if value is not None})
    data, name = load(source)
    return replace(read_content(data, sheet, record), name=name)


def _matching(
    name: str, value: object, pattern: str, wanted: str = "a column letter, a row number or 'none'"
) -> str | None:
    if value is not None and not re.fullmatch(pattern, str(value)):
        raise InputError(f"{name} must be {wanted}, not {quoted(value)}.")
    return None if value is None else str(value)
