"""The Data page, without a browser. The values are simulated."""

import numpy as np
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

from tests.conftest import ROOT
from tests.fred_server import fred_server
from wavecore import Dataset
from wavecore.data import fred
from wavecore.data.preparation import Preparation
from wavecore.data.uploads import File, Upload

DASHED = b"Year;x\n2001;1,5\n2002;-\n2003;-0,5\n2004;2\n"
REPEATED = b"Year,y\n2001,1\n2002,2\n2002,3\n2003,4\n"


@pytest.fixture
def app():
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.session_state["chosen"] = {Dataset: Dataset(pd.DataFrame({"a": [1.0, 3, 2]}), "undated")}
    return app.switch_page("pages/data.py")


def upload(app, name, content):
    app.session_state["to read"] = [File(name, content)], False
    assert not app.run().exception


def press(app, label):
    next(button for button in app.button if button.label.startswith(label)).click().run()


def chosen(app, kind):
    return app.session_state["chosen"][kind]


def test_a_refused_file_leaves_the_earlier_one_and_its_question(app):
    upload(app, "first.csv", DASHED)
    upload(app, "second.csv", REPEATED)
    assert "same date" in app.error[0].value and chosen(app, Dataset).name == "first.csv"
    press(app, "Go back")
    assert not app.error and [file.name for file in chosen(app, Upload).files] == ["first.csv"]
    app.radio(key="question 0 dash").set_value("zero").run()
    assert chosen(app, Dataset).frame["x"].tolist() == [1.5, 0, -0.5, 2]


def test_a_refused_file_loads_once_its_question_is_answered(app):
    upload(app, "second.csv", REPEATED)
    app.radio(key="question 0 duplicates").set_value("last").run()
    assert not app.error and chosen(app, Dataset).frame["y"].tolist() == [1, 3, 4]


def test_a_series_with_a_gap_is_drawn_in_logs_and_buttons_change_both(app):
    values = 100 * np.exp(np.random.default_rng(0).normal(0.04, 0.02, 80).cumsum())
    values[20:25] = np.nan
    series = pd.Series(values, range(1941, 2021), name="Output")
    upload(app, "output.csv", series.to_csv(index_label="Year").encode())
    assert app.get("plotly_chart") and not app.error
    assert any("no value from 1961 to 1965" in caption.value for caption in app.caption)
    press(app, "Undo logs")
    press(app, "Fill the gaps")
    preparation = chosen(app, Preparation)
    assert (preparation.transform, preparation.rule("gaps", "Output")) == ("level", "interpolate")


def test_the_page_loads_the_fred_codes_that_arrive_and_names_the_other(app, monkeypatch):
    monkeypatch.setattr(fred, "PAUSES", (0, 0))
    with fred_server() as server:
        for name, value in server.env.items():
            monkeypatch.setenv(name, value)
        next(box for box in app.run().text_input if "FRED" in box.label).set_value("GDPA, BUSY")
        press(app, "Get the data")
    assert list(chosen(app, Dataset).frame) == ["GDPA"] and "BUSY" in app.warning[0].value
