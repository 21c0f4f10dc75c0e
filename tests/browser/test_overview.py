"""The overview's clicks, on the simulated CDS example."""

from playwright.sync_api import expect

from wavecore.data.examples import load_example


def test_the_table_sorts_and_ticks_and_a_click_on_the_map_opens_that_series(app, tmp_path):
    panel = load_example("cds").frame.filter(like="5Y")
    panel.rename(columns=lambda name: name.replace("Country A", "<b>Bold</b>")).to_csv(
        tmp_path / "cds.csv"
    )
    app.open("data").upload(tmp_path / "cds.csv")
    names = app.main.locator('.listing th button[data-does="open"]')
    expect(names).to_have_count(panel.shape[1])
    app.main.locator(".listing").get_by_role("button", name="Series").click()
    expect(names.first).to_have_text("<b>Bold</b>")
    app.settle().main.locator(".listing").get_by_role("button", name="Series").click()
    expect(names.last).to_have_text("<b>Bold</b>")
    for name in panel.columns[1:3]:
        (tick := app.settle().main.get_by_role("checkbox", name=f"Compare {name}")).click()
        expect(tick).to_be_checked()
    app.shows("Do the ticked series move together?").go("Screen all columns")

    app.page.set_viewport_size({"width": 390, "height": 800})
    assert app.main.locator(".listing").evaluate("table => table.scrollWidth <= innerWidth")
    app.page.set_viewport_size({"width": 1366, "height": 768})
    label = app.settle().chart("series map").locator(".ytick text", has_text="Country C")
    box = label.bounding_box()
    app.page.mouse.click(box["x"] + box["width"] + 200, box["y"] + box["height"] / 2)
    app.shows("Does this series have a unit root?").settle().shows("Country C 5Y (simulated), log")
