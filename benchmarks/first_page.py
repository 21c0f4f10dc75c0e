"""From starting the server to the first page on screen, against an empty Streamlit app."""

import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.measure import Figure
from tests.browser.driver import ROOT, launch, serve

_EMPTY = "import pandas, plotly.graph_objects, streamlit\nstreamlit.caption('Eroğlu')\n"


def _first_page(browser: Any, folder: Path) -> float:
    page, start = browser.new_page(), time.perf_counter()
    options = ["--server.address=127.0.0.1", "--browser.gatherUsageStats=false", "--server.port"]
    with serve([sys.executable, "-m", "streamlit", "run", "app.py", *options], folder) as server:
        page.goto(server.url)
        # The start page's last line.
        page.get_by_text("Eroğlu").wait_for()
        taken = time.perf_counter() - start
    page.close()
    return taken


def run() -> list[Figure]:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as empty:
        Path(empty, "app.py").write_text(_EMPTY, encoding="utf-8")
        browser = launch(playwright)
        pairs = [[_first_page(browser, folder) for folder in (ROOT, Path(empty))] for _ in range(5)]
    ours, baseline = map(median, zip(*pairs, strict=True))
    return [Figure("First page, from a cold start", ours, "an empty app", baseline, 2)]
