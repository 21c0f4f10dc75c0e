"""Series from FRED's public CSV download, which needs no key."""

import os
import re
import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace

from wavecore.data.dataset import Dataset
from wavecore.data.joining import MAX_FILES, join
from wavecore.data.preparation import Preparation
from wavecore.data.reading import read_table
from wavecore.data.reading.record import MAX_BYTES
from wavecore.data.wording import listed, quoted
from wavecore.errors import InputError
from wavecore.progress import pulse, steps

ADDRESS = "https://fred.stlouisfed.org/graph/fredgraph.csv"
TIMEOUT = 20.0
"""Seconds of silence, and about as many in all, before one try is given up."""
PAUSES = (1.0, 3.0)
"""Seconds to wait before the second and the third try for one series."""
_PATIENCE = 30.0
"""Seconds after which no further try begins: two long waits are enough."""
_BY_HAND = "Or download the file from FRED in a browser, and upload it."
_COUNTRIES = {"AT": "Austria", "BE": "Belgium", "FR": "France", "DE": "Germany"}
_COUNTRIES |= {"IT": "Italy", "NL": "Netherlands", "PT": "Portugal", "ES": "Spain"}


@dataclass(frozen=True)
class Preset:
    """``names`` gives each code its column's name."""

    title: str
    names: Mapping[str, str]
    preparation: Preparation

    def preparation_for(self, data: Dataset) -> Preparation:
        """The preset's preparation, without any series that did not arrive."""
        columns = tuple(name for name in self.preparation.columns if name in data.frame)
        return replace(self.preparation, columns=columns)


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


class _ServiceError(InputError):
    """A failure on FRED's side, which another try may mend."""


class _OfflineError(InputError):
    """No connection could be made, so other codes would fail too."""


def _why_unreachable(error: OSError) -> str:
    from requests import exceptions

    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        return (
            "The certificate shown for FRED was not accepted. Check the date on the computer that "
            "runs Wavecore. If its network inspects secure connections, name the network's "
            "certificate file in the variable REQUESTS_CA_BUNDLE."
        )
    if isinstance(error, exceptions.SSLError):
        return "No secure connection to FRED could be made. A firewall may stand in the way."
    if isinstance(error, exceptions.ProxyError | exceptions.InvalidProxyURL):
        return "The proxy did not pass the request on to FRED. Check the proxy's settings."
    if isinstance(error, exceptions.ConnectionError):
        return "FRED could not be reached. Check the internet connection."
    return f"The request to FRED failed: {quoted(str(error), 200)}."


def _download(code: str) -> tuple[int, bytes]:
    import requests
    from urllib3.exceptions import ProtocolError

    address, deadline = os.environ.get("WAVECORE_FRED_ADDRESS", ADDRESS), time.monotonic() + TIMEOUT
    response, content = None, bytearray()
    try:
        with requests.get(address, {"id": code}, timeout=TIMEOUT, stream=True) as response:
            for chunk in response.iter_content(1024):
                content += chunk
                if time.monotonic() > deadline:
                    raise _ServiceError("FRED did not answer in time. Try again later.")
                if len(content) > MAX_BYTES:
                    raise InputError("FRED's answer is too large.")
            return response.status_code, bytes(content)
    except requests.ReadTimeout:
        raise _ServiceError("FRED did not answer in time. Try again later.") from None
    except OSError as error:  # The errors of requests are of this kind too.
        if response is not None or any(isinstance(part, ProtocolError) for part in error.args):
            raise _ServiceError("FRED's answer stalled or broke off. Try again later.") from None
        raise _OfflineError(_why_unreachable(error)) from None


def _stoppable_download(code: str) -> tuple[int, bytes]:
    """Download in another thread, so that a click need not wait for a reply that has stalled."""
    pool = ThreadPoolExecutor(1)
    download = pool.submit(_download, code)
    pool.shutdown(wait=False)
    while wait([download], timeout=0.25).not_done:
        pulse()
    return download.result()


def _table(code: str) -> bytes:
    status, content = _stoppable_download(code)
    if status == 200 and re.match(rb"\W*(observation_)?date,", content, re.IGNORECASE):
        return content
    # An unknown code gets a web page, not always with an error status.
    unknown = re.search(
        rb"(?i)series (?:does not exist|(?:was )?not found)|page not found", content
    )
    if status in (400, 404) or (status == 200 and unknown):
        raise InputError("FRED has no such series. Check the code's spelling on FRED.")
    if status == 200:
        raise _ServiceError(
            "FRED sent a web page or nothing in place of data, as it may during maintenance. Try "
            "again later."
        )
    if status in (408, 429) or status >= 500:
        raise _ServiceError(f"FRED is busy or down (status {status}). Try again later.")
    raise InputError(f"FRED refused the request (status {status}).")


def _table_with_retries(code: str) -> bytes:
    deadline = time.monotonic() + _PATIENCE
    for pause in PAUSES:
        try:
            return _table(code)
        except _ServiceError:
            if time.monotonic() > deadline:
                raise
        pulse()
        time.sleep(pause)
    return _table(code)


def fetch(names: Mapping[str, str]) -> Dataset:
    """Download each code under its name, and join those that arrive on their dates.

    The result's ``cautions`` name the others, and say why. If none arrives, that is an error.
    """
    codes = parse_codes(" ".join(names))
    arrived: dict[str, Dataset] = {}
    failed: dict[str, list[str]] = {}
    for position, code in enumerate(steps(codes)):
        try:
            data = read_table(_table_with_retries(code))
        except _OfflineError as error:
            failed[str(error)] = codes[position:]
            break
        except InputError as error:
            failed.setdefault(str(error), []).append(code)
            continue
        frame = data.frame.iloc[:, :1].set_axis([names[code]], axis=1)
        # Nobody can answer a question about a file that they never had.
        arrived[code] = replace(data, name=code, frame=frame, guesses=())
    cautions = []
    for reason, lost in failed.items():
        called = (code if names[code] == code else f"{code} ({names[code]})" for code in lost)
        which = f"{'code' if len(lost) == 1 else 'codes'} {listed(called, len(lost), MAX_FILES)}"
        cautions.append(f"Wavecore got no data for the {which}. {reason}")
    if not arrived:
        raise InputError(" ".join([*cautions, _BY_HAND]))
    data = join(list(arrived.values()))
    return replace(
        data,
        name=f"FRED {listed(arrived, len(arrived), 3)}",
        notes=(*cautions, *data.notes),
        cautions=tuple(cautions),
        credit=f"FRED, Federal Reserve Bank of St. Louis, series {', '.join(arrived)}, retrieved "
        f"{time.strftime('%Y-%m-%d')}. Each series' page there names its source and terms.",
    )
