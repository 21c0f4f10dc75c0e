"""Make the manual's pictures, in Chromium: python -m docs.make_pictures [gdp] [cds] [gallery]."""

import sys
import tempfile
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

import wavecore
from tests.browser.driver import App, launch, serve
from wavecore.data.examples import load_example

PICTURES = Path(__file__).parent / "pictures"
LAPTOP = {"width": 1366, "height": 768}


def save(name: str, png: bytes) -> None:
    """With 128 colours a picture looks the same, and is a third of the size."""
    picture = Image.open(BytesIO(png)).convert("RGB")
    picture.quantize(128, Image.Quantize.FASTOCTREE).save(PICTURES / f"{name}.png", optimize=True)


def first_screen(app: Any, name: str) -> None:
    app.page.mouse.move(0, 0)
    app.page.wait_for_timeout(1500)
    save(name, app.page.screenshot())
    print(f"--- {name}\n{app.main.inner_text()}")


def figure(app: Any, title: str, name: str) -> None:
    app.drawn(title)
    save(name, app.chart(title).screenshot())


def gdp(app: Any, folder: Path) -> None:
    load_example("gdp").frame[["Real GDP"]].to_csv(folder / "gdp.csv")
    app.open("data").upload(folder / "gdp.csv").go("Unit root")
    first_screen(app, "gdp-unit-root")
    figure(app, "Variance by scale", "gdp-spectrum")
    figure(app, "How a shock fades", "gdp-fan")
    first_screen(app.go("Variability"), "gdp-variability")


def cds(app: Any, folder: Path) -> None:
    spreads = load_example("cds").frame.filter(like="5Y")
    spreads.to_csv(folder / "simulated-cds.csv")
    app.open("data").upload(folder / "simulated-cds.csv").go("Screen all columns")
    first_screen(app, "cds-grid")
    for name in spreads.columns[:5]:
        app.main.get_by_role("checkbox", name=f"Compare {name}").click()
        app.settle()
    app.main.locator(".gallery strong").filter(has_text="Country I").click()
    first_screen(app.shows("Does this series have a unit root?").settle(), "cds-unit-root")
    first_screen(app.go("Cointegration"), "cds-cointegration")
    first_screen(app.go("Correlation"), "cds-correlation")


def gallery(app: Any, folder: Path) -> None:
    """The calls that docs/reference/gallery.md shows."""
    macro = load_example("gdp").frame
    y = np.log(macro["Real GDP"])
    yields = load_example("moodys").frame
    spreads = np.log(load_example("cds").frame.filter(like="5Y").iloc[:, :5]["2007":].dropna())
    results = {
        "diagnose": wavecore.diagnose(load_example("nile").frame["Nile flow"]),
        "half_life": wavecore.half_life(macro["Unemployment"]),
        "test": wavecore.variance_ratio_test(y, trend="ct"),
        "modwt": wavecore.modwt(y.diff().dropna(), levels=3),
        "energy": wavecore.energy_decomposition(y.diff().dropna()),
        "wavelet_variance": wavecore.wavelet_variance(y),
        "screen": wavecore.screen(macro, trend="auto", transform="auto"),
        "variability": wavecore.second_order_stationarity_test(y.diff().dropna()),
        "panel": wavecore.diagnose_panel(spreads),
        "correlation": wavecore.wavelet_correlation(yields["Aaa yield"], yields["Baa yield"]),
        "rolling_correlation": wavecore.rolling_correlation(yields),
    }
    app.page.set_viewport_size({"width": 760, "height": 900})
    for name, result in results.items():
        wavecore.plot(result).write_html(path := folder / f"{name}.html")
        app.page.goto(path.as_uri())
        save(f"plot-{name}", app.page.locator(".main-svg").first.screenshot())


if __name__ == "__main__":
    PICTURES.mkdir(exist_ok=True)
    parts = {part.__name__: part for part in (gdp, cds, gallery)}
    with serve() as server, sync_playwright() as playwright, tempfile.TemporaryDirectory() as held:
        browser = launch(playwright)
        for key in sys.argv[1:] or parts:
            with browser.new_context(viewport=LAPTOP) as context:
                parts[key](App(context.new_page(), server.url), Path(held))
