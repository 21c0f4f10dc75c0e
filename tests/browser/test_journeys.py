"""What people come to do, in a real browser. One file, so that one server serves them all."""

import re
from io import BytesIO

import openpyxl
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests import awkward
from tests.browser.driver import App, serve
from wavecore import variance_ratio_test
from wavecore.data.examples import load_example


def example(app, title):
    return app.go("Data").tab("Examples").click(title)


def first_screen(app, answer):
    """Check that the answer and a whole figure are in view, without scrolling."""
    expect(app.main.locator("h4").first).to_contain_text(re.compile(answer))
    expect(app.main.locator("h4").first).to_be_in_viewport(ratio=1)
    expect(app.main.locator(".js-plotly-plot").first).to_be_in_viewport(ratio=0.99)
    return app


def test_an_uploaded_gdp_file_gets_its_answer_with_nothing_set(app, tmp_path):
    outside = []
    app.page.on(
        "request", lambda r: r.url.startswith(("http:", "https:")) and outside.append(r.url)
    )
    gdp = load_example("gdp").frame["Real GDP"]
    gdp.to_csv(tmp_path / "gdp.csv")
    app.open().go("Data").upload(tmp_path / "gdp.csv").shows("In use: gdp.csv").go("Unit root")
    first_screen(app, "[Uu]nit root").shows("Logs were taken. A trend is allowed")
    app.shows("model its changes").shows("If shocks fade")

    app.expand("Do the other tests agree?")
    rows = openpyxl.load_workbook(app.download("Excel", tmp_path)).active.values
    statistics = {row[0]: row[1] for row in rows}
    expected = variance_ratio_test(gdp.apply("log"), trend="ct").statistic
    assert statistics["Variance ratio"] == pytest.approx(expected)

    app.click("Undo logs")
    expect(app.main).not_to_contain_text("Logs were taken")
    first_screen(app.go("Energy"), ".")
    assert [url for url in outside if not url.startswith(app.url)] == []


def test_a_figure_is_saved_for_a_slide_with_its_title_and_source(app, tmp_path):
    app.open("unit_root").chart("The series").hover()
    picture = app.download("Download plot", tmp_path)
    assert "real-gdp" in picture.name.lower()
    assert Image.open(BytesIO(picture.read_bytes())).size == (1920, 1080)
    app.page.get_by_test_id("stSidebar").get_by_text("SVG").click()
    app.settle().chart("The series").hover()
    drawing = app.download("Download plot", tmp_path).read_text(encoding="utf-8")
    assert drawing.startswith("<svg") and "Real GDP, log" in drawing and "Source" in drawing


def test_dragging_across_the_chart_tests_that_stretch(app):
    app.open("unit_root").shows("203 quarterly")
    box = app.chart("The series").locator(".nsewdrag").bounding_box()
    middle = box["y"] + box["height"] / 2
    app.page.mouse.move(box["x"] + box["width"] / 2, middle)
    app.page.mouse.down()
    app.page.mouse.move(box["x"] + box["width"] - 2, middle, steps=8)
    app.page.mouse.up()
    app.shows("Real GDP, log, 1984–2009").click("Use all dates").shows("203 quarterly")


@pytest.mark.long
def test_an_uploaded_cds_file_opens_as_an_overview_that_leads_to_each_answer(app, tmp_path):
    panel = load_example("cds").frame.filter(like="5Y")
    panel.to_csv(tmp_path / "cds.csv")
    app.open("data").upload(tmp_path / "cds.csv")
    expect(rows := app.main.locator(".listing tbody tr")).to_have_count(panel.shape[1])
    for name in panel.columns[:3]:
        (tick := app.main.get_by_role("checkbox", name=f"Compare {name}")).click()
        expect(tick).to_be_checked()
        app.settle()
    with_a_gap = rows.filter(has_text=re.compile(r"\d gaps?")).first
    button = with_a_gap.locator('th button[data-does="open"]')
    name = button.get_attribute("title").removeprefix("Open ")
    button.click()
    app.shows("Does this series have a unit root?").settle().shows(f"{name}, log")
    first_screen(app, "[Uu]nit root").shows("longest").shows("its changes")
    first_screen(app.go("Cointegration").shows("3 series"), ".")


@pytest.mark.long
def test_the_verdicts_on_the_examples(app):
    example(app.open(), "Simulated: white noise").go("Unit root")
    first_screen(app, "No unit root").go("Screen all columns").shows("of 8 series look stationary")
    first_screen(example(app, "The Nile").go("Unit root"), "1898")


@pytest.mark.long
def test_a_failed_upload_loses_nothing_and_a_doubt_is_asked(app, tmp_path):
    (tmp_path / "bad.csv").write_bytes(b"%PDF-1.7 nothing here")
    app.open("data").upload(tmp_path / "bad.csv").shows("could not be read").shows(
        "In use: US real GDP"
    )
    for name in ("first", "second", "third"):
        (tmp_path / f"{name}.csv").write_text(f"year,{name}\n2001,1\n2002,5\n2003,2\n")
    app.upload(tmp_path / "first.csv").upload(tmp_path / "second.csv").shows("In use: second.csv")
    app.main.get_by_text("Join the next file").click()
    app.settle().upload(tmp_path / "third.csv").shows("In use: second.csv and third.csv")
    app.tab("Paste cells")
    app.main.locator("textarea").fill(
        "Date\tx\n01/02/2020\t1\n02/03/2020\t3\n03/04/2020\t2\n04/05/2020\t5"
    )
    app.click("Read the cells").shows("A question about Pasted cells")
    app.main.get_by_test_id("stRadio").get_by_text("Month first").click()
    app.settle().shows("Jan 2020 to Apr 2020")
    expect(app.main).not_to_contain_text("A question about")
    app.expand("How your file was read").choose("Order of day and month", "Day first")
    app.shows("Feb 2020 to May 2020")


def test_fred(app):
    app.open("data").tab("FRED").click("US nominal GDP").shows("85 annual observations")
    app.main.get_by_role("textbox", name="FRED series codes").fill("nosuch")
    app.click("Get the data").shows("no data for the code NOSUCH").shows("In use: FRED GDPA")


@pytest.mark.long
def test_the_start_page_leads_to_answers_on_variability_and_on_a_panel(app):
    app.open().click("Try it on GDP growth").shows("Has the variability changed?").settle()
    first_screen(app, "changed")
    app.go("Start").click("Try it on simulated CDS").shows("Long-run relations").settle()
    expect(app.main.locator("h1")).to_have_text("Do these series move together?")
    first_screen(first_screen(app, "tied").go("Correlation"), ".")


@pytest.mark.long
def test_local_power_opens_with_a_wavelet_test_and_adf_and_follows_its_controls(app):
    before = first_screen(app.open("local_power"), ".").drawn("Local power")
    assert "Scaling ratio" in before and "ADF" in before
    assert app.nudge("MA coefficient", "ArrowLeft").drawn("Local power") != before
    app.expand("Choose the tests").choose("Other tests", "DF-GLS").page.keyboard.press("Escape")
    expect(app.chart("Local power")).to_contain_text("DF-GLS")
    app.settle().expand("How many observations").shows("Pitman efficiency")


@pytest.mark.long
def test_the_lab_runs_stops_and_hands_over_a_series(app):
    app.open("simulation_lab").click("Run the study").shows("are false alarms")
    assert "Phillips" in app.drawn("Rejection rates")
    app.expand("Rerun a published table").choose("Table", "Bašta (2015), Table 2: Power")
    app.main.get_by_role("button", name="Rerun the table").click()
    app.shows("of 18 cells done").click("Stop")
    expect(app.main).not_to_contain_text("cells done")
    app.click("Use it as the data").shows("Does this series have a unit root?").shows(
        "Simulated: MA(1)"
    )


@pytest.mark.long
def test_names_stay_text_and_the_report_needs_no_network(app, tmp_path):
    awkward.table().to_csv(path := tmp_path / "$a$ _b_.csv")
    app.open("data").upload(path).shows("In use: $a$ _b_.csv").go("Cointegration")
    legend = app.expand("Does each series wander?").chart("The series").locator(".legend")
    for name in (" ".join(name.split()) for name in awkward.NAMES):
        expect(app.main.get_by_test_id("stTable").first).to_contain_text(name)
        expect(legend).to_contain_text(name)
    expect(app.main.locator("img, .stTable .katex")).to_have_count(0)

    app.go("Report and save").choose("Include", "Cointegration").page.keyboard.press("Escape")
    report = app.shows("6 series").settle().download("Download the report", tmp_path)
    requests, errors = [], []
    app.page.goto("about:blank")
    app.page.on("request", lambda request: requests.append(request.url))
    app.page.on("pageerror", lambda error: errors.append(error))
    app.page.goto(report.as_uri())
    expect(app.page.locator(".js-plotly-plot")).to_have_count(app.page.locator("figure").count())
    expect(app.page.locator("figure .legend").filter(has_text="![x](x.png)")).not_to_have_count(0)
    with app.page.expect_download() as started:
        app.page.get_by_role("button", name="PNG").first.click()
    assert started.value.path().read_bytes().startswith(b"\x89PNG")
    assert [url for url in requests if not url.startswith("blob:")] == [report.as_uri()]
    assert errors == []


@pytest.mark.long
def test_a_saved_analysis_gives_equal_results_on_a_fresh_server(app, tmp_path):
    def results(user):
        main = user.go("Unit root").shows("Trokić (2016)").main
        answer, table = main.locator(".numbers"), main.get_by_test_id("stTable")
        return answer.inner_text(), table.inner_text()

    example(app.open(), "US unemployment").choose("Transformation", "Log").go("Unit root")
    app.choose("Allow for", "A constant and a trend").expand("Advanced").choose("Draws", "499")
    before = results(app)
    saved = app.go("Report and save").download("Save the analysis", tmp_path)
    (damaged := tmp_path / "damaged.json").write_bytes(saved.read_bytes()[:-99])
    with serve() as fresh:
        # The first address that this server sees is a sub-page's.
        again = App(app.page, fresh.url).open("report")
        again.upload(damaged).shows("is damaged").shows("In use: US real GDP")
        again.upload(saved).shows("In use: US unemployment")
        assert results(again) == before
