import pytest

from tests.fred_server import fred_server
from wavecore import InputError
from wavecore.data import fred
from wavecore.data.preparation import prepare


@pytest.fixture
def server(monkeypatch):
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
    ("code", "message"),
    [
        ("NOSUCH", "no data for the code NOSUCH"),
        ("WEBPAGE", "no data for the code WEBPAGE"),
        ("BUSY", "status 504"),
        ("SLOW", "did not answer in time"),
    ],
)
def test_failures_get_a_plain_message(server, monkeypatch, code, message):
    monkeypatch.setattr(fred, "TIMEOUT", 0.2 if code == "SLOW" else 20)
    with pytest.raises(InputError, match=message):
        fred.fetch({code: code})


def test_offline(server):
    server.shutdown()
    server.server_close()
    with pytest.raises(InputError, match="could not be reached"):
        fred.fetch({"GDPA": "GDPA"})


@pytest.mark.parametrize("text", ["", "GDP&id=X", "../GDP", "GDPÄ", "A " * 31])
def test_only_codes_enter_an_address(server, text):
    with pytest.raises(InputError, match="code"):
        fred.fetch({text: "name"})
    assert server.asked == []


def test_codes_are_taken_as_people_type_them():
    assert fred.parse_codes(" gdpc1, UNRATE;unrate") == ["GDPC1", "UNRATE"]
