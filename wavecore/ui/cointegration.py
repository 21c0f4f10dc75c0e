"""The Cointegration page's controls."""

from dataclasses import replace

import streamlit as st

from wavecore.cointegration import johansen
from wavecore.cointegration.groups import MAX_GROUPS, group_label
from wavecore.cointegration.panel import MAX_SERIES
from wavecore.cointegration.variance_ratio import LARGEST_D1, LARGEST_ORDER
from wavecore.data.preparation import TRANSFORMS, Preparation, Prepared, prepare
from wavecore.report.cointegration import (
    ORDERS,
    CointegrationSettings,
    chosen_groups,
    default_columns,
)
from wavecore.ui import state
from wavecore.ui.controls import Controls
from wavecore.ui.glossary import tip
from wavecore.ui.shell import link
from wavecore.ui.text import answer, literal
from wavecore.ui.widgets import TREND_LABELS, alpha_select, describe_data, seed_input
from wavecore.ui.work import compute
from wavecore.unitroot.trend_choice import AUTO
from wavecore.wavelets.filters import WAVELETS

_OWN_FILES = """
Real CDS quotes are proprietary, so Wavecore ships only a simulated panel. To use your own:

1. **Export** mid spreads as CSV or Excel: one sheet with a column a country, or one file a
   country. Put the maturity in each name, such as *Spain 5Y*.
2. **Load** them all at once on the Data page, which lines them up by date.
3. **Convert** daily quotes to weekly ones there. Eroğlu takes Wednesdays, which also thins out
   stale quotes.
4. **Come back** and pick the series of one maturity. Maturities are compared at the foot of this
   page.
"""


def _examples(expanded: bool) -> None:
    with st.expander("Examples, and how to bring your own CDS files", expanded, type="compact"):
        with st.container(horizontal=True):
            for key, label in (("cds", "Simulated CDS panel"), ("danish", "Danish money demand")):
                st.button(label, on_click=state.use_example, args=(key,))
        st.caption("An example replaces the data that are loaded now.")
        st.markdown(_OWN_FILES)


def panel_bar() -> Prepared | None:
    """Let the user pick the panel, and return it prepared, or say what is missing."""
    data, controls = state.dataset(), Controls(Preparation)
    if data.frame.shape[1] < 2:
        answer(
            "Cointegration takes two or more series.",
            f"“{data.name}” has only one. Load a table with several, or try an example.",
        )
        link("data", "Other data")
        _examples(expanded=True)
        return None
    # A box that the user has just emptied stays empty.
    if not controls.value.columns and st.session_state.get("Preparation.columns") != []:
        state.update(Preparation, columns=compute(default_columns, data, controls.value))
    columns = controls.several("columns", f"Series (2 to {MAX_SERIES})", data.frame.columns)
    left, right = st.columns([3, 1], vertical_alignment="bottom")
    controls.select("transform", "Transformation", TRANSFORMS, at=left, help=tip("Transformation"))
    with right:
        link("data", "Other data")
    _examples(expanded=False)
    if len(columns) < 2:
        answer("Choose at least two series.", "Cointegration is a tie between several series.")
        return None
    prepared = compute(prepare, data, replace(controls.value, column=""), columns)
    describe_data(prepared)
    return prepared


def advanced(controls: Controls[CointegrationSettings]) -> None:
    """The options of the three methods."""
    with st.expander("Advanced"):
        left, middle, right = st.columns(3)
        trends = {AUTO: "Automatic"} | TREND_LABELS
        controls.select("trend", "Remove first", trends, at=left, help=tip("Deterministic terms"))
        alpha_select(controls, at=middle)
        draws = {None: "Automatic"} | {n: f"{n:,}" for n in (499, 999, 4999, 9999, 49_999)}
        controls.select("draws", "Draws", draws, at=right, help=tip("Draws"))

        left, middle, right = st.columns(3)
        filters = WAVELETS | {None: "None (Nielsen's test)"}
        controls.select("wavelet", "Wavelet filter", filters, at=left, help=tip("Wavelet filter"))
        filters = {None: "The same, or Haar"} | WAVELETS
        controls.select("wavestrap_wavelet", "Wavestrap filter", filters, at=middle)
        seed_input(controls, at=right)

        left, middle, right = st.columns(3)
        fractional = tip("Fractional order")
        controls.number(
            "d1", "Fractional order d₁", 0.01, LARGEST_D1, at=left, step=0.05, help=fractional
        )
        order = controls.select(
            "order", "Order of integration", ORDERS, at=middle, help=tip("Order of integration")
        )
        controls.number(
            "d", "Given d", 0.51, LARGEST_ORDER, at=right, step=0.05, disabled=order != "given"
        )

        labels = {key: case.label for key, case in johansen.CASES.items()}
        cases = {None: "To match what is removed first"} | labels
        controls.select("johansen_trend", "Johansen's deterministic case", cases)
        left, middle, right = st.columns(3)
        statistics = {key: name.capitalize() for key, name in johansen.STATISTICS.items()}
        controls.select("johansen_statistic", "Johansen's statistic", statistics, at=left)
        rules = {rule: f"By {name}" for rule, name in johansen.LAG_RULES.items()}
        lags = rules | {count: str(count) for count in range(johansen.MAX_LAGS + 1)}
        controls.select("johansen_lags", "Johansen's lags", lags, at=middle, help=tip("Lags"))
        methods = {"simulated": "For this sample size", "asymptotic": "Large-sample (as in tables)"}
        controls.select("johansen_method", "Johansen's p-values", methods, at=right)


def _store_groups(groups: list[tuple[str, ...]]) -> None:
    state.update(CointegrationSettings, groups=tuple(groups))


def _edit_group(groups: list[tuple[str, ...]], position: int, key: str) -> None:
    groups[position] = tuple(st.session_state[key])
    _store_groups([group for group in groups if group])


def group_editor() -> tuple[tuple[str, ...], ...]:
    """A box for each group, and an empty one that starts another."""
    data = state.dataset()
    groups = chosen_groups(data, state.settings(CointegrationSettings))
    boxes = [*groups, ()][:MAX_GROUPS]
    with st.expander("Choose the groups", expanded=False):
        for position, names in enumerate(boxes):
            key = f"cointegration group {position}"
            st.session_state[key] = list(names)
            st.multiselect(
                literal(group_label(names, position)) if names else "New group",
                data.frame.columns,
                key=key,
                on_change=_edit_group,
                args=(list(boxes), position, key),
            )
    return groups
