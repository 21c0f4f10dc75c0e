"""Series from FRED's public CSV download, which needs no key."""

import os
import re
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace

from wavecore.data.dataset import Dataset
from wavecore.data.joining import MAX_FILES, join
from wavecore.data.preparation import Preparation
from wavecore.data.reading import read_table
from wavecore.data.reading.record import MAX_BYTES
from wavecore.data.wording import listed, quoted
from wavecore.errors import InputError
from wavecore.progress import steps

ADDRESS = "https://fred.stlouisfed.org/graph/fredgraph.csv"
TIMEOUT = 20.0
"""Seconds of silence, and about as many in all, before one series is given up."""
_BY_HAND = "Or download the file from FRED in a browser, and upload it."
_COUNTRIES = {"AT": "Austria", "BE": "Belgium", "FR": "France", "DE": "Germany"}
_COUNTRIES |= {"IT": "Italy", "NL": "Netherlands", "PT": "Portugal", "ES": "Spain"}


@dataclass(frozen=True)
class Preset:
    """``names`` gives each code its column's name."""

    title: str
    names: Mapping[str, str]
    preparation: Preparation


PRESETS = {
    "gdp": Preset(
        "US nominal GDP, annual, 1929–2014",
        {"GDPA": "Nominal GDP"},
        Preparation(start="1929", end="2014", transform="log_growth"),
    ),
    "yields": Preset(
        "10-year yields of eight euro countries",
        {f"IRLTLT01{code}M156N": country for code, country in _COUNTRIES.items()},
        Preparation(columns=tuple(_COUNTRIES.values())),
    ),
}


def parse_codes(text: str) -> list[str]:
    """The codes in what a user typed. Nothing else may enter an address."""
    words = re.findall(r"[^\s,;]+", text)
    if not 0 < len(words) <= MAX_FILES:
        raise InputError(f"Type from 1 to {MAX_FILES} FRED codes, such as GDPC1, UNRATE.")
    for word in words:
        if not re.fullmatch(r"[A-Za-z0-9_]{1,64}", word):
            raise InputError(
                f"{quoted(word)} is not a FRED code. A code has only letters and digits, and "
                "stands in brackets after the series' title on FRED, such as GDPC1."
            )
    return list(dict.fromkeys(word.upper() for word in words))


def _download(code: str) -> tuple[int, bytes]:
    import requests

    address, deadline = os.environ.get("WAVECORE_FRED_ADDRESS", ADDRESS), time.monotonic() + TIMEOUT
    content = bytearray()
    try:
        with requests.get(address, {"id": code}, timeout=TIMEOUT, stream=True) as response:
            for chunk in response.iter_content(1024):
                content += chunk
                if time.monotonic() > deadline:
                    raise requests.Timeout
                if len(content) > MAX_BYTES:
                    raise InputError(f"FRED's answer for {code} is too large. {_BY_HAND}")
            return response.status_code, bytes(content)
    except requests.Timeout:
        raise InputError(f"FRED did not answer in time. Try again later. {_BY_HAND}") from None
    except requests.RequestException:
        raise InputError(
            f"FRED could not be reached. Check the internet connection. {_BY_HAND}"
        ) from None


def _series(code: str, name: str) -> Dataset:
    status, content = _download(code)
    if status not in (200, 400, 404):
        raise InputError(f"FRED refused the request (status {status}). Try later. {_BY_HAND}")
    # An unknown code gets a web page, not always with an error status.
    if status != 200 or not re.match(rb"\W*(observation_)?date,", content, re.IGNORECASE):
        raise InputError(
            f"FRED sent no data for the code {code}. Check its spelling on FRED. {_BY_HAND}"
        )
    data = read_table(content)
    return replace(data, name=code, frame=data.frame.iloc[:, :1].set_axis([name], axis=1))


def fetch(names: Mapping[str, str]) -> Dataset:
    """Download each code under its name, one request each, and join them on their dates."""
    codes = parse_codes(" ".join(names))
    data = join([_series(code, names[code]) for code in steps(codes)])
    return replace(
        data,
        name=f"FRED {listed(codes, len(codes), 3)}",
        credit=f"FRED, Federal Reserve Bank of St. Louis, series {', '.join(codes)}, retrieved "
        f"{time.strftime('%Y-%m-%d')}. Each series' page there names its source and terms.",
    )
