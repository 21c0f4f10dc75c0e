"""The parts of a lesson on the page. Each reruns alone when it is used, which spares the server."""

from typing import Any

import streamlit as st

from wavecore.teaching.film import film, offline_page, player_file
from wavecore.teaching.lessons import SEEDS, Control, Question, lessons
from wavecore.ui.address import bound, from_address, set_address
from wavecore.ui.work import compute


@st.fragment
def question(asked: Question, key: str, prediction: bool = False) -> None:
    """Options, and feedback on the one picked. A prediction's waits until it is asked for."""
    options = list(asked.answers)
    picked = st.radio(asked.text, options, index=None, key=key)
    if picked is None or (prediction and not st.toggle("Was I right?", key=f"reveal {key}")):
        return
    if options.index(picked) + 1 == asked.right:
        st.success(f"**Right.** {asked.answers[picked]}", icon=":material/check_circle:")
    else:
        st.info(f"**Not quite.** {asked.answers[picked]}", icon=":material/lightbulb:")


def start_at_top(number: int) -> None:
    """Scroll up when the lesson changes. Streamlit would stay at the foot of the page."""
    main = "document.querySelector('[data-testid=stMain]')"
    st.html(f"<script>{main}.scrollTo(0, 0) // {number}</script>", unsafe_allow_javascript=True)


def _control(name: str, control: Control, value: Any) -> None:
    """A slider or a choice that lives in the address."""
    options: dict[str, Any] = {"format_func": control.show, "width": 200} | bound(name, value)
    if control.labels:
        st.selectbox(control.label, control.values, **options)
    else:
        st.select_slider(control.label, control.values, **options)


def _load_plotly() -> None:
    """Have Streamlit load its own copy of Plotly for the player, by showing it a hidden chart."""
    st.html("<style>.st-key-plotly, :has(> .st-key-plotly:only-child) { display: none }</style>")
    with st.container(key="plotly"):
        st.plotly_chart({"data": [{}], "layout": {"template": {}}}, theme=None)


def _player(number: int, frames: str, value: Any) -> None:
    """The main slider, the charts and their sentence. A released slider goes into the address."""
    lesson, key = lessons()[number], f"player {number}"
    values = lesson.controls[lesson.slider].values

    def keep_position() -> None:
        position = st.session_state[key].get("moved")
        if position in range(len(values)):
            st.query_params[lesson.slider] = values[int(position)]

    player = st.components.v2.component(
        "lesson_player",
        css=player_file("player.css"),
        js=player_file("player.js"),
        isolate_styles=False,  # Plotly puts its own styles in the page's head.
    )
    data = {"film": frames, "position": values.index(value)}
    player(key=key, data=data, on_moved_change=keep_position)


@st.fragment
def moving_figure(number: int) -> None:
    """A lesson's figure with all its controls, set from the address."""
    lesson = lessons()[number]
    # The container keeps the player in one place, whether or not a bad address is reported.
    with st.container():
        settings = {
            name: from_address(name, control.values, control.default)
            for name, control in lesson.controls.items()
        }
        if lesson.simulated:
            settings["seed"] = from_address("seed", SEEDS, lesson.first_seed)
    set_address(lesson=number, **settings)
    fixed = {name: value for name, value in settings.items() if name != lesson.slider}
    _load_plotly()
    figure, controls = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    frames = compute(film, number, **fixed)
    with figure:
        _player(number, frames, settings[lesson.slider])
    with controls:
        for name, control in lesson.controls.items():
            if name != lesson.slider:
                _control(name, control, settings[name])
        if lesson.simulated:
            following = {"seed": (settings["seed"] + 1) % len(SEEDS)}
            st.button("Draw new shocks", on_click=st.query_params.update, args=(following,))
        st.download_button(
            "Save for a lecture",
            lambda: offline_page(number, settings, frames),
            file_name=f"Lesson {lesson.label} - {lesson.title}.html",
            mime="text/html",
            on_click="ignore",
            icon=":material/download:",
            help="One HTML file with this moving figure. It works with no network.",
        )
    sharing = "This page's address holds these settings. Share it to share the figure."
    st.caption(f"{sharing} {lesson.credit}")
