"""A stand-in for FRED on loopback, with simulated values."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pandas as pd

PAGES = {
    "NOSUCH": (404, "Error"),
    "WEBPAGE": (200, "The series does not exist."),
    "CLOSED": (200, "Down for maintenance"),
    "BUSY": (504, "Gateway timeout"),
    "BARRED": (403, "Access denied"),
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        (code,) = parse_qs(urlsplit(self.path).query).get("id", ["NOSUCH"])
        self.server.asked.append(code)
        if code == "FLAKY" and self.server.asked.count(code) < 3:
            code = "BUSY"
        if code == "DROPPED":
            return
        if code == "SLOW":
            self.server.closing.wait()
            return
        dates = pd.date_range("1929", "2024", freq="YS" if code == "GDPA" else "MS")
        walk = np.random.default_rng(list(code.encode())).normal(0.02, 0.05, len(dates)).cumsum()
        text = pd.Series(np.exp(walk), dates, name=code).to_csv(index_label="observation_date")
        status, words = PAGES.get(code, (200, ""))
        body = (f"<!DOCTYPE html><p>{words}</p>" if words else text).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:200] if code in ("STALLED", "CUT") else body)
        if code == "STALLED":
            self.server.closing.wait()

    def log_message(self, *arguments):
        pass


@contextmanager
def fred_server():
    """Yield the server. ``.env`` points Wavecore at it, and ``.asked`` lists the codes it got."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.closing = [], threading.Event()
        address = f"http://127.0.0.1:{server.server_port}/graph/fredgraph.csv"
        server.env = {"WAVECORE_FRED_ADDRESS": address, "no_proxy": "127.0.0.1"}
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
