"""Streamlit's scripts, served so that a new browser draws its first chart sooner.

Streamlit fetches each kind of element's script only once a page has asked for it, sends them all
uncompressed, and starts every chart type that Plotly has. ``assets/loading.js`` is the browser's
half of the remedy. ``streamlit run app.py`` does without both, and differs only in speed.
"""

import gzip
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.responses import HTMLResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit.file_util import get_static_dir

from wavecore.locations import APP_FOLDER, asset_text

EARLY = (
    *("PageLink", "Html", "BidiComponent", "Spinner", "Checkbox", "Radio"),
    *("Selectbox", "Button", "PlotlyChart"),
)
"""The elements of the sidebar, and those at the top of an analysis."""
_THIS_COMPUTER = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d+)?")


@cache
def _scripts() -> dict[str, Path]:
    """Each script under its address. Nothing else is ever read on a visitor's behalf."""
    folder = Path(get_static_dir(), "static", "js")
    return {f"/static/js/{path.name}": path for path in folder.glob("*.js")}


@cache
def _page_addresses() -> set[str]:
    return {"/", *(f"/{path.stem}" for path in (APP_FOLDER / "pages").glob("*.py"))}


def early_scripts() -> list[str]:
    """The file names of the ``EARLY`` elements' scripts, and of all that they import."""
    paths = {path.name: path for path in _scripts().values()}
    names = [name for element in EARLY for name in paths if name.startswith(f"{element}.")]
    for name in names:  # The list grows on the way.
        imported = re.findall(rb'(?:from|import)"\./([^"/]+\.js)"', paths[name].read_bytes())
        names += [new for new in dict.fromkeys(map(bytes.decode, imported)) if new not in names]
    return names


@cache
def front_page() -> str:
    """Streamlit's empty page, with the request for the early scripts."""
    page = Path(get_static_dir(), "index.html").read_text(encoding="utf-8")
    links = "".join(
        f'<link rel="modulepreload" crossorigin href="./static/js/{name}">\n'
        for name in early_scripts()
        if name not in page
    )
    page = page.replace("<title>Streamlit", f"<script>{asset_text('loading.js')}</script><title>")
    return page.replace("</title>", "Wavecore</title>").replace("</head>", f"{links}</head>")


def with_chart_types_on_demand(plotly: str) -> str:
    """Plotly's script, changed to hand its chart types to ``loading.js`` instead of starting them.

    A browser keeps this script for a year, so it must also work on a page without that hook.
    """
    starters = dict(re.findall(r',([\w$]+)=[\w$]+\(\{"lib/(\w+)\.js"', plotly))

    def hand_over(call: re.Match[str]) -> str:
        called = re.findall(r"[\w$]+", call["all"])
        if not starters.keys() >= set(called):
            return call[0]
        types = ",".join(f"{starters[name]}:{name}" for name in called)
        return f"(window.wavecoreChartTypes?.({call['plotly']},{{{types}}})||{call[0]})"

    call = r"(?<=;)(?P<plotly>[\w$]+)\.register\(\[(?P<all>(?:[\w$]+\(\),?){20,})\]\)"
    return re.sub(call, hand_over, plotly, count=1)


def compiled_as_it_arrives(plotly: str) -> str:
    """Plotly's script with brackets round its one huge function.

    Browsers compile a function in brackets in the background. Any other they read twice, the
    second time while the page waits.
    """
    start, end = ",()=>{var e=(()=>{", "return window.Plotly=e,e}"
    if plotly.count(start) != 1 or plotly.count(end) != 1:
        return plotly
    return plotly.replace(start, f",({start[1:]}").replace(end, f"{end})")


@cache
def script(address: str, compressed: bool = False) -> bytes:
    """Only the scripts that Wavecore's pages use are ever asked for: about 10 MB."""
    if compressed:
        return gzip.compress(script(address), 6)
    path = _scripts()[address]
    if path.name.startswith("PlotlyChart."):
        plotly = path.read_bytes().decode()
        return compiled_as_it_arrives(with_chart_types_on_demand(plotly)).encode()
    return path.read_bytes()


async def _script_response(address: str, asked: Headers) -> Response:
    headers = {"Cache-Control": "public, immutable, max-age=31536000", "Vary": "Accept-Encoding"}
    # Unpacking takes longer than it saves unless the script has a network to cross.
    is_remote = not _THIS_COMPUTER.fullmatch(asked.get("host", ""))
    if is_remote and "gzip" in asked.get("accept-encoding", ""):
        content = await run_in_threadpool(script, address, True)
        headers["Content-Encoding"] = "gzip"
    else:
        content = script(address)
    return Response(content, headers=headers, media_type="application/javascript")


@dataclass
class FrontEnd:
    """Answers requests for a page or a script, and passes all others on to Streamlit."""

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        address = scope["path"] if scope.get("method") == "GET" else None
        answer = self.app
        if address in _page_addresses():
            answer = HTMLResponse(front_page(), headers={"Cache-Control": "no-cache"})
        elif address in _scripts():
            answer = await _script_response(address, Headers(scope=scope))
        await answer(scope, receive, send)
