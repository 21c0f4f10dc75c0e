import json
import re

import numpy as np
import plotly.graph_objects as go
import pytest
from statsmodels.tsa.stattools import acf

from wavecore import adf_test, modwt
from wavecore.answers.persistence.verdict import judge
from wavecore.teaching import testing, textbook, verdict, wavelets
from wavecore.teaching.film import film, offline_page
from wavecore.teaching.lessons import lessons
from wavecore.teaching.scene import draw

ROOTS = [0.0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.99, 1.0]
# What an address of the first release may hold: each scene's settings, with default and values.
RELEASED = {
    1: ("Shocks", {"root": (0.8, ROOTS), "growth": (0.2, [0, 0.1, 0.2, 0.3, 0.5])}),
    2: ("Spurious", {"n": (100, [25, 50, 100, 200, 500, 1000]), "root": (1, ROOTS)}),
    3: ("What a", {"level": (1, [1, 2, 3]), "wavelet": ("haar", ["haar", "d4", "la8", "la16"])}),
    4: ("Energy", {"root": (0, ROOTS)}),
    5: (
        "P-values",
        {
            "root": (0.8, ROOTS[3:]),
            "n": (100, [25, 50, 100, 200, 500]),
            "alpha": (0.05, [0.01, 0.05, 0.1, 0.2]),
        },
    ),
    6: ("Fractional", {"d": (0.25, [0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2])}),
    7: (
        "When tests lie",
        {
            "trouble": ("ma", ["ma", "outliers", "break"]),
            "strength": (0, [0, 0.2, 0.4, 0.6, 0.8, 1]),
        },
    ),
    8: (
        "Non-stationary",
        {"span": (81, [5, 11, 21, 41, 61, 81, 121, 161, 201]), "level": (1, [1, 2, 3])},
    ),
    9: ("Cointegration", {"root": (1, ROOTS)}),
}


def default_film(number):
    lesson = lessons()[number]
    return film(number, **{k: v for k, v in lesson.defaults.items() if k != lesson.slider})


def scene(number, **settings):
    lesson = lessons()[number]
    return lesson.scene(**lesson.defaults | settings)


def percents(sentence):
    return [int(number) for number in re.findall(r"(\d+)%", sentence)]


@pytest.mark.parametrize("number", RELEASED)
def test_released_addresses_keep_their_lesson_and_settings(number):
    (title, settings), lesson = RELEASED[number], lessons()[number]
    assert lesson.title.startswith(title)
    for name, (default, values) in settings.items():
        assert lesson.controls[name].default == default
        assert set(values) <= set(lesson.controls[name].values)


@pytest.mark.parametrize("number", lessons())
def test_each_position_has_its_own_frame_and_plotly_accepts_it(number):
    lesson, packed = lessons()[number], json.loads(default_film(number))
    frames, parts = packed["frames"], packed["parts"]
    assert len(frames) == len(lesson.controls[lesson.slider].values)
    assert len({json.dumps(frame["charts"]) for frame in frames}) == len(frames)
    assert not any(re.search(r"\b(nan|inf)\b", frame["sentence"]) for frame in frames)
    for chart in frames[0]["charts"] + frames[-1]["charts"]:
        go.Figure([parts[k] for k in chart["traces"]], packed["layout"] | parts[chart["layout"]])


@pytest.mark.parametrize("number", lessons())
def test_each_other_control_changes_the_scene(number):
    lesson = lessons()[number]
    slider = {lesson.slider: lesson.controls[lesson.slider].values[-2]}
    usual = scene(number, **slider)
    for name, control in list(lesson.controls.items())[1:]:
        for value in {control.values[0], control.values[-1]} - {control.default}:
            assert scene(number, **slider, **{name: value}) != usual
    assert all(control.default in control.values for control in lesson.controls.values())
    assert all(1 <= asked.right <= len(asked.answers) for asked in (lesson.predict, lesson.check))


@pytest.mark.parametrize(("wavelet", "level"), [("haar", 1), ("haar", 3), ("d4", 2), ("la8", 3)])
def test_the_sliding_wavelet_leaves_the_modwt_coefficients_behind(wavelet, level):
    bars = wavelets.sliding(len(wavelets.MADE_UP), level, wavelet).main[1].traces[0]["y"]
    expected = modwt(wavelets.MADE_UP, wavelet=wavelet, levels=level).details[-1] * 2 ** (level / 2)
    assert any(np.allclose(np.roll(bars, lag), expected, atol=0.006) for lag in range(len(bars)))


def test_each_burst_stands_out_at_its_own_level():
    bursts = [range(5, 15), range(19, 31), range(35, 59)]
    for level, burst in enumerate(bursts, 1):
        bars = wavelets.sliding(len(wavelets.MADE_UP), level, "haar").main[1].traces[0]["y"]
        assert np.abs(bars).argmax() + 1 in burst


def test_the_figures_bear_out_the_answers_to_the_predictions():
    assert "6.6 periods" in scene(1, root=0.9).sentence
    assert "69.0 periods" in scene(1, root=0.99).sentence
    short, long = (percents(scene(2, n=n).sentence)[0] for n in (25, 1000))
    assert 5 < short < long
    assert percents(scene(5, root=0.95).sentence)[0] < 20
    assert percents(scene(6, d=0.01).sentence)[0] > percents(scene(6, d=1).sentence)[0]
    assert percents(testing.lies(0.8, "ma", seed=0).sentence)[0] > 50


def test_the_tie_is_seen_in_one_unrelated_pair_in_twenty_and_nearly_all_tied_ones():
    # Three standard errors of a rate of 5% in 400 pairs are 3.3 points.
    assert 2 <= percents(scene(9, root=1.0).sentence)[-1] <= 8
    assert percents(scene(9, root=0.5).sentence)[-1] > 95


def test_the_verdict_lesson_counts_the_grades_that_the_verdict_gives():
    series = draw(20, seed=1, n=100, root=0.9)
    grades = [judge(y, draws=199).grade.removeprefix("leans ") for y in series]
    assert len(set(grades)) == 3
    assert [verdict.coarse_grade(y) for y in series] == grades


def test_a_longer_span_settles_a_root_of_nine_tenths_but_not_one_nearer_to_one():
    def shares(**settings):
        bars = scene(10, **settings).beside[1].traces[0]
        return dict(zip(bars["x"], bars["y"], strict=True))

    assert shares(root=0.9, n=100)["Cannot tell"] > 0.2
    assert shares(root=0.9, n=200)["Stationary<br>or leans"] > 0.5
    assert shares(root=0.98, n=200)["Unit root"] > 0.5


def test_a_crisis_fools_the_usual_test_while_the_protected_one_keeps_its_level_and_power():
    def rates(**settings):
        bars = scene(11, **settings).beside[0].traces[0]
        return dict(zip(bars["x"], bars["y"], strict=True))

    unrelated = rates(turmoil=6.0)
    # Three standard errors of a rate of 5% in 150 panels are 5.3 points.
    assert unrelated["Johansen"] > 0.5 and unrelated["Protected"] < 0.104
    assert rates(turmoil=6.0, truth="tied")["Protected"] > 0.8


def test_the_saved_page_names_its_settings_and_its_data():
    simulated = offline_page(1, {"root": 0.9, "growth": 0.5, "seed": 7}, "{}").decode()
    assert "Growth per period: 0.5. Seed of the simulated data: 7." in simulated
    assert "Data: Federal Reserve" in offline_page(8, {"span": 5, "level": 2}, "{}").decode()


def test_new_lessons_stand_among_the_released_ones_which_keep_their_numbers():
    labels = [lesson.label for lesson in lessons().values()]
    assert labels[:5] == ["1", "1a", "2", "2a", "3"] and len(set(labels)) == len(labels)
    assert all(lessons()[number].label == str(number) for number in range(1, 12))


def test_adding_100_moves_the_series_and_leaves_the_coefficients():
    for wavelet in ("haar", "la16"):
        plain, raised = (scene(3, wavelet=wavelet, level=2, added=x).main for x in (0, 100))
        assert np.subtract(raised[0].traces[1]["y"], plain[0].traces[1]["y"]) == pytest.approx(100)
        assert raised[1] == plain[1]


def test_the_acf_is_statsmodels_and_bears_out_the_lesson():
    y = draw(1, seed=0, n=100, root=0.7)[0]
    assert textbook.autocorrelations(y) == pytest.approx(acf(y, nlags=20)[1:])
    lower, upper = (trace["y"][9] for trace in scene(12, root=1.0).main[0].traces[:2])
    assert (round(lower, 1), round(upper, 1)) == (0, 0.7)
    *_, bars, truth = scene(12, root=0.0, n=1000, shown="changes").main[0].traces
    assert truth["y"][:2] == [-0.5, 0] and bars["y"][0] == pytest.approx(-0.5, abs=3 / 1000**0.5)


@pytest.mark.parametrize(
    ("trend", "rejected"), [("n", range(7, 12)), ("c", range(42, 50)), ("ct", range(72, 81))]
)
def test_the_lesson_s_regression_finds_dickey_and_fuller_s_critical_value(trend, rejected):
    y = draw(1, seed=0, n=100, root=1.0)[0]
    test, (*_, slope, error) = adf_test(y, trend=trend, lags=0), textbook.regression(y, trend)
    assert slope / error == pytest.approx(test.statistic)
    shown = scene(13, trend=trend)
    # The 5% point of 4,000 draws has a standard error of about 0.03.
    point = shown.main[0].marks["True 5% point"]
    assert point == pytest.approx(test.critical_values[0.05], abs=0.1)
    assert percents(shown.sentence)[0] in rejected


def test_the_map_lesson_reads_what_its_text_says():
    assert "“A” led by about 4 periods" in scene(15).sentence
    assert "opposite directions" in scene(15, lag=10).sentence
    assert all("No single stretch" in scene(15, height=x).sentence for x in (0.0, 0.5))


def test_a_break_fools_adf_and_hindsight_passes_walks_while_the_verdict_does_neither():
    shown = scene(14)
    stationary, walks = (bars["y"] for bars in shown.main[0].traces)
    assert stationary[0] < 0.2 and min(stationary[1:]) > 0.8
    # Three standard errors of a rate of 10% in 60 series are 12 points.
    assert walks[1] > 1 / 3 and walks[2] < 0.22
    assert shown.beside[0].title.endswith("clear break found")
