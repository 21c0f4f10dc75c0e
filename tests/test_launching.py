"""The ``wavecore`` command as it starts, when its port is free and when it is not."""

import gzip
import re
import signal
import socket
import sys
from unittest.mock import Mock

import pytest
import requests

from tests.browser.driver import serve
from tests.classroom import User
from tests.fred_server import fred_server
from wavecore.cli import main
from wavecore.commands import app, launching
from wavecore.ui import front_end, server


@pytest.fixture(scope="module")
def running():
    with serve(env={"WAVECORE_NOTICE": "Moved to another port"}) as process:
        process.port = int(process.url.rpartition(":")[2])
        yield process
        if sys.platform != "win32":
            with User(process.url):
                process.send_signal(signal.SIGINT)
                assert process.wait(60) in (0, 130), "Ctrl+C must stop it, even with a tab open"


@pytest.fixture
def opened(monkeypatch):
    monkeypatch.setattr(launching, "open_browser", (addresses := []).append)
    monkeypatch.setattr(app.os, "environ", {})
    return addresses


@pytest.fixture
def stranger(monkeypatch):
    """Another program, on the usual port."""
    with fred_server() as other:
        monkeypatch.setattr(launching, "USUAL_PORT", other.server_port)
        yield other.server_port


def get(url, **headers):
    with requests.Session() as session:
        session.trust_env = False
        response = session.get(url, headers=headers, stream=True)
        return response.headers, response.raw.read()


def test_a_second_launch_opens_the_running_app(running, opened, monkeypatch, capsys):
    monkeypatch.setattr(launching, "USUAL_PORT", running.port)
    assert main([]) == 0 and opened == [running.url]
    assert f"already running at {running.url}" in capsys.readouterr().out


def test_a_second_launch_with_other_options_or_another_version_is_refused(
    running, opened, monkeypatch, capsys
):
    assert main([f"--port={running.port}", "--servers=2"]) == 2
    assert "cannot take new options" in capsys.readouterr().err
    monkeypatch.setattr(app, "__version__", "99")
    assert main([f"--port={running.port}"]) == 2
    assert "and this is 99" in capsys.readouterr().err and not opened


def test_a_move_to_another_port_is_explained(stranger, opened, monkeypatch, capsys):
    monkeypatch.setattr(launching, "is_free", lambda _, port: port != stranger)
    monkeypatch.setattr(server, "serve", serving := Mock())
    assert main([]) == 0 and serving.call_args.args[1] == stranger + 1
    assert "They are not lost" in app.os.environ["WAVECORE_NOTICE"]
    assert app.os.environ["WAVECORE_NOTICE"] in capsys.readouterr().out


def test_the_start_page_repeats_that_explanation(running):
    with User(running.url) as user:
        user.visit("")
    assert "Moved to another port" in user.seen[""]


def test_a_port_that_was_asked_for_is_never_swapped(stranger, opened, capsys):
    assert main([f"--port={stranger}"]) == 2
    assert f"Port {stranger} is in use by another program" in capsys.readouterr().err


def test_an_address_of_another_computer_is_not_called_a_busy_port(monkeypatch, capsys):
    refusal = OSError(launching.errno.EADDRNOTAVAIL, "Cannot assign requested address")
    monkeypatch.setattr(socket, "create_server", Mock(side_effect=refusal))
    assert main([]) == 2
    assert "one of this computer's own" in capsys.readouterr().err


def test_a_page_asks_at_once_for_the_scripts_of_its_first_chart(running):
    page = get(f"{running.url}/unit_root")[1].decode()
    assert "wavecoreChartTypes" in page and "<title>Wavecore</title>" in page
    for element in front_end.EARLY:
        assert re.search(rf'modulepreload.*/{element}\.[\w-]+\.js"', page), element


def test_both_changes_to_plotly_fit_this_streamlit_and_only_a_network_gets_it_packed(running):
    (name,) = (name for name in front_end.early_scripts() if name.startswith("PlotlyChart."))
    headers, plain = get(url := f"{running.url}/static/js/{name}")
    assert re.search(rb"wavecoreChartTypes\?\.\(\w+,\{bar:.*heatmap:", plain)
    assert b",(()=>{var e=(()=>{" in plain and "Content-Encoding" not in headers
    headers, packed = get(url, Host="classroom:8501")
    assert headers["Content-Encoding"] == "gzip" and len(packed) < len(plain) / 2
    assert gzip.decompress(packed) == plain


def test_a_script_of_another_shape_is_left_alone():
    other = "var n=core();n.register([a(),b()]);"
    assert front_end.compiled_as_it_arrives(front_end.with_chart_types_on_demand(other)) == other
