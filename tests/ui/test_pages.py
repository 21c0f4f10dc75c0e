"""Each page with each example, without a browser."""

from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

from tests.conftest import ROOT
from wavecore import Dataset, diagnose
from wavecore.data.examples import EXAMPLES, load_example
from wavecore.data.preparation import Preparation
from wavecore.figures.theme import MOST_POINTS, thinned
from wavecore.ui import cache, turns
from wavecore.ui.shell import MENU, script

PAGES = [key for group in MENU.values() for key in group]
WITH_DATA = ["data", *MENU["Analyse"], "local_power"]


def visit(key, data, preparation):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=300)
    app.session_state["chosen"] = {Dataset: data, Preparation: preparation}
    app.switch_page(script(key)).run()
    assert not app.exception, (key, app.exception[0].stack_trace, app.exception[0].value)
    assert app.title
    return app


@pytest.mark.parametrize("example", EXAMPLES)
def test_each_page_with_each_example(example):
    for key in PAGES if example == "gdp" else WITH_DATA:
        app = visit(key, load_example(example), EXAMPLES[example].preparation)
        assert not app.error, (key, app.error[0].value)


@pytest.mark.parametrize(
    "values",
    [[1.0] * 40, [1.0, 2.0, 4.0], [0.0] * 39 + [1.0], [1.0, None, 3.0] * 20, [1.0, -1.0] * 30],
)
def test_unusable_data_never_give_a_traceback(values):
    frame = pd.DataFrame({"a": values, "b": values[::-1]}, range(1, len(values) + 1), dtype=float)
    for key in WITH_DATA:
        visit(key, Dataset(frame, "undated"), Preparation())


def test_returning_to_a_page_or_changing_the_display_recomputes_nothing(monkeypatch):
    app = visit("data", load_example("growth"), EXAMPLES["growth"].preparation)
    for key in WITH_DATA * 2:
        app.switch_page(script(key)).run()
    stored = []
    monkeypatch.setattr(cache, "_size", lambda result: stored.append(result) or 1)
    for key in WITH_DATA:
        app.switch_page(script(key)).run()
    app.sidebar.radio[0].set_value("'svg'").run()
    assert not stored and not app.exception
    app.slider[0].set_value(210).run()
    assert stored


def test_one_changed_value_in_a_long_series_changes_the_key():
    y = pd.Series(range(1_000_000), dtype=float)
    edited = y.mask(y.index == 654_321, 0.0)
    assert cache.digest(y) == cache.digest(y.copy()) != cache.digest(edited)


def test_using_a_series_does_not_change_its_key():
    y = load_example("nile").frame.iloc[:, 0].copy()
    y.index = pd.DatetimeIndex(y.index.to_numpy())
    before = cache.digest(y)
    diagnose(y)
    assert cache.digest(y) == before


def test_a_slow_page_does_not_hold_up_the_next(monkeypatch):
    monkeypatch.setattr(turns, "TURN_SECONDS", 0.01)
    with turns.turn(), ThreadPoolExecutor() as pool:
        assert pool.submit(turns.turn()(lambda: "ran")).result(60) == "ran"


def test_thinning_keeps_the_extremes():
    y = pd.Series(0.0, range(500_000))
    y[[7, 123_457]] = 5, -5
    kept = thinned(y)
    assert len(kept) <= MOST_POINTS and {0, 7, 123_457, 499_999} <= set(kept)
