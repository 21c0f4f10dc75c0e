from ssl import PROTOCOL_TLS_SERVER, SSLContext
from unittest.mock import Mock

import pytest
import trustme

from tests.fred_server import fred_server
from wavecore import InputError
from wavecore.data import fred
from wavecore.data.preparation import Preparation, prepare
from wavecore.progress import watching


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(fred, "PAUSES", (0.01, 0.02))
    with fred_server() as running:
        for name, value in running.env.items():
            monkeypatch.setenv(name, value)
        yield running


def test_the_presets(server):
    gdp, yields = fred.PRESETS.values()
    growth = prepare(fred.fetch(gdp.names), gdp.preparation)
    assert growth.extent == "85 annual observations, 1930 to 2014"
    data = fred.fetch(yields.names)
    assert tuple(data.frame) == yields.preparation.columns and "FRED" in data.credit
    assert len(server.asked) == 9 and "IRLTLT01DEM156N" in server.asked


@pytest.mark.parametrize(
    ("code", "message", "retried"),
    [
        ("NOSUCH", "spelling", False),
        ("WEBPAGE", "spelling", False),
        ("BARRED", "refused", False),
        ("CLOSED", "maintenance", True),
        ("BUSY", "status 504", True),
        ("SLOW", "did not answer in time", True),
        ("STALLED", "stalled|did not answer in time", True),
        ("CUT", "stalled or broke off", True),
        ("DROPPED", "stalled or broke off", True),
    ],
)
def test_a_failure_names_the_code_and_the_true_cause(server, monkeypatch, code, message, retried):
    monkeypatch.setattr(fred, "TIMEOUT", 0.3 if code in ("SLOW", "STALLED") else 20)
    monkeypatch.setattr(fred, "_table", counting := Mock(wraps=fred._table))
    with pytest.raises(InputError, match=f"the code {code}. .*({message})") as caught:
        fred.fetch({code: code})
    assert (counting.call_count > 1) == retried
    assert "connection" not in str(caught.value)
    assert ("spelling" in str(caught.value)) == (message == "spelling")


def test_a_passing_failure_is_retried_after_a_pause(server, monkeypatch):
    monkeypatch.setattr(fred.time, "sleep", (pauses := []).append)
    assert not fred.fetch({"FLAKY": "FLAKY"}).cautions
    assert server.asked == ["FLAKY"] * 3 and pauses == [0.01, 0.02]


def test_the_wait_for_a_stalled_reply_can_be_stopped(server, monkeypatch):
    def stop_once_asked(share):
        if server.asked:
            raise InterruptedError

    monkeypatch.setattr(fred, "PAUSES", ())
    with watching(stop_once_asked), pytest.raises(InterruptedError):
        fred.fetch({"SLOW": "SLOW"})


def test_what_arrived_is_kept_and_the_rest_is_named(server):
    names = {"GDPA": "Output", "BUSY": "Prices", "NOSUCH": "NOSUCH", "UNRATE": "Jobless"}
    data = fred.fetch(names)
    assert list(data.frame) == ["Output", "Jobless"] and "BUSY" not in data.credit + data.name
    assert "BUSY (Prices)" in data.cautions[0] and "NOSUCH" in data.cautions[1]
    assert data.notes[:2] == data.cautions
    preset = fred.Preset("Four", names, Preparation(columns=tuple(names.values())))
    assert preset.preparation_for(data).columns == ("Output", "Jobless")


def test_offline(server):
    server.shutdown()
    server.server_close()
    with pytest.raises(InputError, match=r"GDPA and UNRATE\. FRED could not be reached"):
        fred.fetch({"GDPA": "GDPA", "UNRATE": "UNRATE"})


def test_an_untrusted_certificate_is_not_blamed_on_the_connection(server, monkeypatch):
    trustme.CA().issue_cert("127.0.0.1").configure_cert(tls := SSLContext(PROTOCOL_TLS_SERVER))
    plain = server.get_request
    server.get_request = lambda: (tls.wrap_socket(plain()[0], server_side=True), None)
    address = server.env["WAVECORE_FRED_ADDRESS"].replace("http", "https")
    monkeypatch.setenv("WAVECORE_FRED_ADDRESS", address)
    with pytest.raises(InputError, match=r"certificate .* REQUESTS_CA_BUNDLE"):
        fred.fetch({"GDPA": "GDPA"})
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", "no-such-file.pem")
    with pytest.raises(InputError, match=r"no-such-file\.pem"):
        fred.fetch({"GDPA": "GDPA"})


def test_a_proxy_that_is_down_is_named(server, monkeypatch):
    server.shutdown()
    server.server_close()
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{server.server_port}")
    with pytest.raises(InputError, match="The proxy did not pass"):
        fred.fetch({"GDPA": "GDPA"})


@pytest.mark.parametrize("text", ["", "GDP&id=X", "../GDP", "GDPÄ", "A " * 31])
def test_only_codes_enter_an_address(server, text):
    with pytest.raises(InputError, match="code"):
        fred.fetch({text: "name"})
    assert server.asked == []


def test_codes_are_taken_as_people_type_them():
    assert fred.parse_codes(" gdpc1, UNRATE;unrate") == ["GDPC1", "UNRATE"]
