"""Make the manual's pictures, in Chromium.

python -m docs.make_pictures [student] [analyst] [lecturer] [gallery]
"""

import sys
import tempfile
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

import wavecore
from tests.browser.driver import WINDOW, App, launch, serve
from wavecore.data.examples import load_example

PICTURES = Path(__file__).parent / "pictures"


def save(name: str, png: bytes) -> None:
    """With 128 colours a picture looks the same, and is a third of the size."""
    picture = Image.open(BytesIO(png)).convert("RGB")
    picture.quantize(128, Image.Quantize.FASTOCTREE).save(PICTURES / f"{name}.png", optimize=True)


def screen(app: Any, name: str, top: str = "") -> None:
    """The window, scrolled to the heading ``top``. Its text is printed, to check the manual by."""
    if top:
        app.main.get_by_role("heading", name=top).first.evaluate("x => x.scrollIntoView()")
    app.page.mouse.move(0, 0)
    app.page.wait_for_timeout(1500)
    save(name, app.page.screenshot())
    if not top:
        print(f"--- {name}\n{app.main.inner_text()}")


def uploaded(app: Any, frame: Any, path: Path) -> Any:
    frame.to_csv(path)
    return app.go("Data").upload(path)


def student(app: Any, folder: Path) -> None:
    uploaded(app.open(), load_example("gdp").frame[["Real GDP"]], folder / "gdp.csv")
    screen(app.go("Unit root"), "gdp-unit-root")
    screen(app, "gdp-why", "Why this answer?")
    app.click("Keep")
    screen(app.go("Variability"), "gdp-variability")
    screen(uploaded(app, load_example("nile").frame, folder / "nile.csv").go("Unit root"), "nile")
    screen(app.click("Keep").go("My notebook"), "notebook")


def analyst(app: Any, folder: Path) -> None:
    spreads = load_example("cds").frame.filter(like="5Y")
    uploaded(app.open(), spreads, folder / "simulated-cds.csv")
    screen(app.go("Screen all columns"), "cds-overview")
    for name in spreads.columns[:2]:
        app.main.get_by_role("checkbox", name=f"Compare {name}").click()
        app.settle()
    app.main.locator('.listing th button[data-does="open"]').filter(has_text="I").last.click()
    screen(app.shows("Does this series have a unit root?").settle(), "cds-unit-root")
    screen(app.go("Energy"), "cds-energy")
    screen(app.go("Cointegration"), "cds-cointegration")
    screen(app, "cds-relation", "What ties them")
    screen(app.go("Correlation"), "cds-correlation")


def lecturer(app: Any, folder: Path) -> None:
    screen(app.open("lessons?lesson=13"), "lesson")


def gallery(app: Any, folder: Path) -> None:
    """The calls that docs/reference/gallery.md shows."""
    macro = load_example("gdp").frame
    y = np.log(macro["Real GDP"])
    yields, nile = load_example("moodys").frame, load_example("nile").frame["Nile flow"]
    panel = load_example("cds").frame.filter(like="5Y")
    spreads = np.log(panel.iloc[:, :5]["2007":].dropna())
    results = {
        "diagnose": wavecore.diagnose(nile),
        "forecast": wavecore.forecast(macro["Unemployment"]),
        "half_life": wavecore.half_life(macro["Unemployment"]),
        "test": wavecore.variance_ratio_test(y, trend="ct"),
        "power": wavecore.wavelet_power(yields["Baa yield"]),
        "modwt": wavecore.modwt(y.diff(), levels=3),
        "energy": wavecore.energy_decomposition(y.diff()),
        "wavelet_variance": wavecore.wavelet_variance(y),
        "screen": wavecore.screen(macro, trend="auto", transform="auto"),
        "variability": wavecore.second_order_stationarity_test(y.diff()),
        "overview": wavecore.overview(panel),
        "panel": wavecore.diagnose_panel(spreads),
        "error_correction": wavecore.error_correction(spreads.iloc[:, :2]),
        "coherence": wavecore.wavelet_coherence(macro["Real GDP"], macro["Unemployment"]),
        "correlation": wavecore.wavelet_correlation(yields["Aaa yield"], yields["Baa yield"]),
        "rolling_correlation": wavecore.rolling_correlation(yields),
    }
    app.page.set_viewport_size({"width": 760, "height": 900})
    for name, result in results.items():
        wavecore.plot(result).write_html(
            path := folder / f"{name}.html", include_plotlyjs="directory"
        )
        app.page.goto(path.as_uri())
        save(f"plot-{name}", app.page.locator(".main-svg").first.screenshot())


if __name__ == "__main__":
    PICTURES.mkdir(exist_ok=True)
    parts = {part.__name__: part for part in (student, analyst, lecturer, gallery)}
    with serve() as server, sync_playwright() as playwright, tempfile.TemporaryDirectory() as held:
        browser = launch(playwright)
        for key in sys.argv[1:] or parts:
            with browser.new_context(viewport=WINDOW) as context:
                parts[key](App(context.new_page(), server.url), Path(held))
