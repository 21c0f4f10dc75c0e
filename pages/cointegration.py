"""Whether several series move together in the long run."""

from dataclasses import replace

import streamlit as st

from wavecore.cointegration.pairs import pairwise_tests
from wavecore.cointegration.panel import as_panel
from wavecore.data.preparation import TRANSFORMS, Preparation, Prepared
from wavecore.figures import cointegration as figures
from wavecore.report import cointegration as analysis
from wavecore.report import cointegration_readings as reading
from wavecore.report.python import call
from wavecore.ui import state
from wavecore.ui.charts import chart
from wavecore.ui.cointegration import advanced, group_editor, panel_bar
from wavecore.ui.controls import Controls
from wavecore.ui.shell import cell, page
from wavecore.ui.tables import table
from wavecore.ui.text import answer, caution, notes, say
from wavecore.ui.widgets import how_it_works, show_python
from wavecore.ui.work import compute, on_request

LIGHT_VALUES = 10_000
"""Larger panels wait for a button."""

controls = Controls(analysis.CointegrationSettings)


def show_series(prepared: Prepared) -> None:
    st.subheader("The series", anchor=False)
    standardise = st.toggle("Put them on one scale", True)
    label = TRANSFORMS[state.settings(Preparation).transform]
    chart("The series", figures.panel_figure, prepared.frame, label, standardise)


def show_rank(ranks: analysis.RankComparison, prepared: Prepared) -> None:
    rows = reading.rank_table(ranks)
    table(rows, "Rank tests", formats=reading.formats(rows))
    say(reading.read_rank_table(ranks))
    notes(reading.rank_notes(ranks))
    how_it_works(
        r"$V$ holds the $n$ level-1 scaling coefficients of the $p$ detrended series, and "
        r"$\tilde V=\Delta_+^{-d_1}V$. With $\lambda$ ascending from "
        r"$|\lambda\tilde V'\tilde V-V'V|=0$, Eroğlu's statistic is "
        r"$\Lambda(r)=n^{2d_1}\sum_{i\le p-r}\lambda_i$. It is large if the $p-r$ supposed trends "
        "include a stationary one. The wavestrap judges the same statistic against copies of the "
        "estimated trends, made by resampling the wavelet coefficients of their changes. "
        "Johansen's test instead fits a vector autoregression, and asks how many combinations of "
        "past levels help to predict the changes."
    )
    calls = [
        f"{method} = "
        + call(
            "johansen_rank" if method == "johansen" else "cointegration_rank", "frame", **options
        )
        for method, options in analysis.rank_options(controls.value, ranks.trend).items()
    ]
    show_python("\n".join(calls), prepared)


def show_structure(ranks: analysis.RankComparison) -> None:
    others = {rank: f"Rank {rank}" for rank in range(ranks.panel.count + 1)}
    shown = controls.select(
        "shown_rank", "Draw for", {None: f"The rank found ({ranks.rank})"} | others
    )
    found = compute(analysis.find_structure, ranks, shown)
    chart("Eigenvalues", figures.eigenvalue_figure, found.eigenvalues, found.unrelated, found.rank)
    say(reading.read_eigenvalues(found))
    for name, sums, sentence in (
        ("Common trends", found.trends, reading.read_trends(found)),
        ("Long-run relations", found.relations, reading.read_relations(found)),
    ):
        st.markdown(f"#### {name}", anchors=False)
        if not sums.paths.empty:
            chart(name, figures.paths_figure, sums.paths, sums is found.relations)
            chart(
                f"Weights of the {name.lower()}", figures.weights_figure, sums.weights, sums.shares
            )
        say(sentence)
    with st.expander("The weights as a table", type="compact"):
        weights = found.relations.weights.join(found.trends.weights)
        table(reading.weights_table(weights), "Weights", sortable=True)


def show_pairs(ranks: analysis.RankComparison) -> None:
    chosen = controls.value
    pairs = compute(pairwise_tests, ranks.panel, ranks.test, chosen.seed)
    chart("Cointegrated pairs", figures.pairs_figure, pairs, ranks.panel.names, chosen.alpha)
    say(reading.read_pairs(pairs, chosen.alpha, ranks.rank))
    with st.expander("The numbers", type="compact"):
        table(pairs, "Pairs", formats=reading.formats(pairs), sortable=True)
    how_it_works(
        r"Each pair gets the test of rank 0, $\Lambda(0)$, with a simulated p-value; which series "
        "comes first makes no difference. Among many pairs some pass by luck, so the p-values are "
        "adjusted by Benjamini and Hochberg's rule, which limits the expected share of false ticks."
    )


def show_residual(ranks: analysis.RankComparison, prepared: Prepared, heavy: bool) -> None:
    controls.select("dependent", "Series on the left of the regression", ranks.panel.names)
    alpha, options = controls.value.alpha, analysis.residual_options(ranks, controls.value)
    button = "Run the residual tests" if heavy else None
    results = on_request(button, analysis.residual_tests, ranks.panel, options)
    if results is None:
        return
    rows = reading.residual_table(results, alpha)
    table(rows, "Residual tests", formats=reading.formats(rows))
    say(reading.read_residual(results, alpha))
    notes(reading.residual_notes(results))
    how_it_works(
        "Both regress one series on the others and test the residual for a unit root: Engle and "
        "Granger with an ADF regression, Fan and Gençay from the share of its energy at the "
        "fastest scale. Very negative values reject."
    )
    calls = (call("residual_cointegration_test", "frame", **each) for each in options.values())
    show_python("\n".join(calls), prepared)


def show_groups() -> None:
    st.markdown("Test several sets of columns with the same settings, such as one set a maturity.")
    groups = group_editor()
    if not groups:
        return
    preparation = replace(state.settings(Preparation), column="", columns=())
    arguments = state.dataset(), preparation, groups, controls.value.for_rank()
    compared = on_request("Compare the groups", analysis.compare_groups, *arguments)
    if compared is None:
        return
    summary = reading.groups_table(compared)
    if not summary.empty:
        table(summary, "Ranks by group")
        with st.expander("Every group's tests", type="compact"):
            rows = reading.groups_detail(compared)
            table(rows, "Rank tests by group", formats=reading.formats(rows))
    say(reading.read_groups(compared))


def show_panel(prepared: Prepared) -> None:
    top = st.container()
    advanced(controls)
    chosen, heavy = controls.value, prepared.frame.size > LIGHT_VALUES
    ranks = None
    with top:
        compute(as_panel, prepared.frame)
        with cell():
            button = "Find the rank" if heavy else None
            ranks = on_request(button, analysis.compare_ranks, prepared.frame, chosen.for_rank())
        if ranks:
            answer(*reading.read_rank(ranks))
    show_series(prepared)
    if ranks is None:
        return
    with cell("Does each series wander?"):
        arguments = ranks.panel, ranks.trend, chosen.alpha, chosen.seed
        orders = on_request(
            "Test each series" if heavy else None, analysis.check_integration, *arguments
        )
        if orders is not None:
            rows = reading.integration_table(orders)
            table(rows, "Orders of integration", formats=reading.formats(rows))
            say(reading.read_integration(orders, ranks.panel.nobs))
        with top:
            for sentence in reading.rank_cautions(ranks, orders):
                caution(sentence)
    with cell("How many long-run relations?"):
        show_rank(ranks, prepared)
    with cell("What drives them, and what ties them?"):
        show_structure(ranks)
    with cell("Which pairs move together?"):
        show_pairs(ranks)
    with cell("Is one series tied to the rest?"):
        show_residual(ranks, prepared, heavy)


with page("cointegration", "Do these series move together?"):
    with cell():
        if prepared := panel_bar():
            show_panel(prepared)
    if state.dataset().frame.shape[1] > 2:
        with cell("Compare groups of columns"):
            show_groups()
